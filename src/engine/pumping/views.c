/* The least fixed point, computed on demand. Each frontier waits on the first of its views that is
 * not yet viable, and then on all of its successors. When nothing is left to do, whatever still
 * waits is refuted. */
#include "engine/pumping/views.h"

#include "engine/pumping/items.h"
#include "engine/pumping/step.h"

typedef enum { STAGE_VIEWS, STAGE_SUCCESSORS, STAGE_VIABLE, STAGE_REFUTED } NodeStage;

typedef struct {
    Choices choices;
    NodeStage stage;
    uint32_t waiters; /* the first of a list, or NONE */
} Node;

typedef struct {
    uint32_t node, next;
} Waiter;

struct Views {
    Goal *goal;
    uint32_t width;
    bool too_narrow;
    Stepper stepper;
    Items items;
    Table frontiers;
    VEC(Node) nodes;
    VEC(Waiter) waiters;
    Ids agenda, newly_viable;
    uint32_t settled; /* the nodes before this one are viable or refuted */
    Table refuted;    /* at any width so far, with no refuted view */
};

Views *views_new(Goal *goal, Rigour rigour, uint32_t width) {
    Views *views = NEW(Views, 1);
    views->goal = goal;
    views->width = width;
    views->stepper = stepper_new(goal, rigour);
    views->items.packer = (Packer){.goal = goal, .rigour = rigour};
    return views;
}

static void forget_nodes(Views *views) {
    for (uint32_t n = views->settled; n < views->nodes.len; n++)
        VEC_FREE(views->nodes.at[n].choices.taken);
    table_free(&views->frontiers);
    VEC_FREE(views->nodes);
    VEC_FREE(views->waiters);
    VEC_FREE(views->agenda);
    views->settled = 0;
}

void views_free(Views *views) {
    if (views == NULL)
        return;
    forget_nodes(views);
    stepper_free(&views->stepper);
    items_free(&views->items);
    VEC_FREE(views->newly_viable);
    table_free(&views->refuted);
    free(views);
}

bool views_widen(Views *views) {
    bool useful = views->too_narrow;
    forget_nodes(views);
    views->width++;
    views->too_narrow = false;
    return useful;
}

/* The node of a frontier. A new one that is still open goes on the agenda. */
static uint32_t node_of(Views *views, Span frontier) {
    uint32_t id = table_add(&views->frontiers, frontier);
    if (id < views->nodes.len)
        return id;
    NodeStage stage = frontier_is_start(frontier)                     ? STAGE_SUCCESSORS
                      : frontier_is_finished(views->goal, frontier)   ? STAGE_VIABLE
                      : table_find(&views->refuted, frontier) != NONE ? STAGE_REFUTED
                                                                      : STAGE_VIEWS;
    VEC_PUSH(views->nodes, (Node){.stage = stage, .waiters = NONE});
    if (stage < STAGE_VIABLE)
        VEC_PUSH(views->agenda, id);
    views->goal->work += 2;
    return id;
}

static void wait_on(Views *views, uint32_t waiter, uint32_t node) {
    if (views->nodes.at[node].stage == STAGE_REFUTED)
        return;
    VEC_PUSH(views->waiters, (Waiter){waiter, views->nodes.at[node].waiters});
    views->nodes.at[node].waiters = views->waiters.len - 1;
}

static void make_viable(Views *views, uint32_t id) {
    VEC_PUSH(views->newly_viable, id);
    while (views->newly_viable.len) {
        Node *node = &views->nodes.at[VEC_POP(views->newly_viable)];
        node->stage = STAGE_VIABLE;
        VEC_FREE(node->choices.taken);
        for (; node->waiters != NONE; node->waiters = views->waiters.at[node->waiters].next) {
            uint32_t waiter = views->waiters.at[node->waiters].node;
            if (views->nodes.at[waiter].stage == STAGE_VIEWS)
                VEC_PUSH(views->agenda, waiter);
            else if (views->nodes.at[waiter].stage == STAGE_SUCCESSORS)
                VEC_PUSH(views->newly_viable, waiter);
        }
    }
}

