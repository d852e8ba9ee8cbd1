#include "base/names.h"
#include "base/process.h"
#include "cli/command.h"
#include "cli/guard.h"
#include "tabg.h"
#include "z3glue/smt.h"

#include <signal.h>

extern const Command SOLVE_COMMAND, CHECK_COMMAND, INFO_COMMAND, EQUAL_COMMAND, MEMBER_COMMAND,
    UNION_COMMAND, INTERSECT_COMMAND, REDUCE_COMMAND, CURRY_COMMAND, COMPILE_COMMAND,
    TO_MSO_COMMAND, PUMP_COMMAND, BOUND_COMMAND, BATCH_COMMAND, COMPARE_COMMAND, REPORT_COMMAND,
    EXPORT_COMMAND, HILBERT_COMMAND, XML_COMMAND, INCLUDE_COMMAND, EQUIVALENT_COMMAND,
    COMPLEMENT_COMMAND, MINIMISE_COMMAND;

static const struct {
    const char *heading; /* of the group that it starts, or NULL */
    const Command *command;
} COMMANDS[] = {
    {"Ask about one instance", &SOLVE_COMMAND},
    {NULL, &CHECK_COMMAND},
    {NULL, &INFO_COMMAND},
    {NULL, &MEMBER_COMMAND},
    {NULL, &EQUAL_COMMAND},
    {"Compare two instances", &INCLUDE_COMMAND},
    {NULL, &EQUIVALENT_COMMAND},
    {"Solve other kinds of problem", &XML_COMMAND},
    {NULL, &HILBERT_COMMAND},
    {"Run many instances", &BATCH_COMMAND},
    {NULL, &COMPARE_COMMAND},
    {NULL, &REPORT_COMMAND},
    {"Build and convert automata", &UNION_COMMAND},
    {NULL, &INTERSECT_COMMAND},
    {NULL, &COMPLEMENT_COMMAND},
    {NULL, &MINIMISE_COMMAND},
    {NULL, &CURRY_COMMAND},
    {NULL, &COMPILE_COMMAND},
    {NULL, &TO_MSO_COMMAND},
    {NULL, &EXPORT_COMMAND},
    {"Follow the paper's proof", &REDUCE_COMMAND},
    {NULL, &PUMP_COMMAND},
    {NULL, &BOUND_COMMAND},
};

/* What people ask for and the paper rules out, by the start of the word. */
static const struct {
    const char *stem, *reply;
} IMPOSSIBLE[] = {
    {"universal", "universality is undecidable for these automata, even with ~ alone (section 3.2 "
                  "of the paper)"},
    {"regular", "whether the language is regular is undecidable for these automata, even with ~ "
                "alone (section 3.2 of the paper)"},
};

static void write_overview(Text *out) {
    text_add(out, "Usage: tabg COMMAND ...\n\n"
                  "Decides tree automata with equality, disequality and counting "
                  "constraints.\n");
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        if (COMMANDS[i].heading)
            text_format(out, "\n%s:\n", COMMANDS[i].heading);
        text_format(out, "  %-10s %s\n", COMMANDS[i].command->name, COMMANDS[i].command->summary);
    }
    text_add(
        out,
        "\n`tabg COMMAND --help` gives options and examples, and `tabg --version` the versions.\n"
        "Exit codes: 0 answered, 1 a check failed or a status was contradicted,\n"
        "2 bad input or usage, 3 unknown, 4 internal error.\n");
}

static int show_version(void) {
    Text out = {0};
    text_add(&out, "tabg " TABG_VERSION "\n");
    smt_version(&out);
    text_format(&out, "\nGMP %s\n", gmp_version);
    return cli_print(&out, EXIT_ANSWERED);
}

static int refuse(const char *name) {
    Error error = {0};
    for (size_t i = 0; i < COUNT_OF(IMPOSSIBLE); i++)
        if (strncmp(name, IMPOSSIBLE[i].stem, strlen(IMPOSSIBLE[i].stem)) == 0)
            error_set(&error, ERROR_INPUT, "%s", IMPOSSIBLE[i].reply);
    Names known = {0};
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        names_add(&known, COMMANDS[i].command->name);
    const char *nearest = names_nearest(&known, name);
    if (nearest)
        error_set(&error, ERROR_INPUT, "there is no command `%s`; did you mean `%s`?", name,
                  nearest);
    error_set(&error, ERROR_INPUT, "there is no command `%s`; see `tabg --help`", name);
    names_free(&known);
    return cli_fail(&error);
}

int main(int argc, char **argv) {
    /* A closed pipe or a file that is too large is then a failed write, which is reported. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    static void *volatile skipped;
    skipped = process_prepare_heap();
    (void)skipped;
    cli_guard_allocations();
    bool help = argc > 1 &&
                (!strcmp(argv[1], "--help") || !strcmp(argv[1], "-h") || !strcmp(argv[1], "help"));
    if (argc < 2 || (help && argc == 2)) {
        Text out = {0};
        write_overview(&out);
        if (help)
            return cli_print(&out, EXIT_ANSWERED);
        cli_note("%s", text_string(&out));
        text_free(&out);
        return EXIT_BAD_INPUT;
    }
    if (strcmp(argv[1], "--version") == 0)
        return show_version();
    const char *name = argv[help ? 2 : 1];
    char help_flag[] = "--help", *help_words[] = {help_flag};
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        if (strcmp(COMMANDS[i].command->name, name) == 0)
            return help ? command_main(COMMANDS[i].command, 1, help_words)
                        : command_main(COMMANDS[i].command, argc - 2, argv + 2);
    return refuse(name);
}
