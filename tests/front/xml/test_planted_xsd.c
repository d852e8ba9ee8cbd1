/* A random document comes first. Its schema then allows just the numbers of children and the values
 * that it has, and gets every random identity constraint that it keeps. */
#include "tests/support/planted.h"
#include "tests/support/test.h"

/* Element i holds only those after it, but may also hold itself. Value 0 is its text. */
enum { ELEMENTS = 5, FIRST_LEAF = 3, VALUES = 3, DIGITS = 4, MOST_NODES = 16, IDENTITY_DRAWS = 30 };

typedef struct {
    uint32_t count, nils;
    uint32_t least[ELEMENTS], most[ELEMENTS]; /* children */
    uint32_t digits[VALUES], uses[VALUES];    /* the first is a set of bits */
    uint32_t style;
    Text identities;
} Seen;

typedef struct {
    Planted planted;
    Seen seen[ELEMENTS];
    uint32_t nodes;
    Ids keys; /* triples of a number, a scope and a width */
} Drawing;

static uint32_t draw_value(Drawing *d, uint32_t e, uint32_t v) {
    uint32_t digit = rng_percent(&d->planted.rng, 60) ? d->seen[e].count % DIGITS
                                                      : rng_below(&d->planted.rng, DIGITS);
    d->seen[e].digits[v] |= 1U << digit;
    d->seen[e].uses[v]++;
    Text query = {0};
    if (v == 0)
        text_format(&query, "e%u[.='%u']", e, digit);
    else
        text_format(&query, d->nodes % 4 ? "e%u@a%u" : "e%u[@a%u='1']", e, v);
    names_add(&d->planted.queries, text_string(&query));
    text_free(&query);
    return digit;
}

static void draw_element(Drawing *d, uint32_t e) {
    Rng *rng = &d->planted.rng;
    Text *out = &d->planted.document;
    Seen *seen = &d->seen[e];
    bool nil = e == ELEMENTS - 1 && rng_percent(rng, 10), first = seen->count == 0;
    text_format(out, "<e%u%s", e,
                d->nodes++ == 0 ? " xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'"
                : nil           ? " xsi:nil='true'"
                                : "");
    for (uint32_t v = 1; v < VALUES; v++)
        if (rng_percent(rng, 90))
            text_format(out, " a%u='%u'", v, draw_value(d, e, v));
    text_add(out, ">");
    if (e >= FIRST_LEAF && !nil)
        text_format(out, "%u", draw_value(d, e, 0));
    seen->nils += nil;
    seen->count++;
    for (uint32_t child = e; first && child < ELEMENTS; child++)
        seen->least[child] = NONE;
    for (uint32_t child = e; e < FIRST_LEAF && child < ELEMENTS; child++) {
        uint32_t times = d->nodes > MOST_NODES ? 0
                         : child == e          ? rng_percent(rng, 10)
                                               : rng_below(rng, 3);
        seen->least[child] = MIN(seen->least[child], times);
        seen->most[child] = MAX(seen->most[child], times);
        while (times-- > 0)
            draw_element(d, child);
    }
    text_format(out, "</e%u>", e);
}

static void add_value_type(Text *out, const Seen *seen, uint32_t e, uint32_t v) {
    uint32_t digits = MAX(seen->digits[v], 1U), style = (seen->style >> (2 * v)) % 4;
    text_format(out, "<simpleType name='t%u%u'><restriction base='%s'>", e, v,
                style ? "integer" : "string");
    for (uint32_t digit = 0; digit < DIGITS; digit++)
        if (style < 3 && (digits >> digit & 1))
            text_format(out, "<%s value='%u'/>", style == 1 ? "pattern" : "enumeration", digit);
    if (style == 3)
        text_format(out, "<minInclusive value='%d'/><maxExclusive value='%d'/>",
                    __builtin_ctz(digits), 32 - __builtin_clz(digits));
    text_add(out, "</restriction></simpleType>\n");
}

static void add_element(Text *out, const Seen *seen, uint32_t e) {
    text_format(out, "<element name='e%u' nillable='%d'><complexType>", e, seen->nils > 0);
    text_format(out, e < FIRST_LEAF ? "<sequence>" : "<simpleContent><extension base='t:t%u0'>", e);
    for (uint32_t child = e; child < ELEMENTS; child++)
        if (seen->most[child])
            text_format(out, "<element ref='t:e%u' minOccurs='%u' maxOccurs='%u'/>", child,
                        seen->least[child], seen->most[child]);
    text_add(out, e < FIRST_LEAF ? "</sequence>" : "");
    for (uint32_t v = 1; v < VALUES; v++)
        text_format(out, "<attribute name='a%u' type='t:t%u%u' use='%s'/>", v, e, v,
                    seen->uses[v] == seen->count ? "required" : "optional");
    text_format(out, "%s</complexType>\n%s</element>\n",
                e < FIRST_LEAF ? "" : "</extension></simpleContent>",
                text_string(&seen->identities));
    for (uint32_t v = 0; v < VALUES; v++)
        add_value_type(out, seen, e, v);
}

