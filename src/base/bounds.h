/* The stated limits on input. Each is far above real use, and passing one is an input error. */
#ifndef TABG_BASE_BOUNDS_H
#define TABG_BASE_BOUNDS_H

enum {
    FILE_SIZE_LIMIT = 1 << 30,  /* bytes */
    NESTING_LIMIT = 1000,       /* of constraints, formulas and regular expressions; not of terms */
    ARITY_LIMIT = 1000000,      /* of a ranked symbol */
    DIGITS_LIMIT = 100000,      /* of one number */
    CLASS_SIZE_LIMIT = 1000000, /* members of one class of a theory */
    CLASS_ARGUMENTS_LIMIT = 16000000, /* of all its members together */
    KEYWORDS_LIMIT = 100000,          /* words of one file that may open a section */
    EXPANSION_LIMIT = 20000000,  /* states that `-> p | q` and rules between states add to rules */
    PATTERN_SIZE_LIMIT = 100000, /* bytes of a pattern of XML Schema */
    PATTERN_COUNT_LIMIT = 2147483647, /* of a repeat in one */
    VALUE_LENGTH_LIMIT = 100000, /* characters of a value made for XML; a longer one is not found */
};

#endif
