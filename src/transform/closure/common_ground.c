#include "transform/closure/common_ground.h"

static Theory renamed_theory(const Theory *theory, const uint32_t *symbols) {
    Theory renamed = {.variables = names_copy(&theory->variables)};
    for (uint32_t e = 0; e < theory->equations.len; e++) {
        FlatTerm sides[2];
        FlatArgument *arguments[2];
        for (int s = 0; s < 2; s++) {
            FlatTerm side = theory->equations.at[e].side[s];
            arguments[s] = mem_copy(side.arguments, side.arity, sizeof(FlatArgument));
            for (uint32_t i = 0; i < side.arity; i++)
                if (!side.arguments[i].variable)
                    arguments[s][i].id = symbols[side.arguments[i].id];
            sides[s] = (FlatTerm){symbols[side.symbol], side.arity, arguments[s]};
        }
        theory_add(&renamed, sides[0], sides[1]);
        free(arguments[0]);
        free(arguments[1]);
    }
    return renamed;
}

/* The variables are read as constants from the number `fresh` on. */
static uint32_t class_of_side(Classes *classes, const FlatTerm *side, uint32_t fresh) {
    Ids children = {0};
    for (uint32_t i = 0; i < side->arity; i++) {
        FlatArgument argument = side->arguments[i];
        VEC_PUSH(children,
                 classes_of(classes, argument.id + (argument.variable ? fresh : 0), (Span){0}));
    }
    uint32_t id = classes_of(classes, side->symbol, ids_span(&children));
    VEC_FREE(children);
    return id;
}

/* The first equation of `claims` that does not follow from `theory`, or NONE. One follows exactly
 * when it holds with new constants for its variables. */
static uint32_t first_unproved(const Theory *claims, const Theory *theory, uint32_t symbol_count,
                               Budget *budget) {
    Classes classes = classes_start(theory, budget);
    uint32_t unproved = NONE;
    for (uint32_t e = 0; unproved == NONE && e < claims->equations.len; e++) {
        const FlatTerm *sides = claims->equations.at[e].side;
        uint32_t left = class_of_side(&classes, &sides[0], symbol_count);
        if (left != class_of_side(&classes, &sides[1], symbol_count))
            unproved = e;
    }
    classes_free(&classes);
    return unproved;
}

static bool same_theory(const CommonGround *ground, const Theory *second, Budget *budget,
                        Error *error) {
    static const char *const SIDES[] = {"first", "second"};
    const Signature *signature = &ground->instance->signature;
    Theory renamed = renamed_theory(second, ground->symbols[1].at);
    const Theory *theories[] = {&ground->instance->theory, &renamed};
    bool same = true;
    for (int s = 0; same && s < 2; s++) {
        uint32_t e =
            first_unproved(theories[s], theories[1 - s], signature_size(signature), budget);
        if (budget->stop != STOP_NONE)
            same = budget_error(budget, error);
        else if (e != NONE)
            same = error_set(error, ERROR_INPUT,
                             "the automata have different theories: equation %u of the %s, on "
                             "`%s`, does not hold in the %s",
                             e + 1, SIDES[s],
                             symbol_name(signature, theories[s]->equations.at[e].side[0].symbol),
                             SIDES[1 - s]);
    }
    theory_free(&renamed);
    return same;
}

bool common_ground(CommonGround *ground, const Instance *a, const Instance *b, const char *joint,
                   Budget *budget, Error *error) {
    Text name = {0};
    text_format(&name, "%s_%s_%s", a->name, joint, b->name);
    *ground = (CommonGround){.instance = instance_new(text_string(&name))};
    text_free(&name);
    if (a->unranked != b->unranked)
        return error_set(error, ERROR_INPUT,
                         "the %s automaton reads unranked terms and the other ranked ones",
                         a->unranked ? "first" : "second");
    ground->instance->unranked = a->unranked;
    ground->instance->theory = theory_copy(&a->theory);
    const Signature *signatures[] = {&a->signature, &b->signature};
    for (int s = 0; s < 2; s++)
        for (uint32_t symbol = 0; symbol < signature_size(signatures[s]); symbol++)
            VEC_PUSH(ground->symbols[s],
                     signature_add(&ground->instance->signature, symbol_name(signatures[s], symbol),
                                   symbol_arity(signatures[s], symbol)));
    return same_theory(ground, &b->theory, budget, error);
}

Instance *common_ground_take(CommonGround *ground) {
    Instance *instance = ground->instance;
    ground->instance = NULL;
    return instance;
}

void common_ground_free(CommonGround *ground) {
    instance_free(common_ground_take(ground));
    VEC_FREE(ground->symbols[0]);
    VEC_FREE(ground->symbols[1]);
}
