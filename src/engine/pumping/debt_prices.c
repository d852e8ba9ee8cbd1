/* What a debt adds to the size of a run. This orders the search and prunes nothing, so it may be
 * rough: marks count as positions, and each debt is priced as if it were the only one. */
#include "engine/pumping/goal.h"

enum { MOST_ROUNDS = 40, UNIT_PRICE = 3 };

typedef uint64_t Prices[PRICED_AMOUNTS]; /* the fewest positions that pay at least so much */

static void price_rule(const Debt *debt, const Rule *rule, Prices total) {
    for (uint32_t a = 0; a < PRICED_AMOUNTS; a++)
        total[a] = a <= debt->weight[rule->target] ? 1 : UINT64_MAX;
    for (uint32_t i = 0; i < rule->arity; i++) {
        const uint64_t *child = debt->prices + (size_t)rule->children[i] * PRICED_AMOUNTS;
        for (uint32_t a = PRICED_AMOUNTS; a-- > 0;) {
            uint64_t best = UINT64_MAX;
            for (uint32_t share = 0; share <= a; share++)
                best = MIN(best, saturated_sum(total[a - share], child[share]));
            total[a] = best;
        }
    }
}

void debt_find_prices(Goal *goal, Debt *debt, Span rules) {
    size_t count = (size_t)instance_states(goal->instance) * PRICED_AMOUNTS;
    debt->prices = arena_alloc(&goal->arena, count * sizeof(uint64_t));
    memset(debt->prices, 0xff, count * sizeof(uint64_t));
    bool changed = true;
    for (uint32_t round = 0; changed && round < MOST_ROUNDS; round++) {
        changed = false;
        for (uint32_t r = 0; r < rules.len && !budget_spent(goal->budget); r++) {
            const Rule *rule = goal_rule(goal, rules.at[r]);
            uint64_t *known = debt->prices + (size_t)rule->target * PRICED_AMOUNTS;
            Prices total;
            price_rule(debt, rule, total);
            for (uint32_t a = 0; a < PRICED_AMOUNTS; a++) {
                changed |= total[a] < known[a];
                known[a] = MIN(known[a], total[a]);
            }
        }
        goal->work += rules.len / 2;
    }
}

uint64_t debt_extra_size(const Debt *debt, uint32_t state, uint32_t owed) {
    const uint64_t *prices = debt->prices + (size_t)state * PRICED_AMOUNTS;
    uint64_t amount = (uint64_t)owed + (debt->label == NONE ? debt->least : debt->weight)[state];
    uint32_t priced = (uint32_t)MIN(amount, PRICED_AMOUNTS - 1);
    while (priced > 0 && prices[priced] == UINT64_MAX)
        priced--;
    return saturated_sum(prices[priced] - prices[0], UNIT_PRICE * MIN(amount - priced, owed));
}
