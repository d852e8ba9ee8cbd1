#include "cli/command.h"

#include "base/names.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>

enum { HELP_COLUMN = 24 };

/* The options of a command one after another; NULL past the last. */
static const Option *option_at(const Command *command, size_t index) {
    for (size_t table = 0; table < COUNT_OF(command->options); table++)
        for (const Option *option = command->options[table]; option && option->name; option++)
            if (index-- == 0)
                return option;
    return NULL;
}

static void add_indented(Text *out, const char *lines, int indent) {
    for (const char *at = lines; *at; at++) {
        text_add_char(out, *at);
        if (*at == '\n' && at[1])
            text_format(out, "%*s", indent, "");
    }
}

static int show_help(const Command *command) {
    Text out = {0};
    text_format(&out, "Usage: tabg %s %s%s\n\n%s", command->name, command->operands,
                option_at(command, 0) ? " [OPTIONS]" : "", command->description);
    text_add(&out, option_at(command, 0) ? "\nOptions:\n" : "");
    for (size_t i = 0; option_at(command, i); i++) {
        const Option *option = option_at(command, i);
        size_t start = out.len;
        text_format(&out, "  --%s %s ", option->name, option->value ? option->value : "");
        text_format(&out, "%*s", MAX(HELP_COLUMN - (int)(out.len - start), 0), "");
        add_indented(&out, option->help, HELP_COLUMN);
        text_add_char(&out, '\n');
    }
    if (command->examples) {
        text_add(&out, "\nExamples:\n  ");
        add_indented(&out, command->examples, 2);
    }
    return cli_print(&out, EXIT_ANSWERED);
}

static const Option *find_option(const Command *command, const char *word, Error *error) {
    char *name = mem_string(word + strspn(word, "-"));
    name[strcspn(name, "=")] = '\0';
    Names known = {0};
    const Option *found = NULL;
    for (size_t i = 0; option_at(command, i); i++) {
        names_add(&known, option_at(command, i)->name);
        if (word[1] == '-' && strcmp(option_at(command, i)->name, name) == 0)
            found = option_at(command, i);
    }
    const char *nearest = names_nearest(&known, name);
    if (found == NULL && nearest)
        error_set(error, ERROR_INPUT, "%s has no option %s; did you mean --%s?", command->name,
                  word, nearest);
    else if (found == NULL)
        error_set(error, ERROR_INPUT, "%s has no option %s; see `tabg %s --help`", command->name,
                  word, command->name);
    names_free(&known);
    free(name);
    return found;
}

/* An operand such as `-x + 3 = 0` is told from an option by its spaces and signs. */
static bool is_option(const char *word) {
    return word[0] == '-' &&
           (word[1] == '-' || (isalpha((unsigned char)word[1]) && !strpbrk(word, " =<>")));
}

static bool read_words(const Command *command, int count, char **words, Args *args, Error *error) {
    bool options_ended = false;
    for (int i = 0; i < count; i++) {
        if (options_ended || !is_option(words[i])) {
            VEC_PUSH(args->operands, words[i]);
            continue;
        }
        options_ended = strcmp(words[i], "--") == 0;
        const Option *option = options_ended ? NULL : find_option(command, words[i], error);
        const char *equals = strchr(words[i], '=');
        if (error_is_set(error))
            return false;
        if (option && !option->value && equals)
            return error_set(error, ERROR_INPUT, "--%s takes no value", option->name);
        if (option && option->value && !equals && i + 1 == count)
            return error_set(error, ERROR_INPUT, "--%s needs a value: %s", option->name,
                             option->value);
        if (option)
            VEC_PUSH(args->given, (Given){option, !option->value ? ""
                                                  : equals       ? equals + 1
                                                                 : words[++i]});
    }
    if (args->operands.len < command->least_operands || args->operands.len > command->most_operands)
        return error_set(error, ERROR_INPUT, "usage: tabg %s %s; see `tabg %s --help`",
                         command->name, command->operands, command->name);
    return true;
}

int command_main(const Command *command, int count, char **words) {
    for (int i = 0; i < count && strcmp(words[i], "--") != 0; i++)
        if (strcmp(words[i], "--help") == 0 || strcmp(words[i], "-h") == 0)
            return show_help(command);
    Args args = {.details = command->details};
    Error error = {0};
    int code =
        read_words(command, count, words, &args, &error) ? command->run(&args) : cli_fail(&error);
    VEC_FREE(args.operands);
    VEC_FREE(args.given);
    return code;
}

const char *args_value(const Args *args, const char *name) {
    for (uint32_t i = args->given.len; i-- > 0;)
        if (strcmp(args->given.at[i].option->name, name) == 0)
            return args->given.at[i].value;
    return NULL;
}

bool parse_whole(const char *text, const char *what, uint64_t least, uint64_t most,
                 uint64_t *number, Error *error) {
    char *end = NULL;
    errno = 0;
    unsigned long long value = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)text[0]) || *end || errno || value < least || value > most)
        return error_set(error, ERROR_INPUT,
                         "%s must be a whole number from %llu to %llu, not `%s`", what,
                         (unsigned long long)least, (unsigned long long)most, text);
    *number = value;
    return true;
}

bool args_whole(const Args *args, const char *name, uint64_t least, uint64_t most, uint64_t *number,
                Error *error) {
    const char *text = args_value(args, name);
    char what[64];
    (void)snprintf(what, sizeof what, "--%s", name);
    return text == NULL || parse_whole(text, what, least, most, number, error);
}

bool args_seconds(const Args *args, const char *name, double *seconds, Error *error) {
    const char *text = args_value(args, name);
    if (text == NULL)
        return true;
    char *end = NULL;
    double value = strtod(text, &end);
    if (end == text || *end || !isfinite(value) || value < 0 || value > 1e9)
        return error_set(error, ERROR_INPUT,
                         "--%s must be a number of seconds, such as 10 or 0.5, not `%s`", name,
                         text);
    *seconds = value;
    return true;
}
