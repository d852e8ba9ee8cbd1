/* Each token that a step makes becomes a spot. Later steps say what stands there. */
#include "engine/pumping/replay.h"

typedef struct {
    uint32_t state;
    uint32_t rule, first_child; /* if it was expanded; its children are consecutive spots */
    uint32_t symbol;            /* if it is a constant */
    uint32_t same;              /* if it repeats the run of another spot */
} Spot;                         /* With none of these, it takes its state's unseen run. */

typedef struct {
    Stepper *stepper;
    const Goal *goal;
    VEC(Spot) spots;
    Ids spot_of; /* by token of the unpacked frontier */
    uint32_t *
        real; /* by constant of the unpacked frontier: the goal's, as frontiers reorder each sort */
} Replay;

static void note_tokens(Replay *replay) {
    const Unpacked *unpacked = &replay->stepper->unpacked;
    for (uint32_t t = replay->spot_of.len; t < unpacked->tokens.len; t++) {
        VEC_PUSH(replay->spot_of, replay->spots.len);
        VEC_PUSH(replay->spots, (Spot){unpacked_kind(unpacked, t)->state, NONE, NONE, NONE, NONE});
    }
    for (uint32_t t = 0; t < unpacked->tokens.len; t++) {
        UnpackedToken token = unpacked->tokens.at[t];
        Spot *spot = &replay->spots.at[replay->spot_of.at[t]];
        if (token.rule != NONE) {
            spot->rule = token.rule;
            spot->first_child = replay->spot_of.at[token.first_child];
        } else if (unpacked_is_constant(unpacked, token.bundle)) {
            spot->symbol = replay->goal->leaf_symbol.at[table_find(
                &replay->goal->leaves, KEY(spot->state, replay->real[token.bundle]))];
        }
    }
    const Ids *copies = &replay->stepper->packer.copies;
    for (uint32_t i = 0; i < copies->len; i += 2)
        replay->spots.at[replay->spot_of.at[copies->at[i]]].same =
            replay->spot_of.at[copies->at[i + 1]];
}

/* Loading puts the constants of a sort that have tokens first, in the frontier's order. */
static void reorder_constants(Replay *replay) {
    const Packer *packer = &replay->stepper->packer;
    uint32_t count = replay->goal->constants.len;
    uint32_t *real = NEW(uint32_t, count), *filled = NEW(uint32_t, count);
    for (uint32_t i = 0; i < packer->bundles.len + count; i++) {
        uint32_t c =
            i < packer->bundles.len ? packer->bundles.at[i].origin : i - packer->bundles.len;
        if (c >= count || replay->real[c] == NONE)
            continue;
        uint32_t sort = replay->goal->constants.at[c].sort;
        real[sort + filled[sort]++] = replay->real[c];
        replay->real[c] = NONE;
    }
    free(replay->real);
    free(filled);
    replay->real = real;
}

static void reorder_tokens(Replay *replay) {
    const Packer *packer = &replay->stepper->packer;
    Ids spot_of = {0};
    for (uint32_t c = 0; c < packer->bundles.len; c++) {
        PackedBundle bundle = packer->bundles.at[c];
        for (uint32_t i = 0; i < bundle.count; i++)
            VEC_PUSH(spot_of, replay->spot_of.at[packer->tokens.at[bundle.first + i].origin]);
    }
    VEC_FREE(replay->spot_of);
    replay->spot_of = spot_of;
}

static bool retake_steps(Replay *replay, const Span *branches, uint32_t count) {
    Choices choices = {0};
    bool fine = true;
    stepper_load(replay->stepper, FRONTIER_START);
    for (uint32_t i = 0; fine && i < count; i++) {
        Span successor;
        choices.depth = choices.taken.len = 0;
        ids_append(&choices.taken, branches[i]);
        fine = stepper_try(replay->stepper, &choices, &successor) &&
               !budget_spent(replay->stepper->goal->budget);
        if (fine) {
            note_tokens(replay);
            reorder_constants(replay);
            reorder_tokens(replay);
            stepper_load(replay->stepper, successor);
        }
    }
    VEC_FREE(choices.taken);
    return fine;
}

/* The node of each state's unseen run. The caller frees the array. */
static uint32_t *add_unseen_runs(const Goal *goal, Run *run) {
    uint32_t *node = mem_nones(instance_states(goal->instance));
    Ids children = {0};
    for (uint32_t i = 0; i < goal->unseen.order.len; i++) {
        const Rule *rule = goal_rule(goal, goal->unseen.rule[goal->unseen.order.at[i]]);
        ids_mapped(&children, rule_children(rule), node);
        node[rule->target] = run_add(run, rule->symbol, rule->target, ids_span(&children));
    }
    VEC_FREE(children);
    return node;
}

static Run assemble(const Replay *replay) {
    Run all = {0};
    uint32_t *unseen = add_unseen_runs(replay->goal, &all), *node = mem_nones(replay->spots.len);
    Ids todo = {0};
    VEC_PUSH(todo, 0);
    while (todo.len) {
        uint32_t at = VEC_LAST(todo), waiting = todo.len;
        Spot spot = replay->spots.at[at];
        const Rule *rule = spot.rule == NONE ? NULL : goal_rule(replay->goal, spot.rule);
        uint32_t first = rule ? spot.first_child : spot.same;
        for (uint32_t i = 0; i < (rule ? rule->arity : spot.same != NONE); i++)
            if (node[first + i] == NONE)
                VEC_PUSH(todo, first + i);
        if (todo.len > waiting)
            continue;
        node[at] = rule ? run_add(&all, rule->symbol, spot.state, (Span){node + first, rule->arity})
                   : spot.same != NONE   ? node[spot.same]
                   : spot.symbol != NONE ? run_add(&all, spot.symbol, spot.state, (Span){0})
                                         : unseen[spot.state];
        todo.len--;
    }
    Run run = run_extract(&all, node[0], NULL);
    run_free(&all);
    VEC_FREE(todo);
    free(unseen);
    free(node);
    return run;
}

Run replay_branches(Stepper *stepper, const Span *branches, uint32_t count) {
    Replay replay = {.stepper = stepper,
                     .goal = stepper->goal,
                     .real = NEW(uint32_t, stepper->goal->constants.len)};
    for (uint32_t c = 0; c < replay.goal->constants.len; c++)
        replay.real[c] = c;
    Run run = {0};
    if (retake_steps(&replay, branches, count) && replay.spots.len > 0)
        run = assemble(&replay);
    VEC_FREE(replay.spots);
    VEC_FREE(replay.spot_of);
    free(replay.real);
    return run;
}
