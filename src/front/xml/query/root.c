#include "front/xml/query/root.h"

#include "automata/graph.h"

#include <ctype.h>
#include <string.h>

enum {
    MOST_LISTED_ROOTS = 8,
    MOST_RANKED = 2000,
    STANDS_OUT = 2 /* times as many elements as the next */
};

static bool may_be_root(const Element *element) {
    return element->global && !element->abstract && element->type != NONE;
}

/* Whether a particle takes every element, as a DTD's ANY does. That says nothing of what holds
 * what. */
static bool takes_all(const Schema *schema, const Particle *particle) {
    uint32_t declared = 0;
    for (uint32_t e = 0; !schema->is_xsd && particle->parts.len > 1 && e < schema->elements.len;
         e++)
        declared += schema->elements.at[e].type != NONE;
    return declared > 0 && particle->kind == PARTICLE_CHOICE && particle->most == NONE &&
           particle->parts.len >= declared;
}

/* What holds what, as rules over the elements and then the particles. */
static Automaton containment(const Schema *schema) {
    uint32_t elements = schema->elements.len;
    Automaton graph = {0};
    VEC_RESIZE(graph.final, (size_t)elements + schema->particles.len);
    Ids below = {0};
    for (uint32_t node = 0; node < graph.final.len; node++) {
        const Particle *particle = node < elements ? NULL : &schema->particles.at[node - elements];
        uint32_t type = particle ? NONE : schema->elements.at[node].type;
        below.len = 0;
        if (type != NONE && schema->types.at[type].particle != NONE)
            VEC_PUSH(below, elements + schema->types.at[type].particle);
        if (particle && particle->kind == PARTICLE_ELEMENT) {
            VEC_PUSH(below, particle->term);
            ids_append(&below, ids_span(&schema->elements.at[particle->term].substitutes));
        }
        for (uint32_t i = 0;
             particle && i < particle->parts.len && (i > 0 || !takes_all(schema, particle)); i++)
            VEC_PUSH(below, elements + particle->parts.at[i]);
        automaton_add_rule(&graph, (Rule){0, node, below.len, 0, below.at, NULL});
    }
    VEC_FREE(below);
    return graph;
}

typedef struct {
    uint32_t element, reach;
    bool outermost; /* nothing holds it but itself */
} Candidate;
typedef VEC(Candidate) Candidates;

static int by_reach(const void *left, const void *right) {
    const Candidate *a = left, *b = right;
    return a->reach != b->reach ? (a->reach < b->reach) - (a->reach > b->reach)
                                : (a->element > b->element) - (a->element < b->element);
}

/* The possible roots that nothing holds but what they hold themselves, those that reach most first.
 */
static Candidates ranked_roots(const Schema *schema) {
    uint32_t elements = schema->elements.len;
    Automaton graph = containment(schema);
    Components components = components_of(&graph, NULL);
    bool *held = NEW(bool, components.count), *live = NEW(bool, graph.final.len);
    for (uint32_t e = 0; e < elements; e++)
        live[e] = may_be_root(&schema->elements.at[e]);
    mark_below(&graph, NULL, live);
    Groups below = {0};
    for (uint32_t node = 0; node < graph.rules.len; node++) {
        for (uint32_t i = 0; live[node] && i < graph.rules.at[node].arity; i++) {
            uint32_t child = graph.rules.at[node].children[i];
            held[components.of[child]] |= components.of[child] != components.of[node];
            groups_add(&below, node, child);
        }
    }
    groups_close(&below, graph.final.len);
    Candidates found = {0};
    for (uint32_t e = 0; e < elements && found.len < MOST_RANKED; e++) {
        if (!may_be_root(&schema->elements.at[e]) || held[components.of[e]])
            continue;
        memset(live, 0, graph.final.len);
        live[e] = true;
        groups_spread(&below, graph.final.len, live);
        Candidate candidate = {e, 0, true};
        for (uint32_t other = 0; other < elements; other++) {
            candidate.reach += live[other];
            candidate.outermost &= other == e || components.of[other] != components.of[e];
        }
        VEC_PUSH(found, candidate);
    }
    if (found.len)
        qsort(found.at, found.len, sizeof *found.at, by_reach);
    groups_free(&below);
    free(held);
    free(live);
    components_free(&components);
    automaton_free(&graph);
    return found;
}

