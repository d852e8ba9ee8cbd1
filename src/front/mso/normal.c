#include "front/mso/normal.h"

#include "base/heap.h"
#include "base/union_find.h"

/* How many atoms may be copied into each branch of a disjunction. */
enum { MOST_GUARDS = 8 };

static Span kept(MsoNormal *form, Span span) {
    return (Span){arena_copy(&form->arena, span.at, span.len * sizeof *span.at), span.len};
}

static uint32_t add(MsoNormal *form, Normal node) {
    Ids all = {0}, unbound = {0};
    ids_append(&all, node.free);
    node.pointwise = node.kind == MSO_AND || node.kind == MSO_IFF || node.kind == MSO_IN ||
                     node.kind == MSO_LABEL;
    for (uint32_t i = 0; i < node.parts.len; i++) {
        ids_append(&all, normal_at(form, node.parts.at[i])->free);
        node.pointwise &= normal_at(form, node.parts.at[i])->pointwise;
    }
    ids_make_set(&all);
    for (uint32_t i = 0; i < all.len; i++)
        if (all.at[i] != NONE && !span_contains(node.bound, all.at[i]))
            VEC_PUSH(unbound, all.at[i]);
    node.free = kept(form, ids_span(&unbound));
    node.parts = kept(form, node.parts);
    node.bound = kept(form, node.bound);
    VEC_FREE(all);
    VEC_FREE(unbound);
    VEC_PUSH(form->nodes, node);
    return 2 * (form->nodes.len - 1);
}

/* Takes the edges and frees them. */
static uint32_t conjunction(MsoNormal *form, Ids *edges, uint32_t origin) {
    Ids parts = {0};
    bool possible = true;
    for (uint32_t i = 0; i < edges->len; i++) {
        ids_append(&parts, normal_conjuncts(form, &edges->at[i]));
        possible &= edges->at[i] != EDGE_FALSE;
    }
    uint32_t edge = !possible ? EDGE_FALSE : parts.len == 1 ? parts.at[0] : EDGE_TRUE;
    if (possible && parts.len > 1)
        edge = add(form, (Normal){.kind = MSO_AND, .parts = ids_span(&parts), .origin = origin});
    VEC_FREE(parts);
    VEC_FREE(*edges);
    return edge;
}

typedef struct {
    MsoNormal *form;
    Budget *budget;
} Normaliser;

static uint32_t exists(Normaliser *normaliser, Span variables, uint32_t body, uint32_t origin);

/* The place of a disjunction among conjuncts that are otherwise a few atoms, or NONE. */
static uint32_t guarded_disjunction(const MsoNormal *form, Span conjuncts) {
    uint32_t found = NONE;
    for (uint32_t i = 0; i < conjuncts.len && conjuncts.len <= MOST_GUARDS + 1; i++) {
        MsoKind kind = normal_at(form, conjuncts.at[i])->kind;
        if (kind < MSO_CONSTRAINT && (kind != MSO_AND || found != NONE))
            return NONE;
        found = kind == MSO_AND ? i : found;
    }
    return found;
}

/* ex x: G and (A or B) is (ex x: G and A) or (ex x: G and B). */
static uint32_t distributed(Normaliser *normaliser, Span variables, Span conjuncts, uint32_t at,
                            uint32_t origin) {
    MsoNormal *form = normaliser->form;
    Span branches = normal_at(form, conjuncts.at[at])->parts;
    Ids failures = {0};
    for (uint32_t i = 0; i < branches.len && !budget_spent(normaliser->budget); i++) {
        Ids edges = {0};
        ids_append(&edges, conjuncts);
        edges.at[at] = branches.at[i] ^ 1;
        uint32_t body = conjunction(form, &edges, origin);
        VEC_PUSH(failures, exists(normaliser, variables, body, origin) ^ 1);
    }
    return conjunction(form, &failures, origin) ^ 1;
}

