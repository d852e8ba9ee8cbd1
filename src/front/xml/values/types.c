/* Making types: the built-in ones, restrictions, lists and unions. */
#include "front/xml/values/pattern.h"
#include "front/xml/values/type.h"

#include <string.h>

#define YEAR "-?([1-9][0-9]{3,}|0[0-9]{3})"
#define MONTH "(0[1-9]|1[0-2])"
#define DAY "(0[1-9]|[12][0-9]|3[01])"
#define TIME "(([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\\.[0-9]+)?|24:00:00(\\.0+)?)"
#define ZONE "(Z|[+\\-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))?"
#define DECIMAL "[+\\-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)"
#define FLOAT DECIMAL "([eE][+\\-]?[0-9]+)?|-?INF|NaN"
#define SECONDS "([0-9]+(\\.[0-9]+)?|\\.[0-9]+)S"
#define PERIOD "T([0-9]+H([0-9]+M)?(" SECONDS ")?|[0-9]+M(" SECONDS ")?|" SECONDS ")"
#define LOCAL "[\\i-[:]][\\c-[:]]*"
#define SIX_BITS "[A-Za-z0-9+/] ?"

/* A primitive has no base. A list has its item for a base. */
static const struct {
    const char *name, *base, *pattern, *low, *high;
    Primitive primitive;
    unsigned traits;
} BUILT_IN[] = {
    {"anySimpleType", .primitive = PRIMITIVE_ANY},
    {"string", .primitive = PRIMITIVE_STRING},
    {"anyURI", .primitive = PRIMITIVE_URI},
    {"QName", NULL, "(" LOCAL ":)?" LOCAL, .primitive = PRIMITIVE_QNAME, TRAIT_QNAME},
    {"NOTATION", NULL, "(" LOCAL ":)?" LOCAL, .primitive = PRIMITIVE_NOTATION, TRAIT_QNAME},
    {"boolean", NULL, "true|false|1|0", .primitive = PRIMITIVE_BOOLEAN},
    {"decimal", NULL, DECIMAL, .primitive = PRIMITIVE_DECIMAL},
    {"hexBinary", NULL, "([0-9a-fA-F]{2})*", .primitive = PRIMITIVE_HEX},
    {"base64Binary", NULL,
     "((" SIX_BITS "){4})*((" SIX_BITS "){2}[AEIMQUYcgkosw048] ?=|" SIX_BITS "[AQgw] ?= ?=)?",
     .primitive = PRIMITIVE_BASE64},
    {"float", NULL, FLOAT, .primitive = PRIMITIVE_FLOAT},
    {"double", NULL, FLOAT, .primitive = PRIMITIVE_DOUBLE},
    {"duration", NULL,
     "-?P(([0-9]+Y([0-9]+M)?([0-9]+D)?|[0-9]+M([0-9]+D)?|[0-9]+D)(" PERIOD ")?|" PERIOD ")",
     .primitive = PRIMITIVE_DURATION},
    {"dateTime", NULL, YEAR "-" MONTH "-" DAY "T" TIME ZONE, .primitive = PRIMITIVE_DATE_TIME},
    {"time", NULL, TIME ZONE, .primitive = PRIMITIVE_TIME},
    {"date", NULL, YEAR "-" MONTH "-" DAY ZONE, .primitive = PRIMITIVE_DATE},
    {"gYearMonth", NULL, YEAR "-" MONTH ZONE, .primitive = PRIMITIVE_YEAR_MONTH},
    {"gYear", NULL, YEAR ZONE, .primitive = PRIMITIVE_YEAR},
    {"gMonthDay", NULL, "--" MONTH "-" DAY ZONE, .primitive = PRIMITIVE_MONTH_DAY},
    {"gDay", NULL, "---" DAY ZONE, .primitive = PRIMITIVE_DAY},
    {"gMonth", NULL, "--" MONTH "(--)?" ZONE, .primitive = PRIMITIVE_MONTH},
    {"normalizedString", .base = "string"},
    {"token", .base = "string"},
    {"language", "token", .pattern = "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"},
    {"NMTOKEN", "token", .pattern = "\\c+"},
    {"Name", "token", .pattern = "\\i\\c*"},
    {"NCName", "token", .pattern = LOCAL},
    {"ID", "NCName", .traits = TRAIT_ID},
    {"IDREF", "NCName", .traits = TRAIT_IDREF},
    {"ENTITY", "NCName", .traits = TRAIT_ENTITY},
    {"NMTOKENS", "NMTOKEN", .traits = TRAIT_LIST},
    {"IDREFS", "IDREF", .traits = TRAIT_LIST},
    {"ENTITIES", "ENTITY", .traits = TRAIT_LIST},
    {"integer", "decimal", .pattern = "[+\\-]?[0-9]+"},
    {"nonPositiveInteger", "integer", .high = "0"},
    {"negativeInteger", "integer", .high = "-1"},
    {"nonNegativeInteger", "integer", .low = "0"},
    {"positiveInteger", "integer", .low = "1"},
    {"long", "integer", .low = "-9223372036854775808", .high = "9223372036854775807"},
    {"int", "integer", .low = "-2147483648", .high = "2147483647"},
    {"short", "integer", .low = "-32768", .high = "32767"},
    {"byte", "integer", .low = "-128", .high = "127"},
    {"unsignedLong", "integer", .low = "0", .high = "18446744073709551615"},
    {"unsignedInt", "integer", .low = "0", .high = "4294967295"},
    {"unsignedShort", "integer", .low = "0", .high = "65535"},
    {"unsignedByte", "integer", .low = "0", .high = "255"},
};

