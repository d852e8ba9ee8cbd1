/* Simple types: numbers and dates against brute force, and the other kinds by example. */
#include "tests/front/xml/values/simple_types.h"

#include <time.h>

/* Numbers in hundredths. */
typedef struct {
    int low, high;
    bool strict[2];
    uint32_t total, fraction;
    bool ends_in_five;
} Numbers;

static bool numbers_have(const Numbers *n, int value) {
    uint32_t fraction = value % 10 ? 2U : value % 100 ? 1U : 0U;
    uint32_t whole = abs(value) >= 1000 ? 2 : abs(value) >= 100;
    int last = abs(value) / (fraction == 2 ? 1 : fraction == 1 ? 10 : 100) % 10;
    return value >= n->low + n->strict[0] && value <= n->high - n->strict[1] &&
           fraction <= n->fraction && whole + fraction <= n->total &&
           (!n->ends_in_five || last == 5);
}

static uint32_t draw_numbers(ValueTypes *types, Rng *rng, Numbers *n) {
    int step = rng_percent(rng, 50) ? 50 : 1;
    n->low = ((int)rng_below(rng, 1500) - 1200) / step * step;
    n->high = n->low + (int)rng_below(rng, 1500) / step * step;
    n->total = 1 + rng_below(rng, 4);
    n->fraction = rng_below(rng, 3);
    n->ends_in_five = rng_percent(rng, 20);
    Text texts[4] = {0};
    for (int end = 0; end < 2; end++) {
        int value = end ? n->high : n->low;
        n->strict[end] = rng_percent(rng, 50);
        text_format(&texts[end], "%c%d.%02d", value < 0 ? '-' : '+', abs(value) / 100,
                    abs(value) % 100);
        text_format(&texts[2 + end], "%u", end ? n->fraction : n->total);
    }
    uint32_t type = RESTRICT(
        BUILTIN("decimal"), {n->strict[0] ? FACET_MIN_EXCLUSIVE : FACET_MIN_INCLUSIVE, texts[0].at},
        {n->strict[1] ? FACET_MAX_EXCLUSIVE : FACET_MAX_INCLUSIVE, texts[1].at},
        {FACET_TOTAL_DIGITS, texts[2].at}, {FACET_FRACTION_DIGITS, texts[3].at});
    for (size_t t = 0; t < COUNT_OF(texts); t++)
        text_free(&texts[t]);
    return n->ends_in_five ? RESTRICT(type, {FACET_PATTERN, ".*5"}) : type;
}

TEST(decimals_are_counted_and_reached_alone_together_and_in_unions) {
    enum { CASES = 150 };
    uint64_t shared_some = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(CASES); seed++) {
        Rng rng = {seed};
        ValueTypes *types = value_types_new();
        Numbers a, b;
        uint32_t first = draw_numbers(types, &rng, &a), second = draw_numbers(types, &rng, &b);
        uint64_t in_first = 0, in_both = 0, in_either = 0;
        for (int value = -1200; value <= 1800; value++) {
            in_first += numbers_have(&a, value);
            in_both += numbers_have(&a, value) && numbers_have(&b, value);
            in_either += numbers_have(&a, value) || numbers_have(&b, value);
        }
        if (a.ends_in_five)
            assert_reached(types, first, in_first);
        else
            assert_values(types, KEY(first), in_first);
        assert_values(types, KEY(first, second), in_both);
        assert_reached(types, value_type_union(types, KEY(first, second)), in_either);
        shared_some += in_both > 0;
        value_types_free(types);
    }
    assert_enough(shared_some, CASES, 30);
}

static bool same_value(ValueTypes *types, const char *type, const char *text,
                       const char *other_type, const char *other) {
    Text a = {0}, b = {0};
    assert_true(value_read(types, BUILTIN(type), text, &a));
    assert_true(value_read(types, BUILTIN(other_type), other, &b));
    bool same = !strcmp(a.at, b.at);
    text_free(&a);
    text_free(&b);
    return same;
}

