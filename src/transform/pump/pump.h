/* Global pumping (section 5 of the paper). A pump-injection sends the positions of one level to
 * positions of a lower one that have the same states and the same equalities. Putting the subruns
 * there in their place gives a lower run. It exists exactly when the multisets of the first level
 * are below those of the second. */
#ifndef TABG_TRANSFORM_PUMP_PUMP_H
#define TABG_TRANSFORM_PUMP_PUMP_H

#include "transform/pump/levels.h"

enum { USUAL_POSITION_LIMIT = 10000000 };

/* A zeroed request takes the highest level that can be pumped, to the nearest level below it. */
typedef struct {
    uint32_t from, to; /* a level, or 0 for any */
    bool farthest;     /* go to the lowest level instead, where pumping keeps the constraint */
} PumpRequest;

typedef enum {
    PUMP_NONE,    /* there is no pump-injection, or the budget ended */
    PUMP_CHECKED, /* the checker accepts the pumped run */
    PUMP_REFUSED, /* it refuses each one that was tried, and this is the first */
} PumpOutcome;

/* The pumpings that are tried before PUMP_REFUSED, one for each pair of levels. */
enum { MOST_REFUSED_PUMPINGS = 100 };

typedef struct {
    PumpOutcome outcome;
    uint32_t from, to;
    Ids sources, images; /* positions: those of level `from` in order, and where each is sent */
    Run run;             /* finished */
    Text fault;          /* the checker's, after PUMP_REFUSED */
    uint32_t refused;    /* how many pumpings it refused */
} Pumping;

/* Pumps an accepting run of a ranked or a hedge automaton once. The caller frees the result. */
Pumping pump(const Instance *instance, Levels *levels, PumpRequest request, Budget *budget);

/* The same from the run itself, within a limit on its positions. Fills in the levels. The caller
 * frees them and the result, also after an error. */
Pumping pump_run(const Instance *instance, const Run *run, PumpRequest request, Levels *levels,
                 SizeLimit *limit, Error *error);
void pumping_free(Pumping *pumping);

/* An atom that pumping may turn against the constraint, or NONE. Pumping keeps ~ and !~, and makes
 * no |S| or ||S|| larger. It may lose the positions that a lower bound or a negation needs. */
uint32_t pump_unkept_atom(const Constraint *constraint);

#endif
