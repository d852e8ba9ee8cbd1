#include "batch/listing.h"

#include "syntax/sections.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { HEAD_BYTES = 1 << 16 };

static bool ends_with_one(const char *name, const char *const *endings) {
    for (size_t length = strlen(name); *endings; endings++)
        if (length >= strlen(*endings) &&
            strcasecmp(name + length - strlen(*endings), *endings) == 0)
            return true;
    return false;
}

static bool named_as_instance(const char *name) {
    return ends_with_one(
        name, (const char *const[]){".tabg", ".mso", ".par", ".timbuk", ".tmb", ".aut", NULL});
}

static bool named_as_backup_or_prose(const char *name) {
    return ends_with_one(name, (const char *const[]){"~", ".bak", ".orig", ".md", NULL});
}

/* Where the first word starts; NULL if a comment is still open at the end. */
static char *past_comments(char *at) {
    for (;;) {
        at += strspn(at, " \t\r\n\f\v.");
        if (at[0] == '%' || strncmp(at, "//", 2) == 0) {
            at = strpbrk(at, "\r\n");
        } else if (strncmp(at, "/*", 2) == 0 || strncmp(at, "(*", 2) == 0) {
            at = strstr(at + 2, at[0] == '/' ? "*/" : "*)");
            at = at ? at + 2 : NULL;
        } else {
            return at;
        }
        if (at == NULL)
            return NULL;
    }
}

/* Whether the first word of a file opens a section. Keywords and comment marks are ASCII, so to
 * keep those bytes alone is to read them in any encoding. A file that cannot be told from its head,
 * or cannot be opened, counts, so that a row says what is wrong with it. */
static bool starts_as_instance(int folder, const char *name) {
    int file = openat(folder, name, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return true;
    char head[HEAD_BYTES + 1];
    ssize_t count = read(file, head, HEAD_BYTES);
    close(file);
    size_t kept = 0;
    for (ssize_t i = 0; i < count; i++)
        if (head[i] != '\0' && (unsigned char)head[i] < 0x80)
            head[kept++] = head[i];
    head[kept] = '\0';
    char *word = past_comments(head), *end = word;
    if (word == NULL)
        return count == HEAD_BYTES && strncmp(head, "%PDF", 4) != 0;
    while (isalnum((unsigned char)*end) || *end == '_')
        end++;
    *end = '\0';
    return name_is_section_keyword(word);
}

/* The number of the folder with this prefix. It is added if `listing` is `grown`. */
static uint32_t folder_at(const Listing *listing, const char *prefix, Listing *grown) {
    struct stat status;
    if (stat(*prefix ? prefix : ".", &status) != 0)
        return NONE;
    uint64_t device = status.st_dev, inode = status.st_ino;
    Span key =
        KEY((uint32_t)device, (uint32_t)(device >> 32), (uint32_t)inode, (uint32_t)(inode >> 32));
    if (grown && table_add(&grown->identities, key) == grown->folders.len)
        VEC_PUSH(grown->folders, (ListedFolder){arena_string(&grown->arena, prefix), false});
    return table_find(&listing->identities, key);
}

/* Splits a path into a folder and a name that points into it. */
static ListedFile file_at(const Listing *listing, const char *path, Listing *grown) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    char *prefix = mem_string(path);
    prefix[name - path] = '\0';
    ListedFile file = {name, folder_at(listing, prefix, grown)};
    free(prefix);
    return file;
}

static void add_file(Listing *listing, ListedFile file) {
    if (file.folder != NONE)
        VEC_PUSH(listing->files,
                 (ListedFile){arena_string(&listing->arena, file.name), file.folder});
}

typedef VEC(char *) Paths;