TEST(moments_agree_with_the_c_library) {
    ValueTypes *types = value_types_new();
    Rng rng = {test_first_seed()};
    for (uint64_t c = 0; c < test_cases(2000); c++) {
        time_t moment = (time_t)(rng_next(&rng) % 200000000000U) - 30000000000;
        int zone = (int)rng_below(&rng, 1681) - 840;
        time_t local = moment + zone * 60L;
        char greenwich[32], there[32];
        struct tm fields;
        assert_true(strftime(greenwich, sizeof greenwich, "%Y-%m-%dT%H:%M:%SZ",
                             gmtime_r(&moment, &fields)));
        assert_true(strftime(there, sizeof there, "%Y-%m-%dT%H:%M:%S", gmtime_r(&local, &fields)));
        Text text = {0}, key = {0};
        text_format(&text, "%s%c%02d:%02d", there, zone < 0 ? '-' : '+', abs(zone) / 60,
                    abs(zone) % 60);
        assert_true(same_value(types, "dateTime", text.at, "dateTime", greenwich));
        text_format(&key, "%sZ", there);
        assert_int_equal(same_value(types, "dateTime", text.at, "dateTime", key.at), zone == 0);
        text_free(&text);
        text_free(&key);
    }
    value_types_free(types);
}

TEST(each_built_in_type_starts_as_a_person_would_and_goes_on) {
    /* A name, its first value, and a text that it does not have. */
    static const char *const CASES[][3] = {
        {"Name", "name-1", "-"},
        {"ID", "name-1", "1a"},
        {"NMTOKENS", "name-1", " "},
        {"language", "en", "a_b"},
        {"anyURI", "http://example.com/name-1", NULL},
        {"QName", "{}name-1", "{}1"},
        {"hexBinary", "AA", "ABC"},
        {"base64Binary", "aaaa", "ab=="},
        {"decimal", "1", "1e3"},
        {"int", "1", "2147483648"},
        {"integer", "1", "1.0"},
        {"negativeInteger", "-1", "-0"},
        {"float", "1", "+INF"},
        {"double", "1", "1e"},
        {"duration", "P1D", "P1DT"},
        {"dateTime", "2024-01-01T12:00:00", "2024-01-01T24:00:01"},
        {"time", "12:00:00", "12:00:00+14:01"},
        {"date", "2024-01-01", "2023-02-29"},
        {"gYearMonth", "2024-01", "2024-13"},
        {"gYear", "2024", "0000"},
        {"gMonthDay", "--01-01", "--02-30"},
        {"gDay", "---01", "---32"},
        {"gMonth", "--01", "--1"}};
    ValueTypes *types = value_types_new();
    for (size_t c = 0; c < COUNT_OF(CASES); c++) {
        uint32_t type = BUILTIN(CASES[c][0]);
        assert_value_at(types, type, 0, CASES[c][1]);
        assert_false(CASES[c][2] && has_text(types, type, CASES[c][2]));
        Names keys = {0};
        assert_int_equal(take_values(types, KEY(type), 0, 300, &keys), 300);
        names_free(&keys);
    }
    assert_int_equal(BUILTIN("anyType"), NONE);
    value_types_free(types);
}

TEST(keys_are_equal_when_values_are) {
    ValueTypes *types = value_types_new();
    assert_true(same_value(types, "boolean", " 1 ", "boolean", "true"));
    assert_true(same_value(types, "decimal", "+01.0", "byte", "1"));
    assert_true(same_value(types, "token", " a \n b", "string", "a b"));
    assert_true(same_value(types, "float", "16777217", "float", "1.6777216e7"));
    assert_true(same_value(types, "duration", "P1Y1DT1H", "duration", "P12MT1500M"));
    assert_true(same_value(types, "date", "2024-03-01+12:00", "date", "2024-02-29-12:00"));
    assert_true(same_value(types, "hexBinary", "0a", "hexBinary", "0A"));
    assert_true(same_value(types, "base64Binary", "Y Q = =", "base64Binary", "YQ=="));
    assert_false(same_value(types, "string", "1", "int", "1"));
    assert_false(same_value(types, "float", "1", "double", "1"));
    assert_false(same_value(types, "date", "2024-03-01", "date", "2024-03-01Z"));
    assert_false(same_value(types, "duration", "P1M", "duration", "P30D"));
    assert_false(same_value(types, "QName", "{a}b", "QName", "{}b"));
    value_types_free(types);
}

