/* Which files are read, in which encodings, and the limits on them. */
#include "tests/front/xml/schema/fixture.h"

#include <arpa/inet.h>
#include <sys/socket.h>
#include <sys/stat.h>

#define A "<!ELEMENT a ANY>"
#define MODULE(url) "<!ENTITY % m SYSTEM '" url "'>%m;"
#define CATALOG(entries)                                                                           \
    "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>" entries "</catalog>"

/* libxml2 remembers a catalog by its name, so each test has another. */
static void use_catalog(const char *name, const char *text) {
    assert_int_equal(setenv("XML_CATALOG_FILES", put(name, text), 1), 0);
}

TEST(catalogs) {
    put("a.mod", A);
    put("u.xsd", XSD_IN("urn:u", "<element name='e'/>"));
    reads(MODULE("urn:a"), "put <system systemId=\"urn:a\" uri=\"COPY\"/> in a catalog");
    use_catalog(
        "first.xml",
        CATALOG("<system systemId='urn:a' uri='a.mod'/><public publicId='-//A//EN' uri='a.mod'/>"
                "<uri name='urn:u' uri='u.xsd'/>"));
    judges(MODULE("urn:a"), "<a/>", "valid");
    judges("<!ENTITY % m PUBLIC '-//A//EN' 'gone.mod'>%m;", "<a/>", "valid");
    assert_outcome(outcome_of("-//A//EN", NULL, "<a/>", false), "valid", "an identifier");
    judges(XSD("<import namespace='urn:u' schemaLocation='gone.xsd'/>"), "<e xmlns='urn:u'/>",
           "valid");
}

TEST(no_network) {
    int server = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0);
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    assert_int_equal(bind(server, (struct sockaddr *)&address, size), 0);
    assert_int_equal(listen(server, 64), 0);
    assert_int_equal(getsockname(server, (struct sockaddr *)&address, &size), 0);
    static const char *const SCHEMES[] = {"http:", "https:", "ftp:", "file:", "jar:http:", ""};
    for (size_t i = 0; i < COUNT_OF(SCHEMES); i++) {
        char url[64], name[32], text[1024];
        (void)snprintf(url, sizeof url, "%s//127.0.0.1:%d/x", SCHEMES[i], ntohs(address.sin_port));
        (void)snprintf(name, sizeof name, "remote-%zu.xml", i);
        (void)snprintf(text, sizeof text, CATALOG("<nextCatalog catalog='%s'/>"), url);
        use_catalog(name, text);
        (void)snprintf(text, sizeof text, "<!ENTITY %% m SYSTEM '%s'>%%m;", url);
        reads(text, "does not use the network");
        (void)snprintf(text, sizeof text, XSD("<import namespace='urn:u' schemaLocation='%s'/>"),
                       url);
        reads(text, "does not use the network");
        (void)snprintf(text, sizeof text,
                       "<!DOCTYPE r SYSTEM '%s'><r" IN_T
                       " i:schemaLocation='urn:u %s'><e xmlns='urn:u'/></r>",
                       url, url);
        judges(XSD("<element name='r'/>"), text, "valid");
    }
    assert_int_equal(accept(server, NULL, NULL), -1);
    close(server);
}

static void assert_hides_secret(char *outcome, const char *expected) {
    assert_null(strstr(outcome, "secret"));
    assert_outcome(outcome, expected, "a file that a document names");
}

TEST(a_document_has_no_file_shown) {
    put("note.txt", "secret\n");
    put("a.dtd", "<!ELEMENT a EMPTY>");
    put("pull.xml", "<!DOCTYPE a [" MODULE("note.txt") "]><a/>");
    assert_hides_secret(outcome_of("a.dtd", NULL, "pull.xml", true), "valid");
    assert_hides_secret(outcome_of("pull.xml", NULL, "pull.xml", true), "note.txt:1");
    put("pull.xml", "<!DOCTYPE a [<!ENTITY e SYSTEM 'note.txt'>]><a>&e;</a>");
    assert_hides_secret(outcome_of("a.dtd", NULL, "pull.xml", true),
                        "error: cannot load `note.txt`");
    put("e.ent", "<!ENTITY e 'secret'>");
    put("pull.xml", "<!DOCTYPE a [" MODULE("e.ent") "]><a>&e;</a>");
    assert_hides_secret(outcome_of("a.dtd", NULL, "pull.xml", true), "only the checked document");
}

