/* The jobs on an XSD or a DTD. */
#include "api/objects.h"
#include "front/xml/xml_job.h"

struct tabg_schema {
    XmlJob job;
};

tabg_schema *tabg_schema_load(const char *path, const char *root, const char *const *folders,
                              size_t folder_count, const tabg_options *options,
                              tabg_error **error) {
    Call call;
    call_start(&call, options, 0);
    FileAccess access = {0};
    for (size_t i = 0; i < folder_count; i++)
        VEC_PUSH(access.folders, folders[i]);
    tabg_schema *schema = NEW(tabg_schema, 1);
    xml_job_read(&schema->job, path, root, &access, &call.budget, &call.error);
    VEC_FREE(access.folders);
    if (call_end(&call, error))
        return schema;
    tabg_schema_free(schema);
    return NULL;
}

void tabg_schema_free(tabg_schema *schema) {
    if (schema)
        xml_job_free(&schema->job);
    free(schema);
}

bool tabg_schema_require(tabg_schema *schema, const char *requirement, tabg_error **error) {
    Call call;
    call_start(&call, NULL, 0);
    xml_job_require(&schema->job, requirement, &call.error);
    return call_end(&call, error);
}

char *tabg_schema_sample(tabg_schema *schema, tabg_verdict *verdict, const tabg_options *options,
                         tabg_error **error) {
    Call call;
    call_start(&call, options, 0);
    Finding finding;
    Conflict conflict;
    xml_job_find(&schema->job, &call.solving, &finding, &conflict, &call.budget, &call.error);
    *verdict = finding.answer.verdict == VERDICT_NONEMPTY ? TABG_NONEMPTY
               : finding.answer.verdict == VERDICT_EMPTY  ? TABG_EMPTY
                                                          : TABG_UNKNOWN;
    Text text = {0};
    text_add(&text,
             text_string(*verdict == TABG_NONEMPTY ? &finding.document : &finding.answer.reason));
    conflict_free(&conflict);
    finding_free(&finding);
    return call_end_text(&call, &text, error);
}

char *tabg_schema_check(tabg_schema *schema, const char *path, const tabg_options *options,
                        tabg_error **error) {
    Call call;
    call_start(&call, options, 0);
    Text why = {0};
    xml_job_check(&schema->job, path, &why, &call.budget, &call.error);
    return call_end_text(&call, &why, error);
}

typedef struct {
    void (*take)(void *context, tabg_cover_part part, const char *text);
    void *context;
} Taker;

static bool hand_on(void *context, const Text *document, Error *error) {
    (void)error;
    const Taker *taker = context;
    taker->take(taker->context, TABG_COVER_DOCUMENT, text_string(document));
    return true;
}

bool tabg_schema_cover(tabg_schema *schema,
                       void (*take)(void *context, tabg_cover_part part, const char *text),
                       void *context, const tabg_options *options, tabg_error **error) {
    Call call;
    call_start(&call, options, 0);
    Cover cover;
    bool fine = xml_job_cover(&schema->job, &call.solving, &cover, hand_on, &(Taker){take, context},
                              &call.budget, &call.error);
    for (uint32_t t = 0; fine && t < cover.targets.list.len; t++) {
        const Target *target = &cover.targets.list.at[t];
        if (target->coverage != COVER_HELD)
            take(context,
                 target->coverage == COVER_IMPOSSIBLE ? TABG_COVER_IMPOSSIBLE
                                                      : TABG_COVER_UNSETTLED,
                 target->name);
    }
    cover_free(&cover);
    return call_end(&call, error);
}
