#include "syntax/read_constraint.h"

static bool is_comparison(TokenKind kind) {
    return kind == TOKEN_SAME || kind == TOKEN_DIFFERENT;
}

static bool starts_comparison(const Parser *parser) {
    return parser_peek(parser, 0) == TOKEN_OPEN_SET ||
           (parser_peek(parser, 0) == TOKEN_NAME && is_comparison(parser_peek(parser, 1)));
}

bool starts_constraint_atom(const Parser *parser) {
    TokenKind first = parser_peek(parser, 0);
    return starts_comparison(parser) || first == TOKEN_BAR || first == TOKEN_BARS ||
           first == TOKEN_MINUS || first == TOKEN_PLUS || parser_is_number(parser, 0);
}

static bool read_member(ConstraintReader *reader, Ids *states) {
    Parser *parser = reader->parser;
    return parser_name(parser, "a name or a set of names") &&
           reader->resolve(reader->context, parser, parser->at - 1, states);
}

static uint32_t read_set(ConstraintReader *reader) {
    Parser *parser = reader->parser;
    Ids states = {0};
    bool fine = true;
    if (!parser_take(parser, TOKEN_OPEN_SET)) {
        fine = read_member(reader, &states);
    } else if (!parser_take(parser, TOKEN_CLOSE_SET)) {
        do
            fine = read_member(reader, &states);
        while (fine && parser_take(parser, TOKEN_COMMA));
        fine = fine && parser_need(parser, TOKEN_CLOSE_SET);
    }
    uint32_t set = fine ? constraint_set(reader->constraint, ids_span(&states)) : NONE;
    VEC_FREE(states);
    return set;
}

static uint32_t read_comparison(ConstraintReader *reader) {
    Parser *parser = reader->parser;
    uint32_t left = read_set(reader);
    TokenKind sign = parser_peek(parser, 0);
    if (left == NONE || !(is_comparison(sign) || parser_expected(parser, "`~` or `!~`")))
        return NONE;
    parser->at++;
    uint32_t right = read_set(reader);
    if (right == NONE)
        return NONE;
    return cond_compare(reader->constraint, sign == TOKEN_SAME ? COND_EQUAL : COND_DIFFERENT, left,
                        right);
}

/* An inequality as it is gathered: sum relation bound. */
typedef struct {
    Sum sum;
    mpz_t bound, number;
} Inequality;

static bool read_summand(ConstraintReader *reader, bool negative, Inequality *inequality) {
    Parser *parser = reader->parser;
    bool numbered = parser_is_number(parser, 0);
    mpz_set_ui(inequality->number, 1);
    if (numbered && !parser_number(parser, inequality->number))
        return false;
    if (negative)
        mpz_neg(inequality->number, inequality->number);
    if (numbered && !parser_take(parser, TOKEN_STAR)) {
        mpz_sub(inequality->bound, inequality->bound, inequality->number);
        return true;
    }
    TokenKind bar = parser_peek(parser, 0);
    if (!parser_take(parser, TOKEN_BAR) && !parser_take(parser, TOKEN_BARS))
        return parser_expected(parser,
                               numbered ? "`|S|` or `||S||`" : "a number, `|S|` or `||S||`");
    uint32_t set = read_set(reader);
    if (set == NONE || !parser_need(parser, bar))
        return false;
    sum_add(&inequality->sum, inequality->number, set, bar == TOKEN_BARS);
    return true;
}

static bool at_sign(const Parser *parser) {
    return parser_peek(parser, 0) == TOKEN_PLUS || parser_peek(parser, 0) == TOKEN_MINUS;
}

static bool read_side(ConstraintReader *reader, bool right_side, Inequality *inequality) {
    Parser *parser = reader->parser;
    do {
        bool negative = right_side;
        for (; at_sign(parser); parser->at++)
            negative ^= parser_peek(parser, 0) == TOKEN_MINUS;
        if (!read_summand(reader, negative, inequality))
            return false;
    } while (at_sign(parser));
    return true;
}

static bool at_relation(const Parser *parser) {
    return parser_peek(parser, 0) >= TOKEN_LE && parser_peek(parser, 0) <= TOKEN_GT;
}

static bool read_relation(Parser *parser, Relation *relation, mpz_ptr bound) {
    TokenKind sign = parser_peek(parser, 0);
    if (!at_relation(parser))
        return parser_expected(parser, "one of `<=`, `<`, `=`, `!=`, `>=` and `>`");
    parser->at++;
    *relation = sign == TOKEN_EQ   ? REL_EQ
                : sign == TOKEN_NE ? REL_NE
                : sign <= TOKEN_LT ? REL_LE
                                   : REL_GE;
    if (sign == TOKEN_LT)
        mpz_sub_ui(bound, bound, 1);
    if (sign == TOKEN_GT)
        mpz_add_ui(bound, bound, 1);
    return true;
}

/* Sets *right to the first token of the right side. */
static uint32_t read_inequality(ConstraintReader *reader, uint32_t *right) {
    Inequality inequality = {0};
    mpz_inits(inequality.bound, inequality.number, NULL);
    Relation relation = REL_EQ;
    uint32_t cond = NONE;
    bool fine = read_side(reader, false, &inequality) &&
                read_relation(reader->parser, &relation, inequality.bound);
    *right = reader->parser->at;
    if (fine && read_side(reader, true, &inequality))
        cond = cond_linear(reader->constraint, &inequality.sum, relation, inequality.bound);
    sum_free(&inequality.sum);
    mpz_clears(inequality.bound, inequality.number, NULL);
    return cond;
}

