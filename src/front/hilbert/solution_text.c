#include "front/hilbert/solution_text.h"

#include "syntax/write_json.h"

const char *hilbert_route_name(HilbertRoute route) {
    static const char *const NAMES[] = {"both", "automaton", "polynomials"};
    return NAMES[route];
}

void hilbert_write_text(Text *out, const Reduction *reduction, const HilbertAnswer *result) {
    const Answer *answer = &result->answer;
    text_format(out, "%s\n", verdict_name(answer->verdict));
    for (uint32_t v = 0; answer->verdict == VERDICT_NONEMPTY && v < result->count; v++) {
        text_format(out, "%s = ", names_get(&reduction->polynomials.variables, v));
        text_add_number(out, result->values + v);
        text_add_char(out, '\n');
    }
    if (answer->verdict != VERDICT_NONEMPTY)
        text_format(out, "%s\n", text_string(&answer->reason));
    if (answer->verdict != VERDICT_UNKNOWN && result->route == ROUTE_AUTOMATON)
        text_format(out, "route: automaton, by the engine %s\n", answer->engine);
    else if (answer->verdict == VERDICT_NONEMPTY)
        text_format(out, "route: polynomials, by %s; the solution was made a run and checked\n",
                    text_string(&answer->reason));
    else if (answer->verdict == VERDICT_EMPTY)
        text_add(out, "route: polynomials\n");
    text_add(out, "system:\n");
    system_write(out, &reduction->system, "  ");
    text_format(out, "automaton: %u states and %u rules; --emit prints it\n",
                instance_states(reduction->instance), reduction->instance->automaton.rules.len);
}

/* Values are strings, since few readers of JSON keep integers of any size. */
static json_t *values_as_json(const Reduction *reduction, const HilbertAnswer *result) {
    json_t *values = json_object();
    for (uint32_t v = 0; v < result->count; v++) {
        Text digits = {0};
        text_add_number(&digits, result->values + v);
        json_object_set_new(values, names_get(&reduction->polynomials.variables, v),
                            json_text(text_string(&digits)));
        text_free(&digits);
    }
    return values;
}

void hilbert_write_json(Text *out, const Reduction *reduction, const HilbertAnswer *result,
                        bool with_stats) {
    const Answer *answer = &result->answer;
    bool solved = answer->verdict == VERDICT_NONEMPTY;
    json_t *fields = answer_fields(EQUATIONS_NAME, answer, with_stats);
    if (answer->verdict != VERDICT_UNKNOWN)
        json_object_set_new(fields, "route", json_text(hilbert_route_name(result->route)));
    if (solved)
        json_object_set_new(fields, "values", values_as_json(reduction, result));
    write_json_line(out, fields, reduction->instance, solved ? &answer->witness : NULL);
    json_decref(fields);
}
