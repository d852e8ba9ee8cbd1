/* The validity constraints of XML 1.0, in the order of the specification; namespaces; and the model
 * of a DTD. */
#include "tests/front/xml/schema/fixture.h"

#include <sys/stat.h>

#define A "<!ELEMENT a ANY>"
#define PNG "<!NOTATION png SYSTEM 'png'>"
#define LOGO PNG "<!ENTITY logo SYSTEM 'logo.png' NDATA png>"
#define STANDALONE "<?xml version='1.0' standalone='yes'?><!DOCTYPE a SYSTEM 'schema'>"

TEST(root_element_type) {
    put("own.xml", "<!DOCTYPE a [<!ELEMENT a (b)><!ELEMENT b EMPTY>]><b/>");
    assert_outcome(outcome_of("own.xml", NULL, "./own.xml", true), "the root is `b`", "own.xml");
    assert_outcome(outcome_of("own.xml", NULL, put("other.xml", "<b/>"), true), "valid", "other");
}

TEST(proper_declaration_nesting) {
    judges("<!ENTITY % e 'EMPTY>'><!ELEMENT a %e; <!ELEMENT b ANY>", "<a/>", "partial markup");
    judges("<!ENTITY % e '<!ELEMENT a EMPTY>'>%e;", "<a/>", "valid");
}

TEST(standalone_document_declaration) {
    judges(A "<!ATTLIST a v CDATA 'x'>", STANDALONE "<a/>", "standalone, but the default of `v`");
    judges(A "<!ATTLIST a v CDATA 'x'>", STANDALONE "<a v='x'/>", "valid");
    judges(A "<!ENTITY e 'x'>", STANDALONE "<a>&e;</a>", "invalid: doc:1");
    judges(A "<!ATTLIST a v NMTOKEN #IMPLIED>", STANDALONE "<a v=' x'/>", "standalone");
    judges("<!ELEMENT a (a?)>", STANDALONE "<a> </a>", "no white space");
    judges("<!ELEMENT a (a?)>", "<?xml version='1.0' standalone='yes'?><a> </a>", "valid");
}

TEST(element_valid) {
    static const char *const NOT_EMPTY[] = {
        "<a> </a>",         "<a><!----></a>",      "<a><?p?></a>",
        "<a>&nothing;</a>", "<a><![CDATA[]]></a>", "<a><a/></a>"};
    for (size_t i = 0; i < COUNT_OF(NOT_EMPTY); i++)
        judges("<!ELEMENT a EMPTY><!ENTITY nothing ''>", NOT_EMPTY[i], "does not follow");
    judges("<!ELEMENT a EMPTY>", "<a></a>", "valid");
    const char *dtd = "<!ELEMENT a ((b,c)|(b,b))><!ELEMENT b EMPTY><!ELEMENT c (#PCDATA|b)*>"
                      "<!ENTITY space '&#32;'><!ENTITY reference '&#38;#32;'>";
    judges(dtd, "<a> <!-- &#1; --> <b/>&space;<?p?><c>&#32;x<b/></c>\n</a>", "valid");
    judges(dtd, "<a><b/><b/></a>", "valid");
    judges(dtd, "<a><b/></a>", "it ends too early; expected `b` or `c`");
    judges(dtd, "<a>\n<c/></a>",
           "doc:1: `a` has content that does not follow the DTD: `c` on line 2");
    judges(dtd, "<a>x<b/><b/></a>", "no text");
    judges(dtd, "<a><![CDATA[ ]]><b/><b/></a>", "no text");
    judges(dtd, "<a>&#32;<b/><b/></a>", "no text");
    judges(dtd, "<a>&reference;<b/><b/></a>", "no text");
    judges(dtd, "<c><c/></c>", "does not follow");
    judges(A, "<a>x<a/></a>", "valid");
    judges(A, "<a><b/></a>", "`b` is not declared");
    judges("<!ELEMENT a (b)>", "<a><b/></a>", "`b` is not declared");
}

TEST(attribute_value_type) {
    judges(A, "<a v='1'/>", "`a@v` is not declared");
    judges(A, "<a xmlns='urn:t'/>", "`a@xmlns` is not declared");
}

TEST(unique_element_type_declaration) {
    judges(A "\n" A, "<a/>", "invalid: schema:2");
}

TEST(proper_group_nesting) {
    judges("<!ENTITY % e '(a?'><!ELEMENT a %e;)>", "<a/>", "partial markup");
}

