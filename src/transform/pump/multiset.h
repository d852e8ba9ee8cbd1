/* The well quasi-ordering of section 5.2 of the paper, on multisets of tuples. A tuple counts
 * states, and is kept in a table as the sorted list that has each state that many times. A multiset
 * is a list of tuples by their numbers, in any order. */
#ifndef TABG_TRANSFORM_PUMP_MULTISET_H
#define TABG_TRANSFORM_PUMP_MULTISET_H

#include "base/budget.h"
#include "base/names.h"

/* Whether each tuple of `small` can be given one of `large` of its own that is nowhere smaller. If
 * so and `match` is not NULL, it gets the index in `large` for each index in `small`. Says no when
 * the budget is spent. */
bool multiset_below(const Table *tuples, Span small, Span large, uint32_t *match, Budget *budget);

/* With more states than this, a tuple is written as `<p:2,q:1>`, without its zeros. */
enum { WIDEST_TUPLE = 16 };

/* Appends `[<0,1>,<2,0>]`, with at most `most` of the tuples. The states of a wide tuple are
 * numbered from 1 if `names` is NULL. */
void write_multiset(Text *out, const Table *tuples, Span multiset, uint32_t states,
                    const Names *names, uint32_t most);

#endif
