#include "syntax/slips.h"

#include <ctype.h>
#include <strings.h>

/* A file with more suspects of one kind, or more states, was written by a tool. It gets one line
 * for the kind, and no search for near names. */
enum { MOST_SLIPS = 5, MOST_TYPED_STATES = 5000 };

/* Among more states, one whose number is near is near by chance. */
enum { MOST_NUMBERED_STATES = 100 };

static const char DIGITS[] = "0123456789";

static bool *produced_states(const Reader *reader) {
    const Instance *instance = reader->instance;
    bool *produced = NEW(bool, instance_states(instance));
    for (uint32_t r = 0; r < instance->automaton.rules.len; r++)
        produced[instance->automaton.rules.at[r].target] = true;
    for (uint32_t r = 0; r < instance->hedge.rules.len; r++)
        produced[instance->hedge.rules.at[r].target] = true;
    for (uint32_t i = 0; i < reader->moves.len; i += 2)
        produced[reader->moves.at[i + 1]] |= reader->moves.at[i] != reader->moves.at[i + 1];
    return produced;
}

/* By symbol: the state of its own name if a rule with no ranked children leads there, else the
 * target of any such rule, else NONE. */
static uint32_t *states_of_constants(const Instance *instance) {
    uint32_t *states = mem_nones(signature_size(&instance->signature));
    for (uint32_t r = 0; r < instance->automaton.rules.len + instance->hedge.rules.len; r++) {
        Rule rule = instance->unranked ? (Rule){.symbol = instance->hedge.rules.at[r].symbol,
                                                .target = instance->hedge.rules.at[r].target}
                                       : instance->automaton.rules.at[r];
        if (rule.arity == 0 &&
            (states[rule.symbol] == NONE || !strcmp(symbol_name(&instance->signature, rule.symbol),
                                                    state_name(instance, rule.target))))
            states[rule.symbol] = rule.target;
    }
    return states;
}

static bool is_used(const Reader *reader, uint32_t state) {
    return reader->mentions.at[state].use != NONE;
}

/* The nearest name among the states that are `wanted`, or NULL. */
static const char *nearest_state(const Instance *instance, uint32_t state, const bool *wanted) {
    if (instance_states(instance) > MOST_TYPED_STATES)
        return NULL;
    Names names = {0};
    for (uint32_t q = 0; q < instance_states(instance); q++)
        if (wanted[q] && q != state)
            names_add(&names, state_name(instance, q));
    const char *name = names_nearest(&names, state_name(instance, state));
    name = name ? state_name(instance, names_find(&instance->states, name)) : NULL;
    names_free(&names);
    return name;
}

/* Whether a near name shows a misspelling, as q13 beside q12 does not. */
static bool shows_misspelling(const char *name, const char *near) {
    for (; near; name++, near++) {
        name += strspn(name, DIGITS);
        near += strspn(near, DIGITS);
        if (*name != *near || *name == '\0')
            return *name != *near;
    }
    return false;
}

static bool warn_of_constant(const Reader *reader, uint32_t state) {
    const Instance *instance = reader->instance;
    const char *name = state_name(instance, state);
    uint32_t symbol = signature_find(&instance->signature, name, 0);
    if (symbol == NONE || isdigit((unsigned char)name[0]))
        return false;
    uint32_t *states = states_of_constants(instance);
    Text advice = {0};
    if (states[symbol] != NONE)
        text_format(&advice, "did you mean `%s`?", state_name(instance, states[symbol]));
    else
        text_format(&advice, "add a rule such as `%s() -> %s`", name, name);
    parser_warn(reader->parser, reader->mentions.at[state].use,
                "`%s` is a %s, but is used here as a state that no rule produces; %s", name,
                instance->unranked ? "symbol" : "constant", text_string(&advice));
    text_free(&advice);
    free(states);
    return true;
}

/* Returns false, and says nothing, if there is nothing to suggest for one of several states. */
static bool warn_of_dead_state(const Reader *reader, uint32_t state, const bool *produced,
                               bool alone) {
    if (warn_of_constant(reader, state))
        return true;
    const char *name = state_name(reader->instance, state),
               *near = nearest_state(reader->instance, state, produced);
    bool few = instance_states(reader->instance) <= MOST_NUMBERED_STATES;
    if (near == NULL || !((alone && few) || shows_misspelling(name, near)))
        return false;
    parser_warn(reader->parser, reader->mentions.at[state].use,
                "no rule produces the state `%s`; did you mean `%s`?", name, near);
    return true;
}

/* Returns whether there is a state that is used and that no rule produces. */
static bool warn_of_dead_states(const Reader *reader, const bool *produced) {
    Ids dead = {0}, rest = {0};
    for (uint32_t q = 0; q < instance_states(reader->instance); q++)
        if (!produced[q] && is_used(reader, q))
            VEC_PUSH(dead, q);
    for (uint32_t i = 0; i < dead.len; i++)
        if (dead.len > MOST_SLIPS ||
            !warn_of_dead_state(reader, dead.at[i], produced, dead.len == 1))
            VEC_PUSH(rest, dead.at[i]);
    if (rest.len) {
        Text list = {0};
        names_describe(&reader->instance->states, ids_span(&rest), &list);
        parser_warn(reader->parser, reader->mentions.at[rest.at[0]].use,
                    "no rule produces the state%s %s", rest.len > 1 ? "s" : "", text_string(&list));
        text_free(&list);
    }
    bool any = dead.len > 0;
    VEC_FREE(dead);
    VEC_FREE(rest);
    return any;
}

