/* The memory that may be used when the user sets no limit. It leaves room below the point at which
 * the system would kill the process, so that the answer can be `unknown` with its cause. */
#ifndef TABG_BASE_CEILING_H
#define TABG_BASE_CEILING_H

#include <stddef.h>

/* Three quarters of the machine's memory, or of the container's limit if that is less. */
size_t memory_ceiling(void);

/* The least memory limit of the control groups that the file `listing` names and of those above
 * them, in the hierarchies under `mount`; or SIZE_MAX. */
size_t control_group_limit(const char *listing, const char *mount);

#endif
