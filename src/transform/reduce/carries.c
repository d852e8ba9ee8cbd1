#include "transform/reduce/carries.h"

#include "automata/copies.h"
#include "automata/graph.h"

/* The part of a large inequality that is over |S|. */
typedef struct {
    uint32_t cond;
    mp_bitcnt_t shift; /* how many low bits the states hold */
    mpz_ptr weights;   /* by old state */
    mpz_t cap;         /* the first multiple of 2^shift past the bound; more makes no difference */
} LargeSum;

/* The places in a copy's key. From TOTALS on it has a number for each sum: the weight of its own
 * position plus the low bits of its children. */
enum { OLD_STATE, AT_ROOT, TOTALS };

typedef struct {
    const Instance *old;
    SizeLimit *limit;
    Instance *made;
    uint64_t size;
    VEC(LargeSum) sums;
    bool *ambiguous; /* by old state: whether a term that reaches it may have another run */
    Table copies, number_keys;
    VEC(__mpz_struct) numbers;
    Ids key, digits;
    mpz_t total, low;
} Carrying;

static LargeSum large_sum(const Instance *instance, uint32_t c, uint32_t small) {
    const Cond *cond = &instance->constraint.conds.at[c];
    INVARIANT(cond->kind == COND_LINEAR && cond_is_natural(cond));
    LargeSum sum = {.cond = c, .weights = numbers_new(instance_states(instance))};
    for (uint32_t i = 0; i < cond->sum.len; i++) {
        const Summand *summand = &cond->sum.at[i];
        Span states = constraint_states(&instance->constraint, summand->set);
        for (uint32_t s = 0; !summand->distinct && s < states.len; s++)
            mpz_add(sum.weights + states.at[s], sum.weights + states.at[s], summand->coefficient);
    }
    mpz_init(sum.cap);
    mpz_fdiv_q_ui(sum.cap, cond->bound, small - 1);
    sum.shift = mpz_sgn(sum.cap) ? mpz_sizeinbase(sum.cap, 2) : 0;
    mpz_fdiv_q_2exp(sum.cap, cond->bound, sum.shift);
    mpz_add_ui(sum.cap, sum.cap, 1);
    mpz_mul_2exp(sum.cap, sum.cap, sum.shift);
    return sum;
}

/* The caller frees the array. Under equations, equal terms need not be the same term. */
static bool *ambiguous_states(const Instance *instance) {
    const Automaton *automaton = &instance->automaton;
    bool *ambiguous = NEW(bool, instance_states(instance));
    memset(ambiguous, instance->theory.equations.len > 0, instance_states(instance));
    Table sides = {0};
    Ids targets = {0}; /* by left side: of its first rule */
    for (uint32_t r = 0; r < automaton->rules.len; r++) {
        const Rule *rule = &automaton->rules.at[r];
        uint32_t side = table_add_joined(&sides, KEY(rule->symbol), rule_children(rule));
        if (side == targets.len)
            VEC_PUSH(targets, rule->target);
        else
            ambiguous[rule->target] = ambiguous[targets.at[side]] = true;
    }
    mark_above(automaton, NULL, ambiguous);
    table_free(&sides);
    VEC_FREE(targets);
    return ambiguous;
}

static uint32_t number_id(Carrying *carrying, mpz_srcptr number) {
    size_t count = 0;
    VEC_RESIZE(carrying->digits, mpz_sizeinbase(number, 2) / 32 + 1);
    mpz_export(carrying->digits.at, &count, -1, sizeof(uint32_t), 0, 0, number);
    uint32_t id = table_add(&carrying->number_keys, (Span){carrying->digits.at, (uint32_t)count});
    if (id == carrying->numbers.len) {
        VEC_RESIZE(carrying->numbers, id + 1);
        mpz_init_set(&carrying->numbers.at[id], number);
    }
    return id;
}

static mpz_srcptr total_of(const Carrying *carrying, uint32_t copy, uint32_t sum) {
    return &carrying->numbers.at[table_key(&carrying->copies, copy).at[TOTALS + sum]];
}

/* Equal brothers whose term has one run are in one copy. This keeps the copies few where a test
 * doubles a count. */
static bool brothers_can_agree(const Carrying *carrying, const Rule *rule, const uint32_t *copies) {
    for (uint32_t t = 0; t < rule->test_count; t++) {
        BrotherTest test = rule->tests[t];
        if (test.equal && copies[test.left] != copies[test.right] &&
            !carrying->ambiguous[rule->children[test.left]])
            return false;
    }
    return true;
}

