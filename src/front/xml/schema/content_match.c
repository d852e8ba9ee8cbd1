#include "front/xml/schema/content_match.h"

/* A frame is three numbers: its kind, a particle, and how far that has got. */
typedef enum {
    FRAME_REPEAT,   /* so many occurrences have begun */
    FRAME_SEQUENCE, /* the next part */
    FRAME_ALL,      /* a key of `used` */
} FrameKind;

enum { FRAME = 3, MOST_EXPECTED = 6 };

static const Particle *particle_at(const ContentMatcher *m, uint32_t particle) {
    return &m->schema->particles.at[particle];
}

/* Empty occurrences make up any number. */
static uint32_t least_of(const ContentMatcher *m, uint32_t particle) {
    return m->skippable[particle] ? 0 : particle_at(m, particle)->least;
}

ContentMatcher content_matcher(const Schema *schema, Budget *budget) {
    ContentMatcher m = {
        .schema = schema, .budget = budget, .skippable = NEW(bool, schema->particles.len)};
    table_add(&m.used, (Span){0});
    for (uint32_t p = 0; p < schema->particles.len; p++) {
        const Particle *particle = particle_at(&m, p);
        uint32_t optional = 0;
        for (uint32_t i = 0; i < particle->parts.len; i++)
            optional += least_of(&m, particle->parts.at[i]) == 0;
        if (particle->kind == PARTICLE_CHOICE)
            m.skippable[p] = optional > 0;
        else if (particle->kind == PARTICLE_SEQUENCE || particle->kind == PARTICLE_ALL)
            m.skippable[p] = optional == particle->parts.len;
    }
    return m;
}

uint32_t content_start(ContentMatcher *m, uint32_t particle) {
    Span frames = KEY(FRAME_REPEAT, particle, 0);
    frames.len = particle == NONE ? 0 : FRAME;
    uint32_t rest = table_add(&m->rests, frames);
    return table_add(&m->states, KEY(rest));
}

static bool frame_may_end(const ContentMatcher *m, const uint32_t *frame) {
    if (frame[0] == FRAME_REPEAT)
        return frame[2] >= least_of(m, frame[1]);
    Span parts = ids_span(&particle_at(m, frame[1])->parts);
    for (uint32_t i = frame[0] == FRAME_ALL ? 0 : frame[2]; i < parts.len; i++)
        if (least_of(m, parts.at[i]) > 0 &&
            (frame[0] != FRAME_ALL || !span_contains(table_key(&m->used, frame[2]), i)))
            return false;
    return true;
}

bool content_may_end(const ContentMatcher *m, uint32_t state) {
    Span rests = table_key(&m->states, state);
    for (uint32_t r = 0; r < rests.len; r++) {
        Span rest = table_key(&m->rests, rests.at[r]);
        while (rest.len > 0 && frame_may_end(m, rest.at + rest.len - FRAME))
            rest.len -= FRAME;
        if (rest.len == 0)
            return true;
    }
    return false;
}

static void try_leaf(ContentMatcher *m, const Particle *leaf) {
    ContentStep step = {0, NONE, NONE};
    if (m->collects) {
        if (leaf->kind == PARTICLE_ELEMENT)
            VEC_PUSH(m->found, leaf->term);
        return;
    }
    if (leaf->kind == PARTICLE_WILDCARD) {
        const Wildcard *wildcard = &m->schema->wildcards.at[leaf->term];
        if (!wildcard_admits(wildcard, m->name.space))
            return;
        step = (ContentStep){0, wildcard->mode == WILDCARD_SKIP ? NONE : m->global, leaf->term};
    } else if (xml_name_equal(m->schema->elements.at[leaf->term].name, m->name)) {
        step.element = leaf->term;
    } else if (span_contains(ids_span(&m->schema->elements.at[leaf->term].substitutes),
                             m->global)) {
        step.element = m->global;
    } else {
        return;
    }
    if (m->found.len == 0)
        m->step = step;
    VEC_PUSH(m->found, table_add(&m->rests, ids_span(&m->stack)));
}

static void enter(ContentMatcher *m, FrameKind kind, uint32_t p, uint32_t progress);

static void enter_part(ContentMatcher *m, Span frame, uint32_t part) {
    ids_append(&m->stack, frame);
    enter(m, FRAME_REPEAT, part, 0);
    m->stack.len -= frame.len;
}

static void enter_all(ContentMatcher *m, uint32_t p, uint32_t progress) {
    Span parts = ids_span(&particle_at(m, p)->parts), used = table_key(&m->used, progress);
    Ids more = {0};
    for (uint32_t i = 0; i < parts.len; i++) {
        if (span_contains(used, i))
            continue;
        /* The set is made only for a member that matches, which is then entered again. */
        uint32_t before = m->found.len;
        enter_part(m, (Span){0}, parts.at[i]);
        if (m->found.len == before || m->collects)
            continue;
        m->found.len = before;
        more.len = 0;
        ids_append(&more, used);
        VEC_PUSH(more, i);
        ids_sort(&more);
        enter_part(m, KEY(FRAME_ALL, p, table_add(&m->used, ids_span(&more))), parts.at[i]);
    }
    VEC_FREE(more);
}

