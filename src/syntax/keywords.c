#include "syntax/keywords.h"

#include "base/bounds.h"

static const char *const KEYWORDS[SECTION_KINDS] = {
    "Ops",         "Vars",      "Automaton",   "Hedge",   "States", "Final",
    "Transitions", "Equations", "Constraints", "Formula", "TRS",    "Patterns",
};

const char *section_name(SectionKind kind) {
    return kind == SECTION_FINAL ? "Final States" : KEYWORDS[kind];
}

static SectionKind kind_of_word(const char *word) {
    SectionKind kind = SECTION_OPS;
    while (kind < SECTION_KINDS && !word_is_keyword(word, KEYWORDS[kind]))
        kind++;
    return kind;
}

bool name_is_section_keyword(const char *name) {
    return kind_of_word(name) != SECTION_KINDS;
}

typedef enum { STYLE_USUAL, STYLE_LOWER, STYLE_UPPER, STYLE_MIXED } Style;

static Style style_of(const char *word, SectionKind kind) {
    if (strcmp(word, KEYWORDS[kind]) == 0)
        return STYLE_USUAL;
    size_t capitals = 0;
    for (const char *at = word; *at; at++)
        capitals += *at <= 'Z';
    return capitals == 0 ? STYLE_LOWER : capitals == strlen(word) ? STYLE_UPPER : STYLE_MIXED;
}

typedef struct {
    const Parser *parser; /* at the first token */
    uint8_t *kind_by_word;
    bool *named_by_word;
    uint32_t open_brackets;
    uint32_t next_target; /* the token after `->` or after a `|` that follows a target */
} Scan;

static TokenKind kind_at(const Scan *scan, uint32_t token) {
    return parser_peek(scan->parser, token);
}

static const Token *token_at(const Scan *scan, uint32_t token) {
    return &scan->parser->tokens.list.at[token];
}

/* Whether the bracket at `open` holds the arguments of a rule or of an equation. */
static bool holds_arguments(const Scan *scan, uint32_t open) {
    uint32_t at = open;
    for (uint32_t depth = 0; kind_at(scan, at) != TOKEN_END; at++) {
        depth += kind_at(scan, at) == TOKEN_OPEN;
        if (kind_at(scan, at) == TOKEN_CLOSE && --depth == 0)
            break;
    }
    TokenKind after = kind_at(scan, at + 1);
    return after == TOKEN_ARROW || after == TOKEN_EQ || after == TOKEN_SAME || after == TOKEN_BAR;
}

/* Whether more left sides of a rule follow a word, as in `ops | dev -> team`. */
static bool heads_follow(const Scan *scan, uint32_t token) {
    uint32_t at = token + 1;
    while (kind_at(scan, at) == TOKEN_BAR && kind_at(scan, at + 1) == TOKEN_NAME)
        at += 2;
    return at > token + 1 && (kind_at(scan, at) == TOKEN_ARROW || kind_at(scan, at) == TOKEN_OPEN);
}

static bool is_infix(TokenKind sign) {
    return sign == TOKEN_ARROW || sign == TOKEN_EQ || sign == TOKEN_SAME || sign == TOKEN_DIFFERENT;
}

static bool signs_show_a_name(const Scan *scan, uint32_t token) {
    TokenKind before = token ? kind_at(scan, token - 1) : TOKEN_END;
    TokenKind after = kind_at(scan, token + 1);
    return scan->open_brackets > 0 || token == scan->next_target || is_infix(before) ||
           is_infix(after) || after == TOKEN_COLON || after == TOKEN_COMMA ||
           (after == before && (after == TOKEN_BAR || after == TOKEN_BARS)) ||
           (after == TOKEN_OPEN && holds_arguments(scan, token + 1)) || heads_follow(scan, token);
}

/* The section that a token may open, or SECTION_KINDS. */
static inline SectionKind may_open(Scan *scan, uint32_t token) {
    if (kind_at(scan, token) != TOKEN_NAME)
        return SECTION_KINDS;
    uint32_t word = token_at(scan, token)->word;
    SectionKind kind = (SectionKind)scan->kind_by_word[word];
    if (kind == SECTION_KINDS)
        return kind;
    if (token_at(scan, token)->quoted || signs_show_a_name(scan, token)) {
        scan->named_by_word[word] = true;
        return SECTION_KINDS;
    }
    return kind;
}

static void pass_over(Scan *scan, uint32_t token, Candidate *last) {
    TokenKind kind = kind_at(scan, token);
    if (kind == TOKEN_OPEN || kind == TOKEN_OPEN_SET)
        scan->open_brackets++;
    if ((kind == TOKEN_CLOSE || kind == TOKEN_CLOSE_SET) && scan->open_brackets > 0)
        scan->open_brackets--;
    if (kind == TOKEN_ARROW || (kind == TOKEN_BAR && token > 0 && token - 1 == scan->next_target))
        scan->next_target = token + 1;
    last->words_after += kind == TOKEN_NAME;
    last->colons_after |= kind == TOKEN_COLON;
    last->signs_after |= kind != TOKEN_NAME && kind != TOKEN_COLON && kind != TOKEN_COMMA;
}

static void describe(const Scan *scan, Candidate *candidate, Style style) {
    uint32_t token = candidate->token;
    const Token *word = token_at(scan, token);
    uint32_t earlier = token_at(scan, token ? token - 1 : 0)->offset;
    Style own = style_of(parser_word(scan->parser, token), candidate->kind);
    candidate->usual = own == STYLE_USUAL;
    candidate->in_style = own == style;
    candidate->starts_line =
        memchr(scan->parser->source->text.at + earlier, '\n', word->offset - earlier) != NULL;
    candidate->after_arity = token >= 2 && kind_at(scan, token - 2) == TOKEN_COLON;
    candidate->also_a_name = scan->named_by_word[word->word];
}

bool keyword_candidates(Parser *parser, Candidates *candidates) {
    const Names *words = &parser->tokens.words;
    Scan scan = {parser, NEW(uint8_t, names_size(words)), NEW(bool, names_size(words)), 0, NONE};
    for (uint32_t word = 0; word < names_size(words); word++)
        scan.kind_by_word[word] = (uint8_t)kind_of_word(names_get(words, word));
    Candidate before_any = {0};
    for (uint32_t token = 0; token < parser->end && candidates->len <= KEYWORDS_LIMIT; token++) {
        SectionKind kind = may_open(&scan, token);
        if (kind == SECTION_KINDS ||
            (kind == SECTION_FINAL && may_open(&scan, token + 1) != SECTION_STATES))
            pass_over(&scan, token, candidates->len ? &VEC_LAST(*candidates) : &before_any);
        else
            VEC_PUSH(*candidates, (Candidate){.token = token, .kind = kind});
    }
    for (uint32_t i = 0; i < candidates->len; i++)
        describe(&scan, &candidates->at[i],
                 style_of(parser_word(parser, candidates->at[0].token), candidates->at[0].kind));
    bool lined = false;
    for (uint32_t i = 0; i < candidates->len; i++)
        lined |= candidates->at[i].starts_line;
    for (uint32_t i = 0; i < candidates->len; i++)
        candidates->at[i].out_of_line = lined && !candidates->at[i].starts_line;
    free(scan.kind_by_word);
    free(scan.named_by_word);
    return candidates->len <= KEYWORDS_LIMIT ||
           parser_fail(parser, VEC_LAST(*candidates).token,
                       "the file has more section keywords than the limit of %d", KEYWORDS_LIMIT);
}
