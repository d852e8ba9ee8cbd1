#include "front/xml/values/chars.h"

#include <unictype.h>

enum { LAST_BASIC = 0xffff, LAST_CHARACTER = 0x10ffff };

/* Bit 2a + b says whether the result has a character that is (1) or is not (0) in each set. */
typedef enum { OR = 14, AND = 8, MINUS = 4 } Operation;

static uint32_t combine(Chars *chars, Operation operation, uint32_t first, uint32_t second) {
    uint32_t id = table_add(&chars->operations, KEY(operation, first, second));
    if (id < chars->results.len)
        return chars->results.at[id];
    Span a = table_key(&chars->sets, first), b = table_key(&chars->sets, second);
    Ids result = {0};
    for (uint32_t i = 0, j = 0; i < a.len || j < b.len;) {
        uint32_t code = MIN(i < a.len ? a.at[i] : NONE, j < b.len ? b.at[j] : NONE);
        i += i < a.len && a.at[i] == code;
        j += j < b.len && b.at[j] == code;
        if ((operation >> (i % 2 * 2 + j % 2) & 1U) != result.len % 2)
            VEC_PUSH(result, code);
    }
    VEC_PUSH(chars->results, table_add(&chars->sets, ids_span(&result)));
    VEC_FREE(result);
    return chars->results.at[id];
}

uint32_t chars_or(Chars *chars, uint32_t a, uint32_t b) {
    return a == b ? a : combine(chars, OR, a, b);
}

uint32_t chars_and(Chars *chars, uint32_t a, uint32_t b) {
    return a == b ? a : combine(chars, AND, a, b);
}

uint32_t chars_minus(Chars *chars, uint32_t a, uint32_t b) {
    return combine(chars, MINUS, a, b);
}

void chars_init(Chars *chars) {
    *chars = (Chars){0};
    table_add(&chars->sets, (Span){0});
    table_add(&chars->sets, KEY('\t', '\n' + 1, '\r', '\r' + 1, ' ', 0xd800, 0xe000, 0xfffe,
                                LAST_BASIC + 1, LAST_CHARACTER + 1));
}

void chars_free(Chars *chars) {
    table_free(&chars->sets);
    table_free(&chars->operations);
    VEC_FREE(chars->results);
    names_free(&chars->class_names);
    VEC_FREE(chars->classes);
}

static int by_first(const void *a, const void *b) {
    uint32_t x = *(const uint32_t *)a, y = *(const uint32_t *)b;
    return (x > y) - (x < y);
}

uint32_t chars_ranges(Chars *chars, Span ranges) {
    if (ranges.len == 0)
        return CHARS_NONE;
    uint32_t *at = mem_copy(ranges.at, ranges.len, sizeof *at), len = 0;
    qsort(at, ranges.len / 2, 2 * sizeof *at, by_first);
    for (uint32_t i = 0; i < ranges.len; i += 2) {
        uint32_t start = at[i], stop = at[i + 1] + 1;
        if (len > 0 && start <= at[len - 1]) {
            at[len - 1] = MAX(at[len - 1], stop);
        } else {
            at[len++] = start;
            at[len++] = stop;
        }
    }
    uint32_t set = table_add(&chars->sets, (Span){at, len});
    free(at);
    return chars_and(chars, set, CHARS_ALL);
}

bool chars_has(const Chars *chars, uint32_t set, uint32_t code) {
    Span bounds = table_key(&chars->sets, set);
    uint32_t low = 0, high = bounds.len;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (bounds.at[middle] <= code)
            low = middle + 1;
        else
            high = middle;
    }
    return low % 2;
}

uint32_t chars_size(const Chars *chars, uint32_t set) {
    Span bounds = table_key(&chars->sets, set);
    uint32_t size = 0;
    for (uint32_t i = 0; i < bounds.len; i += 2)
        size += bounds.at[i + 1] - bounds.at[i];
    return size;
}

CharClass class_minus(Chars *chars, CharClass a, CharClass b) {
    return (CharClass){
        {chars_minus(chars, a.in[SURE], b.in[MAYBE]), chars_minus(chars, a.in[MAYBE], b.in[SURE])}};
}

