#include "cli/limits.h"
#include "cli/solving.h"
#include "front/xml/conflict.h"
#include "front/xml/document.h"
#include "front/xml/translate.h"
#include "front/xml/xml_file.h"
#include "syntax/write_instance.h"
#include "syntax/write_json.h"

#include <sys/stat.h>

static const Option OPTIONS[] = {
    {"root", "NAME", "the root element (default: the DOCTYPE's, or the one\nthat no other holds)"},
    {"require", "CONSTRAINT", "what the document must meet; may be repeated"},
    {"out", "FILE",
     "write the document there, whole or not at all; - prints\nit without the verdict"},
    {"check", "DOC.xml", "test this document instead of making one"},
    {"emit", NULL, "print the hedge automaton instead of solving it"},
    {"json", NULL, "print the answer as one line of JSON"},
    {"stats", NULL, "say where the time went"},
    {0},
};

typedef struct {
    const Args *args;
    const char *file;
    Schema schema;
    Requirement requirement;
    uint32_t root;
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
    Source file;
    Text why = {0}, out = {0};
    bool valid = xml_file_read(&file, path, &job->error) &&
                 document_judge(&job->schema, job->root, &job->requirement, &file, &job->budget,
                                &why, &job->error);
    source_free(&file);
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

static int emit(Job *job, const Outline *outline) {
    Constraint constraint = requirement_constraint(&job->requirement, NULL);
    Relevance relevance = relevance_of(outline, &constraint, job->requirement.clauses.len == 0);
    View view = view_of_all(&relevance);
    Translation translation = translate(&relevance, &view, false);
    Text out = {0};
    write_instance(&out, translation.instance);
    translation_free(&translation);
    view_free(&view);
    relevance_free(&relevance);
    constraint_free(&constraint);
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
                clauses, json_text(job->requirement.clauses.at[conflict->clauses.at[i]].words));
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

static int find(Job *job, const Outline *outline) {
    Question question = {outline, &job->requirement, &job->options};
    Finding finding = search_document(&question, &job->budget);
    Conflict conflict = {0};
    if (finding.answer.verdict == VERDICT_EMPTY) {
        Text reason = {0};
        conflict = conflict_of(&question, &finding, &job->budget);
        conflict_write(&reason, &question, &conflict);
        answer_empty(&finding.answer, "%.*s", (int)reason.len - 1, text_string(&reason));
        text_free(&reason);
    }
    bool saved = finding.answer.verdict != VERDICT_NONEMPTY || out_file(job) == NULL ||
                 cli_save(out_file(job), &finding.document, &job->error);
    int code = !saved                         ? fail(job)
               : args_flag(job->args, "json") ? print_json(job, &finding, &conflict)
                                              : print_text(job, &finding);
    conflict_free(&conflict);
    finding_free(&finding);
    return code;
}

static bool same_file(const char *one, const char *other) {
    struct stat a, b;
    return stat(one, &a) == 0 && stat(other, &b) == 0 && S_ISREG(a.st_mode) &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

static bool options_agree(Job *job) {
    const Args *args = job->args;
    if (args_flag(args, "check") && (args_flag(args, "emit") || args_flag(args, "out")))
        return error_set(&job->error, ERROR_INPUT, "--check goes with neither --emit nor --out");
    if (args_flag(args, "emit") && args_flag(args, "json"))
        return error_set(&job->error, ERROR_INPUT, "give --emit or --json, not both");
    if (out_file(job) && same_file(out_file(job), job->file))
        return error_in_file(&job->error, job->file, "--out would overwrite the schema");
    return true;
}

static bool read_question(Job *job) {
    const Args *args = job->args;
    if (!schema_read(&job->schema, job->file, &job->error))
        return false;
    const char *root = args_value(args, "root");
    if (root || !args_flag(args, "check"))
        job->root = schema_root(&job->schema, root, &job->error);
    for (uint32_t i = 0; !error_is_set(&job->error) && i < args->given.len; i++)
        if (strcmp(args->given.at[i].option->name, "require") == 0)
            requirement_add(&job->requirement, &job->schema, "<requirement>",
                            args->given.at[i].value, &job->error);
    return !error_is_set(&job->error);
}

static int run(const Args *args) {
    Job job = {.args = args, .file = args->operands.at[0], .root = NONE};
    if (!options_agree(&job) || !cli_solve_options(args, &job.options, &job.error) ||
        !cli_start_budget(args, &job.budget, &job.error))
        return fail(&job);
    cli_guard_answers(job.file, args_flag(args, "json"));
    int code;
    if (!read_question(&job)) {
        code = fail(&job);
    } else if (args_flag(args, "check")) {
        code = check(&job, args_value(args, "check"));
    } else {
        Outline outline = outline_of(&job.schema, job.root);
        code = args_flag(args, "emit") ? emit(&job, &outline) : find(&job, &outline);
        outline_free(&outline);
    }
    requirement_free(&job.requirement);
    schema_free(&job.schema);
    return code;
}

const Command XML_COMMAND = {
    .name = "xml",
    .operands = "SCHEMA.dtd",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "make a valid XML document that meets a requirement, or show that none exists",
    .description =
        "Prints `nonempty` and a document, `empty` and the requirements that conflict, or "
        "`unknown`\n"
        "(exit code 3). With --check it prints `valid`, or `invalid` and why (exit code 1).\n"
        "The schema is a DTD, a document with a DOCTYPE, or an identifier in the XML catalogs.\n"
        "\n"
        "In a requirement, book is an element and book@isbn its attribute:\n"
        "  |book| >= 100            how many there are; also sums, such as |li| = 2*|ul|\n"
        "  ||book@year|| = 3        how many different ones there are\n"
        "  book@isbn !~ book@isbn   no two are equal: a key\n"
        "  book@lang ~ book@lang    all are equal\n"
        "Join these with and, or, not and =>.\n",
    .options = {OPTIONS, LIMIT_OPTIONS, ENGINE_OPTIONS},
    .examples = "tabg xml library.dtd --require 'book@isbn !~ book@isbn and |book| >= 100' --out "
                "sample.xml\n"
                "tabg xml library.dtd --require 'book@isbn !~ book@isbn' --check sample.xml\n",
    .run = run,
};
