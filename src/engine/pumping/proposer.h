/* An outline of a run, in Z3: its rule counts, a number of classes for each set, and the truth of
 * each atom. Every run that meets the constraint has an outline, and everything asserted here is
 * true of it. Z3 proposes cases from it, and learns what the search refutes. */
#ifndef TABG_ENGINE_PUMPING_PROPOSER_H
#define TABG_ENGINE_PUMPING_PROPOSER_H

#include "encode/counting/refinement.h"
#include "encode/parikh/image.h"
#include "engine/pumping/need.h"

typedef struct {
    const Instance *instance;
    Budget *budget;
    uint32_t bound_limit; /* past it a bound on |S| is weakened; at first NEED_BOUND_LIMIT */
    Formula formula;
    Flow flow;
    Budget typing_budget;
    Refinement *refinement; /* for its cardinalities; NULL if it is too large */
    Smt *smt;
    uint32_t restarts;
    Needs needs;             /* its first sets are the constraint's */
    Ids positions, distinct; /* by set: |S| and ||S||, or NONE until they are wanted */
    Ids need_holds;          /* by need */
    Expr *conds;
    Expr unproposed; /* assumed, it rules out the cases that were proposed already */
} Proposer;

/* The instance and the budget must outlive the result. */
Proposer *proposer_new(const Instance *instance, Budget *budget);
void proposer_free(Proposer *proposer);

/* A new case: sorted needs that together imply the constraint, unless a bound was too large to
 * hold. The cases cover all runs, and are finitely many if the inequalities are natural. Gives
 * SMT_UNSAT when none is left, and SMT_UNKNOWN when Z3 fails or `seconds` are not enough. */
SmtResult proposer_next(Proposer *proposer, double seconds, Ids *chosen);

/* Whether it is now plain within `seconds` that no run meets all these needs. If so, they are cut
 * down to some that suffice. */
bool proposer_refutes(Proposer *proposer, double seconds, Ids *chosen);

/* Asserts that a run that meets these needs meets the consequence. */
void proposer_learn(Proposer *proposer, Span chosen, Expr consequence);

/* The needs that every case has, sorted. */
void proposer_forced_needs(Proposer *proposer, Ids *chosen);

/* For the two halves of this module. */
Expr proposer_measure(Proposer *proposer, uint32_t set, bool distinct);
uint32_t proposer_union(Proposer *proposer, uint32_t left, uint32_t right);

/* Appends needs that hold in Z3's last model and imply the literal, which holds there too. */
void literal_needs(Proposer *proposer, Literal literal, Ids *chosen);

#endif
