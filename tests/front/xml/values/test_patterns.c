/* Patterns against a backtracking matcher, and their classes and limits by example. */
#include "base/bounds.h"
#include "tests/front/xml/values/simple_types.h"

enum { LONGEST = 5, UNBOUNDED = 99, MOST_NODES = 64 };
static const char ALPHABET[] = "ab ";

typedef struct Node {
    enum { CLASS, BOTH, EITHER, REPEAT } kind;
    const char *members;
    uint32_t least, most;
    const struct Node *left, *right;
} Node;

typedef struct {
    Node nodes[MOST_NODES];
    uint32_t count;
} Tree;

static const Node *draw(Rng *rng, Tree *tree, uint32_t depth, Text *out) {
    static const char *const CLASSES[][2] = {{"a", "a"},
                                             {"b", "b"},
                                             {" ", " "},
                                             {"[a-b]", "ab"},
                                             {"[ a-c-[b-z]]", " a"},
                                             {"[ ab-[^\\w]]", "ab"}};
    Node *node = &tree->nodes[tree->count++];
    *node = (Node){.kind = depth == 0 ? CLASS : rng_below(rng, 4)};
    if (node->kind == CLASS) {
        const char *const *class = CLASSES[rng_below(rng, COUNT_OF(CLASSES))];
        text_add(out, class[0]);
        node->members = class[1];
        return node;
    }
    text_add(out, "(");
    node->left = draw(rng, tree, depth - 1, out);
    text_add(out, node->kind == EITHER ? "|" : node->kind == BOTH ? ")(" : "");
    if (node->kind != REPEAT)
        node->right = draw(rng, tree, depth - 1, out);
    text_add(out, ")");
    node->least = rng_below(rng, 3);
    node->most = rng_percent(rng, 40) ? UNBOUNDED : node->least + rng_below(rng, 3);
    if (node->kind == REPEAT && node->most == UNBOUNDED)
        text_add(out, node->least == 0 ? "*" : node->least == 1 ? "+" : "{2,}");
    else if (node->kind == REPEAT)
        text_format(out, "{%u,%u}", node->least, node->most);
    return node;
}

/* `done` is how often a repeat has matched so far. */
static bool matches(const Node *node, const char *text, size_t length, uint32_t done) {
    if (node->kind == CLASS)
        return length == 1 && strchr(node->members, *text);
    if (node->kind == EITHER)
        return matches(node->left, text, length, 0) || matches(node->right, text, length, 0);
    bool repeat = node->kind == REPEAT;
    if (repeat && (done == node->most || (length == 0 && done >= node->least)))
        return length == 0;
    for (size_t cut = repeat && done >= node->least; cut <= length; cut++)
        if (matches(node->left, text, cut, 0) &&
            matches(repeat ? node : node->right, text + cut, length - cut, repeat ? done + 1 : 0))
            return true;
    return false;
}

static bool collapsed(const char *text, size_t length) {
    return length == 0 || (*text != ' ' && text[length - 1] != ' ' && !strstr(text, "  "));
}

TEST(patterns_lengths_and_white_space_meet_as_the_matcher_says) {
    enum { CASES = 1500 };
    uint64_t shared_some = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(CASES); seed++) {
        Rng rng = {seed};
        ValueTypes *types = value_types_new();
        Tree trees[2] = {0};
        Text patterns[2] = {0};
        for (int i = 0; i < 2; i++)
            draw(&rng, &trees[i], 4, &patterns[i]);
        bool token = rng_percent(&rng, 40);
        uint32_t shortest = rng_below(&rng, 3);
        uint32_t first = RESTRICT(
            BUILTIN(token ? "token" : "string"), {FACET_PATTERN, patterns[0].at},
            {FACET_MIN_LENGTH, (const char[]){(char)('0' + shortest), 0}}, {FACET_MAX_LENGTH, "5"});
        uint32_t second = RESTRICT(BUILTIN("string"), {FACET_PATTERN, patterns[1].at});
        uint64_t in_first = 0, in_both = 0;
        for (uint32_t length = 0, words = 1; length <= LONGEST; length++, words *= 3)
            for (uint32_t word = 0; word < words; word++) {
                char text[LONGEST + 1] = {0};
                for (uint32_t i = 0, rest = word; i < length; i++, rest /= 3)
                    text[i] = ALPHABET[rest % 3];
                bool one = length >= shortest && (!token || collapsed(text, length)) &&
                           matches(trees[0].nodes, text, length, 0);
                bool other = matches(trees[1].nodes, text, length, 0);
                assert_int_equal(has_text(types, second, text), other);
                in_first += one;
                in_both += one && other;
            }
        assert_values(types, KEY(first), in_first);
        assert_values(types, KEY(second, first), in_both);
        assert_values(types, KEY(RESTRICT(first, {FACET_PATTERN, patterns[1].at})), in_both);
        shared_some += in_both > 0;
        text_free(&patterns[0]);
        text_free(&patterns[1]);
        value_types_free(types);
    }
    assert_enough(shared_some, CASES, 15);
}

