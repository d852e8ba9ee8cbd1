#include "batch/comparison.h"

enum { MOST_LISTED = 10 };

const char COMPARISON_LEGEND[] =
    "only: instances that no other solved. time: of the solved ones. CPU: of all.\n"
    "PAR-2: that time, plus twice the limit for each unsolved one. size: mean formula size.\n";

static bool compared(const Scores *scores, uint32_t instance) {
    for (uint32_t c = 0; c < scores->configurations.len; c++)
        if (scores_get(scores, c, instance) == NULL)
            return false;
    return true;
}

uint32_t comparison_size(const Scores *scores) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < names_size(&scores->instances); i++)
        count += compared(scores, i);
    return count;
}

/* The fastest configuration that solved a compared instance, or else the first. */
static uint32_t best_on(const Scores *scores, uint32_t instance, uint32_t *solvers) {
    uint32_t best = 0;
    *solvers = 0;
    for (uint32_t c = 0; c < scores->configurations.len; c++) {
        const Measure *measure = scores_get(scores, c, instance);
        if (measure_solved(measure) &&
            ((*solvers)++ == 0 || measure->seconds < scores_get(scores, best, instance)->seconds))
            best = c;
    }
    return best;
}

typedef struct {
    Totals totals;
    uint64_t only, sized;
    double size, timeout;
} Standing;

static void add_measure(Standing *standing, const Measure *measure) {
    totals_add(&standing->totals, measure);
    standing->sized += measure->formula_size > 0;
    standing->size += (double)measure->formula_size;
}

/* One for each configuration, then the virtual best's. `any` gets every measure. */
static Standing *standings_of(const Scores *scores, Totals *any) {
    uint32_t count = scores->configurations.len;
    Standing *standings = NEW(Standing, count + 1);
    for (uint32_t c = 0; c < count; c++) {
        standings[c].timeout = scores->configurations.at[c].setup.timeout;
        standings[count].timeout = MAX(standings[count].timeout, standings[c].timeout);
    }
    for (uint32_t i = 0; i < names_size(&scores->instances); i++) {
        if (!compared(scores, i))
            continue;
        for (uint32_t c = 0; c < count; c++) {
            add_measure(&standings[c], scores_get(scores, c, i));
            totals_add(any, scores_get(scores, c, i));
        }
        uint32_t solvers, best = best_on(scores, i, &solvers);
        standings[best].only += solvers == 1;
        add_measure(&standings[count], scores_get(scores, best, i));
    }
    return standings;
}

static void add_label(Grid *grid, const Scores *scores, uint32_t configuration) {
    Text label = {0};
    scores_label(scores, configuration, &label);
    grid_add(grid, "%s", text_string(&label));
    text_free(&label);
}

static void add_standing(Grid *grid, const Standing *standing, const Totals *any, bool real) {
    const Totals *totals = &standing->totals;
    uint64_t unsolved = totals->rows - totals_solved(totals);
    grid_add(grid, "%llu", (unsigned long long)totals_solved(totals));
    if (real)
        grid_add(grid, "%llu", (unsigned long long)standing->only);
    else
        grid_add(grid, "-");
    totals_add_failures(grid, totals, any);
    if (totals_solved(totals))
        grid_add(grid, "%.2f", totals->solved_seconds);
    else
        grid_add(grid, "-");
    grid_add(grid, "%.2f", totals->cpu_seconds);
    if (unsolved == 0 || standing->timeout > 0)
        grid_add(grid, "%.2f", totals->solved_seconds + 2 * standing->timeout * (double)unsolved);
    else
        grid_add(grid, "-");
    if (standing->sized)
        grid_add(grid, "%.0f", standing->size / (double)standing->sized);
    else
        grid_add(grid, "-");
}

