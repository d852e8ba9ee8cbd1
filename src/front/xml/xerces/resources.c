#include "front/xml/xerces/resources.h"

#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>

/* A block starts with its size in words, or KEPT. */
enum { WORD = sizeof(size_t), KEPT = 0, CHUNK_WORDS = 1 << 13, STACK_MARGIN = 128 << 10 };

/* What the system gave: one large block, or many small ones. */
typedef struct Chunk {
    struct Chunk *next, **link;
    size_t words[];
} Chunk;

static size_t block_words(size_t size) {
    return 1 + (size ? (size - 1) / WORD + 1 : 1);
}

static size_t *take_chunk(Blocks *blocks, size_t words) {
    Chunk *chunk = words < SIZE_MAX / 2 / WORD ? malloc(sizeof(Chunk) + words * WORD) : NULL;
    if (chunk == NULL)
        return NULL;
    chunk->next = blocks->chunks;
    chunk->link = &blocks->chunks;
    if (chunk->next)
        chunk->next->link = &chunk->next;
    blocks->chunks = chunk;
    blocks->held += words * WORD;
    return chunk->words;
}

static size_t *take_small(Blocks *blocks, size_t words) {
    if (blocks->left < words) {
        blocks->next = take_chunk(blocks, CHUNK_WORDS);
        blocks->left = blocks->next ? CHUNK_WORDS : 0;
    }
    size_t *block = blocks->next;
    if (block) {
        blocks->next += words;
        blocks->left -= words;
    }
    return block;
}

void *blocks_take(Blocks *blocks, size_t size, bool kept) {
    size_t words = block_words(kept ? blocks->kept_size : size), kind = kept ? KEPT : words;
    size_t *block = kind <= BLOCKS_SMALL ? blocks->spare[kind] : NULL;
    if (block)
        blocks->spare[kind] = *(size_t **)(block + 1);
    else
        block = words > BLOCKS_SMALL ? take_chunk(blocks, words) : take_small(blocks, words);
    if (block == NULL)
        return NULL;
    *block = kind;
    return block + 1;
}

void blocks_give_back(Blocks *blocks, void *taken) {
    if (taken == NULL)
        return;
    size_t *block = (size_t *)taken - 1;
    if (*block <= BLOCKS_SMALL) {
        *(size_t **)taken = blocks->spare[*block];
        blocks->spare[*block] = block;
        return;
    }
    Chunk *chunk = (Chunk *)((char *)block - offsetof(Chunk, words));
    blocks->held -= *block * WORD;
    *chunk->link = chunk->next;
    if (chunk->next)
        chunk->next->link = chunk->link;
    free(chunk);
}

void blocks_free(Blocks *blocks) {
    while (blocks->chunks) {
        Chunk *chunk = blocks->chunks;
        blocks->chunks = chunk->next;
        free(chunk);
    }
}

const char *stack_bottom(void) {
    pthread_attr_t attributes;
    void *bottom = NULL;
    size_t size;
    if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, &bottom, &size);
        pthread_attr_destroy(&attributes);
    }
    return bottom;
}

const char *stack_end(const char *bottom, size_t most) {
    const char *here = __builtin_frame_address(0), *allowed = here - most;
    const char *end = bottom ? bottom + STACK_MARGIN : allowed;
    return end < here && end > allowed ? end : allowed;
}
