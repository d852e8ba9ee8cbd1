/* Any bytes are a proof or an input error, and none is a valid proof for a nonempty instance. */
#include "check/proof/proof.h"
#include "syntax/proof_text.h"
#include "tests/fuzz/fuzz.h"

static const double SECONDS = 0.2;

static void refuse(const Instance *a, const Instance *b, const Proof *proof) {
    Budget budget = budget_start(SECONDS, 0, NULL);
    Text why = {0};
    Error error = {0};
    bool valid = check_proof(a, b, proof, NULL, &budget, &why, &error);
    assert(!valid && (why.len > 0) != error_is_set(&error));
    text_free(&why);
    error_clear(&error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    Source source;
    Proof proof = {0};
    bool read = source_from_bytes(&source, "fuzz.proof", (const char *)data, size, &error) &&
                read_proof(&source, &proof, &error);
    assert(error.kind == (read ? ERROR_NONE : ERROR_INPUT));
    if (read) {
        Instance *counted = fuzzed_instance(false), *compared = fuzzed_instance(true),
                 *small = instance_from_text("Final States q Transitions a -> q g(q) -> q", &error);
        refuse(counted, NULL, &proof);
        refuse(compared, NULL, &proof);
        refuse(counted, small, &proof);
        instance_free(counted);
        instance_free(compared);
        instance_free(small);
    }
    proof_free(&proof);
    source_free(&source);
    error_clear(&error);
    return 0;
}
