#include "front/xml/sample/tour.h"

/* What is to be written next: an element, or the parts of a model. */
typedef struct {
    uint32_t node;
    uint32_t stop;   /* on a way to a wanted item, or NONE */
    uint32_t parent; /* in the sample */
    uint32_t done;   /* parts or copies */
} Visit;

typedef struct {
    const Setting *setting;
    const Ways *ways;
    uint32_t *pending; /* by stop: the wanted items at it or beyond it that are not yet written */
    uint32_t *cursor;  /* by stop of a choice: none of the parts before this one leads to any */
    Groups wanted_at;  /* by stop */
    bool *served;      /* by stop */
    VEC(Visit) stack;
    Sample sample;
} Tourist;

/* The stop of a node that follows another on a way with something pending, or NONE. */
static uint32_t next_stop(const Tourist *t, uint32_t stop, uint32_t node) {
    for (uint32_t next = node * 2; stop != NONE && next < node * 2 + 2; next++)
        if (t->ways->before[next] == stop && t->pending[next] > 0)
            return next;
    return NONE;
}

static void visit(Tourist *t, Visit from, uint32_t node, uint32_t parent) {
    VEC_PUSH(t->stack, (Visit){node, next_stop(t, from.stop, node), parent, 0});
}

static void add_element(Tourist *t, Visit at) {
    const Grammar *grammar = t->setting->grammar;
    uint32_t made = sample_add(&t->sample, at.node, at.parent);
    Span wanted =
        at.stop != NONE && !t->served[at.stop] ? groups_get(&t->wanted_at, at.stop) : (Span){0};
    for (uint32_t i = 0; i < wanted.len; i++)
        if (wanted.at[i] != at.node)
            sample_slot(&t->sample, wanted.at[i])->present =
                sample_slot(&t->sample, wanted.at[i])->wanted = true;
    for (uint32_t stop = at.stop; wanted.len && stop != NONE; stop = t->ways->before[stop]) {
        t->pending[stop] -= wanted.len;
        t->served[at.stop] = true;
    }
    visit(t, at, model_node(grammar, grammar->items.at[at.node].content), made);
}

static uint32_t chosen_part(Tourist *t, Visit at, Span parts) {
    const Grammar *grammar = t->setting->grammar;
    for (; at.stop != NONE && t->cursor[at.stop] < parts.len; t->cursor[at.stop]++)
        if (next_stop(t, at.stop, model_node(grammar, parts.at[t->cursor[at.stop]])) != NONE)
            return parts.at[t->cursor[at.stop]];
    return t->setting->outline->pick[at.node];
}

static void add_parts(Tourist *t, Visit at) {
    const Grammar *grammar = t->setting->grammar;
    Model model = model_at(grammar, at.node - grammar->items.len);
    if (model.kind == MODEL_ITEM || model.kind == MODEL_CHOICE) {
        visit(t, at,
              model.kind == MODEL_ITEM ? model.parts.at[0]
                                       : model_node(grammar, chosen_part(t, at, model.parts)),
              at.parent);
        return;
    }
    bool repeats = model.kind == MODEL_REPEAT;
    if (at.done == (repeats ? model.most : model.parts.len))
        return;
    uint32_t part = model_node(grammar, model.parts.at[repeats ? 0 : at.done]);
    if (repeats && (at.done >= model.least || t->setting->outline->cost[part] == 0) &&
        next_stop(t, at.stop, part) == NONE)
        return;
    VEC_PUSH(t->stack, (Visit){at.node, at.stop, at.parent, at.done + 1});
    visit(t, at, part, at.parent);
}

static bool passes_root_twice(const Tourist *t, uint32_t stop) {
    const Grammar *grammar = t->setting->grammar;
    uint32_t roots = 0;
    for (; stop != NONE; stop = t->ways->before[stop])
        roots +=
            stop / 2 < grammar->items.len && grammar->items.at[stop / 2].declared == grammar->root;
    return roots > 1;
}

Sample tour_of(const Setting *setting, Span wanted) {
    const Grammar *grammar = setting->grammar;
    size_t stops = (size_t)setting->outline->nodes * 2;
    Tourist t = {setting,
                 &setting->from_root,
                 NEW(uint32_t, stops),
                 NEW(uint32_t, stops),
                 .served = NEW(bool, stops),
                 .sample.setting = setting};
    for (uint32_t i = 0; i < wanted.len; i++) {
        /* Past a repetition, a way stands in no other's way. */
        uint32_t end = grammar->items.at[wanted.at[i]].owner * 2;
        end += t.ways->length[end + 1] != COST_IMPOSSIBLE &&
               t.ways->length[end + 1] / 4 <= way_length(t.ways, end / 2) &&
               !passes_root_twice(&t, end + 1);
        groups_add(&t.wanted_at, end, wanted.at[i]);
        for (uint32_t stop = end; stop != NONE; stop = t.ways->before[stop])
            t.pending[stop]++;
    }
    groups_close(&t.wanted_at, (uint32_t)stops);
    uint32_t top = model_node(grammar, grammar->top);
    VEC_PUSH(t.stack, (Visit){top, top * 2, NONE, 0});
    while (t.stack.len && t.sample.nodes.len <= SAMPLE_SIZE_LIMIT) {
        Visit at = VEC_POP(t.stack);
        (at.node < grammar->items.len ? add_element : add_parts)(&t, at);
    }
    if (t.stack.len)
        sample_free(&t.sample);
    free(t.pending);
    free(t.cursor);
    groups_free(&t.wanted_at);
    free(t.served);
    VEC_FREE(t.stack);
    return t.sample;
}
