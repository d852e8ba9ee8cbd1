#include "batch/digest.h"

#include "base/bounds.h"
#include "base/text.h"

#include <sys/stat.h>

bool file_digest(const char *path, Digest *digest) {
    struct stat status;
    bool exists = stat(path, &status) == 0;
    *digest = (Digest){""};
    if (exists && !S_ISREG(status.st_mode))
        return false;
    *digest = (Digest){"unreadable"};
    FILE *file = exists && status.st_size <= FILE_SIZE_LIMIT ? fopen(path, "rbe") : NULL;
    if (file == NULL)
        return false;
    uint64_t hash = 0xcbf29ce484222325U;
    for (int byte; (byte = getc_unlocked(file)) != EOF;)
        hash = (hash ^ (uint64_t)byte) * 0x100000001b3U;
    bool whole = !ferror(file);
    (void)fclose(file);
    if (whole)
        (void)snprintf(digest->text, sizeof digest->text, "fnv1a:%016llx",
                       (unsigned long long)hash);
    return whole;
}
