/* Every way to rewrite f(x0..xn-1) at the root, with the children left unknown. Two terms are equal
 * modulo a flat theory exactly when some variant of the first, whose condition holds, has the
 * second's head and equal children.
 *
 * A value below n stands for that child, and n + c for the constant whose head is c. */
#ifndef TABG_ENCODE_BOUNDED_VARIANTS_H
#define TABG_ENCODE_BOUNDED_VARIANTS_H

#include "model/instance.h"

typedef struct {
    uint32_t head;
    Span condition; /* child i must equal the value at i */
    Span arguments;
} Variant;

typedef struct {
    const Signature *signature;
    uint32_t *head;  /* by symbol: itself, or for a constant the first of its class */
    uint32_t *first; /* by symbol: its variants are those from first[f] up to first[f + 1] */
    Table table;     /* (f, head, condition..., arguments...) */
} Variants;

/* Fails if there are too many or the budget ends. Call variants_free whatever the result. */
bool variants_find(Variants *variants, const Instance *instance, Budget *budget);
void variants_free(Variants *variants);

static inline Variant variant_at(const Variants *variants, uint32_t id) {
    Span key = table_key(&variants->table, id);
    uint32_t arity = symbol_arity(variants->signature, key.at[0]);
    return (Variant){key.at[1], {key.at + 2, arity}, table_tail(&variants->table, id, 2 + arity)};
}

#endif
