#include "front/xml/schema/particles.h"

#include "front/xml/schema/inputs.h"
#include "front/xml/schema/validator.h"

_Static_assert(SCHEMA_NESTING_LIMIT == 256 && GROUP_SIZE_LIMIT == 20000, "as the messages say");

uint32_t particle_make(ParticleMaker *maker, Particle wish) {
    uint32_t number = table_add_joined(
        &maker->particles, KEY(wish.kind, wish.least, wish.most, wish.term), ids_span(&wish.parts));
    if (number == maker->schema->particles.len)
        VEC_PUSH(maker->schema->particles, wish);
    else
        VEC_FREE(wish.parts);
    return number;
}

static void widen(Schema *schema, Wildcard *wildcard, const GlueWildcard *more) {
    wildcard->mode = more->skip ? WILDCARD_SKIP : more->lax ? WILDCARD_LAX : WILDCARD_STRICT;
    wildcard->negated = more->negated;
    for (uint32_t i = 0; i < more->spaces.len; i++)
        if (strcmp(more->spaces.at[i], NO_SPACE_AT_ALL) != 0)
            VEC_PUSH(wildcard->spaces, names_add(&schema->strings, more->spaces.at[i]));
}

static uint32_t add_wildcard(ParticleMaker *maker, Wildcard wildcard) {
    ids_make_set(&wildcard.spaces);
    uint32_t number = table_add_joined(&maker->wildcards, KEY(wildcard.mode, wildcard.negated),
                                       ids_span(&wildcard.spaces));
    if (number == maker->schema->wildcards.len)
        VEC_PUSH(maker->schema->wildcards, wildcard);
    else
        VEC_FREE(wildcard.spaces);
    return number;
}

uint32_t wildcard_make(ParticleMaker *maker, const GlueWildcard *wish) {
    Wildcard wildcard = {0};
    widen(maker->schema, &wildcard, wish);
    return add_wildcard(maker, wildcard);
}

static GlueParticle describe(const ParticleMaker *maker, GluePart part) {
    const Validator *validator = maker->schema->validator;
    return validator->glue->particle(validator->grammar, part);
}

typedef VEC(GlueParticle) Nodes;

/* The members of a group in order, with those of the groups that only continue it. */
static Nodes members_of(const ParticleMaker *maker, GlueParticle group) {
    Nodes members = {0}, open = {0};
    group.least = group.most = 1;
    VEC_PUSH(open, group);
    while (open.len > 0) {
        GlueParticle node = VEC_POP(open);
        if (node.term != group.term || node.least != 1 || node.most != 1) {
            VEC_PUSH(members, node);
            continue;
        }
        if (node.second)
            VEC_PUSH(open, describe(maker, node.second));
        if (node.first)
            VEC_PUSH(open, describe(maker, node.first));
    }
    VEC_FREE(open);
    return members;
}

static uint32_t wildcard_of_list(ParticleMaker *maker, GlueParticle list) {
    Nodes members = members_of(maker, list);
    Wildcard wildcard = {0};
    for (uint32_t i = 0; i < members.len; i++)
        widen(maker->schema, &wildcard, &members.at[i].wildcard);
    VEC_FREE(members);
    return add_wildcard(maker, wildcard);
}

static uint32_t particle_of(ParticleMaker *maker, GlueParticle node, uint32_t depth);

static uint32_t group_of(ParticleMaker *maker, GlueParticle node, uint32_t depth) {
    Particle group = {.kind = node.term == TERM_CHOICE ? PARTICLE_CHOICE
                              : node.term == TERM_ALL  ? PARTICLE_ALL
                                                       : PARTICLE_SEQUENCE,
                      .least = node.least,
                      .most = node.most,
                      .term = NONE};
    Nodes members = members_of(maker, node);
    for (uint32_t i = 0; i < members.len; i++) {
        uint32_t part = particle_of(maker, members.at[i], depth + 1);
        if (part != NONE)
            VEC_PUSH(group.parts, part);
        else if (group.kind == PARTICLE_CHOICE && members.at[i].most != 0)
            group.least = 0; /* it is the empty word; one that may never occur is no alternative */
    }
    VEC_FREE(members);
    if (group.parts.len != 1)
        return group.parts.len ? particle_make(maker, group) : NONE;
    Particle only = maker->schema->particles.at[group.parts.at[0]];
    bool once = group.least == 1 && group.most == 1;
    if (!once && (only.least != 1 || only.most != 1))
        return particle_make(maker, group);
    group.parts.len = 0;
    ids_append(&group.parts, ids_span(&only.parts));
    return particle_make(maker, (Particle){only.kind, once ? only.least : group.least,
                                           once ? only.most : group.most, only.term, group.parts});
}

static uint32_t particle_of(ParticleMaker *maker, GlueParticle node, uint32_t depth) {
    /* A DTD's sign of repetition is a level of its own. */
    if (depth > 2 * SCHEMA_NESTING_LIMIT)
        maker->excess = "nests groups deeper than the limit of 256";
    if (maker->leaves > GROUP_SIZE_LIMIT)
        maker->excess = "has more than the limit of 20000 particles";
    if (maker->excess || node.most == 0 || node.term == TERM_TEXT)
        return NONE;
    Particle leaf = {.kind = PARTICLE_WILDCARD, .least = node.least, .most = node.most};
    if (node.term == TERM_ELEMENT) {
        leaf.kind = PARTICLE_ELEMENT;
        leaf.term = maker->element_of(maker->context, &node);
    } else if (node.term == TERM_WILDCARD) {
        leaf.term = wildcard_make(maker, &node.wildcard);
    } else if (node.term == TERM_WILDCARDS) {
        leaf.term = wildcard_of_list(maker, node);
    } else {
        return group_of(maker, node, depth);
    }
    maker->leaves++;
    return particle_make(maker, leaf);
}

uint32_t particle_of_model(ParticleMaker *maker, GluePart model) {
    maker->leaves = 0;
    return model ? particle_of(maker, describe(maker, model), 0) : NONE;
}

void particle_maker_free(ParticleMaker *maker) {
    table_free(&maker->particles);
    table_free(&maker->wildcards);
}
