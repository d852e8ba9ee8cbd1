#include "base/files.h"

#include "base/mem.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

size_t write_some(int file, const char *bytes, size_t count) {
    size_t done = 0;
    while (done < count) {
        ssize_t written = write(file, bytes + done, count - done);
        if (written < 0 && errno == EAGAIN)
            poll(&(struct pollfd){.fd = file, .events = POLLOUT}, 1, -1);
        else if (written < 0 && errno != EINTR)
            break;
        done += (size_t)MAX(written, 0);
    }
    return done;
}

bool write_all(int file, const char *bytes, size_t count) {
    return write_some(file, bytes, count) == count;
}

static bool fill_and_close(int file, const Text *text, bool to_disk) {
    bool written =
        file >= 0 && write_all(file, text->at, text->len) && (!to_disk || fsync(file) == 0);
    int cause = errno;
    if (file >= 0 && close(file) != 0)
        return false;
    errno = cause;
    return written;
}

/* Writes beside the file and renames. A file that is there keeps its permissions. Ctrl-C waits
 * meanwhile, or it would leave the temporary file behind. */
static bool replace_file(const char *path, const struct stat *old, const Text *text) {
    sigset_t all, usual;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &usual);
    Text temporary = {0};
    text_format(&temporary, "%s.%ld.tmp", path, (long)getpid());
    int file = open(text_string(&temporary), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file >= 0 && old)
        fchmod(file, old->st_mode & 0777);
    bool saved = fill_and_close(file, text, true) && rename(text_string(&temporary), path) == 0;
    int cause = errno;
    if (!saved && file >= 0)
        unlink(text_string(&temporary));
    text_free(&temporary);
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    errno = cause;
    return saved;
}

static bool is_descriptor_folder(const char *folder) {
    char real[PATH_MAX], own[PATH_MAX];
    return realpath(folder, real) && realpath("/proc/self/fd", own) && strcmp(real, own) == 0;
}

int descriptor_named(const char *path) {
    char name[2 * PATH_MAX], link[PATH_MAX];
    (void)snprintf(name, PATH_MAX, "%s%s", strchr(path, '/') ? "" : "./", path);
    for (int links = 0; links < MOST_LINKS; links++) {
        ssize_t length = readlink(name, link, sizeof link - 1);
        char *base = strrchr(name, '/');
        if (length <= 0 || base == NULL)
            break;
        link[length] = '\0';
        long number = strtol(++base, NULL, 10);
        *base = '\0';
        if (is_descriptor_folder(name))
            return (int)number;
        memcpy(link[0] == '/' ? name : base, link, (size_t)length + 1);
    }
    return -1;
}

bool file_save(const char *path, const Text *text, Error *error) {
    int descriptor = descriptor_named(path);
    if (descriptor >= 0)
        return write_all(descriptor, text->at, text->len) ||
               error_in_file(error, path, "cannot write it: %s", strerror(errno));
    struct stat old;
    bool exists = stat(path, &old) == 0, saved;
    char *target = exists ? realpath(path, NULL) : NULL; /* a link stays a link */
    if (exists && !S_ISREG(old.st_mode))
        saved = fill_and_close(open(path, O_WRONLY | O_CLOEXEC), text, false);
    else
        saved = replace_file(target ? target : path, exists ? &old : NULL, text);
    if (!saved)
        error_in_file(error, path, "cannot write it: %s", strerror(errno));
    free(target);
    return saved;
}

bool same_file(const char *one, const char *other) {
    struct stat a, b;
    return stat(one, &a) == 0 && stat(other, &b) == 0 && S_ISREG(a.st_mode) &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

bool folder_make(const char *path, Error *error) {
    char *part = mem_string(path);
    struct stat status;
    bool fine = true;
    for (size_t end = strlen(path) > 0; fine && end <= strlen(path); end++) {
        if (path[end] != '/' && path[end] != '\0')
            continue;
        part[end] = '\0';
        fine = mkdir(part, 0777) == 0 ||
               (errno == EEXIST && stat(part, &status) == 0 && S_ISDIR(status.st_mode)) ||
               error_in_file(error, part, "cannot make the folder: %s", strerror(errno));
        part[end] = path[end];
    }
    free(part);
    return fine;
}

bool place_below(const char *folder, const char *path, const char *suffix, Text *place,
                 Error *error) {
    bool fine = true;
    text_add(place, folder);
    for (size_t length = 0; fine && *(path += strspn(path, "/")); path += length) {
        length = strcspn(path, "/");
        if (length == 1 && path[0] == '.')
            continue;
        fine = folder_make(text_string(place), error);
        text_add_char(place, '/');
        text_add_bytes(place, length == 2 && strncmp(path, "..", 2) == 0 ? "__" : path, length);
    }
    text_add(place, suffix);
    return fine;
}
