#include "front/xml/schema/xml_names.h"

#include "syntax/source.h"

static bool starts_name(uint32_t code) {
    static const uint32_t RANGES[][2] = {
        {'a', 'z'},       {'A', 'Z'},       {':', ':'},       {'_', '_'},
        {0xc0, 0xd6},     {0xd8, 0xf6},     {0xf8, 0x2ff},    {0x370, 0x37d},
        {0x37f, 0x1fff},  {0x200c, 0x200d}, {0x2070, 0x218f}, {0x2c00, 0x2fef},
        {0x3001, 0xd7ff}, {0xf900, 0xfdcf}, {0xfdf0, 0xfffd}, {0x10000, 0xeffff}};
    for (size_t i = 0; i < COUNT_OF(RANGES); i++)
        if (code >= RANGES[i][0] && code <= RANGES[i][1])
            return true;
    return false;
}

static bool continues_name(uint32_t code) {
    return (code >= '0' && code <= '9') || code == '-' || code == '.' || code == 0xb7 ||
           (code >= 0x300 && code <= 0x36f) || code == 0x203f || code == 0x2040 ||
           starts_name(code);
}

bool xml_is_nmtoken(const char *text) {
    size_t length = 0;
    for (; *text; text += length)
        if (!continues_name(utf8_next(text, &length)))
            return false;
    return length > 0;
}

bool xml_is_name(const char *text) {
    size_t length;
    return starts_name(utf8_next(text, &length)) && xml_is_nmtoken(text);
}

bool xml_is_qualified(const char *name) {
    const char *local = xml_local_name(name);
    return local == name || (name[0] != ':' && !strchr(local, ':') && xml_is_name(local));
}

const char *xml_declared_prefix(const char *name) {
    if (strncmp(name, "xmlns", 5) != 0)
        return NULL;
    return name[5] == ':' ? name + 6 : name[5] ? NULL : "";
}

bool xml_next_token(const char **list, const char *separators, Text *token) {
    *list += strspn(*list, separators);
    size_t length = strcspn(*list, separators);
    text_clear(token);
    text_add_bytes(token, *list, length);
    *list += length;
    return length > 0;
}

static uint32_t prefix_number(Bindings *bindings, const char *prefix, size_t length) {
    uint32_t number = names_add_bytes(&bindings->prefixes, prefix, length);
    if (number == bindings->bound.len)
        VEC_PUSH(bindings->bound, NONE);
    return number;
}

void xml_add_escaped(Text *out, const char *text) {
    static const char SIGNS[] = "<>&\"";
    static const char *const ENTITIES[] = {"&lt;", "&gt;", "&amp;", "&quot;"};
    for (; *text; text++) {
        const char *sign = strchr(SIGNS, *text);
        if (sign)
            text_add(out, ENTITIES[sign - SIGNS]);
        else if ((unsigned char)*text < ' ')
            text_format(out, "&#%d;", *text);
        else
            text_add_char(out, *text);
    }
}

void bindings_add(Bindings *bindings, const char *prefix, const char *space) {
    uint32_t number = prefix_number(bindings, prefix, strlen(prefix));
    ids_append(&bindings->shadowed, KEY(number, bindings->bound.at[number]));
    bindings->bound.at[number] = *space ? names_add(&bindings->spaces, space) : NONE;
}

void bindings_undo(Bindings *bindings, uint32_t mark) {
    while (bindings->shadowed.len > mark) {
        uint32_t space = VEC_POP(bindings->shadowed);
        bindings->bound.at[VEC_POP(bindings->shadowed)] = space;
    }
}

const char *bindings_space(Bindings *bindings, const char *name) {
    if (strncmp(name, "xml:", 4) == 0)
        return XML_SPACE;
    const char *colon = strchr(name, ':');
    uint32_t prefix = prefix_number(bindings, name, colon ? (size_t)(colon - name) : 0);
    uint32_t space = bindings->bound.at[prefix];
    return space != NONE ? names_get(&bindings->spaces, space) : colon ? NULL : "";
}

void bindings_free(Bindings *bindings) {
    names_free(&bindings->prefixes);
    names_free(&bindings->spaces);
    VEC_FREE(bindings->bound);
    VEC_FREE(bindings->shadowed);
}
