#include "front/findings.h"

void findings_free(Findings *findings) {
    statements_free(&findings->conflict);
    for (uint32_t i = 0; i < findings->witnesses.len; i++)
        witness_free(&findings->witnesses.at[i]);
    VEC_FREE(findings->witnesses);
    text_free(&findings->supplies);
    text_free(&findings->value);
    text_free(&findings->bound);
    text_free(&findings->unfinished);
    *findings = (Findings){0};
}
