#include "model/theory.h"

static FlatTerm kept_side(Theory *theory, FlatTerm side) {
    VEC_RESIZE(theory->first_side, MAX(theory->first_side.len, side.symbol + 1));
    VEC_PUSH(theory->next_side, theory->first_side.at[side.symbol]);
    theory->first_side.at[side.symbol] = theory->next_side.len;
    side.arguments = arena_copy(&theory->arena, side.arguments, side.arity * sizeof(FlatArgument));
    return side;
}

void theory_add(Theory *theory, FlatTerm left, FlatTerm right) {
    left = kept_side(theory, left);
    right = kept_side(theory, right);
    VEC_PUSH(theory->equations, (Equation){{left, right}});
}

/* Sides are numbered 2e and 2e+1 for equation e, so the opposite of side s is s ^ 1. */
static const FlatTerm *side_of(const Theory *theory, uint32_t side) {
    return &theory->equations.at[side / 2].side[side % 2];
}

bool theory_rewrites(const Theory *theory, uint32_t symbol) {
    return symbol < theory->first_side.len && theory->first_side.at[symbol] != 0;
}

Theory theory_copy(const Theory *theory) {
    Theory copy = {.variables = names_copy(&theory->variables)};
    for (uint32_t e = 0; e < theory->equations.len; e++)
        theory_add(&copy, theory->equations.at[e].side[0], theory->equations.at[e].side[1]);
    return copy;
}

void theory_free(Theory *theory) {
    names_free(&theory->variables);
    VEC_FREE(theory->equations);
    VEC_FREE(theory->first_side);
    VEC_FREE(theory->next_side);
    arena_free(&theory->arena);
}

Classes classes_start(const Theory *theory, Budget *budget) {
    Classes classes = {.theory = theory, .budget = budget};
    VEC_RESIZE(classes.binding, names_size(&theory->variables));
    /* Closing one class must not open another, so the constants it can meet are closed first. */
    for (uint32_t s = 0; s < 2 * theory->equations.len; s++) {
        const FlatTerm *side = side_of(theory, s);
        for (uint32_t i = 0; i < side->arity; i++) {
            if (side->arguments[i].variable)
                continue;
            uint32_t symbol = side->arguments[i].id, id = classes_of(&classes, symbol, (Span){0});
            VEC_RESIZE(classes.constant_class, MAX(classes.constant_class.len, symbol + 1));
            classes.constant_class.at[symbol] = id;
        }
    }
    return classes;
}

static uint32_t *value_of(const Classes *classes, FlatArgument argument) {
    return &(argument.variable ? classes->binding : classes->constant_class).at[argument.id];
}

/* Binds the side's variables so that its arguments are `children`, if that can be done. */
static bool match(Classes *classes, const FlatTerm *side, Span children) {
    for (uint32_t i = 0; i < side->arity; i++)
        if (side->arguments[i].variable)
            *value_of(classes, side->arguments[i]) = children.at[i];
    for (uint32_t i = 0; i < side->arity; i++)
        if (*value_of(classes, side->arguments[i]) != children.at[i])
            return false;
    return true;
}

static void add_rewrites(Classes *classes, uint32_t member) {
    uint32_t symbol = term_symbol(&classes->members, member);
    Span children = term_children(&classes->members, member);
    const Theory *theory = classes->theory;
    uint32_t link = theory_rewrites(theory, symbol) ? theory->first_side.at[symbol] : 0;
    for (; link != 0; link = theory->next_side.at[link - 1]) {
        const FlatTerm *from = side_of(theory, link - 1), *to = side_of(theory, (link - 1) ^ 1);
        if (!match(classes, from, children))
            continue;
        VEC_RESIZE(classes->rewritten, to->arity);
        for (uint32_t i = 0; i < to->arity; i++)
            classes->rewritten.at[i] = *value_of(classes, to->arguments[i]);
        term_make(&classes->members, to->symbol, ids_span(&classes->rewritten));
    }
}

uint32_t classes_of(Classes *classes, uint32_t symbol, Span children) {
    uint32_t first = term_make(&classes->members, symbol, children);
    if (first < classes->class_of.len)
        return classes->class_of.at[first];
    uint32_t id = classes_size(classes);
    VEC_PUSH(classes->first_member, first);
    for (uint32_t member = first; member < terms_size(&classes->members); member++) {
        VEC_PUSH(classes->class_of, id);
        uint64_t members = terms_size(&classes->members) - first;
        if (members > CLASS_SIZE_LIMIT || members * children.len > CLASS_ARGUMENTS_LIMIT)
            budget_stop(classes->budget, STOP_CLASS_SIZE);
        if (member == first || !budget_spent(classes->budget))
            add_rewrites(classes, member);
    }
    return id;
}

uint32_t *classes_of_terms(Classes *classes, const Terms *terms) {
    uint32_t *result = NEW(uint32_t, terms_size(terms));
    Ids below = {0};
    for (uint32_t term = 0; term < terms_size(terms); term++) {
        Span children = term_children(terms, term);
        ids_mapped(&below, children, result);
        result[term] = classes_of(classes, term_symbol(terms, term), ids_span(&below));
    }
    VEC_FREE(below);
    return result;
}

void classes_free(Classes *classes) {
    terms_free(&classes->members);
    VEC_FREE(classes->class_of);
    VEC_FREE(classes->first_member);
    VEC_FREE(classes->constant_class);
    VEC_FREE(classes->binding);
    VEC_FREE(classes->rewritten);
}

bool terms_compare(const Theory *theory, const Terms *left, uint32_t a, const Terms *right,
                   uint32_t b, bool *equal, Budget *budget, Error *error) {
    Classes classes = classes_start(theory, budget);
    uint32_t *of_left = classes_of_terms(&classes, left),
             *of_right = classes_of_terms(&classes, right);
    *equal = of_left[a] == of_right[b];
    free(of_left);
    free(of_right);
    classes_free(&classes);
    return budget->stop == STOP_NONE || budget_error(budget, error);
}
