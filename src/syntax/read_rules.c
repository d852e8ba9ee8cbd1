/* The Transitions section, ranked and unranked. */
#include "syntax/reader.h"

uint32_t read_state(Reader *reader) {
    Parser *parser = reader->parser;
    if (!parser_take(parser, TOKEN_NAME)) {
        parser_expected(parser, "a state");
        return NONE;
    }
    uint32_t *state = &reader->state_by_word[parser->tokens.list.at[parser->at - 1].word];
    if (*state == NONE) {
        *state = instance_state(reader->instance, parser_word(parser, parser->at - 1));
        VEC_PUSH(reader->mentions, (Mention){parser->at - 1, NONE});
    }
    return *state;
}

static uint32_t read_child(Reader *reader) {
    uint32_t state = read_state(reader);
    if (state != NONE)
        note_use(reader, state, reader->parser->at - 1);
    return state;
}

static bool read_states(Reader *reader, uint32_t (*read)(Reader *), TokenKind separator,
                        Ids *states) {
    do {
        VEC_PUSH(*states, read(reader));
        if (VEC_LAST(*states) == NONE)
            return false;
    } while (parser_take(reader->parser, separator));
    return true;
}

static uint32_t read_choice(Reader *reader);

static uint32_t read_repetition(Reader *reader) {
    Parser *parser = reader->parser;
    Hedge *hedge = &reader->instance->hedge;
    uint32_t regex;
    if (parser_take(parser, TOKEN_OPEN)) {
        regex = parser_descend(parser) ? read_choice(reader) : NONE;
        parser->depth--;
        if (regex == NONE || !parser_need(parser, TOKEN_CLOSE))
            return NONE;
    } else {
        uint32_t state = read_child(reader);
        if (state == NONE)
            return NONE;
        regex = regex_make(hedge, REGEX_STATE, KEY(state));
    }
    /* Any string of these signs means one of the three. */
    bool optional = false, repeated = false;
    for (;; parser->at++) {
        TokenKind sign = parser_peek(parser, 0);
        if (sign != TOKEN_STAR && sign != TOKEN_PLUS && sign != TOKEN_QUESTION)
            break;
        optional |= sign != TOKEN_PLUS;
        repeated |= sign != TOKEN_QUESTION;
    }
    if (!optional && !repeated)
        return regex;
    return regex_make(hedge,
                      !repeated  ? REGEX_OPTION
                      : optional ? REGEX_STAR
                                 : REGEX_PLUS,
                      KEY(regex));
}

static uint32_t read_sequence(Reader *reader) {
    Parser *parser = reader->parser;
    Ids parts = {0};
    uint32_t part = 0;
    while (part != NONE &&
           (parser_peek(parser, 0) == TOKEN_NAME || parser_peek(parser, 0) == TOKEN_OPEN)) {
        part = read_repetition(reader);
        VEC_PUSH(parts, part);
    }
    if (part != NONE && parser_peek(parser, 0) == TOKEN_COMMA)
        parser_fail(parser, parser->at, "in a Hedge, children follow each other without commas");
    uint32_t regex = error_is_set(parser->error)
                         ? NONE
                         : regex_make(&reader->instance->hedge, REGEX_SEQUENCE, ids_span(&parts));
    VEC_FREE(parts);
    return regex;
}

static uint32_t read_choice(Reader *reader) {
    Ids parts = {0};
    uint32_t regex;
    do {
        regex = read_sequence(reader);
        VEC_PUSH(parts, regex);
    } while (regex != NONE && parser_take(reader->parser, TOKEN_BAR));
    if (regex != NONE)
        regex = regex_make(&reader->instance->hedge, REGEX_CHOICE, ids_span(&parts));
    VEC_FREE(parts);
    return regex;
}

static bool read_targets(Reader *reader) {
    reader->targets.len = 0;
    return parser_need(reader->parser, TOKEN_ARROW) &&
           read_states(reader, read_state, TOKEN_BAR, &reader->targets);
}

static bool at_tests(const Parser *parser) {
    return parser_is_keyword(parser, 0, "where") && parser_peek(parser, 1) == TOKEN_NAME;
}

