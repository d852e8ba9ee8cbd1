#include "batch/job_proof.h"

#include "base/files.h"
#include "batch/row.h"
#include "front/proofs.h"
#include "syntax/proof_text.h"
#include "syntax/write_json.h"

json_t *job_proof(const char *path, const char *folder, Problem *problem,
                  const SolveOptions *options, Budget *budget, Answer *answer) {
    problem_prove(problem, NULL, options, budget, answer);
    json_t *fields = json_object();
    Text text = {0}, place = {0};
    Source saved = {0};
    Error error = {0};
    write_proof(&text, &answer->proof);
    bool written = proof_exists(&answer->proof) &&
                   place_below(folder, path, ".proof", &place, &error) &&
                   file_save(text_string(&place), &text, &error);
    bool valid =
        written && source_read(&saved, text_string(&place), &error) &&
        problem_check_proof(problem, NULL, &saved, NULL, budget, &answer->unproved, &error);
    if (error_is_set(&error))
        error_describe(&error, &answer->unproved);
    json_object_set_new(fields, "proof", json_boolean(written));
    if (written)
        json_object_set_new(fields, "proof_file", json_text(text_string(&place)));
    if (!valid)
        json_object_set_new(fields, "unproved", json_text(text_string(&answer->unproved)));
    row_set_proof(fields, valid                              ? PROOF_CHECKED
                          : written && !error_is_set(&error) ? PROOF_REFUSED
                                                             : PROOF_MISSING);
    error_clear(&error);
    source_free(&saved);
    text_free(&text);
    text_free(&place);
    return fields;
}
