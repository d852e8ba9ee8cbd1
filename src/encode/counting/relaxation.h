/* The counting relaxation: the Parikh formula of a refinement, extended with numbers of classes.
 * Every accepting run that meets the constraint gives a model, in which each variable has the value
 * that its comment here names. So an unsatisfiable relaxation proves the instance empty. */
#ifndef TABG_ENCODE_COUNTING_RELAXATION_H
#define TABG_ENCODE_COUNTING_RELAXATION_H

#include "encode/counting/refinement.h"
#include "encode/parikh/image.h"

/* How much is said of classes. Each costs Z3 more than the one before. */
typedef enum {
    DETAIL_STATES, /* only how many a state can have */
    DETAIL_RULES,  /* also how those of a rule's target and of its children bound each other */
    DETAIL_ORDER,  /* also that a term is above its subterms */
} Detail;

typedef struct {
    Detail detail;
    const Refinement *refinement;
    Formula *formula;
    Flow flow;
    Expr *classes; /* by typed state: the classes at its positions */
    Expr *tuples;  /* by typed rule: the tuples of child classes where it is used */
    Table kinds;   /* (typed state, shape), but for the shapes of constants */
    Groups rules_of_kind;
    Ids kind_classes;           /* by kind: the classes of that shape at that state */
    Table unions;               /* typed states of one type, sorted */
    Ids union_classes;          /* by union: the classes at their positions */
    Expr *positions, *distinct; /* by set of the constraint: |S|, and ||S|| where an atom has it */
    Expr *conds;                /* by condition: whether it holds */
    uint32_t lemma_rounds;
} Relaxation;

/* Asserts the relaxation. The refinement and the formula must outlive the result. Check it with
 * flow_check. */
Relaxation *relax(Formula *formula, const Refinement *refinement, Encoding encoding, Detail detail);
void relaxation_free(Relaxation *relaxation);

/* The classes at the positions of some typed states of one type, given sorted. */
Expr classes_of_union(Relaxation *relaxation, Span typed);

/* The classes at the positions of some visible states of the instance. */
Expr classes_of_states(Relaxation *relaxation, Span states);

/* The positions of some states of the instance. */
Expr positions_of(const Relaxation *relaxation, Span states);

/* Whether a state of the instance has a position. */
Expr state_occurs(const Relaxation *relaxation, uint32_t state);

/* Some sets of three or more states, no two of which the constraint lets share a class. */
Table apart_cliques(const Constraint *constraint);

/* The parts of `relax`. */
void relax_classes(Relaxation *relaxation);
void relax_unions(Relaxation *relaxation);
void relax_order(Relaxation *relaxation);
void relax_cheapest(Relaxation *relaxation);
void relax_tallest(Relaxation *relaxation);

/* Adds lemmas on products of classes that the last model breaks. Returns whether there was one. */
bool add_product_lemmas(void *relaxation, Smt *smt);

/* A relaxation of a trimmed ranked instance that needs no lazy cut or lemma, for export. Returns
 * false if the budget ends first. */
bool counting_encode(Formula *formula, const Instance *trimmed, Budget *budget);

#endif