/* Validators know the categories of the basic plane only, and take the rest for unassigned. */
static CharClass category(Chars *chars, uint32_t mask) {
    Ids ranges = {0};
    for (uint32_t code = 0, step; code <= LAST_CHARACTER; code += step) {
        bool uniform = code >= 0x40000 && (code < 0xe0000 || code >= 0xe0200);
        step = uniform ? 0x100 : 1;
        if (!uc_is_general_category_withtable(code, mask))
            continue;
        if (ranges.len > 0 && VEC_LAST(ranges) + 1 == code)
            VEC_LAST(ranges) += step;
        else
            ids_append(&ranges, KEY(code, code + step - 1));
    }
    uint32_t set = chars_ranges(chars, ids_span(&ranges));
    uint32_t beyond = chars_ranges(chars, KEY(LAST_BASIC + 1, LAST_CHARACTER));
    VEC_FREE(ranges);
    return (CharClass){{chars_minus(chars, set, beyond),
                        (mask & UC_CATEGORY_MASK_Cn) ? chars_or(chars, set, beyond) : set}};
}

static bool same_but_for_spaces(const char *spaced, const char *name) {
    for (; *spaced; spaced++)
        if (*spaced != ' ' && *spaced != *name++)
            return false;
    return *name == '\0';
}

static bool block(Chars *chars, const char *name, CharClass *found) {
    /* XML Schema keeps the names and the extents of Unicode 3.1. */
    static const struct {
        const char *name, *today;
        uint32_t also[2];
    } OLD[] = {{"Greek", "GreekandCoptic", {0}},
               {"CombiningMarksforSymbols", "CombiningDiacriticalMarksforSymbols", {0}},
               {"PrivateUse", "PrivateUseArea", {0xf0000, LAST_CHARACTER}},
               {"Specials", "Specials", {0xfeff, 0xfeff}}};
    uint32_t also = CHARS_NONE;
    for (size_t i = 0; i < COUNT_OF(OLD); i++)
        if (!strcmp(name, OLD[i].name)) {
            name = OLD[i].today;
            also = chars_ranges(chars, (Span){OLD[i].also, 2});
        }
    const uc_block_t *blocks;
    size_t count;
    uc_all_blocks(&blocks, &count);
    for (size_t i = 0; i < count; i++)
        if (same_but_for_spaces(blocks[i].name, name)) {
            uint32_t set = chars_ranges(chars, KEY(blocks[i].start, blocks[i].end));
            *found = (CharClass){{set, chars_or(chars, set, also)}};
            return true;
        }
    return false;
}

/* Sure are the main alphabets, which every edition of XML allows in a name; the fifth allows most.
 */
static CharClass name_characters(Chars *chars, bool first) {
    uint32_t sure =
        chars_ranges(chars, KEY(':', ':', 'A', 'Z', '_', '_', 'a', 'z', 0xc0, 0xd6, 0xd8, 0xf6,
                                0xf8, 0x131, 0x391, 0x3a1, 0x3a3, 0x3ce, 0x410, 0x44f, 0x3041,
                                0x3094, 0x4e00, 0x9fa5, 0xac00, 0xd7a3));
    uint32_t maybe = chars_ranges(chars, KEY(0xf8, 0x2ff, 0x370, 0x37d, 0x37f, 0x1fff, 0x200c,
                                             0x200d, 0x2070, 0x218f, 0x2c00, 0x2fef, 0x3001, 0xd7ff,
                                             0xf900, 0xfdcf, 0xfdf0, 0xeffff));
    if (!first) {
        sure = chars_or(chars, sure,
                        chars_ranges(chars, KEY('-', '.', '0', '9', 0xb7, 0xb7, 0x300, 0x345)));
        maybe = chars_or(chars, maybe, chars_ranges(chars, KEY(0x300, 0x36f, 0x203f, 0x2040)));
    }
    return (CharClass){{sure, chars_or(chars, sure, maybe)}};
}