static const ValueType UNRESTRICTED = {.white = WHITE_COLLAPSE,
                                       .pattern = {RX_ANYTHING, RX_ANYTHING},
                                       .most = NONE,
                                       .total_digits = NONE,
                                       .fraction_digits = NONE};

ValueTypes *value_types_new(void) {
    ValueTypes *types = NEW(ValueTypes, 1);
    regexes_init(&types->rx);
    VEC_RESIZE(types->built_in, COUNT_OF(BUILT_IN));
    return types;
}

void value_types_flatten_lists(ValueTypes *types) {
    types->flat_lists = true;
}

void value_types_free(ValueTypes *types) {
    if (types == NULL)
        return;
    supplies_free(types);
    for (uint32_t i = 0; i < types->enumerations.len; i++) {
        names_free(types->enumerations.at[i]);
        free(types->enumerations.at[i]);
    }
    VEC_FREE(types->enumerations);
    arena_free(&types->arena);
    regexes_free(&types->rx);
    VEC_FREE(types->all);
    VEC_FREE(types->built_in);
    names_free(&types->spelt);
    names_free(&types->spellings);
    VEC_FREE(types->spellings_of);
    free(types);
}

static uint32_t add_type(ValueTypes *types, ValueType type) {
    type.counted = false;
    VEC_PUSH(types->all, type);
    return types->all.len - 1;
}

/* A bound that cannot be read is left out, which only admits more. */
static void set_bound(ValueTypes *types, Primitive primitive, const char *text, bool open,
                      Bound *bound) {
    Text key = {0};
    for (size_t row = 0; row < COUNT_OF(BUILT_IN); row++)
        if (primitive && BUILT_IN[row].primitive == primitive &&
            value_read(types, value_type_builtin(types, BUILT_IN[row].name), text, &key))
            *bound = (Bound){arena_string(&types->arena, text_string(&key)), open};
    text_free(&key);
}

static ValueType built_in_at(ValueTypes *types, size_t row) {
    const char *name = BUILT_IN[row].name;
    uint32_t base = BUILT_IN[row].base ? value_type_builtin(types, BUILT_IN[row].base) : NONE;
    base = BUILT_IN[row].traits & TRAIT_LIST ? value_type_list(types, base) : base;
    ValueType type = base == NONE ? UNRESTRICTED : types->all.at[base];
    type.primitive = base == NONE ? BUILT_IN[row].primitive : type.primitive;
    type.traits |= BUILT_IN[row].traits;
    type.least = (type.traits & TRAIT_LIST) != 0;
    type.language = strcmp(name, "language") == 0;
    type.fraction_digits = strcmp(name, "integer") == 0 ? 0 : type.fraction_digits;
    type.white = base == NONE && type.primitive <= PRIMITIVE_STRING ? WHITE_PRESERVE
                 : strcmp(name, "normalizedString") == 0            ? WHITE_REPLACE
                                                                    : WHITE_COLLAPSE;
    for (Reading r = SURE; BUILT_IN[row].pattern && r <= MAYBE; r++)
        type.pattern[r] = pattern_known(&types->rx, BUILT_IN[row].pattern, r);
    if (BUILT_IN[row].low)
        set_bound(types, type.primitive, BUILT_IN[row].low, false, &type.low);
    if (BUILT_IN[row].high)
        set_bound(types, type.primitive, BUILT_IN[row].high, false, &type.high);
    return type;
}

uint32_t value_type_builtin(ValueTypes *types, const char *name) {
    for (size_t row = 0; row < COUNT_OF(BUILT_IN); row++) {
        if (strcmp(BUILT_IN[row].name, name) != 0)
            continue;
        if (types->built_in.at[row] == 0)
            types->built_in.at[row] = add_type(types, built_in_at(types, row)) + 1;
        return types->built_in.at[row] - 1;
    }
    return NONE;
}

