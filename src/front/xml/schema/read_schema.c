#include "front/xml/schema/read_schema.h"

#include "front/xml/schema/read_dtd.h"
#include "front/xml/schema/read_xsd.h"
#include "front/xml/schema/validator.h"
#include "front/xml/schema/xml_file.h"
#include "front/xml/xerces/module.h"

#include <sys/stat.h>

static char *path_in_catalogs(const Glue *glue, const char *identifier) {
    struct stat status;
    if (strcmp(identifier, "-") == 0 || stat(identifier, &status) == 0)
        return NULL;
    char *url = glue->look_up(NULL, identifier);
    url = url ? url : glue->look_up(identifier, NULL);
    char *path = url ? xml_local_path(url) : NULL;
    free(url);
    return path;
}

static bool folders_exist(const FileAccess *access, Error *error) {
    for (uint32_t i = 0; access && i < access->folders.len; i++) {
        struct stat status;
        if (stat(access->folders.at[i], &status) != 0 || !S_ISDIR(status.st_mode))
            return error_in_file(error, access->folders.at[i], "this is not a folder");
    }
    return true;
}

static bool read_named(Schema *schema, Inputs *inputs, const char *path) {
    char *listed = path_in_catalogs(inputs->glue, path);
    Source file;
    bool fine = source_read_bytes(&file, listed ? listed : path, inputs->error);
    schema->file = mem_string(file.name);
    if (fine && file.text.len > SCHEMA_SIZE_LIMIT)
        fine =
            error_in_file(inputs->error, file.name, "the schema is larger than the limit of %d MiB",
                          SCHEMA_SIZE_LIMIT >> 20);
    if (fine && strcmp(path, "-") == 0)
        schema->validator->standard_input = source_copy(&file);
    fine = fine && inputs_start(inputs, &file, listed != NULL);
    source_free(&file);
    free(listed);
    return fine;
}

bool schema_read(Schema *schema, const char *path, const FileAccess *access, Budget *budget,
                 Error *error) {
    *schema = (Schema){.values = value_types_new(),
                       .any_type = NONE,
                       .doctype_root = NONE,
                       .validator = NEW(Validator, 1)};
    names_add(&schema->strings, "");
    table_add(&schema->type_sets, (Span){0});
    Inputs inputs = {.glue = glue_load(error), .access = access, .budget = budget, .error = error};
    schema->validator->glue = inputs.glue;
    bool fine = inputs.glue && folders_exist(access, error) && read_named(schema, &inputs, path);
    if (fine) {
        XmlFileKind kind = xml_file_kind(&inputs.files.at[0].source);
        schema->is_xsd = kind == FILE_XSD;
        if (!schema->is_xsd)
            value_types_flatten_lists(schema->values);
        if (kind == FILE_DOCUMENT)
            schema->validator->holder = mem_string(names_get(&inputs.paths, 0));
        fine = schema->is_xsd ? read_xsd(schema, &inputs)
                              : read_dtd(schema, &inputs, kind == FILE_DOCUMENT);
    }
    inputs_free(&inputs);
    return fine;
}

static void paths_free(Paths *paths) {
    for (uint32_t i = 0; i < paths->len; i++)
        VEC_FREE(paths->at[i].steps);
    VEC_FREE(*paths);
}

void schema_free(Schema *schema) {
    for (uint32_t i = 0; i < schema->elements.len; i++) {
        VEC_FREE(schema->elements.at[i].substitutes);
        VEC_FREE(schema->elements.at[i].identities);
    }
    for (uint32_t i = 0; i < schema->types.len; i++) {
        VEC_FREE(schema->types.at[i].attributes);
        VEC_FREE(schema->types.at[i].namespaces);
    }
    for (uint32_t i = 0; i < schema->particles.len; i++)
        VEC_FREE(schema->particles.at[i].parts);
    for (uint32_t i = 0; i < schema->wildcards.len; i++)
        VEC_FREE(schema->wildcards.at[i].spaces);
    for (uint32_t i = 0; i < schema->identities.len; i++) {
        Identity *identity = &schema->identities.at[i];
        paths_free(&identity->selector);
        for (uint32_t f = 0; f < identity->fields.len; f++)
            paths_free(&identity->fields.at[f]);
        VEC_FREE(identity->fields);
    }
    VEC_FREE(schema->elements);
    VEC_FREE(schema->types);
    VEC_FREE(schema->particles);
    VEC_FREE(schema->wildcards);
    VEC_FREE(schema->attributes);
    VEC_FREE(schema->global_attributes);
    VEC_FREE(schema->identities);
    table_free(&schema->type_sets);
    table_free(&schema->prefixes);
    names_free(&schema->strings);
    value_types_free(schema->values);
    validator_free(schema->validator);
    error_clear(&schema->flaw);
    free(schema->file);
    free(schema->doctype);
    *schema = (Schema){0};
}
