#include "front/xml/schema/validator.h"

#include "front/xml/schema/xml_names.h"

static bool is_list_of(bool (*is_item)(const char *), const char *text) {
    Text token = {0};
    bool fine = *text != '\0';
    while (fine && xml_next_token(&text, " ", &token))
        fine = is_item(token.at);
    text_free(&token);
    return fine;
}

bool dtd_value_fits(const Schema *schema, const DtdAttribute *attribute, const char *text) {
    switch (attribute->token) {
    case TOKEN_CDATA:
        return true;
    case TOKEN_ID:
    case TOKEN_IDREF:
    case TOKEN_ENTITY:
        return xml_is_name(text);
    case TOKEN_IDREFS:
    case TOKEN_ENTITIES:
        return is_list_of(xml_is_name, text);
    case TOKEN_NMTOKEN:
        return xml_is_nmtoken(text);
    case TOKEN_NMTOKENS:
        return is_list_of(xml_is_nmtoken, text);
    default:
        return span_contains(table_key(&schema->validator->choices, attribute->choices),
                             names_find(&schema->strings, text));
    }
}

void dtd_normalise(GlueToken token, const char *text, Text *out) {
    size_t start = out->len;
    text_add(out, token == TOKEN_CDATA ? text : "");
    while (token != TOKEN_CDATA && *(text += strspn(text, " "))) {
        size_t length = strcspn(text, " ");
        text_add(out, out->len > start ? " " : "");
        text_add_bytes(out, text, length);
        text += length;
    }
}

void validator_free(Validator *validator) {
    if (validator == NULL)
        return;
    if (validator->grammar)
        validator->glue->grammar_free(validator->grammar);
    index_free(&validator->elements);
    index_free(&validator->types);
    index_free(&validator->attributes);
    VEC_FREE(validator->doubts);
    VEC_FREE(validator->dtd_types);
    VEC_FREE(validator->dtd_attributes);
    table_free(&validator->choices);
    VEC_FREE(validator->unparsed);
    VEC_FREE(validator->entities);
    names_free(&validator->readable);
    free(validator->holder);
    source_free(&validator->standard_input);
    free(validator);
}
