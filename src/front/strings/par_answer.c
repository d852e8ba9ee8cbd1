#include "front/strings/par_answer.h"

static bool read_value(const json_t *value, mpz_ptr number) {
    const char *digits = json_string_value(value);
    mpz_set_si(number, (long)json_integer_value(value));
    return json_is_integer(value) || (digits && digits[strspn(digits, "-0123456789")] == '\0' &&
                                      mpz_set_str(number, digits, 10) == 0);
}

static bool read_word(const json_t *letters, Ids *word) {
    VEC_RESIZE(*word, json_array_size(letters));
    for (uint32_t i = 0; i < word->len; i++) {
        const json_t *letter = json_array_get(letters, i);
        json_int_t code = json_integer_value(letter);
        if (!json_is_integer(letter) || code < 0)
            return false;
        word->at[i] = (uint32_t)MIN(code, NONE);
    }
    return json_is_array(letters);
}

/* A model for some other file is invalid, and one of the wrong form is an error. */
static bool read_model(const Par *par, const json_t *saved, const char *file, ParModel *model,
                       Text *why, Error *error) {
    const json_t *counters = json_object_get(saved, "counters");
    const json_t *words = json_object_get(saved, "words");
    if (!json_is_object(counters) || !json_is_array(words))
        return error_in_file(error, file,
                             "model: it needs an object \"counters\" and an array \"words\"");
    for (uint32_t c = 0; c < par->counters.len; c++) {
        const char *name = names_get(&par->counter_names, c);
        const json_t *value = json_object_get(counters, name);
        if (value == NULL) {
            text_format(why, "the counter `%s` has no value", name);
            return false;
        }
        if (!read_value(value, model->counters + c))
            return error_in_file(error, file, "model.counters.%s: it must be a whole number", name);
    }
    if (json_object_size(counters) != par->counters.len ||
        json_array_size(words) != par->blocks.len) {
        text_format(why, "the model's counters and words number %zu and %zu, and not %u and %u",
                    json_object_size(counters), json_array_size(words), par->counters.len,
                    par->blocks.len);
        return false;
    }
    for (uint32_t b = 0; b < par->blocks.len; b++)
        if (!read_word(json_array_get(words, b), &model->words[b]))
            return error_in_file(error, file, "model.words[%u]: it must be an array of codes", b);
    return true;
}

bool par_needs_run(const json_t *answer) {
    return json_object_get(answer, "model") == NULL || json_object_get(answer, "witness");
}

bool par_check(const ParProblem *problem, const json_t *answer, const char *file,
               const Witness *witness, Budget *budget, Text *why, Error *error) {
    const Par *par = &problem->par;
    const json_t *saved = json_object_get(answer, "model");
    if (saved == NULL && witness_is_counts(witness))
        return true;
    ParModel model = witness_is_counts(witness)
                         ? par_model_new(par)
                         : legend_model(&problem->legend, par, &witness->run);
    bool valid = (saved == NULL || read_model(par, saved, file, &model, why, error)) &&
                 par_model_check(par, &model, budget, why);
    par_model_free(&model, par);
    return valid || (budget->stop != STOP_NONE && budget_error(budget, error));
}

static void write_letter(Text *out, uint32_t letter) {
    if (letter < ' ' || letter > '~')
        text_format(out, "\\u%04x", letter);
    else
        text_format(out, letter == '"' || letter == '\\' ? "\\%c" : "%c", (char)letter);
}

void par_write_model(Text *out, const ParProblem *problem, const Witness *witness) {
    const Par *par = &problem->par;
    ParModel model = par_model_of(problem, witness);
    for (uint32_t b = 0; b < par->blocks.len; b++) {
        text_format(out, "word %u = \"", b + 1);
        for (uint32_t i = 0; i < model.words[b].len; i++)
            write_letter(out, model.words[b].at[i]);
        text_add(out, "\"\n");
    }
    for (uint32_t c = 0; c < par->counters.len; c++) {
        text_format(out, "%s = ", names_get(&par->counter_names, c));
        text_add_number(out, model.counters + c);
        text_add_char(out, '\n');
    }
    par_model_free(&model, par);
}

void par_write_model_json(Text *out, const ParProblem *problem, const Witness *witness) {
    const Par *par = &problem->par;
    ParModel model = par_model_of(problem, witness);
    text_add(out, "{\"counters\": {");
    /* The name of a counter has no character that JSON escapes. */
    for (uint32_t c = 0; c < par->counters.len; c++) {
        text_format(out, "%s\"%s\": \"", c ? ", " : "", names_get(&par->counter_names, c));
        text_add_number(out, model.counters + c);
        text_add_char(out, '"');
    }
    text_add(out, "}, \"words\": [");
    for (uint32_t b = 0; b < par->blocks.len; b++) {
        text_add(out, b ? ", [" : "[");
        for (uint32_t i = 0; i < model.words[b].len; i++)
            text_format(out, "%s%u", i ? ", " : "", model.words[b].at[i]);
        text_add_char(out, ']');
    }
    text_add(out, "]}");
    par_model_free(&model, par);
}
