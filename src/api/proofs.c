/* Proofs: getting one from an answer, and checking one. */
#include "front/proofs.h"
#include "api/objects.h"
#include "syntax/proof_text.h"

char *tabg_answer_proof(const tabg_answer *answer) {
    if (!proof_exists(&answer->answer.proof))
        return NULL;
    Text text = {0};
    write_proof(&text, &answer->answer.proof);
    return text_take(&text);
}

const char *tabg_answer_unproved(const tabg_answer *answer) {
    return text_string(&answer->answer.unproved);
}

static bool check(const tabg_instance *a, const tabg_instance *b, const char *proof, size_t size,
                  Scripts *scripts, const tabg_options *options, tabg_error **error) {
    Call call;
    call_start(&call, options, 0);
    Problem *left = call_borrow(&call, a), *right = b ? call_borrow(&call, b) : NULL;
    Source source;
    Text why = {0};
    bool refused =
        source_from_bytes(&source, "<proof>", proof, size, &call.error) &&
        !problem_check_proof(left, right, &source, scripts, &call.budget, &why, &call.error) &&
        !error_is_set(&call.error);
    if (refused)
        error_set(&call.error, ERROR_INPUT, "%s", text_string(&why));
    text_free(&why);
    source_free(&source);
    bool valid = call_end(&call, error);
    if (refused)
        error_blame(error, TABG_ERROR_PROOF);
    return valid;
}

bool tabg_check_proof(const tabg_instance *a, const tabg_instance *b, const char *proof,
                      size_t size, const tabg_options *options, tabg_error **error) {
    return check(a, b, proof, size, NULL, options, error);
}

bool tabg_proof_scripts(const tabg_instance *a, const tabg_instance *b, const char *proof,
                        size_t size, void (*take)(void *context, const char *script), void *context,
                        const tabg_options *options, tabg_error **error) {
    Scripts scripts = {0};
    bool fine = check(a, b, proof, size, &scripts, options, error);
    for (uint32_t i = 0; i < scripts.len; i++) {
        if (fine)
            take(context, text_string(&scripts.at[i]));
        text_free(&scripts.at[i]);
    }
    VEC_FREE(scripts);
    return fine;
}
