#include "solve/engines.h"

extern const Engine PLAIN_ENGINE, PARIKH_ENGINE, COUNTING_ENGINE, CONSTRUCT_ENGINE, LOCAL_ENGINE,
    TIES_ENGINE, PUMPING_ENGINE, BOUNDED_ENGINE;

/* The searches that answer early or never have the small shares. */
static const struct {
    const Engine *engine;
    uint32_t share;
} ENGINES[] = {
    {&PLAIN_ENGINE, 1}, {&PARIKH_ENGINE, 1}, {&COUNTING_ENGINE, 4}, {&CONSTRUCT_ENGINE, 4},
    {&LOCAL_ENGINE, 2}, {&TIES_ENGINE, 4},   {&PUMPING_ENGINE, 2},  {&BOUNDED_ENGINE, 1},
};

const Engine *engine_at(uint32_t index) {
    return index < COUNT_OF(ENGINES) ? ENGINES[index].engine : NULL;
}

uint32_t engine_share(const Engine *engine) {
    for (size_t i = 0; i < COUNT_OF(ENGINES); i++)
        if (ENGINES[i].engine == engine)
            return ENGINES[i].share;
    return 1;
}

const Engine *engine_named(const char *name) {
    for (uint32_t i = 0; engine_at(i); i++)
        if (strcmp(engine_at(i)->name, name) == 0)
            return engine_at(i);
    return NULL;
}
