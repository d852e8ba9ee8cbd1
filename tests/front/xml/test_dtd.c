/* Random DTDs, each with a random valid document and a requirement that the document meets. */
#include "base/rng.h"
#include "front/xml/document.h"
#include "front/xml/search.h"
#include "front/xml/translate.h"
#include "tests/support/program.h"
#include "tests/support/test.h"

#include <arpa/inet.h>
#include <libxml/globals.h>
#include <poll.h>
#include <unistd.h>

enum { ELEMENTS = 6, MOST_NODES = 14, MOST_DRAWS = 200 };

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
    const Schema *schema;
    Rng *rng;
    Text *out;
    uint32_t nodes, ids;
    Ids used; /* items, once for each time */
} Draw;

static const char *const WORDS[] = {"u", "v", "i2", "i3", "i4", "i5", "i6", "i7", "i8", "i9"};

static void draw_element(Draw *draw, uint32_t e);

static void draw_content(Draw *draw, uint32_t model) {
    RegexKind kind = regex_kind(&draw->schema->models, model);
    Span parts = regex_parts(&draw->schema->models, model);
    if (kind == REGEX_STATE) {
        draw_element(draw, parts.at[0]);
    } else if (kind == REGEX_CHOICE) {
        draw_content(draw, parts.at[rng_below(draw->rng, parts.len)]);
    } else {
        uint32_t times = kind == REGEX_SEQUENCE ? 1
                         : kind == REGEX_OPTION ? rng_below(draw->rng, 2)
                                                : rng_below(draw->rng, 3) + (kind == REGEX_PLUS);
        for (uint32_t i = 0; i < times * parts.len; i++)
            draw_content(draw, parts.at[i % parts.len]);
    }
}

static void draw_attribute(Draw *draw, uint32_t item) {
    const Attribute *attribute = item_attribute(draw->schema, item);
    if ((attribute->optional || attribute->preset != NONE) && rng_percent(draw->rng, 40))
        return;
    const char *value = WORDS[attribute->type == VALUE_ID ? draw->ids++ % COUNT_OF(WORDS)
                                                          : rng_below(draw->rng, 3)];
    if (attribute->finite)
        value = names_get(&draw->schema->literals,
                          attribute->values.at[rng_below(draw->rng, attribute->values.len)]);
    text_format(draw->out, " %s='%s%s'", attribute->name, value,
                attribute->type == VALUE_IDREFS && rng_percent(draw->rng, 30) ? " u" : "");
    VEC_PUSH(draw->used, item);
}

static void draw_element(Draw *draw, uint32_t e) {
    const Element *element = &draw->schema->elements.at[e];
    if (++draw->nodes > MOST_NODES || !element->declared)
        return;
    VEC_PUSH(draw->used, e);
    text_format(draw->out, "<%s", item_name(draw->schema, e));
    for (uint32_t i = 0; i < element->attributes.len; i++)
        draw_attribute(draw, element->attributes.at[i]);
    text_add(draw->out, ">");
    draw_content(draw, element->content);
    text_add(draw->out, element->text ? WORDS[rng_below(draw->rng, 2)] : "");
    text_format(draw->out, "</%s>", item_name(draw->schema, e));
}

typedef struct {
    Text dtd, words;
    Schema schema;
    Source document;
    Requirement requirement;
} Planted;

static bool meets(const Planted *planted, const char *words) {
    Requirement requirement = {0};
    Error error = {0};
    Text why = {0};
    assert_true(requirement_add(&requirement, &planted->schema, "test", words, &error));
    bool fine = document_judge(&planted->schema, 0, &requirement, &planted->document, &(Budget){0},
                               &why, &error);
    requirement_free(&requirement);
    error_clear(&error);
    text_free(&why);
    return fine;
}

static void add_true_clause(Planted *planted, Rng *rng, Span used) {
    const char *one = item_name(&planted->schema, used.at[rng_below(rng, used.len)]);
    const char *other = item_name(&planted->schema, used.at[rng_below(rng, used.len)]);
    uint32_t kind = rng_below(rng, 6);
    Text atom = {0};
    if (kind < 2)
        text_format(&atom, "%s %s %s", one, kind ? "~" : "!~", rng_percent(rng, 60) ? one : other);
    for (uint32_t n = 0; kind >= 2 && (n == 0 || !meets(planted, text_string(&atom))); n++) {
        text_clear(&atom);
        if (kind == 2)
            text_format(&atom, "||{%s,%s}|| = %u", one, other, n);
        else
            text_format(&atom, kind == 3 ? "||%s|| = %u" : "|%s| = %u", one, n);
    }
    text_format(&planted->words, "%s%s; ", meets(planted, text_string(&atom)) ? "" : "not ",
                text_string(&atom));
    text_free(&atom);
}

