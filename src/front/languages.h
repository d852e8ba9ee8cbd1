/* Comparing the languages of two problems. */
#ifndef TABG_FRONT_LANGUAGES_H
#define TABG_FRONT_LANGUAGES_H

#include "front/answer_text.h"

/* The word for a verdict on the difference, where `empty` says that there is none. */
const char *comparison_verdict_name(Verdict verdict, bool both_ways);

/* Whether the first is included in the second, and with `both_ways` the second in the first too.
 * Fills a zeroed answer as `include` does, and sets *side to the problem that has the witness. It
 * is an input error if only one is unranked. */
bool problems_compare(Problem *sides, bool both_ways, const SolveOptions *options, Budget *budget,
                      Answer *answer, uint32_t *side, Error *error);

#endif