TEST(classes_hold_what_the_standard_says) {
    static const char *const CASES[][3] = {
        {"\\p{Lu}\\P{Lu}", "Éé", "éÉ"}, {"\\p{IsGreek}+", "αβ", "ab"},
        {"[\\P{Ll}]", "A", "a"},        {"\\d\\D", "٣x", "x3"},
        {"\\w\\W", "+-", "-+"},         {"\\i\\c\\I\\C", "_-- ", "-_- "},
        {"\\s\\S", "\ta", "a\t"},       {".", "\U00010330", "\n"},
        {"[^a-c-[x]]", "d", "x"},       {"[a-]\\^$", "-^$", "b^$"},
        {"[\\-\\]]\\n", "]\n", "]n"},   {"(a?){3}b", "ab", "aaaab"},
        {"[\\s\\S]", "\r", "\x01"},     {"\\p{IsLatin-1Supplement}", "é", "e"}};
    ValueTypes *types = value_types_new();
    for (size_t c = 0; c < COUNT_OF(CASES); c++) {
        uint32_t type = RESTRICT(BUILTIN("string"), {FACET_PATTERN, CASES[c][0]});
        assert_true(has_text(types, type, CASES[c][1]));
        assert_false(has_text(types, type, CASES[c][2]));
    }
    assert_values(types,
                  KEY(RESTRICT(BUILTIN("string"), {FACET_PATTERN, "a"}, {FACET_PATTERN, "b|"})), 3);
    /* Other scripts have digits too, which come after ours. */
    uint32_t digit = RESTRICT(BUILTIN("string"), {FACET_PATTERN, "\\d"});
    assert_value_at(types, digit, 9, "0");
    assert_value_at(types, digit, 10, "٠");
    assert_true(value_type_count(types, digit) > 100);
    value_types_free(types);
}

TEST(a_large_automaton_still_gives_values_and_a_bound) {
    static const char *const PATTERNS[] = {"(a|b)*a(a|b){30}", ".{3000,4000}",
                                           "(a{1,1000}b?){1,1000}", "(a|b){0,20}a(a|b){20}"};
    ValueTypes *types = value_types_new();
    for (size_t p = 0; p < COUNT_OF(PATTERNS); p++) {
        uint32_t type = RESTRICT(BUILTIN("token"), {FACET_PATTERN, PATTERNS[p]});
        Names keys = {0};
        assert_int_equal(take_values(types, KEY(type), 0, 50, &keys), 50);

        assert_true(value_type_count(types, type) >= ((1ULL << 21) - 1) << 20);
        names_free(&keys);
    }
    value_types_free(types);
}

static void assert_refused(const char *pattern, const char *why) {
    ValueTypes *types = value_types_new();
    Error error = {0};
    Facet facet = {FACET_PATTERN, pattern};
    assert_int_equal(value_type_restricted(types, BUILTIN("string"), &facet, 1, &error), NONE);
    assert_int_equal(error.kind, ERROR_INPUT);
    assert_contains(error.message, why);
    error_clear(&error);
    value_types_free(types);
}

TEST(a_bad_pattern_is_refused_with_its_place) {
    assert_refused("é(a", "at character 4: expected ')'");
    assert_refused("a)", "closes nothing");
    assert_refused("a**", "nothing to repeat");
    assert_refused("[a", "expected ']'");
    assert_refused("[z-a]", "a range");
    assert_refused("a{3,2}", "less than the first");
    assert_refused("\\b", "no such escape");
    assert_refused("\\p{IsNowhere}", "no category or block");
    assert_refused("a{99999999999}", "limit of 2147483647");
    Text text = {0};
    while (text.len <= NESTING_LIMIT)
        text_add(&text, "(");
    assert_refused(text.at, "limit of 1000");
    while (text.len <= PATTERN_SIZE_LIMIT)
        text_add(&text, "a");
    assert_refused(text.at, "limit of 100000 bytes");
    text_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(patterns_lengths_and_white_space_meet_as_the_matcher_says),
        cmocka_unit_test(classes_hold_what_the_standard_says),
        cmocka_unit_test(a_large_automaton_still_gives_values_and_a_bound),
        cmocka_unit_test(a_bad_pattern_is_refused_with_its_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
