/* The reduction of section 4.2 of the paper: from any Boolean combination of ~, !~ and natural
 * inequalities to a conjunction of positive ~ and !~. Every stage keeps the language. */
#ifndef TABG_TRANSFORM_REDUCE_REDUCE_H
#define TABG_TRANSFORM_REDUCE_REDUCE_H

#include "automata/size_limit.h"
#include "model/instance.h"

typedef enum {
    REDUCE_NORMALISE, /* to a disjunction of conjunctions of literals */
    REDUCE_NEGATIONS, /* removes negated comparisons */
    REDUCE_CLASSES,   /* removes ||S|| */
    REDUCE_COUNTS,    /* removes |S| */
    REDUCE_STAGES
} ReduceStage;

/* The stage of that name, or REDUCE_STAGES. */
ReduceStage reduce_stage_named(const char *name);

/* The trimmed instance after the stage `last`. Where the paper has a list of automata, it is their
 * union. A hedge automaton gives a hedge automaton. An inequality that is not natural is an input
 * error, and so is passing the limit, where the message names the stage. The caller owns the
 * result, which is NULL after an error. */
Instance *instance_reduced(const Instance *instance, ReduceStage last, SizeLimit *limit,
                           Error *error);

#endif
