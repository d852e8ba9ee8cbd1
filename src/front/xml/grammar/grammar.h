/* A schema unfolded for one question. An item is an element or an attribute together with all that
 * the question and the identity constraints can tell of its place, its type and its value. So each
 * name in a requirement, each selector and each field stands for a set of items, and the items
 * below an element are given by a regular expression, its model. */
#ifndef TABG_FRONT_XML_GRAMMAR_GRAMMAR_H
#define TABG_FRONT_XML_GRAMMAR_GRAMMAR_H

#include "front/xml/grammar/tracks.h"

enum { ITEM_LIMIT = 4000000 };

typedef struct {
    XmlName name;
    uint32_t owner;    /* the element itself, or the element of an attribute, which it follows */
    uint32_t declared; /* the schema's element or attribute; NONE for what only a wildcard admits */
    uint32_t values;   /* the type of an attribute or of simple content; or NONE */
    uint32_t pinned;   /* the key of the one value that it has, or NONE */
    uint32_t excluded; /* a list of keys that it does not have */
    uint32_t found;    /* a list of the tracks that end here */
    /* Of an element. */
    uint32_t type, content, attribute_count;
    bool mixed; /* it may have text between its children */
    bool typed; /* it needs xsi:type */
    bool nil;
    bool impossible; /* for a reason of its own */
    /* Of an attribute. */
    bool optional;
    bool many; /* a wildcard admits its local name in several namespaces */
} Item;

typedef enum { MODEL_ITEM, MODEL_SEQUENCE, MODEL_CHOICE, MODEL_ALL, MODEL_REPEAT } ModelKind;
/* Every grammar has these: the empty word, and the choice of nothing. */
enum { MODEL_EMPTY, MODEL_NEVER };

typedef enum {
    /* What a person would write: no xsi:type, xsi:nil or wildcard that is not needed. In a DTD, a
     * prefix is used only where it can be declared. */
    BREADTH_PLAIN,
    /* Every valid document is one of the grammar's, but for what changes no count and no value that
     * the requirement or an identity can see, and but for what `doubtful` says. */
    BREADTH_FULL,
    /* The same, and each type and each attribute is there somewhere. */
    BREADTH_COVER,
} Breadth;

typedef struct {
    Schema *schema; /* gains the keys of values */
    const Requirement *requirement;
    uint32_t root; /* the schema's element */
    Tracks tracks;
    VEC(Item) items;
    Table models;   /* (kind, least, most, parts...), each after its parts; only a repetition has
                       bounds */
    uint32_t top;   /* the model of the root */
    Groups of_role; /* sorted items */
    bool *doubtful; /* by identity: a wildcard may admit what it selects, or a field */
    bool open;      /* a wildcard admits something that has no declaration */
    bool narrowed;  /* a plain grammar leaves out something that a full one has */
    bool split;     /* some element has several items */
} Grammar;

static inline bool item_is_element(const Grammar *grammar, uint32_t item) {
    return grammar->items.at[item].owner == item;
}

static inline unsigned item_traits(const Grammar *grammar, uint32_t item) {
    uint32_t values = grammar->items.at[item].values;
    return values == NONE ? 0 : value_type_traits(grammar->schema->values, values);
}

/* Those whose scope an element is. */
static inline Span item_identities(const Grammar *grammar, uint32_t element) {
    uint32_t declared = grammar->items.at[element].declared;
    if (declared == NONE)
        return (Span){0};
    return ids_span(&grammar->schema->elements.at[declared].identities);
}

/* The text of its default or fixed value, or NONE. */
static inline uint32_t item_preset(const Grammar *grammar, uint32_t item) {
    uint32_t declared = grammar->items.at[item].declared;
    return declared == NONE                 ? NONE
           : item_is_element(grammar, item) ? grammar->schema->elements.at[declared].preset
                                            : grammar->schema->attributes.at[declared].preset;
}

/* At least the number of its values, and UINT64_MAX for what has text and no type. */
static inline uint64_t item_value_count(const Grammar *grammar, uint32_t item) {
    const Item *own = &grammar->items.at[item];
    if (own->pinned != NONE || own->values == NONE)
        return own->pinned == NONE && own->mixed ? UINT64_MAX : 1;
    uint64_t count = value_type_count(grammar->schema->values, own->values);
    return count == UINT64_MAX
               ? count
               : count - MIN(count, tracks_list(&grammar->tracks, own->excluded).len);
}

/* Appends `book` or `book@isbn`. */
static inline void write_item(Text *out, const Grammar *grammar, uint32_t item) {
    const Item *own = &grammar->items.at[item];
    text_add(out, schema_string(grammar->schema, grammar->items.at[own->owner].name.local));
    if (own->owner != item)
        text_format(out, "@%s", schema_string(grammar->schema, own->name.local));
}

typedef struct {
    ModelKind kind;
    uint32_t least, most;
    Span parts; /* of MODEL_ITEM, the item */
} Model;

static inline Model model_at(const Grammar *grammar, uint32_t model) {
    Span key = table_key(&grammar->models, model);
    return (Model){(ModelKind)key.at[0], key.at[1], key.at[2], {key.at + 3, key.len - 3}};
}

#endif