static void reads_under(const char *schema, const char *document, const char *expected) {
    FileAccess access = {0};
    VEC_PUSH(access.folders, "in");
    assert_outcome(outcome_of(put("schema", schema), &access, document, false), expected, schema);
    VEC_FREE(access.folders);
}

TEST(reading_is_confined) {
    assert_true(mkdir("in", 0700) == 0 && mkdir("inner", 0700) == 0 && mkdir("listed", 0700) == 0);
    put("in/a.mod", A);
    put("inner/a.mod", A);
    put("inner/a.xml", "<a/>");
    put("listed/a.mod", A);
    put("listed/top.mod", "<!ENTITY % n SYSTEM 'a.mod'>%n;");
    assert_int_equal(symlink("../inner/a.mod", "in/link.mod"), 0);
    use_catalog("confined.xml",
                CATALOG("<rewriteSystem systemIdStartString='urn:l/' rewritePrefix='listed/'/>"));
    reads_under(MODULE("in/a.mod"), NULL, "valid");
    reads_under(MODULE("urn:l/top.mod"), NULL, "valid");
    reads_under(MODULE("inner/a.mod"), NULL, "--read-under");
    reads_under(MODULE("in/../inner/a.mod"), NULL, "--read-under");
    reads_under(MODULE("in/link.mod"), NULL, "--read-under");
    reads_under(MODULE("urn:l/../inner/a.mod"), NULL, "--read-under");
    reads_under(XSD("<include schemaLocation='inner/a.xml'/>"), NULL, "--read-under");
    reads_under(A "<!ENTITY e SYSTEM 'inner/a.xml'>", "<a>&e;</a>", "error: cannot load");
    assert_int_equal(mkfifo("pipe", 0600), 0);
    reads(MODULE("pipe"), "it is not a file");
}

TEST(encodings) {
    judges("<!ELEMENT caf\xe9 EMPTY>", "<café/>", "valid");
    judges("<?xml version='1.0' encoding='KOI8-R'?><!ELEMENT \xc4\xc1 EMPTY>", "<да/>", "valid");
    judges(A, "<?xml version='1.0' encoding='UTF-8'?><a>\xe9</a>",
           "doc:1:42: error: this byte is not text in UTF-8");
    reads("<?xml version='1.0' encoding='none'?>" A, "`none` is not known");
}

TEST(malformed_dtds) {
    reads("<!ELEMENT a - O EMPTY>", "this is SGML");
    reads("<!ENTITY % a 'b' -- why -->", "this is SGML");
    reads("<!ELEMENT\xc2\xa0"
          "a EMPTY>",
          "U+00A0");
    reads("<!ENTITY % a '&#37;b;'><!ENTITY % b '&#37;a;'>%a;", "refers to itself");
    reads(A "\n\n<!ELEMENT b (a", "schema:3:15: error");
    reads("", "declares no element");
    reads("<a/>", "has no DOCTYPE");
    reads(A "\n<!ELEMENT b (a,>", "schema:2:16: error");
    judges(A, "<a>\n<a>", "doc:2:4: error");
}

/* Entities that each hold ten references to the one before, which start with `sign`. */
static void add_tower(Text *out, const char *kind, const char *sign) {
    text_format(out, "<!ENTITY %s e0 '          '>", kind);
    for (int level = 1; level < 10; level++) {
        text_format(out, "<!ENTITY %s e%d '", kind, level);
        for (int i = 0; i < 10; i++)
            text_format(out, "%se%d;", sign, level - 1);
        text_add(out, "'>");
    }
}

TEST(entities_are_limited) {
    Text text = {0};
    add_tower(&text, "%", "%");
    reads(text.at, "at most 10 MB");
    text_clear(&text);
    add_tower(&text, "%", "&#37;");
    text_add(&text, "%e9;");
    reads(text.at, "at most 10 MB");
    text_clear(&text);
    add_tower(&text, "", "&");
    text_add(&text, A "<!ATTLIST a v CDATA #IMPLIED>");
    judges(text.at, "<a v='&e3;'>&e4;</a>", "valid");
    judges(text.at, "<a>&e9;</a>", "at most 10 MB");
    judges(text.at, "<a v='&e9;'/>", "at most 10 MB");
    text_free(&text);
}

