/* A document's DOCTYPE, copied so that it gives the same DTD from any folder: the text stays as it
 * is, and each path of a file that it reads becomes absolute. */
#ifndef TABG_FRONT_XML_SCHEMA_DOCTYPE_H
#define TABG_FRONT_XML_SCHEMA_DOCTYPE_H

#include "front/xml/schema/inputs.h"

typedef struct {
    Text text;
    size_t copied; /* the offset in the document up to which its internal subset is in the text */
    bool in_subset;
} Doctype;

/* Takes each event of the DTD. The document is the first of the inputs. */
void doctype_hear(Doctype *doctype, Inputs *inputs, const GlueEvent *event);

#endif
