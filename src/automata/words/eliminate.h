/* From a word automaton to a regular expression, by eliminating states. */
#ifndef TABG_AUTOMATA_WORDS_ELIMINATE_H
#define TABG_AUTOMATA_WORDS_ELIMINATE_H

#include "automata/words/regex_build.h"
#include "automata/words/word_automaton.h"

/* The automaton has at least one state. Returns NONE if the expression would have more letters than
 * `most`, or if the budget ends. */
uint32_t word_automaton_regex(const WordAutomaton *graph, RegexStore *store, uint64_t most,
                              Budget *budget);

#endif
