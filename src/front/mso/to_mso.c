#include "front/mso/to_mso.h"

#include "automata/words/hedge_words.h"
#include "syntax/write_instance.h"

/* The set X_q holds the positions in the state q. For a hedge automaton, Wn holds the children
 * from which on their brothers' states are accepted from one state of the word automaton. Each
 * member of a set must be borne out by a rule, so a final root implies a whole run. */
typedef struct {
    Text *out;
    const Instance *instance;
    Names sets; /* those of the states come first */
    HedgeWords words;
    WordMoves moves;         /* of all its states in turn */
    uint32_t *word_set;      /* by word state, or NONE if it has no move */
    uint32_t *largest_arity; /* by name of a symbol */
} Translation;

static void name_sets(Translation *translation) {
    const Instance *instance = translation->instance;
    Text name = {0};
    for (uint32_t q = 0; q < instance_states(instance); q++) {
        text_clear(&name);
        text_format(&name, "X_%s", state_name(instance, q));
        names_add(&translation->sets, text_string(&name));
    }
    translation->word_set = mem_nones(translation->words.states.len);
    for (uint32_t w = 0, count = 0; w < translation->words.states.len; w++) {
        if (translation->words.states.at[w].moves.len == 0)
            continue;
        text_clear(&name);
        text_format(&name, "W%u", ++count);
        translation->word_set[w] = names_add(&translation->sets, text_string(&name));
    }
    text_free(&name);
}

static void write_set(const Translation *translation, const char *before, uint32_t set,
                      const char *after) {
    text_add(translation->out, before);
    write_name(translation->out, names_get(&translation->sets, set));
    text_add(translation->out, after);
}

static void write_any(const Translation *translation, uint32_t begin, uint32_t end) {
    text_add(translation->out, end - begin > 1 ? "(" : "");
    for (uint32_t set = begin; set < end; set++)
        write_set(translation, set > begin ? " or x in " : "x in ", set, "");
    text_add(translation->out, end - begin > 1 ? ")" : "");
}

/* By halves, which takes n log n names where pairs would take n^2. */
static void write_disjoint(const Translation *translation, uint32_t begin, uint32_t end) {
    if (end - begin < 2)
        return;
    uint32_t middle = begin + (end - begin) / 2;
    text_add(translation->out, "\n  and (all1 x: ");
    write_any(translation, begin, middle);
    text_add(translation->out, " => not ");
    write_any(translation, middle, end);
    text_add_char(translation->out, ')');
    write_disjoint(translation, begin, middle);
    write_disjoint(translation, middle, end);
}

static void write_root(const Translation *translation) {
    const Instance *instance = translation->instance;
    uint32_t finals = 0;
    text_add(translation->out, "\n  (all1 x: root(x) => ");
    for (uint32_t q = 0; q < instance_states(instance); q++)
        if (instance->automaton.final.at[q])
            write_set(translation, finals++ ? " or x in " : "x in ", q, "");
    text_add(translation->out, finals ? ")" : "false)");
}

static void write_label(const Translation *translation, uint32_t symbol) {
    text_add(translation->out, "label(x,");
    write_name(translation->out, symbol_name(&translation->instance->signature, symbol));
    text_add_char(translation->out, ')');
}

static uint32_t *largest_arity_of(const Translation *translation, uint32_t symbol) {
    return &translation
                ->largest_arity[table_key(&translation->instance->signature.symbols, symbol).at[0]];
}

static void write_ranked_rule(const Translation *translation, uint32_t r) {
    const Rule *rule = &translation->instance->automaton.rules.at[r];
    write_label(translation, rule->symbol);
    for (uint32_t i = 0; i < rule->arity; i++) {
        text_format(translation->out, " and (ex1 y: S%u(x,y)", i + 1);
        write_set(translation, " and y in ", rule->children[i], ")");
    }
    if (*largest_arity_of(translation, rule->symbol) > rule->arity)
        text_format(translation->out, " and not (ex1 y: S%u(x,y))", rule->arity + 1);
}

/* The word automaton is in `w`, and the next letter, if there is one, is the y of `step`. */
static void write_rest(const Translation *translation, uint32_t w, const char *step,
                       const char *no_step) {
    uint32_t set = translation->word_set[w];
    bool may_end = translation->words.states.at[w].accepting;
    text_add(translation->out, " and ");
    if (set == NONE) {
        text_add(translation->out, may_end ? no_step : "false");
        return;
    }
    text_format(translation->out, may_end ? "(all1 y: %s => " : "(ex1 y: %s and ", step);
    write_set(translation, "y in ", set, ")");
}

