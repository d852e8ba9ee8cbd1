/* A DTD as the model, with the validity constraints of XML 1.0 that concern its declarations. */
#ifndef TABG_FRONT_XML_SCHEMA_READ_DTD_H
#define TABG_FRONT_XML_SCHEMA_READ_DTD_H

#include "front/xml/schema/inputs.h"

/* The first of the inputs is the DTD, or a document that has it. */
bool read_dtd(Schema *schema, Inputs *inputs, bool in_document);

#endif
