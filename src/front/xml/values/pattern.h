/* Reads the regular expressions of XML Schema 1.0. */
#ifndef TABG_FRONT_XML_VALUES_PATTERN_H
#define TABG_FRONT_XML_VALUES_PATTERN_H

#include "base/error.h"
#include "front/xml/values/regex.h"

/* Returns NONE for a pattern that is malformed or past a limit. */
uint32_t pattern_read(Regexes *rx, const char *pattern, Reading reading, Error *error);

/* The same for one of our own, which is known to be right. */
uint32_t pattern_known(Regexes *rx, const char *pattern, Reading reading);

#endif
