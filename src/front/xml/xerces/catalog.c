#include "front/xml/xerces/catalog.h"

#include <libxml/catalog.h>
#include <libxml/globals.h>
#include <libxml/parser.h>
#include <libxml/uri.h>
#include <libxml/xmlIO.h>
#include <libxml/xmlerror.h>
#include <libxml/xmlmemory.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#if LIBXML_VERSION >= 21200
typedef const xmlError *Fault;
#else
typedef xmlError *Fault;
#endif

/* NOLINTNEXTLINE(readability-non-const-parameter): libxml2 gives the type */
static void ignore_fault(void *context, Fault fault) {
    (void)context;
    (void)fault;
}

static void ignore_message(void *context, const char *format, ...) {
    (void)context;
    (void)format;
}

static int read_file(void *file, char *bytes, int size) {
    size_t count = fread(bytes, 1, (size_t)size, file);
    return ferror(file) ? -1 : (int)count;
}

static int close_file(void *file) {
    return fclose(file);
}

/* Takes every URL for a path, since libxml2 would fetch a catalog that another one names. */
static xmlParserInputBufferPtr open_local(const char *url, xmlCharEncoding encoding) {
    if (strncasecmp(url, "file://localhost/", 17) == 0)
        url += 16;
    else if (strncasecmp(url, "file:", 5) == 0)
        url += 5;
    char *path = access(url, F_OK) == 0 ? NULL : xmlURIUnescapeString(url, 0, NULL);
    FILE *file = fopen(path ? path : url, "rbe");
    xmlFree(path);
    return file ? xmlParserInputBufferCreateIO(read_file, close_file, file, encoding) : NULL;
}

/* A list of our own leaves the host's default catalog alone. libxml2 caches the files. */
static void *catalog_list(void) {
    const char *given = getenv("XML_CATALOG_FILES");
    char *names = strdup(given ? given : "file:///etc/xml/catalog"), *rest = NULL;
    void *list = NULL;
    for (const char *name = names ? strtok_r(names, " \t\r\n", &rest) : NULL; name;
         name = strtok_r(NULL, " \t\r\n", &rest))
        list = xmlCatalogAddLocal(list, (const xmlChar *)name);
    free(names);
    return list;
}

static xmlChar *resolve(const xmlChar *public_id, const xmlChar *system_id) {
    void *list = catalog_list();
    xmlChar *url = xmlCatalogLocalResolve(list, public_id, system_id);
    if (url == NULL && system_id)
        url = xmlCatalogLocalResolveURI(list, system_id);
    xmlCatalogFreeLocal(list);
    return url;
}

/* The hooks belong to the calling thread. */
char *tabg_xml_look_up(const char *public_id, const char *system_id) {
    xmlInitParser();
    xmlStructuredErrorFunc structured = xmlStructuredError;
    xmlGenericErrorFunc generic = xmlGenericError;
    void *structured_context = xmlStructuredErrorContext, *generic_context = xmlGenericErrorContext;
    xmlSetStructuredErrorFunc(NULL, ignore_fault);
    xmlSetGenericErrorFunc(NULL, ignore_message);
    xmlParserInputBufferCreateFilenameFunc opener =
        xmlParserInputBufferCreateFilenameDefault(open_local);
    xmlChar *url = resolve((const xmlChar *)public_id, (const xmlChar *)system_id);
    xmlParserInputBufferCreateFilenameDefault(opener);
    xmlSetGenericErrorFunc(generic_context, generic);
    xmlSetStructuredErrorFunc(structured_context, structured);
    char *copy = url ? strdup((const char *)url) : NULL;
    xmlFree(url);
    return copy;
}
