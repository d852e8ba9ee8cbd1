#include "transform/pump/pump.h"

#include "check/check.h"
#include "transform/pump/multiset.h"

uint32_t pump_unkept_atom(const Constraint *constraint) {
    uint8_t *polarity = constraint_polarities(constraint);
    uint32_t unkept = NONE;
    for (uint32_t c = 0; unkept == NONE && c < constraint->conds.len; c++) {
        const Cond *cond = &constraint->conds.at[c];
        uint8_t kept = POLARITY_POSITIVE;
        if (cond->kind == COND_LINEAR) {
            bool zero = mpz_sgn(cond->bound) == 0;
            bool upper = cond->relation == REL_LE || (cond->relation == REL_EQ && zero);
            bool lower = cond->relation == REL_GE || (cond->relation == REL_NE && zero);
            kept = upper ? POLARITY_POSITIVE : lower ? POLARITY_NEGATIVE : 0;
        }
        if (cond_is_atom(cond) && (polarity[c] != kept || !cond_is_natural(cond)))
            unkept = c;
    }
    free(polarity);
    return unkept;
}

/* The two multisets of a level that the ordering compares. */
typedef struct {
    bool known;
    Ids multiset[PART_RING];
} Outline;

typedef struct {
    const Instance *instance;
    Levels *levels;
    Budget *budget;
    Outline *outlines; /* by level */
    Groups heights;    /* by state: the levels that have it in H, in order */
    uint32_t *sample;  /* by level: a state of its H */
} Pumper;

static const Outline *outline_at(Pumper *pumper, uint32_t i) {
    Outline *outline = &pumper->outlines[i];
    if (!outline->known) {
        Level level = level_at(pumper->levels, i);
        for (Part part = PART_H; part < PART_RING; part++)
            ids_append(&outline->multiset[part], ids_span(&level.part[part].multiset));
        outline->known = true;
        level_free(&level);
        budget_check(pumper->budget);
    }
    return outline;
}

static bool level_below(Pumper *pumper, uint32_t i, uint32_t j) {
    const Outline *high = outline_at(pumper, i), *low = outline_at(pumper, j);
    bool below = true;
    for (Part part = PART_H; below && part < PART_RING; part++)
        below = multiset_below(&pumper->levels->tuples, ids_span(&high->multiset[part]),
                               ids_span(&low->multiset[part]), NULL, pumper->budget);
    return below;
}

/* Sends the positions of one class to those of another, state by state and in order. `first` is by
 * state and `next` by position; `first` is NONE between uses. */
static void inject_class(const Levels *levels, Span from, Span to, uint32_t *first, uint32_t *next,
                         uint32_t *image) {
    for (uint32_t i = to.len; i-- > 0;) {
        next[to.at[i]] = first[position_state(levels, to.at[i])];
        first[position_state(levels, to.at[i])] = to.at[i];
    }
    for (uint32_t i = 0; i < from.len; i++) {
        uint32_t *free_position = &first[position_state(levels, from.at[i])];
        image[from.at[i]] = *free_position;
        *free_position = next[*free_position];
    }
    for (uint32_t i = 0; i < to.len; i++)
        first[position_state(levels, to.at[i])] = NONE;
}

/* By position: where the injection sends it, or NONE. Level i must be below level j. The caller
 * frees the array. */
static uint32_t *injection(Pumper *pumper, uint32_t i, uint32_t j) {
    Levels *levels = pumper->levels;
    Level high = level_at(levels, i), low = level_at(levels, j);
    uint32_t *image = mem_nones(levels->positions.len),
             *next = NEW(uint32_t, levels->positions.len);
    uint32_t *first = mem_nones(instance_states(pumper->instance));
    for (Part part = PART_H; part < PART_RING; part++) {
        const Cut *from = &high.part[part], *to = &low.part[part];
        uint32_t *match = NEW(uint32_t, from->multiset.len);
        multiset_below(&levels->tuples, ids_span(&from->multiset), ids_span(&to->multiset), match,
                       &(Budget){0});
        for (uint32_t c = 0; c < from->multiset.len; c++)
            inject_class(levels, groups_get(&from->members, c), groups_get(&to->members, match[c]),
                         first, next, image);
        free(match);
    }
    const Ids *constants = &high.part[PART_RING].positions;
    for (uint32_t c = 0; c < constants->len; c++)
        image[constants->at[c]] = constants->at[c];
    free(first);
    free(next);
    level_free(&high);
    level_free(&low);
    return image;
}

/* Rebuilds the positions above level i, last first, on the subruns that the injection gives. */
static Run pumped_run(const Levels *levels, uint32_t i, const uint32_t *image) {
    Run runs = run_copy(levels->run);
    uint32_t *made = NEW(uint32_t, levels->positions.len);
    Ids children = {0};
    for (uint32_t position = levels->positions.len; position-- > 0;) {
        uint32_t node = levels->positions.at[position].node;
        if (image[position] != NONE)
            made[position] = levels->positions.at[image[position]].node;
        if (levels->height[node] <= i)
            continue;
        children.len = 0;
        for (uint32_t child = position + 1; child < position + levels->size[node];
             child += levels->size[levels->positions.at[child].node])
            VEC_PUSH(children, made[child]);
        made[position] =
            run_add(&runs, run_symbol(&runs, node), run_state(&runs, node), ids_span(&children));
    }
    Run run = run_extract(&runs, made[0], NULL);
    run_free(&runs);
    VEC_FREE(children);
    free(made);
    return run;
}

