#include "cli/pump_tables.h"

#include "syntax/write_instance.h"
#include "transform/pump/multiset.h"

enum { MOST_ROWS = 24, MOST_ENTRIES = 16, COLUMNS = 1 + PARTS, WIDEST_PADDING = 48 };

/* Cells row by row. */
typedef VEC(Text) Grid;

static Text *next_cell(Grid *grid) {
    VEC_PUSH(*grid, (Text){0});
    return &VEC_LAST(*grid);
}

/* In characters, without the combining ring of the last heading. */
static size_t cell_width(const Text *cell) {
    size_t width = 0;
    for (size_t i = 0; i < cell->len; i++)
        width += ((unsigned char)cell->at[i] & 0xc0U) != 0x80 && (unsigned char)cell->at[i] != 0xcc;
    return width;
}

/* Frees the grid. */
static void write_grid(Text *out, Grid *grid) {
    size_t widths[COLUMNS] = {0};
    for (uint32_t i = 0; i < grid->len; i++)
        widths[i % COLUMNS] =
            MAX(widths[i % COLUMNS], MIN(cell_width(&grid->at[i]), (size_t)WIDEST_PADDING));
    for (uint32_t i = 0; i < grid->len; i++) {
        bool last = i % COLUMNS == COLUMNS - 1;
        text_add(out, text_string(&grid->at[i]));
        for (size_t width = cell_width(&grid->at[i]); !last && width < widths[i % COLUMNS]; width++)
            text_add_char(out, ' ');
        text_add(out, last ? "\n" : "  ");
        text_free(&grid->at[i]);
    }
    VEC_FREE(*grid);
}

static void write_positions(Text *out, const Levels *levels, const Ids *positions, uint32_t most) {
    text_add_char(out, '{');
    for (uint32_t i = 0; i < MIN(positions->len, most); i++) {
        text_add(out, i ? ", " : "");
        write_level_position(out, levels, positions->at[i]);
    }
    if (positions->len > most)
        text_format(out, " and %u more", positions->len - most);
    text_add_char(out, '}');
}

static void write_tuple_order(Text *out, const Instance *instance) {
    if (instance_states(instance) > WIDEST_TUPLE)
        return;
    text_add(out, "A tuple counts the states");
    for (uint32_t q = 0; q < instance_states(instance); q++) {
        text_add_char(out, ' ');
        write_name(out, state_name(instance, q));
    }
    text_add(out, ".\n");
}

void write_level_tables(Text *out, const Instance *instance, Levels *levels, const Pumping *pumping,
                        bool full) {
    static const char *const HEADINGS[] = {"H", "Ȟ", "H̊"};
    uint32_t height = levels_height(levels), most = full ? NONE : MOST_ENTRIES, hidden = 0;
    Grid positions = {0}, multisets = {0};
    text_add(next_cell(&positions), "i");
    text_add(next_cell(&multisets), "i");
    for (Part part = PART_H; part < PARTS; part++) {
        text_add(next_cell(&positions), HEADINGS[part]);
        text_format(next_cell(&multisets), "r(%s)", HEADINGS[part]);
    }
    for (uint32_t i = height; i > 0; i--) {
        if (!full && height - i >= MOST_ROWS && i != pumping->from && i != pumping->to) {
            hidden++;
            continue;
        }
        Level level = level_at(levels, i);
        text_format(next_cell(&positions), "%u", i);
        text_format(next_cell(&multisets), "%u", i);
        for (Part part = PART_H; part < PARTS; part++) {
            write_positions(next_cell(&positions), levels, &level.part[part].positions, most);
            write_multiset(next_cell(&multisets), &levels->tuples,
                           ids_span(&level.part[part].multiset), instance_states(instance),
                           &instance->states, most);
        }
        level_free(&level);
    }
    write_grid(out, &positions);
    text_add_char(out, '\n');
    write_grid(out, &multisets);
    write_tuple_order(out, instance);
    if (hidden)
        text_format(out, "--full shows the other %u levels.\n", hidden);
}

void write_injection(Text *out, const Levels *levels, const Pumping *pumping, bool full) {
    uint32_t shown = full ? pumping->sources.len : MIN(pumping->sources.len, (uint32_t)MOST_ROWS);
    text_format(out, "A pump-injection from height %u to %u:\n", pumping->from, pumping->to);
    for (uint32_t i = 0; i < shown; i++) {
        text_add(out, "  I(");
        write_level_position(out, levels, pumping->sources.at[i]);
        text_add(out, ") = ");
        write_level_position(out, levels, pumping->images.at[i]);
        text_add_char(out, '\n');
    }
    if (shown < pumping->sources.len)
        text_format(out, "  and %u more\n", pumping->sources.len - shown);
}