static bool is_word_of(const char *path, const char *word) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    for (const char *at = name; (at = strcasestr(at, word)); at++)
        if ((at == name || !isalpha((unsigned char)at[-1])) &&
            !isalpha((unsigned char)at[strlen(word)]))
            return true;
    return false;
}

/* The only outermost element; or one that reaches far more than any other; or else the one that the
 * file is named after. */
static uint32_t outstanding(const Schema *schema, const Candidates *roots) {
    uint32_t only = NONE, count = 0;
    for (uint32_t i = 0; i < roots->len; i++) {
        only = roots->at[i].outermost ? i : only;
        count += roots->at[i].outermost;
    }
    if (roots->len == 1 ||
        (roots->len > 1 && roots->at[0].reach >= STANDS_OUT * roots->at[1].reach))
        return roots->at[0].element;
    if (count == 1 && roots->at[only].reach == roots->at[0].reach)
        return roots->at[only].element;
    for (uint32_t i = 0; i < roots->len && STANDS_OUT * roots->at[i].reach >= roots->at[0].reach;
         i++)
        if (is_word_of(schema->file,
                       schema_string(schema, schema->elements.at[roots->at[i].element].name.local)))
            return roots->at[i].element;
    return NONE;
}

static bool is_called(const Schema *schema, XmlName own, const char *name) {
    const char *space = schema_string(schema, own.space), *local = schema_string(schema, own.local);
    const char *end = !schema->is_xsd ? NULL : strrchr(name, *name == '{' ? '}' : ':');
    if (strcmp(end ? end + 1 : name, local) != 0)
        return false;
    if (end && *name == '{')
        return strlen(space) == (size_t)(end - name) - 1 &&
               strncmp(space, name + 1, strlen(space)) == 0;
    char *prefix = mem_granted(strndup(name, end ? (size_t)(end - name) : 0));
    bool fits =
        end == NULL ||
        table_find(&schema->prefixes, KEY(names_find(&schema->strings, prefix), own.space)) != NONE;
    free(prefix);
    return fits;
}

static void fail_root(const Schema *schema, const char *name, const Candidates *roots,
                      Error *error) {
    Names known = {0};
    Text message = {0};
    for (uint32_t e = 0; e < schema->elements.len; e++)
        if (may_be_root(&schema->elements.at[e]))
            names_add(&known, schema_string(schema, schema->elements.at[e].name.local));
    const char *nearest = name ? names_nearest(&known, name) : NULL;
    if (name)
        text_format(&message,
                    schema->is_xsd ? "the schema declares no global element `%s`"
                                   : "the DTD declares no element `%s`",
                    name);
    else
        text_add(&message, roots->len ? "say which element is the root, with --root"
                                      : "it declares no element that can be the root");
    if (nearest)
        text_format(&message, "; did you mean `%s`?", nearest);
    for (uint32_t i = 0; !nearest && i < MIN(roots->len, (uint32_t)MOST_LISTED_ROOTS); i++)
        text_format(&message, "%s`%s`", i ? ", " : "; the outermost elements include ",
                    schema_string(schema, schema->elements.at[roots->at[i].element].name.local));
    error_in_file(error, schema->file, "%s", text_string(&message));
    text_free(&message);
    names_free(&known);
}

/* Of several with one local name, that of the schema's own namespace is meant. */
static uint32_t named_root(const Schema *schema, const char *name, Error *error) {
    uint32_t root = NONE, rival = NONE;
    for (uint32_t e = 0; e < schema->elements.len; e++) {
        const Element *element = &schema->elements.at[e];
        if (!element->global || element->type == NONE || !is_called(schema, element->name, name))
            continue;
        if (element->name.space == schema->target)
            return e;
        rival = root;
        root = e;
    }
    if (rival != NONE)
        error_in_file(error, schema->file,
                      "several namespaces have a `%s`; say which, as in --root '{%s}%s'", name,
                      schema_string(schema, schema->elements.at[rival].name.space), name);
    return rival == NONE ? root : NONE;
}

uint32_t schema_root(const Schema *schema, const char *name, Error *error) {
    if (name == NULL && schema->doctype_root != NONE)
        name = schema_string(schema, schema->doctype_root);
    uint32_t root = name ? named_root(schema, name, error) : NONE;
    if (root != NONE)
        return root;
    Candidates roots = ranked_roots(schema);
    root = name ? NONE : outstanding(schema, &roots);
    if (root == NONE)
        fail_root(schema, name, &roots, error);
    VEC_FREE(roots);
    return root;
}
