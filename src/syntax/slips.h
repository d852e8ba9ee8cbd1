/* Warnings about text that is well formed but is unlikely to mean what it says. None of them
 * changes how the text is read. */
#ifndef TABG_SYNTAX_SLIPS_H
#define TABG_SYNTAX_SLIPS_H

#include "syntax/reader.h"

/* Of states that no rule produces or that nothing uses, and of states read as constants. The
 * rules between states must not be eliminated yet. */
void warn_of_states(const Reader *reader);

/* Of each `%` that looks like arithmetic, in the constraints between the parser's place and its
 * end. */
void warn_of_percent_signs(Parser *parser);

/* For the value of an option, where such a comment could only hide a part of what was meant. */
bool refuse_percent_signs(Parser *parser);

#endif