/* Every conjunct has one of the variables. Frees the conjuncts. */
static uint32_t quantified(Normaliser *normaliser, Ids *variables, Ids *conjuncts,
                           uint32_t origin) {
    MsoNormal *form = normaliser->form;
    uint32_t at = guarded_disjunction(form, ids_span(conjuncts));
    if (at != NONE) {
        uint32_t edge =
            distributed(normaliser, ids_span(variables), ids_span(conjuncts), at, origin);
        VEC_FREE(*conjuncts);
        return edge;
    }
    uint32_t body = conjunction(form, conjuncts, origin);
    const Normal *inner = normal_at(form, body);
    const bool *is_set = form->formula->is_set.at;
    if (inner->kind == MSO_EXISTS && !edge_negates(body) &&
        is_set[inner->bound.at[0]] == is_set[variables->at[0]]) {
        ids_append(variables, inner->bound);
        ids_sort(variables);
        body = inner->parts.at[0];
    }
    return add(form, (Normal){.kind = MSO_EXISTS,
                              .parts = KEY(body),
                              .bound = ids_span(variables),
                              .origin = origin});
}

/* A term has a position, so a variable that does not occur can be dropped. */
static uint32_t exists(Normaliser *normaliser, Span variables, uint32_t body, uint32_t origin) {
    MsoNormal *form = normaliser->form;
    Ids used = {0}, inside = {0}, outside = {0};
    Span unbound = normal_at(form, body)->free, conjuncts = normal_conjuncts(form, &body);
    for (uint32_t i = 0; i < unbound.len; i++)
        if (span_contains(variables, unbound.at[i]))
            VEC_PUSH(used, unbound.at[i]);
    for (uint32_t i = 0; i < conjuncts.len; i++) {
        bool meets = span_meets(normal_at(form, conjuncts.at[i])->free, ids_span(&used));
        ids_append(meets ? &inside : &outside, KEY(conjuncts.at[i]));
    }
    if (used.len)
        VEC_PUSH(outside, quantified(normaliser, &used, &inside, origin));
    VEC_FREE(used);
    VEC_FREE(inside);
    return conjunction(form, &outside, origin);
}

static uint32_t atom(MsoNormal *form, const MsoNode *node, uint32_t origin) {
    if (node->kind == MSO_CONSTRAINT) {
        CondKind kind = form->formula->constraint.conds.at[node->number].kind;
        if (kind == COND_TRUE || kind == COND_FALSE)
            return kind == COND_TRUE ? EDGE_TRUE : EDGE_FALSE;
    } else if (node->x == node->y) {
        return node->kind == MSO_EQUAL ? EDGE_TRUE : EDGE_FALSE;
    }
    return add(form, (Normal){.kind = node->kind, .free = KEY(node->x, node->y), .origin = origin});
}

static uint32_t equivalence(MsoNormal *form, uint32_t a, uint32_t b, uint32_t origin) {
    if (a <= EDGE_FALSE || b <= EDGE_FALSE)
        return a ^ b;
    return add(form, (Normal){.kind = MSO_IFF, .parts = KEY(a, b), .origin = origin});
}

static uint32_t normalised(Normaliser *normaliser, uint32_t origin, const uint32_t *edges) {
    MsoNormal *form = normaliser->form;
    const MsoNode *node = &form->formula->nodes.at[origin];
    const uint32_t *parts = node->parts.at;
    uint32_t dual = node->kind == MSO_OR || node->kind == MSO_FORALL, edge;
    Ids list = {0};
    switch (node->kind) {
    case MSO_NOT:
        return edges[parts[0]] ^ 1;
    case MSO_IFF:
        return equivalence(form, edges[parts[0]], edges[parts[1]], origin);
    case MSO_TRUE:
    case MSO_AND:
    case MSO_OR:
        for (uint32_t i = 0; i < node->parts.len; i++)
            VEC_PUSH(list, edges[parts[i]] ^ dual);
        return conjunction(form, &list, origin) ^ dual;
    case MSO_EXISTS:
    case MSO_FORALL:
        for (uint32_t i = 0; i < node->count; i++)
            VEC_PUSH(list, node->first + i);
        edge = exists(normaliser, ids_span(&list), edges[parts[0]] ^ dual, origin) ^ dual;
        VEC_FREE(list);
        return edge;
    default:
        return atom(form, node, origin);
    }
}

