#include "batch/tables.h"

#include "batch/comparison.h"

static void write_grid(Text *out, Grid grid) {
    text_add_char(out, '\n');
    grid_write_text(out, &grid);
    grid_free(&grid);
}

static void write_comparison(Text *out, const Scores *scores) {
    write_grid(out, comparison_folder_grid(scores));
    uint32_t size = comparison_size(scores), all = names_size(&scores->instances);
    if (size < all)
        text_format(out, "\n%u of the %u instances have a row from every configuration%s\n", size,
                    all, size ? ", and are compared." : ".");
    if (size == 0)
        return;
    write_grid(out, comparison_grid(scores));
    text_format(out, "\n%s", COMPARISON_LEGEND);
    comparison_write_unique(out, scores);
}

void tables_write_text(Text *out, const Scores *scores) {
    Text heading = {0};
    scores_describe_common(scores, &heading);
    write_terminal_text(out, text_string(&heading));
    text_add_char(out, '\n');
    text_free(&heading);
    /* A bad file is bad for every configuration, so one list of errors will do. */
    const Summary *worst = &scores->configurations.at[0].summary;
    for (uint32_t c = 1; c < scores->configurations.len; c++)
        if (totals_errors(&scores->configurations.at[c].summary.all) > totals_errors(&worst->all))
            worst = &scores->configurations.at[c].summary;
    if (scores->configurations.len == 1) {
        write_grid(out, summary_grid(worst));
        summary_write_unsolved(out, worst);
    } else {
        write_comparison(out, scores);
    }
    summary_write_errors(out, worst);
    if (scores->alarms.len)
        text_format(out, "\n%s", text_string(&scores->alarms));
}
