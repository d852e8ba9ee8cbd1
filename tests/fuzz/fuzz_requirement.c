/* Any bytes are a requirement on an XML Schema, with its paths, or an input error. */
#include "front/xml/grammar/unfold.h"
#include "front/xml/xml_job.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static XmlJob job;
    Error error = {0};
    if (job.schema.file == NULL && !xml_job_read(&job, "instances/xml/orders.xsd", "shop",
                                                 &(FileAccess){0}, &(Budget){0}, &error))
        abort();
    char *text = mem_granted(strndup(size ? (const char *)data : "", size));
    Requirement requirement = {0};
    bool fine = requirement_add(&requirement, &job.schema, "fuzz", text, &error);
    assert(error.kind == (fine ? ERROR_NONE : ERROR_INPUT));
    Grammar grammar = {0};
    if (fine)
        grammar_unfold(&grammar, &job.schema, job.root, &requirement, BREADTH_FULL, false,
                       &(Budget){.work = 100});
    grammar_free(&grammar);
    requirement_free(&requirement);
    error_clear(&error);
    free(text);
    return 0;
}
