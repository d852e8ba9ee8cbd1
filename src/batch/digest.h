/* A digest of an instance's bytes, by which a row shows whether its file was edited since. It is
 * FNV-1a of 64 bits, and guards against accidents only. */
#ifndef TABG_BATCH_DIGEST_H
#define TABG_BATCH_DIGEST_H

#include <stdbool.h>

/* It starts with a letter, so that a spreadsheet does not take it for a number. */
typedef struct {
    char text[24];
} Digest;

/* Fails for a file that cannot be read, whose digest differs from any other, and for a pipe or a
 * device, whose digest is empty. */
bool file_digest(const char *path, Digest *digest);

#endif
