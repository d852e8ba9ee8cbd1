#include "encode/bounded/equality.h"

static Expr map_find(const ExprMap *map, Span key, Expr missing) {
    uint32_t id = table_find(&map->keys, key);
    return id == NONE ? missing : map->exprs.at[id];
}

/* The key must be new. */
static Expr map_put(ExprMap *map, Span key, Expr expr) {
    table_add(&map->keys, key);
    VEC_PUSH(map->exprs, expr);
    return expr;
}

static void map_free(ExprMap *map) {
    table_free(&map->keys);
    VEC_FREE(map->exprs);
}

static const Rule *slot_rule(const Shape *shape, const Slot *slot, uint32_t index) {
    return &shape->capacity->instance->automaton.rules.at[slot->rules.ids.at[index]];
}

static void find_heads(Equality *equality) {
    const Shape *shape = equality->shape;
    Table *keys = &equality->heads.keys;
    Groups rules = {0};
    for (uint32_t slot = 0; slot < shape->slots.len; slot++) {
        const Slot *self = &shape->slots.at[slot];
        for (uint32_t r = 0; r < self->rules.ids.len; r++) {
            uint32_t head = equality->overlap->variants->head[slot_rule(shape, self, r)->symbol];
            groups_add(&rules, table_add(keys, KEY(slot, head)), self->rules.taken.at[r]);
        }
        equality->first_head[slot + 1] = table_size(keys);
    }
    groups_close(&rules, table_size(keys));
    for (uint32_t id = 0; id < table_size(keys); id++)
        VEC_PUSH(equality->heads.exprs, expr_or(shape->circuit->formula, groups_get(&rules, id)));
    groups_free(&rules);
}

/* A slot above an opaque one gets a class that means nothing, and is never compared. */
static void find_classes(Equality *equality) {
    const Shape *shape = equality->shape;
    Classes classes = classes_start(&shape->capacity->instance->theory, shape->circuit->budget);
    Ids below = {0};
    for (uint32_t slot = 0; slot < shape->slots.len; slot++) {
        const Slot *self = &shape->slots.at[slot];
        if (shape->layout->kind[self->state] != SLOTS_LISTED)
            continue;
        below.len = 0;
        for (uint32_t i = 0; i < self->arity; i++)
            VEC_PUSH(below, equality->class_of[shape->ports.at[self->first_port + i].ids.at[0]]);
        equality->class_of[slot] =
            classes_of(&classes, slot_rule(shape, self, 0)->symbol, ids_span(&below));
    }
    VEC_FREE(below);
    classes_free(&classes);
}

Equality equality_start(const Shape *shape, Overlap *overlap) {
    Equality equality = {.shape = shape,
                         .overlap = overlap,
                         .class_of = mem_nones(shape->slots.len),
                         .first_head = NEW(uint32_t, shape->slots.len + 1)};
    find_heads(&equality);
    find_classes(&equality);
    return equality;
}

void equality_free(Equality *equality) {
    free(equality->class_of);
    free(equality->first_head);
    map_free(&equality->heads);
    map_free(&equality->slots);
    map_free(&equality->hits);
    map_free(&equality->ports);
}

Expr slots_equal(Equality *equality, uint32_t a, uint32_t b) {
    const Shape *shape = equality->shape;
    if (a == b)
        return EXPR_TRUE;
    if (equality->class_of[a] != NONE && equality->class_of[b] != NONE)
        return equality->class_of[a] == equality->class_of[b] ? EXPR_TRUE : EXPR_FALSE;
    if (!states_may_overlap(equality->overlap, shape->slots.at[a].state, shape->slots.at[b].state))
        return EXPR_FALSE;
    uint32_t low = MIN(a, b), high = MAX(a, b);
    Expr known = map_find(&equality->slots, KEY(low, high), NONE);
    return known != NONE ? known
                         : map_put(&equality->slots, KEY(low, high),
                                   expr_bool(shape->circuit->formula, "%s#%u ~ %s#%u",
                                             SLOT_NAME(shape, low), SLOT_NAME(shape, high)));
}

/* What `test` says of the slot that a port links to, and false if it links to none. */
static Expr through_port(Equality *equality, uint32_t port,
                         Expr (*test)(Equality *, uint32_t slot, uint32_t other), uint32_t other) {
    Choice links = equality->shape->ports.at[port];
    Expr *values = NEW(Expr, links.ids.len);
    for (uint32_t i = 0; i < links.ids.len && !circuit_is_full(equality->shape->circuit); i++)
        values[i] = test(equality, links.ids.at[i], other);
    Expr expr =
        circuit_select(equality->shape->circuit, links.taken, (Span){values, links.ids.len});
    free(values);
    return expr;
}

