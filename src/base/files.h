/* Writing to files. A write that fails is reported, never ignored. */
#ifndef TABG_BASE_FILES_H
#define TABG_BASE_FILES_H

#include "base/error.h"

/* Returns how many bytes were written. When that is not all, errno says why. */
size_t write_some(int file, const char *bytes, size_t count);
bool write_all(int file, const char *bytes, size_t count);

/* The open descriptor that a path such as /dev/stdout or /dev/fd/3 stands for, or -1. */
int descriptor_named(const char *path);

/* Makes `path` hold the text, whole or not at all. A device or an open descriptor is written to
 * and not replaced, so what `>>` has there stays. */
bool file_save(const char *path, const Text *text, Error *error);

/* Makes a folder, and those above it, where they are missing. */
bool folder_make(const char *path, Error *error);

/* Appends the place of `path` below a folder, which no `..` may lead out of, and then the suffix.
 * Makes the folders on the way. */
bool place_below(const char *folder, const char *path, const char *suffix, Text *place,
                 Error *error);

/* Whether two paths name one regular file. */
bool same_file(const char *one, const char *other);

#endif
