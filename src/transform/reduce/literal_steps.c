/* The paper's synonyms each stand for one whole class. Those here mark single positions where that
 * is enough, which needs no case split and far fewer states. */
#include "transform/reduce/literal_steps.h"

#include "model/conjuncts.h"
#include "transform/reduce/normalise.h"
#include "transform/reduce/synonyms.h"

/* A conjunction, one of whose literals is being replaced. */
typedef struct {
    Instance *instance;
    Constraint *constraint;
    SizeLimit *limit;
    Ids conjuncts;
    uint32_t at;      /* of the literal among them */
    uint32_t summand; /* the first ||S|| of an inequality */
} Rewrite;

static Rewrite rewrite_of(Instance *instance, SizeLimit *limit) {
    return (Rewrite){.instance = instance,
                     .constraint = &instance->constraint,
                     .limit = limit,
                     .conjuncts = constraint_conjuncts(&instance->constraint),
                     .at = NONE};
}

/* Valid until the next condition is built. */
static const Cond *literal_at(const Rewrite *rewrite, uint32_t at) {
    return &rewrite->constraint->conds.at[rewrite->conjuncts.at[at]];
}

static void require(Rewrite *rewrite, uint32_t cond) {
    VEC_PUSH(rewrite->conjuncts, cond);
}

static Step finish(Rewrite *rewrite, uint32_t replacement) {
    Step step = rewrite->at == NONE   ? STEP_NEEDLESS
                : replacement == NONE ? STEP_FAILED
                                      : STEP_TAKEN;
    if (step == STEP_TAKEN) {
        rewrite->conjuncts.at[rewrite->at] = replacement;
        constraint_conjoin(rewrite->constraint, &rewrite->conjuncts);
    }
    VEC_FREE(rewrite->conjuncts);
    return step;
}

/* Adds the marks, and replaces the set of each by that of its synonyms. */
static bool add_marks(Rewrite *rewrite, Mark *marks, uint32_t count) {
    bool fine = add_synonyms(rewrite->instance, marks, count, rewrite->limit);
    for (uint32_t m = 0; m < count; m++) {
        marks[m].set = constraint_set(rewrite->constraint, ids_span(&marks[m].synonyms));
        VEC_FREE(marks[m].synonyms);
    }
    return fine;
}

/* A comparison fails when two different positions break it. The run marks them, and the marks
 * must meet the opposite comparison. */
static uint32_t marked_pair(Rewrite *rewrite) {
    Constraint *constraint = rewrite->constraint;
    const Cond *atom = &constraint->conds.at[literal_at(rewrite, rewrite->at)->parts.at[0]];
    CondKind opposite = atom->kind == COND_EQUAL ? COND_DIFFERENT : COND_EQUAL;
    uint32_t count = atom->left == atom->right ? 1 : 2, each = 2 / count;
    Mark marks[] = {{.set = atom->left, .most = each}, {.set = atom->right, .most = each}};
    if (!add_marks(rewrite, marks, count))
        return NONE;
    for (uint32_t m = 0; m < count; m++)
        require(rewrite, cond_count(constraint, marks[m].set, false, REL_EQ, each));
    return cond_compare(constraint, opposite, marks[0].set, marks[count - 1].set);
}

Step remove_a_negation(Instance *instance, SizeLimit *limit) {
    Rewrite rewrite = rewrite_of(instance, limit);
    for (uint32_t i = 0; rewrite.at == NONE && i < rewrite.conjuncts.len; i++)
        if (literal_at(&rewrite, i)->kind == COND_NOT)
            rewrite.at = i;
    return finish(&rewrite, rewrite.at == NONE ? NONE : marked_pair(&rewrite));
}

static const Summand *summand_of(const Rewrite *rewrite) {
    return &literal_at(rewrite, rewrite->at)->sum.at[rewrite->summand];
}

/* The inequality with its ||S|| replaced by |set| + classes, where the set may be NONE. */
static uint32_t substituted(Rewrite *rewrite, uint32_t set, uint64_t classes) {
    const Cond *cond = literal_at(rewrite, rewrite->at);
    Sum sum = {0};
    for (uint32_t i = 0; i < cond->sum.len; i++) {
        const Summand *summand = &cond->sum.at[i];
        if (i != rewrite->summand)
            sum_add(&sum, summand->coefficient, summand->set, summand->distinct);
        else if (set != NONE)
            sum_add(&sum, summand->coefficient, set, false);
    }
    mpz_t bound;
    mpz_init_set(bound, cond->bound);
    mpz_submul_ui(bound, summand_of(rewrite)->coefficient, classes);
    uint32_t result = cond_linear(rewrite->constraint, &sum, cond->relation, bound);
    mpz_clear(bound);
    return result;
}

/* Whether a literal compares every two positions of a set in this way. */
static bool compared_within(const Rewrite *rewrite, CondKind kind, uint32_t set) {
    Span states = constraint_states(rewrite->constraint, set);
    for (uint32_t i = 0; i < rewrite->conjuncts.len; i++) {
        const Cond *cond = literal_at(rewrite, i);
        bool covers = cond->kind == kind;
        for (uint32_t j = 0; covers && j < states.len; j++)
            covers =
                span_contains(constraint_states(rewrite->constraint, cond->left), states.at[j]) &&
                span_contains(constraint_states(rewrite->constraint, cond->right), states.at[j]);
        if (covers)
            return true;
    }
    return false;
}

