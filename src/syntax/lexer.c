#include "syntax/lexer.h"

#include "base/bounds.h"

#include <ctype.h>

typedef struct {
    const char *text;
    TokenKind kind;
} Sign;

/* A sign stands before any that it begins with, and the first of each kind is its ASCII spelling.
 */
static const Sign SIGNS[] = {
    {"(", TOKEN_OPEN},      {")", TOKEN_CLOSE},     {",", TOKEN_COMMA},
    {"->", TOKEN_ARROW},    {":", TOKEN_COLON},     {"||", TOKEN_BARS},
    {"|", TOKEN_BAR},       {";", TOKEN_SEMICOLON}, {"{", TOKEN_OPEN_SET},
    {"}", TOKEN_CLOSE_SET}, {"~", TOKEN_SAME},      {"!~", TOKEN_DIFFERENT},
    {"!=", TOKEN_NE},       {"=\u0338", TOKEN_NE},  {"≈\u0338", TOKEN_DIFFERENT},
    {"<=>", TOKEN_IFF},     {"<=", TOKEN_LE},       {"<", TOKEN_LT},
    {"=>", TOKEN_IMPLIES},  {"=", TOKEN_EQ},        {">=", TOKEN_GE},
    {">", TOKEN_GT},        {"+", TOKEN_PLUS},      {"-", TOKEN_MINUS},
    {"*", TOKEN_STAR},      {"?", TOKEN_QUESTION},  {"^", TOKEN_CARET},
    {"$", TOKEN_DOLLAR},    {"≈", TOKEN_SAME},      {"≉", TOKEN_DIFFERENT},
    {"¬", TOKEN_NOT},       {"∧", TOKEN_AND},       {"∨", TOKEN_OR},
    {"≤", TOKEN_LE},        {"≥", TOKEN_GE},        {"≠", TOKEN_NE},
    {"→", TOKEN_ARROW},     {"‖", TOKEN_BARS},      {"∥", TOKEN_BARS},
    {"⇒", TOKEN_IMPLIES},   {"⇔", TOKEN_IFF},       {"↔", TOKEN_IFF},
    {"−>", TOKEN_ARROW},    {"–>", TOKEN_ARROW},    {"—>", TOKEN_ARROW},
    {"⟶", TOKEN_ARROW},     {"−", TOKEN_MINUS},     {"–", TOKEN_MINUS},
    {"×", TOKEN_STAR},
};

const char *token_spelling(TokenKind kind) {
    for (size_t i = 0; i < COUNT_OF(SIGNS); i++)
        if (SIGNS[i].kind == kind)
            return SIGNS[i].text;
    return "?";
}

static bool within(uint32_t code, uint32_t first, uint32_t last) {
    return code >= first && code <= last;
}

static bool is_space(uint32_t code) {
    return code == '.' || character_is_blank(code);
}

/* What editors make of a typed apostrophe. */
static bool is_curly_apostrophe(uint32_t code) {
    return code == 0x2018 || code == 0x2019 || code == 0x2032;
}

/* Beyond ASCII, anything outside the blocks of punctuation and signs is taken for a letter, so
 * that the result depends on neither the locale nor the version of Unicode. */
static bool is_letter(uint32_t code) {
    if (code < 0x80)
        return within(code | 0x20, 'a', 'z');
    if (code < 0xc0)
        return code == 0xaa || code == 0xb5 || code == 0xba;
    if (within(code, 0x2000, 0x2bff))
        return within(code, 0x200c, 0x200d) || within(code, 0x2070, 0x209f) ||
               within(code, 0x2100, 0x2188);
    return code != 0xd7 && code != 0xf7 && code != 0xfeff && code != NONE &&
           !within(code, 0x3000, 0x3004) && !within(code, 0x3008, 0x3020) &&
           !within(code, 0xff01, 0xff0f) && !within(code, 0xff1a, 0xff1f) && code != 0xfffd;
}

static bool in_name(uint32_t code) {
    return is_letter(code) || within(code, '0', '9') || code == '_' || code == '@' ||
           code == '\'' || is_curly_apostrophe(code);
}