TEST(finite_types_are_counted_exactly_and_reached) {
    ValueTypes *types = value_types_new();
    uint32_t boolean = BUILTIN("boolean"), number = BUILTIN("int");
    uint32_t small = RESTRICT(number, {FACET_MIN_INCLUSIVE, "0"}, {FACET_MAX_INCLUSIVE, "3"});
    uint32_t words =
        RESTRICT(BUILTIN("string"), {FACET_ENUMERATION, "a"}, {FACET_ENUMERATION, "b c"},
                 {FACET_ENUMERATION, ""}, {FACET_ENUMERATION, "d"});
    assert_values(types, KEY(boolean), 2);
    assert_values(types, KEY(RESTRICT(boolean, {FACET_PATTERN, "1|true"})), 1);
    assert_values(types, KEY(RESTRICT(number, {FACET_ENUMERATION, "1"}, {FACET_ENUMERATION, "01"})),
                  1);
    assert_values(types, KEY(RESTRICT(words, {FACET_MAX_LENGTH, "1"})), 3);
    assert_values(types, KEY(RESTRICT(BUILTIN("byte"), {FACET_PATTERN, "\\d{1,3}"})), 128);
    assert_values(types, KEY(RESTRICT(BUILTIN("hexBinary"), {FACET_MAX_LENGTH, "1"})), 257);
    assert_values(types, KEY(RESTRICT(BUILTIN("hexBinary"), {FACET_PATTERN, "[aA][a-fA-F]"})), 6);
    assert_values(types, KEY(RESTRICT(BUILTIN("base64Binary"), {FACET_LENGTH, "1"})), 256);
    assert_values(types, KEY(RESTRICT(BUILTIN("date"), {FACET_PATTERN, "2024-02-\\d\\d"})), 29);
    assert_values(
        types, KEY(RESTRICT(BUILTIN("float"), {FACET_ENUMERATION, "0"}, {FACET_ENUMERATION, "1"})),
        2);
    /* Each month with no time zone, and in each of 1,681. */
    assert_true(value_type_count(types, BUILTIN("gMonth")) >= 12UL * 1682);
    /* The number 1 is still there, as 01. */
    assert_int_equal(value_type_count(types, value_type_union(types, KEY(boolean, small))), 6);
    assert_reached(
        types, RESTRICT(value_type_union(types, KEY(boolean, number)), {FACET_PATTERN, "\\d"}), 10);
    assert_reached(types, RESTRICT(value_type_list(types, words), {FACET_MAX_LENGTH, "2"}), 7);
    assert_reached(types, RESTRICT(value_type_list(types, small), {FACET_PATTERN, "\\d 0\\d"}), 16);
    assert_values(types, KEY(BUILTIN("ID"), words), 2);
    assert_values(types, KEY(BUILTIN("string"), number), 0);
    assert_values(
        types,
        KEY(RESTRICT(number, {FACET_PATTERN, "\\d"}), RESTRICT(number, {FACET_PATTERN, "\\d{3}"})),
        10);
    value_types_free(types);
}

TEST(indexes_in_any_order_reach_a_finite_type_once) {
    ValueTypes *types = value_types_new();
    uint32_t type = RESTRICT(BUILTIN("ID"), {FACET_PATTERN, "[A-C]-[0-9]{3}|z"});
    Names keys = {0};
    for (uint64_t i = 0; i < 3001; i++)
        assert_int_equal(take_values(types, KEY(type), (2000 + i * 1234) % 3001, 1, &keys), 1);
    assert_values(types, KEY(type), 3001);
    names_free(&keys);
    value_types_free(types);
}

