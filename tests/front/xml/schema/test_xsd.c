/* The model of an XML Schema, and the rules that are not left to Xerces. */
#include "tests/front/xml/schema/fixture.h"

#include "base/rng.h"
#include "front/xml/schema/content_match.h"

#include <pthread.h>

#define HOLDS(name, content)                                                                       \
    "<element name='" name "'><complexType>" content "</complexType></element>"
#define RESTRICTS(name, base, facets)                                                              \
    "<element name='" name "'><simpleType><restriction base='" base "'>" facets                    \
    "</restriction></simpleType></element>"
#define EXTENDS(name, base)                                                                        \
    "<complexType name='" name "'><complexContent><extension base='" base                          \
    "'/></complexContent></complexType>"

static bool has_value(const Schema *schema, const char *element, const char *text) {
    Text key = {0};
    bool has = value_read(schema->values, type_of(schema, element)->values, text, &key);
    text_free(&key);
    return has;
}

TEST(attributes_are_inherited_and_restricted) {
    const char *text = XSD(
        "<attribute name='g' type='int'/><complexType name='B'><attribute name='z' default='d'/>"
        "<attribute name='gone'/><attribute ref='t:g' use='required' fixed='1'/>"
        "<anyAttribute namespace='##local urn:u' processContents='lax'/></complexType>" HOLDS(
            "r", "<complexContent><restriction base='t:B'><attribute name='gone' use='prohibited'/>"
                 "<anyAttribute namespace='##local' processContents='lax'/>"
                 "</restriction></complexContent>"));
    Schema schema = schema_of(text);
    const Type *type = type_of(&schema, "r");
    assert_int_equal(type->attributes.len, 2);
    const Attribute *g = &schema.attributes.at[type->attributes.at[1]];
    assert_true(g->required && g->fixed && g->name.space == schema.target);
    assert_false(schema.attributes.at[schema.global_attributes.at[0]].fixed);
    const Wildcard *any = &schema.wildcards.at[type->any_attribute];
    assert_true(any->mode == WILDCARD_LAX && wildcard_admits(any, 0) && any->spaces.len == 1);
    schema_free(&schema);
    judges(text, "<r" IN_T " xmlns:t='urn:t' t:g='+01' gone='x'/>", "valid");
    judges(text, "<r" IN_T " xmlns:t='urn:t' t:g='2'/>", "is fixed");
    judges(text, "<r" IN_T " xmlns:t='urn:t' t:g='1' t:h='2'/>", "is not declared");
    judges(XSD("<attributeGroup name='G'><attribute name='a' use='prohibited'/></attributeGroup>"
               "<complexType name='B'><attribute name='a'/></complexType>" HOLDS(
                   "r", "<complexContent><restriction base='t:B'><attributeGroup ref='t:G'/>"
                        "</restriction></complexContent>")),
           "<r" IN_T " a='1'/>", "valid");
}

TEST(facets) {
    Schema schema = schema_of(
        XSD("<simpleType name='S'><restriction base='string'><pattern value='a+'/>"
            "<pattern value='b+'/></restriction></simpleType>" RESTRICTS("p", "t:S",
                                                                         "<pattern value='..'/>")
                RESTRICTS("q", "QName",
                          "<enumeration value='u:a'/><enumeration xmlns:u='urn:v' "
                          "value='u:a'/>") "<element name='f' type='QName' fixed='u:b'/>"));
    assert_true(has_value(&schema, "p", "aa") && has_value(&schema, "p", "bb"));
    assert_false(has_value(&schema, "p", "ab") || has_value(&schema, "p", "a"));
    assert_true(has_value(&schema, "q", "{urn:u}a") && has_value(&schema, "q", "{urn:v}a"));
    assert_false(has_value(&schema, "q", "{urn:t}a"));
    assert_string_equal(schema_string(&schema, element_called(&schema, "f")->preset), "{urn:u}b");
    schema_free(&schema);
}

TEST(facets_that_xerces_cannot_take) {
    const char *dash = XSD(RESTRICTS("r", "string", "<pattern value='a[-]'/>"));
    judges(dash, "<r" IN_T ">a-</r>", "valid");
    judges(dash, "<r" IN_T ">ab</r>", "not a value");
    const char *list = XSD(RESTRICTS("r", "NMTOKENS", "<length value='2'/><minLength value='1'/>"));
    judges(list, "<r" IN_T ">a b</r>", "valid");
    judges(list, "<r" IN_T ">a</r>", "not a value");
    reads(XSD("\n" RESTRICTS("r", "string", "\n<pattern value='(a'/>")), "schema:3:1: error");
    checks(XSD(RESTRICTS("r", "string", "<pattern value='(a+)+b'/>")),
           "<r" IN_T ">aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa</r>",
           "not a value");
}

