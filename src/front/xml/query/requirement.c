#include "front/xml/query/requirement.h"

#include "model/conjuncts.h"
#include "syntax/read_constraint.h"
#include "syntax/slips.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    Requirement *requirement;
    Vocabulary vocabulary;
} Resolver;

/* After an operand, `//` starts a comment. */
static bool starts_query(const char *text, size_t at) {
    size_t before = at;
    while (before > 0 && isspace((unsigned char)text[before - 1]))
        before--;
    bool opens =
        before == 0 || strchr("{,(;~", text[before - 1]) || (before == at && text[at - 1] == '|');
    size_t slashes = text[at] != '/' ? 0 : text[at + 1] != '/' ? 1 : opens ? 2 : 0;
    return starts_xml_name(text + at + slashes + (text[at + slashes] == '@'));
}

/* The length of the comment or the quoted name at `at`, or of its first byte. */
static size_t passed_over(const char *at) {
    const char *end = *at == '"'                            ? "\""
                      : *at == '%' || !strncmp(at, "//", 2) ? "\n"
                      : !strncmp(at, "/*", 2)               ? "*/"
                      : !strncmp(at, "(*", 2)               ? "*)"
                                                            : NULL;
    const char *found = end ? strstr(at + 1, end) : NULL;
    return end == NULL ? 1 : found ? (size_t)(found - at) + strlen(end) : strlen(at);
}

/* A copy for the lexer, in which each query that is more than a word is one name of the same
 * length. */
static bool mask_queries(const Vocabulary *vocabulary, const Source *source, Text *masked,
                         Error *error) {
    const char *text = text_string(&source->text);
    text_add(masked, text);
    for (size_t at = 0, end = 0; at < masked->len; at = end) {
        Query query = {0};
        end = at;
        if (!starts_query(text, at))
            end += passed_over(text + at);
        else if (query_read(&query, vocabulary, source, &end, false, error) &&
                 strspn(text + at, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ") <
                     end - at)
            memset(masked->at + at, 'x', end - at);
        VEC_FREE(query);
        if (error_is_set(error))
            return false;
    }
    return true;
}

static bool resolve(void *context, Parser *parser, uint32_t token, Ids *states) {
    Resolver *resolver = context;
    Requirement *requirement = resolver->requirement;
    Token name = parser->tokens.list.at[token];
    size_t start = name.offset + name.quoted, end = start;
    Query query = {0};
    bool fine =
        query_read(&query, &resolver->vocabulary, parser->source, &end, true, parser->error) &&
        (end - start == strlen(parser_word(parser, token)) ||
         parser_fail(parser, token, "this is no name or path"));
    uint32_t number = fine ? names_add_bytes(&requirement->spellings,
                                             parser->source->text.at + start, end - start)
                           : NONE;
    if (number == requirement->queries.len)
        VEC_PUSH(requirement->queries, query);
    else
        VEC_FREE(query);
    VEC_PUSH(*states, number);
    return fine;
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

static bool read_clauses(Resolver *resolver, Parser *parser) {
    ConstraintReader reader = {parser, &resolver->requirement->conds, resolve, resolver};
    if (parser_peek(parser, 0) == TOKEN_END)
        return parser_expected(parser, "a constraint");
    warn_of_percent_signs(parser);
    text_add(&resolver->requirement->warnings, text_string(&parser->warnings));
    if (read_constraints(&reader) == NONE)
        return false;
    for (uint32_t begin = 0, end = 0; end <= parser->end; end++) {
        if (end < parser->end && parser->tokens.list.at[end].kind != TOKEN_SEMICOLON)
            continue;
        if (begin < end)
            add_clauses(resolver->requirement, &reader, begin, end);
        begin = end + 1;
    }
    return true;
}

bool requirement_add(Requirement *requirement, Schema *schema, const char *name, const char *text,
                     Error *error) {
    Resolver resolver = {requirement, vocabulary_of(schema)};
    Source source, masked = {.name = mem_string(name)};
    Parser parser = {0};
    bool fine = source_from_bytes(&source, name, text, strlen(text), error) &&
                mask_queries(&resolver.vocabulary, &source, &masked.text, error) &&
                parser_open(&parser, &masked, error);
    parser.source = &source;
    fine = fine && read_clauses(&resolver, &parser);
    parser_close(&parser);
    source_free(&masked);
    source_free(&source);
    vocabulary_free(&resolver.vocabulary);
    return fine;
}

Constraint requirement_constraint(const Requirement *requirement, const Ids *clauses) {
    Constraint all = {0};
    Ids parts = {0};
    for (uint32_t i = 0; i < (clauses ? clauses->len : requirement->clauses.len); i++)
        VEC_PUSH(parts, constraint_import(
                            &all, &requirement->conds,
                            requirement->clauses.at[clauses ? clauses->at[i] : i].cond, NULL));
    constraint_conjoin(&all, &parts);
    VEC_FREE(parts);
    return all;
}

bool requirement_compares_elements(const Requirement *requirement) {
    bool *compared = NEW(bool, requirement->queries.len), any = false;
    constraint_mark_compared(&requirement->conds, compared);
    for (uint32_t q = 0; q < requirement->queries.len; q++)
        any |= compared[q] && !VEC_LAST(requirement->queries.at[q]).attribute;
    free(compared);
    return any;
}

void requirement_free(Requirement *requirement) {
    for (uint32_t i = 0; i < requirement->clauses.len; i++)
        free(requirement->clauses.at[i].words);
    for (uint32_t q = 0; q < requirement->queries.len; q++)
        VEC_FREE(requirement->queries.at[q]);
    VEC_FREE(requirement->clauses);
    VEC_FREE(requirement->queries);
    names_free(&requirement->spellings);
    text_free(&requirement->warnings);
    constraint_free(&requirement->conds);
}
