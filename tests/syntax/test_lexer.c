/* The short way through plain names and usual signs agrees with the rule for all names. */
#include "base/rng.h"
#include "syntax/lexer.h"
#include "tests/support/test.h"

static const char *const PIECES[] = {"q", "Z", "0",  "_",  "abcdefg", "abcdefgh", "@",
                                     "'", "-", "->", "é",  "→",       "(",        ")",
                                     ",", " ", "\n", "\t", ":"};

/* The length of the longest bare name at the start of a text, or 0. */
static size_t longest_name(const char *text) {
    char *start = mem_string(text);
    size_t length = strcspn(start, "(), \n\t:");
    for (; length > 0; length--) {
        start[length] = '\0';
        if (name_is_bare(start))
            break;
    }
    free(start);
    return length;
}

/* Returns the number of names. */
static uint32_t assert_tokens_spell(const Tokens *tokens, const char *text) {
    uint32_t names = 0;
    const char *at = text;
    for (uint32_t i = 0; i + 1 < tokens->list.len; i++) {
        Token token = tokens->list.at[i];
        at += strspn(at, " \n\t");
        assert_ptr_equal(at, text + token.offset);
        const char *spelt = token.kind == TOKEN_NAME ? names_get(&tokens->words, token.word)
                            : token.kind == TOKEN_ARROW && *at != '-'
                                ? "→"
                                : token_spelling((TokenKind)token.kind);
        assert_int_equal(strncmp(at, spelt, strlen(spelt)), 0);
        assert_int_equal(longest_name(at), token.kind == TOKEN_NAME ? strlen(spelt) : 0);
        names += token.kind == TOKEN_NAME;
        at += strlen(spelt);
    }
    assert_int_equal(at[strspn(at, " \n\t")], '\0');
    return names;
}

TEST(tokens_spell_the_text) {
    enum { CASES = 2000, MOST_PIECES = 200 };
    uint64_t several = 0;
    for (uint64_t i = 0; i < test_cases(CASES); i++) {
        Rng rng = {test_first_seed() + i};
        Text text = {0};
        for (uint32_t left = 1 + rng_below(&rng, MOST_PIECES); left > 0; left--)
            text_add(&text, PIECES[rng_below(&rng, COUNT_OF(PIECES))]);
        Source source;
        Tokens tokens;
        Error error = {0};
        assert_true(source_from_bytes(&source, "text", text.at, text.len, &error));
        assert_true(tokens_read(&tokens, &source, false, &error));
        several += assert_tokens_spell(&tokens, text_string(&text)) > 2;
        tokens_free(&tokens);
        source_free(&source);
        text_free(&text);
    }
    assert_enough(several, CASES, 80);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(tokens_spell_the_text)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
