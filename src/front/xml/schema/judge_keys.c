#include "front/xml/schema/judge_keys.h"

typedef struct {
    uint32_t identity, node;
    uint32_t outer;    /* the open scope of the same identity round it, or NONE */
    uint32_t selected; /* the last node, which another alternative may select again */
    Ids references;    /* pairs of a node and its tuple */
} Scope;

/* An alternative of a selector. */
typedef struct {
    uint32_t identity;
    const Path *path;
    uint32_t next; /* with the same last local name, or NONE */
} Selector;

typedef struct {
    Trial *trial;
    const Schema *schema;
    const Document *document;
    uint32_t *known; /* each string of the document as the schema's, or UNKNOWN; NONE until asked */
    uint32_t *ends;  /* of each node: the first node after its subtree */
    VEC(Selector) selectors;
    Index last_names;    /* the first selector for a local name, or for NONE if it takes any */
    VEC(Scope) scopes;   /* the open ones */
    uint32_t *innermost; /* of each identity: its open scope, or NONE */
    bool *nests;         /* of each identity: whether an inner scope can add anything */
    Names values;
    Table tuples;
    Index holders; /* by identity, scope node and tuple: the selected node */
    Index latest;  /* by identity and tuple: the last scope node that has it */
    Ids tuple;
    Text key, shown;
} Keys;

#define UNKNOWN (NONE - 1)

static const char *const KINDS[] = {
    [IDENTITY_UNIQUE] = "unique", [IDENTITY_KEY] = "key", [IDENTITY_KEYREF] = "keyref"};

static const DocumentElement *node_at(const Keys *k, uint32_t node) {
    return &k->document->elements.at[node];
}

static const char *string_at(const Keys *k, uint32_t string) {
    return names_get(&k->document->strings, string);
}

static uint32_t known(Keys *k, uint32_t string) {
    if (k->known[string] == NONE)
        k->known[string] = MIN(names_find(&k->schema->strings, string_at(k, string)), UNKNOWN);
    return k->known[string];
}

static bool passes(Keys *k, NameTest test, XmlName name) {
    return (test.local == NONE || test.local == known(k, name.local)) &&
           (test.space == NONE || test.space == known(k, name.space));
}

/* The node from which the element steps of a path lead to this one, or NONE. */
static uint32_t origin_of(Keys *k, const Path *path, uint32_t node) {
    for (uint32_t i = path->steps.len - path->attribute; node != NONE && i-- > 0;)
        node =
            passes(k, path->steps.at[i], node_at(k, node)->name) ? node_at(k, node)->parent : NONE;
    return node;
}

static void fault(Keys *k, uint32_t identity, uint32_t node, const char *what) {
    const Identity *broken = &k->schema->identities.at[identity];
    trial_fault(k->trial, node_at(k, node)->line, "`%s` breaks the %s `%s`: %s",
                string_at(k, node_at(k, node)->name.local), KINDS[broken->kind],
                schema_string(k->schema, broken->name.local), what);
}

/* What a field has selected so far: an element, or one of its attributes. */
typedef struct {
    uint32_t node, attribute;
    bool several;
} Hit;

static void hit_at(Keys *k, const Path *path, uint32_t node, Hit *hit) {
    const DocumentElement *element = node_at(k, node);
    for (uint32_t i = 0; i < (path->attribute ? element->attribute_count : 1); i++) {
        uint32_t attribute = path->attribute ? element->first_attribute + i : NONE;
        if (path->attribute &&
            !passes(k, VEC_LAST(path->steps), k->document->attributes.at[attribute].name))
            continue;
        hit->several |= hit->node != NONE && (hit->node != node || hit->attribute != attribute);
        *hit = (Hit){node, attribute, hit->several};
    }
}

static Hit follow_field(Keys *k, const Paths *field, uint32_t from) {
    const NodeFacts *facts = k->trial->facts.at;
    Hit hit = {NONE, NONE, false};
    for (const Path *path = field->at; path < field->at + field->len; path++) {
        uint32_t deepest = facts[from].depth + path->steps.len - path->attribute;
        for (uint32_t node = from; node < k->ends[from] && !hit.several;) {
            bool far_enough = facts[node].depth >= deepest;
            if (far_enough && !facts[node].skipped && origin_of(k, path, node) != NONE)
                hit_at(k, path, node, &hit);
            node = far_enough && !path->descends ? k->ends[node] : node + 1;
        }
    }
    return hit;
}

