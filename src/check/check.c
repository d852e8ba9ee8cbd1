#include "check/check.h"

#include "check/regex_match.h"
#include "model/profile.h"
#include "syntax/write_instance.h"

/* What a constraint is evaluated on: entries that each stand for some positions, which have one
 * state and hold terms of one class. No position is in two entries. */
typedef struct {
    Groups by_state;
    mpz_srcptr times;
    const uint32_t *class_of; /* NULL for a witness by counts, which compares nothing */
    uint32_t *mark;           /* by class; NONE between uses */
} Census;

static bool all_of_class(const Census *census, const Ids *entries, uint32_t id) {
    for (uint32_t i = 0; i < entries->len; i++)
        if (census->class_of[entries->at[i]] != id)
            return false;
    return true;
}

/* Two positions of different classes are different positions, so one class must do for all. */
static bool all_equal(const Census *census, const Ids *left, const Ids *right) {
    if (left->len == 0 || right->len == 0)
        return true;
    uint32_t id = census->class_of[left->at[0]];
    return all_of_class(census, left, id) && all_of_class(census, right, id);
}

static void clear_marks(const Census *census, const Ids *entries) {
    for (uint32_t i = 0; i < entries->len; i++)
        census->mark[census->class_of[entries->at[i]]] = NONE;
}

/* A position on the right may share its class with no position on the left but itself. */
static bool all_different(const Census *census, const Ids *left, const Ids *right) {
    const uint32_t several = NONE - 1;
    for (uint32_t i = 0; i < left->len; i++) {
        uint32_t entry = left->at[i], *mark = &census->mark[census->class_of[entry]];
        *mark = *mark == NONE && mpz_cmp_ui(census->times + entry, 1) == 0 ? entry : several;
    }
    bool holds = true;
    for (uint32_t i = 0; i < right->len; i++) {
        uint32_t mark = census->mark[census->class_of[right->at[i]]];
        holds = holds && (mark == NONE || mark == right->at[i]);
    }
    clear_marks(census, left);
    return holds;
}

static void measure(const Census *census, Span states, bool distinct, mpz_ptr result) {
    Ids entries = groups_gather(&census->by_state, states);
    mpz_set_ui(result, 0);
    for (uint32_t i = 0; i < entries.len; i++) {
        if (!distinct) {
            mpz_add(result, result, census->times + entries.at[i]);
        } else if (census->mark[census->class_of[entries.at[i]]] == NONE) {
            census->mark[census->class_of[entries.at[i]]] = 0;
            mpz_add_ui(result, result, 1);
        }
    }
    if (distinct)
        clear_marks(census, &entries);
    VEC_FREE(entries);
}

static bool atom_holds(const Census *census, const Constraint *constraint, const Cond *atom) {
    bool holds;
    if (atom->kind == COND_LINEAR) {
        mpz_t total, value;
        mpz_inits(total, value, NULL);
        for (uint32_t i = 0; i < atom->sum.len; i++) {
            const Summand *summand = &atom->sum.at[i];
            measure(census, constraint_states(constraint, summand->set), summand->distinct, value);
            mpz_addmul(total, value, summand->coefficient);
        }
        holds = relation_holds(atom->relation, mpz_cmp(total, atom->bound));
        mpz_clears(total, value, NULL);
    } else {
        Ids left = groups_gather(&census->by_state, constraint_states(constraint, atom->left));
        Ids right = groups_gather(&census->by_state, constraint_states(constraint, atom->right));
        holds = (atom->kind == COND_EQUAL ? all_equal : all_different)(census, &left, &right);
        VEC_FREE(left);
        VEC_FREE(right);
    }
    return holds;
}

static void blame_conjunct(const Instance *instance, const bool *values, Text *why) {
    const Constraint *constraint = &instance->constraint;
    uint32_t blamed = constraint_root(constraint);
    while (constraint->conds.at[blamed].kind == COND_AND) {
        const uint32_t *part = constraint->conds.at[blamed].parts.at;
        while (values[*part])
            part++;
        blamed = *part;
    }
    text_add(why, "the constraint fails: ");
    write_condition(why, constraint, blamed, &instance->states);
}

static bool constraint_holds(const Instance *instance, const Census *census, Text *why) {
    const Constraint *constraint = &instance->constraint;
    bool *values = NEW(bool, constraint->conds.len);
    for (uint32_t c = 0; c < constraint->conds.len; c++)
        if (cond_is_atom(&constraint->conds.at[c]))
            values[c] = atom_holds(census, constraint, &constraint->conds.at[c]);
    bool holds = constraint_evaluate(constraint, values);
    if (!holds)
        blame_conjunct(instance, values, why);
    free(values);
    return holds;
}

