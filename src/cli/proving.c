#include "cli/proving.h"

#include "base/files.h"
#include "cli/guard.h"
#include "front/languages.h"
#include "syntax/proof_text.h"

const Option PROOF_OPTIONS[] = {
    {"proof", "FILE", "write a proof of the verdict there, for `tabg check`"},
    {0},
};

bool cli_proof_option(const Args *args, Error *error) {
    const char *path = args_value(args, "proof");
    if (path && (path[0] == '\0' || strcmp(path, "-") == 0))
        return error_set(error, ERROR_INPUT, "--proof needs the name of a file");
    for (uint32_t i = 0; path && i < args->operands.len; i++)
        if (same_file(path, args->operands.at[i]))
            return error_in_file(error, path, "it is an input, so the proof cannot go there");
    return true;
}

bool cli_prove(const Args *args, Problem *a, Problem *b, const SolveOptions *options,
               Budget *budget, Answer *answer, Error *error) {
    const char *path = args_value(args, "proof");
    if (path == NULL || answer->verdict != VERDICT_EMPTY)
        return true;
    cli_guard_verdict(args->operands.at[0], args_flag(args, "json"), answer,
                      b ? comparison_verdict_name(answer->verdict, false)
                        : verdict_name(answer->verdict));
    problem_prove(a, b, options, budget, answer);
    cli_guard_release();
    if (!proof_exists(&answer->proof))
        return true;
    Text text = {0};
    write_proof(&text, &answer->proof);
    bool saved = file_save(path, &text, error);
    text_free(&text);
    return saved;
}