MsoNormal mso_normalise(const MsoFormula *formula, Budget *budget) {
    MsoNormal form = {.formula = formula};
    add(&form, (Normal){.kind = MSO_AND, .origin = formula->body});
    uint32_t *edges = NEW(uint32_t, formula->nodes.len);
    for (uint32_t n = 0; n <= formula->body && !budget_spent(budget); n++)
        edges[n] = normalised(&(Normaliser){&form, budget}, n, edges);
    form.body = edges[formula->body];
    free(edges);
    return form;
}

void mso_normal_free(MsoNormal *form) {
    VEC_FREE(form->nodes);
    arena_free(&form->arena);
}

/* Lists of variables. Each is known by its first variable, which `head` leads to. */
typedef struct {
    uint32_t *head, *next, *last;
} Chains;

/* A lone variable goes right behind its partner. Longer lists are joined and stay whole. */
static void bring_together(const Chains *chains, uint32_t a, uint32_t b) {
    uint32_t first = leader_of(chains->head, a), second = leader_of(chains->head, b);
    if (first == second)
        return;
    if (chains->next[first] == NONE && chains->next[second] != NONE) {
        bring_together(chains, b, a);
        return;
    }
    uint32_t anchor = chains->next[second] == NONE ? a : chains->last[first];
    chains->next[chains->last[second]] = chains->next[anchor];
    chains->next[anchor] = second;
    chains->head[second] = first;
    if (anchor == chains->last[first])
        chains->last[first] = chains->last[second];
}

static Ids free_sets(const MsoNormal *form, uint32_t node) {
    Span variables = form->nodes.at[node].free;
    Ids sets = {0};
    for (uint32_t i = 0; i < variables.len; i++)
        if (form->formula->is_set.at[variables.at[i]])
            VEC_PUSH(sets, variables.at[i]);
    return sets;
}

static void bring_all_together(const Chains *chains, Span variables) {
    for (uint32_t i = 1; i < variables.len; i++)
        bring_together(chains, variables.at[i - 1], variables.at[i]);
}

static void join_subformulas(const MsoNormal *form, const Chains *chains, Heap *by_size,
                             uint64_t largest) {
    while (by_size->len && by_size->at[0].weight <= largest) {
        Ids sets = free_sets(form, heap_pop(by_size).id);
        bring_all_together(chains, ids_span(&sets));
        VEC_FREE(sets);
    }
}

Ids mso_set_order(const MsoNormal *form) {
    uint32_t count = form->formula->is_set.len;
    Chains chains = {NEW(uint32_t, count), mem_nones(count), NEW(uint32_t, count)};
    for (uint32_t v = 0; v < count; v++)
        chains.head[v] = chains.last[v] = v;
    Heap by_size = {0};
    for (uint32_t n = 0; n < form->nodes.len; n++) {
        Ids sets = free_sets(form, n);
        if (sets.len > 1)
            heap_push(&by_size, sets.len, n);
        VEC_FREE(sets);
    }
    join_subformulas(form, &chains, &by_size, 2);
    Ids links = mso_links(form->formula);
    for (uint32_t i = 0; i < links.len; i += 2)
        bring_together(&chains, links.at[i], links.at[i + 1]);
    VEC_FREE(links);
    join_subformulas(form, &chains, &by_size, UINT64_MAX);
    Ids order = {0};
    for (uint32_t v = 0; v < count; v++)
        if (form->formula->is_set.at[v] && chains.head[v] == v)
            for (uint32_t member = v; member != NONE; member = chains.next[member])
                VEC_PUSH(order, member);
    VEC_FREE(by_size);
    free(chains.head);
    free(chains.next);
    free(chains.last);
    return order;
}
