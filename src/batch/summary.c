#include "batch/summary.h"

enum { MOST_LISTED = 10 };

void totals_add(Totals *totals, const Measure *measure) {
    totals->rows++;
    if (measure_wrong(measure))
        totals->wrong++;
    else
        totals->endings[measure->ending]++;
    totals->proved += measure->proof == PROOF_CHECKED;
    totals->unproved += measure_unproved(measure);
    totals->seconds += measure->seconds;
    totals->cpu_seconds += measure->cpu_seconds;
    totals->solved_seconds += measure_solved(measure) ? measure->seconds : 0;
    totals->peak_bytes = MAX(totals->peak_bytes, measure->peak_bytes);
}

void totals_add_failure_headings(Grid *grid, const Totals *any) {
    for (Ending ending = ENDING_TIME; ending < ENDING_KINDS; ending++)
        if (any->endings[ending])
            grid_add(grid, "%s", ending_label(ending));
    if (any->wrong)
        grid_add(grid, "WRONG");
}

void totals_add_failures(Grid *grid, const Totals *totals, const Totals *any) {
    for (Ending ending = ENDING_TIME; ending < ENDING_KINDS; ending++)
        if (any->endings[ending])
            grid_add(grid, "%llu", (unsigned long long)totals->endings[ending]);
    if (any->wrong)
        grid_add(grid, "%llu", (unsigned long long)totals->wrong);
}

static uint64_t unsolved_count(const Totals *totals) {
    return totals->rows - totals->wrong - totals_solved(totals) - totals_errors(totals);
}

static void list_row(Text *list, const Row *row, const char *reason) {
    text_add(list, "  ");
    if (strncmp(reason, row->file, strlen(row->file)) != 0) {
        write_terminal_text(list, row->file);
        text_add(list, ": ");
    }
    write_terminal_text(list, reason);
    text_add_char(list, '\n');
}

void summary_add(Summary *summary, const Row *row) {
    const char *slash = strrchr(row->file, '/');
    uint32_t folder =
        slash ? names_add_bytes(&summary->folders, row->file, MAX((size_t)(slash - row->file), 1))
              : names_add(&summary->folders, ".");
    VEC_RESIZE(summary->by_folder, names_size(&summary->folders));
    totals_add(&summary->by_folder.at[folder], &row->measure);
    totals_add(&summary->all, &row->measure);
    bool error = row->measure.ending >= ENDING_BAD_INPUT;
    if (!measure_answered(&row->measure) &&
        (error ? totals_errors(&summary->all) : unsolved_count(&summary->all)) <= MOST_LISTED)
        list_row(error ? &summary->errors : &summary->unsolved, row, row->reason);
    if (measure_unproved(&row->measure) && summary->all.unproved <= MOST_LISTED)
        list_row(&summary->unproved, row, row->unproved);
}

typedef struct {
    const char *name;
    const Totals *totals;
} Line;

static int by_name(const void *a, const void *b) {
    return strcmp(((const Line *)a)->name, ((const Line *)b)->name);
}

static void add_line(Grid *grid, Line line, const Totals *all) {
    const Totals *totals = line.totals;
    grid_add(grid, "%s", line.name);
    grid_add(grid, "%llu", (unsigned long long)totals->rows);
    grid_add(grid, "%llu", (unsigned long long)totals_solved(totals));
    grid_add(grid, "%llu", (unsigned long long)totals->endings[ENDING_NONEMPTY]);
    grid_add(grid, "%llu", (unsigned long long)totals->endings[ENDING_EMPTY]);
    if (all->proved + all->unproved)
        grid_add(grid, "%llu", (unsigned long long)totals->proved);
    totals_add_failures(grid, totals, all);
    grid_add(grid, "%.2f", totals->seconds);
    grid_add(grid, "%.2f", totals->cpu_seconds);
    grid_add(grid, "%.0f", (double)totals->peak_bytes / (1 << 20));
}

Grid summary_grid(const Summary *summary) {
    Grid grid = {.footed = true};
    static const char *const HEADINGS[] = {"folder", "instances", "solved", "nonempty", "empty"};
    for (size_t i = 0; i < COUNT_OF(HEADINGS); i++)
        grid_add(&grid, "%s", HEADINGS[i]);
    if (summary->all.proved + summary->all.unproved)
        grid_add(&grid, "proved");
    totals_add_failure_headings(&grid, &summary->all);
    grid_add(&grid, "time s");
    grid_add(&grid, "CPU s");
    grid_add(&grid, "peak MB");
    grid_end_headings(&grid);
    uint32_t count = summary->by_folder.len;
    Line *lines = NEW(Line, count);
    for (uint32_t i = 0; i < count; i++)
        lines[i] = (Line){names_get(&summary->folders, i), &summary->by_folder.at[i]};
    qsort(lines, count, sizeof *lines, by_name);
    for (uint32_t i = 0; i < count; i++)
        add_line(&grid, lines[i], &summary->all);
    add_line(&grid, (Line){"total", &summary->all}, &summary->all);
    free(lines);
    return grid;
}

static void write_list(Text *out, const char *heading, const Text *lines, uint64_t count) {
    if (count)
        text_format(out, "\n%s:\n%s", heading, text_string(lines));
    if (count > MOST_LISTED)
        text_format(out, "  and %llu more\n", (unsigned long long)(count - MOST_LISTED));
}

void summary_write_errors(Text *out, const Summary *summary) {
    write_list(out, "Errors", &summary->errors, totals_errors(&summary->all));
}

void summary_write_unsolved(Text *out, const Summary *summary) {
    write_list(out, "Not solved", &summary->unsolved, unsolved_count(&summary->all));
    write_list(out, "Empty, and not proved", &summary->unproved, summary->all.unproved);
}

void summary_free(Summary *summary) {
    names_free(&summary->folders);
    VEC_FREE(summary->by_folder);
    text_free(&summary->unsolved);
    text_free(&summary->unproved);
    text_free(&summary->errors);
}