/* Adds the value of a field to the tuple, unless it has none. Returns what is wrong, or NULL. */
static const char *add_field(Keys *k, Hit hit, bool is_key) {
    if (hit.several)
        return "a field selects more than one value";
    if (hit.node == NONE)
        return is_key ? "a field has no value" : NULL;
    const DocumentElement *element = node_at(k, hit.node);
    uint32_t text = element->text, values = element->values;
    uint32_t declaration = k->trial->facts.at[hit.node].declaration;
    if (hit.attribute != NONE) {
        text = k->document->attributes.at[hit.attribute].text;
        values = k->document->attributes.at[hit.attribute].values;
    } else if (values == NONE) {
        return "a field selects an element that has no simple content";
    } else if (is_key && declaration != NONE && k->schema->elements.at[declaration].nillable) {
        return "a field selects an element that is nillable";
    } else if (element->nil) {
        return NULL;
    }
    if (values == NONE || !value_read(k->schema->values, values, string_at(k, text), &k->key)) {
        text_clear(&k->key);
        text_format(&k->key, "\x01%s", string_at(k, text)); /* no XML text starts so */
    }
    VEC_PUSH(k->tuple, names_add(&k->values, text_string(&k->key)));
    text_add(&k->shown, k->tuple.len > 1 ? ", \"" : "\"");
    text_add(&k->shown, string_at(k, text));
    text_add_char(&k->shown, '"');
    return NULL;
}

/* The tuple of a selected node, or NONE. It leaves the values as they are written in `shown`. */
static uint32_t tuple_of(Keys *k, uint32_t identity, uint32_t node) {
    const Identity *constraint = &k->schema->identities.at[identity];
    k->tuple.len = 0;
    text_clear(&k->shown);
    for (uint32_t f = 0; f < constraint->fields.len; f++) {
        const char *wrong = add_field(k, follow_field(k, &constraint->fields.at[f], node),
                                      constraint->kind == IDENTITY_KEY);
        if (wrong) {
            fault(k, identity, node, wrong);
            return NONE;
        }
    }
    return k->tuple.len == constraint->fields.len ? table_add(&k->tuples, ids_span(&k->tuple))
                                                  : NONE;
}

static void enter_tuple(Keys *k, Scope *scope, uint32_t node, uint32_t tuple) {
    if (k->schema->identities.at[scope->identity].kind == IDENTITY_KEYREF) {
        ids_append(&scope->references, KEY(node, tuple));
        return;
    }
    uint32_t first = *index_slot(&k->holders, KEY(scope->identity, scope->node, tuple), node);
    if (first != node) {
        text_format(&k->shown, " is on line %u already", node_at(k, first)->line);
        fault(k, scope->identity, node, k->shown.at);
    }
    uint32_t *latest = index_slot(&k->latest, KEY(scope->identity, tuple), scope->node);
    *latest = MAX(*latest, scope->node);
}

static void try_selector(Keys *k, const Selector *selector, uint32_t node) {
    uint32_t s = k->innermost[selector->identity], tuple = UNKNOWN;
    uint32_t origin = s == NONE ? NONE : origin_of(k, selector->path, node);
    uint32_t faults = k->document->fault_lines.len;
    for (; origin != NONE && s != NONE && tuple != NONE; s = k->scopes.at[s].outer) {
        Scope *scope = &k->scopes.at[s];
        if ((scope->node < origin && !selector->path->descends) ||
            k->document->fault_lines.len > faults || budget_spent(k->trial->inputs.budget))
            return;
        if (scope->node > origin || scope->selected == node)
            continue;
        scope->selected = node;
        tuple = tuple == UNKNOWN ? tuple_of(k, selector->identity, node) : tuple;
        if (tuple != NONE)
            enter_tuple(k, scope, node, tuple);
    }
}

/* A reference may find its key in the same scope, or in any scope below. Those are just the scopes
 * that have been opened since. */
