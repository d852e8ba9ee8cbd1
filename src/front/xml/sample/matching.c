#include "front/xml/sample/matching.h"

/* A wish is dropped after this many keys have failed it. */
enum { MOST_WISHFUL_TRIES = 64 };

typedef struct {
    uint32_t kept, absorbed, domain, first_place;
} Join;

typedef struct {
    Sample *sample;
    const Relations *relations;
    Domains *domains;
    Cells cells;
    uint32_t *weight; /* by cell: its slots and places */
    VEC(Join) joins;  /* since the last that was kept */
    Ids touched;      /* the tuples that those have changed */
    Table signatures; /* (relation, cells...), some of them stale */
    Ids signer, signature;
    Ids *live;           /* by relation: its tuples that are known to be there */
    uint32_t *next_idle; /* by relation: among its tuples, the next to see whether it is there */
    uint32_t *turn;      /* by relation of references */
    bool *woken;         /* by tuple: it is in `live` */
} Matcher;

static Span signature_of(Matcher *m, uint32_t relation, uint32_t tuple) {
    Span slots = tuple_slots(m->relations, tuple);
    VEC_RESIZE(m->signature, (size_t)slots.len + 1);
    m->signature.at[0] = relation;
    for (uint32_t i = 0; i < slots.len; i++)
        m->signature.at[i + 1] = cell_of(&m->cells, slots.at[i]);
    return ids_span(&m->signature);
}

/* The tuple that has an entry of `signatures` now, or NONE. */
static uint32_t signer_of(Matcher *m, uint32_t entry) {
    uint32_t tuple = entry < m->signer.len ? m->signer.at[entry] : NONE;
    return tuple != NONE &&
                   span_equal(signature_of(m, m->relations->tuples.at[tuple].relation, tuple),
                              table_key(&m->signatures, entry))
               ? tuple
               : NONE;
}

/* Returns whether the tuple is the only one of its cells, where that is asked. */
static bool sign(Matcher *m, uint32_t tuple, bool wishes) {
    uint32_t relation = m->relations->tuples.at[tuple].relation;
    KeyKind kind = m->relations->relations.at[relation].kind;
    if (kind == KEY_REFERENCE || (kind == KEY_WISH && m->relations->tuples.at[tuple].width == 0))
        return true;
    uint32_t entry = table_add(&m->signatures, signature_of(m, relation, tuple)),
             other = signer_of(m, entry);
    VEC_RESIZE(m->signer, table_size(&m->signatures));
    m->signer.at[entry] = other == NONE ? tuple : other;
    return other == NONE || other == tuple || kind == KEY_POOL || (kind == KEY_WISH && !wishes);
}

static void swap_rings(Cells *cells, uint32_t a, uint32_t b) {
    if (a == NONE || b == NONE)
        return;
    uint32_t after = cells->next_place[a];
    cells->next_place[a] = cells->next_place[b];
    cells->next_place[b] = after;
}

static bool join(Matcher *m, uint32_t a, uint32_t b) {
    Cells *cells = &m->cells;
    a = cell_of(cells, a);
    b = cell_of(cells, b);
    uint32_t domain = domains_meet(m->domains, cells->domain[a], cells->domain[b]);
    if (a == b || domain == NONE)
        return a == b;
    uint32_t kept = m->weight[a] >= m->weight[b] ? a : b, absorbed = a + b - kept,
             first = cells->first_place[absorbed];
    VEC_PUSH(m->joins, (Join){kept, absorbed, cells->domain[kept], cells->first_place[kept]});
    for (uint32_t place = first; place != NONE;
         place = cells->next_place[place] == first ? NONE : cells->next_place[place])
        VEC_PUSH(m->touched, cells->tuple_at[place]);
    swap_rings(cells, cells->first_place[kept], first);
    cells->first_place[kept] = cells->first_place[kept] == NONE ? first : cells->first_place[kept];
    cells->leader[absorbed] = kept;
    cells->domain[kept] = domain;
    m->weight[kept] += m->weight[absorbed];
    return true;
}

