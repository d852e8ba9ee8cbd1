/* The words of a regular expression within two lengths: how many there are, and each by its rank.
 *
 * A path through the automaton stands for all the words along it, so a few paths hold millions of
 * words. Paths are found as they are needed, the shorter first, but the empty one last. */
#ifndef TABG_FRONT_XML_VALUES_WORDS_H
#define TABG_FRONT_XML_VALUES_WORDS_H

#include "front/xml/values/regex.h"

/* Exact, or more where the automaton is too large; saturated. `most` may be NONE. */
uint64_t words_count(Regexes *rx, uint32_t term, uint32_t least, uint32_t most);

typedef struct Words Words;

Words *words_new(Regexes *rx, uint32_t term, uint32_t least, uint32_t most);
void words_free(Words *words);

/* Replaces `text` by the word of that rank among those in the palette. False past the last. */
bool words_at(Words *words, Palette palette, uint64_t rank, Text *text);

/* Replaces `text` by some plain word, to get away from a long run of useless ones. */
bool words_random(Words *words, uint64_t seed, Text *text);
/* Whether all the paths were found, rather than given up on. */
bool words_complete(const Words *words);

#endif