static void add_entry(Listing *listing, uint32_t folder, DIR *directory, const char *name,
                      Paths *below) {
    const char *prefix = listing->folders.at[folder].prefix;
    struct stat status;
    bool there = fstatat(dirfd(directory), name, &status, 0) == 0;
    if (there && S_ISDIR(status.st_mode)) {
        Text path = {0};
        text_format(&path, "%s%s", prefix, name);
        VEC_PUSH(*below, text_take(&path));
    } else if (named_as_instance(name) ||
               (there && S_ISREG(status.st_mode) && !named_as_backup_or_prose(name) &&
                starts_as_instance(dirfd(directory), name))) {
        add_file(listing, (ListedFile){name, folder});
    } else if (listing->skipped++ == 0) {
        text_format(&listing->first_skipped, "%s%s", prefix, name);
    }
}

static int later_first(const void *a, const void *b) {
    return strcmp(*(char *const *)b, *(char *const *)a);
}

/* Adds the instances in one folder, and pushes its folders so that the first is on top. */
static bool read_folder(Listing *listing, const char *path, Paths *waiting) {
    DIR *directory = opendir(path);
    if (directory == NULL)
        return false;
    Text prefix = {0};
    text_add(&prefix, path);
    while (prefix.len > 0 && prefix.at[prefix.len - 1] == '/')
        prefix.len--;
    text_add_char(&prefix, '/');
    uint32_t folder = folder_at(listing, prefix.at, listing), first = waiting->len;
    text_free(&prefix);
    if (folder != NONE && !listing->folders.at[folder].walked) {
        listing->folders.at[folder].walked = true;
        for (const struct dirent *entry; (entry = readdir(directory));)
            if (entry->d_name[0] != '.')
                add_entry(listing, folder, directory, entry->d_name, waiting);
    }
    if (waiting->len > first)
        qsort(waiting->at + first, waiting->len - first, sizeof *waiting->at, later_first);
    closedir(directory);
    return folder != NONE;
}

bool listing_add(Listing *listing, const char *path, Error *error) {
    struct stat status;
    Paths waiting = {0};
    if (stat(path, &status) != 0 ||
        (S_ISDIR(status.st_mode) && !read_folder(listing, path, &waiting)))
        return error_in_file(error, path, "cannot open it: %s", strerror(errno));
    if (!S_ISDIR(status.st_mode))
        add_file(listing, file_at(listing, path, listing));
    while (waiting.len) {
        char *below = VEC_POP(waiting);
        if (!read_folder(listing, below, &waiting)) /* then a row says why */
            add_file(listing, file_at(listing, below, listing));
        free(below);
    }
    VEC_FREE(waiting);
    return true;
}

static int in_order(const void *left, const void *right) {
    const ListedFile *a = left, *b = right;
    return a->folder != b->folder ? (a->folder < b->folder ? -1 : 1) : strcmp(a->name, b->name);
}

void listing_close(Listing *listing) {
    if (listing->files.len == 0)
        return;
    ListedFile *files = listing->files.at;
    qsort(files, listing->files.len, sizeof *files, in_order);
    uint32_t kept = 1;
    for (uint32_t i = 1; i < listing->files.len; i++)
        if (in_order(&files[kept - 1], &files[i]) != 0)
            files[kept++] = files[i];
    listing->files.len = kept;
}

void listing_path(const Listing *listing, uint32_t file, Text *path) {
    const ListedFile *listed = &listing->files.at[file];
    text_format(path, "%s%s", listing->folders.at[listed->folder].prefix, listed->name);
}

uint32_t listing_find(const Listing *listing, const char *path) {
    ListedFile wanted = file_at(listing, path, NULL);
    const ListedFile *found =
        listing->files.len
            ? bsearch(&wanted, listing->files.at, listing->files.len, sizeof wanted, in_order)
            : NULL;
    return found ? (uint32_t)(found - listing->files.at) : NONE;
}

void listing_free(Listing *listing) {
    table_free(&listing->identities);
    VEC_FREE(listing->folders);
    VEC_FREE(listing->files);
    arena_free(&listing->arena);
    text_free(&listing->first_skipped);
}
