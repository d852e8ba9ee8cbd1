#include "front/exports.h"

#include "front/mso/mso.h"
#include "front/strings/par_problem.h"

bool problem_export(Text *out, Problem *problem, ExportOptions options, Budget *budget,
                    Error *error) {
    const Instance *instance = problem_automaton(problem, budget, error);
    options.expected = problem->expected;
    return instance && export_instance(out, instance, &options, budget, error);
}

bool problem_read_model(Problem *problem, const ExportOptions *options, const Source *model,
                        Budget *budget, Answer *answer, bool *refused, Error *error) {
    const Instance *instance = problem_automaton(problem, budget, error);
    bool read = instance && export_read_model(instance, options, model, budget, answer, error);
    *refused = !read && !error_is_set(error);
    if (*refused)
        error_in_file(error, model->name,
                      "this model does not satisfy the script; give the instance, --encoding and "
                      "--nodes that its header names");
    if (!read)
        return false;
    if (problem->strings)
        par_confirm(problem->strings, budget, answer);
    if (problem->formula && answer->verdict == VERDICT_NONEMPTY)
        return mso_adopt_run(problem->compiled, &answer->witness, budget, error);
    return answer->verdict == VERDICT_NONEMPTY || budget->stop == STOP_NONE ||
           budget_error(budget, error);
}
