#include "front/mso/model_text.h"

#include "syntax/read_json.h"
#include "syntax/write_instance.h"
#include "syntax/write_json.h"
#include "syntax/write_witness.h"

/* Positions are listed while they and the steps of the listed paths are no more than this. */
enum { LONGEST_LISTING = 20000 };

typedef struct {
    Table paths;        /* children's numbers from 1, in the order of the text */
    Groups by_variable; /* paths */
} Listing;

/* Returns whether the model is small enough. Free the listing whatever the result. */
static bool list_positions(Listing *listing, const MsoFormula *formula, const Witness *model) {
    const Run *run = &model->marked;
    Ids nodes = {0}, path = {0};
    uint64_t length = 0;
    VEC_PUSH(nodes, run_root(run));
    for (uint32_t child = 0; nodes.len && length <= LONGEST_LISTING;) {
        Span mark = table_key(&model->marks, run_state(run, VEC_LAST(nodes)));
        Span children = run_children(run, VEC_LAST(nodes));
        for (uint32_t i = 0; child == 0 && i < mark.len; i++, length += path.len)
            groups_add(&listing->by_variable, mark.at[i],
                       table_add(&listing->paths, ids_span(&path)));
        if (child < children.len) {
            VEC_PUSH(nodes, children.at[child]);
            VEC_PUSH(path, child + 1);
            child = 0;
            length++;
        } else if (--nodes.len) {
            child = VEC_POP(path);
        }
    }
    groups_close(&listing->by_variable, mso_leading(formula));
    VEC_FREE(nodes);
    VEC_FREE(path);
    return length <= LONGEST_LISTING;
}

static void listing_free(Listing *listing) {
    table_free(&listing->paths);
    groups_free(&listing->by_variable);
}

static void write_numbers(Text *out, Span numbers, const char *separator) {
    for (uint32_t i = 0; i < numbers.len; i++)
        text_format(out, "%s%u", i ? separator : "", numbers.at[i]);
}

static void write_positions(Text *out, const Listing *listing, uint32_t variable, bool json) {
    Span paths = groups_get(&listing->by_variable, variable);
    for (uint32_t i = 0; i < paths.len; i++) {
        Span path = table_key(&listing->paths, paths.at[i]);
        text_add(out, i ? ", " : "");
        text_add(out, json ? "[" : path.len ? "" : "root");
        write_numbers(out, path, json ? ", " : ".");
        text_add(out, json ? "]" : "");
    }
}

/* An instance whose states are the marks, with names such as [X,Y]. */
static Instance *named_marks(const MsoFormula *formula, const Witness *model) {
    Instance *instance = instance_copy(formula->terms, NULL);
    Text name = {0};
    for (uint32_t m = 0; m < table_size(&model->marks); m++) {
        Span mark = table_key(&model->marks, m);
        text_clear(&name);
        text_add_char(&name, '[');
        for (uint32_t i = 0; i < mark.len; i++)
            text_format(&name, "%s%s", i ? "," : "", names_get(&formula->leading, mark.at[i]));
        text_add_char(&name, ']');
        instance_fresh_state(instance, text_string(&name));
    }
    text_free(&name);
    return instance;
}

static void write_marked_term(Text *out, const MsoFormula *formula, const Witness *model) {
    Instance *marks = named_marks(formula, model);
    text_add(out, "sets: ");
    write_run(out, &marks->signature, &marks->states, &model->marked);
    text_add_char(out, '\n');
    instance_free(marks);
}

void mso_write_model_dot(Text *out, const MsoFormula *formula, const Witness *model) {
    Instance *marks = named_marks(formula, model);
    write_witness_dot(out, marks, &(Witness){.run = model->marked});
    instance_free(marks);
}

void mso_write_sets(Text *out, const MsoFormula *formula, const Witness *model) {
    Listing listing = {0};
    bool small = list_positions(&listing, formula, model);
    for (uint32_t v = 0; small && v < mso_leading(formula); v++) {
        write_name(out, names_get(&formula->leading, v));
        text_add(out, " = {");
        write_positions(out, &listing, v, false);
        text_add(out, "}\n");
    }
    if (!small)
        write_marked_term(out, formula, model);
    listing_free(&listing);
}

/* The names as JSON strings, under the same numbers. */
static Names encoded(const Names *names) {
    Names strings = {0};
    for (uint32_t i = 0; i < names_size(names); i++) {
        json_t *string = json_text(names_get(names, i));
        char *text = json_dumps(string, JSON_ENCODE_ANY);
        names_add(&strings, text);
        free(text);
        json_decref(string);
    }
    return strings;
}