/* Finds each way for the child to be the next thing in a frame, below which lies the stack. */
static void enter(ContentMatcher *m, FrameKind kind, uint32_t p, uint32_t progress) {
    const Particle *particle = particle_at(m, p);
    Span parts = ids_span(&particle->parts);
    if (budget_spent(m->budget))
        return;
    if (kind == FRAME_ALL) {
        enter_all(m, p, progress);
    } else if (kind == FRAME_SEQUENCE) {
        for (uint32_t i = progress; i < parts.len; i++) {
            Span frame = KEY(FRAME_SEQUENCE, p, i + 1);
            frame.len = i + 1 < parts.len ? FRAME : 0;
            enter_part(m, frame, parts.at[i]);
            if (least_of(m, parts.at[i]) > 0)
                break;
        }
    } else {
        uint32_t height = m->stack.len, begun = progress + 1;
        if (begun < particle->most)
            ids_append(&m->stack, KEY(FRAME_REPEAT, p,
                                      particle->most == NONE ? MIN(begun, least_of(m, p)) : begun));
        if (particle->kind == PARTICLE_SEQUENCE || particle->kind == PARTICLE_ALL)
            enter(m, particle->kind == PARTICLE_ALL ? FRAME_ALL : FRAME_SEQUENCE, p, 0);
        else if (particle->kind != PARTICLE_CHOICE)
            try_leaf(m, particle);
        for (uint32_t i = 0; particle->kind == PARTICLE_CHOICE && i < parts.len; i++)
            enter(m, FRAME_REPEAT, parts.at[i], 0);
        m->stack.len = height;
    }
}

static void derive(ContentMatcher *m, uint32_t state) {
    Span rests = table_key(&m->states, state);
    m->found.len = 0;
    for (uint32_t r = 0; r < rests.len; r++) {
        m->stack.len = 0;
        ids_append(&m->stack, table_key(&m->rests, rests.at[r]));
        for (bool open = true; open && m->stack.len > 0;) {
            m->stack.len -= FRAME;
            const uint32_t *top = m->stack.at + m->stack.len;
            open = frame_may_end(m, top);
            enter(m, top[0], top[1], top[2]);
        }
    }
}

/* Whether `a` matches all that `b` does: it differs only by lower counts that are high enough. */
static bool covers(const ContentMatcher *m, Span a, Span b) {
    for (uint32_t i = 0; a.len == b.len && i < a.len; i += FRAME) {
        const uint32_t *x = a.at + i, *y = b.at + i;
        if (x[0] != y[0] || x[1] != y[1] ||
            (x[2] != y[2] && (x[0] != FRAME_REPEAT || x[2] > y[2] || x[2] < least_of(m, x[1]))))
            return false;
    }
    return a.len == b.len;
}

/* Nested bounds could else be counted in as many ways as their product. */
static void drop_covered(ContentMatcher *m) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < m->found.len; i++) {
        Span rest = table_key(&m->rests, m->found.at[i]);
        bool covered = false;
        for (uint32_t k = 0; !covered && k < m->found.len && !budget_spent(m->budget); k++)
            covered = (k < kept || k > i) && covers(m, table_key(&m->rests, m->found.at[k]), rest);
        if (!covered)
            m->found.at[kept++] = m->found.at[i];
    }
    m->found.len = kept;
}

ContentStep content_step(ContentMatcher *m, uint32_t state, XmlName child) {
    uint32_t asked = table_add(&m->asked, KEY(state, child.space, child.local));
    if (asked < m->steps.len)
        return m->steps.at[asked];
    m->name = child;
    m->global = index_find(&m->schema->validator->elements, KEY(child.space, child.local));
    m->step = (ContentStep){NONE, NONE, NONE};
    derive(m, state);
    ids_make_set(&m->found);
    if (m->schema->is_xsd)
        drop_covered(m);
    if (m->found.len > 0)
        m->step.state = table_add(&m->states, ids_span(&m->found));
    VEC_PUSH(m->steps, m->step);
    return m->step;
}

void content_expected(ContentMatcher *m, uint32_t state, Text *out) {
    m->collects = true;
    derive(m, state);
    m->collects = false;
    ids_make_set(&m->found);
    for (uint32_t i = 0; i < MIN(m->found.len, (uint32_t)MOST_EXPECTED); i++) {
        XmlName name = m->schema->elements.at[m->found.at[i]].name;
        text_add(out, i == 0 ? "; expected " : i + 1 == m->found.len ? " or " : ", ");
        text_format(out, "`%s`", schema_string(m->schema, name.local));
        if (name.space != m->name.space && name.local == m->name.local)
            text_format(out, " in %s",
                        name.space ? schema_string(m->schema, name.space) : "no namespace");
    }
    text_add(out, m->found.len > MOST_EXPECTED ? ", ..." : "");
}

void content_matcher_free(ContentMatcher *m) {
    free(m->skippable);
    table_free(&m->rests);
    table_free(&m->used);
    table_free(&m->states);
    table_free(&m->asked);
    VEC_FREE(m->steps);
    VEC_FREE(m->stack);
    VEC_FREE(m->found);
}
