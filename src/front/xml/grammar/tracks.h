/* The paths that a requirement and a schema's identity constraints follow, as one automaton that
 * reads the names on the way down from the root. It is made deterministic as it is used. */
#ifndef TABG_FRONT_XML_GRAMMAR_TRACKS_H
#define TABG_FRONT_XML_GRAMMAR_TRACKS_H

#include "base/groups.h"
#include "front/xml/query/requirement.h"

/* What a path finds has a role: to be in a query, to be selected by an identity, or to be one of
 * its fields. The roles of the queries come first, and those of one identity are consecutive. */
typedef struct {
    uint32_t role;
    uint32_t identity;   /* or NONE for a query */
    uint32_t depth;      /* its steps through elements */
    bool descends;       /* of an identity: it may start higher up too */
    uint32_t first, end; /* of its steps */
} Track;

typedef struct {
    const Step *query; /* for its predicates, or NULL */
    NameTest test;
    bool descends, attribute;
    uint32_t track;
} TrackStep;

/* The steps that may come next, as two lists. The lasting ones stay so further down, and are few
 * lists though they may be long. */
typedef struct {
    uint32_t lasting, passing;
} Place;

typedef struct {
    const Schema *schema;
    VEC(Track) tracks;
    VEC(TrackStep) steps;
    Ids first_role; /* by identity, and one more */
    Groups of_role; /* tracks */
    Groups by_name; /* the steps that descend, by local name, or under 0 if they take any */
    Table lists;    /* sorted numbers; the first is empty */
} Tracks;

/* Returns the place above the root. */
Place tracks_start(Tracks *tracks, const Schema *schema, const Requirement *requirement);
void tracks_free(Tracks *tracks);

static inline Span tracks_list(const Tracks *tracks, uint32_t list) {
    return table_key(&tracks->lists, list);
}

/* Whether it could end in an attribute such as xsi:type, of which there are no items. */
bool track_takes_xsi(const Tracks *tracks, uint32_t track);

/* Replaces `steps` by those that may come next and whose test the name passes. */
void steps_taking(const Tracks *tracks, Place place, XmlName name, bool attribute, Ids *steps);

/* The place inside an element that takes some steps and has some identities. Sets *ended to the
 * list of the tracks that end there. */
Place place_inside(Tracks *tracks, Place place, Span steps, Span identities, uint32_t *ended);

/* The same place with one more lasting number, which is no step. */
Place place_marked(Tracks *tracks, Place place, uint32_t mark);
static inline bool place_has_mark(const Tracks *tracks, Place place, uint32_t mark) {
    return span_contains(tracks_list(tracks, place.lasting), tracks->steps.len + mark);
}

/* The place without the steps that are attributes, or without those of identities too. */
Place place_for_children(Tracks *tracks, Place place, bool with_identities);

static inline bool track_is_selector(const Tracks *tracks, Track track) {
    return track.identity != NONE && track.role == tracks->first_role.at[track.identity];
}

static inline bool track_is_field(const Tracks *tracks, Track track) {
    return track.identity != NONE && track.role != tracks->first_role.at[track.identity];
}

#endif
