#include "syntax/proof_text.h"

#include "syntax/parser.h"
#include "syntax/write_instance.h"

static const char HEADING[] = "tabg-proof";
enum { FORMAT_VERSION = 1, LINE_WIDTH = 100 };

bool proof_recognised(const Source *source) {
    const char *text = text_string(&source->text);
    return strncmp(text + strspn(text, " \t\n"), HEADING, strlen(HEADING)) == 0;
}

static bool read_heading(Parser *parser) {
    uint32_t version = 0;
    if (!parser_take_keyword(parser, HEADING))
        return parser_expected(parser, "`tabg-proof`");
    if (!parser_small_number(parser, "a version", INT32_MAX, &version))
        return false;
    if (version != FORMAT_VERSION)
        return parser_fail(parser, parser->at - 1,
                           "this proof has format %u, and this tabg reads format %d", version,
                           FORMAT_VERSION);
    return parser_need(parser, TOKEN_SEMICOLON);
}

static bool read_step(Parser *parser, Proof *proof) {
    if (parser_peek(parser, 0) != TOKEN_NAME)
        return parser_expected(parser, "the name of a rule");
    for (TokenKind kind; (kind = parser_peek(parser, 0)) != TOKEN_SEMICOLON; parser->at++) {
        if (kind != TOKEN_NAME && kind != TOKEN_COMMA)
            return parser_expected(parser, "a name, a number, `,` or `;`");
        VEC_PUSH(proof->text,
                 kind == TOKEN_COMMA ? PROOF_COMMA : parser->tokens.list.at[parser->at].word);
    }
    parser->at++;
    VEC_PUSH(proof->text, PROOF_END);
    return true;
}

bool read_proof(const Source *source, Proof *proof, Error *error) {
    Parser parser;
    bool fine = parser_open(&parser, source, error) && read_heading(&parser);
    for (uint32_t line = 1, offset = 0; fine && parser_peek(&parser, 0) != TOKEN_END;) {
        for (; offset < parser.tokens.list.at[parser.at].offset; offset++)
            line += source->text.at[offset] == '\n';
        VEC_PUSH(proof->lines, line);
        fine = read_step(&parser, proof);
    }
    proof->words = parser.tokens.words;
    parser.tokens.words = (Names){0};
    parser_close(&parser);
    return fine;
}

void write_proof(Text *out, const Proof *proof) {
    Names spelt = {0};
    Text word = {0};
    for (uint32_t w = 0; w < names_size(&proof->words); w++) {
        text_clear(&word);
        write_name(&word, names_get(&proof->words, w));
        names_add(&spelt, text_string(&word));
    }
    text_format(out, "%s %d;\n", HEADING, FORMAT_VERSION);
    size_t line = out->len;
    for (uint32_t i = 0; i < proof->text.len; i++) {
        uint32_t w = proof->text.at[i];
        if (w >= PROOF_COMMA) {
            text_add(out, w == PROOF_END ? ";\n" : ",");
            line = w == PROOF_END ? out->len : line;
            continue;
        }
        if (out->len - line + strlen(names_get(&spelt, w)) >= LINE_WIDTH) {
            line = out->len;
            text_add(out, "\n ");
        }
        text_add(out, out->len > line ? " " : "");
        text_add(out, names_get(&spelt, w));
    }
    names_free(&spelt);
    text_free(&word);
}