static void apply_facet(ValueTypes *types, ValueType *type, Facet facet) {
    FacetKind kind = facet.kind;
    uint32_t number = (uint32_t)MIN(strtoull(facet.text, NULL, 10), NONE - 1);
    if (kind == FACET_LENGTH || kind == FACET_MIN_LENGTH)
        type->least = MAX(type->least, number);
    if (kind == FACET_LENGTH || kind == FACET_MAX_LENGTH)
        type->most = MIN(type->most, number);
    if (kind == FACET_TOTAL_DIGITS)
        type->total_digits = MIN(type->total_digits, number);
    if (kind == FACET_FRACTION_DIGITS)
        type->fraction_digits = MIN(type->fraction_digits, number);
    if (kind == FACET_WHITE_SPACE)
        type->white = MAX(type->white, strstr(facet.text, "collapse")  ? WHITE_COLLAPSE
                                       : strstr(facet.text, "replace") ? WHITE_REPLACE
                                                                       : WHITE_PRESERVE);
    if (kind >= FACET_MIN_INCLUSIVE && kind <= FACET_MAX_EXCLUSIVE &&
        type->primitive >= PRIMITIVE_DECIMAL)
        set_bound(types, type->primitive, facet.text, kind >= FACET_MIN_EXCLUSIVE,
                  kind == FACET_MIN_INCLUSIVE || kind == FACET_MIN_EXCLUSIVE ? &type->low
                                                                             : &type->high);
}

static bool add_patterns(ValueTypes *types, ValueType *type, const Facet *facets, uint32_t count,
                         Error *error) {
    bool fine = true;
    for (Reading r = SURE; r <= MAYBE; r++) {
        Ids terms = {0};
        for (uint32_t i = 0; fine && i < count; i++) {
            if (facets[i].kind == FACET_PATTERN) {
                VEC_PUSH(terms, pattern_read(&types->rx, facets[i].text, r, error));
                fine = VEC_LAST(terms) != NONE;
            }
        }
        if (fine && terms.len)
            type->pattern[r] = rx_all_of(
                &types->rx, KEY(type->pattern[r], rx_any_of(&types->rx, ids_span(&terms))));
        type->patterned |= terms.len > 0;
        VEC_FREE(terms);
    }
    return fine;
}

static void add_enumeration(ValueTypes *types, ValueType *type, uint32_t base, const Facet *facets,
                            uint32_t count) {
    Names *keys = NULL;
    Text key = {0};
    for (uint32_t i = 0; i < count; i++) {
        if (facets[i].kind != FACET_ENUMERATION)
            continue;
        if (keys == NULL) {
            type->listed = keys = NEW(Names, 1);

            VEC_PUSH(types->enumerations, keys);
        }
        if (value_read(types, base, facets[i].text, &key))
            names_add(keys, text_string(&key));
        else
            type->unread++;
    }
    text_free(&key);
}

uint32_t value_type_restricted(ValueTypes *types, uint32_t base, const Facet *facets,
                               uint32_t count, Error *error) {
    ValueType type = types->all.at[base];
    for (uint32_t i = 0; i < count; i++)
        apply_facet(types, &type, facets[i]);
    add_enumeration(types, &type, base, facets, count);
    return add_patterns(types, &type, facets, count, error) ? add_type(types, type) : NONE;
}

static uint32_t add_compound(ValueTypes *types, Variety variety, Span parts) {
    ValueType type = UNRESTRICTED;
    type.variety = variety;
    type.parts =
        (Span){arena_copy(&types->arena, parts.at, parts.len * sizeof *parts.at), parts.len};
    type.traits = variety == VARIETY_LIST ? TRAIT_LIST : TRAIT_UNION;
    for (uint32_t i = 0; i < parts.len; i++)
        type.traits |= types->all.at[parts.at[i]].traits;
    return add_type(types, type);
}

uint32_t value_type_list(ValueTypes *types, uint32_t item) {
    return add_compound(types, VARIETY_LIST, KEY(item));
}

uint32_t value_type_union(ValueTypes *types, Span members) {
    return add_compound(types, VARIETY_UNION, members);
}

unsigned value_type_traits(const ValueTypes *types, uint32_t type) {
    return types->all.at[type].traits;
}

uint32_t value_type_item(ValueTypes *types, uint32_t list, uint32_t *fewest) {
    const ValueType *type = &types->all.at[list];
    *fewest = MAX(type->least, 1U);
    return type->variety == VARIETY_LIST ? type->parts.at[0] : list;
}

uint32_t normal_texts(ValueTypes *types, const ValueType *type, Reading reading) {
    static const char *const FORMS[] = {"[\\s\\S]*", "[ \\S]*", "(\\S+( \\S+)*)?"};
    uint32_t form = pattern_known(&types->rx, FORMS[type->white], reading);
    return rx_all_of(&types->rx, KEY(type->pattern[reading], form));
}
