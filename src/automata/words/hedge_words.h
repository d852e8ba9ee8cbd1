/* One word automaton for all the rules of a hedge automaton. Its letters are the hedge automaton's
 * states, and each of its states belongs to one target: from a rule's start, the words that end
 * in an accepting state are those of the rule's expression. Rules with one target share states. */
#ifndef TABG_AUTOMATA_WORDS_HEDGE_WORDS_H
#define TABG_AUTOMATA_WORDS_HEDGE_WORDS_H

#include "automata/words/word_automaton.h"
#include "model/hedge.h"

typedef struct {
    WordAutomaton states;
    Ids start; /* by hedge rule */
} HedgeWords;

/* It has at most one state for each rule and each letter of the expressions as they are written,
 * and one alone for (a | b | ...)*. Fails only when the budget ends. Call hedge_words_free
 * whatever the result. */
bool hedge_words_build(HedgeWords *words, const Hedge *hedge, Budget *budget);
void hedge_words_free(HedgeWords *words);

#endif