static void close_scope(Keys *k) {
    Scope scope = VEC_POP(k->scopes);
    uint32_t refers = k->schema->identities.at[scope.identity].refers;
    for (uint32_t i = 0; i < scope.references.len; i += 2) {
        uint32_t node = scope.references.at[i];
        uint32_t latest = index_find(&k->latest, KEY(refers, scope.references.at[i + 1]));
        if (latest != NONE && latest >= scope.node)
            continue;
        tuple_of(k, scope.identity, node);
        text_format(&k->shown, " is no value of `%s`",
                    schema_string(k->schema, k->schema->identities.at[refers].name.local));
        fault(k, scope.identity, node, k->shown.at);
    }
    k->innermost[scope.identity] = scope.outer;
    VEC_FREE(scope.references);
}

static void visit(Keys *k, uint32_t node) {
    while (k->scopes.len > 0 && k->ends[VEC_LAST(k->scopes).node] <= node)
        close_scope(k);
    NodeFacts facts = k->trial->facts.at[node];
    Span identities = {0};
    if (facts.declaration != NONE)
        identities = ids_span(&k->schema->elements.at[facts.declaration].identities);
    for (uint32_t i = 0; i < identities.len; i++) {
        uint32_t identity = identities.at[i], outer = k->innermost[identity];
        if (outer != NONE && !k->nests[identity])
            continue;
        k->innermost[identity] = k->scopes.len;
        VEC_PUSH(k->scopes, (Scope){identity, node, outer, NONE, {0}});
    }
    const uint32_t names[] = {known(k, node_at(k, node)->name.local), NONE};
    for (size_t i = 0; !facts.skipped && i < COUNT_OF(names); i++)
        for (uint32_t s = index_find(&k->last_names, KEY(names[i])); s != NONE;
             s = k->selectors.at[s].next)
            try_selector(k, &k->selectors.at[s], node);
}

/* If a selector reaches any depth, an outer scope has all the nodes of an inner one, so that only a
 * reference can tell them apart. */
static void list_selectors(Keys *k) {
    for (uint32_t i = 0; i < k->schema->identities.len; i++) {
        const Identity *identity = &k->schema->identities.at[i];
        if (identity->kind == IDENTITY_KEYREF)
            k->nests[i] = k->nests[identity->refers] = true;
        for (uint32_t p = 0; p < identity->selector.len; p++) {
            const Path *path = &identity->selector.at[p];
            uint32_t last = path->steps.len ? VEC_LAST(path->steps).local : NONE;
            k->nests[i] |= !path->descends;
            uint32_t *first = index_slot(&k->last_names, KEY(last), NONE);
            VEC_PUSH(k->selectors, (Selector){i, path, *first});
            *first = k->selectors.len - 1;
        }
    }
}

void keys_test(Trial *trial) {
    const Document *document = trial->document;
    uint32_t count = document->elements.len, identities = trial->schema->identities.len;
    Keys k = {.trial = trial,
              .schema = trial->schema,
              .document = document,
              .known = mem_nones(names_size(&document->strings)),
              .ends = NEW(uint32_t, count),
              .innermost = mem_nones(identities),
              .nests = NEW(bool, identities)};
    for (uint32_t node = count; node-- > 0;) {
        uint32_t parent = document->elements.at[node].parent;
        k.ends[node] = MAX(k.ends[node], node + 1);
        if (parent != NONE)
            k.ends[parent] = MAX(k.ends[parent], k.ends[node]);
    }
    list_selectors(&k);
    for (uint32_t node = 0; node < count && !budget_spent(trial->inputs.budget); node++)
        visit(&k, node);
    while (k.scopes.len > 0)
        close_scope(&k);
    free(k.known);
    free(k.ends);
    VEC_FREE(k.selectors);
    index_free(&k.last_names);
    VEC_FREE(k.scopes);
    free(k.innermost);
    free(k.nests);
    names_free(&k.values);
    table_free(&k.tuples);
    index_free(&k.holders);
    index_free(&k.latest);
    VEC_FREE(k.tuple);
    text_free(&k.key);
    text_free(&k.shown);
}
