/* The steps that remove a negation or a ||S|| from a ranked instance whose constraint is a
 * conjunction of literals in normal form. Each changes the instance in place, keeps its language,
 * and leaves a constraint that is to be normalised again. */
#ifndef TABG_TRANSFORM_REDUCE_LITERAL_STEPS_H
#define TABG_TRANSFORM_REDUCE_LITERAL_STEPS_H

#include "automata/size_limit.h"
#include "model/instance.h"

typedef enum {
    STEP_NEEDLESS, /* there is no such literal */
    STEP_TAKEN,
    STEP_FAILED, /* for the limit or its budget; the instance is only fit to be freed */
} Step;

Step remove_a_negation(Instance *instance, SizeLimit *limit);
Step remove_a_class_count(Instance *instance, SizeLimit *limit);

#endif
