/* The values that slots which are to be equal can share. Domains are numbered, and few. */
#ifndef TABG_FRONT_XML_SAMPLE_DOMAINS_H
#define TABG_FRONT_XML_SAMPLE_DOMAINS_H

#include "front/xml/sample/relations.h"

/* With the sample set and the rest zeroed, it has none. */
typedef struct {
    const Sample *sample;
    Table domains;       /* (pinned key, how many types, types..., excluded keys...) */
    VEC(uint64_t) sizes; /* by domain: none of its indexes is this or more */
    Table meetings;
    Ids met;
    Text key, text;
} Domains;

uint32_t domain_of_slot(Domains *domains, uint32_t slot);

/* The values that both have, or NONE if none can be found. */
uint32_t domains_meet(Domains *domains, uint32_t a, uint32_t b);

static inline uint32_t domain_pinned(const Domains *domains, uint32_t domain) {
    return table_key(&domains->domains, domain).at[0];
}

/* Leaves the value with that index in `key`. Returns false if it is excluded, or past the last,
 * which lowers the size. */
bool domain_value(Domains *domains, uint32_t domain, uint64_t index, const char *hint);
void domains_free(Domains *domains);

#endif
