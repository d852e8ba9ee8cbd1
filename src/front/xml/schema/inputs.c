#include "front/xml/schema/inputs.h"

#include "front/xml/schema/xml_file.h"
#include "front/xml/schema/xml_names.h"

#include <sys/stat.h>

enum { LONGEST_MESSAGE = 300 };

static bool add_file(Inputs *inputs, Source *source, const char *real, bool listed) {
    VEC_PUSH(inputs->files, (InputFile){.source = *source, .listed = listed});
    *source = (Source){0};
    names_add(&inputs->paths, real);
    Source *file = &VEC_LAST(inputs->files).source;
    bool fine = xml_file_decode(file, inputs->error);
    inputs->bytes += file->text.len;
    return fine;
}

bool inputs_start(Inputs *inputs, Source *source, bool listed) {
    char *real = realpath(source->name, NULL);
    bool fine = add_file(inputs, source, real ? real : "", listed);
    free(real);
    return fine;
}

void inputs_free(Inputs *inputs) {
    for (uint32_t i = 0; i < inputs->files.len; i++)
        source_free(&inputs->files.at[i].source);
    VEC_FREE(inputs->files);
    names_free(&inputs->paths);
}

static size_t folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash + 1 - path) : 0;
}

static bool is_permitted(const FileAccess *access, const char *real) {
    bool permitted = access == NULL || access->folders.len == 0;
    for (uint32_t i = 0; access && !permitted && i < access->folders.len; i++) {
        char *folder = realpath(access->folders.at[i], NULL);
        size_t length = folder && folder[1] ? strlen(folder) : 0;
        permitted = folder && strncmp(real, folder, length) == 0 && real[length] == '/';
        free(folder);
    }
    return permitted;
}

/* Takes the name over. A pipe or a device could block, or never end. */
static bool settle(const Inputs *inputs, char *name, Found *found) {
    struct stat status;
    found->name = name;
    if (name && stat(name, &status) == 0 && S_ISREG(status.st_mode))
        found->real = realpath(name, NULL);
    found->forbidden = found->real && !is_permitted(inputs->access, found->real) &&
                       names_find(&inputs->paths, found->real) == NONE;
    return found->real != NULL;
}

static bool find_by_path(const Inputs *inputs, const GlueRequest *request, Found *found) {
    char *path = xml_local_path(request->system_id);
    if (path == NULL)
        return false;
    const InputFile *base = &inputs->files.at[request->base];
    Text name = {0};
    text_add_bytes(&name, base->source.name, path[0] == '/' ? 0 : folder_length(base->source.name));
    text_add(&name, path);
    free(path);
    if (!settle(inputs, text_take(&name), found))
        return false;
    const char *base_real = names_get(&inputs->paths, request->base);
    found->listed = base->listed && !strncmp(found->real, base_real, folder_length(base_real));
    found->forbidden &= !found->listed;
    return !found->forbidden;
}

/* A catalog that rewrites the start of a URL passes on its rest, which may climb anywhere. */
static bool climbs(const char *system_id) {
    return strstr(system_id, "..") || strcasestr(system_id, "%2e");
}

static bool find_in_catalogs(const Inputs *inputs, const char *public_id, const char *system_id,
                             Found *found) {
    char *url = inputs->glue->look_up(public_id, system_id);
    Found listed = {.mapped = true, .listed = system_id == NULL || !climbs(system_id)};
    bool exists = url && settle(inputs, xml_local_path(url), &listed);
    listed.forbidden &= !listed.listed;
    free(url);
    found_free(exists ? found : &listed);
    if (exists)
        *found = listed;
    return exists && !found->forbidden;
}

bool inputs_find(const Inputs *inputs, const GlueRequest *request, Found *found) {
    *found = (Found){0};
    const char *public_id = request->public_id && *request->public_id ? request->public_id : NULL;
    return find_by_path(inputs, request, found) ||
           find_in_catalogs(inputs, public_id, request->system_id, found) ||
           (public_id && find_in_catalogs(inputs, public_id, NULL, found)) ||
           (request->kind == REQUEST_IMPORT && *request->space &&
            find_in_catalogs(inputs, NULL, request->space, found));
}

static bool goes_on(void *budget) {
    return !budget_check(budget);
}

GlueClient inputs_client(const Inputs *inputs, void *context,
                         bool (*hear)(void *, const GlueEvent *),
                         bool (*open)(void *, const GlueRequest *, GlueInput *)) {
    return (GlueClient){inputs->budget, goes_on, context, hear, open};
}

void found_free(Found *found) {
    free(found->name);
    free(found->real);
    *found = (Found){0};
}

