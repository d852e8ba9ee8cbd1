/* Sets of the characters that XML 1.0 allows, numbered so that equal sets have one number. */
#ifndef TABG_FRONT_XML_VALUES_CHARS_H
#define TABG_FRONT_XML_VALUES_CHARS_H

#include "base/names.h"
#include "base/text.h"

enum { CHARS_NONE, CHARS_ALL };

/* Validators and versions of Unicode differ on classes such as \d and \i. Values are made from what
 * is SURE, while that lasts; they are read and counted by what MAYBE holds. */
typedef enum { SURE, MAYBE } Reading;

typedef struct {
    uint32_t in[2]; /* a set for each Reading */
} CharClass;

typedef struct {
    Table sets; /* each as the rising characters at which it starts and stops */
    Table operations;
    Ids results;
    Names class_names;
    VEC(CharClass) classes;
} Chars;

void chars_init(Chars *chars);
void chars_free(Chars *chars);

/* The union of ranges, each a first and a last character, in any order. */
uint32_t chars_ranges(Chars *chars, Span ranges);
uint32_t chars_or(Chars *chars, uint32_t a, uint32_t b);
uint32_t chars_and(Chars *chars, uint32_t a, uint32_t b);
uint32_t chars_minus(Chars *chars, uint32_t a, uint32_t b);
bool chars_has(const Chars *chars, uint32_t set, uint32_t code);
uint32_t chars_size(const Chars *chars, uint32_t set);

CharClass class_minus(Chars *chars, CharClass a, CharClass b);
/* The class that a pattern calls `.`, `\d` or `\p{Lu}`, by the name ".", "d" or "Lu". */
bool class_named(Chars *chars, const char *name, CharClass *found);

/* How much of a set a value may use: only the plainest kind of character in it, all its visible
 * ASCII, or everything. Each holds the one before, and none is empty unless the set is. */
typedef enum { PALETTE_PLAIN, PALETTE_ASCII, PALETTE_WHOLE, PALETTE_COUNT } Palette;

/* Appends ranges, each a first character and a size, in the order that a reader would like. */
void chars_in_order(const Chars *chars, uint32_t set, Palette palette, Ids *ranges);
/* Lower for a set that has a plainer character. */
uint32_t chars_rank(const Chars *chars, uint32_t set);

void text_add_character(Text *text, uint32_t code);

#endif
