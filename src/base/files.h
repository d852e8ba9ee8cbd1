/* Writing to files. A write that fails is reported, never ignored. */
#ifndef TABG_BASE_FILES_H
#define TABG_BASE_FILES_H

#include "base/error.h"

/* Returns how many bytes were written. When that is not all, errno says why. */
size_t write_some(int file, const char *bytes, size_t count);
bool write_all(int file, const char *bytes, size_t count);

/* Makes `path` hold the text, whole or not at all. */
bool file_save(const char *path, const Text *text, Error *error);

#endif