Grid comparison_grid(const Scores *scores) {
    Totals any = {0};
    Standing *standings = standings_of(scores, &any);
    Grid grid = {.footed = true};
    grid_add(&grid, "configuration");
    grid_add(&grid, "solved");
    grid_add(&grid, "only");
    totals_add_failure_headings(&grid, &any);
    static const char *const HEADINGS[] = {"time s", "CPU s", "PAR-2", "size"};
    for (size_t i = 0; i < COUNT_OF(HEADINGS); i++)
        grid_add(&grid, "%s", HEADINGS[i]);
    grid_end_headings(&grid);
    for (uint32_t c = 0; c < scores->configurations.len; c++) {
        add_label(&grid, scores, c);
        add_standing(&grid, &standings[c], &any, true);
    }
    grid_add(&grid, "virtual best");
    add_standing(&grid, &standings[scores->configurations.len], &any, false);
    free(standings);
    return grid;
}

static int by_text(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* The time is that of the solved instances, so the others are named beside it. */
static void add_folder_cell(Grid *grid, const Totals *totals) {
    Text cell = {0};
    text_format(&cell, "%llu/%llu", (unsigned long long)totals_solved(totals),
                (unsigned long long)totals->rows);
    if (totals_solved(totals))
        text_format(&cell, " in %.2f s", totals->solved_seconds);
    for (Ending ending = ENDING_TIME; ending < ENDING_KINDS; ending++)
        if (totals->endings[ending])
            text_format(&cell, ", %llu %s", (unsigned long long)totals->endings[ending],
                        ending_label(ending));
    if (totals->wrong)
        text_format(&cell, ", %llu WRONG", (unsigned long long)totals->wrong);
    grid_add(grid, "%s", text_string(&cell));
    text_free(&cell);
}

static void add_folder(Grid *grid, const Scores *scores, const char *folder) {
    grid_add(grid, "%s", folder);
    for (uint32_t c = 0; c < scores->configurations.len; c++) {
        const Summary *summary = &scores->configurations.at[c].summary;
        uint32_t id = names_find(&summary->folders, folder);
        const Totals *totals = id == NONE ? NULL : &summary->by_folder.at[id];
        if (totals)
            add_folder_cell(grid, totals);
        else
            grid_add(grid, "-");
    }
}

Grid comparison_folder_grid(const Scores *scores) {
    Grid grid = {0};
    Names folders = {0};
    grid_add(&grid, "folder");
    for (uint32_t c = 0; c < scores->configurations.len; c++) {
        const Names *own = &scores->configurations.at[c].summary.folders;
        for (uint32_t i = 0; i < names_size(own); i++)
            names_add(&folders, names_get(own, i));
        add_label(&grid, scores, c);
    }
    grid_end_headings(&grid);
    const char **sorted = NEW(const char *, names_size(&folders));
    for (uint32_t i = 0; i < names_size(&folders); i++)
        sorted[i] = names_get(&folders, i);
    qsort(sorted, names_size(&folders), sizeof *sorted, by_text);
    for (uint32_t i = 0; i < names_size(&folders); i++)
        add_folder(&grid, scores, sorted[i]);
    free(sorted);
    names_free(&folders);
    return grid;
}

void comparison_write_unique(Text *out, const Scores *scores) {
    uint32_t count = 0;
    Text line = {0};
    for (uint32_t i = 0; i < names_size(&scores->instances); i++) {
        uint32_t solvers = 0, best = compared(scores, i) ? best_on(scores, i, &solvers) : 0;
        if (solvers != 1 || ++count > MOST_LISTED)
            continue;
        text_clear(&line);
        text_format(&line, "  %s: ", names_get(&scores->instances, i));
        scores_label(scores, best, &line);
        text_add(out, count == 1 ? "\nSolved by only one:\n" : "");
        write_terminal_text(out, text_string(&line));
        text_add_char(out, '\n');
    }
    if (count > MOST_LISTED)
        text_format(out, "  and %u more\n", count - MOST_LISTED);
    text_free(&line);
}