static bool read_brother(Reader *reader, uint32_t arity, uint32_t *index) {
    Parser *parser = reader->parser;
    if (!parser_small_number(parser, "the number of a child", ARITY_LIMIT, index))
        return false;
    if (*index == 0 || *index > arity)
        return parser_fail(parser, parser->at - 1,
                           "there is no child %u: this rule has %u, counted from 1", *index, arity);
    --*index;
    return true;
}

static bool read_tests(Reader *reader) {
    Parser *parser = reader->parser;
    reader->tests.len = 0;
    if (!at_tests(parser))
        return true;
    if (reader->instance->unranked)
        return parser_fail(parser, parser->at, "a Hedge has no tests between brothers");
    parser->at++;
    uint32_t arity = NONE;
    for (uint32_t i = 0; i < reader->heads.len; i++)
        arity = MIN(arity, reader->heads.at[i].arity);
    do {
        BrotherTest test = {0};
        if (!read_brother(reader, arity, &test.left))
            return false;
        test.equal = parser_take(parser, TOKEN_SAME);
        if (!test.equal && !parser_take(parser, TOKEN_DIFFERENT))
            return parser_expected(parser, "`~` or `!~`");
        if (!read_brother(reader, arity, &test.right))
            return false;
        VEC_PUSH(reader->tests, test);
    } while (parser_take(parser, TOKEN_COMMA));
    return true;
}

static bool read_head(Reader *reader) {
    Parser *parser = reader->parser;
    Head head = {.token = parser->at, .first_child = reader->children.len};
    if (parser_name(parser, reader->heads.len ? "a symbol" : "a rule") == NULL)
        return false;
    head.bracketed = parser_peek(parser, 0) == TOKEN_OPEN;
    if (reader->instance->unranked)
        head.regex = head.bracketed
                         ? read_repetition(reader)
                         : regex_make(&reader->instance->hedge, REGEX_SEQUENCE, (Span){0});
    else if (parser_take(parser, TOKEN_OPEN) && !parser_take(parser, TOKEN_CLOSE) &&
             !(read_states(reader, read_child, TOKEN_COMMA, &reader->children) &&
               (parser_take(parser, TOKEN_CLOSE) || parser_expected(parser, "`,` or `)`"))))
        return false;
    head.arity = reader->children.len - head.first_child;
    if (head.arity > ARITY_LIMIT)
        return parser_fail(parser, head.token, "this rule has more children than the limit of %d",
                           ARITY_LIMIT);
    VEC_PUSH(reader->heads, head);
    return head.regex != NONE;
}

/* The state that a head stands for if its rules to declared states are between states, or NONE. */
static uint32_t moved_state(const Reader *reader, const Head *head) {
    if (head->bracketed || reader->instance->unranked)
        return NONE;
    uint32_t from = reader->state_by_word[reader->parser->tokens.list.at[head->token].word];
    return from < reader->declared_states &&
                   names_find(&reader->operators, parser_word(reader->parser, head->token)) == NONE
               ? from
               : NONE;
}

static uint32_t symbol_of(Reader *reader, const Head *head) {
    Signature *signature = &reader->instance->signature;
    uint32_t arity = reader->instance->unranked ? UNRANKED : head->arity,
             *symbol = &reader->symbol_by_word[reader->parser->tokens.list.at[head->token].word];
    if (*symbol == NONE || symbol_arity(signature, *symbol) != arity)
        *symbol = signature_add(signature, parser_word(reader->parser, head->token), arity);
    return *symbol;
}

static void add_rules(Reader *reader, const Head *head) {
    Instance *instance = reader->instance;
    uint32_t from = moved_state(reader, head);
    Rule rule = {.symbol = NONE,
                 .arity = head->arity,
                 .children = head->arity ? reader->children.at + head->first_child : NULL,
                 .test_count = reader->tests.len,
                 .tests = reader->tests.at};
    for (uint32_t i = 0; i < reader->targets.len; i++) {
        rule.target = reader->targets.at[i];
        if (from != NONE && rule.target < reader->declared_states) {
            ids_append(&reader->moves, KEY(from, rule.target));
            note_use(reader, from, head->token);
            continue;
        }
        if (rule.symbol == NONE)
            rule.symbol = symbol_of(reader, head);
        if (instance->unranked)
            VEC_PUSH(instance->hedge.rules, (HedgeRule){rule.symbol, head->regex, rule.target});
        else
            automaton_add_rule(&instance->automaton, rule);
    }
    if (!head->bracketed && rule.symbol != NONE)
        VEC_PUSH(reader->bare_constants, head->token);
}

