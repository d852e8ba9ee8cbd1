/* Word automata. There are no empty moves, and each state leads to an accepting one. Unless starts
 * are given, the start is state 0. A zeroed automaton has no states. */
#ifndef TABG_AUTOMATA_WORDS_WORD_AUTOMATON_H
#define TABG_AUTOMATA_WORDS_WORD_AUTOMATON_H

#include "base/budget.h"
#include "base/table.h"

typedef struct {
    uint32_t letter, to;
} WordMove;
typedef VEC(WordMove) WordMoves;

typedef struct {
    WordMoves moves; /* sorted by letter, then by end; none twice */
    uint32_t target; /* the caller's; states with different ones are never merged */
    bool accepting;
} WordState;
typedef VEC(WordState) WordAutomaton;

/* Sorts moves and drops repeats. */
void word_moves_tidy(WordMoves *moves);

/* The subset construction. It has no states if it would need more than `most_states`. */
WordAutomaton word_automaton_determinised(const WordAutomaton *words, uint32_t most_states,
                                          Budget *budget);
/* Merges bisimilar states, which makes a deterministic automaton minimal, and renumbers `starts`
 * unless that is NULL. Where that would take long the automaton stays as it is. */
void word_automaton_minimise(WordAutomaton *words, Ids *starts, Budget *budget);

void word_automaton_free(WordAutomaton *words);

#endif
