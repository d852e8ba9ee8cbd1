/* The identity constraints of an XML Schema, tested on a document that is otherwise valid. Xerces
 * shows each element to every constraint in scope, and copies its tables at each level. Here an
 * element meets only the selectors that end in its name. */
#ifndef TABG_FRONT_XML_SCHEMA_JUDGE_KEYS_H
#define TABG_FRONT_XML_SCHEMA_JUDGE_KEYS_H

#include "front/xml/schema/trial.h"

void keys_test(Trial *trial);

#endif