static void write_hedge_rule(const Translation *translation, uint32_t r) {
    write_label(translation, translation->instance->hedge.rules.at[r].symbol);
    write_rest(translation, translation->words.start.at[r], "S1(x,y)", "leaf(x)");
}

static void write_move(const Translation *translation, uint32_t m) {
    WordMove move = translation->moves.at[m];
    write_set(translation, "x in ", move.letter, "");
    write_rest(translation, move.to, "next(x,y)", "not (ex1 y: next(x,y))");
}

static void write_grounds(const Translation *translation, uint32_t set, Span cases,
                          void (*write_case)(const Translation *, uint32_t)) {
    write_set(translation, "\n  and (all1 x: x in ", set, " =>");
    for (uint32_t i = 0; i < cases.len; i++) {
        text_add(translation->out, i ? "\n    or " : cases.len > 1 ? "\n    " : " ");
        write_case(translation, cases.at[i]);
    }
    text_add(translation->out, cases.len ? ")" : " false)");
}

static void write_rules(Translation *translation) {
    const Instance *instance = translation->instance;
    Groups into = {0};
    for (uint32_t r = 0; r < instance->automaton.rules.len; r++)
        groups_add(&into, instance->automaton.rules.at[r].target, r);
    for (uint32_t r = 0; r < instance->hedge.rules.len; r++)
        groups_add(&into, instance->hedge.rules.at[r].target, r);
    for (uint32_t w = 0; w < translation->words.states.len; w++)
        for (uint32_t m = 0; m < translation->words.states.at[w].moves.len; m++) {
            groups_add(&into, translation->word_set[w], translation->moves.len);
            VEC_PUSH(translation->moves, translation->words.states.at[w].moves.at[m]);
        }
    groups_close(&into, names_size(&translation->sets));
    for (uint32_t set = 0; set < names_size(&translation->sets); set++)
        write_grounds(translation, set, groups_get(&into, set),
                      set >= instance_states(instance) ? write_move
                      : instance->unranked             ? write_hedge_rule
                                                       : write_ranked_rule);
    groups_free(&into);
}

static void write_run_formula(Translation *translation) {
    const Instance *instance = translation->instance;
    uint32_t sets = names_size(&translation->sets), root = constraint_root(&instance->constraint);
    for (uint32_t set = 0; set < sets; set++)
        write_set(translation, set ? ", " : "ex2 ", set, set + 1 < sets ? "" : ":");
    write_root(translation);
    write_disjoint(translation, 0, instance_states(instance));
    write_disjoint(translation, instance_states(instance), sets);
    write_rules(translation);
    if (instance->constraint.conds.at[root].kind != COND_TRUE) {
        text_add(translation->out, "\n  and (");
        write_condition(translation->out, &instance->constraint, root, &translation->sets);
        text_add_char(translation->out, ')');
    }
}

bool write_as_formula(Text *out, const Instance *instance, Budget *budget, Error *error) {
    const Signature *signature = &instance->signature;
    if (instance->theory.equations.len || automaton_has_tests(&instance->automaton))
        return error_set(error, ERROR_INPUT, "this automaton has %s, which the logic cannot state",
                         instance->theory.equations.len ? "equations" : "brother tests");
    if (signature_size(signature) == 0)
        return error_set(error, ERROR_INPUT,
                         "this automaton has no symbols, and a formula needs one");
    Translation translation = {.out = out,
                               .instance = instance,
                               .largest_arity = NEW(uint32_t, names_size(&signature->names))};
    for (uint32_t symbol = 0; symbol < signature_size(signature); symbol++) {
        uint32_t *largest = largest_arity_of(&translation, symbol);
        *largest = MAX(*largest, symbol_arity(signature, symbol));
    }
    bool fine = !instance->unranked ||
                hedge_words_build(&translation.words, &instance->hedge, budget) ||
                budget_error(budget, error);
    if (fine) {
        name_sets(&translation);
        write_operators(out, signature);
        text_add(out, instance_states(instance) ? "Formula\n" : "Formula\nfalse");
        if (instance_states(instance))
            write_run_formula(&translation);
        text_add_char(out, '\n');
    }
    names_free(&translation.sets);
    hedge_words_free(&translation.words);
    VEC_FREE(translation.moves);
    free(translation.word_set);
    free(translation.largest_arity);
    return fine;
}
