#include "front/xml/grammar/tracks.h"

#include "front/xml/schema/xml_names.h"

static void end_track(Tracks *tracks, Track track) {
    track.end = tracks->steps.len;
    for (uint32_t s = track.first; s < track.end; s++) {
        TrackStep *step = &tracks->steps.at[s];
        step->track = tracks->tracks.len;
        track.depth += !step->attribute;
        if (step->descends)
            groups_add(&tracks->by_name, step->test.local == NONE ? 0 : step->test.local, s);
    }
    groups_add(&tracks->of_role, track.role, tracks->tracks.len);
    VEC_PUSH(tracks->tracks, track);
}

static void add_paths(Tracks *tracks, const Paths *paths, uint32_t identity, uint32_t role) {
    for (uint32_t p = 0; p < paths->len; p++) {
        const Path *path = &paths->at[p];
        uint32_t first = tracks->steps.len, count = path->steps.len;
        for (uint32_t s = 0; s < count; s++)
            VEC_PUSH(tracks->steps, (TrackStep){NULL, path->steps.at[s], path->descends && s == 0,
                                                path->attribute && s + 1 == count, 0});
        end_track(tracks, (Track){role, identity, 0, path->descends && count > 0, first, 0});
        if (!path->descends || count > 0)
            continue;
        /* It finds the element itself, and every one below. */
        VEC_PUSH(tracks->steps, (TrackStep){NULL, {NONE, NONE}, true, false, 0});
        end_track(tracks, (Track){role, identity, 0, true, first, 0});
    }
}

typedef struct {
    Ids lasting, passing, ended;
} Arrival;

static void reach_step(Tracks *tracks, Arrival *arrival, uint32_t track, uint32_t step);

static void start_role(Tracks *tracks, Arrival *arrival, uint32_t role) {
    Span own = groups_get(&tracks->of_role, role);
    for (uint32_t i = 0; i < own.len; i++)
        reach_step(tracks, arrival, own.at[i], tracks->tracks.at[own.at[i]].first);
}

/* Where a selector ends, its fields start. */
static void reach_step(Tracks *tracks, Arrival *arrival, uint32_t track, uint32_t step) {
    Track own = tracks->tracks.at[track];
    if (step < own.end) {
        ids_append(tracks->steps.at[step].descends ? &arrival->lasting : &arrival->passing,
                   KEY(step));
        return;
    }
    VEC_PUSH(arrival->ended, track);
    if (track_is_selector(tracks, own))
        for (uint32_t role = own.role + 1; role < tracks->first_role.at[own.identity + 1]; role++)
            start_role(tracks, arrival, role);
}

static uint32_t list_of(Tracks *tracks, Ids *numbers) {
    ids_make_set(numbers);
    uint32_t list = table_add(&tracks->lists, ids_span(numbers));
    VEC_FREE(*numbers);
    return list;
}

static Place settled(Tracks *tracks, Place before, Arrival *arrival) {
    Place place = {before.lasting, list_of(tracks, &arrival->passing)};
    if (!span_within(ids_span(&arrival->lasting), tracks_list(tracks, before.lasting))) {
        ids_append(&arrival->lasting, tracks_list(tracks, before.lasting));
        place.lasting = list_of(tracks, &arrival->lasting);
    }
    VEC_FREE(arrival->lasting);
    return place;
}

