#include "front/xml/libxml.h"

#include "front/xml/xml_file.h"

#include <libxml/SAX2.h>
#include <libxml/catalog.h>
#include <libxml/parserInternals.h>
#include <unistd.h>

enum { MOST_COMPLAINTS = 20, MOST_EXPANDED_BYTES = 10000000, DEEPEST_ENTITY = 40 };

typedef struct {
    const Source *file;      /* read already, since it may be standard input */
    xmlParserCtxtPtr parser; /* or NULL */
    xmlDocPtr declarations;  /* where more entities are, or NULL */
    Error *error;
    Error unread; /* why the last file was not read */
    Text *why;    /* set while validating */
    uint32_t complaints;
    bool too_deep;
    bool unchecked;  /* libxml2 does not limit the growth of entities in this pass */
    size_t expanded; /* the bytes that references have then brought in */
    struct {
        xmlNodePtr parent, before; /* `before` is the parent's last element until then, or NULL */
        uintptr_t line;
    } reference; /* the last one to an entity, in the document's own file */
    struct {
        xmlStructuredErrorFunc structured;
        xmlGenericErrorFunc generic;
        void *structured_context, *generic_context;
        xmlParserInputBufferCreateFilenameFunc opener;
    } old;
} Guard;

void xml_add_name(Text *out, const xmlChar *prefix, const xmlChar *name) {
    if (prefix)
        text_format(out, "%s:", xml_chars(prefix));
    text_add(out, xml_chars(name));
}

static xmlParserInputBufferPtr buffer_of(const Source *file, xmlCharEncoding encoding) {
    return xmlParserInputBufferCreateMem(text_string(&file->text), (int)file->text.len, encoding);
}

/* All that libxml2 opens comes through here. Its own option against the network spares catalogs. */
static xmlParserInputBufferPtr open_local(const char *url, xmlCharEncoding encoding) {
    Guard *guard = xmlStructuredErrorContext;
    char *path = xml_local_path(url);
    xmlParserInputBufferPtr buffer = NULL;
    Source file = {0};
    error_clear(&guard->unread);
    if (path && guard->file && strcmp(path, guard->file->name) == 0)
        buffer = buffer_of(guard->file, encoding);
    else if (path && strcmp(path, "-") != 0 && access(path, F_OK) == 0 &&
             xml_file_read(&file, path, &guard->unread))
        buffer = buffer_of(&file, encoding);
    source_free(&file);
    free(path);
    return buffer;
}

static void add_message(Text *out, const xmlError *fault) {
    const char *message = fault->message ? fault->message : "malformed XML";
    size_t length = strcspn(message, "\n");
    while (length > 0 && message[length - 1] == ' ')
        length--;
    text_add_bytes(out, message, length);
}

static void describe_unread(const Guard *guard, const char *url, Text *out) {
    char *path = xml_local_path(url);
    if (path == NULL)
        text_format(out, "`%s` is in no XML catalog, and tabg does not use the network", url);
    else if (error_is_set(&guard->unread))
        text_format(out, "cannot load `%s`: %s", path, guard->unread.message);
    else
        text_format(out, "cannot load `%s`: it is not a file, and is in no XML catalog", path);
    free(path);
}

static void describe_fault(const Guard *guard, const xmlError *fault, Text *out) {
    if (fault->domain == XML_FROM_IO && fault->str1)
        describe_unread(guard, fault->str1, out);
    else if (fault->code == XML_ERR_ENTITY_LOOP)
        text_add(out, "an entity refers to itself, or grows too much when it is expanded");
    else
        add_message(out, fault);
}

/* Whether the parser stands at what only SGML allows: a comment inside a declaration, a mark for
 * an omitted tag, a group of names, an exclusion or a typed entity. */
static bool stands_at_sgml(const xmlParserCtxt *parser) {
    static const char *const SIGNS[] = {"--", "- ", "-(", "+(", "O ", "CDATA \"", "& "};
    const char *at = parser->input && parser->input->cur ? xml_chars(parser->input->cur) : "";
    for (size_t i = 0; i < COUNT_OF(SIGNS); i++)
        if (strncmp(at, SIGNS[i], strlen(SIGNS[i])) == 0)
            return true;
    return false;
}

