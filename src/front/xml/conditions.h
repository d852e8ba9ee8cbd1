/* The constraint of a translation: the user's, and XML's own rules for IDs and references. */
#ifndef TABG_FRONT_XML_CONDITIONS_H
#define TABG_FRONT_XML_CONDITIONS_H

#include "front/xml/translation.h"

/* Sets the constraint once the states are made. With `loose`, it holds for every valid document
 * that meets the user's. `merged_ids` are the states of merged elements that may have an ID. */
void constrain_translation(Translation *translation, bool loose, Span merged_ids);

#endif
