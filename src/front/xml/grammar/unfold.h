/* Making the grammar of a schema for a root and a requirement. */
#ifndef TABG_FRONT_XML_GRAMMAR_UNFOLD_H
#define TABG_FRONT_XML_GRAMMAR_UNFOLD_H

#include "base/budget.h"
#include "front/xml/grammar/grammar.h"

/* Unless `all_attributes`, an optional attribute that nothing here can see has no item. The schema
 * and the requirement must outlive the result. Fails past ITEM_LIMIT, or when the budget ends. Call
 * grammar_free whatever the result. */
bool grammar_unfold(Grammar *grammar, Schema *schema, uint32_t root, const Requirement *requirement,
                    Breadth breadth, bool all_attributes, Budget *budget);
void grammar_free(Grammar *grammar);

#endif
