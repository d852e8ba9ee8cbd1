#include "runs/shrink.h"

#include "check/check.h"
#include "runs/draft.h"

enum { LARGEST_SHRUNK = 20000, SWAPS_TRIED = 12 };

typedef struct {
    Draft *draft;
    Rng rng;
    Budget *budget;
} Shrinker;

static bool keep_if_witness(Draft *draft, uint32_t root) {
    if (node_size(&draft->forest, root) >= node_size(&draft->forest, draft->root))
        return false;
    draft_propose(draft, root);
    bool kept = draft_seems_witness(draft);
    (kept ? draft_keep : draft_drop)(draft);
    return kept;
}

/* At the one position, or at all of its class at once, as a global pumping does. */
static bool try_node(Shrinker *shrinker, uint32_t position, uint32_t node) {
    Draft *draft = shrinker->draft;
    if (node_size(&draft->forest, node) >= node_size(&draft->forest, draft_node(draft, position)) ||
        budget_check(shrinker->budget))
        return false;
    uint32_t alone = draft_with(draft, position, node);
    if (keep_if_witness(draft, alone))
        return true;
    uint32_t everywhere = draft_with_everywhere(draft, position, node, NONE, &shrinker->rng);
    return everywhere != alone && keep_if_witness(draft, everywhere);
}

/* Each rule of the state, over the subruns that are there now where they fit and smallest ones
 * elsewhere. */
static bool try_rules(Shrinker *shrinker, uint32_t position) {
    Draft *draft = shrinker->draft;
    Forest *forest = &draft->forest;
    uint32_t old = draft_node(draft, position);
    Span rules = groups_get(&forest->into, node_state(forest, old)),
         present = node_children(forest, old);
    Ids children = {0};
    bool shrunk = false;
    for (uint32_t way = 0; !shrunk && way < 2 * rules.len; way++) {
        const Rule *rule = &forest->instance->automaton.rules.at[rules.at[way / 2]];
        VEC_RESIZE(children, rule->arity);
        bool fits = true;
        for (uint32_t i = 0; i < rule->arity; i++) {
            children.at[i] = draft->smallest[rule->children[i]];
            fits &= children.at[i] != NONE;
            for (uint32_t j = 0; way % 2 && j < MIN(present.len, i + 2); j++)
                if (node_state(forest, present.at[j]) == rule->children[i])
                    children.at[i] = present.at[j];
        }
        shrunk = fits && try_node(shrinker, position,
                                  forest_node(forest, rules.at[way / 2], ids_span(&children)));
    }
    VEC_FREE(children);
    return shrunk;
}

static bool shrink_at(Shrinker *shrinker, uint32_t position) {
    Draft *draft = shrinker->draft;
    uint32_t state = node_state(&draft->forest, draft_node(draft, position));
    if (node_size(&draft->forest, draft_node(draft, position)) ==
        node_size(&draft->forest, draft->smallest[state]))
        return false;
    if (try_node(shrinker, position, draft->smallest[state]))
        return true;
    /* The positions of its state that follow it are those below it, nearest first, then others. */
    const Ids *alike = &draft->in_state[state];
    uint32_t own = 0;
    while (alike->at[own] != position)
        own++;
    for (uint32_t i = 1; i < alike->len && i <= SWAPS_TRIED; i++)
        if (try_node(shrinker, position, draft_node(draft, alike->at[(own + i) % alike->len])))
            return true;
    return try_rules(shrinker, position);
}

void shrink_run(const Instance *instance, Run *run, Budget *budget) {
    bool suits = run_size(run) > 0 && run_positions_clamped(run) <= LARGEST_SHRUNK;
    Budget unlimited = {0};
    Shrinker shrinker = {suits ? draft_new(instance, run, &unlimited) : NULL, {0}, budget};
    if (shrinker.draft == NULL)
        return;
    uint32_t first = shrinker.draft->root;
    for (uint32_t before = NONE; before != shrinker.draft->root;) {
        before = shrinker.draft->root;
        for (uint32_t p = 0; p < shrinker.draft->positions.len && budget->stop == STOP_NONE;)
            p += !shrink_at(&shrinker, p);
    }
    Run smaller = forest_run(&shrinker.draft->forest, shrinker.draft->root);
    if (shrinker.draft->root != first && check_run(instance, &smaller, &unlimited, NULL)) {
        Run larger = *run;
        *run = smaller;
        smaller = larger;
    }
    run_free(&smaller);
    draft_free(shrinker.draft);
}