static void assert_nested(const char *before, const char *open, const char *inside,
                          const char *close, const char *after, uint32_t depth, bool is_document,
                          const char *expected) {
    Text text = {0};
    text_add(&text, before);
    add_times(&text, open, depth);
    text_add(&text, inside);
    add_times(&text, close, depth);
    text_add(&text, after);
    judges(is_document ? A : text.at, is_document ? text.at : NULL, expected);
    text_free(&text);
}

TEST(nesting_is_limited) {
    assert_nested("", "<a>", "", "</a>", "", 5000, true, "valid");
    assert_nested("", "<a>", "", "</a>", "", 5001, true, "deeper than the limit of 5000");
    assert_nested("<!ELEMENT a ", "(a,", "a", ")*", ">", 255, false, "valid");
    assert_nested("<!ELEMENT a ", "(a,", "a", ")*", ">", 900, false, "the limit of 256");
    assert_nested("<!ELEMENT a (", "a,", "a", "", ")>", 30000, false, "limit of 20000");
    assert_nested("<schema xmlns='http://www.w3.org/2001/XMLSchema'>", "<sequence>", "",
                  "</sequence>", "</schema>", 300, false, "the limit of 256");
}

/* The definitions refer to the next one by `@`, and are numbered by `#`. */
static void assert_chain(const char *link, const char *last, uint32_t length,
                         const char *expected) {
    Text body = {0}, text = {0};
    for (uint32_t i = 0; i <= length; i++)
        for (const char *at = i < length ? link : last; *at; at++)
            text_format(&body, *at == '#' || *at == '@' ? "%u" : "%c",
                        *at == '#'   ? i
                        : *at == '@' ? i + 1
                                     : (uint32_t)*at);
    text_format(&text, XSD("%s"), body.at);
    reads(text.at, expected);
    text_free(&body);
    text_free(&text);
}

TEST(chains_are_limited) {
    const char *holds =
        "<element name='e#'><complexType><all><element ref='t:e@'/></all></complexType></element>";
    assert_chain(holds, "<element name='e#'/>", 1000, "valid");
    assert_chain(holds, "<element name='e#'/>", 30000, "nested too deeply");
    assert_chain("<simpleType name='s#'><restriction base='t:s@'/></simpleType>",
                 "<simpleType name='s#'><restriction base='int'/></simpleType>", 300, "256 steps");
    assert_chain(
        "<group name='g#'><sequence><group ref='t:g@'/><group ref='t:g@'/></sequence></group>",
        "<group name='g#'><sequence><element name='e'/></sequence></group>", 40, "more memory");
}

TEST(the_budget_is_polled) {
    Schema schema = schema_of(A);
    Text text = {0};
    text_add(&text, "<a>");
    add_times(&text, "<a/>", 10000);
    text_add(&text, "</a>");
    Document document = {0};
    Error error = {0};
    Budget budget = {.work = 5};
    assert_false(schema_judge(&schema, "doc", text.at, text.len, &document, &budget, &error));
    assert_int_equal(error.kind, ERROR_BUDGET);
    assert_in_range(document.elements.len, 1, 5000);
    document_free(&document);
    error_clear(&error);
    schema_free(&schema);
    assert_false(schema_read(&schema, put("schema", XSD("")), NULL, &budget, &error));
    assert_int_equal(error.kind, ERROR_BUDGET);
    error_clear(&error);
    schema_free(&schema);
    text_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(catalogs),
        cmocka_unit_test(no_network),
        cmocka_unit_test(a_document_has_no_file_shown),
        cmocka_unit_test(reading_is_confined),
        cmocka_unit_test(encodings),
        cmocka_unit_test(malformed_dtds),
        cmocka_unit_test(entities_are_limited),
        cmocka_unit_test(nesting_is_limited),
        cmocka_unit_test(chains_are_limited),
        cmocka_unit_test(the_budget_is_polled),
    };
    return cmocka_run_group_tests(tests, enter_scratch, NULL);
}