static CharClass escape(Chars *chars, char letter) {
    if (letter == 'i' || letter == 'c')
        return name_characters(chars, letter == 'i');
    if (letter == 'w')
        return class_minus(
            chars, (CharClass){{CHARS_ALL, CHARS_ALL}},
            category(chars, UC_CATEGORY_MASK_P | UC_CATEGORY_MASK_Z | UC_CATEGORY_MASK_C));
    if (letter == 'd') {
        /* Validators take the digits of XML 1.0, which has these scripts, and some of Ethiopic. */
        uint32_t all = category(chars, UC_CATEGORY_MASK_Nd).in[MAYBE];
        uint32_t old = chars_ranges(chars, KEY(0, 0x6ff, 0x900, 0xb7f, 0xc00, 0xd7f, 0xe00, 0xfff));
        return (CharClass){{chars_and(chars, all, old),
                            chars_or(chars, all, chars_ranges(chars, KEY(0x1369, 0x1371)))}};
    }
    uint32_t ends = chars_ranges(chars, KEY('\n', '\n', '\r', '\r'));
    if (letter == 's') {
        uint32_t blank = chars_or(chars, ends, chars_ranges(chars, KEY(' ', ' ', '\t', '\t')));
        return (CharClass){{blank, blank}};
    }
    uint32_t dot = chars_minus(chars, CHARS_ALL, ends);
    return (CharClass){{chars_minus(chars, dot, chars_ranges(chars, KEY(0x2028, 0x2029))), dot}};
}

bool class_named(Chars *chars, const char *name, CharClass *found) {
    uint32_t id = names_find(&chars->class_names, name);
    if (id != NONE) {
        *found = chars->classes.at[id];
        return true;
    }
    if (strlen(name) == 1 && strchr(".sicdw", *name)) {
        *found = escape(chars, *name);
    } else if (!strncmp(name, "Is", 2)) {
        if (!block(chars, name + 2, found))
            return false;
    } else {
        uint32_t mask = uc_general_category_byname(name).bitmask;
        if (mask == 0 || strlen(name) > 2)
            return false;
        *found = category(chars, mask);
    }
    names_add(&chars->class_names, name);
    VEC_PUSH(chars->classes, *found);
    return true;
}

/* Every character once, the plainest first, in kinds. */
static const struct {
    uint32_t kind, first, last;
} ORDER[] = {{0, 'a', 'z'},       {0, 'A', 'Z'},       {0, '1', '9'},
             {0, '0', '0'},       {1, '-', '.'},       {1, '_', '_'},
             {2, '/', '/'},       {2, '(', ','},       {2, ':', '@'},
             {2, '!', '\''},      {2, '[', '^'},       {2, '`', '`'},
             {2, '{', '~'},       {3, ' ', ' '},       {4, 0xc0, 0xd7ff},
             {4, 0xa1, 0xbf},     {4, 0xf900, 0xfffd}, {5, 0xa0, 0xa0},
             {5, 0xe000, 0xf8ff}, {6, '\t', '\r'},     {7, LAST_BASIC + 1, LAST_CHARACTER},
             {8, 0x7f, 0x9f}};
enum { LAST_VISIBLE_KIND = 2 };

void chars_in_order(const Chars *chars, uint32_t set, Palette palette, Ids *ranges) {
    Span bounds = table_key(&chars->sets, set);
    uint32_t last_kind = NONE;
    for (size_t o = 0; o < COUNT_OF(ORDER) && ORDER[o].kind <= last_kind; o++)
        for (uint32_t i = 0; i < bounds.len && bounds.at[i] <= ORDER[o].last; i += 2) {
            uint32_t start = MAX(bounds.at[i], ORDER[o].first);
            uint32_t stop = MIN(bounds.at[i + 1], ORDER[o].last + 1);
            if (start >= stop)
                continue;
            ids_append(ranges, KEY(start, stop - start));
            if (palette != PALETTE_WHOLE && last_kind == NONE)
                last_kind = MAX(ORDER[o].kind, palette == PALETTE_ASCII ? LAST_VISIBLE_KIND : 0);
        }
}

uint32_t chars_rank(const Chars *chars, uint32_t set) {
    Span bounds = table_key(&chars->sets, set);
    for (uint32_t o = 0; o < COUNT_OF(ORDER); o++)
        for (uint32_t i = 0; i < bounds.len && bounds.at[i] <= ORDER[o].last; i += 2)
            if (bounds.at[i + 1] > ORDER[o].first)
                return o * (LAST_CHARACTER + 1) + MAX(bounds.at[i], ORDER[o].first);
    return NONE;
}

void text_add_character(Text *text, uint32_t code) {
    static const uint32_t LEAD[] = {0, 0xc0, 0xe0, 0xf0};
    uint32_t more = (uint32_t)((code >= 0x80) + (code >= 0x800) + (code > LAST_BASIC));
    text_add_char(text, (char)(LEAD[more] | code >> 6 * more));
    while (more-- > 0)
        text_add_char(text, (char)(0x80 | (code >> 6 * more & 0x3f)));
}