static Expr slot_has_head(Equality *equality, uint32_t slot, uint32_t head) {
    return map_find(&equality->heads, KEY(slot, head), EXPR_FALSE);
}

static Expr slot_equals_port(Equality *equality, uint32_t slot, uint32_t port) {
    Expr known = map_find(&equality->hits, KEY(port, slot), NONE);
    return known != NONE ? known
                         : map_put(&equality->hits, KEY(port, slot),
                                   through_port(equality, port, slots_equal, slot));
}

/* Going through one port at a time keeps the formula cubic in the slots. */
static Expr ports_equal(Equality *equality, uint32_t a, uint32_t b) {
    if (a == b)
        return EXPR_TRUE;
    uint32_t low = MIN(a, b), high = MAX(a, b);
    Expr known = map_find(&equality->ports, KEY(low, high), NONE);
    return known != NONE ? known
                         : map_put(&equality->ports, KEY(low, high),
                                   through_port(equality, low, slot_equals_port, high));
}

/* Whether a port holds a value of a variant of the slot `source`. */
static Expr port_has_value(Equality *equality, uint32_t port, const Slot *source, Variant variant,
                           uint32_t value) {
    return value < variant.condition.len
               ? ports_equal(equality, port, source->first_port + value)
               : through_port(equality, port, slot_has_head, value - variant.condition.len);
}

static Expr equal_by_variant(Equality *equality, uint32_t a, uint32_t b, Expr has_head,
                             Variant variant) {
    const Slot *source = &equality->shape->slots.at[a], *other = &equality->shape->slots.at[b];
    Ids parts = {0};
    ids_append(&parts, KEY(has_head, slot_has_head(equality, b, variant.head)));
    for (uint32_t i = 0; i < variant.condition.len && VEC_LAST(parts) != EXPR_FALSE; i++)
        VEC_PUSH(parts, port_has_value(equality, source->first_port + i, source, variant,
                                       variant.condition.at[i]));
    for (uint32_t i = 0; i < variant.arguments.len && VEC_LAST(parts) != EXPR_FALSE; i++)
        VEC_PUSH(parts, port_has_value(equality, other->first_port + i, source, variant,
                                       variant.arguments.at[i]));
    Expr expr = expr_and(equality->shape->circuit->formula, ids_span(&parts));
    VEC_FREE(parts);
    return expr;
}

static void define_pair(Equality *equality, uint32_t id) {
    Circuit *circuit = equality->shape->circuit;
    const Variants *variants = equality->overlap->variants;
    Span pair = table_key(&equality->slots.keys, id);
    uint32_t a = pair.at[0], b = pair.at[1];
    Ids ways = {0};
    for (uint32_t h = equality->first_head[a]; h < equality->first_head[a + 1]; h++) {
        uint32_t head = table_key(&equality->heads.keys, h).at[1];
        for (uint32_t v = variants->first[head];
             v < variants->first[head + 1] && !circuit_is_full(circuit); v++)
            VEC_PUSH(ways, equal_by_variant(equality, a, b, equality->heads.exprs.at[h],
                                            variant_at(variants, v)));
    }
    formula_assert(circuit->formula, expr_eq(circuit->formula, equality->slots.exprs.at[id],
                                             expr_or(circuit->formula, ids_span(&ways))));
    VEC_FREE(ways);
}

static void assert_tests(Equality *equality, const Slot *slot) {
    Formula *formula = equality->shape->circuit->formula;
    for (uint32_t r = 0; r < slot->rules.ids.len; r++) {
        const Rule *rule = slot_rule(equality->shape, slot, r);
        for (uint32_t t = 0; t < rule->test_count; t++) {
            BrotherTest test = rule->tests[t];
            Expr equal =
                ports_equal(equality, slot->first_port + test.left, slot->first_port + test.right);
            formula_imply(formula, slot->rules.taken.at[r],
                          test.equal ? equal : expr_not(formula, equal));
        }
    }
}

void equality_finish(Equality *equality) {
    const Shape *shape = equality->shape;
    formula_comment(shape->circuit->formula, "The tests between brothers.");
    for (uint32_t slot = 0; slot < shape->slots.len && !circuit_is_full(shape->circuit); slot++)
        assert_tests(equality, &shape->slots.at[slot]);
    formula_comment(shape->circuit->formula, "When two nodes hold equal terms.");
    for (uint32_t id = 0; id < equality->slots.exprs.len && !circuit_is_full(shape->circuit); id++)
        define_pair(equality, id);
}