/* The length of the bare name at `text`, or 0. */
static size_t bare_length(const char *text) {
    size_t at = 0, length;
    if (text[0] == '[') {
        for (size_t depth = 0; text[at] && text[at] != '\n'; at++) {
            depth += text[at] == '[';
            if (text[at] == ']' && --depth == 0)
                return at + 1;
        }
        return 0;
    }
    bool hyphens = is_letter(utf8_next(text, &length));
    for (;; at += length) {
        if (hyphens && text[at] == '-' && in_name(utf8_next(text + at + 1, &length)))
            at++;
        if (!in_name(utf8_next(text + at, &length)))
            return at;
    }
}

static bool has_curly_apostrophe(const char *name, size_t count) {
    for (size_t at = 0, length = 0; name[0] != '[' && at < count; at += length)
        if (is_curly_apostrophe(utf8_next(name + at, &length)))
            return true;
    return false;
}

bool name_is_bare(const char *name) {
    size_t length = bare_length(name);
    return length > 0 && name[length] == '\0' && !has_curly_apostrophe(name, length);
}

static int lowered(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

/* What follows a keyword at the start of the text, or NULL if it is not there. */
static const char *past_keyword(const char *text, const char *keyword) {
    for (; *keyword; text++, keyword++)
        if (lowered(*text) != lowered(*keyword))
            return NULL;
    return text;
}

bool word_is_keyword(const char *word, const char *keyword) {
    const char *rest = past_keyword(word, keyword);
    return rest && *rest == '\0';
}

/* A name of up to eight ASCII characters, a byte for each, and its word. */
typedef struct {
    uint64_t packed;
    uint32_t word;
} ShortName;

enum { SHORT_NAME_BITS = 12, BYTES_PER_SHORT_NAME = 16 };

typedef struct {
    Tokens *tokens;
    const Source *source;
    Error *error;
    const char *text;
    size_t at;
    Text spelt;
    bool status_seen;
    uint32_t depth, commas; /* open round brackets; commas since one opened, or NONE */
    ShortName *recent;      /* by hash: the last that was read */
    uint32_t recent_mask;
} Lexer;

static inline void emit(Lexer *lexer, TokenKind kind, size_t length, uint32_t word, bool quoted) {
    Tokens *tokens = lexer->tokens;
    VEC_RESERVE(tokens->list, (size_t)tokens->list.len + 1);
    tokens->list.at[tokens->list.len++] = (Token){(uint32_t)lexer->at, word, (uint8_t)kind, quoted};
    lexer->at += length;
}

static const char *past_spaces(const char *text) {
    for (size_t length; *text != '\n' && is_space(utf8_next(text, &length));)
        text += length;
    return text;
}

static void note_status(Lexer *lexer, const char *comment) {
    const char *rest = past_keyword(past_spaces(comment), "status");
    rest = rest ? past_keyword(past_spaces(rest), ":") : NULL;
    if (rest == NULL || lexer->status_seen)
        return;
    for (Verdict verdict = VERDICT_UNKNOWN; verdict <= VERDICT_NONEMPTY; verdict++) {
        const char *end = past_keyword(past_spaces(rest), verdict_name(verdict));
        if (end && !isalnum((unsigned char)*end)) {
            lexer->tokens->status = verdict;
            lexer->status_seen = true;
        }
    }
}

static void note_percent_sign(Lexer *lexer) {
    Tokens *tokens = lexer->tokens;
    uint32_t last = tokens->list.len ? VEC_LAST(tokens->list).offset : 0;
    if (tokens->list.len && memrchr(lexer->text + last, '\n', lexer->at - last) == NULL)
        ids_append(&tokens->percent_signs, KEY(tokens->list.len - 1, (uint32_t)lexer->at));
}

/* Unicode's own line ends count, or a comment would swallow the rules behind one. */
static void skip_line_comment(Lexer *lexer) {
    for (size_t length;; lexer->at += length) {
        uint32_t code = utf8_next(lexer->text + lexer->at, &length);
        if (code == '\0' || code == '\n' || code == 0x85 || code == 0x2028 || code == 0x2029)
            return;
    }
}

static bool skip_block_comment(Lexer *lexer, const char *closing) {
    const char *end = strstr(lexer->text + lexer->at + 2, closing);
    if (end == NULL)
        return source_error(lexer->source, lexer->at, lexer->error,
                            "this comment is never closed with %s", closing);
    lexer->at = (size_t)(end - lexer->text) + 2;
    return true;
}

static bool read_quoted(Lexer *lexer) {
    size_t length;
    const char *start = lexer->text + lexer->at;
    bool curly = utf8_next(start, &length) != '"';
    text_clear(&lexer->spelt);
    for (const char *at = start + length; *at && *at != '\n'; at += length) {
        uint32_t code = utf8_next(at, &length);
        if (code == '"' || (curly && character_is_curly_quote(code))) {
            if (lexer->spelt.len == 0)
                return source_error(lexer->source, lexer->at, lexer->error,
                                    "a name cannot be empty");
            uint32_t word = names_add(&lexer->tokens->words, text_string(&lexer->spelt));
            emit(lexer, TOKEN_NAME, (size_t)(at - start) + length, word, true);
            return true;
        }
        if (code == '\\' && at[1] != '"' && at[1] != '\\')
            return source_error(lexer->source, (size_t)(at - lexer->text), lexer->error,
                                "the only escapes in a quoted name are \\\" and \\\\");
        at += code == '\\';
        text_add_bytes(&lexer->spelt, at, length);
    }
    return source_error(lexer->source, lexer->at, lexer->error,
                        "this quoted name is not closed on its line");
}

static void read_bare(Lexer *lexer, size_t total) {
    const char *start = lexer->text + lexer->at;
    const char *bytes = start;
    size_t count = total;
    if (has_curly_apostrophe(start, total)) {
        text_clear(&lexer->spelt);
        for (size_t at = 0, length = 0; at < total; at += length) {
            bool curly = is_curly_apostrophe(utf8_next(start + at, &length));
            text_add_bytes(&lexer->spelt, curly ? "'" : start + at, curly ? 1 : length);
        }
        bytes = lexer->spelt.at;
        count = lexer->spelt.len;
    }
    emit(lexer, TOKEN_NAME, total, names_add_bytes(&lexer->tokens->words, bytes, count), false);
}

static void read_sign(Lexer *lexer, size_t character_length) {
    const char *here = lexer->text + lexer->at;
    for (size_t i = 0; i < COUNT_OF(SIGNS); i++) {
        const char *sign = SIGNS[i].text;
        size_t length = 0;
        while (sign[length] && sign[length] == here[length])
            length++;
        if (sign[length] == '\0') {
            emit(lexer, SIGNS[i].kind, length, NONE, false);
            return;
        }
    }
    emit(lexer, TOKEN_OTHER, character_length, NONE, false);
}

static bool is_plain(char c) {
    return within((uint32_t)c | 0x20, 'a', 'z') || within((uint32_t)c, '0', '9') || c == '_';
}

/* Reads a name of ASCII letters, digits and `_`, unless it may go on with something else. */
static bool read_plain_name(Lexer *lexer) {
    const char *here = lexer->text + lexer->at;
    size_t length = 0;
    uint64_t packed = 0;
    for (; is_plain(here[length]); length++)
        packed = packed << 8 | (unsigned char)here[length];
    unsigned char next = (unsigned char)here[length];
    if (length == 0 || next >= 0x80 || next == '@' || next == '\'' ||
        (next == '-' && here[length + 1] != '>'))
        return false;
    uint64_t hash = packed * UINT64_C(0x9e3779b97f4a7c15) >> (64 - SHORT_NAME_BITS);
    ShortName unkept = {0};
    ShortName *name = length > sizeof packed ? &unkept : &lexer->recent[hash & lexer->recent_mask];
    if (name->packed != packed)
        *name = (ShortName){packed, names_add_bytes(&lexer->tokens->words, here, length)};
    emit(lexer, TOKEN_NAME, length, name->word, false);
    return true;
}

/* A short way through what large files are made of: reads one token as read_next would, or at most
 * steps over spaces and returns false. */
static bool read_usual(Lexer *lexer) {
    const char *here = lexer->text + lexer->at;
    for (; *here == ' ' || *here == '\n'; here++)
        lexer->at++;
    if (*here == '(' && here[1] != '*')
        emit(lexer, TOKEN_OPEN, 1, NONE, false);
    else if (*here == ')')
        emit(lexer, TOKEN_CLOSE, 1, NONE, false);
    else if (*here == ',')
        emit(lexer, TOKEN_COMMA, 1, NONE, false);
    else if (*here == '-' && here[1] == '>')
        emit(lexer, TOKEN_ARROW, 2, NONE, false);
    else
        return read_plain_name(lexer);
    return true;
}

static bool read_next(Lexer *lexer) {
    const char *here = lexer->text + lexer->at;
    size_t length;
    uint32_t code = utf8_next(here, &length);
    if (is_space(code)) {
        lexer->at += length;
    } else if (code == '%' || (code == '/' && here[1] == '/')) {
        note_status(lexer, here + (code == '%' ? 1 : 2));
        if (code == '%')
            note_percent_sign(lexer);
        skip_line_comment(lexer);
    } else if ((code == '/' || code == '(') && here[1] == '*') {
        return skip_block_comment(lexer, code == '/' ? "*/" : "*)");
    } else if (code == '"' || character_is_curly_quote(code)) {
        return read_quoted(lexer);
    } else if (code == '[' || in_name(code)) {
        length = bare_length(here);
        if (length == 0)
            return source_error(lexer->source, lexer->at, lexer->error,
                                "this [ is not closed on its line");
        read_bare(lexer, length);
    } else {
        read_sign(lexer, length);
    }
    return true;
}

/* The readers hold the exact limits. This stops a text that is far past one before its tokens,
 * which take many times its size, fill the memory. */
static bool near_the_limits(Lexer *lexer) {
    Token token = VEC_LAST(lexer->tokens->list);
    lexer->depth += token.kind == TOKEN_OPEN;
    lexer->depth -= token.kind == TOKEN_CLOSE && lexer->depth > 0;
    if (token.kind == TOKEN_OPEN || token.kind == TOKEN_CLOSE || token.kind == TOKEN_OPEN_SET)
        lexer->commas = token.kind == TOKEN_OPEN ? 0 : NONE;
    lexer->commas += token.kind == TOKEN_COMMA && lexer->commas != NONE;
    if (lexer->depth > 2 * NESTING_LIMIT)
        return source_error(lexer->source, token.offset, lexer->error,
                            "this is nested deeper than the limit of %d", NESTING_LIMIT);
    return lexer->commas != 2 * ARITY_LIMIT ||
           source_error(lexer->source, token.offset, lexer->error,
                        "there are more children than the limit of %d", ARITY_LIMIT);
}

bool tokens_read(Tokens *tokens, const Source *source, bool of_term, Error *error) {
    *tokens = (Tokens){0};
    Lexer lexer = {tokens, source, error, text_string(&source->text), .commas = NONE};
    while (lexer.recent_mask <
           MIN(source->text.len / BYTES_PER_SHORT_NAME, (1U << SHORT_NAME_BITS) - 1))
        lexer.recent_mask = 2 * lexer.recent_mask + 1;
    lexer.recent = NEW(ShortName, lexer.recent_mask + 1);
    bool fine = true;
    while (fine && lexer.at < source->text.len) {
        uint32_t before = tokens->list.len;
        fine = (read_usual(&lexer) || lexer.at == source->text.len || read_next(&lexer)) &&
               (of_term || tokens->list.len == before || near_the_limits(&lexer));
    }
    /* An error at the end is shown after the last thing written. */
    while (lexer.at > 0 && isspace((unsigned char)lexer.text[lexer.at - 1]))
        lexer.at--;
    emit(&lexer, TOKEN_END, 0, NONE, false);
    text_free(&lexer.spelt);
    free(lexer.recent);
    return fine;
}

void tokens_free(Tokens *tokens) {
    VEC_FREE(tokens->list);
    VEC_FREE(tokens->percent_signs);
    names_free(&tokens->words);
}
