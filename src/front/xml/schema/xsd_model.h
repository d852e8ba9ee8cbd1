/* The components of a grammar as the model. They are numbered as they are met, starting from the
 * global elements, so the numbers depend only on the files. */
#ifndef TABG_FRONT_XML_SCHEMA_XSD_MODEL_H
#define TABG_FRONT_XML_SCHEMA_XSD_MODEL_H

#include "front/xml/schema/xsd_text.h"

/* Fills the schema from its validator's grammar, which can judge documents afterwards. */
bool xsd_model_make(Schema *schema, Inputs *inputs, const XsdNotes *notes);

#endif
