#include "solve/member/explain.h"

#include "syntax/write_instance.h"
#include "syntax/write_position.h"

enum { MOST_LISTED = 8 };

/* How many children a curried term has, and in *leaf the constant that names it. */
static uint32_t curried_width(const Query *query, uint32_t term, uint32_t *leaf) {
    uint32_t width = 0;
    for (*leaf = term; term_children(query->terms, *leaf).len; width++)
        *leaf = term_children(query->terms, *leaf).at[0];
    return width;
}

void explain_position(const Query *query, Span path, Text *why) {
    Ids down = {0}, up = {0};
    uint32_t term = query->root, leaf;
    for (uint32_t i = 0; i < path.len; i++) {
        /* In curried form a step to the left stays in the node, and one to the right goes to its
         * last child so far. */
        if (query->curried == NULL)
            VEC_PUSH(down, path.at[i]);
        else if (path.at[i] == 1)
            VEC_PUSH(down, curried_width(query, term, &leaf) - 1);
        term = term_children(query->terms, term).at[path.at[i]];
    }
    while (down.len)
        VEC_PUSH(up, VEC_POP(down));
    text_add(why, up.len ? "position " : "the ");
    write_position(why, ids_span(&up));
    VEC_FREE(down);
    VEC_FREE(up);
}

/* The states of a term as a whole node. The finished states have the lowest numbers. */
static Span whole_states(const Query *query, const Reach *reach, uint32_t term) {
    Span states = reach_states(reach, term);
    while (query->curried && states.len &&
           !curried_is_finished(query->curried, states.at[states.len - 1]))
        states.len--;
    return states;
}

static void write_states(const Query *query, Span states, Text *why) {
    for (uint32_t i = 0; i < MIN(states.len, (uint32_t)MOST_LISTED); i++) {
        text_add(why, i ? "," : "{");
        write_name(why, state_name(query->instance, states.at[i]));
    }
    text_add(why, states.len > MOST_LISTED ? ",...}" : "}");
}

/* The child to blame for a term that no rule fits, or NONE. The left child of an @ is the same
 * node with fewer children, and is to blame if it cannot go on. */
static uint32_t stuck_child(const Query *query, const Reach *reach, uint32_t term) {
    Span children = term_children(query->terms, term);
    for (uint32_t i = 0; i < children.len; i++) {
        bool partial = query->curried && i == 0;
        if ((partial ? reach_states(reach, children.at[i])
                     : whole_states(query, reach, children.at[i]))
                .len == 0)
            return i;
    }
    return NONE;
}

static void explain_ranked_misfit(const Query *query, const Reach *reach, uint32_t term,
                                  Text *why) {
    Span children = term_children(query->terms, term);
    for (uint32_t i = 0; i < MIN(children.len, (uint32_t)MOST_LISTED); i++) {
        text_add(why, i ? ", " : ", whose children reach ");
        write_states(query, reach_states(reach, children.at[i]), why);
    }
    text_add(why, children.len > MOST_LISTED ? ", ..." : "");
    const Automaton *automaton = &query->instance->automaton;
    for (uint32_t r = 0; r < automaton->rules.len; r++) {
        const Rule *rule = &automaton->rules.at[r];
        bool fits = rule->symbol == term_symbol(query->terms, term);
        for (uint32_t i = 0; fits && i < children.len; i++)
            fits = span_contains(reach_states(reach, children.at[i]), rule->children[i]);
        if (fits) {
            text_add(why, "; the brother tests fail in ");
            write_rule(why, query->instance, rule);
            return;
        }
    }
}

static void explain_hedge_misfit(const Query *query, const Reach *reach, uint32_t term,
                                 uint32_t width, Text *why) {
    if (reach_states(reach, term).len) {
        text_add(why, ": it lacks children");
    } else if (width > 0) {
        text_format(why, ": none goes on with child %u, which reaches ", width);
        write_states(query, whole_states(query, reach, term_children(query->terms, term).at[1]),
                     why);
    }
}

void explain_no_run(const Query *query, const Reach *reach, Text *why) {
    uint32_t term = query->root;
    if (whole_states(query, reach, term).len) {
        text_add(why, "the root reaches no final state, only ");
        write_states(query, whole_states(query, reach, term), why);
        return;
    }
    Ids path = {0};
    for (uint32_t child; (child = stuck_child(query, reach, term)) != NONE;) {
        VEC_PUSH(path, child);
        term = term_children(query->terms, term).at[child];
    }
    uint32_t head = term, width = query->curried ? curried_width(query, term, &head) : 0;
    text_format(why, "no rule fits `%s` at ",
                symbol_name(&query->instance->signature, term_symbol(query->terms, head)));
    explain_position(query, ids_span(&path), why);
    if (query->curried)
        explain_hedge_misfit(query, reach, term, width, why);
    else
        explain_ranked_misfit(query, reach, term, why);
    VEC_FREE(path);
}
