/* A whole answer in each form that it is printed in. */
#ifndef TABG_FRONT_ANSWER_TEXT_H
#define TABG_FRONT_ANSWER_TEXT_H

#include "front/findings.h"
#include "front/problem.h"

typedef enum { FORM_TEXT, FORM_JSON, FORM_DOT } AnswerForm;

typedef struct {
    AnswerForm form;
    const char *verdict;     /* the word for it, since membership has its own */
    const char *file;        /* for JSON */
    bool with_stats;         /* for JSON */
    const char *accepted_by; /* which of two has the witness, or NULL */
    bool with_proof;         /* one was asked for */
    bool untimed;
    const Findings *findings; /* or NULL */
    uint32_t width;           /* of a terminal, or 0 */
} AnswerStyle;

void write_answer(Text *out, const Problem *problem, const Answer *answer, AnswerStyle style);

#endif