static Pumping pumping_between(Pumper *pumper, uint32_t i, uint32_t j) {
    uint32_t *image = injection(pumper, i, j);
    Pumping pumping = {.from = i, .to = j, .run = pumped_run(pumper->levels, i, image)};
    for (uint32_t position = 0; position < pumper->levels->positions.len; position++) {
        if (image[position] != NONE) {
            VEC_PUSH(pumping.sources, position);
            VEC_PUSH(pumping.images, image[position]);
        }
    }
    free(image);
    pumping.outcome = check_run(pumper->instance, &pumping.run, pumper->budget, &pumping.fault)
                          ? PUMP_CHECKED
                          : PUMP_REFUSED;
    return pumping;
}

static bool is_settled(const Pumper *pumper, const Pumping *best) {
    return best->outcome == PUMP_CHECKED || best->refused == MOST_REFUSED_PUMPINGS ||
           budget_spent(pumper->budget);
}

static void pump_from(Pumper *pumper, uint32_t i, PumpRequest request, Pumping *best) {
    /* Only a level that has the states of this H in its own can be above it in the ordering. */
    Span candidates = groups_get(&pumper->heights, pumper->sample[i]);
    for (uint32_t c = 0; c < candidates.len && !is_settled(pumper, best); c++) {
        uint32_t j = candidates.at[request.farthest ? c : candidates.len - 1 - c];
        if (j >= i || (request.to && j != request.to) || !level_below(pumper, i, j))
            continue;
        Pumping tried = pumping_between(pumper, i, j);
        uint32_t refused = best->refused + (tried.outcome == PUMP_REFUSED);
        bool better = tried.outcome == PUMP_CHECKED || best->outcome == PUMP_NONE;
        pumping_free(better ? best : &tried);
        if (better)
            *best = tried;
        best->refused = refused;
    }
}

static void file_heights(Pumper *pumper) {
    const Run *run = pumper->levels->run;
    uint32_t height = levels_height(pumper->levels), states = instance_states(pumper->instance);
    Groups by_height = {0};
    for (uint32_t node = 0; node < run_size(run); node++)
        groups_add(&by_height, pumper->levels->height[node], run_state(run, node));
    groups_close(&by_height, height + 1);
    uint32_t *last = NEW(uint32_t, states);
    for (uint32_t i = 1; i <= height; i++) {
        Span present = groups_get(&by_height, i);
        pumper->sample[i] = present.at[0];
        for (uint32_t s = 0; s < present.len; s++) {
            if (last[present.at[s]] != i)
                groups_add(&pumper->heights, present.at[s], i);
            last[present.at[s]] = i;
        }
    }
    groups_close(&pumper->heights, states);
    free(last);
    groups_free(&by_height);
}

Pumping pump(const Instance *instance, Levels *levels, PumpRequest request, Budget *budget) {
    uint32_t height = levels_height(levels);
    Pumper pumper = {.instance = instance,
                     .levels = levels,
                     .budget = budget,
                     .outlines = NEW(Outline, (size_t)height + 1),
                     .sample = NEW(uint32_t, (size_t)height + 1)};
    file_heights(&pumper);
    request.farthest = request.farthest && pump_unkept_atom(&instance->constraint) == NONE;
    Pumping best = {0};
    for (uint32_t i = height; i > 1 && !is_settled(&pumper, &best); i--)
        if (request.from == 0 || request.from == i)
            pump_from(&pumper, i, request, &best);
    if (budget->stop != STOP_NONE && best.outcome != PUMP_CHECKED)
        pumping_free(&best);
    for (uint32_t i = 0; i <= height; i++)
        for (Part part = PART_H; part < PART_RING; part++)
            VEC_FREE(pumper.outlines[i].multiset[part]);
    free(pumper.outlines);
    free(pumper.sample);
    groups_free(&pumper.heights);
    return best;
}

void pumping_free(Pumping *pumping) {
    VEC_FREE(pumping->sources);
    VEC_FREE(pumping->images);
    run_free(&pumping->run);
    text_free(&pumping->fault);
    *pumping = (Pumping){0};
}

Pumping pump_run(const Instance *instance, const Run *run, PumpRequest request, Levels *levels,
                 SizeLimit *limit, Error *error) {
    Pumping pumping = {0};
    if (levels_of(levels, &instance->theory, run, limit))
        pumping = pump(instance, levels, request, limit->budget);
    if (limit->passed || limit->budget->stop != STOP_NONE)
        size_error(limit, "the run, spelt out position by position,", error);
    else
        COSTLY_INVARIANT(pumping.refused == 0 || pump_unkept_atom(&instance->constraint) != NONE);
    return pumping;
}
