/* One case, made ready for the search.
 *
 * A token is a position still to be built. Its kind is a state with debts: what it must still
 * find below itself, and the marks that it bears as one of the positions that were to be found.
 * Sets of states and marks are both labels, so all that remains of the constraint is that some
 * labels never share a term and that some sums stay small. Both hold for every part of a run
 * if they hold for the run, which is what makes a frontier with fewer tokens easier. */
#ifndef TABG_ENGINE_PUMPING_GOAL_H
#define TABG_ENGINE_PUMPING_GOAL_H

#include "automata/graph.h"
#include "automata/smallest.h"
#include "base/bits.h"
#include "engine/pumping/need.h"
#include "model/instance.h"

typedef struct {
    uint32_t label, coefficient;
} ClassCost;

/* An upper bound. The arrays are by state. */
typedef struct {
    uint32_t bound;
    uint32_t *weight, *least; /* of the position itself, and with all below it */
    bool *felt;               /* whether a token can add to the sum, itself or below */
    VEC(ClassCost) classes;
} Limit;

/* A lower bound, or one of the two positions of a negated atom. The arrays are by state. */
typedef struct {
    uint32_t amount;
    uint32_t demand;  /* the debts of one need have the same, that of the first */
    uint32_t label;   /* of the mark that pays one unit, or NONE if positions pay by weight */
    uint32_t partner; /* an earlier debt that the same position must not pay, or NONE */
    uint32_t *weight, *least, *most;
    uint64_t *prices; /* PRICED_AMOUNTS for each state */
} Debt;

enum { PRICED_AMOUNTS = 8 };

typedef struct {
    uint32_t state;
    /* By debt: twice what is owed, plus one for its mark. A debt by weight is owed on top of the
     * state's least, and a debt by marks is owed strictly below. */
    const uint32_t *owes;
    const uint32_t *labels, *clashes; /* bits: its own, and those it cannot share a term with */
    uint64_t size;                    /* a guess at the positions that it needs */
    bool in_debt;
    bool compared;   /* it has a label */
    bool counted;    /* it has a label whose classes a limit counts */
    bool repeatable; /* a second copy of its run does no harm */
} Kind;

/* A class of constants. Those of one sort are consecutive, and nothing tells them apart. */
typedef struct {
    uint32_t id;   /* in `classes` */
    uint32_t sort; /* the first constant of its sort */
    bool in_equation;
} Constant;

typedef struct {
    const Instance *instance;
    Budget *budget;
    uint64_t work; /* a measure of the time spent, the same on every run */

    Groups rules; /* by target: those with children that the case allows, smallest first */
    Ids finals;
    Smallest smallest;
    Smallest unseen;      /* runs in which no need and no test sees anything */
    uint32_t *low, *high; /* by state: bounds on the height, with NONE for no bound */
    bool *repeatable;     /* by state */
    bool *nests;          /* by state: whether it can occur below itself */
    bool equal_tests, different_tests;

    Classes classes;
    VEC(Constant) constants;
    Table leaves;    /* (state, constant) */
    Ids leaf_symbol; /* of each of those */

    uint32_t label_count, label_words;
    Groups labels; /* by state */
    Ids clashes;   /* pairs of labels */
    VEC(Limit) limits;
    VEC(Debt) debts;

    Table kind_keys; /* (state, owes...) */
    VEC(Kind) kinds;
    Ids key;
    Arena arena;

    /* What has been refuted: states that cannot occur, and pairs that cannot share a term. */
    bool *dead;
    Table strangers;
} Goal;

/* The instance and the budget must outlive the result. */
Goal *goal_new(const Instance *instance, const Needs *needs, Span chosen, Budget *budget);
void goal_free(Goal *goal);

static inline const Rule *goal_rule(const Goal *goal, uint32_t rule) {
    return &goal->instance->automaton.rules.at[rule];
}

/* Whether to stop, because the work has reached `until` or the budget is spent. */
static inline bool goal_pauses(Goal *goal, uint64_t until) {
    return goal->work >= until || budget_spent(goal->budget);
}

/* Fills in the constants and the leaves, from the rules that `keep` marks. */
void goal_sort_constants(Goal *goal, const bool *keep);

/* Fills in a debt's prices from the rules that the case allows. */
void debt_find_prices(Goal *goal, Debt *debt, Span rules);

/* A guess at how many more positions a token needs because it owes that much. */
uint64_t debt_extra_size(const Debt *debt, uint32_t state, uint32_t owed);

/* The number of a kind. `owes` has an entry for each debt, or is NULL for none. */
uint32_t kind_of(Goal *goal, uint32_t state, const uint32_t *owes);

/* The kind with only the debts of the demands that `kept` marks. */
uint32_t kind_relieved(Goal *goal, uint32_t kind, const bool *kept);

/* Whether every run for `hard` will do for `easy`. */
bool kind_covers(const Goal *goal, uint32_t hard, uint32_t easy);

#endif
