#include "front/xml/requirement.h"

#include "syntax/read_constraint.h"

#include <ctype.h>

/* The length of a name, with as many of the signs after it as make it one of the schema's. */
static size_t with_last_signs(const Schema *schema, const char *name, size_t length) {
    Text longer = {0};
    size_t signs = strspn(name + length, ":.-");
    for (; signs > 0; signs--) {
        text_clear(&longer);
        text_add_bytes(&longer, name, length + signs);
        if (names_find(&schema->items, text_string(&longer)) != NONE)
            break;
    }
    text_free(&longer);
    return length + signs;
}

/* XML names may hold `:`, `.` and `-` anywhere, which end a name in an instance. So a name takes in
 * the tokens that follow it with nothing but those between. */
static void join_xml_names(Parser *parser, const Schema *schema) {
    Tokens *tokens = &parser->tokens;
    const char *text = text_string(&parser->source->text);
    uint32_t kept = 0;
    size_t end = 0; /* of the last name */
    for (uint32_t t = 0; t < tokens->list.len; t++) {
        Token token = tokens->list.at[t];
        if (token.offset < end)
            continue;
        if (token.kind == TOKEN_NAME && !token.quoted && !isdigit(text[token.offset] & 0xff)) {
            end = token.offset + strlen(names_get(&tokens->words, token.word));
            for (uint32_t next = t + 1; next < tokens->list.len; next++) {
                Token more = tokens->list.at[next];
                if (more.offset > end + strspn(text + end, ":.-") || more.quoted)
                    break;
                if (more.kind == TOKEN_NAME)
                    end = more.offset + strlen(names_get(&tokens->words, more.word));
            }
            end = MIN(end, parser->source->text.len);
            end = token.offset + with_last_signs(schema, text + token.offset, end - token.offset);
            token.word = names_add_bytes(&tokens->words, text + token.offset, end - token.offset);
        }
        tokens->list.at[kept++] = token;
    }
    tokens->list.len = kept;
    parser->end = kept - 1;
}

static bool resolve(void *context, Parser *parser, uint32_t token, Ids *states) {
    const Schema *schema = *(const Schema **)context;
    const char *name = parser_word(parser, token);
    uint32_t item = names_find(&schema->items, name);
    if (item == NONE && strstr(name, "@xmlns"))
        return parser_fail(parser, token, "a namespace declaration is not counted or compared");
    if (item == NONE)
        return parser_unknown(parser, token, strchr(name, '@') ? "attribute" : "element",
                              &schema->items);
    VEC_PUSH(*states, item);
    return true;
}

/* Whether the tokens [begin, end) are one formula. If so it becomes a clause. */
static bool add_clause(Requirement *requirement, ConstraintReader *reader, uint32_t begin,
                       uint32_t end) {
    Parser trial = *reader->parser;
    Error ignored = {0};
    trial.error = &ignored;
    trial.at = begin;
    trial.end = end;
    uint32_t cond = read_condition(
        &(ConstraintReader){&trial, reader->constraint, reader->resolve, reader->context});
    error_clear(&ignored);
    if (cond == NONE || trial.at != end)
        return false;
    const char *text = text_string(&trial.source->text);
    Text words = {0};
    for (size_t at = trial.tokens.list.at[begin].offset; at < trial.tokens.list.at[end].offset;
         at++) {
        if (isspace(text[at] & 0xff))
            continue;
        if (words.len && isspace(text[at - 1] & 0xff))
            text_add_char(&words, ' ');
        text_add_char(&words, text[at]);
    }
    VEC_PUSH(requirement->clauses, (Clause){text_take(&words), cond});
    return true;
}

/* Cuts the formula [begin, end), which is known to be well formed. */
static void add_clauses(Requirement *requirement, ConstraintReader *reader, uint32_t begin,
                        uint32_t end) {
    Parser *parser = reader->parser;
    Ids cuts = {0};
    bool looser = false;
    int depth = 0;
    for (parser->at = begin; parser->at < end; parser->at++) {
        TokenKind kind = parser_peek(parser, 0);
        depth += (kind == TOKEN_OPEN) - (kind == TOKEN_CLOSE);
        if (depth == 0 && (kind == TOKEN_AND || parser_is_keyword(parser, 0, "and")))
            VEC_PUSH(cuts, parser->at);
        looser |= depth == 0 && (kind == TOKEN_OR || kind == TOKEN_IMPLIES || kind == TOKEN_IFF ||
                                 parser_is_keyword(parser, 0, "or"));
    }
    /* An `and` that has no formula before it is the name of an element. */
    for (uint32_t i = 0; !looser && i < cuts.len; i++)
        if (add_clause(requirement, reader, begin, cuts.at[i]))
            begin = cuts.at[i] + 1;
    add_clause(requirement, reader, begin, end);
    VEC_FREE(cuts);
}

static bool read_clauses(Requirement *requirement, const Schema *schema, Parser *parser) {
    join_xml_names(parser, schema);
    ConstraintReader reader = {parser, &requirement->conds, resolve, &schema};
    if (parser_peek(parser, 0) == TOKEN_END)
        return parser_expected(parser, "a constraint");
    if (read_constraints(&reader) == NONE)
        return false;
    for (uint32_t begin = 0, end = 0; end <= parser->end; end++) {
        if (end < parser->end && parser->tokens.list.at[end].kind != TOKEN_SEMICOLON)
            continue;
        if (begin < end)
            add_clauses(requirement, &reader, begin, end);
        begin = end + 1;
    }
    return true;
}

bool requirement_add(Requirement *requirement, const Schema *schema, const char *name,
                     const char *text, Error *error) {
    Source source;
    Parser parser = {0};
    bool fine = source_from_bytes(&source, name, text, strlen(text), error) &&
                parser_open(&parser, &source, error) && read_clauses(requirement, schema, &parser);
    parser_close(&parser);
    source_free(&source);
    return fine;
}

Constraint requirement_constraint(const Requirement *requirement, const bool *keep) {
    Constraint all = {0};
    Ids parts = {0};
    for (uint32_t i = 0; i < requirement->clauses.len; i++)
        if (keep == NULL || keep[i])
            VEC_PUSH(parts, constraint_import(&all, &requirement->conds,
                                              requirement->clauses.at[i].cond, NULL));
    constraint_finish(&all, cond_and(&all, ids_span(&parts)));
    VEC_FREE(parts);
    return all;
}

void requirement_free(Requirement *requirement) {
    for (uint32_t i = 0; i < requirement->clauses.len; i++)
        free(requirement->clauses.at[i].words);
    VEC_FREE(requirement->clauses);
    constraint_free(&requirement->conds);
}
