/* A table of text, built once and shown on a terminal or in a page. The first row holds the
 * headings, and the first column the names; the other columns hold numbers. */
#ifndef TABG_BATCH_GRID_H
#define TABG_BATCH_GRID_H

#include "base/arena.h"
#include "base/text.h"

/* A zeroed grid is empty. */
typedef struct {
    uint32_t columns;
    VEC(const char *) cells;
    bool footed; /* the last row sums up the others */
    Arena arena;
} Grid;

void grid_add(Grid *grid, const char *format, ...) PRINTF_LIKE(2);

/* Makes the cells so far the headings. */
static inline void grid_end_headings(Grid *grid) {
    grid->columns = grid->cells.len;
}

void grid_write_text(Text *out, const Grid *grid);
void grid_write_html(Text *out, const Grid *grid);
void grid_free(Grid *grid);

/* Appends users' text so that it cannot steer a terminal, or be markup. */
void write_terminal_text(Text *out, const char *text);
void write_html_text(Text *out, const char *text);

#endif
