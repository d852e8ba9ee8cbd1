/* What stands behind the opaque types of tabg.h, and what the parts of the API share. */
#ifndef TABG_API_OBJECTS_H
#define TABG_API_OBJECTS_H

#include "automata/size_limit.h"
#include "front/findings.h"
#include "front/problem.h"
#include "tabg.h"

/* Nothing but the count of its holders ever changes. */
struct tabg_instance {
    Problem problem;
    char *file;
    atomic_size_t holders;
};

typedef enum { ASKED_EMPTINESS, ASKED_MEMBERSHIP, ASKED_INCLUSION, ASKED_EQUIVALENCE } Asked;

/* What an answer of tabg_hilbert has besides. */
typedef struct Solution Solution;

struct tabg_answer {
    tabg_instance *instance; /* held, for its names */
    Solution *solution;      /* or NULL */
    Answer answer;
    Findings findings;
    Asked asked;
    bool with_proof;         /* one was asked for */
    const char *accepted_by; /* a literal, or NULL */
    VEC(char *) times;       /* of a witness by counts, in decimal */
};

/* One call of the API. It must stay in place, since the limit points at the budget. */
typedef struct {
    SolveOptions solving;
    bool proof;
    double start;
    bool get_model;
    Budget budget;
    SizeLimit limit;
    Error error;
    Problem borrowed[2]; /* stand-ins for instances, which keep what a formula compiles to */
    uint32_t borrowed_count;
} Call;

/* `usual_size` is the size limit unless the options have one. */
void call_start(Call *call, const tabg_options *options, uint64_t usual_size);

/* The next of the two stand-ins. */
Problem *call_borrow(Call *call, const tabg_instance *instance);

/* The automaton of an instance, which lives until the call ends; NULL after any error so far. A
 * call can ask for two. */
const Instance *call_automaton(Call *call, const tabg_instance *instance);

/* Hands over the error, if there is one. Returns whether there was none. */
bool call_end(Call *call, tabg_error **error);

/* End a call with what it made, which they take. They return NULL after an error. */
char *call_end_text(Call *call, Text *text, tabg_error **error);
tabg_instance *call_end_instance(Call *call, Instance *made, tabg_error **error);
tabg_answer *call_end_answer(Call *call, const tabg_instance *instance, Answer *made,
                             tabg_error **error);

/* Clears an error that is set, and gives it to the caller unless `out` is NULL. */
void error_hand_over(Error *error, tabg_error **out);

/* Marks an error that was just handed over as that of a refused witness or proof. */
void error_blame(tabg_error **out, tabg_error_kind kind);

/* Appends an answer that has a solution as `tabg hilbert` prints it. */
void solution_write(Text *out, const tabg_answer *answer, bool as_json);

/* Accepts NULL. */
void solution_free(Solution *solution);

/* Takes the problem. */
tabg_instance *instance_adopt(Problem problem, const char *file);

/* One more holder, who lets go with tabg_instance_free. */
tabg_instance *instance_hold(const tabg_instance *instance);

#endif
