#include "front/xml/query/document_run.h"

#include <string.h>

typedef struct {
    const Schema *schema;
    const Requirement *requirement;
    const Document *document;
    DocumentRun made;
    uint32_t *string_of; /* by string of the document: the schema's, or one that no test has */
    uint64_t *reached;   /* by element, then query: a bit for each step that may come next */
    Groups children;
    Table rules; /* (symbol, state) */
    Text key, symbol;
    Ids found, word;
} Walker;

static XmlName in_schema(const Walker *w, XmlName name) {
    return (XmlName){w->string_of[name.space], w->string_of[name.local]};
}

static const char *string_at(const Walker *w, uint32_t string) {
    return names_get(&w->document->strings, string);
}

/* What has no type is a string. */
static const char *key_of(Walker *w, uint32_t values, const char *text) {
    if (!text_key(w->schema, values, text, &w->key))
        text_key(w->schema, value_type_builtin(w->schema->values, "string"), text, &w->key);
    return text_string(&w->key);
}

static uint32_t type_of(const Walker *w, const DocumentAttribute *attribute) {
    return attribute->values == NONE ? value_type_builtin(w->schema->values, "string")
                                     : attribute->values;
}

static bool has_text(Walker *w, uint32_t e, Predicate predicate) {
    const DocumentElement *elements = w->document->elements.at;
    Span children = groups_get(&w->children, e);
    Text own = {0};
    text_add(&own, string_at(w, elements[e].text));
    for (uint32_t i = 0; i < children.len; i++)
        text_add(&own, string_at(w, elements[children.at[i]].tail));
    bool has =
        !elements[e].nil && predicate_matches(w->schema, predicate, elements[e].values,
                                              key_of(w, elements[e].values, text_string(&own)));
    text_free(&own);
    return has;
}

static bool has_value(Walker *w, uint32_t e, Predicate predicate) {
    if (predicate.attribute.local == NONE)
        return has_text(w, e, predicate);
    const DocumentElement *element = &w->document->elements.at[e];
    for (uint32_t i = 0; i < element->attribute_count; i++) {
        const DocumentAttribute *given = &w->document->attributes.at[element->first_attribute + i];
        if (name_passes(predicate.attribute, in_schema(w, given->name)) &&
            predicate_matches(w->schema, predicate, type_of(w, given),
                              key_of(w, type_of(w, given), string_at(w, given->text))))
            return true;
    }
    return false;
}

static uint64_t steps_after(Walker *w, const Query *query, uint64_t before, uint32_t e) {
    uint64_t after = 0;
    for (uint32_t s = 0; s < query->len; s++) {
        const Step *step = &query->at[s];
        if (!(before >> s & 1) || step->attribute)
            continue;
        bool passes = name_passes(step->test, in_schema(w, w->document->elements.at[e].name));
        for (uint32_t p = 0; passes && p < step->predicate_count; p++)
            passes = has_value(w, e, step->predicates[p]);
        after |= (uint64_t)step->descends << s | (uint64_t)passes << (s + 1);
    }
    return after;
}

/* The queries that find an element, or one of its attributes, are left in `found`. */
static void find_queries(Walker *w, uint32_t e, const DocumentAttribute *attribute) {
    uint32_t count = w->requirement->queries.len;
    w->found.len = 0;
    for (uint32_t q = 0; q < count; q++) {
        const Query *query = &w->requirement->queries.at[q];
        const Step *last = &VEC_LAST(*query);
        if ((w->reached[(size_t)e * count + q] >> (query->len - last->attribute) & 1) &&
            last->attribute == (attribute != NULL) &&
            (attribute == NULL || name_passes(last->test, in_schema(w, attribute->name))))
            VEC_PUSH(w->found, q);
    }
}

static uint32_t add_node(Walker *w, Span queries, Span children) {
    uint32_t symbol =
        signature_add(&w->made.instance->signature, text_string(&w->symbol), UNRANKED);
    uint32_t state = table_add(&w->made.states, queries);
    if (state == instance_states(w->made.instance))
        instance_fresh_state(w->made.instance, "found");
    table_add(&w->rules, KEY(symbol, state));
    text_clear(&w->symbol);
    return run_add(&w->made.run, symbol, state, children);
}

static uint32_t add_named(Walker *w, char kind, XmlName name, Span queries, Span children) {
    text_format(&w->symbol, "%c%u %u", kind, name.space, name.local);
    return add_node(w, queries, children);
}

static void add_text(Walker *w, uint32_t values, uint32_t text) {
    const char *written = string_at(w, text);
    if (values == NONE && written[strspn(written, " \t\r\n")] == '\0')
        return;
    text_format(&w->symbol, "'%s", key_of(w, values, written));
    VEC_PUSH(w->word, add_node(w, (Span){0}, (Span){0}));
}