void mso_write_model_json(Text *out, const MsoFormula *formula, const Witness *model) {
    const Signature *signature = &formula->terms->signature;
    const Run *run = &model->marked;
    Names symbols = encoded(&signature->names), variables = encoded(&formula->leading);
    text_add(out, "{\"nodes\": [");
    for (uint32_t node = 0; node < run_size(run); node++) {
        Span mark = table_key(&model->marks, run_state(run, node));
        text_format(
            out, "%s{\"symbol\": %s, \"sets\": [", node ? ", " : "",
            names_get(&symbols, table_key(&signature->symbols, run_symbol(run, node)).at[0]));
        for (uint32_t i = 0; i < mark.len; i++)
            text_format(out, "%s%s", i ? ", " : "", names_get(&variables, mark.at[i]));
        text_add(out, "], \"children\": [");
        write_numbers(out, run_children(run, node), ", ");
        text_add(out, "]}");
    }
    text_add_char(out, ']');
    Listing listing = {0};
    bool small = list_positions(&listing, formula, model);
    for (uint32_t v = 0; small && v < mso_leading(formula); v++) {
        text_format(out, "%s%s: [", v ? "], " : ", \"positions\": {", names_get(&variables, v));
        write_positions(out, &listing, v, true);
    }
    text_add(out, small ? "]}}" : "}");
    listing_free(&listing);
    names_free(&symbols);
    names_free(&variables);
}

static WitnessReading read_mark(const Source *source, const MsoFormula *formula, const json_t *sets,
                                Ids *mark, Error *error) {
    bool formed = json_is_array(sets);
    mark->len = 0;
    for (size_t i = 0; formed && i < json_array_size(sets); i++) {
        const char *name = json_string_value(json_array_get(sets, i));
        formed = name != NULL;
        if (formed)
            VEC_PUSH(*mark, names_find(&formula->leading, name));
        if (formed && VEC_LAST(*mark) == NONE) {
            error_set(error, ERROR_INPUT, "the formula has no leading variable `%s`", name);
            return WITNESS_FOREIGN;
        }
    }
    ids_make_set(mark);
    if (!formed)
        error_in_file(error, source->name, "witness.nodes: \"sets\" must be an array of strings");
    return formed ? WITNESS_READ : WITNESS_MALFORMED;
}

/* The symbols and the children have passed read_witness. */
static WitnessReading read_marks(const Source *source, const MsoFormula *formula,
                                 const json_t *entries, Witness *model, Error *error) {
    WitnessReading reading = WITNESS_READ;
    Run run = {0};
    Ids nodes = {0}, mark = {0}, children = {0};
    for (size_t n = 0; reading == WITNESS_READ && n < json_array_size(entries); n++) {
        const json_t *entry = json_array_get(entries, n), *sets = json_object_get(entry, "sets");
        const json_t *below = json_object_get(entry, "children");
        if (sets == NULL)
            break;
        reading = read_mark(source, formula, sets, &mark, error);
        children.len = 0;
        for (size_t i = 0; nodes.len && i < json_array_size(below); i++)
            VEC_PUSH(children, nodes.at[json_integer_value(json_array_get(below, i))]);
        uint32_t symbol =
            signature_find(&formula->terms->signature,
                           json_string_value(json_object_get(entry, "symbol")), children.len);
        VEC_PUSH(nodes, run_add(&run, symbol, table_add(&model->marks, ids_span(&mark)),
                                ids_span(&children)));
    }
    if (reading == WITNESS_READ && nodes.len && nodes.len == json_array_size(entries))
        model->marked = run_extract(&run, VEC_LAST(nodes), NULL);
    run_free(&run);
    VEC_FREE(nodes);
    VEC_FREE(mark);
    VEC_FREE(children);
    return reading;
}

WitnessReading mso_read_model(const Source *source, const MsoFormula *formula, Witness *model,
                              Error *error) {
    WitnessReading reading = read_witness(source, formula->terms, true, model, error);
    if (reading != WITNESS_READ)
        return reading;
    json_t *answer = read_json(source, 0, source->text.len, error);
    if (answer == NULL)
        return WITNESS_MALFORMED;
    reading =
        read_marks(source, formula, json_object_get(json_object_get(answer, "witness"), "nodes"),
                   model, error);
    json_decref(answer);
    return reading;
}
