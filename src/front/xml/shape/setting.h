/* A question put to one grammar: all that the attempts on it have in common. */
#ifndef TABG_FRONT_XML_SHAPE_SETTING_H
#define TABG_FRONT_XML_SHAPE_SETTING_H

#include "front/xml/shape/keys.h"

typedef struct {
    const Grammar *grammar;
    Outline *outline;
    Constraint constraint; /* over items */
    Relevance relevance;
    Keys keys;
    Ways from_root;
} Setting;

/* Some clauses of the grammar's requirement, or all if that is NULL, and a finished constraint over
 * items unless that is NULL. The outline must outlive the result. `everything` is as for
 * relevance_of. */
Setting setting_of(Outline *outline, const Ids *clauses, const Constraint *extra, bool everything);
void setting_free(Setting *setting);

/* Whether equal and different terms of a translation with values are just the equal and different
 * elements, as a proof needs. It is so where each name is one item and has a plain content model.
 */
static inline bool terms_are_faithful(const Setting *setting) {
    return !setting->relevance.compares_elements ||
           (!setting->grammar->schema->is_xsd && !setting->grammar->split);
}

#endif
