/* Any bytes as a results file, through to the tables and the page. */
#include "batch/results_read.h"
#include "batch/tables.h"
#include "tests/fuzz/fuzz.h"

static bool score_row(void *scores, const Row *row, Text *why) {
    (void)why;
    scores_add(scores, row);
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    FILE *stream = size ? fmemopen((void *)data, size, "rb") : NULL;
    if (stream == NULL)
        return 0;
    Scores scores = {.by_instance = true};
    Text out = {0};
    ResultsShape shape = {.copy = &out};
    Error error = {0};
    bool fine = results_read(stream, "fuzz", score_row, &scores, &shape, &error);
    assert(fine != error_is_set(&error) && (shape.foreign || shape.whole <= size));
    if (shape.rows > 0) {
        tables_write_text(&out, &scores);
        tables_write_page(&out, &scores);
    }
    (void)fclose(stream);
    error_clear(&error);
    VEC_FREE(shape.layout.columns);
    text_free(&out);
    scores_free(&scores);
    return 0;
}