static bool too_expanded(Reader *reader, uint32_t token) {
    return parser_fail(reader->parser, token,
                       "written out, the rules with `|` and those between states add more than the "
                       "limit of %d states",
                       EXPANSION_LIMIT);
}

static bool read_rule(Reader *reader) {
    reader->heads.len = reader->children.len = 0;
    do {
        if (!read_head(reader))
            return false;
    } while (parser_take(reader->parser, TOKEN_BAR));
    if (!read_targets(reader) || !read_tests(reader))
        return false;
    uint64_t targets = reader->targets.len, tests = reader->tests.len;
    for (uint32_t i = 0; i < reader->heads.len; i++) {
        const Head *head = &reader->heads.at[i];
        reader->expansion += (targets - 1) * (head->arity + tests) + (i ? targets + tests : 0);
        if (reader->expansion > EXPANSION_LIMIT)
            return too_expanded(reader, reader->heads.at[0].token);
    }
    for (uint32_t i = 0; i < reader->heads.len; i++)
        add_rules(reader, &reader->heads.at[i]);
    return true;
}

bool read_rules(Reader *reader) {
    while (parser_peek(reader->parser, 0) != TOKEN_END)
        if (!read_rule(reader))
            return false;
    return true;
}

typedef struct {
    Groups moves, into;
    uint32_t *stamp;
    Ids found;
} Mover;

/* Finds `from` and the states that it moves to in any number of steps. Returns the moves seen. */
static uint64_t reach(Mover *mover, uint32_t from) {
    uint64_t seen = 0;
    mover->found.len = 0;
    VEC_PUSH(mover->found, from);
    mover->stamp[from] = from;
    for (uint32_t i = 0; i < mover->found.len; i++) {
        Span next = groups_get(&mover->moves, mover->found.at[i]);
        seen += next.len;
        for (uint32_t j = 0; j < next.len; j++) {
            if (mover->stamp[next.at[j]] != from)
                VEC_PUSH(mover->found, next.at[j]);
            mover->stamp[next.at[j]] = from;
        }
    }
    return seen;
}

/* Measures the copies before any is made, so that a refusal costs no memory. */
static void measure_copies(Reader *reader, Mover *mover) {
    const Automaton *automaton = &reader->instance->automaton;
    for (uint32_t q = 0; q < reader->declared_states && reader->expansion <= EXPANSION_LIMIT; q++) {
        Span rules = groups_get(&mover->into, q);
        uint64_t size = 0;
        for (uint32_t r = 0; r < rules.len; r++)
            size += 1 + automaton->rules.at[rules.at[r]].arity;
        uint64_t seen = size ? reach(mover, q) : 0;
        reader->expansion += seen ? MAX(seen, (mover->found.len - 1) * size) : 0;
    }
}

static void copy_rules(Automaton *automaton, Mover *mover, uint32_t from) {
    Span rules = groups_get(&mover->into, from);
    if (rules.len == 0)
        return;
    reach(mover, from);
    for (uint32_t i = 1; i < mover->found.len; i++) {
        for (uint32_t r = 0; r < rules.len; r++) {
            Rule rule = automaton->rules.at[rules.at[r]];
            rule.target = mover->found.at[i];
            VEC_PUSH(automaton->rules, rule);
        }
    }
}

bool eliminate_moves(Reader *reader, uint32_t blamed_token) {
    if (reader->moves.len == 0)
        return true;
    Automaton *automaton = &reader->instance->automaton;
    uint32_t states = automaton_states(automaton);
    Mover mover = {.into = automaton_rules_into(automaton), .stamp = mem_nones(states)};
    for (uint32_t i = 0; i < reader->moves.len; i += 2)
        groups_add(&mover.moves, reader->moves.at[i], reader->moves.at[i + 1]);
    groups_close(&mover.moves, states);
    measure_copies(reader, &mover);
    bool fits = reader->expansion <= EXPANSION_LIMIT;
    free(mover.stamp);
    mover.stamp = mem_nones(states);
    for (uint32_t from = 0; fits && from < reader->declared_states; from++)
        copy_rules(automaton, &mover, from);
    VEC_FREE(mover.found);
    free(mover.stamp);
    groups_free(&mover.moves);
    groups_free(&mover.into);
    return fits || too_expanded(reader, blamed_token);
}