Place tracks_start(Tracks *tracks, const Schema *schema, const Requirement *requirement) {
    *tracks = (Tracks){.schema = schema};
    table_add(&tracks->lists, (Span){0});
    uint32_t role = 0;
    for (; role < requirement->queries.len; role++) {
        const Query *query = &requirement->queries.at[role];
        uint32_t first = tracks->steps.len;
        for (const Step *step = query->at; step < query->at + query->len; step++)
            VEC_PUSH(tracks->steps,
                     (TrackStep){step, step->test, step->descends, step->attribute, 0});
        end_track(tracks, (Track){role, NONE, 0, false, first, 0});
    }
    for (uint32_t i = 0; i < schema->identities.len; i++) {
        const Identity *identity = &schema->identities.at[i];
        VEC_PUSH(tracks->first_role, role);
        add_paths(tracks, &identity->selector, i, role++);
        for (uint32_t f = 0; f < identity->fields.len; f++)
            add_paths(tracks, &identity->fields.at[f], i, role++);
    }
    VEC_PUSH(tracks->first_role, role);
    groups_close(&tracks->of_role, role);
    groups_close(&tracks->by_name, names_size(&schema->strings));
    Arrival arrival = {0};
    for (role = 0; role < requirement->queries.len; role++)
        start_role(tracks, &arrival, role);
    return settled(tracks, (Place){0}, &arrival);
}

void tracks_free(Tracks *tracks) {
    VEC_FREE(tracks->tracks);
    VEC_FREE(tracks->steps);
    VEC_FREE(tracks->first_role);
    groups_free(&tracks->of_role);
    groups_free(&tracks->by_name);
    table_free(&tracks->lists);
}

bool track_takes_xsi(const Tracks *tracks, uint32_t track) {
    Track own = tracks->tracks.at[track];
    const TrackStep *last = own.end > own.first ? &tracks->steps.at[own.end - 1] : NULL;
    return last && last->attribute &&
           (last->test.space == NONE ||
            strcmp(schema_string(tracks->schema, last->test.space), XSI_SPACE) == 0);
}

void steps_taking(const Tracks *tracks, Place place, XmlName name, bool attribute, Ids *steps) {
    const Span lists[] = {tracks_list(tracks, place.passing), groups_get(&tracks->by_name, 0),
                          groups_get(&tracks->by_name, name.local)};
    steps->len = 0;
    for (size_t l = 0; l < COUNT_OF(lists); l++) {
        for (uint32_t i = 0; i < lists[l].len; i++) {
            const TrackStep *step = &tracks->steps.at[lists[l].at[i]];
            if (step->attribute == attribute && name_passes(step->test, name) &&
                (l == 0 || span_contains(tracks_list(tracks, place.lasting), lists[l].at[i])))
                VEC_PUSH(*steps, lists[l].at[i]);
        }
    }
}

Place place_inside(Tracks *tracks, Place place, Span steps, Span identities, uint32_t *ended) {
    Arrival arrival = {0};
    for (uint32_t i = 0; i < steps.len; i++)
        reach_step(tracks, &arrival, tracks->steps.at[steps.at[i]].track, steps.at[i] + 1);
    for (uint32_t i = 0; i < identities.len; i++)
        start_role(tracks, &arrival, tracks->first_role.at[identities.at[i]]);
    *ended = list_of(tracks, &arrival.ended);
    return settled(tracks, place, &arrival);
}

Place place_marked(Tracks *tracks, Place place, uint32_t mark) {
    Arrival arrival = {0};
    VEC_PUSH(arrival.lasting, tracks->steps.len + mark);
    ids_append(&arrival.passing, tracks_list(tracks, place.passing));
    return settled(tracks, place, &arrival);
}

static uint32_t filtered(Tracks *tracks, uint32_t list, bool with_identities) {
    Span all = tracks_list(tracks, list);
    Ids kept = {0};
    for (uint32_t i = 0; i < all.len; i++) {
        const TrackStep *step = all.at[i] < tracks->steps.len ? &tracks->steps.at[all.at[i]] : NULL;
        if (step == NULL || (!step->attribute && (with_identities || step->query)))
            VEC_PUSH(kept, all.at[i]);
    }
    return list_of(tracks, &kept);
}

Place place_for_children(Tracks *tracks, Place place, bool with_identities) {
    return (Place){with_identities ? place.lasting : filtered(tracks, place.lasting, false),
                   filtered(tracks, place.passing, with_identities)};
}