/* The rules filed by (symbol, target, child states); a hedge rule by the first two alone. */
typedef struct {
    Table heads;
    Groups rules;
} RuleIndex;

static RuleIndex index_rules(const Instance *instance) {
    RuleIndex index = {0};
    for (uint32_t r = 0; r < instance->automaton.rules.len; r++) {
        const Rule *rule = &instance->automaton.rules.at[r];
        groups_add(
            &index.rules,
            table_add_joined(&index.heads, KEY(rule->symbol, rule->target), rule_children(rule)),
            r);
    }
    for (uint32_t r = 0; r < instance->hedge.rules.len; r++) {
        HedgeRule rule = instance->hedge.rules.at[r];
        groups_add(&index.rules, table_add(&index.heads, KEY(rule.symbol, rule.target)), r);
    }
    groups_close(&index.rules, table_size(&index.heads));
    return index;
}

static Span rules_for(const RuleIndex *index, uint32_t symbol, uint32_t target, Span children) {
    uint32_t head = table_find_joined(&index->heads, KEY(symbol, target), children);
    return head != NONE ? groups_get(&index->rules, head) : (Span){0};
}

static void free_index(RuleIndex *index) {
    table_free(&index->heads);
    groups_free(&index->rules);
}

static bool blame_rule(const Instance *instance, uint32_t symbol, uint32_t target, Span children,
                       const char *fault, Text *why) {
    text_add(why, fault);
    write_rule(why, instance, &(Rule){symbol, target, children.len, 0, children.at, NULL});
    return false;
}

static bool is_accepting(const Instance *instance, uint32_t state, Text *why) {
    if (!instance->automaton.final.at[state])
        text_format(why, "the root's state `%s` is not final", state_name(instance, state));
    return instance->automaton.final.at[state];
}

/* Checks that a rule applies at each node, and finds each node's class. */
static bool follows_rules(const Instance *instance, const Run *run, Budget *budget,
                          uint32_t *class_of, Text *why) {
    RuleIndex index = index_rules(instance);
    RegexMatcher matcher = {.hedge = &instance->hedge};
    /* Where nothing is compared the equations cannot matter, and a class past the limit does no
     * harm. */
    Profile profile = profile_of(instance);
    const Theory none = {0};
    Classes classes =
        classes_start(profile_compares_terms(&profile) ? &instance->theory : &none, budget);
    Ids states = {0}, below = {0};
    bool applies = true;
    for (uint32_t node = 0; applies && node < run_size(run) && !budget_spent(budget); node++) {
        uint32_t symbol = run_symbol(run, node), state = run_state(run, node);
        Span children = run_children(run, node);
        states.len = below.len = 0;
        for (uint32_t i = 0; i < children.len; i++) {
            VEC_PUSH(states, run_state(run, children.at[i]));
            VEC_PUSH(below, class_of[children.at[i]]);
        }
        Span rules = rules_for(&index, symbol, state,
                               (Span){states.at, instance->unranked ? 0 : states.len});
        applies = false;
        for (uint32_t r = 0; !applies && r < rules.len; r++)
            applies = instance->unranked
                          ? regex_matches(&matcher, instance->hedge.rules.at[rules.at[r]].regex,
                                          ids_span(&states))
                          : rule_tests_pass(&instance->automaton.rules.at[rules.at[r]], below.at);
        if (applies)
            class_of[node] = classes_of(&classes, symbol, ids_span(&below));
        else
            blame_rule(instance, symbol, state, ids_span(&states),
                       rules.len && !instance->unranked ? "the brother tests fail at "
                                                        : "no rule allows ",
                       why);
    }
    VEC_FREE(states);
    VEC_FREE(below);
    classes_free(&classes);
    regex_matcher_free(&matcher);
    free_index(&index);
    if (budget->stop != STOP_NONE && applies)
        text_add(why, stop_reason(budget->stop));
    return applies && budget->stop == STOP_NONE;
}

static bool run_is_witness(const Instance *instance, const Run *run, Budget *budget, Text *why) {
    uint32_t *class_of = NEW(uint32_t, run_size(run));
    bool fine = follows_rules(instance, run, budget, class_of, why) &&
                is_accepting(instance, run_state(run, run_root(run)), why);
    if (fine) {
        mpz_ptr times = run_occurrences(run);
        Census census = {.times = times, .class_of = class_of};
        uint32_t classes = 0;
        for (uint32_t node = 0; node < run_size(run); node++) {
            classes = MAX(classes, class_of[node] + 1);
            if (mpz_sgn(times + node) > 0)
                groups_add(&census.by_state, run_state(run, node), node);
        }
        groups_close(&census.by_state, instance_states(instance));
        census.mark = mem_nones(classes);
        fine = constraint_holds(instance, &census, why);
        free(census.mark);
        groups_free(&census.by_state);
        numbers_free(times, run_size(run));
    }
    free(class_of);
    return fine;
}

