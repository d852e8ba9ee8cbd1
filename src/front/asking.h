/* A question about a problem, and the work on it. */
#ifndef TABG_FRONT_ASKING_H
#define TABG_FRONT_ASKING_H

#include "front/findings.h"
#include "front/problem.h"

typedef enum { AIM_ANY, AIM_LIST, AIM_LEAST, AIM_MOST, AIM_SMALLEST } Aim;

/* Zeroed, it asks only for the verdict. */
typedef struct {
    bool explain;
    Aim aim;
    uint32_t wanted;   /* witnesses of a list */
    const Source *sum; /* to be least or most */
    /* Called now and then with an answer that could be given if the work ended. May be NULL. */
    void (*report)(void *context, const Answer *answer, const Findings *findings);
    void *context;
} Asking;

/* What the parts of problem_ask share. */
typedef struct {
    Problem *problem;
    const Asking *asking;
    const SolveOptions *options;
    Budget *budget;
    Answer *answer;
    Findings *findings;
} Inquest;

static inline void inquest_report(const Inquest *inquest) {
    if (inquest->asking->report)
        inquest->asking->report(inquest->asking->context, inquest->answer, inquest->findings);
}

#endif