static bool document_is_valid(Drawing *d) {
    Text *out = &d->planted.schema;
    text_clear(out);
    text_add(out, "<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:t='urn:t' "
                  "targetNamespace='urn:t'>\n");
    for (uint32_t e = 0; e < ELEMENTS; e++)
        add_element(out, &d->seen[e], e);
    text_add(out, "</schema>\n");
    assert_true(planted_read(&d->planted));
    return planted_meets(&d->planted, "true");
}

static void add_paths(Text *out, Rng *rng, uint32_t scope, uint32_t width) {
    static const char *const FIELDS[] = {"@a1", "@a2", "@a1", "@a2", ".", "t:e3", "t:e4/@a1"};
    text_add(out, "<selector xpath='");
    for (uint32_t paths = rng_percent(rng, 15) ? 2 : 1; paths-- > 0;)
        text_format(out, "%st:e%u%s",
                    (const char *[]){"", "", ".//", ".//", "*/"}[rng_below(rng, 5)],
                    scope + 1 + rng_below(rng, ELEMENTS - 1 - scope), paths ? "|" : "'/>");
    for (uint32_t f = 0, field = rng_below(rng, COUNT_OF(FIELDS)); f < width; f++)
        text_format(out, "<field xpath='%s'/>", FIELDS[(field + f) % COUNT_OF(FIELDS)]);
}

/* Returns whether the document keeps it. */
static bool try_identity(Drawing *d, uint32_t number) {
    Rng *rng = &d->planted.rng;
    const uint32_t *key = d->keys.len && rng_percent(rng, 60)
                              ? d->keys.at + 3 * (size_t)rng_below(rng, d->keys.len / 3)
                              : NULL;
    uint32_t scope = key ? key[1] : rng_below(rng, FIRST_LEAF),
             width = key ? key[2] : 1 + rng_below(rng, 2);
    const char *kind = key ? "keyref" : rng_percent(rng, 50) ? "key" : "unique";
    Text *out = &d->seen[scope].identities;
    size_t before = out->len;
    text_format(out, "<%s name='k%u'", kind, number);
    text_format(out, key ? " refer='t:k%u'>" : ">", key ? key[0] : 0);
    add_paths(out, rng, scope, width);
    text_format(out, "</%s>\n", kind);
    if (!document_is_valid(d)) {
        out->at[out->len = before] = '\0';
        return false;
    }
    if (key == NULL)
        ids_append(&d->keys, KEY(number, scope, width));
    return true;
}

/* Returns the number of its identity constraints. */
static uint32_t plant(Drawing *d) {
    Planted *planted = &d->planted;
    draw_element(d, 0);
    Text spaced = {0};
    text_format(&spaced, "<e0 xmlns='urn:t'%s", planted->document.at + 3);
    text_free(&planted->document);
    planted->document = spaced;
    uint32_t kept = 0, style = rng_below(&planted->rng, 64);
    for (uint32_t e = 0; e < ELEMENTS; e++) {
        d->seen[e].style = rng_percent(&planted->rng, 70) ? style : rng_below(&planted->rng, 64);
        text_format(&planted->words, "|e%u| = %u; ", e, d->seen[e].count);
    }
    for (uint32_t number = 0; number < IDENTITY_DRAWS; number++)
        kept += try_identity(d, number);
    assert_true(document_is_valid(d));
    for (uint32_t clauses = rng_below(&planted->rng, 3);
         names_size(&planted->queries) && clauses-- > 0;)
        planted_add_clause(planted);
    return kept;
}

TEST(a_schema_that_a_document_just_meets_is_never_empty) {
    uint32_t found = 0, keyed = 0;
    for (uint64_t i = 0, seed = test_first_seed(); i < test_cases(25); i++, seed++) {
        Drawing d = {.planted.rng = {seed}};
        keyed += plant(&d) > 2;
        found += planted_is_found(&d.planted, seed);
        planted_free(&d.planted);
        for (uint32_t e = 0; e < ELEMENTS; e++)
            text_free(&d.seen[e].identities);
        VEC_FREE(d.keys);
    }
    assert_enough(keyed, 25, 90);
    assert_enough(found, 25, 50);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_schema_that_a_document_just_meets_is_never_empty),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