/* A misspelt target makes a state that is not declared and leads nowhere. */
static void warn_of_stray_states(const Reader *reader) {
    const Instance *instance = reader->instance;
    bool *used = NEW(bool, instance_states(instance));
    Ids strays = {0};
    for (uint32_t q = 0; q < instance_states(instance); q++) {
        used[q] = is_used(reader, q);
        if (!used[q] && q >= reader->declared_states)
            VEC_PUSH(strays, q);
    }
    for (uint32_t i = 0; i < strays.len && strays.len <= MOST_SLIPS; i++) {
        const char *name = state_name(instance, strays.at[i]),
                   *near = nearest_state(instance, strays.at[i], used);
        if (shows_misspelling(name, near))
            parser_warn(reader->parser, reader->mentions.at[strays.at[i]].first,
                        "the state `%s` is not final, and nothing uses it; did you mean `%s`?",
                        name, near);
    }
    VEC_FREE(strays);
    free(used);
}

static bool is_declared_constant(const Reader *reader, const char *name) {
    const Signature *signature = &reader->instance->signature;
    if (names_find(&signature->names, name) < reader->declared_names)
        return signature_find(signature, name, 0) < reader->declared_symbols;
    return names_find(&reader->operators, name) != NONE;
}

/* With a rule `a -> a`, the name is plainly meant as both a constant and a state. */
static Ids states_read_as_constants(const Reader *reader, const bool *produced) {
    const Instance *instance = reader->instance;
    uint32_t *states = NULL;
    bool *seen = NEW(bool, instance_states(instance));
    Ids tokens = {0};
    for (uint32_t i = 0; i < reader->bare_constants.len; i++) {
        uint32_t token = reader->bare_constants.at[i];
        uint32_t state = reader->state_by_word[reader->parser->tokens.list.at[token].word];
        if (state == NONE || !produced[state] || seen[state])
            continue;
        seen[state] = true;
        const char *name = state_name(instance, state);
        if (is_declared_constant(reader, name))
            continue;
        states = states ? states : states_of_constants(instance);
        if (states[signature_find(&instance->signature, name, 0)] != state)
            VEC_PUSH(tokens, token);
    }
    free(states);
    free(seen);
    return tokens;
}

static void warn_of_states_as_constants(const Reader *reader, const bool *produced) {
    Ids tokens = states_read_as_constants(reader, produced);
    if (tokens.len > MOST_SLIPS)
        parser_warn(reader->parser, tokens.at[0], "`%s` and %u more states are read as constants",
                    parser_word(reader->parser, tokens.at[0]), tokens.len - 1);
    for (uint32_t i = 0; i < tokens.len && tokens.len <= MOST_SLIPS; i++) {
        const char *name = parser_word(reader->parser, tokens.at[i]);
        bool may_move = !reader->instance->unranked && names_find(&reader->operators, name) == NONE;
        parser_warn(reader->parser, tokens.at[i],
                    "`%s` is a state, but is read here as a constant; write `%s()` if that is "
                    "meant%s",
                    name, name, may_move ? ", or else list both states under `States`" : "");
    }
    VEC_FREE(tokens);
}

void warn_of_states(const Reader *reader) {
    bool *produced = produced_states(reader);
    /* One misspelt target can make both a dead state and a stray one. */
    if (!warn_of_dead_states(reader, produced))
        warn_of_stray_states(reader);
    warn_of_states_as_constants(reader, produced);
    free(produced);
}

static const char *past_blanks(const char *text) {
    for (size_t length; *text != '\n' && character_is_blank(utf8_next(text, &length));)
        text += length;
    return text;
}

static bool starts_with_word(const char *text, const char *word) {
    return strncasecmp(text, word, strlen(word)) == 0 &&
           !isalpha((unsigned char)text[strlen(word)]);
}

/* Whether the comment at `sign` reads as a percentage or a remainder, and not as prose: the sign
 * touches a number, or an operand comes next and no ordinary word after that. */
static bool reads_as_arithmetic(const char *sign) {
    if (isdigit((unsigned char)sign[-1]))
        return true;
    const char *operand = past_blanks(sign + 1);
    operand += strspn(operand, "(|");
    bool count = operand[-1] == '|' || strncmp(operand, "‖", strlen("‖")) == 0;
    bool letter = isalpha((unsigned char)operand[0]) && !isalpha((unsigned char)operand[1]);
    size_t length = letter ? 1 : strspn(operand, DIGITS);
    const char *rest = past_blanks(operand + length);
    return count || (length > 0 && (!isalpha((unsigned char)*rest) ||
                                    starts_with_word(rest, "and") || starts_with_word(rest, "or")));
}

void warn_of_percent_signs(Parser *parser) {
    Parser view = *parser;
    const Ids *signs = &parser->tokens.percent_signs;
    for (uint32_t i = 0; i < signs->len; i += 2) {
        view.at = signs->at[i];
        TokenKind before = view.at < parser->at ? TOKEN_END : parser_peek(&view, 0);
        bool operand = before == TOKEN_BAR || before == TOKEN_BARS ||
                       (before == TOKEN_NAME && parser_is_number(&view, 0));
        if (operand && reads_as_arithmetic(parser->source->text.at + signs->at[i + 1]))
            parser_warn_at(parser, signs->at[i + 1],
                           "`%%` starts a comment, so the rest of this line is not read; a "
                           "constraint has no remainder or percentage");
    }
}

bool refuse_percent_signs(Parser *parser) {
    const Ids *signs = &parser->tokens.percent_signs;
    return signs->len == 0 ||
           source_error(parser->source, signs->at[1], parser->error, "there is no operator `%%`");
}
