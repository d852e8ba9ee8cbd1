/* A witness as an indented tree, for a terminal. */
#ifndef TABG_SYNTAX_WRITE_TREE_H
#define TABG_SYNTAX_WRITE_TREE_H

#include "model/instance.h"

/* As write_witness, but what is wider than so many columns is broken into lines, unless the witness
 * is too large to be read that way or the width is 0. Only white space is added. */
void write_witness_within(Text *out, const Instance *instance, const Witness *witness,
                          uint32_t width);

#endif
