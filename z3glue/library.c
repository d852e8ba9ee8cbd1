#include "z3glue/library.h"

#include <dlfcn.h>
#include <z3_version.h>

static const struct {
    const char *name;
    size_t offset;
} FUNCTIONS[] = {
#define AS_ROW(name) {"Z3_" #name, offsetof(Z3Api, name)},
    Z3_FUNCTIONS(AS_ROW)
#undef AS_ROW
};

/* By Debian's name for it, or else by that of Z3's own build, which has the minor version too. */
static void *open_library(Text *why) {
    enum { FLAGS = RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE };
    Text name = {0}, fault = {0};
    text_format(&name, "libz3.so.%d", Z3_MAJOR_VERSION);
    void *library = dlopen(name.at, FLAGS);
    if (library == NULL) {
        text_add(&fault, dlerror());
        text_format(&name, ".%d", Z3_MINOR_VERSION);
        library = dlopen(name.at, FLAGS);
    }
    if (library == NULL)
        text_format(why, "Z3 cannot be loaded: %s", text_string(&fault));
    text_free(&name);
    text_free(&fault);
    return library;
}

bool z3_load(Z3Api *api, Text *why) {
    void *library = open_library(why);
    for (size_t i = 0; library && i < COUNT_OF(FUNCTIONS); i++) {
        void *function = dlsym(library, FUNCTIONS[i].name);
        if (function == NULL) {
            text_format(why, "Z3 cannot be loaded: its library lacks %s", FUNCTIONS[i].name);
            return false;
        }
        memcpy((char *)api + FUNCTIONS[i].offset, (const void *)&function, sizeof function);
    }
    return library != NULL;
}
