#include "base/matching.h"

void matching_reset(Matching *matching, uint32_t places) {
    VEC_RESERVE(matching->holder, places);
    VEC_RESERVE(matching->reached, places);
    matching->holder.len = matching->reached.len = places;
    for (uint32_t place = 0; place < places; place++) {
        matching->holder.at[place] = NONE;
        matching->reached.at[place] = 0;
    }
    matching->asked.len = matching->searches = 0;
}

bool matching_add(Matching *matching, Fitting fitting, uint32_t holder) {
    matching->searches++;
    matching->queue.len = 0;
    VEC_PUSH(matching->queue, (Yielder){holder, NONE, NONE});
    for (uint32_t at = 0; at < matching->queue.len; at++) {
        uint32_t seeker = matching->queue.at[at].holder;
        /* A holder of several places is queued for each, and has nothing new to reach. */
        if (seeker >= matching->asked.len)
            VEC_RESIZE(matching->asked, (size_t)seeker + 1);
        if (matching->asked.at[seeker] == matching->searches)
            continue;
        matching->asked.at[seeker] = matching->searches;
        Span wishes =
            fitting.wishes ? groups_get(fitting.wishes, seeker) : ids_span(&matching->holder);
        for (uint32_t i = 0; i < wishes.len; i++) {
            uint32_t place = fitting.wishes ? wishes.at[i] : i;
            if (matching->reached.at[place] == matching->searches ||
                (fitting.fits && !fitting.fits(fitting.context, seeker, place)))
                continue;
            matching->reached.at[place] = matching->searches;
            if (matching->holder.at[place] != NONE) {
                VEC_PUSH(matching->queue, (Yielder){matching->holder.at[place], place, at});
                continue;
            }
            for (uint32_t entry = at; entry != NONE; entry = matching->queue.at[entry].earlier) {
                matching->holder.at[place] = matching->queue.at[entry].holder;
                place = matching->queue.at[entry].place;
            }
            return true;
        }
    }
    return false;
}

void matching_free(Matching *matching) {
    VEC_FREE(matching->holder);
    VEC_FREE(matching->reached);
    VEC_FREE(matching->asked);
    VEC_FREE(matching->queue);
}
