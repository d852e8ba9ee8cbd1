#include "api/objects.h"

struct tabg_error {
    tabg_error_kind kind;
    char *message;
    size_t line, column;
};

void error_hand_over(Error *error, tabg_error **out) {
    if (out && error_is_set(error)) {
        Text message = {0};
        error_describe(error, &message);
        *out = NEW(tabg_error, 1);
        **out = (tabg_error){error->kind == ERROR_INPUT    ? TABG_ERROR_INPUT
                             : error->kind == ERROR_BUDGET ? TABG_ERROR_LIMIT
                                                           : TABG_ERROR_INTERNAL,
                             text_take(&message), error->line, error->column};
    }
    error_clear(error);
}

void error_blame(tabg_error **out, tabg_error_kind kind) {
    if (out)
        (*out)->kind = kind;
}

tabg_error_kind tabg_error_kind_of(const tabg_error *error) {
    return error->kind;
}

const char *tabg_error_message(const tabg_error *error) {
    return error->message;
}

size_t tabg_error_line(const tabg_error *error) {
    return error->line;
}

size_t tabg_error_column(const tabg_error *error) {
    return error->column;
}

void tabg_error_free(tabg_error *error) {
    if (error)
        free(error->message);
    free(error);
}