TEST(facets_shape_the_first_value) {
    ValueTypes *types = value_types_new();
    assert_value_at(types, RESTRICT(BUILTIN("string"), {FACET_MAX_LENGTH, "4"}), 0, "a");
    assert_value_at(types, RESTRICT(BUILTIN("string"), {FACET_LENGTH, "8"}), 1, "aaaaaaab");
    assert_value_at(types, RESTRICT(BUILTIN("dateTime"), {FACET_PATTERN, ".*\\.\\d{3}Z"}), 0,
                    "2024-01-01T12:00:00.001Z");
    assert_value_at(types, RESTRICT(BUILTIN("date"), {FACET_MAX_EXCLUSIVE, "1900-03-01"}), 0,
                    "1900-02-28");
    assert_value_at(types, RESTRICT(BUILTIN("duration"), {FACET_MIN_EXCLUSIVE, "P1Y2M"}), 0,
                    "P14M1D");
    assert_value_at(
        types, RESTRICT(BUILTIN("double"), {FACET_ENUMERATION, "NaN"}, {FACET_ENUMERATION, "2.50"}),
        1, "2.50");
    assert_value_at(types, value_type_union(types, KEY(BUILTIN("IDREF"), BUILTIN("int"))), 0, "1");
    assert_value_at(types, RESTRICT(value_type_list(types, BUILTIN("ID")), {FACET_LENGTH, "2"}), 1,
                    "name-3 name-4");
    value_types_free(types);
}

TEST(a_flat_list_is_a_string) {
    ValueTypes *types = value_types_new();
    value_types_flatten_lists(types);
    assert_true(same_value(types, "NMTOKENS", " a  b", "string", "a b"));
    assert_false(has_text(types, BUILTIN("IDREFS"), "a 1"));
    uint32_t list = value_type_list(types, RESTRICT(BUILTIN("Name"), {FACET_ENUMERATION, "a"}));
    assert_value_at(types, list, 1, "a a");
    assert_values(types, KEY(list, BUILTIN("ID")), 1);
    value_types_free(types);
}

TEST(traits_items_and_descriptions) {
    ValueTypes *types = value_types_new();
    assert_int_equal(value_type_traits(types, BUILTIN("IDREFS")), TRAIT_IDREF | TRAIT_LIST);

    assert_int_equal(
        value_type_traits(types, value_type_union(types, KEY(BUILTIN("QName"), BUILTIN("IDREFS")))),
        TRAIT_QNAME | TRAIT_IDREF | TRAIT_LIST | TRAIT_UNION);
    uint32_t fewest, three = RESTRICT(BUILTIN("IDREFS"), {FACET_MIN_LENGTH, "3"});
    assert_int_equal(value_type_item(types, three, &fewest), BUILTIN("IDREF"));
    assert_int_equal(fewest, 3);
    Text text = {0};
    value_type_describe(types, BUILTIN("boolean"), &text);
    text_add(&text, "; ");
    value_type_describe(types, RESTRICT(BUILTIN("string"), {FACET_PATTERN, "[AB][0-9]{2}"}), &text);
    assert_string_equal(text.at,
                        "has only 2 values: true, false; has a pattern with only 200 values");
    text_free(&text);
    value_types_free(types);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decimals_are_counted_and_reached_alone_together_and_in_unions),
        cmocka_unit_test(moments_agree_with_the_c_library),
        cmocka_unit_test(each_built_in_type_starts_as_a_person_would_and_goes_on),
        cmocka_unit_test(keys_are_equal_when_values_are),
        cmocka_unit_test(finite_types_are_counted_exactly_and_reached),
        cmocka_unit_test(indexes_in_any_order_reach_a_finite_type_once),
        cmocka_unit_test(facets_shape_the_first_value),
        cmocka_unit_test(a_flat_list_is_a_string),
        cmocka_unit_test(traits_items_and_descriptions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