static void note(Walker *w, uint32_t node, uint32_t e, uint32_t attribute) {
    if (w->found.len)
        VEC_PUSH(w->made.occurrences, (Occurrence){node, e, attribute});
}

/* An attribute is its name over its value, so that values compare across names. Equal ones are one
 * node, but for the state, so they are ordered by their names. */
static void add_attributes(Walker *w, uint32_t e) {
    const DocumentElement *element = &w->document->elements.at[e];
    const DocumentAttribute *all = w->document->attributes.at + element->first_attribute;
    VEC_RESIZE(w->word, element->attribute_count);
    for (uint32_t i = element->attribute_count; i-- > 0;) {
        uint32_t rank = 0;
        for (uint32_t j = 0; j < element->attribute_count; j++)
            rank += all[j].name.local != all[i].name.local ? all[j].name.local < all[i].name.local
                                                           : all[j].name.space < all[i].name.space;
        find_queries(w, e, &all[i]);
        text_format(&w->symbol, "=%s", key_of(w, type_of(w, &all[i]), string_at(w, all[i].text)));
        uint32_t value = add_node(w, ids_span(&w->found), (Span){0});
        note(w, value, e, element->first_attribute + i);
        w->word.at[rank] = add_named(w, '@', all[i].name, (Span){0}, KEY(value));
    }
}

static void add_elements(Walker *w) {
    const DocumentElement *elements = w->document->elements.at;
    uint32_t *node = NEW(uint32_t, w->document->elements.len);
    for (uint32_t e = w->document->elements.len; e-- > 0;) {
        add_attributes(w, e);
        if (!elements[e].nil)
            add_text(w, elements[e].values, elements[e].text);
        Span children = groups_get(&w->children, e);
        for (uint32_t i = 0; i < children.len; i++) {
            VEC_PUSH(w->word, node[children.at[i]]);
            add_text(w, NONE, elements[children.at[i]].tail);
        }
        find_queries(w, e, NULL);
        node[e] = add_named(w, elements[e].nil ? '0' : '<', elements[e].name, ids_span(&w->found),
                            ids_span(&w->word));
        note(w, node[e], e, NONE);
    }
    free(node);
    Occurrence *all = w->made.occurrences.at;
    for (uint32_t i = 0, j = w->made.occurrences.len; i + 1 < j; i++, j--) {
        Occurrence first = all[i];
        all[i] = all[j - 1];
        all[j - 1] = first;
    }
}

static void allow_anything(Walker *w) {
    Instance *instance = w->made.instance;
    w->word.len = 0;
    for (uint32_t q = 0; q < instance_states(instance); q++) {
        instance->automaton.final.at[q] = true;
        VEC_PUSH(w->word, regex_make(&instance->hedge, REGEX_STATE, KEY(q)));
    }
    uint32_t any = regex_make(&instance->hedge, REGEX_STAR,
                              KEY(regex_make(&instance->hedge, REGEX_CHOICE, ids_span(&w->word))));
    for (uint32_t r = 0; r < table_size(&w->rules); r++)
        VEC_PUSH(instance->hedge.rules,
                 (HedgeRule){table_key(&w->rules, r).at[0], any, table_key(&w->rules, r).at[1]});
}

DocumentRun document_run_of(const Schema *schema, const Requirement *requirement,
                            const Document *document) {
    uint32_t elements = document->elements.len, queries = requirement->queries.len;
    Walker w = {schema,
                requirement,
                document,
                .made.instance = instance_new("document"),
                .string_of = NEW(uint32_t, names_size(&document->strings)),
                .reached = NEW(uint64_t, (size_t)elements * queries)};
    w.made.instance->unranked = true;
    for (uint32_t s = 0; s < names_size(&document->strings); s++)
        w.string_of[s] = MIN(names_find(&schema->strings, string_at(&w, s)), NONE - 1);
    for (uint32_t e = 1; e < elements; e++)
        groups_add(&w.children, document->elements.at[e].parent, e);
    groups_close(&w.children, elements);
    for (uint32_t e = 0; e < elements; e++)
        for (uint32_t q = 0; q < queries; q++)
            w.reached[(size_t)e * queries + q] = steps_after(
                &w, &requirement->queries.at[q],
                e ? w.reached[(size_t)document->elements.at[e].parent * queries + q] : 1, e);
    add_elements(&w);
    allow_anything(&w);
    free(w.string_of);
    free(w.reached);
    groups_free(&w.children);
    table_free(&w.rules);
    text_free(&w.key);
    text_free(&w.symbol);
    VEC_FREE(w.found);
    VEC_FREE(w.word);
    return w.made;
}

void document_run_free(DocumentRun *run) {
    instance_free(run->instance);
    table_free(&run->states);
    run_free(&run->run);
    VEC_FREE(run->occurrences);
}
