/* Which of a problem's statements conflict. */
#ifndef TABG_FRONT_EXPLAIN_H
#define TABG_FRONT_EXPLAIN_H

#include "front/asking.h"

/* The answer is `empty`. What is found holds even if the budget ends. */
void explain_emptiness(const Inquest *inquest);

#endif
