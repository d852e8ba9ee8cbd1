/* The files of an XML Schema as one grammar of Xerces, and that as the model. */
#ifndef TABG_FRONT_XML_SCHEMA_READ_XSD_H
#define TABG_FRONT_XML_SCHEMA_READ_XSD_H

#include "front/xml/schema/inputs.h"

/* The first of the inputs is the schema. */
bool read_xsd(Schema *schema, Inputs *inputs);

#endif