/* Fails if no valid document turned up. Call planted_free whatever the result. */
static bool plant(Planted *planted, uint64_t seed) {
    Rng rng = {seed};
    Error error = {0};
    *planted = (Planted){.document.name = mem_string("planted")};
    add_dtd(&planted->dtd, &rng);
    assert_true(schema_read(&planted->schema,
                            scratch_file("random.dtd", text_string(&planted->dtd)), &error));
    Draw draw = {.schema = &planted->schema, .rng = &rng, .out = &planted->document.text};
    bool valid = false;
    for (uint32_t i = 0; !valid && i < MOST_DRAWS; i++) {
        draw.nodes = draw.ids = draw.used.len = 0;
        text_clear(draw.out);
        draw_element(&draw, 0);
        valid = draw.nodes > 3 && draw.nodes <= MOST_NODES && meets(planted, "true");
    }
    for (uint32_t clauses = 2 + rng_below(&rng, 3); valid && clauses-- > 0;)
        add_true_clause(planted, &rng, ids_span(&draw.used));
    VEC_FREE(draw.used);
    return valid && requirement_add(&planted->requirement, &planted->schema, "test",
                                    text_string(&planted->words), &error);
}

static void planted_free(Planted *planted) {
    text_free(&planted->dtd);
    text_free(&planted->words);
    schema_free(&planted->schema);
    source_free(&planted->document);
    requirement_free(&planted->requirement);
}

static void fail_on(const Planted *planted, uint64_t seed, const char *what) {
    fail_msg("seed %llu: %s\n%s%s\n%s", (unsigned long long)seed, what, text_string(&planted->dtd),
             text_string(&planted->words), text_string(&planted->document.text));
}

/* The search often ends before it tries these, so they are put to the solver directly. */
static bool loose_view_is_refuted(const Planted *planted, const Outline *outline, uint32_t level) {
    Constraint constraint = requirement_constraint(&planted->requirement, NULL);
    Relevance relevance = relevance_of(outline, &constraint, false);
    View view = view_at(&relevance, VIEW_LOOSE, level);
    Translation translation = translate(&relevance, &view, false);
    Answer answer = solve_with(translation.instance, "counting", 2000);
    bool refuted = answer.verdict == VERDICT_EMPTY;
    answer_free(&answer);
    translation_free(&translation);
    view_free(&view);
    relevance_free(&relevance);
    constraint_free(&constraint);
    return refuted;
}

TEST(what_a_document_meets_is_never_empty) {
    uint32_t found = 0;
    for (uint64_t i = 0, seed = test_first_seed(); i < test_cases(20); i++, seed++) {
        Planted planted;
        if (plant(&planted, seed)) {
            Outline outline = outline_of(&planted.schema, 0);
            if (loose_view_is_refuted(&planted, &outline, 0) ||
                loose_view_is_refuted(&planted, &outline, 1))
                fail_on(&planted, seed, "a loose view is empty");
            Budget budget = {.work = 20000};
            Finding finding = search_document(
                &(Question){&outline, &planted.requirement, &(SolveOptions){.in_process = true}},
                &budget);
            if (finding.answer.verdict == VERDICT_EMPTY)
                fail_on(&planted, seed, "the search says empty");
            found += finding.answer.verdict == VERDICT_NONEMPTY;
            finding_free(&finding);
            outline_free(&outline);
        }
        planted_free(&planted);
    }
    assert_enough(found, 20, 55);
}

static void count_fault(void *count, xmlErrorPtr fault) {
    *(int *)count += fault != NULL;
}

TEST(the_callers_libxml2_hooks_are_put_back) {
    int faults = 0;
    xmlSetStructuredErrorFunc(&faults, count_fault);
    xmlGenericErrorFunc generic = xmlGenericError;
    xmlParserInputBufferCreateFilenameFunc opener = xmlParserInputBufferCreateFilenameValue;
    Schema schema;
    Error error = {0};
    assert_false(schema_read(&schema, scratch_file("broken.dtd", "<!ELEMENT a (b,|)>"), &error));
    assert_int_equal(faults, 0);
    assert_true(xmlStructuredError == count_fault && xmlStructuredErrorContext == &faults);
    assert_true(xmlGenericError == generic && xmlParserInputBufferCreateFilenameValue == opener);
    xmlSetStructuredErrorFunc(NULL, NULL);
    schema_free(&schema);
    error_clear(&error);
}

TEST(neither_a_module_nor_a_catalog_is_fetched) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    assert_int_equal(bind(listener, (struct sockaddr *)&address, size), 0);
    assert_int_equal(listen(listener, 8), 0);
    assert_int_equal(getsockname(listener, (struct sockaddr *)&address, &size), 0);
    unsigned port = ntohs(address.sin_port);
    Text text = {0};
    text_format(&text,
                "<?oasis-xml-catalog catalog='http://127.0.0.1:%u/catalog.xml'?>"
                "<!DOCTYPE a PUBLIC 'a' 'http://127.0.0.1:%u/a.dtd'><a/>",
                port, port);
    expect(TABG(text_string(&text), "xml", "-", "--timeout", "60"), 2, NULL,
           "does not use the network");
    assert_int_equal(poll(&(struct pollfd){.fd = listener, .events = POLLIN}, 1, 0), 0);
    close(listener);
    text_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_a_document_meets_is_never_empty),
        cmocka_unit_test(the_callers_libxml2_hooks_are_put_back),
        cmocka_unit_test(neither_a_module_nor_a_catalog_is_fetched),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
