/* The files of one reading: which file an identifier names, whether it may be read, the limits on
 * them, and errors at a place in one. The first file is the one that the user named. */
#ifndef TABG_FRONT_XML_SCHEMA_INPUTS_H
#define TABG_FRONT_XML_SCHEMA_INPUTS_H

#include "base/budget.h"
#include "front/xml/schema/file_access.h"
#include "front/xml/schema/schema.h"
#include "front/xml/xerces/glue.h"
#include "syntax/source.h"

enum {
    SCHEMA_SIZE_LIMIT = 100 << 20, /* bytes of all its files */
    SCHEMA_FILES_LIMIT = 10000,
    SCHEMA_NESTING_LIMIT = 256,   /* of groups, of a schema file's elements, of derivation steps */
    GROUP_SIZE_LIMIT = 20000,     /* the particles of one content model */
    DOCUMENT_DEPTH_LIMIT = 5000,  /* levels of elements */
    ENTITY_TEXT_LIMIT = 10000000, /* bytes that entities add to what the files hold */
};

/* The number of a text that tabg itself gives to the parser. */
enum { OWN_FILE = SCHEMA_FILES_LIMIT };

typedef struct {
    Source source;
    bool listed;     /* the catalogs gave it */
    GluePlace place; /* the last that was asked for, and its offset */
    size_t offset;
} InputFile;

typedef struct {
    const Glue *glue;
    const FileAccess *access; /* or NULL */
    Budget *budget;
    Error *error;
    VEC(InputFile) files;
    Names paths; /* each file's, without links; the first is empty if it is no file */
    size_t bytes, expanded;
} Inputs;

/* Starts with the bytes in `source`, which it takes over. */
bool inputs_start(Inputs *inputs, Source *source, bool listed);
void inputs_free(Inputs *inputs);

/* A client of the glue that goes on while the budget lasts. */
GlueClient inputs_client(const Inputs *inputs, void *context,
                         bool (*hear)(void *, const GlueEvent *),
                         bool (*open)(void *, const GlueRequest *, GlueInput *));

/* A file that an identifier names. */
typedef struct {
    char *name, *real; /* as it is shown, and without links */
    bool mapped;       /* the catalogs gave it for this very identifier */
    bool listed;       /* or it lies under the folder of such a file, which names it */
    bool forbidden;    /* by the FileAccess */
} Found;

/* Returns whether there is a file that may be read. Call found_free whatever the result. */
bool inputs_find(const Inputs *inputs, const GlueRequest *request, Found *found);
void found_free(Found *found);
/* Records why inputs_find found none. Returns false. */
bool inputs_fail_to_find(Inputs *inputs, const GlueRequest *request, const Found *found);

/* Reads a file, once however often it is named. Returns its number. */
uint32_t inputs_add(Inputs *inputs, const Found *found, GluePlace named_at);
/* Finds and reads one. */
bool inputs_open(Inputs *inputs, const GlueRequest *request, GlueInput *input);
GlueInput inputs_get(const Inputs *inputs, uint32_t file);

/* Counts text that the parser made, of the files or of entities. */
bool inputs_count_text(Inputs *inputs, size_t bytes, GluePlace place);

/* It takes time for the distance from the last place in that file, or else from its start. */
size_t inputs_offset(Inputs *inputs, GluePlace place);
/* Where the tag or the declaration starts that ends at a place. Within an internal entity, that is
 * just the place. */
GluePlace inputs_markup_start(Inputs *inputs, GluePlace end);

/* These record bad input, and return false. */
bool inputs_error(Inputs *inputs, GluePlace place, Error *error, const char *format, ...)
    PRINTF_LIKE(4);
bool inputs_problem(Inputs *inputs, const GlueEvent *problem, bool in_dtd);
/* Whether a call to the glue ended well. If not, the error is set. */
bool inputs_outcome(Inputs *inputs, GlueOutcome outcome);

/* Appends a message of Xerces, on one line of a readable length. */
void add_parser_message(Text *out, const char *message);

#endif
