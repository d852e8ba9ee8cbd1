/* Child processes that are forked and not executed, and what the system knows of them. The workers
 * of a solve and the jobs of a batch both start here. Any process of the program prepares its heap
 * here too. */
#ifndef TABG_BASE_PROCESS_H
#define TABG_BASE_PROCESS_H

#include "base/text.h"

#include <sys/resource.h>
#include <sys/types.h>

/* The file on which a child answers. */
enum { CHILD_FILE = 3 };

/* As fork. The child has `file` as CHILD_FILE and no file above that, leaves no core, and dies with
 * the thread that started it. */
pid_t process_fork(int file);
/* Ends a child, and runs none of its host's handlers. */
_Noreturn void process_end(int code);

/* Appends how a child that gave no answer ended, from its status as wait gives it. */
void process_describe_end(Text *out, int status);
double usage_seconds(const struct rusage *usage);
/* The cores that this process may run on. */
uint32_t usable_cores(void);
/* Resident bytes of a process, or 0 if it is gone. */
size_t resident_bytes(pid_t process);

/* The same without the pages of programs and libraries, which processes share. */
size_t private_bytes(pid_t process);

/* A short run would spend half its time on page faults. This makes malloc keep what is freed and
 * ask for huge pages, so it is only for a process of the program's own. Returns a block to be kept
 * until the end, which aligns the heap; it is never touched, and takes no memory. */
void *process_prepare_heap(void);

#endif
