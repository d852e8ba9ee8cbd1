#include "front/xml/xerces/module.h"

#include "tabg.h"

#include <dlfcn.h>
#include <link.h>
#include <unistd.h>

/* It is there if the module was linked in, as tabg.pc has it for the static library. */
#pragma weak tabg_xml_glue

static const char MODULE[] = "tabg-xml.so";
/* From the folder of a program that was built, of an installed library, of an installed program. */
static const char *const FOLDERS[] = {"", "tabg/", "../lib/tabg/"};

/* The folder of the program or the library that holds this code, or NULL. */
static char *own_folder(void) {
    Dl_info info;
    struct link_map *map = NULL;
    bool in_library = dladdr1(MODULE, &info, (void **)&map, RTLD_DL_LINKMAP) && map->l_name[0];
    char *path = realpath(in_library ? map->l_name : "/proc/self/exe", NULL);
    char *slash = path ? strrchr(path, '/') : NULL;
    if (slash)
        *slash = '\0';
    return path;
}

static const Glue *load(const char *path, Error *error) {
    void *module = dlopen(path, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
    void *symbol = module ? dlsym(module, "tabg_xml_glue") : NULL;
    if (symbol == NULL) {
        error_set(error, ERROR_INTERNAL, "cannot load the module that reads XML: %s", dlerror());
        return NULL;
    }
    const Glue *(*entry)(void);
    memcpy(&entry, &symbol, sizeof entry);
    if (strcmp(entry()->version, TABG_VERSION) == 0)
        return entry();
    error_set(error, ERROR_INTERNAL, "`%s` belongs to tabg %s, and this is tabg %s", path,
              entry()->version, TABG_VERSION);
    return NULL;
}

const Glue *glue_load(Error *error) {
    if (tabg_xml_glue)
        return tabg_xml_glue();
    char *folder = own_folder();
    Text path = {0};
    bool found = false;
    for (size_t i = 0; folder && !found && i < COUNT_OF(FOLDERS); i++) {
        text_clear(&path);
        text_format(&path, "%s/%s%s", folder, FOLDERS[i], MODULE);
        found = access(path.at, F_OK) == 0;
    }
    const Glue *glue = found ? load(path.at, error) : NULL;
    if (!found)
        error_set(error, ERROR_INTERNAL,
                  "the module that reads XML, `%s`, is missing: it belongs in `%s`, or in "
                  "`../lib/tabg` from there",
                  MODULE, folder ? folder : "the program's folder");
    text_free(&path);
    free(folder);
    return glue;
}
