/* Positions in a term, as the paper writes them. */
#ifndef TABG_SYNTAX_WRITE_POSITION_H
#define TABG_SYNTAX_WRITE_POSITION_H

#include "base/table.h"
#include "base/text.h"

/* Appends `root`, or the children on the way down, such as `3.3.2`. `steps` counts them from 0 and
 * lists them from the position up. Many equal steps are written `3^1000`, and the middle of a very
 * long position is left out. */
void write_position(Text *out, Span steps);

#endif
