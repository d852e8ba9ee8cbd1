#include "batch/grid.h"

#include "syntax/source.h"

void grid_add(Grid *grid, const char *format, ...) {
    Text cell = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&cell, format, arguments);
    va_end(arguments);
    VEC_PUSH(grid->cells, arena_string(&grid->arena, text_string(&cell)));
    text_free(&cell);
}

void write_terminal_text(Text *out, const char *text) {
    for (size_t length = 0; *text; text += length) {
        uint32_t code = utf8_next(text, &length);
        if (code < ' ' || (code >= 0x7f && code < 0xa0) || code == NONE)
            text_format(out, "\\x%02X", code == NONE ? (unsigned char)*text : code);
        else
            text_add_bytes(out, text, length);
    }
}

void write_html_text(Text *out, const char *text) {
    static const char SIGNS[] = "<>&\"'";
    static const char *const ENTITIES[] = {"&lt;", "&gt;", "&amp;", "&quot;", "&#39;"};
    Text plain = {0};
    write_terminal_text(&plain, text);
    for (const char *at = text_string(&plain); *at; at++) {
        const char *sign = strchr(SIGNS, *at);
        if (sign)
            text_add(out, ENTITIES[sign - SIGNS]);
        else
            text_add_char(out, *at);
    }
    text_free(&plain);
}

/* Makes `shown` the cell as a terminal gets it, and returns its characters. */
static int show_cell(Text *shown, const char *cell) {
    text_clear(shown);
    write_terminal_text(shown, cell);
    int width = 0;
    for (size_t i = 0; i < shown->len; i++)
        width += ((unsigned char)shown->at[i] & 0xc0) != 0x80;
    return width;
}

void grid_write_text(Text *out, const Grid *grid) {
    int *widths = NEW(int, grid->columns);
    Text shown = {0};
    for (uint32_t i = 0; i < grid->cells.len; i++) {
        int width = show_cell(&shown, grid->cells.at[i]);
        widths[i % grid->columns] = MAX(widths[i % grid->columns], width);
    }
    for (uint32_t i = 0; i < grid->cells.len; i++) {
        uint32_t column = i % grid->columns;
        int room = widths[column] - show_cell(&shown, grid->cells.at[i]);
        if (column == 0)
            text_format(out, "%s%*s", text_string(&shown), room, "");
        else
            text_format(out, "%*s%s", room + 2, "", text_string(&shown));
        text_add(out, column + 1 == grid->columns ? "\n" : "");
    }
    text_free(&shown);
    free(widths);
}

static void write_html_row(Text *out, const Grid *grid, uint32_t row) {
    text_add(out, "<tr>");
    for (uint32_t column = 0; column < grid->columns; column++) {
        text_add(out, row ? "<td>" : "<th scope=\"col\">");
        write_html_text(out, grid->cells.at[row * grid->columns + column]);
        text_add(out, row ? "</td>" : "</th>");
    }
    text_add(out, "</tr>\n");
}

void grid_write_html(Text *out, const Grid *grid) {
    uint32_t rows = grid->cells.len / grid->columns;
    text_add(out, "<div class=\"scroll\"><table>\n<thead>");
    write_html_row(out, grid, 0);
    text_add(out, "</thead>\n<tbody>\n");
    for (uint32_t row = 1; row < rows - grid->footed; row++)
        write_html_row(out, grid, row);
    text_add(out, "</tbody>\n");
    if (grid->footed) {
        text_add(out, "<tfoot>");
        write_html_row(out, grid, rows - 1);
        text_add(out, "</tfoot>\n");
    }
    text_add(out, "</table></div>\n");
}

void grid_free(Grid *grid) {
    VEC_FREE(grid->cells);
    arena_free(&grid->arena);
    *grid = (Grid){0};
}
