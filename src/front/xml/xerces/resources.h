/* The memory and the stack that Xerces works in. This is part of the module. */
#ifndef TABG_FRONT_XML_XERCES_RESOURCES_H
#define TABG_FRONT_XML_XERCES_RESOURCES_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { BLOCKS_SMALL = 64 }; /* words */

/* Blocks that can be freed one by one or all together. Small ones are kept for the next use, and so
 * are the large ones of one kind. All else starts zeroed. */
typedef struct {
    size_t kept_size; /* the most bytes of that kind */
    size_t held;      /* bytes from the system */
    struct Chunk *chunks;
    size_t *spare[BLOCKS_SMALL + 1], *next, left;
} Blocks;

/* Returns NULL if the system has no more. `kept` says that it is of the kind that is kept. */
void *blocks_take(Blocks *blocks, size_t size, bool kept);
/* Accepts NULL. */
void blocks_give_back(Blocks *blocks, void *taken);
void blocks_free(Blocks *blocks);

/* The lowest address of the calling thread's stack, or NULL if that is not known. It is slow. */
const char *stack_bottom(void);
/* The lowest address that a recursion from here may use, if it is to take at most so many bytes. */
const char *stack_end(const char *bottom, size_t most);

#ifdef __cplusplus
}
#endif

#endif
