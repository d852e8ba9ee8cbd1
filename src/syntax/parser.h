/* A cursor over tokens, shared by the readers of instances, constraints, terms and formulas. */
#ifndef TABG_SYNTAX_PARSER_H
#define TABG_SYNTAX_PARSER_H

#include "syntax/lexer.h"

typedef struct {
    const Source *source;
    Error *error;
    Tokens tokens;
    uint32_t at, end; /* tokens from `end` on look like TOKEN_END */
    uint32_t depth;
    Text warnings; /* whole lines */
} Parser;

/* The source and the error must outlive the parser. Call parser_close whatever the result. */
bool parser_open(Parser *parser, const Source *source, Error *error);

/* The same for a term, which has no limit on its nesting. */
bool parser_open_term(Parser *parser, const Source *source, Error *error);

void parser_close(Parser *parser);

static inline TokenKind parser_peek(const Parser *parser, uint32_t ahead) {
    uint32_t at = parser->at + ahead;
    return at < parser->end ? (TokenKind)parser->tokens.list.at[at].kind : TOKEN_END;
}

/* The text of the name that is token number `token`. */
static inline const char *parser_word(const Parser *parser, uint32_t token) {
    return names_get(&parser->tokens.words, parser->tokens.list.at[token].word);
}

/* Steps over the next token if it is of that kind. */
static inline bool parser_take(Parser *parser, TokenKind kind) {
    bool found = parser_peek(parser, 0) == kind;
    parser->at += found && kind != TOKEN_END;
    return found;
}

/* The same, but its absence is an error. */
bool parser_need(Parser *parser, TokenKind kind);

/* Steps over a name and returns it, or fails with "expected `what`" and returns NULL. */
const char *parser_name(Parser *parser, const char *what);

/* Whether a token is the keyword, unquoted and in any letter case. */
bool parser_is_keyword(const Parser *parser, uint32_t ahead, const char *keyword);
bool parser_take_keyword(Parser *parser, const char *keyword);

/* Whether a token is unquoted digits. */
bool parser_is_number(const Parser *parser, uint32_t ahead);
bool parser_number(Parser *parser, mpz_ptr number);

/* A number up to `limit`, which an error calls `what`. */
bool parser_small_number(Parser *parser, const char *what, uint32_t limit, uint32_t *number);

/* The tokens in [begin, end) as they are written, with one space for what lies between two. The
 * caller frees the result. */
char *parser_words(const Parser *parser, uint32_t begin, uint32_t end);

/* Enters one level of nesting, or fails past the limit. Leave with `depth--`. */
bool parser_descend(Parser *parser);

/* Record an error at token number `token`, or at the next one. Both return false. */
bool parser_fail(Parser *parser, uint32_t token, const char *format, ...) PRINTF_LIKE(3);
bool parser_expected(Parser *parser, const char *what);

/* Fails at a name that is not among `known`, and suggests the nearest. Returns false. */
bool parser_unknown(Parser *parser, uint32_t token, const char *what, const Names *known);

/* Adds a warning at a byte of the text, or at token number `token`. */
void parser_warn_at(Parser *parser, size_t offset, const char *format, ...) PRINTF_LIKE(3);
#define parser_warn(parser, token, ...)                                                            \
    parser_warn_at(parser, (parser)->tokens.list.at[token].offset, __VA_ARGS__)

#endif