/* Makes two lists of slots equal, all or none. */
static bool try_joining(Matcher *m, Span left, Span right, bool wishes) {
    bool fine = left.len == right.len;
    m->joins.len = m->touched.len = 0;
    for (uint32_t i = 0; fine && i < left.len; i++)
        fine = join(m, left.at[i], right.at[i]);
    for (uint32_t i = 0; fine && i < m->touched.len; i++)
        fine = sign(m, m->touched.at[i], wishes);
    while (!fine && m->joins.len) {
        Join undone = VEC_POP(m->joins);
        m->cells.leader[undone.absorbed] = undone.absorbed;
        m->cells.domain[undone.kept] = undone.domain;
        m->cells.first_place[undone.kept] = undone.first_place;
        m->weight[undone.kept] -= m->weight[undone.absorbed];
        swap_rings(&m->cells, undone.first_place, m->cells.first_place[undone.absorbed]);
    }
    return fine;
}

static void wake(Matcher *m, uint32_t tuple) {
    Span slots = tuple_slots(m->relations, tuple);
    for (uint32_t i = 0; i < slots.len; i++)
        m->sample->slots.at[slots.at[i]].present = true;
    if (!m->woken[tuple])
        VEC_PUSH(m->live[m->relations->tuples.at[tuple].relation], tuple);
    m->woken[tuple] = true;
}

static bool try_live(Matcher *m, uint32_t tuple, uint32_t target, uint32_t start, bool wishes) {
    const Ids *keys = &m->live[target];
    for (uint32_t i = 0; i < (wishes ? MIN(keys->len, (uint32_t)MOST_WISHFUL_TRIES) : keys->len);
         i++)
        if (try_joining(m, tuple_slots(m->relations, keys->at[((uint64_t)start + i) % keys->len]),
                        tuple_slots(m->relations, tuple), wishes))
            return true;
    return false;
}

/* An ID in an element that must equal another would tell them apart, so those are taken last. */
static bool try_idle(Matcher *m, uint32_t tuple, uint32_t target, bool wishes) {
    Span all = groups_get(&m->relations->tuples_of, target);
    while (m->next_idle[target] < all.len && m->woken[all.at[m->next_idle[target]]])
        m->next_idle[target]++;
    for (uint32_t i = m->next_idle[target]; i < all.len; i++) {
        uint32_t element = m->sample->nodes.at[m->relations->tuples.at[all.at[i]].node].item;
        if (m->woken[all.at[i]] || (wishes && m->sample->setting->relevance.of[element].watched) ||
            !try_joining(m, tuple_slots(m->relations, all.at[i]), tuple_slots(m->relations, tuple),
                         wishes))
            continue;
        wake(m, all.at[i]);
        return true;
    }
    return false;
}

/* The references of one element take their keys as the digits of a number, each shifted by the one
 * before. So each goes through all its keys in turn, and together they repeat as late as can be. */
typedef struct {
    uint32_t node, digit;
    uint64_t place_value;
} Odometer;

static bool match(Matcher *m, uint32_t tuple, Odometer *odometer, Rng *rng) {
    Tuple own = m->relations->tuples.at[tuple];
    uint32_t target = m->relations->relations.at[own.relation].target;
    if (target == NONE)
        return false;
    uint32_t named = signer_of(m, table_find(&m->signatures, signature_of(m, target, tuple)));
    if (named != NONE) {
        wake(m, named);
        return true;
    }
    if (odometer->node != own.node)
        *odometer = (Odometer){own.node, 0, 1};
    uint32_t count = MAX(m->live[target].len, 1U);
    odometer->digit =
        (uint32_t)((odometer->digit + m->turn[own.relation]++ / odometer->place_value) % count);
    odometer->place_value = saturated_product(odometer->place_value, count);
    uint32_t start = rng ? rng_below(rng, count) : odometer->digit;
    return try_live(m, tuple, target, start, true) || try_idle(m, tuple, target, true) ||
           try_live(m, tuple, target, start, false) || try_idle(m, tuple, target, false);
}