/* Adds the rule, into the copy that has the key at hand. */
static void add_rule(Carrying *carrying, Rule rule, bool at_root) {
    Instance *made = carrying->made;
    carrying->key.at[AT_ROOT] = at_root;
    rule.target = table_add(&carrying->copies, ids_span(&carrying->key));
    if (rule.target == instance_states(made)) {
        Text name = {0};
        text_format(&name, "%s@%u", state_name(carrying->old, carrying->key.at[OLD_STATE]),
                    rule.target);
        instance_fresh_state(made, text_string(&name));
        made->automaton.final.at[rule.target] = at_root;
        text_free(&name);
    }
    automaton_add_rule(&made->automaton, rule);
    carrying->size += (uint64_t)rule.arity + 1;
}

static void copy_rule(Carrying *carrying, Rule rule, const uint32_t *children) {
    if (!brothers_can_agree(carrying, &rule, children))
        return;
    carrying->key.at[OLD_STATE] = rule.target;
    for (uint32_t s = 0; s < carrying->sums.len; s++) {
        const LargeSum *sum = &carrying->sums.at[s];
        mpz_set(carrying->total, sum->weights + rule.target);
        for (uint32_t i = 0; i < rule.arity; i++) {
            mpz_fdiv_r_2exp(carrying->low, total_of(carrying, children[i], s), sum->shift);
            mpz_add(carrying->total, carrying->total, carrying->low);
        }
        carrying->key.at[TOTALS + s] = number_id(
            carrying, mpz_cmp(carrying->total, sum->cap) < 0 ? carrying->total : sum->cap);
    }
    rule.children = children;
    add_rule(carrying, rule, false);
    if (carrying->old->automaton.final.at[rule.target])
        add_rule(carrying, rule, true);
}

/* Makes all the copies that some run reaches. Returns whether the limit allowed that. */
static bool saturate(Carrying *carrying) {
    const Automaton *automaton = &carrying->old->automaton;
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        if (automaton->rules.at[r].arity == 0)
            copy_rule(carrying, automaton->rules.at[r], automaton->rules.at[r].children);
    Copier copier = copier_start(automaton);
    bool fine = true;
    for (uint32_t copy = 0; fine && copy < table_size(&carrying->copies); copy++) {
        Span key = table_key(&carrying->copies, copy);
        if (key.at[AT_ROOT])
            continue;
        copier_add(&copier, key.at[OLD_STATE], copy);
        for (uint32_t r = copier_next(&copier); fine && r != NONE; r = copier_next(&copier)) {
            copy_rule(carrying, automaton->rules.at[r], copier.children.at);
            fine = size_allowed(carrying->limit, carrying->size);
        }
    }
    copier_free(&copier);
    return fine;
}

/* What a position in the copy adds to the new inequality. One with a ||S|| keeps its scale. Any
 * other is divided by 2^shift, and the root rounds the sum so that the truth stays the same. */
static uint32_t new_weight(Carrying *carrying, uint32_t copy, uint32_t s, bool divided) {
    const LargeSum *sum = &carrying->sums.at[s];
    const Cond *cond = &carrying->old->constraint.conds.at[sum->cond];
    bool at_root = table_key(&carrying->copies, copy).at[AT_ROOT];
    mpz_ptr weight = carrying->total;
    mpz_set(weight, total_of(carrying, copy, s));
    if (at_root && divided) {
        mpz_fdiv_r_2exp(carrying->low, cond->bound, sum->shift);
        mpz_sub(weight, weight, carrying->low);
        if (cond->relation == REL_LE)
            mpz_cdiv_q_2exp(weight, weight, sum->shift);
        else if (cond->relation == REL_GE || mpz_divisible_2exp_p(weight, sum->shift))
            mpz_fdiv_q_2exp(weight, weight, sum->shift);
        else
            mpz_fdiv_q_2exp(weight, sum->cap, sum->shift);
        /* Rounding down can give -1, so both sides of >= get one more. */
        mpz_add_ui(weight, weight, cond->relation == REL_GE);
    } else if (!at_root) {
        mpz_fdiv_q_2exp(weight, weight, sum->shift);
        mpz_mul_2exp(weight, weight, divided ? 0 : sum->shift);
    }
    return number_id(carrying, weight);
}

static uint32_t image_set(Constraint *to, Span states, const Groups *images) {
    Ids copies = groups_gather(images, states);
    uint32_t set = constraint_set(to, ids_span(&copies));
    VEC_FREE(copies);
    return set;
}

