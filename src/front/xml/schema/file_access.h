/* Which files a schema may read. */
#ifndef TABG_FRONT_XML_SCHEMA_FILE_ACCESS_H
#define TABG_FRONT_XML_SCHEMA_FILE_ACCESS_H

#include "base/vec.h"

/* Zeroed, any local file may be read. */
typedef struct {
    /* If there are any: besides the files that are named and those that the catalogs give, only the
     * files under these folders may be read. */
    VEC(const char *) folders;
} FileAccess;

#endif