uint32_t read_constraint_atom(ConstraintReader *reader) {
    Parser *parser = reader->parser;
    if (starts_comparison(parser))
        return read_comparison(reader);
    uint32_t right = 0, cond = read_inequality(reader, &right);
    Ids links = {0};
    /* In a chain, each right side is read again as the next left side. */
    while (cond != NONE && at_relation(parser)) {
        VEC_PUSH(links, cond);
        parser->at = right;
        cond = read_inequality(reader, &right);
    }
    if (cond != NONE && links.len) {
        VEC_PUSH(links, cond);
        cond = cond_and(reader->constraint, ids_span(&links));
    }
    VEC_FREE(links);
    return cond;
}

static uint32_t read_primary(ConstraintReader *reader) {
    Parser *parser = reader->parser;
    if (starts_constraint_atom(parser))
        return read_constraint_atom(reader);
    if (parser_take_keyword(parser, "true"))
        return cond_constant(reader->constraint, true);
    if (parser_take_keyword(parser, "false"))
        return cond_constant(reader->constraint, false);
    if (parser_take(parser, TOKEN_NAME)) {
        parser_expected(parser, "`~` or `!~` (a count is written |q|)");
        return NONE;
    }
    if (!parser_take(parser, TOKEN_OPEN)) {
        parser_expected(parser, "a constraint");
        return NONE;
    }
    uint32_t cond = parser_descend(parser) ? read_condition(reader) : NONE;
    parser->depth--;
    return cond != NONE && parser_need(parser, TOKEN_CLOSE) ? cond : NONE;
}

static uint32_t read_negation(ConstraintReader *reader) {
    Parser *parser = reader->parser;
    bool negated = false;
    while (!starts_comparison(parser) &&
           (parser_take(parser, TOKEN_NOT) || parser_take_keyword(parser, "not")))
        negated = !negated;
    uint32_t cond = read_primary(reader);
    return cond != NONE && negated ? cond_not(reader->constraint, cond) : cond;
}

/* The operators that take a list, from the tightest. */
typedef enum { LEVEL_AND, LEVEL_OR, LEVEL_IMPLIES } Level;

static bool take_operator(Parser *parser, Level level) {
    if (level == LEVEL_IMPLIES)
        return parser_take(parser, TOKEN_IMPLIES);
    return parser_take(parser, level == LEVEL_AND ? TOKEN_AND : TOKEN_OR) ||
           parser_take_keyword(parser, level == LEVEL_AND ? "and" : "or");
}

static uint32_t read_level(ConstraintReader *reader, Level level) {
    Ids parts = {0};
    uint32_t cond;
    do {
        /* a => b => c is: not a, or not b, or c. */
        if (level == LEVEL_IMPLIES && parts.len)
            VEC_LAST(parts) = cond_not(reader->constraint, VEC_LAST(parts));
        cond = level == LEVEL_AND ? read_negation(reader) : read_level(reader, level - 1);
        VEC_PUSH(parts, cond);
    } while (cond != NONE && take_operator(reader->parser, level));
    if (cond != NONE)
        cond = (level == LEVEL_AND ? cond_and : cond_or)(reader->constraint, ids_span(&parts));
    VEC_FREE(parts);
    return cond;
}

uint32_t read_condition(ConstraintReader *reader) {
    Parser *parser = reader->parser;
    uint32_t depth = parser->depth, cond = read_level(reader, LEVEL_IMPLIES);
    while (cond != NONE && parser_take(parser, TOKEN_IFF)) {
        uint32_t right = parser_descend(parser) ? read_level(reader, LEVEL_IMPLIES) : NONE;
        cond = right == NONE ? NONE : cond_iff(reader->constraint, cond, right);
    }
    parser->depth = depth;
    return cond;
}

uint32_t read_statements(ConstraintReader *reader, Statements *statements, LineCounter *lines) {
    Parser *parser = reader->parser;
    Ids parts = {0};
    bool fine = true;
    while (fine && parser_peek(parser, 0) != TOKEN_END) {
        if (parser_take(parser, TOKEN_SEMICOLON))
            continue;
        uint32_t begin = parser->at, offset = parser->tokens.list.at[begin].offset;
        VEC_PUSH(parts, read_condition(reader));
        if (statements && VEC_LAST(parts) != NONE)
            VEC_PUSH(statements->list,
                     (Statement){parser_words(parser, begin, parser->at),
                                 lines ? source_line(parser->source, lines, offset) : 0,
                                 VEC_LAST(parts)});
        fine = VEC_LAST(parts) != NONE &&
               (parser_peek(parser, 0) == TOKEN_END || parser_need(parser, TOKEN_SEMICOLON));
    }
    uint32_t cond = fine ? cond_and(reader->constraint, ids_span(&parts)) : NONE;
    VEC_FREE(parts);
    return cond;
}

uint32_t read_constraints(ConstraintReader *reader) {
    return read_statements(reader, NULL, NULL);
}

bool read_whole_sum(ConstraintReader *reader, Sum *sum, mpz_ptr constant) {
    Inequality inequality = {0};
    mpz_inits(inequality.bound, inequality.number, NULL);
    bool fine = read_side(reader, false, &inequality) &&
                (parser_peek(reader->parser, 0) == TOKEN_END ||
                 parser_expected(reader->parser, "`+`, `-` or the end of the sum"));
    *sum = inequality.sum;
    mpz_neg(constant, inequality.bound);
    mpz_clears(inequality.bound, inequality.number, NULL);
    return fine;
}