TEST(what_may_stand_for_what) {
    const char *text = XSD("<complexType name='B'/>" EXTENDS("E", "t:B") EXTENDS(
        "F", "t:E") "<complexType name='R'><complexContent><restriction "
                    "base='t:B'/></complexContent></complexType>"
                    "<element name='open' type='t:B'/><element name='shut' type='t:B' "
                    "block='extension'/>"
                    "<element name='m' type='t:E' substitutionGroup='t:open' abstract='true'/>"
                    "<element name='n' type='t:F' substitutionGroup='t:m'/>"
                    "<element name='x' type='t:E' substitutionGroup='t:shut'/>"
                    "<element name='y' type='t:R' substitutionGroup='t:shut'/>"
                    "<element name='number' type='short'/><element name='any'/>");
    Schema schema = schema_of(text);
    static const struct {
        const char *element;
        uint32_t types;
        const char *substitute;
    } CASES[] = {{"open", 3, "n"}, {"shut", 1, "y"}, {"m", 1, "n"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const Element *element = element_called(&schema, CASES[i].element);
        assert_int_equal(table_key(&schema.type_sets, element->other_types).len, CASES[i].types);
        assert_int_equal(element->substitutes.len, 1);
        assert_ptr_equal(&schema.elements.at[element->substitutes.at[0]],
                         element_called(&schema, CASES[i].substitute));
    }
    assert_int_equal(element_called(&schema, "any")->type, schema.any_type);
    schema_free(&schema);
    judges(text, "<shut" IN_T " i:type='R'/>", "valid");
    judges(text, "<shut" IN_T " i:type='F'/>", "invalid");
    judges(text, "<number" IN_T " i:type='s:byte'>1</number>", "valid");
    judges(text, "<any" IN_T " i:type='s:anyType'><z/></any>", "valid");
    judges(text, "<any" IN_T " i:type='Z'/>", "no type of the schema");
}

TEST(nil_and_fixed) {
    const char *text = XSD("<element name='d' type='int' default='1' nillable='true'/>"
                           "<element name='f' type='int' fixed='1' nillable='true'/>"
                           "<element name='m' fixed='x'/>" HOLDS(
                               "twins", "<sequence><element name='a' type='int' fixed='1'/>"
                                        "<element name='a' type='int' fixed='2'/></sequence>"));
    judges(text, "<d" IN_T " i:nil='true'/>", "valid");
    judges(text, "<d" IN_T " i:nil='true'>1</d>", "must be empty");
    judges(text, "<f" IN_T " i:nil='true'/>", "has a fixed value");
    judges(text, "<f" IN_T "> 01</f>", "valid");
    judges(text, "<m" IN_T " i:nil='false'/>", "not nillable");
    judges(text, "<m" IN_T ">y</m>", "is fixed");
    judges(text, "<m" IN_T ">x<z/></m>", "may hold no element");
    judges(text, "<twins" IN_T "><a>1</a><a>2</a></twins>", "valid");
    judges(text, "<twins" IN_T "><a>1</a><a>1</a></twins>", "is fixed");
    const char *mixed = XSD("<element name='m' fixed='x'><complexType mixed='true'/></element>");
    judges(mixed, "<m" IN_T ">x</m>", "valid");
    judges(mixed, "<m" IN_T ">y</m>", "is fixed");
    judges(text, "<p:m/>", "invalid: doc:1");
}

TEST(wildcards) {
    const char *text =
        XSD(HOLDS("none", "<sequence><any namespace='' minOccurs='0'/></sequence>") HOLDS(
            "r",
            "<sequence><any namespace='##other' processContents='skip'/>"
            "<any namespace='##local ##targetNamespace urn:u' processContents='lax'/></sequence>"));
    judges(text, "<r" IN_T "><x xmlns='urn:x' i:nil='true'>1</x><none/></r>", "valid");
    judges(text, "<r" IN_T "><x xmlns=''/><none/></r>", "cannot come there");
    judges(text, "<r" IN_T "><x xmlns='urn:x'/><x xmlns='urn:x'/></r>", "cannot come there");
    judges(text, "<none" IN_T "><none/></none>", "cannot come there");
}

TEST(large_bounds) {
    const char *text = XSD(HOLDS(
        "r", "<sequence maxOccurs='3'><element name='a' minOccurs='2' maxOccurs='9000'/>"
             "<element name='b' minOccurs='0' maxOccurs='99999999999999999999'/></sequence>"));
    static const uint32_t COUNTS[] = {1, 2, 27000, 27001};
    for (size_t i = 0; i < COUNT_OF(COUNTS); i++) {
        Text document = {0};
        text_add(&document, "<r" IN_T ">");
        add_times(&document, "<a/>", COUNTS[i]);
        text_add(&document, "</r>");
        judges(text, document.at, i == 1 || i == 2 ? "valid" : "does not follow");
        text_free(&document);
    }
}

TEST(several_files) {
    put("chameleon.xsd",
        "<x:schema xmlns:x='http://www.w3.org/2001/XMLSchema'><x:simpleType name='S'>"
        "<x:restriction base='x:int'/></x:simpleType><x:element name='c' type='S'/></x:schema>");
    judges(XSD("<include schemaLocation='chameleon.xsd'/>"), "<c" IN_T ">1</c>", "valid");
    judges(
        XSD("<redefine schemaLocation='chameleon.xsd'><simpleType name='S'><restriction base='t:S'>"
            "<maxInclusive value='0'/></restriction></simpleType></redefine>"),
        "<c" IN_T ">1</c>", "invalid");
    put("u1.xsd",
        XSD_IN("urn:u",
               "<import namespace='urn:t'/><element name='one' substitutionGroup='t:r'/>"));
    put("u2.xsd", XSD_IN("urn:u", "<element name='two'/>"));
#define BOTH                                                                                       \
    "<import namespace='urn:u' schemaLocation='u1.xsd'/><import namespace='urn:v'/>"               \
    "<import namespace='urn:u' schemaLocation='u2.xsd'/><element name='r'/>"
    judges(XSD(BOTH), "<one xmlns='urn:u'/>", "valid");
    judges(XSD(BOTH), "<two xmlns='urn:u'/>", "invalid");
    judges(XSD(BOTH HOLDS("s", "<all><element ref='u:two'/></all>")), "<two xmlns='urn:u'/>",
           "valid");
    reads(XSD("\n <import namespace='urn:u' schemaLocation='gone.xsd'/>"),
          "schema:2:2: error: cannot load `gone.xsd`");
    put("bad.xsd", XSD("<!--\n--><annotation>\n</annotation><element\nname='e' type='t:none'/>"));
    reads(XSD("<include schemaLocation='bad.xsd'/>"), "bad.xsd:3:14: error");
}

TEST(xml_attributes_and_doctypes) {
#define USES_LANG HOLDS("r", "<attribute ref='xml:lang'/>")
    judges(XSD(USES_LANG), "<r" IN_T " xml:lang='en'/>", "valid");
    judges(XSD("<import namespace='http://www.w3.org/XML/1998/namespace' "
               "schemaLocation='gone.xsd'/>" USES_LANG),
           "<r" IN_T " xml:lang='!'/>", "invalid");
    judges("<!DOCTYPE schema PUBLIC 'p' 'XMLSchema.dtd' [<!ENTITY n 'int'>]>" XSD(
               "<element name='r' type='&n;'/>"),
           "<!DOCTYPE r SYSTEM 'gone.dtd' [<!ENTITY n '1'><!ATTLIST r v CDATA 'x'>]><r" IN_T
           ">&n;</r>",
           "valid");
}

TEST(version_1_1_is_refused_by_name) {
    reads(XSD(HOLDS("r", "\n<assert test='true()'/>")), "schema:2:1: error: `assert` belongs");
    reads(XSD(RESTRICTS("r", "int", "<assertion test='1'/>")), "`assertion` belongs");
    reads(XSD("<element name='r'><alternative/></element>"), "`alternative` belongs");
    reads(XSD(HOLDS("r", "<openContent/>")), "`openContent` belongs");
    reads(XSD("<override schemaLocation='x'/>"), "`override` belongs");
    reads(XSD("<element name='r' type='dateTimeStamp'/>"), "`dateTimeStamp` belongs");
    reads(XSD("<annotation><appinfo><assert/></appinfo></annotation><element name='assert'/>"),
          "valid");
}

#define KEYED(on_r, on_a)                                                                          \
    XSD("<complexType name='T'><choice minOccurs='0' maxOccurs='unbounded'><element ref='t:a'/>"   \
        "<element name='v' type='decimal'/></choice><attribute name='k' type='int'/>"              \
        "<attribute name='to' type='long'/></complexType><element name='r' type='t:T'>" on_r       \
        "</element><element name='a' type='t:T'>" on_a "</element>")
#define SELECTS(selector, field) "<selector xpath='" selector "'/><field xpath='" field "'/>"

TEST(paths) {
    Schema schema =
        schema_of(KEYED("<key name='k'>" SELECTS(
                            ".//t:a/./u:* | b", "./t:v/@*") "</key>"
                                                            "<keyref name='f' refer='t:k'>" SELECTS(
                                                                ".", ".") "</keyref>",
                        ""));
    const Identity *key = &schema.identities.at[0], *keyref = &schema.identities.at[1];
    const Path *first = &key->selector.at[0], *field = &key->fields.at[0].at[0];
    assert_true(key->kind == IDENTITY_KEY && keyref->kind == IDENTITY_KEYREF &&
                keyref->refers == 0);
    assert_true(first->descends && first->steps.len == 2 && first->steps.at[1].local == NONE);
    assert_string_equal(schema_string(&schema, first->steps.at[1].space), "urn:u");
    assert_int_equal(key->selector.at[1].steps.at[0].space, 0);
    assert_true(field->attribute && field->steps.len == 2 && field->steps.at[1].space == NONE);
    assert_int_equal(keyref->selector.at[0].steps.len, 0);
    schema_free(&schema);
}

TEST(keys) {
    const char *global =
        KEYED("<key name='k'>" SELECTS(".//t:a|t:a", "@k") "</key>"
                                                           "<keyref name='f' refer='t:k'>" SELECTS(
                                                               ".//t:a", "t:v/.") "</keyref>",
              "");
    checks(global, "<r" IN_T "><a k='1'><v>2.0</v></a><a k='2'/></r>", "valid");
    checks(global, "<r" IN_T "><a k='1'>\n<a k='01'/></a></r>",
           "doc:2: `a` breaks the key `k`: \"01\" is on line 1 already");
    checks(global, "<r" IN_T "><a/></r>", "a field has no value");
    checks(global, "<r" IN_T "><a k='1'><v>2</v></a></r>", "\"2\" is no value of `k`");
    checks(global, "<r" IN_T "><a k='1'><v>1</v><v>1</v></a></r>", "more than one value");
    const char *inner =
        KEYED("", "<unique name='k'>" SELECTS("t:v", ".") "</unique>"
                                                          "<keyref name='f' refer='t:k'>" SELECTS(
                                                              ".", "@to") "</keyref>");
    checks(inner, "<r" IN_T "><a to='2'><v>1</v><a><v>1</v><v>2</v></a></a></r>", "valid");
    checks(inner, "<r" IN_T "><a><v>1</v><a to='1'/></a></r>", "is no value");
    checks(inner, "<r" IN_T "><a><v>1</v></a><a to='1'/></r>", "is no value");
    checks(KEYED("<unique name='k'>" SELECTS(".", "t:a") "</unique>", ""), "<r" IN_T "><a/></r>",
           "no simple content");
}

TEST(keys_in_a_deep_document) {
    Text document = {0};
    text_add(&document, "<r" IN_T ">");
    for (uint32_t i = 1; i < 5000; i++)
        text_format(&document, "<a k='%u'>", i);
    add_times(&document, "</a>", 4999);
    text_add(&document, "</r>");
    judges(KEYED("", "<key name='k'>" SELECTS(".//t:a", "@k") "</key><key name='l'>" SELECTS(
                         "t:a", "@k") "</key>"),
           document.at, "valid");
    text_free(&document);
}

enum { WORD = 7 };

static uint32_t follow(uint32_t places, const uint32_t reach[WORD + 1]) {
    uint32_t next = 0;
    for (uint32_t i = 0; i <= WORD; i++)
        next |= places >> i & 1 ? reach[i] : 0;
    return next;
}

/* Draws a particle over a and b. Bit j of reach[i] says that it matches the word from i to j. */
static void draw(Rng *rng, uint32_t depth, const char *word, uint32_t reach[WORD + 1], Text *out) {
    uint32_t least = rng_below(rng, 3), most = MAX(least, 1U) + rng_below(rng, 3);
    uint32_t kind = depth == 0   ? rng_below(rng, 2)
                    : depth == 3 ? 2 + rng_below(rng, 2)
                                 : rng_below(rng, 4);
    uint32_t once[WORD + 1] = {0}, part[WORD + 1], length = (uint32_t)strlen(word);
    static const char *const TAGS[] = {"element ref='t:a'", "element ref='t:b'", "sequence",
                                       "choice"};
    text_format(out, "<%s minOccurs='%u' maxOccurs='%u'>", TAGS[kind], least, most);
    for (uint32_t i = 0; i <= length; i++)
        once[i] = kind == 2 ? 1U << i : kind < 2 && word[i] == "ab"[kind] ? 2U << i : 0;
    for (int parts = 0; kind >= 2 && parts < 2; parts++) {
        draw(rng, depth - 1, word, part, out);
        for (uint32_t i = 0; i <= length; i++)
            once[i] = kind == 2 ? follow(once[i], part) : once[i] | part[i];
    }
    text_format(out, "</%s>", kind < 2 ? "element" : TAGS[kind]);
    for (uint32_t i = 0; i <= WORD; i++) {
        reach[i] = 0;
        for (uint32_t times = 0, at = 1U << i; times <= most; times++, at = follow(at, once))
            reach[i] |= times >= least ? at : 0;
    }
}

TEST(content_models_agree_with_an_oracle) {
    uint64_t matched = 0, refused = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(600); seed++) {
        Rng rng = {seed};
        char word[WORD + 1] = {0};
        for (uint32_t i = rng_below(&rng, WORD + 1); i-- > 0;)
            word[i] = "ab"[rng_below(&rng, 2)];
        uint32_t reach[WORD + 1];
        Text model = {0}, text = {0};
        draw(&rng, 3, word, reach, &model);
        text_format(&text, XSD("<element name='a'/><element name='b'/>" HOLDS("r", "%s")),
                    model.at);
        Schema schema = schema_of(text.at);
        Budget budget = {0};
        ContentMatcher matcher = content_matcher(&schema, &budget);
        uint32_t state = content_start(&matcher, type_of(&schema, "r")->particle);
        for (const char *at = word; *at && state != NONE; at++)
            state = content_step(&matcher, state, element_called(&schema, (char[]){*at, 0})->name)
                        .state;
        bool expected = reach[0] >> strlen(word) & 1;
        if ((state != NONE && content_may_end(&matcher, state)) != expected)
            fail_msg("%s on %s", model.at, word);
        ++*(expected ? &matched : &refused);
        content_matcher_free(&matcher);
        schema_free(&schema);
        text_free(&model);
        text_free(&text);
    }
    assert_enough(matched, 600, 20);
    assert_enough(refused, 600, 20);
}

