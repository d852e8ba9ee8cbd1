#include "batch/progress.h"

#include <math.h>

static const double REDRAW_SECONDS = 0.1;
enum { BAR_WIDTH = 16 };

void progress_count(Progress *progress, const Measure *measure) {
    progress->done++;
    totals_add(&progress->totals, measure);
}

void progress_start(Progress *progress, uint32_t jobs, double timeout) {
    progress->done_before = progress->done;
    progress->jobs = jobs;
    progress->timeout = timeout;
    progress->started = wall_seconds();
}

/* At the pace so far, but no more than the limits allow. */
static void write_time_left(Text *line, const Progress *progress, double now) {
    double left = progress->total - progress->done, run = progress->done - progress->done_before;
    double seconds = run > 0 ? (now - progress->started) / run * left : INFINITY;
    if (progress->timeout > 0)
        seconds = MIN(seconds, ceil(left / progress->jobs) * progress->timeout);
    if (seconds > 1e9)
        return;
    long whole = lround(ceil(seconds));
    if (whole >= 3600)
        text_format(line, ", %ld:%02ld:%02ld left", whole / 3600, whole / 60 % 60, whole % 60);
    else
        text_format(line, ", %ld:%02ld left", whole / 60, whole % 60);
}

static void write_count(Text *line, uint64_t count, const char *what) {
    if (count)
        text_format(line, ", %llu %s", (unsigned long long)count, what);
}

void progress_show(Progress *progress, void (*show)(const char *line)) {
    double now = wall_seconds();
    if (now < progress->shown + REDRAW_SECONDS || progress->total == 0)
        return;
    progress->shown = now;
    const Totals *totals = &progress->totals;
    Text line = {0};
    text_add_char(&line, '[');
    for (uint64_t i = 1; i <= BAR_WIDTH; i++)
        text_add_char(&line,
                      i * progress->total <= (uint64_t)progress->done * BAR_WIDTH ? '#' : '-');
    text_format(&line, "] %u/%u", progress->done, progress->total);
    write_time_left(&line, progress, now);
    write_count(&line, totals->wrong, "WRONG");
    write_count(&line, totals_solved(totals), "solved");
    write_count(&line, totals->rows - totals->wrong - totals_solved(totals) - totals_errors(totals),
                "unknown");
    write_count(&line, totals_errors(totals), totals_errors(totals) == 1 ? "error" : "errors");
    show(text_string(&line));
    text_free(&line);
}
