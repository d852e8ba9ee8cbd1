#include "syntax/parser.h"

#include "base/bounds.h"

enum { LONGEST_WARNINGS = 4096 };

static bool open_on(Parser *parser, const Source *source, bool of_term, Error *error) {
    *parser = (Parser){.source = source, .error = error};
    bool fine = tokens_read(&parser->tokens, source, of_term, error);
    parser->end = parser->tokens.list.len - 1;
    if (source->legacy)
        text_format(&parser->warnings, "%s: warning: not UTF-8; read as Latin-1 (Windows-1252)\n",
                    source->name);
    return fine;
}

bool parser_open(Parser *parser, const Source *source, Error *error) {
    return open_on(parser, source, false, error);
}

bool parser_open_term(Parser *parser, const Source *source, Error *error) {
    return open_on(parser, source, true, error);
}

void parser_close(Parser *parser) {
    tokens_free(&parser->tokens);
    text_free(&parser->warnings);
}

bool parser_need(Parser *parser, TokenKind kind) {
    if (parser_take(parser, kind))
        return true;
    char what[16];
    (void)snprintf(what, sizeof what, "`%s`", token_spelling(kind));
    return parser_expected(parser, kind == TOKEN_END ? "nothing more" : what);
}

const char *parser_name(Parser *parser, const char *what) {
    if (parser_take(parser, TOKEN_NAME))
        return parser_word(parser, parser->at - 1);
    parser_expected(parser, what);
    return NULL;
}

static const char *bare_word(const Parser *parser, uint32_t ahead) {
    if (parser_peek(parser, ahead) != TOKEN_NAME ||
        parser->tokens.list.at[parser->at + ahead].quoted)
        return "";
    return parser_word(parser, parser->at + ahead);
}

bool parser_is_keyword(const Parser *parser, uint32_t ahead, const char *keyword) {
    return word_is_keyword(bare_word(parser, ahead), keyword);
}

bool parser_take_keyword(Parser *parser, const char *keyword) {
    return parser_is_keyword(parser, 0, keyword) && parser_take(parser, TOKEN_NAME);
}

bool parser_is_number(const Parser *parser, uint32_t ahead) {
    const char *word = bare_word(parser, ahead);
    return word[0] && word[strspn(word, "0123456789")] == '\0';
}

bool parser_number(Parser *parser, mpz_ptr number) {
    if (!parser_is_number(parser, 0))
        return parser_expected(parser, "a number");
    if (strlen(bare_word(parser, 0)) > DIGITS_LIMIT)
        return parser_fail(parser, parser->at, "this number has more digits than the limit of %d",
                           DIGITS_LIMIT);
    mpz_set_str(number, parser_word(parser, parser->at++), 10);
    return true;
}

bool parser_small_number(Parser *parser, const char *what, uint32_t limit, uint32_t *number) {
    if (!parser_is_number(parser, 0))
        return parser_expected(parser, what);
    unsigned long long value = strtoull(bare_word(parser, 0), NULL, 10);
    if (value > limit)
        return parser_fail(parser, parser->at, "%s cannot be above the limit of %u", what, limit);
    *number = (uint32_t)value;
    parser->at++;
    return true;
}

bool parser_descend(Parser *parser) {
    return ++parser->depth <= NESTING_LIMIT ||
           parser_fail(parser, parser->at, "this is nested deeper than the limit of %d",
                       NESTING_LIMIT);
}

static uint32_t offset_of(const Parser *parser, uint32_t token) {
    return parser->tokens.list.at[MIN(token, parser->tokens.list.len - 1)].offset;
}

bool parser_fail(Parser *parser, uint32_t token, const char *format, ...) {
    Text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&message, format, arguments);
    va_end(arguments);
    source_error(parser->source, offset_of(parser, token), parser->error, "%s",
                 text_string(&message));
    text_free(&message);
    return false;
}

bool parser_expected(Parser *parser, const char *what) {
    uint32_t at = MIN(parser->at, parser->end);
    const Token *token = &parser->tokens.list.at[at];
    if (token->kind == TOKEN_END)
        return parser_fail(parser, at, "expected %s, but the text ends", what);
    if (token->kind == TOKEN_NAME)
        return parser_fail(parser, at, "expected %s, found `%s`", what, parser_word(parser, at));
    if (token->kind != TOKEN_OTHER)
        return parser_fail(parser, at, "expected %s, found `%s`", what,
                           token_spelling((TokenKind)token->kind));
    size_t length;
    const char *character = parser->source->text.at + token->offset;
    uint32_t code = utf8_next(character, &length);
    if (code < ' ' || code >= 0x7f)
        return parser_fail(parser, at, "expected %s, found the character U+%04X", what, code);
    return parser_fail(parser, at,
                       "expected %s, found `%c`; a name with that character needs quotes", what,
                       *character);
}

bool parser_unknown(Parser *parser, uint32_t token, const char *what, const Names *known) {
    const char *name = parser_word(parser, token), *nearest = names_nearest(known, name);
    if (nearest)
        return parser_fail(parser, token, "there is no %s `%s`; did you mean `%s`?", what, name,
                           nearest);
    return parser_fail(parser, token, "there is no %s `%s`", what, name);
}

void parser_warn_at(Parser *parser, size_t offset, const char *format, ...) {
    if (parser->warnings.len > LONGEST_WARNINGS)
        return;
    uint32_t line, column;
    source_locate(parser->source, offset, &line, &column);
    text_format(&parser->warnings, "%s:%u:%u: warning: ", parser->source->name, line, column);
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&parser->warnings, format, arguments);
    va_end(arguments);
    text_add_char(&parser->warnings, '\n');
}

static size_t token_length(const Parser *parser, uint32_t token) {
    const Token *at = &parser->tokens.list.at[token];
    const char *text = text_string(&parser->source->text) + at->offset;
    size_t room = at[1].offset - at->offset, length = 1;
    if (at->quoted) {
        while (length < room && text[length] != '"')
            length += text[length] == '\\' ? 2 : 1;
        return MIN(length + 1, room);
    }
    const char *spelling =
        at->kind == TOKEN_NAME ? parser_word(parser, token) : token_spelling((TokenKind)at->kind);
    if (at->kind == TOKEN_NAME || strncmp(text, spelling, strlen(spelling)) == 0)
        return MIN(strlen(spelling), room);
    utf8_next(text, &length);
    /* Another spelling of a sign. */
    return length > 1 ? length : MIN(MAX(strspn(text, "!&|<=>~"), 1), room);
}

char *parser_words(const Parser *parser, uint32_t begin, uint32_t end) {
    Text words = {0};
    for (uint32_t token = begin; token < end; token++) {
        const Token *at = &parser->tokens.list.at[token];
        size_t length = token_length(parser, token);
        text_add_bytes(&words, text_string(&parser->source->text) + at->offset, length);
        if (token + 1 < end && at->offset + length < at[1].offset)
            text_add_char(&words, ' ');
    }
    return text_take(&words);
}
