/* Making the automaton of a view. */
#ifndef TABG_FRONT_XML_TRANSLATE_H
#define TABG_FRONT_XML_TRANSLATE_H

#include "front/xml/translation.h"

/* The relevance must outlive the result. */
Translation translate(const Relevance *relevance, const View *view, bool skeleton);
void translation_free(Translation *translation);

#endif
