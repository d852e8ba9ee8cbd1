#include "base/files.h"
#include "cli/limits.h"
#include "cli/solving.h"

#include "front/xml/xml_job.h"
#include "syntax/write_json.h"

#include <errno.h>
#include <sys/stat.h>

static const double WINDING_UP_SECONDS = 5;

static const Option OPTIONS[] = {
    {"root", "NAME",
     "the root element (default: the DOCTYPE's, or the one\nthat stands out by what it can hold)"},
    {"require", "CONSTRAINT", "what the document must meet; may be repeated"},
    {"out", "FILE",
     "write the document there, whole or not at all; - prints\nit without the verdict"},
    {"check", "DOC.xml", "test this document instead of making one"},
    {"cover", NULL,
     "write documents that between them hold every element and\nattribute into the folder --out, "
     "and list those left out"},
    {"read-under", "FOLDER",
     "let the schema read only files there and in the\ncatalogs; may be repeated"},
    {"emit", NULL, "print the hedge automaton instead of solving it"},
    {"json", NULL, "print the answer as one line of JSON"},
    {"stats", NULL, "say where the time went"},
    {0},
};

typedef struct {
    const Args *args;
    const char *file;
    XmlJob xml;
    SolveOptions options;
    Budget budget;
    Error error;
} Job;

static int fail(Job *job) {
    return cli_fail_answer(job->args, job->file, &job->error);
}

static int print_fields(json_t *fields, int code) {
    Text out = {0};
    write_json_line(&out, fields, NULL, NULL);
    json_decref(fields);
    return cli_print(&out, code);
}

static int check(Job *job, const char *path) {
    Text why = {0}, out = {0};
    bool valid = xml_job_check(&job->xml, path, &why, &job->budget, &job->error);
    int code = valid ? EXIT_ANSWERED : EXIT_CHECK_FAILED;
    const char *verdict = valid ? "valid" : "invalid";
    if (error_is_set(&job->error)) {
        code = fail(job);
    } else if (args_flag(job->args, "json")) {
        json_t *fields = json_pack("{so ss}", "file", json_text(path), "verdict", verdict);
        if (!valid)
            json_object_set_new(fields, "reason", json_text(text_string(&why)));
        code = print_fields(fields, code);
    } else {
        text_format(&out, "%s\n%s", verdict, text_string(&why));
        code = cli_print(&out, code);
    }
    text_free(&why);
    return code;
}

/* The file that --out names, or NULL if the result goes to standard output. */
static const char *out_file(const Job *job) {
    const char *path = args_value(job->args, "out");
    return path && strcmp(path, "-") != 0 ? path : NULL;
}

static int emit(Job *job) {
    Text out = {0};
    if (!xml_job_emit(&job->xml, &out, &job->budget, &job->error))
        return fail(job);
    if (out_file(job) == NULL)
        return cli_print(&out, EXIT_ANSWERED);
    bool saved = cli_save(out_file(job), &out, &job->error);
    text_free(&out);
    return saved ? EXIT_ANSWERED : fail(job);
}

static int print_json(const Job *job, const Finding *finding, const Conflict *conflict) {
    json_t *fields = answer_fields(job->file, &finding->answer, args_flag(job->args, "stats"));
    if (finding->answer.verdict == VERDICT_NONEMPTY) {
        json_object_set_new(fields, "elements", json_integer(finding->elements));
        if (out_file(job) == NULL)
            json_object_set_new(fields, "document", json_text(text_string(&finding->document)));
    } else if (finding->answer.verdict == VERDICT_EMPTY) {
        json_t *clauses = json_array();
        for (uint32_t i = 0; i < conflict->clauses.len; i++)
            json_array_append_new(
                clauses, json_text(job->xml.requirement.clauses.at[conflict->clauses.at[i]].words));
        json_object_set_new(fields, "conflict", clauses);
    }
    return print_fields(fields, exit_code_of(finding->answer.verdict));
}