/* The bound over the summand's coefficient, rounded up or down. */
static uint64_t quotient(const Rewrite *rewrite, bool up) {
    mpz_t number;
    mpz_init(number);
    (up ? mpz_cdiv_q : mpz_fdiv_q)(number, literal_at(rewrite, rewrite->at)->bound,
                                   summand_of(rewrite)->coefficient);
    uint64_t value = number_clamped(number);
    mpz_clear(number);
    return value;
}

/* There are k classes or more exactly when k positions with different terms can be marked. */
static uint32_t marked_classes(Rewrite *rewrite) {
    uint64_t enough = quotient(rewrite, true);
    Mark mark = {.set = summand_of(rewrite)->set, .most = (uint32_t)MIN(enough, (uint64_t)NONE)};
    if (enough == 1)
        return substituted(rewrite, mark.set, 0);
    if (!add_marks(rewrite, &mark, 1))
        return NONE;
    require(rewrite, cond_compare(rewrite->constraint, COND_DIFFERENT, mark.set, mark.set));
    if (mark.most != NONE)
        require(rewrite, cond_count(rewrite->constraint, mark.set, false, REL_LE, mark.most));
    return substituted(rewrite, mark.set, 0);
}

/* There are k classes or fewer exactly when the positions can be given k colours, each of one
 * class. The first colour is the states themselves. */
static uint32_t coloured_classes(Rewrite *rewrite, uint64_t colours) {
    Constraint *constraint = rewrite->constraint;
    if (!size_allowed(rewrite->limit, colours < NONE ? colours : UINT64_MAX))
        return NONE;
    Ids first = {0}, parts = {0};
    ids_append(&first, constraint_states(constraint, summand_of(rewrite)->set));
    Mark *marks = NEW(Mark, colours);
    for (uint32_t m = 0; m < colours; m++)
        marks[m] = (Mark){.set = summand_of(rewrite)->set, .most = NONE};
    bool fine = colours == 1 || add_marks(rewrite, marks + 1, (uint32_t)colours - 1);
    marks[0].set = constraint_set(constraint, ids_span(&first));
    for (uint32_t m = 0; m < colours; m++)
        VEC_PUSH(parts, cond_compare(constraint, COND_EQUAL, marks[m].set, marks[m].set));
    uint32_t result = fine ? cond_and(constraint, ids_span(&parts)) : NONE;
    free(marks);
    VEC_FREE(first);
    VEC_FREE(parts);
    return result;
}

/* The disjunction, over each k up to `most`, of ||S|| <= k and the inequality with k in its place;
 * with `at_least`, of ||S|| >= k. */
static uint32_t cases(Rewrite *rewrite, uint64_t most, bool at_least) {
    Constraint *constraint = rewrite->constraint;
    if (!size_allowed(rewrite->limit, saturated_product(most, most)))
        return NONE;
    Ids choices = {0};
    for (uint64_t k = 0; k <= most; k++) {
        uint32_t count = cond_count(constraint, summand_of(rewrite)->set, true,
                                    at_least ? REL_GE : REL_LE, (long)k);
        VEC_PUSH(choices, cond_and(constraint, KEY(count, substituted(rewrite, NONE, k))));
    }
    uint32_t result = cond_or(constraint, ids_span(&choices));
    VEC_FREE(choices);
    return result;
}

static uint32_t without_class_count(Rewrite *rewrite) {
    Constraint *constraint = rewrite->constraint;
    Cond cond = *literal_at(rewrite, rewrite->at);
    uint32_t set = summand_of(rewrite)->set;
    /* The positions of a key are its classes. */
    if (compared_within(rewrite, COND_DIFFERENT, set))
        return substituted(rewrite, set, 0);
    if (cond.relation == REL_EQ) {
        require(rewrite, cond_with_bound(constraint, &cond.sum, REL_GE, cond.bound));
        return cond_with_bound(constraint, &cond.sum, REL_LE, cond.bound);
    }
    bool one_class = compared_within(rewrite, COND_EQUAL, set);
    if (cond.relation == REL_GE)
        return one_class && quotient(rewrite, true) > 1 ? cases(rewrite, 1, true)
                                                        : marked_classes(rewrite);
    uint64_t most = MIN(quotient(rewrite, false), one_class ? 1 : UINT64_MAX);
    if (cond.sum.len > 1)
        return cases(rewrite, most, false);
    return most == 0   ? cond_count(constraint, set, false, REL_EQ, 0)
           : one_class ? cond_constant(constraint, true)
                       : coloured_classes(rewrite, most);
}

Step remove_a_class_count(Instance *instance, SizeLimit *limit) {
    Rewrite rewrite = rewrite_of(instance, limit);
    for (uint32_t i = 0; rewrite.at == NONE && i < rewrite.conjuncts.len; i++) {
        const Sum *sum = &literal_at(&rewrite, i)->sum;
        for (uint32_t s = 0; rewrite.at == NONE && s < sum->len; s++) {
            rewrite.at = sum->at[s].distinct ? i : NONE;
            rewrite.summand = s;
        }
    }
    return finish(&rewrite, rewrite.at == NONE ? NONE : without_class_count(&rewrite));
}