static size_t offset_at(const Source *file, int line, int column) {
    const char *text = text_string(&file->text), *at = text;
    for (const char *end; line > 1 && (end = strchr(at, '\n')); line--)
        at = end + 1;
    for (size_t length; column > 1 && *at && *at != '\n'; column--, at += length)
        utf8_next(at, &length);
    return (size_t)(at - text);
}

/* Records the error at the innermost file that is being read. */
static void fail_here(Guard *guard, const char *message) {
    const xmlParserInput *input = NULL;
    for (int i = guard->parser->inputNr; input == NULL && i-- > 0;)
        input = guard->parser->inputTab[i]->filename ? guard->parser->inputTab[i] : NULL;
    char *path = input ? xml_local_path(input->filename) : NULL;
    Source module = {0};
    Error ignored = {0};
    if (path && strcmp(path, guard->file->name) == 0)
        source_error(guard->file, offset_at(guard->file, input->line, input->col), guard->error,
                     "%s", message);
    else if (path && source_read(&module, path, &ignored))
        source_error(&module, offset_at(&module, input->line, input->col), guard->error, "%s",
                     message);
    else
        error_in_file(guard->error, path ? path : guard->file->name, "%s", message);
    error_clear(&ignored);
    source_free(&module);
    free(path);
}

/* libxml2 only warns of a missing module or entity, without which the schema is another one. It
 * reports flaws of validity and of namespaces as errors, and reads on. */
static bool stops_reading(const xmlError *fault) {
    if (fault->domain == XML_FROM_IO || fault->code == XML_WAR_UNDECLARED_ENTITY)
        return true;
    return fault->level >= XML_ERR_ERROR && fault->domain != XML_FROM_VALID &&
           fault->domain != XML_FROM_DTD && fault->domain != XML_FROM_NAMESPACE &&
           fault->domain != XML_FROM_CATALOG;
}

static void note_invalid(Guard *guard, const xmlError *fault) {
    const xmlNode *node = fault->node;
    if (fault->level < XML_ERR_ERROR || fault->code == XML_DTD_CONTENT_NOT_DETERMINIST ||
        ++guard->complaints > MOST_COMPLAINTS)
        return;
    text_add(guard->why, guard->file->name);
    if (node && node->type == XML_ELEMENT_NODE)
        text_format(guard->why, ":%u", libxml_line(node));
    text_add(guard->why, ": ");
    add_message(guard->why, fault);
    text_add_char(guard->why, '\n');
}

static void on_fault(void *context, xmlErrorPtr fault) {
    Guard *guard = context;
    if (guard->why)
        note_invalid(guard, fault);
    /* A fault with another parser than ours or its offspring is in a catalog. */
    const xmlParserCtxt *parser = fault->ctxt;
    if (guard->parser == NULL || !stops_reading(fault) || error_is_set(guard->error) ||
        (parser && parser->_private != guard))
        return;
    Text message = {0};
    describe_fault(guard, fault, &message);
    guard->too_deep = strstr(text_string(&message), "Excessive depth") != NULL;
    if (guard->parser->inSubset && fault->domain == XML_FROM_PARSER &&
        stands_at_sgml(guard->parser))
        text_add(&message, "; this is SGML, and tabg reads only XML DTDs");
    fail_here(guard, text_string(&message));
    text_free(&message);
}

static void stay_silent(void *context, const char *format, ...) {
    (void)context;
    (void)format;
}

static void guard_begin(Guard *guard) {
    xmlInitParser();
    guard->old.structured = xmlStructuredError;
    guard->old.structured_context = xmlStructuredErrorContext;
    guard->old.generic = xmlGenericError;
    guard->old.generic_context = xmlGenericErrorContext;
    guard->old.opener = xmlParserInputBufferCreateFilenameValue;
    xmlSetStructuredErrorFunc(guard, on_fault);
    xmlSetGenericErrorFunc(NULL, stay_silent);
    xmlParserInputBufferCreateFilenameDefault(open_local);
}

static void guard_end(Guard *guard) {
    xmlSetStructuredErrorFunc(guard->old.structured_context, guard->old.structured);
    xmlSetGenericErrorFunc(guard->old.generic_context, guard->old.generic);
    xmlParserInputBufferCreateFilenameDefault(guard->old.opener);
    error_clear(&guard->unread);
}