static void *read_and_judge(void *right) {
    for (int i = 0; i < 20; i++) {
        char *outcome =
            outcome_of("shared.xsd", NULL, "<r" IN_T "><a k='1'/><a k='1'/></r>", false);
        *(int *)right += strstr(outcome, "breaks the key") != NULL;
        free(outcome);
    }
    return NULL;
}

TEST(threads) {
    put("shared.xsd", KEYED("<key name='k'>" SELECTS("t:a", "@k") "</key>", ""));
    pthread_t threads[4];
    int right[COUNT_OF(threads)] = {0};
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        assert_int_equal(pthread_create(&threads[i], NULL, read_and_judge, &right[i]), 0);
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        pthread_join(threads[i], NULL);
        assert_int_equal(right[i], 20);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(attributes_are_inherited_and_restricted),
        cmocka_unit_test(facets),
        cmocka_unit_test(facets_that_xerces_cannot_take),
        cmocka_unit_test(what_may_stand_for_what),
        cmocka_unit_test(nil_and_fixed),
        cmocka_unit_test(wildcards),
        cmocka_unit_test(large_bounds),
        cmocka_unit_test(several_files),
        cmocka_unit_test(xml_attributes_and_doctypes),
        cmocka_unit_test(version_1_1_is_refused_by_name),
        cmocka_unit_test(paths),
        cmocka_unit_test(keys),
        cmocka_unit_test(keys_in_a_deep_document),
        cmocka_unit_test(content_models_agree_with_an_oracle),
        cmocka_unit_test(threads),
    };
    return cmocka_run_group_tests(tests, enter_scratch, NULL);
}