static void add_catalog_hint(Text *out, const char *system_id) {
    text_add(out, ". To use a local copy, put <system systemId=\"");
    xml_add_escaped(out, system_id);
    text_add(out, "\" uri=\"COPY\"/> in a catalog, and name that in XML_CATALOG_FILES");
}

bool inputs_fail_to_find(Inputs *inputs, const GlueRequest *request, const Found *found) {
    Text message = {0};
    if (found->forbidden)
        text_format(&message, "`%s` is under no folder that --read-under allows", found->name);
    else if (found->name)
        text_format(&message, "cannot load `%s`: it is not a file, and is in no XML catalog",
                    found->name);
    else
        text_format(&message, "`%s` is in no XML catalog, and tabg does not use the network",
                    request->system_id);
    if (!found->forbidden)
        add_catalog_hint(&message, request->system_id);
    inputs_error(inputs, request->place, inputs->error, "%s", message.at);
    text_free(&message);
    return false;
}

uint32_t inputs_add(Inputs *inputs, const Found *found, GluePlace named_at) {
    uint32_t file = names_find(&inputs->paths, found->real);
    if (file != NONE)
        return file;
    struct stat status;
    size_t size = stat(found->real, &status) == 0 ? (size_t)status.st_size : 0;
    if (inputs->files.len >= SCHEMA_FILES_LIMIT || size + inputs->bytes > SCHEMA_SIZE_LIMIT) {
        inputs_error(inputs, named_at, inputs->error,
                     "with `%s` the files pass the limit of %d files or %d MiB in all", found->name,
                     SCHEMA_FILES_LIMIT, SCHEMA_SIZE_LIMIT >> 20);
        return NONE;
    }
    Source source;
    bool fine = source_read_bytes(&source, found->real, inputs->error);
    free(source.name);
    source.name = mem_string(found->name);
    if (fine && !add_file(inputs, &source, found->real, found->listed)) {
        fine = false;
        free(inputs->error->excerpt); /* nothing shows yet that the file is markup */
        inputs->error->excerpt = NULL;
    }
    source_free(&source);
    return fine ? inputs->files.len - 1 : NONE;
}

bool inputs_open(Inputs *inputs, const GlueRequest *request, GlueInput *input) {
    Found found;
    bool fine =
        inputs_find(inputs, request, &found) || inputs_fail_to_find(inputs, request, &found);
    uint32_t file = fine ? inputs_add(inputs, &found, request->place) : NONE;
    found_free(&found);
    if (file != NONE)
        *input = inputs_get(inputs, file);
    return file != NONE;
}

GlueInput inputs_get(const Inputs *inputs, uint32_t file) {
    const Text *text = &inputs->files.at[file].source.text;
    return (GlueInput){file, text_string(text), text->len};
}

bool inputs_count_text(Inputs *inputs, size_t bytes, GluePlace place) {
    inputs->expanded += bytes;
    return inputs->expanded <= ENTITY_TEXT_LIMIT + inputs->bytes ||
           inputs_error(inputs, place, inputs->error, "entities may expand to at most %d MB in all",
                        ENTITY_TEXT_LIMIT / 1000000);
}

size_t inputs_offset(Inputs *inputs, GluePlace place) {
    InputFile *file = &inputs->files.at[place.file];
    if (file->place.line == 0 || place.line < file->place.line ||
        (place.line == file->place.line && place.column < file->place.column)) {
        file->place = (GluePlace){place.file, 1, 1};
        file->offset = 0;
    }
    const char *text = text_string(&file->source.text), *at = text + file->offset;
    for (const char *end; file->place.line < place.line && (end = strchr(at, '\n')); at = end + 1)
        file->place = (GluePlace){place.file, file->place.line + 1, 1};
    /* Xerces counts UTF-16 units. */
    for (size_t length; file->place.column < place.column && *at && *at != '\n'; at += length)
        file->place.column += utf8_next(at, &length) > 0xffff ? 2 : 1;
    return file->offset = (size_t)(at - text);
}

GluePlace inputs_markup_start(Inputs *inputs, GluePlace end) {
    const char *text = inputs_get(inputs, end.file).bytes;
    size_t at = inputs_offset(inputs, end);
    if (at == 0 || text[at - 1] != '>')
        return end;
    GluePlace start = end;
    while (at > 0 && text[--at] != '<') {
        start.line -= text[at] == '\n';
        start.column -= (text[at] & 0xc0) != 0x80;
    }
    start.column--;
    if (start.line < end.line)
        for (start.column = 1; at > 0 && text[--at] != '\n';)
            start.column += (text[at] & 0xc0) != 0x80;
    return start;
}

