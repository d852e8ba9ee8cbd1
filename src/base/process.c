#include "base/process.h"

#include <fcntl.h>
#include <malloc.h>
#include <sched.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

pid_t process_fork(int file) {
    pid_t parent = getpid(), child = fork();
    if (child != 0)
        return child;
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent ||
        dup2(file, CHILD_FILE) < 0 || setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}) != 0)
        process_end(EXIT_FAILURE);
    closefrom(CHILD_FILE + 1);
    return 0;
}

/* The smallest runs touch only the first SMALL_BYTES, so those stay in small pages. */
void *process_prepare_heap(void) {
    enum {
        SMALL_BYTES = 128 << 10,
        HUGE_PAGE = 2 << 20,
        HUGE_BYTES = 16 << 20,
        KEPT_BYTES = 32 << 20
    };
    (void)mallopt(M_MMAP_THRESHOLD, KEPT_BYTES);
    (void)mallopt(M_TRIM_THRESHOLD, KEPT_BYTES);
    char *block = malloc(SMALL_BYTES + HUGE_PAGE + HUGE_BYTES);
    if (block == NULL)
        return NULL;
    size_t gap = HUGE_PAGE - ((uintptr_t)block + SMALL_BYTES) % HUGE_PAGE;
    (void)madvise(block + gap + SMALL_BYTES, HUGE_BYTES, MADV_HUGEPAGE);
    return mem_resize(block, gap, 1);
}

void process_end(int code) {
    _exit(code);
}

void process_describe_end(Text *out, int status) {
    if (WIFSIGNALED(status))
        text_format(out, "its process ended with signal %d (%s)%s", WTERMSIG(status),
                    sigdescr_np(WTERMSIG(status)),
                    WTERMSIG(status) == SIGKILL || WTERMSIG(status) == SIGABRT
                        ? ", perhaps for lack of memory"
                        : "");
    else
        text_format(out, "its process ended with status %d", WEXITSTATUS(status));
}

double usage_seconds(const struct rusage *usage) {
    return (double)(usage->ru_utime.tv_sec + usage->ru_stime.tv_sec) +
           (double)(usage->ru_utime.tv_usec + usage->ru_stime.tv_usec) * 1e-6;
}

uint32_t usable_cores(void) {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0
               ? (uint32_t)MAX(CPU_COUNT(&allowed), 1)
               : 1;
}

static size_t bytes_of(pid_t process, bool with_files) {
    char buffer[128];
    (void)snprintf(buffer, sizeof buffer, "/proc/%ld/statm", (long)process);
    int file = open(buffer, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return 0;
    ssize_t count = read(file, buffer, sizeof buffer - 1);
    close(file);
    buffer[count > 0 ? count : 0] = '\0';
    const char *second = strchr(buffer, ' ');
    if (second == NULL)
        return 0;
    char *third = NULL;
    size_t pages = strtoul(second, &third, 10),
           file_pages = with_files ? 0 : strtoul(third, NULL, 10);
    return (pages - MIN(pages, file_pages)) * (size_t)sysconf(_SC_PAGESIZE);
}

size_t resident_bytes(pid_t process) {
    return bytes_of(process, true);
}

size_t private_bytes(pid_t process) {
    return bytes_of(process, false);
}