char *libxml_catalog_path(const char *identifier) {
    Guard guard = {0};
    guard_begin(&guard);
    xmlChar *url = xmlCatalogResolveSystem((const xmlChar *)identifier);
    url = url ? url : xmlCatalogResolvePublic((const xmlChar *)identifier);
    guard_end(&guard);
    char *path = url ? xml_local_path(xml_chars(url)) : NULL;
    xmlFree(url);
    return path;
}

/* libxml2 keeps the line on which a start tag ends, and only up to 65535. */
static void set_line(xmlNodePtr element, uintptr_t line) {
    element->psvi = (void *)line; /* NOLINT(performance-no-int-to-ptr): it is no address */
}

uint32_t libxml_line(const xmlNode *element) {
    while (element->psvi == NULL && element->parent && element->parent->type == XML_ELEMENT_NODE)
        element = element->parent;
    return (uint32_t)(uintptr_t)element->psvi;
}

/* Gives the elements that an entity has brought in the line of the reference to it. */
static void end_reference(Guard *guard) {
    if (guard->reference.parent == NULL)
        return;
    for (xmlNodePtr node = xmlLastElementChild(guard->reference.parent);
         node && node != guard->reference.before; node = xmlPreviousElementSibling(node))
        set_line(node, guard->reference.line);
    guard->reference.parent = NULL;
}

static void start_element(void *context, const xmlChar *name, const xmlChar *prefix,
                          const xmlChar *uri, int namespace_count, const xmlChar **namespaces,
                          int attribute_count, int defaulted, const xmlChar **attributes) {
    xmlParserCtxtPtr parser = context;
    Guard *guard = parser->_private;
    if (parser == guard->parser)
        end_reference(guard);
    xmlSAX2StartElementNs(context, name, prefix, uri, namespace_count, namespaces, attribute_count,
                          defaulted, attributes);
    uintptr_t line = (uintptr_t)parser->input->line;
    for (const xmlChar *at = parser->input->cur; at > parser->input->base && *at != '<';)
        line -= *--at == '\n';
    if (parser == guard->parser && parser->node)
        set_line(parser->node, line);
    if (parser->nodeNr > DOCUMENT_DEPTH_LIMIT) {
        error_in_file(guard->error, guard->file->name,
                      "elements are nested deeper than the limit of %d", DOCUMENT_DEPTH_LIMIT);
        xmlStopParser(parser);
    }
}

/* Adds up what a reference brings in. Returns false past the limit, and for an external entity,
 * whose size is not known. */
static bool expansion_fits(Guard *guard, const xmlChar *name, uint32_t depth) {
    const xmlEntity *entity = xmlGetDocEntity(guard->parser->myDoc, name);
    entity = entity ? entity : xmlGetDocEntity(guard->declarations, name);
    if (entity == NULL || entity->etype == XML_INTERNAL_PREDEFINED_ENTITY)
        return true;
    if (entity->etype != XML_INTERNAL_GENERAL_ENTITY || depth > DEEPEST_ENTITY)
        return false;
    const char *at = entity->content ? xml_chars(entity->content) : "";
    guard->expanded += strlen(at);
    bool fits = guard->expanded <= MOST_EXPANDED_BYTES;
    Text inner = {0};
    while (fits && (at = strchr(at, '&'))) {
        at++;
        text_clear(&inner);
        text_add_bytes(&inner, at, strcspn(at, ";&"));
        fits = expansion_fits(guard, (const xmlChar *)text_string(&inner), depth + 1);
    }
    text_free(&inner);
    return fits;
}

