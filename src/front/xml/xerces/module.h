/* Finding and loading the module of glue.h, which then stays loaded. */
#ifndef TABG_FRONT_XML_XERCES_MODULE_H
#define TABG_FRONT_XML_XERCES_MODULE_H

#include "base/error.h"
#include "front/xml/xerces/glue.h"

const Glue *glue_load(Error *error);

#endif
