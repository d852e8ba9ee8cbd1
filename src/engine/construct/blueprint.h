/* What a model of the counting relaxation says a witness should look like. */
#ifndef TABG_ENGINE_CONSTRUCT_BLUEPRINT_H
#define TABG_ENGINE_CONSTRUCT_BLUEPRINT_H

#include "encode/counting/relaxation.h"
#include "runs/census.h"

/* A bound on the classes of a column of the census. */
typedef struct {
    uint32_t column, classes;
} ClassBound;

typedef VEC(ClassBound) ClassBounds;

/* What the needed literals ask of a state of the instance. */
typedef struct {
    bool pinned; /* its positions are needed, so the skeleton must keep them */
    bool exact;  /* and none may be added */
    bool key;    /* its positions must differ from each other */
    bool scarce; /* its classes are bounded from above */
} Role;

typedef struct {
    const Refinement *refinement;
    RuleCounts counts;      /* of the grammar's rules */
    uint32_t *most_classes; /* by state of the grammar; NONE unless it is scarce */
    Role *roles;
    Ids differences;   /* the conditions S !~ T that must hold */
    Ids upper_bounds;  /* the natural inequalities whose sums must not pass their bounds */
    uint32_t *weights; /* by state of the instance: what a position adds to those sums */
    ClassBounds floors, ceilings;
} Blueprint;

/* Reads Z3's last model. The census is needed for its columns alone. */
Blueprint blueprint_of(const Relaxation *relaxation, Smt *smt, const Census *census);
void blueprint_free(Blueprint *blueprint);

/* How far the counted positions are from what more positions can never mend. */
double blueprint_faults(const Blueprint *blueprint, const Census *census);

#endif
