#include "syntax/write_position.h"

enum { LONGEST_REPEAT = 5, PARTS_AT_EACH_END = 20 };

void write_position(Text *out, Span steps) {
    Ids parts = {0}; /* pairs: a step and how often it repeats */
    for (uint32_t left = steps.len; left > 0;) {
        uint32_t step = steps.at[left - 1], repeats = 1;
        while (repeats < left && steps.at[left - 1 - repeats] == step)
            repeats++;
        repeats = repeats > LONGEST_REPEAT ? repeats : 1;
        ids_append(&parts, KEY(step, repeats));
        left -= repeats;
    }
    uint32_t count = parts.len / 2;
    for (size_t i = 0; i < count; i++) {
        if (i == PARTS_AT_EACH_END && count > 3 * PARTS_AT_EACH_END) {
            text_add(out, ".(...)");
            i = count - PARTS_AT_EACH_END;
        }
        text_format(out, "%s%u", i ? "." : "", parts.at[2 * i] + 1);
        if (parts.at[2 * i + 1] > 1)
            text_format(out, "^%u", parts.at[2 * i + 1]);
    }
    text_add(out, count ? "" : "root");
    VEC_FREE(parts);
}
