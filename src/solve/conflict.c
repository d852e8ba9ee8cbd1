#include "solve/conflict.h"

typedef struct {
    Ids *demands;
    ConflictTrial *trial;
    void *context;
    Budget *budget;
    Ids rest;
} Narrowing;

/* Drops what it can of the demands in [begin, end), and moves none before them. What meets some
 * demands meets fewer, so one that is needed now is needed in the end. */
static bool narrow(Narrowing *it, uint32_t begin, uint32_t end) {
    if (budget_check(it->budget))
        return false;
    Ids *demands = it->demands;
    it->rest.len = 0;
    ids_append(&it->rest, (Span){demands->at, begin});
    ids_append(&it->rest, (Span){demands->at + end, demands->len - end});
    Verdict verdict = it->trial(it->context, &it->rest);
    if (verdict == VERDICT_EMPTY) {
        demands->len = 0;
        ids_append(demands, ids_span(&it->rest));
        return true;
    }
    if (end - begin == 1)
        return verdict == VERDICT_NONEMPTY;
    uint32_t middle = begin + (end - begin) / 2;
    bool later = narrow(it, middle, end);
    return narrow(it, begin, middle) && later;
}

bool conflict_narrow(Ids *demands, ConflictTrial *trial, void *context, Budget *budget) {
    Narrowing it = {demands, trial, context, budget, {0}};
    bool minimal = demands->len == 0 || narrow(&it, 0, demands->len);
    VEC_FREE(it.rest);
    return minimal;
}
