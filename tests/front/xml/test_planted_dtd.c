/* Random DTDs, each with a random valid document and a requirement that the document meets. */
#include "tests/support/planted.h"
#include "tests/support/test.h"

enum { ELEMENTS = 6, MOST_NODES = 14, MOST_DRAWS = 100 };

static void add_model(Text *out, Rng *rng, uint32_t element, uint32_t depth) {
    text_add(out, "(");
    const char *joint = rng_percent(rng, 50) ? "," : "|";
    for (uint32_t i = 0, parts = 1 + rng_below(rng, 3); i < parts; i++) {
        text_add(out, i ? joint : "");
        if (depth > 0 && rng_percent(rng, 25))
            add_model(out, rng, element, depth - 1);
        else if (element + 1 < ELEMENTS && rng_percent(rng, 85))
            text_format(out, "e%u", element + 1 + rng_below(rng, ELEMENTS - 1 - element));
        else
            text_format(out, "e%u", rng_below(rng, ELEMENTS + 1));
        text_add(out, (const char *[]){"*", "+", "?", "?", "", ""}[rng_below(rng, 6)]);
    }
    text_add(out, ")");
}

static void add_dtd(Text *out, Rng *rng) {
    static const char *const KINDS[] = {"CDATA #IMPLIED", "NMTOKEN #REQUIRED", "(u|v) #REQUIRED",
                                        "(v|w) #IMPLIED", "(u|v|w) 'u'",       "CDATA #FIXED 'u'",
                                        "IDREF #IMPLIED", "IDREF #REQUIRED",   "IDREFS #IMPLIED",
                                        "CDATA 'v'"};
    for (uint32_t e = 0; e < ELEMENTS; e++) {
        text_format(out, "<!ELEMENT e%u ", e);
        uint32_t kind = rng_below(rng, 6) + e;
        if (kind < 6)
            add_model(out, rng, e, 1);
        else
            text_add(out, (const char *[]){"(#PCDATA|e4|e5)*", "EMPTY", "(#PCDATA)", "EMPTY",
                                           "ANY"}[kind - 6]);
        text_add(out, ">\n");
        if (rng_percent(rng, 35))
            text_format(out, "<!ATTLIST e%u id ID %s>\n", e,
                        rng_percent(rng, 50) ? "#IMPLIED" : "#REQUIRED");
        for (uint32_t a = rng_below(rng, 3); a-- > 0;)
            text_format(out, "<!ATTLIST e%u a%u %s>\n", e, a,
                        KINDS[rng_below(rng, COUNT_OF(KINDS))]);
    }
}

typedef struct {
    Planted *planted;
    Schema *schema;
    uint32_t nodes, ids;
} Draw;

static const char *const WORDS[] = {"u", "v", "w", "i3", "i4", "i5", "i6", "i7", "i8", "i9"};

static void draw_element(Draw *draw, uint32_t e, const char *parent);

static void draw_content(Draw *draw, uint32_t number, const char *parent) {
    Rng *rng = &draw->planted->rng;
    const Particle *particle = &draw->schema->particles.at[number];
    uint32_t times =
        particle->least + rng_below(rng, MIN(particle->most - particle->least, 2U) + 1);
    while (times-- > 0) {
        if (particle->kind == PARTICLE_ELEMENT)
            draw_element(draw, particle->term, parent);
        else if (particle->kind == PARTICLE_CHOICE && particle->parts.len)
            draw_content(draw, particle->parts.at[rng_below(rng, particle->parts.len)], parent);
        for (uint32_t i = 0; particle->kind == PARTICLE_SEQUENCE && i < particle->parts.len; i++)
            draw_content(draw, particle->parts.at[i], parent);
    }
}

static void draw_attribute(Draw *draw, const Attribute *attribute, const char *element) {
    Planted *planted = draw->planted;
    if (!attribute->required && rng_percent(&planted->rng, 40))
        return;
    unsigned traits = value_type_traits(draw->schema->values, attribute->values);
    const char *name = schema_string(draw->schema, attribute->name.local), *value = NULL;
    Text text = {0};
    do
        value = WORDS[traits & TRAIT_ID  ? draw->ids++ % COUNT_OF(WORDS)
                      : attribute->fixed ? 0
                                         : rng_below(&planted->rng, 3)];
    while (!value_read(draw->schema->values, attribute->values, value, &text));
    text_format(&planted->document, " %s='%s%s'", name, value,
                (traits & TRAIT_LIST) && rng_percent(&planted->rng, 30) ? " u" : "");
    text_clear(&text);
    text_format(&text, rng_percent(&planted->rng, 85) ? "%s@%s" : "%s[@%s='v']", element, name);
    names_add(&planted->queries, text_string(&text));
    text_free(&text);
}

static void draw_element(Draw *draw, uint32_t e, const char *parent) {
    Planted *planted = draw->planted;
    const Element *element = &draw->schema->elements.at[e];
    if (++draw->nodes > MOST_NODES || element->type == NONE)
        return;
    const Type *type = &draw->schema->types.at[element->type];
    const char *name = schema_string(draw->schema, element->name.local);
    Text path = {0};
    text_format(&path, "%s%s", rng_percent(&planted->rng, 15) ? parent : "", name);
    names_add(&planted->queries, text_string(&path));
    text_format(&planted->document, "<%s", name);
    for (uint32_t i = 0; i < type->attributes.len; i++)
        draw_attribute(draw, &draw->schema->attributes.at[type->attributes.at[i]], name);
    text_add(&planted->document, ">");
    text_clear(&path);
    text_format(&path, rng_percent(&planted->rng, 50) ? "%s/" : "%s//", name);
    if (type->particle != NONE)
        draw_content(draw, type->particle, text_string(&path));
    text_format(&planted->document, "%s</%s>",
                type->content == CONTENT_MIXED ? WORDS[rng_below(&planted->rng, 2)] : "", name);
    text_free(&path);
}

/* Fails if no valid document turned up. */
static bool plant(Planted *planted) {
    add_dtd(&planted->schema, &planted->rng);
    assert_true(planted_read(planted));
    bool valid = false;
    for (uint32_t i = 0; !valid && i < MOST_DRAWS; i++) {
        Draw draw = {planted, &planted->job.schema, 0, 0};
        text_clear(&planted->document);
        names_free(&planted->queries);
        draw_element(&draw, planted->job.root, "/");
        valid = draw.nodes > 3 && draw.nodes <= MOST_NODES && planted_meets(planted, "true");
    }
    for (uint32_t clauses = 2 + rng_below(&planted->rng, 3); valid && clauses-- > 0;)
        planted_add_clause(planted);
    return valid;
}

TEST(what_a_document_of_a_dtd_meets_is_never_empty) {
    uint32_t found = 0;
    for (uint64_t i = 0, seed = test_first_seed(); i < test_cases(20); i++, seed++) {
        Planted planted = {.rng = {seed}};
        found += plant(&planted) && planted_is_found(&planted, seed);
        planted_free(&planted);
    }
    assert_enough(found, 20, 50);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_a_document_of_a_dtd_meets_is_never_empty),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
