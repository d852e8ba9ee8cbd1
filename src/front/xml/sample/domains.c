#include "front/xml/sample/domains.h"

static Span types_of(const Domains *domains, uint32_t domain) {
    Span key = table_key(&domains->domains, domain);
    return (Span){key.at + 2, key.at[1]};
}

static Span excluded_of(const Domains *domains, uint32_t domain) {
    return table_tail(&domains->domains, domain, 2 + types_of(domains, domain).len);
}

static uint32_t domain_with(Domains *domains, uint32_t pinned, Span types, Span excluded) {
    Ids key = {0};
    ids_append(&key, KEY(pinned, types.len));
    ids_append(&key, types);
    uint32_t domain = table_add_joined(&domains->domains, ids_span(&key), excluded);
    VEC_FREE(key);
    if (domain < domains->sizes.len)
        return domain;
    uint64_t size = pinned == NONE ? UINT64_MAX : 1;
    for (uint32_t i = 0; pinned == NONE && i < types.len; i++)
        size = MIN(
            size, value_type_count(domains->sample->setting->grammar->schema->values, types.at[i]));
    VEC_PUSH(domains->sizes, size);
    return domain;
}

uint32_t domain_of_slot(Domains *domains, uint32_t slot) {
    const Grammar *grammar = domains->sample->setting->grammar;
    const Slot *own = &domains->sample->slots.at[slot];
    uint32_t entry = table_add(&domains->meetings, KEY(own->item, own->pinned, own->node == NONE));
    if (entry == domains->met.len)
        VEC_PUSH(domains->met,
                 domain_with(domains, own->pinned, KEY(slot_type(domains->sample, slot)),
                             tracks_list(&grammar->tracks, grammar->items.at[own->item].excluded)));
    return domains->met.at[entry];
}

bool domain_value(Domains *domains, uint32_t domain, uint64_t index, const char *hint) {
    const Schema *schema = domains->sample->setting->grammar->schema;
    Span types = types_of(domains, domain), excluded = excluded_of(domains, domain);
    uint32_t pinned = domain_pinned(domains, domain);
    bool found = index < domains->sizes.at[domain];
    if (pinned == NONE) {
        found = found && value_at(schema->values, types, index, hint, &domains->key);
    } else {
        text_clear(&domains->key);
        text_add(&domains->key, schema_string(schema, pinned));
        for (uint32_t i = 0; found && types.len > 1 && i < types.len; i++)
            found = value_spell(schema->values, types.at[i], text_string(&domains->key),
                                &domains->text);
    }
    if (!found)
        domains->sizes.at[domain] = MIN(domains->sizes.at[domain], index);
    return found &&
           (excluded.len == 0 ||
            !span_contains(excluded, names_find(&schema->strings, text_string(&domains->key))));
}

static Ids united(Span a, Span b) {
    Ids both = {0};
    ids_append(&both, a);
    ids_append(&both, b);
    ids_make_set(&both);
    return both;
}

uint32_t domains_meet(Domains *domains, uint32_t a, uint32_t b) {
    if (a == b)
        return a;
    uint32_t entry = table_add(&domains->meetings, KEY(MIN(a, b), MAX(a, b)));
    if (entry < domains->met.len)
        return domains->met.at[entry];
    uint32_t left = domain_pinned(domains, a), right = domain_pinned(domains, b), both = NONE;
    Ids types = united(types_of(domains, a), types_of(domains, b)),
        excluded = united(excluded_of(domains, a), excluded_of(domains, b));
    if (left == right || left == NONE || right == NONE)
        both = domain_with(domains, MIN(left, right), ids_span(&types), ids_span(&excluded));
    bool any = false;
    for (uint32_t index = 0; both != NONE && !any && index <= excluded.len; index++)
        any = domain_value(domains, both, index, "value");
    VEC_FREE(types);
    VEC_FREE(excluded);
    VEC_PUSH(domains->met, any ? both : NONE);
    return VEC_LAST(domains->met);
}

void domains_free(Domains *domains) {
    table_free(&domains->domains);
    VEC_FREE(domains->sizes);
    table_free(&domains->meetings);
    VEC_FREE(domains->met);
    text_free(&domains->key);
    text_free(&domains->text);
}