bool inputs_error(Inputs *inputs, GluePlace place, Error *error, const char *format, ...) {
    if (error_is_set(error))
        return false;
    Text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&message, format, arguments);
    va_end(arguments);
    const Source *file = &inputs->files.at[place.file].source;
    if (place.line == 0)
        error_in_file(error, file->name, "%s", message.at);
    else
        source_error(file, inputs_offset(inputs, place), error, "%s", message.at);
    /* Another file is quoted only if it is markup: a schema could name any. */
    const char *text = text_string(&file->text);
    if (place.file > 0 && !strchr("<%", text[strspn(text, XML_SPACES)])) {
        free(error->excerpt);
        error->excerpt = NULL;
    }
    text_free(&message);
    return false;
}

void add_parser_message(Text *out, const char *message) {
    const char *at = message;
    for (; *at && (at - message < LONGEST_MESSAGE || (*at & 0xc0) == 0x80); at++)
        text_add_char(out, (char)((*at & 0xff) < ' ' ? ' ' : *at));
    text_add(out, *at ? "..." : "");
}

/* The declaration round an offset, outside its quoted values and with plain spaces. */
static void add_declaration(Text *out, const char *text, size_t offset) {
    while (offset > 0 && strncmp(text + --offset, "<!", 2) != 0)
        ;
    char quote = '\0';
    for (const char *at = text + offset; *at && (quote || *at != '>'); at++) {
        if (!quote)
            text_add_char(out, (char)(strchr(XML_SPACES, *at) ? ' ' : *at));
        if (*at == '"' || *at == '\'')
            quote = (char)(!quote ? *at : quote == *at ? '\0' : quote);
    }
}

/* Whether it holds what only SGML allows: a comment, a mark for an omitted tag, a group of names,
 * an exclusion, an unordered group or a typed entity. */
static bool is_sgml(const char *declaration) {
    static const char *const SIGNS[] = {" --", " - ", " O O ",     " -(",
                                        " +(", " & ", "ELEMENT (", "ATTLIST ("};
    bool found = !strncmp(declaration, "<!ENTITY", 8) && strstr(declaration, " CDATA \"");
    for (size_t i = 0; i < COUNT_OF(SIGNS); i++)
        found |= strstr(declaration, SIGNS[i]) != NULL;
    return found && strncmp(declaration, "<!--", 4) != 0;
}

bool inputs_problem(Inputs *inputs, const GlueEvent *problem, bool in_dtd) {
    Text message = {0}, declaration = {0};
    if (problem->problem == PROBLEM_ENTITY_LOOP)
        text_add(&message, "an entity refers to itself: ");
    add_parser_message(&message, problem->text);
    const char *text = inputs_get(inputs, problem->place.file).bytes;
    size_t offset = inputs_offset(inputs, problem->place);
    if (in_dtd && problem->problem == PROBLEM_MALFORMED)
        add_declaration(&declaration, text, offset);
    if (memmem(text + (offset < 2 ? 0 : offset - 2), strnlen(text + offset, 2) + MIN(offset, 2U),
               "\xc2\xa0", 2))
        text_add(&message, "; this is a non-breaking space (U+00A0), which XML takes for no space");
    else if (is_sgml(text_string(&declaration)))
        text_add(&message, "; this is SGML, and tabg reads only XML DTDs");
    inputs_error(inputs, problem->place, inputs->error, "%s", message.at);
    text_free(&message);
    text_free(&declaration);
    return false;
}

bool inputs_outcome(Inputs *inputs, GlueOutcome outcome) {
    const char *file = inputs->files.at[0].source.name;
    if (inputs->budget->stop != STOP_NONE)
        return budget_error(inputs->budget, inputs->error);
    if (outcome == OUTCOME_MEMORY)
        error_in_file(inputs->error, file,
                      "its entities, groups or nested keys need more memory than the limit of %d "
                      "MiB and %d bytes for each byte read",
                      GLUE_MEMORY_LIMIT >> 20, GLUE_MEMORY_PER_BYTE);
    if (outcome == OUTCOME_REFERENCES)
        error_in_file(inputs->error, file,
                      "entities may expand to at most %d MB in all, through at most %d references "
                      "beyond those that are written",
                      ENTITY_TEXT_LIMIT / 1000000, GLUE_REFERENCES_LIMIT);
    if (outcome == OUTCOME_STACK)
        error_in_file(
            inputs->error, file,
            "definitions or values are nested too deeply for the limit of %d MiB of stack",
            GLUE_STACK_LIMIT >> 20);
    if (outcome == OUTCOME_FAILED)
        error_record(inputs->error, ERROR_INTERNAL, file, "Xerces failed on this file");
    return !error_is_set(inputs->error);
}