static void start_cells(Matcher *m) {
    const Relations *relations = m->relations;
    Cells *cells = &m->cells;
    for (uint32_t slot = 0; slot < m->sample->slots.len; slot++) {
        cells->leader[slot] = slot;
        cells->domain[slot] = domain_of_slot(m->domains, slot);
        m->weight[slot] = 1;
    }
    for (uint32_t tuple = 0; tuple < relations->tuples.len; tuple++) {
        Tuple own = relations->tuples.at[tuple];
        for (uint32_t place = own.first;
             relations->relations.at[own.relation].kind != KEY_REFERENCE &&
             place < own.first + own.width;
             place++) {
            uint32_t slot = relations->members.at[place];
            cells->tuple_at[place] = tuple;
            cells->next_place[place] = place;
            swap_rings(cells, cells->first_place[slot], place);
            cells->first_place[slot] = place;
            m->weight[slot]++;
        }
        sign(m, tuple, false);
        if (tuple_is_live(relations, m->sample, tuple))
            wake(m, tuple);
    }
}

/* A slot that is made present may complete one more reference, so this goes on until none is left.
 * Those with a fixed value go first, since they have no choice. */
static void match_all(Matcher *m, Rng *rng, Faults *faults, Budget *budget) {
    const Relations *relations = m->relations;
    bool *done = NEW(bool, relations->tuples.len);
    for (uint32_t pass = 0, matched = 0; pass < 2 || matched > 0; pass++) {
        Odometer odometer = {NONE, 0, 1};
        matched = 0;
        for (uint32_t tuple = 0; tuple < relations->tuples.len && !budget_spent(budget); tuple++) {
            const KeyInScope *relation =
                &relations->relations.at[relations->tuples.at[tuple].relation];
            if (relation->kind != KEY_REFERENCE || done[tuple] ||
                !tuple_is_live(relations, m->sample, tuple))
                continue;
            const Slot *last =
                &m->sample->slots
                     .at[tuple_slots(relations, tuple).at[relations->tuples.at[tuple].width - 1]];
            if (pass == 0 && last->pinned == NONE)
                continue;
            done[tuple] = true;
            matched++;
            if (!match(m, tuple, &odometer, rng))
                faults_add(faults, relation->key, last->item);
        }
    }
    free(done);
}

Cells match_references(Sample *sample, const Relations *relations, Domains *domains, Rng *rng,
                       Faults *faults, Budget *budget) {
    uint32_t slots = sample->slots.len, places = relations->members.len,
             count = relations->relations.len;
    Matcher m = {sample,
                 relations,
                 domains,
                 {NEW(uint32_t, slots), NEW(uint32_t, slots), mem_nones(slots),
                  NEW(uint32_t, places), NEW(uint32_t, places)},
                 NEW(uint32_t, slots),
                 .live = NEW(Ids, count),
                 .next_idle = NEW(uint32_t, count),
                 .turn = NEW(uint32_t, count),
                 .woken = NEW(bool, relations->tuples.len)};
    start_cells(&m);
    for (uint32_t i = 0; i < relations->alike.len; i += 2)
        try_joining(&m, KEY(relations->alike.at[i]), KEY(relations->alike.at[i + 1]), false);
    match_all(&m, rng, faults, budget);
    free(m.weight);
    VEC_FREE(m.joins);
    VEC_FREE(m.touched);
    table_free(&m.signatures);
    VEC_FREE(m.signer);
    VEC_FREE(m.signature);
    lists_free(m.live, count);
    free(m.next_idle);
    free(m.turn);
    free(m.woken);
    return m.cells;
}

void cells_free(Cells *cells) {
    free(cells->leader);
    free(cells->domain);
    free(cells->first_place);
    free(cells->next_place);
    free(cells->tuple_at);
}
