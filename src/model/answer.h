/* What a solve gives back. A zeroed answer is `unknown`, with no reason yet. */
#ifndef TABG_MODEL_ANSWER_H
#define TABG_MODEL_ANSWER_H

#include "base/budget.h"
#include "model/proof.h"
#include "model/run.h"
#include "model/sketch.h"

typedef enum { VERDICT_UNKNOWN, VERDICT_EMPTY, VERDICT_NONEMPTY } Verdict;

const char *verdict_name(Verdict verdict);

/* Why an answer is `unknown`. Code goes by this; the reason is for people. */
typedef enum {
    CAUSE_GAVE_UP = STOP_NONE, /* the methods that were tried have ended */
    CAUSE_TIME = STOP_TIME,
    CAUSE_MEMORY = STOP_MEMORY,
    CAUSE_CANCELLED = STOP_CANCELLED,
    CAUSE_CLASS_SIZE = STOP_CLASS_SIZE,
    CAUSE_INAPPLICABLE, /* the engine that was asked for does not take the instance */
    CAUSE_WITNESS_SIZE, /* a witness was found, and is too large to be listed or checked */
    CAUSE_FAULT,        /* a process failed, or the checker refused a witness */
} Cause;

/* Why the budget is spent, or CAUSE_GAVE_UP if it is not. */
static inline Cause cause_of(const Budget *budget) {
    return (Cause)budget->stop;
}

/* An accepting run: spelt out, or, when it is too long for that, as how often it uses each rule. */
typedef struct {
    Run run;     /* finished; has no nodes when the witness is by counts */
    Table rules; /* by counts: (symbol, target, child states...) */
    VEC(__mpz_struct) times;
    uint32_t root_state;
    /* Of a formula's model, or empty: the same term, whose nodes have for a state the set variables
     * that hold their positions, as a key of `marks`. */
    Run marked;
    Table marks;
    /* Of string constraints: the letters of all the words, or none if they are those of the run. */
    Ids letters;
} Witness;

static inline bool witness_is_counts(const Witness *witness) {
    return run_size(&witness->run) == 0;
}

/* Adds `times` uses of a rule to a witness by counts. */
void witness_count(Witness *witness, uint32_t symbol, uint32_t target, Span children,
                   mpz_srcptr times);
Witness witness_copy(const Witness *witness);
void witness_free(Witness *witness);

/* Where some of the time went. The strings are literals. */
typedef struct {
    const char *name, *outcome;
    double seconds;
} Stage;

typedef struct {
    Verdict verdict;
    const char *engine; /* a literal, or NULL */
    Text reason;        /* the argument for `empty`, or the cause in words */
    Witness witness;    /* of `nonempty` */
    Cause cause;        /* of `unknown` */
    Sketch sketch;      /* of `empty`, from some engines */
    Proof proof;        /* of `empty`, if one was asked for and found */
    Text unproved;      /* why one that was asked for is missing */
    double seconds;
    uint64_t
        formula_size; /* nodes of the largest formula given to Z3 by the engine that answered */
    VEC(Stage) stages;
} Answer;

/* Each of these replaces the verdict, the reason and the witness. */
void answer_conclude(Answer *answer, Verdict verdict, Cause cause, const char *format, ...)
    PRINTF_LIKE(4);
#define answer_empty(answer, ...) answer_conclude(answer, VERDICT_EMPTY, CAUSE_GAVE_UP, __VA_ARGS__)
#define answer_unknown(answer, ...) answer_conclude(answer, VERDICT_UNKNOWN, __VA_ARGS__)
void answer_stopped(Answer *answer, Stop why);

/* Takes the finished run and leaves it zeroed. */
void answer_run(Answer *answer, Run *run);
/* Replaces each state q by states[q] in a `nonempty`, whose witness must be spelt out. Any other
 * answer stays. */
void answer_rename(Answer *answer, const uint32_t *states);

/* Leaves the answer zeroed. */
void answer_free(Answer *answer);

#endif