/* Builds in `to` the inequality over the copies, with one summand for each weight. */
static uint32_t small_inequality(Carrying *carrying, uint32_t s, const Groups *images,
                                 Constraint *to) {
    const Constraint *from = &carrying->old->constraint;
    const Cond *cond = &from->conds.at[carrying->sums.at[s].cond];
    bool divided = !cond_compares_terms(cond);
    Groups by_weight = {0};
    for (uint32_t copy = 0; copy < table_size(&carrying->copies); copy++)
        groups_add(&by_weight, new_weight(carrying, copy, s, divided), copy);
    groups_close(&by_weight, carrying->numbers.len);
    Sum sum = {0};
    for (uint32_t w = 0; w < carrying->numbers.len; w++)
        sum_add(&sum, &carrying->numbers.at[w], constraint_set(to, groups_get(&by_weight, w)),
                false);
    groups_free(&by_weight);
    for (uint32_t i = 0; i < cond->sum.len; i++)
        if (cond->sum.at[i].distinct)
            sum_add(&sum, cond->sum.at[i].coefficient,
                    image_set(to, constraint_states(from, cond->sum.at[i].set), images), true);
    mpz_fdiv_q_2exp(carrying->total, cond->bound, divided ? carrying->sums.at[s].shift : 0);
    mpz_add_ui(carrying->total, carrying->total, divided && cond->relation == REL_GE);
    return cond_linear(to, &sum, cond->relation, carrying->total);
}

static void constrain(Carrying *carrying, const Groups *images) {
    const Constraint *from = &carrying->old->constraint;
    Constraint to = {0};
    Ids made = {0}, parts = {0};
    for (uint32_t c = 0, s = 0; c < from->conds.len; c++) {
        const Cond *cond = &from->conds.at[c];
        ids_mapped(&parts, cond->parts, made.at);
        bool large = s < carrying->sums.len && carrying->sums.at[s].cond == c;
        uint32_t next = large                ? small_inequality(carrying, s++, images, &to)
                        : cond_is_atom(cond) ? constraint_import(&to, from, c, images)
                                             : cond_connective(&to, cond->kind, ids_span(&parts));
        VEC_PUSH(made, next);
    }
    instance_constrain(carrying->made, &to, VEC_LAST(made));
    VEC_FREE(made);
    VEC_FREE(parts);
}

static Counted finished(Carrying *carrying) {
    Counted counted = {.instance = carrying->made};
    Groups images = copies_by_state(carrying->old, &carrying->copies, &counted.origin);
    constrain(carrying, &images);
    counted.instance->signature = signature_copy(&carrying->old->signature);
    counted.instance->theory = theory_copy(&carrying->old->theory);
    groups_free(&images);
    return counted;
}

static void carrying_free(Carrying *carrying) {
    for (uint32_t s = 0; s < carrying->sums.len; s++) {
        numbers_free(carrying->sums.at[s].weights, instance_states(carrying->old));
        mpz_clear(carrying->sums.at[s].cap);
    }
    for (uint32_t n = 0; n < carrying->numbers.len; n++)
        mpz_clear(&carrying->numbers.at[n]);
    mpz_clears(carrying->total, carrying->low, NULL);
    free(carrying->ambiguous);
    table_free(&carrying->copies);
    table_free(&carrying->number_keys);
    VEC_FREE(carrying->sums);
    VEC_FREE(carrying->numbers);
    VEC_FREE(carrying->key);
    VEC_FREE(carrying->digits);
}

bool carries_into_states(const Instance *instance, Span chosen, uint32_t small, SizeLimit *limit,
                         Counted *counted) {
    INVARIANT(small >= 2 && span_is_set(chosen));
    Carrying carrying = {.old = instance,
                         .limit = limit,
                         .made = instance_new(instance->name),
                         .ambiguous = ambiguous_states(instance)};
    mpz_inits(carrying.total, carrying.low, NULL);
    for (uint32_t i = 0; i < chosen.len; i++)
        VEC_PUSH(carrying.sums, large_sum(instance, chosen.at[i], small));
    VEC_RESIZE(carrying.key, TOTALS + carrying.sums.len);
    bool fine = saturate(&carrying);
    *counted = fine ? finished(&carrying) : (Counted){0};
    if (!fine)
        instance_free(carrying.made);
    carrying_free(&carrying);
    return fine;
}
