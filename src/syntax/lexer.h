/* The tokens of instances, terms and formulas. A whole text is cut at once, since whether a word
 * is a keyword can depend on what follows far behind it. */
#ifndef TABG_SYNTAX_LEXER_H
#define TABG_SYNTAX_LEXER_H

#include "base/names.h"
#include "model/answer.h"
#include "syntax/source.h"

typedef enum {
    TOKEN_END,
    TOKEN_NAME,
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_OPEN_SET,
    TOKEN_CLOSE_SET,
    TOKEN_COMMA,
    TOKEN_COLON,
    TOKEN_SEMICOLON,
    TOKEN_ARROW,
    TOKEN_BAR,
    TOKEN_BARS,
    TOKEN_SAME,
    TOKEN_DIFFERENT,
    TOKEN_LE,
    TOKEN_LT,
    TOKEN_EQ,
    TOKEN_NE,
    TOKEN_GE,
    TOKEN_GT,
    TOKEN_IMPLIES,
    TOKEN_IFF,
    TOKEN_NOT, /* these three only as signs; as words they are names */
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_STAR,
    TOKEN_QUESTION,
    TOKEN_CARET,
    TOKEN_DOLLAR,
    TOKEN_OTHER,
} TokenKind;

typedef struct {
    uint32_t offset; /* in the source's text */
    uint32_t word;   /* of a name, in `words` */
    uint8_t kind;
    bool quoted;
} Token;

typedef struct {
    VEC(Token) list; /* the last is TOKEN_END */
    Names words;
    /* For each `%` on the line of a token: the number of that token, and the offset of the sign. */
    Ids percent_signs;
    Verdict status; /* of the first `// status:` comment */
} Tokens;

/* A term may be of any depth and width. Call tokens_free whatever the result. */
bool tokens_read(Tokens *tokens, const Source *source, bool of_term, Error *error);
void tokens_free(Tokens *tokens);

/* The ASCII spelling of a kind of token that is a sign. */
const char *token_spelling(TokenKind kind);

/* Whether a word is an ASCII keyword in some letter case, whatever the locale. */
bool word_is_keyword(const char *word, const char *keyword);

/* Whether a name is one token without quotes. */
bool name_is_bare(const char *name);

#endif
