#include "batch/report.h"
#include "batch/tables.h"
#include "cli/command.h"

static const Option OPTIONS[] = {
    {"html", "FILE", "also write one page with sortable tables and plots"},
    {0},
};

/* `--html *.jsonl`, with the page's name forgotten, must not cost a results file. */
static bool save_page(const char *path, const Scores *scores, Error *error) {
    if (holds_results(path))
        return error_in_file(error, path, "it holds results; give --html the name of a page");
    Text page = {0};
    tables_write_page(&page, scores);
    bool fine = cli_save(path, &page, error);
    text_free(&page);
    return fine;
}

static int show(const Args *args, const Scores *scores) {
    const char *page = args_value(args, "html");
    bool piped = page && strcmp(page, "-") == 0;
    Error error = {0};
    if (page && !piped && !save_page(page, scores, &error))
        return cli_fail(&error);
    Text out = {0};
    (piped ? tables_write_page : tables_write_text)(&out, scores);
    return cli_print(&out, scores->alarms.len ? EXIT_CHECK_FAILED : EXIT_ANSWERED);
}

static int run(const Args *args) {
    Scores scores = {.by_instance = true};
    Text warnings = {0};
    Error error = {0};
    bool fine =
        report_read(args->operands.at, args->operands.len, stdin, &scores, &warnings, &error);
    cli_note("%s", text_string(&warnings));
    text_free(&warnings);
    int code = fine ? show(args, &scores) : cli_fail(&error);
    scores_free(&scores);
    return code;
}

const Command REPORT_COMMAND = {
    .name = "report",
    .operands = "RESULTS...",
    .least_operands = 1,
    .most_operands = NONE,
    .summary = "print the tables of saved results, or draw them in a page",
    .description = "Reads what batch and compare wrote, as JSON Lines or CSV. Shards are merged, "
                   "and rows made\n"
                   "with different options or versions are compared. The exit code is 1 if two "
                   "rows disagree,\n"
                   "or if an answer contradicts the status of its file.\n",
    .options = {OPTIONS},
    .examples = "tabg report shard-*.jsonl\n"
                "tabg report encodings.csv --html encodings.html\n",
    .run = run,
};
