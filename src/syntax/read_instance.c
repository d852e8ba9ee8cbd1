#include "syntax/read_instance.h"

#include "syntax/layout.h"
#include "syntax/slips.h"

bool read_operators(Parser *parser, bool unranked, Signature *signature, Names *operators) {
    while (parser_peek(parser, 0) != TOKEN_END) {
        const char *name = parser_name(parser, "a symbol");
        uint32_t arity = UNRANKED;
        if (name == NULL || (parser_take(parser, TOKEN_COLON) &&
                             !parser_small_number(parser, "an arity", ARITY_LIMIT, &arity)))
            return false;
        names_add(operators, name);
        if (unranked || arity != UNRANKED)
            signature_add(signature, name, unranked ? UNRANKED : arity);
        parser_take(parser, TOKEN_COMMA);
    }
    return true;
}

static bool read_signature(Reader *reader) {
    Instance *instance = reader->instance;
    bool fine = read_operators(reader->parser, instance->unranked, &instance->signature,
                               &reader->operators);
    reader->declared_symbols = signature_size(&instance->signature);
    reader->declared_names = names_size(&instance->signature.names);
    return fine;
}

static bool read_variables(Reader *reader) {
    while (parser_peek(reader->parser, 0) != TOKEN_END) {
        const char *name = parser_name(reader->parser, "a variable");
        if (name == NULL)
            return false;
        names_add(&reader->instance->theory.variables, name);
        parser_take(reader->parser, TOKEN_COMMA);
    }
    return true;
}

static bool read_state_list(Reader *reader, bool final) {
    Parser *parser = reader->parser;
    while (parser_peek(parser, 0) != TOKEN_END) {
        if (parser_peek(parser, 0) == TOKEN_ARROW || parser_peek(parser, 0) == TOKEN_OPEN)
            return parser_fail(parser, parser->at - 1,
                               "this looks like a rule, but no `Transitions` comes before it");
        uint32_t token = parser->at, state = read_state(reader), arity;
        if (state == NONE || (parser_take(parser, TOKEN_COLON) &&
                              !parser_small_number(parser, "an arity", ARITY_LIMIT, &arity)))
            return false;
        reader->instance->automaton.final.at[state] |= final;
        if (final)
            note_use(reader, state, token);
        parser_take(parser, TOKEN_COMMA);
    }
    reader->declared_states = instance_states(reader->instance);
    return true;
}

static bool read_plain_states(Reader *reader) {
    return read_state_list(reader, false);
}

static bool read_final_states(Reader *reader) {
    return read_state_list(reader, true);
}

static bool read_theory(Reader *reader) {
    Parser *parser = reader->parser;
    /* These are Timbuk's rules of approximation, not a theory. */
    if (parser_peek(parser, 0) == TOKEN_NAME && parser_is_keyword(parser, 1, "Rules"))
        return section_skip(parser, "named Equations");
    if (reader->instance->unranked && parser_peek(parser, 0) != TOKEN_END)
        return parser_fail(parser, parser->at, "a Hedge has no equations");
    return read_equations(reader);
}

static bool add_named(Parser *parser, uint32_t token, const NameScope *scope, uint32_t state,
                      Ids *states) {
    if (state == NONE)
        return parser_unknown(parser, token, scope->what, scope->names);
    if (span_contains(scope->merged, state))
        return parser_fail(parser, token,
                           "a constraint cannot name `%s`, which is in a rule between two states; "
                           "if that rule starts with a symbol, write it with () or put it in Ops",
                           parser_word(parser, token));
    VEC_PUSH(*states, state);
    return true;
}

bool resolve_in_scope(void *context, Parser *parser, uint32_t token, Ids *states) {
    const NameScope *scope = context;
    return add_named(parser, token, scope, names_find(scope->names, parser_word(parser, token)),
                     states);
}

static bool resolve_state(void *context, Parser *parser, uint32_t token, Ids *states) {
    Reader *reader = context;
    uint32_t state = reader->state_by_word[parser->tokens.list.at[token].word];
    NameScope scope = {&reader->instance->states, "state", ids_span(&reader->statements->merged)};
    if (state != NONE)
        note_use(reader, state, token);
    return add_named(parser, token, &scope, state, states);
}

static bool read_global_constraint(Reader *reader, const Sections *sections) {
    Statements *statements = reader->statements;
    ids_append(&statements->merged, ids_span(&reader->moves));
    ids_make_set(&statements->merged);
    ConstraintReader constraints = {reader->parser, &statements->conds, resolve_state, reader};
    LineCounter lines = {0};
    Ids parts = {0};
    bool fine = true;
    for (uint32_t i = 0; fine && i < sections->len; i++) {
        if (sections->at[i].kind != SECTION_CONSTRAINTS)
            continue;
        section_enter(reader->parser, &sections->at[i]);
        warn_of_percent_signs(reader->parser);
        VEC_PUSH(parts, read_statements(&constraints, statements, &lines));
        fine = VEC_LAST(parts) != NONE;
    }
    if (fine) {
        Constraint whole = {0};
        uint32_t root = cond_and(&statements->conds, ids_span(&parts));
        instance_constrain(reader->instance, &whole,
                           constraint_import(&whole, &statements->conds, root, NULL));
    }
    VEC_FREE(parts);
    return fine;
}

static bool read_sections(Reader *reader, const Sections *sections) {
    static const struct {
        SectionKind kind;
        bool (*read)(Reader *);
    } ORDER[] = {
        {SECTION_OPS, read_signature},       {SECTION_VARS, read_variables},
        {SECTION_STATES, read_plain_states}, {SECTION_FINAL, read_final_states},
        {SECTION_TRANSITIONS, read_rules},   {SECTION_EQUATIONS, read_theory},
    };
    Parser *parser = reader->parser;
    for (size_t step = 0; step < COUNT_OF(ORDER); step++) {
        for (uint32_t i = 0; i < sections->len; i++) {
            section_enter(parser, &sections->at[i]);
            if (sections->at[i].kind == ORDER[step].kind && !ORDER[step].read(reader))
                return false;
        }
    }
    const Section *transitions = sections_first(sections, SECTION_TRANSITIONS);
    if (transitions == NULL)
        return parser_fail(parser, VEC_LAST(*sections).end,
                           "the automaton has no `Transitions` section");
    if (!read_global_constraint(reader, sections) ||
        !(sections_first(sections, SECTION_FINAL) ||
          layout_may_lack_final_states(parser, sections)))
        return false;
    warn_of_states(reader);
    return eliminate_moves(reader, transitions->keyword);
}

Instance *read_instance(Parser *parser, const Sections *sections, const char *wanted,
                        Statements *statements) {
    Layout layout;
    if (!layout_find(&layout, parser, sections, wanted))
        return NULL;
    Reader reader = {.parser = parser,
                     .instance = instance_new(layout.name),
                     .statements = statements,
                     .state_by_word = mem_nones(names_size(&parser->tokens.words)),
                     .symbol_by_word = mem_nones(names_size(&parser->tokens.words))};
    reader.instance->unranked = layout.unranked;
    if (!read_sections(&reader, &layout.sections)) {
        instance_free(reader.instance);
        reader.instance = NULL;
    }
    names_free(&reader.operators);
    free(reader.state_by_word);
    free(reader.symbol_by_word);
    VEC_FREE(reader.moves);
    VEC_FREE(reader.mentions);
    VEC_FREE(reader.bare_constants);
    VEC_FREE(reader.heads);
    VEC_FREE(reader.children);
    VEC_FREE(reader.targets);
    VEC_FREE(reader.tests);
    VEC_FREE(layout.sections);
    return reader.instance;
}
