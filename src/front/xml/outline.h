/* Which elements can stand in which, and what the smallest instance of each costs. IDs and
 * references are left aside, but for a surcharge that steers samples away from references. */
#ifndef TABG_FRONT_XML_OUTLINE_H
#define TABG_FRONT_XML_OUTLINE_H

#include "base/groups.h"
#include "front/xml/schema.h"

/* The cost of what has no finite instance, and the one at which the other costs stop growing. */
#define COST_IMPOSSIBLE UINT64_MAX
#define COST_HUGE (UINT64_C(1) << 40)

typedef struct {
    const Schema *schema;
    uint32_t root;
    uint64_t *cost;       /* by element */
    uint64_t *model_cost; /* by expression */
    bool *occurs;         /* by element: whether some finite tree under the root has it */
    /* Among the elements that occur. `repeated` are the children under a * or a +. */
    Groups children, repeated, parents;
} Outline;

/* The schema must outlive the result. */
Outline outline_of(const Schema *schema, uint32_t root);
void outline_free(Outline *outline);

/* Adds to `marked`, by element, all that can be reached along `edges`. */
static inline void outline_spread(const Outline *outline, const Groups *edges, bool *marked) {
    groups_spread(edges, outline->schema->elements.len, marked);
}

#endif