static int print_text(const Job *job, const Finding *finding) {
    const Answer *answer = &finding->answer;
    Text out = {0};
    if (answer->verdict != VERDICT_NONEMPTY)
        text_format(&out, "%s\n%s\n", verdict_name(answer->verdict), text_string(&answer->reason));
    else if (out_file(job))
        text_format(&out, "nonempty\nwrote %u element%s to %s\n", finding->elements,
                    finding->elements == 1 ? "" : "s", out_file(job));
    else
        text_format(&out, args_flag(job->args, "out") ? "%s" : "nonempty\n%s",
                    text_string(&finding->document));
    int code = cli_print(&out, exit_code_of(answer->verdict));
    if (args_flag(job->args, "stats"))
        cli_print_stats(answer);
    return code;
}

static int find(Job *job) {
    Conflict conflict;
    Finding finding;
    bool fine =
        xml_job_find(&job->xml, &job->options, &finding, &conflict, &job->budget, &job->error) &&
        (finding.answer.verdict != VERDICT_NONEMPTY || out_file(job) == NULL ||
         cli_save(out_file(job), &finding.document, &job->error));
    int code = !fine                          ? fail(job)
               : args_flag(job->args, "json") ? print_json(job, &finding, &conflict)
                                              : print_text(job, &finding);
    conflict_free(&conflict);
    finding_free(&finding);
    return code;
}

typedef struct {
    const char *folder;
    json_t *paths;
} Shelf;

static bool save_document(void *context, const Text *document, Error *error) {
    Shelf *shelf = context;
    Text path = {0};
    text_format(&path, "%s/cover-%zu.xml", shelf->folder, json_array_size(shelf->paths) + 1);
    json_array_append_new(shelf->paths, json_text(text_string(&path)));
    bool saved = file_save(text_string(&path), document, error);
    text_free(&path);
    return saved;
}

/* The names of the targets that have ended so. */
static json_t *names_with(const Cover *cover, Coverage coverage) {
    json_t *names = json_array();
    for (uint32_t t = 0; t < cover->targets.list.len; t++)
        if (cover->targets.list.at[t].coverage == coverage)
            json_array_append_new(names, json_text(cover->targets.list.at[t].name));
    return names;
}

static void write_names(Text *out, const char *heading, const json_t *names) {
    for (size_t i = 0; i < json_array_size(names); i++)
        text_format(out, "%s  %s\n", i ? "" : heading, json_string_value(json_array_get(names, i)));
}

static int print_cover(const Job *job, const Cover *cover, json_t *paths) {
    uint32_t held[2] = {0}, possible[2] = {0};
    for (const Target *target = cover->targets.list.at;
         target && target < cover->targets.list.at + cover->targets.list.len; target++) {
        held[target->attribute] += target->coverage == COVER_HELD;
        possible[target->attribute] += target->coverage != COVER_IMPOSSIBLE;
    }
    Verdict verdict = cover->documents ? VERDICT_NONEMPTY
                      : possible[0]    ? VERDICT_UNKNOWN
                                       : VERDICT_EMPTY;
    json_t *impossible = names_with(cover, COVER_IMPOSSIBLE),
           *unsettled = names_with(cover, COVER_UNSETTLED);
    json_t *fields = json_pack("{so ss sO sI sI so so}", "file", json_text(job->file), "verdict",
                               verdict_name(verdict), "documents", paths, "elements",
                               (json_int_t)held[0], "attributes", (json_int_t)held[1], "impossible",
                               impossible, "unsettled", unsettled);
    if (args_flag(job->args, "json"))
        return print_fields(fields, exit_code_of(verdict));
    Text out = {0};
    text_format(&out,
                "%s\nwrote %u document%s to %s, with %u of %u elements and %u of %u attributes\n",
                verdict_name(verdict), cover->documents, cover->documents == 1 ? "" : "s",
                out_file(job), held[0], possible[0], held[1], possible[1]);
    write_names(&out, "cannot occur:\n", impossible);
    write_names(&out, "not settled:\n", unsettled);
    if (cover->stop != STOP_NONE)
        text_format(&out, "%s\n", stop_reason(cover->stop));
    json_decref(fields);
    return cli_print(&out, exit_code_of(verdict));
}

