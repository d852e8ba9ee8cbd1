/* Texts that may well be of one atomic type or list, in rounds: first what a person would write,
 * then the words of its patterns. Whoever takes them tests them. */
#ifndef TABG_FRONT_XML_VALUES_OFFERS_H
#define TABG_FRONT_XML_VALUES_OFFERS_H

#include "front/xml/values/type.h"
#include "front/xml/values/words.h"

/* Start with the first three set and the rest zeroed. */
typedef struct {
    ValueTypes *types;
    ValueType type;
    const char *hint;
    uint32_t round;
    uint64_t rank;
    uint64_t misses; /* in a row; the taker clears it for a text that it can use */
    Words *words;
} Offers;

/* Replaces `text` by the next one. A round ends after some misses, and `known` more, which is how
 * many texts may only repeat a value. Returns false after the last round. */
bool offers_next(Offers *offers, uint64_t known, Text *text);
void offers_free(Offers *offers);

#endif