TEST(no_duplicate_types) {
    judges("<!ELEMENT a (#PCDATA|a|a)*>", "<a/>", "names an element twice");
}

TEST(id) {
    const char *dtd = A "<!ATTLIST a i ID #IMPLIED>";
    judges(dtd, "<a i=' é1 '><a i='y'/></a>", "valid");
    judges(dtd, "<a i='1'/>", "cannot be \"1\"");
    judges(dtd, "<a i='x'><a i=' x'/></a>", "ID x already defined");
}

TEST(one_id_per_element_type) {
    judges(A "<!ATTLIST a i ID #IMPLIED j ID #IMPLIED>", "<a/>", "second ID attribute");
    judges(A "<!ATTLIST a i ID #IMPLIED i ID #REQUIRED>", "<a/>", "valid");
}

TEST(id_attribute_default) {
    reads(A "<!ATTLIST a i ID 'x'>", "error: `a@i` is an ID");
}

TEST(idref) {
    const char *dtd = A "<!ATTLIST a i ID #IMPLIED r IDREF 'x' s IDREFS #IMPLIED>";
    judges(dtd, "<a s=' y  x'><a i='x'/><a i='y'/></a>", "valid");
    judges(dtd, "<a/>", "unknown ID \"x\"");
    judges(dtd, "<a i='x' s='x z'/>", "unknown ID \"z\"");
    judges(dtd, "<a i='x' s=''/>", "cannot be");
    judges(dtd, "<a i='x' r='x x'/>", "cannot be");
}

TEST(entity_name) {
    const char *dtd = A LOGO "<!ENTITY word 'w'><!ATTLIST a e ENTITY #IMPLIED f ENTITIES #IMPLIED>";
    judges(dtd, "<a e='logo' f='logo logo'/>", "valid");
    judges(dtd, "<a e='word'/>", "no unparsed entity");
    judges(dtd, "<a f='logo own'/>", "no unparsed entity");
    judges(dtd, "<!DOCTYPE a [<!ENTITY own SYSTEM 'o' NDATA png>]><a f='logo own'/>", "valid");
    judges(dtd, "<!DOCTYPE a [<!ENTITY logo 'text'>]><a e='logo'/>", "no unparsed entity");
    judges(A "<!ATTLIST a e ENTITY 'none'>", "<a/>", "no unparsed entity");
}

TEST(name_token) {
    const char *dtd = A "<!ATTLIST a t NMTOKEN #IMPLIED u NMTOKENS #IMPLIED>";
    judges(dtd, "<a t='\n1·' u='a\tb'/>", "valid");
    judges(dtd, "<a t='x&#10;'/>", "cannot be");
    judges(dtd, "<a u='a&#9;b'/>", "cannot be");
    judges(dtd, "<a t=''/>", "cannot be");
}

TEST(notation_attributes) {
    judges(A PNG "<!ATTLIST a n NOTATION (png) #IMPLIED>", "<a n='png'/>", "valid");
    judges(A PNG "<!ATTLIST a n NOTATION (png) #IMPLIED>", "<a n='gif'/>", "cannot be");
    judges(A PNG "<!ATTLIST a n NOTATION (png|gif) #IMPLIED>", "<a/>", "`gif` is not declared");
}

TEST(one_notation_per_element_type) {
    judges(A PNG "<!ATTLIST a n NOTATION (png) #IMPLIED m NOTATION (png) #IMPLIED>", "<a/>",
           "second NOTATION");
}

TEST(no_notation_on_empty_element) {
    judges(PNG "<!ATTLIST a n NOTATION (png) #IMPLIED><!ELEMENT a EMPTY>", "<a/>", "is EMPTY");
}

TEST(no_duplicate_tokens) {
    judges(A "<!ATTLIST a k (x|y|x) #IMPLIED>", "<a/>", "lists a value twice");
}

TEST(enumeration) {
    judges(A "<!ATTLIST a k (café|thé) #IMPLIED>", "<a k=' thé'/>", "valid");
    judges(A "<!ATTLIST a k (x|y) #IMPLIED>", "<a k='a'/>", "cannot be");
}

TEST(required_attribute) {
    judges(A "<!ATTLIST a lang CDATA #REQUIRED xml:lang CDATA #IMPLIED>", "<a xml:lang='en'/>",
           "lacks the required attribute `lang`");
    judges(A "<!ATTLIST a v CDATA #REQUIRED>", "<!DOCTYPE a [<!ATTLIST a v CDATA 'x'>]><a/>",
           "lacks");
}