static int cover(Job *job) {
    Shelf shelf = {out_file(job), json_array()};
    INVARIANT(shelf.folder != NULL);
    Cover made = {0};
    folder_make(shelf.folder, &job->error);
    /* What has been found is still told when the time is up. */
    if (job->budget.deadline > 0)
        job->budget.deadline -=
            MIN((job->budget.deadline - wall_seconds()) / 8, WINDING_UP_SECONDS);
    bool fine =
        !error_is_set(&job->error) && xml_job_cover(&job->xml, &job->options, &made, save_document,
                                                    &shelf, &job->budget, &job->error);
    int code = fine ? print_cover(job, &made, shelf.paths) : fail(job);
    cover_free(&made);
    json_decref(shelf.paths);
    return code;
}

static bool options_agree(Job *job) {
    const Args *args = job->args;
    if (args_flag(args, "check") && (args_flag(args, "emit") || args_flag(args, "out")))
        return error_set(&job->error, ERROR_INPUT, "--check goes with neither --emit nor --out");
    if (args_flag(args, "emit") && args_flag(args, "json"))
        return error_set(&job->error, ERROR_INPUT, "give --emit or --json, not both");
    if (args_flag(args, "cover") && (out_file(job) == NULL || args_flag(args, "emit")))
        return error_set(&job->error, ERROR_INPUT,
                         "--cover needs --out FOLDER, and does not go with --emit");
    if (out_file(job) && same_file(out_file(job), job->file))
        return error_in_file(&job->error, job->file, "--out would overwrite the schema");
    return true;
}

static bool read_question(Job *job) {
    const Args *args = job->args;
    FileAccess access = {0};
    for (uint32_t i = 0; i < args->given.len; i++)
        if (strcmp(args->given.at[i].option->name, "read-under") == 0)
            VEC_PUSH(access.folders, args->given.at[i].value);
    bool fine = xml_job_read(&job->xml, job->file, args_value(args, "root"), &access, &job->budget,
                             &job->error);
    for (uint32_t i = 0; fine && i < args->given.len; i++)
        if (strcmp(args->given.at[i].option->name, "require") == 0)
            fine = xml_job_require(&job->xml, args->given.at[i].value, &job->error);
    cli_note("%s", text_string(&job->xml.requirement.warnings));
    VEC_FREE(access.folders);
    return fine;
}

static int run(const Args *args) {
    Job job = {.args = args, .file = args->operands.at[0]};
    if (!options_agree(&job) || !cli_solve_options(args, &job.options, &job.error) ||
        !cli_start_budget(args, &job.budget, &job.error))
        return fail(&job);
    cli_guard_answers(job.file, args_flag(args, "json"));
    int code = !read_question(&job)       ? fail(&job)
               : args_flag(args, "check") ? check(&job, args_value(args, "check"))
               : args_flag(args, "cover") ? cover(&job)
               : args_flag(args, "emit")  ? emit(&job)
                                          : find(&job);
    xml_job_free(&job.xml);
    return code;
}

const Command XML_COMMAND = {
    .name = "xml",
    .operands = "SCHEMA",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "make a valid XML document that meets a requirement, or show that none exists",
    .description =
        "Prints `nonempty` and a document, `empty` and the requirements that conflict, or "
        "`unknown`\n"
        "(exit code 3). With --check it prints `valid`, or `invalid` and why (exit code 1).\n"
        "The schema is an XSD, a DTD, a document with a DOCTYPE, or an identifier in the XML "
        "catalogs.\n"
        "\n"
        "In a requirement, book is an element and book@isbn its attribute:\n"
        "  |book| >= 100            how many there are; also sums, such as |li| = 2*|ul|\n"
        "  ||book@year|| = 3        how many different ones there are\n"
        "  book@isbn !~ book@isbn   no two are equal: a key\n"
        "  book@lang ~ book@lang    all are equal\n"
        "  |shelf//book[@lang = \"fr\"]| = 2   paths and values, as in XPath\n"
        "Join these with and, or, not and =>.\n",
    .options = {OPTIONS, LIMIT_OPTIONS, ENGINE_OPTIONS},
    .examples = "tabg xml orders.xsd --require '|line| >= 20' --seed 7\n"
                "tabg xml orders.xsd --cover --out samples\n"
                "tabg xml library.dtd --require 'book@isbn !~ book@isbn and |book| >= 100' --out "
                "sample.xml\n"
                "tabg xml library.dtd --require 'book@isbn !~ book@isbn' --check sample.xml\n",
    .run = run,
};
