/* String constraints as an instance. A word is a chain of unary symbols with its first letter on
 * top. The root has one such child for each automaton, and `~` makes those of a block equal, so no
 * product is built here: the ties engine multiplies only the automata that conflict. */
#ifndef TABG_FRONT_STRINGS_TRANSLATE_H
#define TABG_FRONT_STRINGS_TRANSLATE_H

#include "front/strings/model.h"
#include "model/instance.h"

/* Each position in `state` adds `weight` to a counter. */
typedef struct {
    uint32_t state;
    long weight;
} Share;

typedef VEC(Share) Shares;

/* Letters that the automata of a block treat as they do the one that stands for them. */
typedef struct {
    uint32_t automaton; /* the first of the block */
    uint32_t letter, low, high;
} Alike;

/* What the symbols and the states of the instance stand for. */
typedef struct {
    Ids letters;           /* by symbol; NONE for one that is no letter */
    VEC(Arrival) arrivals; /* by state of a word */
    VEC(Shares) shares;    /* by counter */
    VEC(Alike) alike;      /* by block, then by rising letters */
} Legend;

/* Fills a zeroed legend, which the caller frees whatever the result. NULL if the instance would
 * pass EXPANSION_LIMIT. */
Instance *par_translate(const Par *par, Legend *legend);

/* Adds a counter's multiple to a sum, with one summand for each stretch of equal weights. */
void legend_add_multiple(const Legend *legend, ParTerm term, Constraint *constraint, Sum *sum);

/* The model that an accepting run of the instance stands for, with its routes. */
ParModel legend_model(const Legend *legend, const Par *par, const Run *run);

/* The letter after `now` among those that `letter` stands for in a block, in a circle. */
uint32_t legend_next_letter(const Legend *legend, ParBlock block, uint32_t letter, uint32_t now);
void legend_free(Legend *legend);

#endif