static bool counts_use_free_rules(const Instance *instance, const Witness *witness, Text *why) {
    RuleIndex index = index_rules(instance);
    bool fine = true;
    for (uint32_t r = 0; fine && r < witness->times.len; r++) {
        Span key = table_key(&witness->rules, r), children = table_tail(&witness->rules, r, 2);
        Span rules = rules_for(&index, key.at[0], key.at[1], children);
        fine = false;
        for (uint32_t i = 0; i < rules.len; i++)
            fine |= instance->automaton.rules.at[rules.at[i]].test_count == 0;
        if (!fine || mpz_sgn(&witness->times.at[r]) <= 0)
            fine = blame_rule(
                instance, key.at[0], key.at[1], children,
                fine ? "the count is not positive for " : "no rule without tests allows ", why);
    }
    free_index(&index);
    return fine;
}

/* Counts are those of a run exactly when each state is made as often as it is needed, and each
 * state that is made can be reached from the root. */
static bool counts_form_a_tree(const Instance *instance, const Witness *witness,
                               const Groups *by_state, Text *why) {
    uint32_t states = instance_states(instance);
    mpz_ptr surplus = numbers_new(states);
    bool *reached = NEW(bool, states);
    Ids todo = {0};
    mpz_set_si(surplus + witness->root_state, -1);
    reached[witness->root_state] = true;
    VEC_PUSH(todo, witness->root_state);
    uint32_t rules_reached = 0;
    while (todo.len) {
        uint32_t state = VEC_POP(todo);
        Span rules = groups_get(by_state, state);
        rules_reached += rules.len;
        for (uint32_t r = 0; r < rules.len; r++) {
            mpz_srcptr times = &witness->times.at[rules.at[r]];
            Span children = table_tail(&witness->rules, rules.at[r], 2);
            mpz_add(surplus + state, surplus + state, times);
            for (uint32_t i = 0; i < children.len; i++) {
                mpz_sub(surplus + children.at[i], surplus + children.at[i], times);
                if (!reached[children.at[i]])
                    VEC_PUSH(todo, children.at[i]);
                reached[children.at[i]] = true;
            }
        }
    }
    bool fine = rules_reached == witness->times.len;
    if (!fine)
        text_add(why, "some counted rules cannot be reached from the root");
    for (uint32_t q = 0; fine && q < states; q++) {
        fine = mpz_sgn(surplus + q) == 0;
        if (!fine)
            text_format(why, "the state `%s` is not made as often as it is needed",
                        state_name(instance, q));
    }
    VEC_FREE(todo);
    free(reached);
    numbers_free(surplus, states);
    return fine;
}

static bool counts_are_witness(const Instance *instance, const Witness *witness, Text *why) {
    bool countable = !instance->unranked;
    for (uint32_t c = 0; c < instance->constraint.conds.len; c++)
        countable = countable && !cond_compares_terms(&instance->constraint.conds.at[c]);
    if (!countable) {
        text_add(
            why,
            "rule counts witness only a ranked automaton whose constraint compares no subterms");
        return false;
    }
    Census census = {.times = witness->times.at};
    for (uint32_t r = 0; r < witness->times.len; r++)
        groups_add(&census.by_state, table_key(&witness->rules, r).at[1], r);
    groups_close(&census.by_state, instance_states(instance));
    bool fine = is_accepting(instance, witness->root_state, why) &&
                counts_use_free_rules(instance, witness, why) &&
                counts_form_a_tree(instance, witness, &census.by_state, why) &&
                constraint_holds(instance, &census, why);
    groups_free(&census.by_state);
    return fine;
}

bool check_witness(const Instance *instance, const Witness *witness, Budget *budget, Text *why) {
    Text unwanted = {0};
    Text *reason = why ? why : &unwanted;
    bool fine = witness_is_counts(witness)
                    ? counts_are_witness(instance, witness, reason)
                    : run_is_witness(instance, &witness->run, budget, reason);
    text_free(&unwanted);
    return fine;
}

bool check_run(const Instance *instance, const Run *run, Budget *budget, Text *why) {
    return run_size(run) > 0 && check_witness(instance, &(Witness){.run = *run}, budget, why);
}