TEST(attribute_default_value_syntactically_correct) {
    reads(A "<!ATTLIST a k (x|y) 'z'>", "schema:1:40: error: the default of `a@k`");
    reads(A "<!ATTLIST a k NMTOKEN 'x y'>", "error: the default");
    reads(A "<!ATTLIST a k IDREF '1'>", "error: the default");
    reads(A "<!ATTLIST a k (x|y) ' y '>", "valid");
}

TEST(fixed_attribute_default) {
    const char *dtd = A "<!ATTLIST a v CDATA #FIXED 'x&#10;&lt;' t NMTOKEN #FIXED 'k'>";
    judges(dtd, "<a v='x&#10;&#60;' t=' k '/>", "valid");
    judges(dtd, "<a v='x\n&#60;'/>", "is fixed");
    judges(A "<!ATTLIST a v CDATA #FIXED 'x'>",
           "<!DOCTYPE a [<!ATTLIST a v NMTOKEN #IMPLIED>]><a v=' x'/>", "is fixed");
}

TEST(proper_conditional_section_nesting) {
    judges("<!ENTITY % e 'INCLUDE['><![%e;" A "]]>", "<a/>", "partial markup");
    judges("<!ENTITY % e 'INCLUDE'><![%e;[" A "]]>", "<a/>", "valid");
}

TEST(entity_declared) {
    judges(A, "<!DOCTYPE a SYSTEM 'schema'><a>&e;</a>", "invalid: doc:1: entity 'e' not found");
    judges(A, "<a>&e;</a>", "doc:1:7: error");
    reads(A "%e;", "error: entity 'e'");
    judges(A "<!ENTITY e '<b/>'>", "<a>&e;</a>", "`b` is not declared");
    judges(A "<!ENTITY e '<b/>'>", "<!DOCTYPE a [<!ENTITY e '<a/>'>]><a>&e;</a>", "valid");
}

TEST(notation_declared) {
    judges(A "<!ENTITY e SYSTEM 'e' NDATA gif>", "<a/>", "`gif` is not declared");
}

TEST(unique_notation_name) {
    judges(A PNG PNG, "<a/>", "declared twice");
}

TEST(prefixes) {
    const char *dtd = A "<!ELEMENT p:b ANY><!ATTLIST p:b xmlns:p CDATA #FIXED 'urn:p'>"
                        "<!ELEMENT p:c EMPTY><!ELEMENT p:c:d EMPTY>"
                        "<!ATTLIST a p:v CDATA #IMPLIED q:v CDATA #IMPLIED xmlns:q CDATA #IMPLIED>";
    judges(dtd, "<a><p:b><p:c/><a p:v='1'/></p:b></a>", "valid");
    judges(dtd, "<a><p:b/><p:c/></a>", "invalid: doc:1: the prefix of `p:c` is not declared");
    judges(dtd, "<a p:v='1'/>", "the prefix of `p:v`");
    judges(dtd, "<p:b><a xmlns:q='urn:p' p:v='1' q:v='2'/></p:b>", "repeats an attribute");
    judges(dtd, "<p:b><p:c:d/></p:b>", "not a prefix and a local name");
    judges(dtd, "<a xmlns:q=''/>", "no legal namespace declaration");
    judges(A "<!ATTLIST a p:v CDATA 'x'>", "<a/>", "the prefix of `p:v`");
}

TEST(the_model) {
    Schema schema =
        schema_of("<!ENTITY amp '&#x26;#x00026;'><!ELEMENT a (c,(b|a)+)><!ELEMENT b (#PCDATA|a|b)*>"
                  "<!ATTLIST b z CDATA 'R&amp;D' xmlns CDATA #FIXED 'urn:t' e ENTITY #REQUIRED>");
    assert_int_equal(element_called(&schema, "c") - schema.elements.at, 2);
    assert_int_equal(element_called(&schema, "c")->type, NONE);
    const Particle *top = &schema.particles.at[type_of(&schema, "a")->particle];
    const Particle *choice = &schema.particles.at[top->parts.at[1]];
    assert_true(top->kind == PARTICLE_SEQUENCE && choice->kind == PARTICLE_CHOICE);
    assert_true(choice->least == 1 && choice->most == NONE && choice->parts.len == 2);
    const Type *b = type_of(&schema, "b");
    assert_true(b->content == CONTENT_MIXED && b->namespaces.len == 1 && b->attributes.len == 2);
    assert_int_equal(schema.particles.at[b->particle].parts.len, 2);
    assert_string_equal(schema_string(&schema, schema.attributes.at[b->attributes.at[0]].preset),
                        "R&D");
    assert_true(schema.attributes.at[b->attributes.at[1]].impossible);
    schema_free(&schema);
}

