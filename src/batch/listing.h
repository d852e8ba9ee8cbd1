/* The instances under some folders, each once, in an order that is the same on every machine. A
 * folder is known by what it is and not by how its path is spelt. A zeroed listing is empty. */
#ifndef TABG_BATCH_LISTING_H
#define TABG_BATCH_LISTING_H

#include "base/error.h"
#include "base/table.h"

typedef struct {
    const char *prefix; /* of the paths in it: empty, or ending with a slash */
    bool walked;
} ListedFolder;

typedef struct {
    const char *name;
    uint32_t folder;
} ListedFile;

typedef struct {
    Table identities; /* of the folders: device and inode */
    VEC(ListedFolder) folders;
    VEC(ListedFile) files;
    Arena arena;
    uint64_t skipped; /* files that are not instances */
    Text first_skipped;
} Listing;

/* Adds a file, whatever it holds, or the instances under a folder. */
bool listing_add(Listing *listing, const char *path, Error *error);

/* Sorts the files and drops repeats. The rest needs this. */
void listing_close(Listing *listing);

void listing_path(const Listing *listing, uint32_t file, Text *path);

/* The number of the file at a path, or NONE. */
uint32_t listing_find(const Listing *listing, const char *path);

void listing_free(Listing *listing);

#endif
