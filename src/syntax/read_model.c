#include "syntax/read_model.h"

#include "base/bounds.h"

static const char DIGITS[] = "0123456789";

/* The token at hand is a parenthesis, a word, a symbol in bars or a string; at the end it is empty.
 */
typedef struct {
    const Source *source;
    Error *error;
    const char *at;
    size_t length;
} ModelReader;

static size_t place(const ModelReader *reader) {
    return (size_t)(reader->at - text_string(&reader->source->text));
}

static bool fail(const ModelReader *reader, const char *message) {
    return source_error(reader->source, place(reader), reader->error, "%s", message);
}

static bool advance(ModelReader *reader) {
    const char *at = reader->at + reader->length;
    while (*(at += strspn(at, " \t\n")) == ';')
        at += strcspn(at, "\n");
    reader->at = at;
    reader->length = *at == '(' || *at == ')' ? 1 : strcspn(at, " \t\n();|\"");
    if (*at != '|' && *at != '"')
        return true;
    const char *end = strchr(at + 1, *at);
    reader->length = end ? (size_t)(end + 1 - at) : 0;
    return end != NULL || fail(reader, "this quote is never closed");
}

static bool is(const ModelReader *reader, const char *token) {
    return reader->length == strlen(token) && memcmp(reader->at, token, reader->length) == 0;
}

static bool expected(const ModelReader *reader, const char *what) {
    return source_error(reader->source, place(reader), reader->error, "expected %s%s", what,
                        reader->length ? "" : ", but the model ends here");
}

static bool take(ModelReader *reader, const char *token, const char *what) {
    return is(reader, token) ? advance(reader) : expected(reader, what);
}

/* Up to and with the parenthesis that closes the list at hand. */
static bool skip_rest(ModelReader *reader) {
    for (size_t depth = 1; depth > 0;) {
        if (reader->length == 0)
            return expected(reader, "`)`");
        depth += is(reader, "(");
        depth -= is(reader, ")");
        if (!advance(reader))
            return false;
    }
    return true;
}

static bool read_numeral(ModelReader *reader, mpz_ptr value) {
    if (reader->length == 0 || strspn(reader->at, DIGITS) != reader->length)
        return expected(reader, "a whole number");
    if (reader->length > DIGITS_LIMIT)
        return source_error(reader->source, place(reader), reader->error,
                            "this number has more digits than the limit of %d", DIGITS_LIMIT);
    Text digits = {0};
    text_add_bytes(&digits, reader->at, reader->length);
    mpz_set_str(value, text_string(&digits), 10);
    text_free(&digits);
    return advance(reader);
}

static bool read_value(ModelReader *reader, Assigned *assigned) {
    assigned->integer = is(reader, "Int");
    if (!take(reader, assigned->integer ? "Int" : "Bool", "`Int` or `Bool`"))
        return false;
    if (!assigned->integer) {
        mpz_set_ui(assigned->value, is(reader, "true"));
        return take(reader, is(reader, "true") ? "true" : "false", "`true` or `false`");
    }
    if (!is(reader, "("))
        return read_numeral(reader, assigned->value);
    bool fine = advance(reader) && take(reader, "-", "`-` and a number") &&
                read_numeral(reader, assigned->value) && take(reader, ")", "`)`");
    mpz_neg(assigned->value, assigned->value);
    return fine;
}

static bool read_definition(ModelReader *reader, SolverModel *model) {
    if (!take(reader, "(", "`(define-fun` or `)`") || !take(reader, "define-fun", "`define-fun`"))
        return false;
    if (reader->length == 0 || strchr("()\"", *reader->at))
        return expected(reader, "a name");
    size_t bars = *reader->at == '|', length = reader->length - 2 * bars;
    const char *name = reader->at + bars;
    if (!memchr(name, ' ', length) && !memchr(name, '%', length))
        return skip_rest(reader);
    Text symbol = {0};
    text_format(&symbol, "|%.*s|", (int)length, name);
    uint32_t id = names_add(&model->symbols, text_string(&symbol));
    text_free(&symbol);
    if (id < model->values.len)
        return fail(reader, "this variable has a value already");
    VEC_PUSH(model->values, (Assigned){.offset = place(reader)});
    mpz_init(VEC_LAST(model->values).value);
    return advance(reader) && take(reader, "(", "`()`") &&
           take(reader, ")", "`)`, since a variable has no arguments") &&
           read_value(reader, &VEC_LAST(model->values)) && take(reader, ")", "`)`");
}

bool read_solver_model(const Source *source, SolverModel *model, Error *error) {
    *model = (SolverModel){0};
    ModelReader reader = {source, error, text_string(&source->text), 0};
    if (!advance(&reader) || (is(&reader, "sat") && !advance(&reader)))
        return false;
    if (is(&reader, "unsat") || is(&reader, "unknown") || is(&reader, "timeout"))
        return fail(&reader, "the solver did not say `sat`, so there is no model");
    if (reader.length == 0)
        return fail(&reader,
                    "there is no model here; export with --get-model to ask the solver for one");
    if (!take(&reader, "(", "`sat` or a model") || (is(&reader, "model") && !advance(&reader)))
        return false;
    if (is(&reader, "error"))
        return fail(&reader, "the solver printed an error, and no model");
    while (!is(&reader, ")"))
        if (!read_definition(&reader, model))
            return false;
    return advance(&reader) && (reader.length == 0 || expected(&reader, "nothing after the model"));
}

void solver_model_free(SolverModel *model) {
    for (uint32_t i = 0; i < model->values.len; i++)
        mpz_clear(model->values.at[i].value);
    VEC_FREE(model->values);
    names_free(&model->symbols);
}