static void check_views(Views *views, uint32_t id, uint64_t until) {
    uint32_t size = items_load(&views->items, table_key(&views->frontiers, id));
    Choices choices = views->nodes.at[id].choices;
    uint32_t obstacle = NONE;
    choices.exhausted |= size == 1;
    while (!choices.exhausted && obstacle == NONE && !goal_pauses(views->goal, until)) {
        Span view;
        if (items_view(&views->items, MIN(size - 1, views->width), &choices, &view)) {
            uint32_t node = node_of(views, view);
            obstacle = views->nodes.at[node].stage == STAGE_VIABLE ? NONE : node;
        }
        choices_advance(&choices);
    }
    views->nodes.at[id].choices = choices;
    if (obstacle != NONE) {
        wait_on(views, id, obstacle);
        return;
    }
    if (choices.exhausted && size > views->width) {
        views->too_narrow = true;
        make_viable(views, id);
        return;
    }
    if (choices.exhausted) {
        views->nodes.at[id].stage = STAGE_SUCCESSORS;
        views->nodes.at[id].choices.exhausted = false;
    }
    VEC_PUSH(views->agenda, id);
}

/* Goes on to the first successor that is new, which is then looked at before the others. */
static void try_successors(Views *views, uint32_t id, uint64_t until) {
    Choices choices = views->nodes.at[id].choices;
    if (choices.exhausted)
        return;
    VEC_PUSH(views->agenda, id);
    uint32_t waiting = views->agenda.len;
    bool viable = false;
    stepper_load(&views->stepper, table_key(&views->frontiers, id));
    while (!choices.exhausted && !viable && views->agenda.len == waiting &&
           !goal_pauses(views->goal, until)) {
        Span successor;
        if (stepper_try(&views->stepper, &choices, &successor)) {
            uint32_t node = node_of(views, successor);
            viable = views->nodes.at[node].stage == STAGE_VIABLE;
            if (!viable)
                wait_on(views, id, node);
        }
        choices_advance(&choices);
    }
    views->nodes.at[id].choices = choices;
    if (viable)
        make_viable(views, id);
}

static bool share_a_constant(const Goal *goal, uint32_t p, uint32_t q) {
    for (uint32_t c = 0; c < goal->constants.len; c++)
        if (table_find(&goal->leaves, KEY(p, c)) != NONE &&
            table_find(&goal->leaves, KEY(q, c)) != NONE)
            return true;
    return false;
}

/* One bundle of one or two tokens and nothing else is a fact about states. */
static void learn_fact(Goal *goal, Span frontier) {
    uint32_t at = 0;
    if (frontier_is_start(frontier))
        return;
    for (; at < goal->limits.len; at++)
        if (frontier.at[at] > 0)
            return;
    FrontierBundle bundle = frontier_next(frontier, &at);
    if (at < frontier.len || bundle.kinds.len > 2)
        return;
    const Kind *first = &goal->kinds.at[bundle.kinds.at[0]];
    const Kind *last = &goal->kinds.at[bundle.kinds.at[bundle.kinds.len - 1]];
    uint32_t p = MIN(first->state, last->state), q = MAX(first->state, last->state);
    if (first->in_debt || last->in_debt ||
        (bundle.level != LEVEL_LOOSE && share_a_constant(goal, p, q)))
        return;
    if (bundle.kinds.len == 1)
        goal->dead[p] = true;
    else
        table_add(&goal->strangers, KEY(p, q));
}

static void settle(Views *views) {
    for (; views->settled < views->nodes.len; views->settled++) {
        Node *node = &views->nodes.at[views->settled];
        VEC_FREE(node->choices.taken);
        if (node->stage == STAGE_SUCCESSORS) {
            table_add(&views->refuted, table_key(&views->frontiers, views->settled));
            learn_fact(views->goal, table_key(&views->frontiers, views->settled));
        }
        if (node->stage != STAGE_VIABLE)
            node->stage = STAGE_REFUTED;
    }
    views->waiters.len = 0;
}

ViewVerdict views_judge(Views *views, Span frontier, uint64_t until) {
    if (!frontier_is_start(frontier)) {
        items_load(&views->items, frontier);
        frontier = items_whole(&views->items);
    }
    uint32_t asked = node_of(views, frontier);
    while (views->nodes.at[asked].stage < STAGE_VIABLE) {
        if (goal_pauses(views->goal, until))
            return VIEW_OPEN;
        if (views->agenda.len == 0) {
            settle(views);
            break;
        }
        uint32_t id = VEC_POP(views->agenda);
        if (views->nodes.at[id].stage == STAGE_VIEWS)
            check_views(views, id, until);
        else if (views->nodes.at[id].stage == STAGE_SUCCESSORS)
            try_successors(views, id, until);
    }
    return views->nodes.at[asked].stage == STAGE_VIABLE ? VIEW_VIABLE : VIEW_REFUTED;
}
