/* SMT-LIB scripts, and their models. */
#include "front/exports.h"
#include "api/objects.h"

static bool choose_export(Call *call, const char *encoding, size_t nodes, ExportOptions *wanted) {
    wanted->nodes = (uint32_t)nodes;
    return (encoding == NULL || export_encoding_named(encoding, &wanted->encoding, &call->error)) &&
           (nodes <= MOST_EXPORTED_NODES ||
            error_set(&call->error, ERROR_INPUT, "the limit on nodes is %d", MOST_EXPORTED_NODES));
}

char *tabg_export(const tabg_instance *instance, const char *encoding, size_t nodes,
                  const tabg_options *options, tabg_error **error) {
    Call call;
    call_start(&call, options, 0);
    ExportOptions wanted = {.get_model = call.get_model};
    Text text = {0};
    if (choose_export(&call, encoding, nodes, &wanted))
        problem_export(&text, call_borrow(&call, instance), wanted, &call.budget, &call.error);
    return call_end_text(&call, &text, error);
}

tabg_answer *tabg_read_model(const tabg_instance *instance, const char *encoding, size_t nodes,
                             const char *model, size_t size, const tabg_options *options,
                             tabg_error **error) {
    Call call;
    call_start(&call, options, 0);
    ExportOptions wanted = {0};
    Source source = {0};
    Answer answer = {0};
    bool refused = false;
    if (choose_export(&call, encoding, nodes, &wanted) &&
        source_from_bytes(&source, "<model>", model, size, &call.error))
        problem_read_model(call_borrow(&call, instance), &wanted, &source, &call.budget, &answer,
                           &refused, &call.error);
    source_free(&source);
    tabg_answer *result = call_end_answer(&call, instance, &answer, error);
    if (refused)
        error_blame(error, TABG_ERROR_WITNESS);
    return result;
}