/* An entity of the schema is copied, since the parser keeps the parsed content in it. */
static xmlEntityPtr find_entity(void *context, const xmlChar *name) {
    xmlParserCtxtPtr parser = context;
    Guard *guard = parser->_private;
    if (parser == guard->parser) {
        end_reference(guard);
        guard->reference.parent = parser->node;
        guard->reference.before = xmlLastElementChild(parser->node);
        guard->reference.line = (uintptr_t)parser->input->line;
    }
    if (guard->unchecked && !parser->inSubset && !expansion_fits(guard, name, 0)) {
        fail_here(guard, "in a document deeper than 256 levels, entities must be internal and "
                         "expand to at most 10 MB in all");
        xmlStopParser(parser);
        return NULL;
    }
    xmlDocPtr document = guard->parser->myDoc;
    const xmlEntity *known = xmlGetDocEntity(guard->declarations, name);
    if (known && document && !parser->inSubset && xmlGetDocEntity(document, name) == NULL) {
        if (document->intSubset == NULL)
            xmlCreateIntSubset(document, NULL, NULL, NULL);
        xmlEntityPtr copy = xmlAddDocEntity(document, name, (int)known->etype, known->ExternalID,
                                            known->SystemID, known->content);
        if (copy && known->URI)
            copy->URI = xmlStrdup(known->URI);
    }
    return xmlSAX2GetEntity(context, name);
}

static xmlDocPtr parse(Guard *guard, const Text *text, const char *url, int options) {
    guard_begin(guard);
    guard->parser = xmlNewParserCtxt();
    xmlDocPtr document = NULL;
    if (guard->parser) {
        guard->parser->_private = guard;
        if (guard->declarations) {
            guard->parser->sax->startElementNs = start_element;
            guard->parser->sax->getEntity = find_entity;
            guard->parser->sax->externalSubset = NULL;
        }
        document = xmlCtxtReadMemory(guard->parser, text_string(text), (int)text->len, url, NULL,
                                     options | XML_PARSE_NONET | XML_PARSE_NOENT);
        if (document)
            end_reference(guard);
        guard->reference.parent = NULL;
        xmlFreeParserCtxt(guard->parser);
    }
    guard_end(guard);
    if (document && !error_is_set(guard->error))
        return document;
    xmlFreeDoc(document);
    error_in_file(guard->error, guard->file->name, "this is not well-formed XML");
    return NULL;
}

xmlDocPtr libxml_read_declarations(const Source *file, Error *error) {
    Guard guard = {.file = file, .error = error};
    char *url = xml_path_url(file->name);
    Text holder = {0};
    text_format(&holder, "<!DOCTYPE holder SYSTEM \"%s\"><holder/>", url);
    xmlDocPtr document = xml_file_is_document(file)
                             ? parse(&guard, &file->text, url, XML_PARSE_DTDLOAD)
                             : parse(&guard, &holder, NULL, XML_PARSE_DTDLOAD);
    text_free(&holder);
    free(url);
    return document;
}

xmlDocPtr libxml_read_document(const Source *file, xmlDocPtr declarations, Error *error) {
    Guard guard = {.file = file, .declarations = declarations, .error = error};
    char *url = xml_path_url(file->name);
    xmlDocPtr document = parse(&guard, &file->text, url, 0);
    /* The option that allows depth also ends the check on growing entities, so it comes second. */
    if (guard.too_deep) {
        error_clear(error);
        guard.unchecked = true;
        document = parse(&guard, &file->text, url, XML_PARSE_HUGE);
    }
    free(url);
    return document;
}

bool libxml_validate(xmlDocPtr document, const char *name, xmlDocPtr declarations, Text *why) {
    Source file = {.name = mem_string(name)};
    Guard guard = {.file = &file, .why = why};
    xmlDtdPtr internal = document->intSubset, external = document->extSubset;
    document->intSubset = declarations->intSubset;
    document->extSubset = declarations->extSubset;
    xmlFreeIDTable(document->ids);
    xmlFreeRefTable(document->refs);
    document->ids = document->refs = NULL;
    guard_begin(&guard);
    xmlValidCtxtPtr validator = xmlNewValidCtxt();
    bool valid =
        validator && (xmlValidateElement(validator, document, xmlDocGetRootElement(document)) &
                      xmlValidateDocumentFinal(validator, document));
    xmlFreeValidCtxt(validator);
    guard_end(&guard);
    document->intSubset = internal;
    document->extSubset = external;
    if (guard.complaints > MOST_COMPLAINTS)
        text_format(why, "and %u more\n", guard.complaints - MOST_COMPLAINTS);
    source_free(&file);
    return valid && guard.complaints == 0;
}
