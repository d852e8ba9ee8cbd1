/* Polynomial equations, through their automaton. */
#include "api/objects.h"
#include "front/hilbert/solution_text.h"

struct Solution {
    Reduction reduction;
    HilbertAnswer result; /* without its answer, which the tabg_answer holds */
    VEC(char *) values;   /* in decimal */
};

static bool read_equations(const char *equations, Reduction *reduction, Error *error) {
    Source source;
    bool fine = source_from_bytes(&source, EQUATIONS_NAME, equations, strlen(equations), error) &&
                reduction_read(reduction, &source, error);
    source_free(&source);
    return fine;
}

static tabg_instance *automaton_of(const Reduction *reduction) {
    return instance_adopt((Problem){.instance = instance_copy(reduction->instance, NULL)},
                          EQUATIONS_NAME);
}

tabg_instance *tabg_hilbert_instance(const char *equations, tabg_error **error) {
    Error failure = {0};
    Reduction reduction = {0};
    tabg_instance *instance =
        read_equations(equations, &reduction, &failure) ? automaton_of(&reduction) : NULL;
    reduction_free(&reduction);
    error_hand_over(&failure, error);
    return instance;
}

tabg_answer *tabg_hilbert(const char *equations, tabg_route route, const tabg_options *options,
                          tabg_error **error) {
    static const HilbertRoute ROUTES[] = {[TABG_ROUTE_BOTH] = ROUTE_BOTH,
                                          [TABG_ROUTE_AUTOMATON] = ROUTE_AUTOMATON,
                                          [TABG_ROUTE_POLYNOMIALS] = ROUTE_POLYNOMIALS};
    Call call;
    call_start(&call, options, 0);
    Solution *solution = NEW(Solution, 1);
    HilbertAnswer *result = &solution->result;
    tabg_instance *instance = NULL;
    if ((size_t)route >= COUNT_OF(ROUTES)) {
        error_set(&call.error, ERROR_INPUT, "there is no route %d", (int)route);
    } else if (read_equations(equations, &solution->reduction, &call.error)) {
        hilbert_solve(&solution->reduction, ROUTES[route], &call.solving, &call.budget, result);
        instance = automaton_of(&solution->reduction);
    }
    for (uint32_t v = 0; result->answer.verdict == VERDICT_NONEMPTY && v < result->count; v++) {
        Text digits = {0};
        text_add_number(&digits, result->values + v);
        VEC_PUSH(solution->values, text_take(&digits));
    }
    tabg_answer *answer = call_end_answer(&call, instance, &result->answer, error);
    result->answer = (Answer){0};
    tabg_instance_free(instance);
    if (answer)
        answer->solution = solution;
    else
        solution_free(solution);
    return answer;
}

void solution_write(Text *out, const tabg_answer *answer, bool as_json) {
    HilbertAnswer whole = answer->solution->result;
    whole.answer = answer->answer;
    if (as_json)
        hilbert_write_json(out, &answer->solution->reduction, &whole, false);
    else
        hilbert_write_text(out, &answer->solution->reduction, &whole);
}

void solution_free(Solution *solution) {
    if (solution == NULL)
        return;
    while (solution->values.len)
        free(VEC_POP(solution->values));
    VEC_FREE(solution->values);
    hilbert_answer_free(&solution->result);
    reduction_free(&solution->reduction);
    free(solution);
}

size_t tabg_solution_size(const tabg_answer *answer) {
    return answer->solution ? answer->solution->values.len : 0;
}

const char *tabg_solution_variable(const tabg_answer *answer, size_t variable) {
    return variable < tabg_solution_size(answer)
               ? names_get(&answer->solution->reduction.polynomials.variables, (uint32_t)variable)
               : NULL;
}

const char *tabg_solution_value(const tabg_answer *answer, size_t variable) {
    return variable < tabg_solution_size(answer) ? answer->solution->values.at[variable] : NULL;
}
