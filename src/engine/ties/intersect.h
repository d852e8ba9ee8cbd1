/* Finding a term that several automata share, with as few of them multiplied as it takes. */
#ifndef TABG_ENGINE_TIES_INTERSECT_H
#define TABG_ENGINE_TIES_INTERSECT_H

#include "engine/ties/assemble.h"

typedef enum { TERM_FOUND, TERM_IMPOSSIBLE, TERM_TOO_COSTLY } TermSearch;

/* Each of the `count` automata has one member, and there is at least one. After TERM_FOUND each
 * member has its run in the assembly. After TERM_IMPOSSIBLE, `conflict` has members whose automata
 * already share no term: with `minimal` a few, sorted, and else in the order in which they were
 * multiplied. */
TermSearch tie_intersect(TieSplit *split, const TieProduct *automata, uint32_t count,
                         Budget *budget, TieAssembly *assembly, bool minimal, Ids *conflict);

#endif
