/* What libFuzzer calls. A target aborts where a promise of its reader is broken. */
#ifndef TABG_TESTS_FUZZ_FUZZ_H
#define TABG_TESTS_FUZZ_FUZZ_H

#include "tests/support/from_text.h"

#include <assert.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The instance that terms and answers are read against. With `compares`, it has every feature;
 * without, it can have a witness by counts. */
static inline Instance *fuzzed_instance(bool compares) {
    Text text = {0};
    text_add(&text, "Ops a:0 b:0 g:1 f:2 Vars x y Final States q Transitions a -> p | q b -> p "
                    "g(q) -> q f(p,q) -> q f(p,p) -> q where 1 !~ 2 Constraints |q| >= 2");
    text_add(&text,
             compares ? "; p !~ p or ||q|| = 3 Equations f(x,y) = f(y,x) g(a) = f(b,b)" : "");
    Error error = {0};
    Instance *instance = instance_from_text(text_string(&text), &error);
    assert(instance != NULL);
    text_free(&text);
    return instance;
}

#endif
