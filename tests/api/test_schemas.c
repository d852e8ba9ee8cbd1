/* The header's functions for XML. */
#include "tabg.h"
#include "tests/support/program.h"
#include "tests/support/test.h"

static tabg_schema *orders(void) {
    tabg_schema *schema = tabg_schema_load("instances/xml/orders.xsd", NULL, NULL, 0, NULL, NULL);
    assert_non_null(schema);
    return schema;
}

TEST(a_sample_passes_the_check_until_more_is_required) {
    tabg_schema *schema = orders();
    tabg_verdict verdict = TABG_UNKNOWN;
    tabg_error *error = NULL;
    assert_false(tabg_schema_require(schema, "|lines| = 3", &error));
    assert_contains(tabg_error_message(error), "did you mean `line`?");
    assert_true(tabg_schema_require(schema, "|line| = 3 and |order| = 1", NULL));
    char *document = tabg_schema_sample(schema, &verdict, NULL, NULL);
    assert_int_equal(verdict, TABG_NONEMPTY);
    const char *path = scratch_file("sample.xml", document);
    char *nothing = tabg_schema_check(schema, path, NULL, NULL);
    assert_string_equal(nothing, "");
    assert_true(tabg_schema_require(schema, "|product| = 2", NULL));
    char *why = tabg_schema_check(schema, path, NULL, NULL),
         *reason = tabg_schema_sample(schema, &verdict, NULL, NULL);
    assert_contains(why, "|product| = 2");
    assert_int_equal(verdict, TABG_EMPTY);
    assert_contains(reason, "|line| = 3");
    tabg_error_free(error);
    tabg_string_free(document);
    tabg_string_free(nothing);
    tabg_string_free(why);
    tabg_string_free(reason);
    tabg_schema_free(schema);
}

static void gather(void *texts, tabg_cover_part part, const char *text) {
    text_format((Text *)texts + part, "%s;", text);
}

TEST(a_cover_names_what_the_requirement_rules_out) {
    tabg_schema *schema = orders();
    Text texts[3] = {{0}};
    assert_true(tabg_schema_require(schema, "|note| = 0", NULL));
    assert_true(tabg_schema_cover(schema, gather, texts, NULL, NULL));
    assert_contains(text_string(&texts[TABG_COVER_DOCUMENT]), " quantity=");
    assert_string_equal(text_string(&texts[TABG_COVER_IMPOSSIBLE]), "order/note;");
    assert_string_equal(text_string(&texts[TABG_COVER_UNSETTLED]), "");
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        text_free(&texts[i]);
    tabg_schema_free(schema);
}

TEST(an_unknown_root_is_an_input_error) {
    tabg_error *error = NULL;
    assert_null(tabg_schema_load("instances/xml/orders.xsd", "shops", NULL, 0, NULL, &error));
    assert_int_equal(tabg_error_kind_of(error), TABG_ERROR_INPUT);
    tabg_error_free(error);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sample_passes_the_check_until_more_is_required),
        cmocka_unit_test(a_cover_names_what_the_requirement_rules_out),
        cmocka_unit_test(an_unknown_root_is_an_input_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
