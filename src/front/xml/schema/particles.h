/* Xerces' content models, which are binary trees, as the particles of the model. */
#ifndef TABG_FRONT_XML_SCHEMA_PARTICLES_H
#define TABG_FRONT_XML_SCHEMA_PARTICLES_H

#include "front/xml/schema/schema.h"
#include "front/xml/xerces/glue.h"

/* Stands for an empty list of namespaces, which Xerces would take for all. */
#define NO_SPACE_AT_ALL "urn:tabg:no-namespace-at-all"

/* Equal particles and equal wildcards are made once. */
typedef struct {
    Schema *schema;
    uint32_t (*element_of)(void *context, const GlueParticle *leaf);
    void *context;
    Table particles, wildcards;
    uint32_t leaves;
    const char *excess; /* the limit that a content model has passed, as a phrase; or NULL */
} ParticleMaker;

/* Returns NONE for a model without elements. */
uint32_t particle_of_model(ParticleMaker *maker, GluePart model);
/* Takes the parts over. */
uint32_t particle_make(ParticleMaker *maker, Particle wish);
uint32_t wildcard_make(ParticleMaker *maker, const GlueWildcard *wish);
void particle_maker_free(ParticleMaker *maker);

#endif
