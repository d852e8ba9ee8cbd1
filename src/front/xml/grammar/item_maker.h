/* What is kept while the items of a grammar are made. */
#ifndef TABG_FRONT_XML_GRAMMAR_ITEM_MAKER_H
#define TABG_FRONT_XML_GRAMMAR_ITEM_MAKER_H

#include "front/xml/grammar/grammar.h"

/* An element item that still lacks its content. */
typedef struct {
    uint32_t item;
    Place place;
    bool skipped; /* it is below a wildcard that validates nothing */
} Unfinished;

typedef struct {
    Grammar *grammar;
    Breadth breadth;
    bool all_attributes; /* also those that nothing here can see */
    Table known;         /* what tells items apart */
    Ids item_of;         /* by key of `known` */
    VEC(Unfinished) unfinished;
    uint8_t *type_uses; /* with all their attributes, for covering */
    Names prefixes;     /* of a DTD, in a plain grammar: the marks of places */
    Table doubted;      /* places */
    Ids steps, taken;
    Text key;
} ItemMaker;

#endif
