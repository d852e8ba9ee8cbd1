/* The views of one frontier. */
#ifndef TABG_ENGINE_PUMPING_ITEMS_H
#define TABG_ENGINE_PUMPING_ITEMS_H

#include "engine/pumping/choices.h"
#include "engine/pumping/frontier.h"

typedef struct {
    uint32_t kind, level;
    bool ends_bundle;
    bool repeat; /* interchangeable with the token before it */
    bool kept;
} TokenItem;

/* Zeroed items are ready, once the packer has its goal. */
typedef struct {
    Packer packer;
    Span frontier;
    VEC(TokenItem) tokens;
    Ids limits, demands; /* those that are items */
    Ids spent;
    VEC(bool) owed; /* by demand */
} Items;

/* Returns the number of items. The frontier must stay in place while its views are taken. */
uint32_t items_load(Items *items, Span frontier);

/* Follows one branch towards a view of `count` items. Returns whether it led to one, which is
 * valid until the next call. */
bool items_view(Items *items, uint32_t count, Choices *choices, Span *view);

/* The view of all items, in the normal form of the packer's rigour. */
Span items_whole(Items *items);
void items_free(Items *items);

#endif
