/* Findings as they are printed. All functions append. */
#ifndef TABG_FRONT_FINDINGS_TEXT_H
#define TABG_FRONT_FINDINGS_TEXT_H

#include "front/findings.h"

#include <jansson.h>

/* How many witnesses are listed. While the list is empty, the answer's own stands in it. */
static inline uint32_t listed_count(const Findings *findings, const Answer *answer) {
    return answer->verdict == VERDICT_NONEMPTY ? MAX(findings->witnesses.len, 1) : 0;
}

static inline const Witness *listed_witness(const Findings *findings, const Answer *answer,
                                            uint32_t index) {
    return index == 0 ? &answer->witness : &findings->witnesses.at[index];
}

/* The whole lines that end an answer. */
void write_findings(Text *out, const Findings *findings, const Answer *answer);

/* All but the witnesses. */
void add_findings_fields(json_t *fields, const Findings *findings);

#endif
