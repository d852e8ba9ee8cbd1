/* The jobs on a schema, as both the program and the library do them. */
#ifndef TABG_FRONT_XML_XML_JOB_H
#define TABG_FRONT_XML_XML_JOB_H

#include "front/xml/conflict.h"
#include "front/xml/cover.h"
#include "front/xml/schema/read_schema.h"

/* Start with it zeroed, and keep it in place. */
typedef struct {
    Schema schema;
    uint32_t root; /* NONE unless one was named */
    Requirement requirement;
} XmlJob;

/* `root` is as for schema_root, or NULL. Call xml_job_free whatever the result. */
bool xml_job_read(XmlJob *job, const char *path, const char *root, const FileAccess *access,
                  Budget *budget, Error *error);
bool xml_job_require(XmlJob *job, const char *text, Error *error);
void xml_job_free(XmlJob *job);

/* Looks for a document. For `empty` it fills the conflict, which the reason then tells. The caller
 * frees both, whatever the result. */
bool xml_job_find(XmlJob *job, const SolveOptions *options, Finding *finding, Conflict *conflict,
                  Budget *budget, Error *error);

/* As cover_schema. */
bool xml_job_cover(XmlJob *job, const SolveOptions *options, Cover *cover, DocumentTaker *take,
                   void *context, Budget *budget, Error *error);

/* Whether a file is a valid document that meets the requirement. If not, either lines that say why
 * are appended, or the error is set. */
bool xml_job_check(const XmlJob *job, const char *path, Text *why, Budget *budget, Error *error);

/* Appends the hedge automaton of the whole schema. */
bool xml_job_emit(XmlJob *job, Text *out, Budget *budget, Error *error);

#endif
