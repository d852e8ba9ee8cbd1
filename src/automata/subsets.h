/* The subset construction on a bare automaton, made only as far as it is asked for. A subset is
 * the number of the set of all states that some term reaches. */
#ifndef TABG_AUTOMATA_SUBSETS_H
#define TABG_AUTOMATA_SUBSETS_H

#include "base/table.h"
#include "model/automaton.h"

/* A rule with children, filed under its first. */
typedef struct {
    uint32_t symbol, target;
    uint32_t second; /* or NONE */
    const uint32_t *children;
} SubsetMove;

typedef struct {
    uint64_t sketch; /* a bit for each of its states, modulo 64 */
    bool accepting;
} SubsetFacts;

typedef struct {
    const Automaton *automaton;
    Table sets; /* sorted states; the first is empty */
    VEC(SubsetFacts) facts;
    Table asked; /* (symbol, subsets...) */
    Ids answers;
    Groups constants;                  /* by symbol: targets */
    uint32_t *first;                   /* by state, and one more: where its moves start */
    SubsetMove *moves;                 /* those of one state are sorted by symbol */
    uint32_t *reached, *marks, marked; /* `marks` are the bits of the subset `marked` */
    Ids found;
} Subsets;

/* The automaton must outlive the result. Its rules' symbols are below `symbols`; tests are ignored.
 */
Subsets subsets_of(const Automaton *automaton, uint32_t symbols);
void subsets_free(Subsets *subsets);

/* The subset of a term from those of its children. A symbol of NONE has no rules. */
uint32_t subset_after(Subsets *subsets, uint32_t symbol, Span children);
uint32_t subset_common(Subsets *subsets, uint32_t a, uint32_t b);

static inline bool subset_within(const Subsets *subsets, uint32_t part, uint32_t whole) {
    return part == whole ||
           ((subsets->facts.at[part].sketch & ~subsets->facts.at[whole].sketch) == 0 &&
            span_within(table_key(&subsets->sets, part), table_key(&subsets->sets, whole)));
}

#endif
