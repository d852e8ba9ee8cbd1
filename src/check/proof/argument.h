/* An argument that an instance is empty, as far as its steps have been checked.
 *
 * It supposes a witness: an accepting run that meets the constraint. Each variable of the formula
 * names a number or a truth about that witness, and each assertion is true of it. That is the one
 * invariant, and the comment on each rule says why the rule keeps it. So when the formula is
 * unsatisfiable, there is no witness.
 *
 * "Class" means a term up to the equations. Once a step has a fault the proof is invalid, and
 * nothing that the argument holds means anything. */
#ifndef TABG_CHECK_PROOF_ARGUMENT_H
#define TABG_CHECK_PROOF_ARGUMENT_H

#include "base/groups.h"
#include "check/proof/step.h"
#include "model/instance.h"
#include "model/letters.h"
#include "z3glue/formula.h"

/* An automaton of which some piece of the witness gives `runs` accepting runs. They use live rules
 * only. */
typedef struct {
    Automaton automaton;
    bool *live; /* by rule */
    Expr runs;

    /* After `flow`, and else NULL: what those runs have in all. */
    Expr *uses;          /* by rule */
    Expr *count, *roots; /* by state: its positions, and those of them that are roots */
    Groups into, using;  /* live rules by target, and by child, once for each child */

    /* Of a context, a part or a rest. The symbol of a rule is then a set of letters. */
    Table edges;    /* by rule: (its target, the states of the instance at its children...) */
    uint32_t state; /* of the instance, at the roots of a part or a rest */
    bool exact;     /* it can read each of its terms in every spelling */

    /* Of a grammar that reads one term for some parts; else it has no members. */
    Ids members; /* those parts */
    Ids origins; /* for each rule, the rule of each member */
    Expr active; /* whether it has a run */
    Expr term;   /* then a number for the class that it reads */
} Grammar;

/* That the first `facts` assertions and `denial` are unsatisfiable together. */
typedef struct {
    const char *rule;
    uint32_t step, facts;
    Expr denial;
} Claim;

/* See parts.h. */
typedef struct {
    Grammar *context;
    bool *cut;        /* by state of the instance */
    uint32_t *taken;  /* by cut state: how many parts it has, or NONE once it has a rest */
    Expr *in_context; /* by state of the instance: its positions there */
    Ids pieces;       /* the parts and the rests */
    Letters letters;
} Split;

typedef struct {
    const Instance *instance; /* ranked */
    Step step;                /* the one being checked */
    Formula formula;
    VEC(Claim) claims; /* the proof is valid only if a solver confirms them all */
    bool concluded;    /* one of them is that the formula is unsatisfiable */
    Arena arena;

    Expr *positions, *distinct; /* by set of the constraint: |S|, and ||S|| or else NONE */
    Expr *conds;                /* by condition: whether it holds */
    Groups sets_of;             /* by state: the sets that hold it */

    Names grammar_names;
    VEC(Grammar *) grammars; /* the first is the instance's own, with the witness as its run */
    Split split;
    struct Types *types; /* or NULL */
} Argument;

/* Zeroed values that last as long as the argument. */
#define KEPT(argument, type, count)                                                                \
    ((type *)arena_alloc(&(argument)->arena, ((size_t)(count) + 1) * sizeof(type)))

static inline uint32_t *kept_nones(Argument *argument, uint32_t count) {
    return memset(KEPT(argument, uint32_t, count), 0xff, count * sizeof(uint32_t));
}

/* Checks the argument's step. Whether it passed shows in the step's fault. */
typedef void ProofRule(Argument *argument);

/* The grammar that a word names, or NULL after a fault. */
Grammar *grammar_named(Argument *argument, uint32_t word);

/* A new grammar, named by the step's first word; or NULL after a fault. */
Grammar *grammar_new(Argument *argument);

/* Makes all its rules live. */
void grammar_finish(Argument *argument, Grammar *grammar, Expr runs);

/* The states in a list of the step: by name in the instance, by number in another grammar. */
Span grammar_states(Argument *argument, const Grammar *grammar, uint32_t list);

/* By state: whether a list of the step has it. */
bool *grammar_marks(Argument *argument, const Grammar *grammar, uint32_t list);

static inline Grammar *own_grammar(const Argument *argument) {
    return argument->grammars.at[0];
}

static inline void assert_le(Formula *formula, Expr a, Expr b) {
    formula_assert(formula, expr_le(formula, a, b));
}

static inline Expr expr_both(Formula *formula, Expr a, Expr b) {
    return expr_and(formula, KEY(a, b));
}

#endif