TEST(the_document) {
    put("part.xml", "\n\n<a/>");
    Schema schema = schema_of(A "<!ATTLIST a v NMTOKENS 'd'><!ENTITY part SYSTEM 'part.xml'>"
                                "<!ENTITY word '<a\n/>'>");
    const char *text = "<a\n v=' x  y'>one<![CDATA[&]]>\n&part;two\n&word;</a>";
    Document d = {0};
    assert_true(schema_judge(&schema, "doc", text, strlen(text), &d, &(Budget){0}, &(Error){0}));
    assert_int_equal(d.elements.len, 3);
    assert_true(d.elements.at[0].line == 1 && d.elements.at[1].line == 3 &&
                d.elements.at[2].line == 4);
    assert_string_equal(names_get(&d.strings, d.elements.at[0].text), "one&\n\n\n");
    assert_string_equal(names_get(&d.strings, d.elements.at[1].tail), "two\n");
    assert_string_equal(names_get(&d.strings, d.attributes.at[0].text), "x y");
    assert_string_equal(names_get(&d.strings, d.attributes.at[1].text), "d");
    document_free(&d);
    schema_free(&schema);
}

TEST(a_doctype_serves_from_any_folder) {
    assert_int_equal(mkdir("é #%41", 0700), 0);
    put("é #%41/main.dtd", "<!ELEMENT a (%inside;)>");
    put("é #%41/b.mod", "<!ELEMENT b EMPTY>");
    put("é #%41/own.xml", "<!DOCTYPE a PUBLIC 'p' 'main.dtd' [<!ENTITY % inside 'b'>" LOGO
                          "<!ENTITY % m SYSTEM 'b.mod' >%m;"
                          "<!ATTLIST a v CDATA #FIXED 'R&amp;&#10;' e ENTITY 'logo'>]><a/>");
    Schema schema;
    assert_true(schema_read(&schema, "é #%41/own.xml", NULL, &(Budget){0}, &(Error){0}));
    Text copy = {0};
    text_format(&copy, "<!DOCTYPE a%s><a v='R&#38;&#10;'><b/></a>", schema.doctype);
    assert_outcome(outcome_of(put("copy.xml", copy.at), NULL, "copy.xml", true), "valid", copy.at);
    text_free(&copy);
    schema_free(&schema);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(root_element_type),
        cmocka_unit_test(proper_declaration_nesting),
        cmocka_unit_test(standalone_document_declaration),
        cmocka_unit_test(element_valid),
        cmocka_unit_test(attribute_value_type),
        cmocka_unit_test(unique_element_type_declaration),
        cmocka_unit_test(proper_group_nesting),
        cmocka_unit_test(no_duplicate_types),
        cmocka_unit_test(id),
        cmocka_unit_test(one_id_per_element_type),
        cmocka_unit_test(id_attribute_default),
        cmocka_unit_test(idref),
        cmocka_unit_test(entity_name),
        cmocka_unit_test(name_token),
        cmocka_unit_test(notation_attributes),
        cmocka_unit_test(one_notation_per_element_type),
        cmocka_unit_test(no_notation_on_empty_element),
        cmocka_unit_test(no_duplicate_tokens),
        cmocka_unit_test(enumeration),
        cmocka_unit_test(required_attribute),
        cmocka_unit_test(attribute_default_value_syntactically_correct),
        cmocka_unit_test(fixed_attribute_default),
        cmocka_unit_test(proper_conditional_section_nesting),
        cmocka_unit_test(entity_declared),
        cmocka_unit_test(notation_declared),
        cmocka_unit_test(unique_notation_name),
        cmocka_unit_test(prefixes),
        cmocka_unit_test(the_model),
        cmocka_unit_test(the_document),
        cmocka_unit_test(a_doctype_serves_from_any_folder),
    };
    return cmocka_run_group_tests(tests, enter_scratch, NULL);
}
