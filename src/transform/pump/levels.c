#include "transform/pump/levels.h"

#include "syntax/write_position.h"

/* Returns the number of positions, which like each size stops at NONE. */
static uint32_t measure(Levels *levels, const Theory *theory, Budget *budget) {
    const Run *run = levels->run;
    Classes classes = classes_start(theory, budget);
    levels->class_of = run_classes(run, &classes);
    classes_free(&classes);
    for (uint32_t node = 0; node < run_size(run) && !budget_spent(budget); node++) {
        Span children = run_children(run, node);
        uint64_t size = 1;
        for (uint32_t i = 0; i < children.len; i++) {
            size += levels->size[children.at[i]];
            levels->height[node] = MAX(levels->height[node], levels->height[children.at[i]] + 1);
        }
        levels->size[node] = (uint32_t)MIN(size, (uint64_t)NONE);
    }
    return levels->size[run_root(run)];
}

bool levels_of(Levels *levels, const Theory *theory, const Run *run, SizeLimit *limit) {
    *levels = (Levels){
        .run = run, .height = NEW(uint32_t, run_size(run)), .size = NEW(uint32_t, run_size(run))};
    uint32_t count = measure(levels, theory, limit->budget);
    if (!size_allowed(limit, count == NONE ? UINT64_MAX : count))
        return false;
    VEC_RESIZE(levels->positions, count);
    levels->positions.at[0] = (Position){run_root(run), NONE, NONE};
    for (uint32_t position = 0; position < count; position++) {
        Span children = run_children(run, levels->positions.at[position].node);
        for (uint32_t i = 0, child = position + 1; i < children.len; i++) {
            levels->positions.at[child] = (Position){children.at[i], position, i};
            child += levels->size[children.at[i]];
        }
    }
    return true;
}

static void count_classes(Levels *levels, Cut *cut) {
    Table classes = {0};
    for (uint32_t i = 0; i < cut->positions.len; i++) {
        uint32_t position = cut->positions.at[i];
        uint32_t id = levels->class_of[levels->positions.at[position].node];
        groups_add(&cut->members, table_add(&classes, KEY(id)), position);
    }
    groups_close(&cut->members, table_size(&classes));
    Ids states = {0};
    for (uint32_t c = 0; c < table_size(&classes); c++) {
        Span members = groups_get(&cut->members, c);
        states.len = 0;
        for (uint32_t i = 0; i < members.len; i++)
            VEC_PUSH(states, position_state(levels, members.at[i]));
        ids_sort(&states);
        VEC_PUSH(cut->multiset, table_add(&levels->tuples, ids_span(&states)));
    }
    VEC_FREE(states);
    table_free(&classes);
}

Level level_at(Levels *levels, uint32_t i) {
    Level level = {0};
    for (uint32_t position = 0; position < levels->positions.len;) {
        uint32_t node = levels->positions.at[position].node, height = levels->height[node];
        if (height <= i) {
            Cut *cut = &level.part[height == i ? PART_H : height > 0 ? PART_CHECK : PART_RING];
            VEC_PUSH(cut->positions, position);
        }
        position += height > i ? 1 : levels->size[node];
    }
    for (Part part = PART_H; part < PARTS; part++)
        count_classes(levels, &level.part[part]);
    return level;
}

void write_level_position(Text *out, const Levels *levels, uint32_t position) {
    Ids steps = {0};
    for (; position > 0; position = levels->positions.at[position].parent)
        VEC_PUSH(steps, levels->positions.at[position].step);
    write_position(out, ids_span(&steps));
    VEC_FREE(steps);
}

void level_free(Level *level) {
    for (Part part = PART_H; part < PARTS; part++) {
        VEC_FREE(level->part[part].positions);
        VEC_FREE(level->part[part].multiset);
        groups_free(&level->part[part].members);
    }
}

void levels_free(Levels *levels) {
    VEC_FREE(levels->positions);
    free(levels->height);
    free(levels->size);
    free(levels->class_of);
    table_free(&levels->tuples);
}
