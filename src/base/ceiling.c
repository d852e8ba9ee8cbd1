#include "base/ceiling.h"

#include "base/text.h"

#include <unistd.h>

/* Version 2 writes `max` for no limit, and version 1 a huge number. */
static size_t limit_in(const char *path) {
    FILE *file = fopen(path, "re");
    char line[32];
    bool read = file && fgets(line, sizeof line, file);
    if (file)
        (void)fclose(file);
    unsigned long long bytes = read ? strtoull(line, NULL, 10) : 0;
    return bytes > 0 && bytes < SIZE_MAX ? (size_t)bytes : SIZE_MAX;
}

/* A container may see its own group as the root, under a name that does not exist there. Walking up
 * finds that too. */
static size_t least_above(const char *mount, const char *hierarchy, char *group, const char *name) {
    size_t least = SIZE_MAX;
    Text path = {0};
    for (char *cut = strchrnul(group, '\n'); cut; cut = strrchr(group, '/')) {
        *cut = '\0';
        text_clear(&path);
        text_format(&path, "%s%s%s/%s", mount, hierarchy, group, name);
        size_t limit = limit_in(text_string(&path));
        least = MIN(least, limit);
    }
    text_free(&path);
    return least;
}

size_t control_group_limit(const char *listing, const char *mount) {
    FILE *file = fopen(listing, "re");
    size_t least = SIZE_MAX, room = 0;
    char *line = NULL;
    while (file && getline(&line, &room, file) > 0) {
        char *unified = strstr(line, "::/"), *own = strstr(line, ":memory:/");
        size_t limit =
            own       ? least_above(mount, "/memory", strchr(own, '/'), "memory.limit_in_bytes")
            : unified ? least_above(mount, "", strchr(unified, '/'), "memory.max")
                      : SIZE_MAX;
        least = MIN(least, limit);
    }
    free(line);
    if (file)
        (void)fclose(file);
    return least;
}

size_t memory_ceiling(void) {
    size_t machine = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
    size_t container = control_group_limit("/proc/self/cgroup", "/sys/fs/cgroup");
    return MIN(machine, container) / 4 * 3;
}
