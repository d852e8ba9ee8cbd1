/* Reads a formula by recursive descent. Neighbouring constraint atoms become one condition. */
#include "front/mso/formula.h"

#include "syntax/read_constraint.h"
#include "syntax/read_instance.h"

typedef struct {
    Parser *parser;
    MsoFormula *formula;
    uint32_t largest_arity;
    uint32_t *bound;      /* by word: the variable in scope, or NONE */
    Ids words;            /* by variable */
    Ids hidden;           /* by variable: the one of that name that it hides, or NONE */
    Ids constrained;      /* pairs: a variable in a constraint atom and its token */
    uint32_t conjunction; /* the last that was read */
    Ids conjuncts;        /* its parts as they were written */
} FormulaReader;

static uint32_t read_iff(FormulaReader *reader);

static const Token *token_at(const FormulaReader *reader, uint32_t token) {
    return &reader->parser->tokens.list.at[token];
}

/* Adds a node that reaches from token `start` to the parser's place. */
static uint32_t add(FormulaReader *reader, uint32_t start, MsoNode node) {
    MsoFormula *formula = reader->formula;
    node.parts.at = arena_copy(&formula->arena, node.parts.at, node.parts.len * sizeof(uint32_t));
    node.begin = token_at(reader, start)->offset;
    node.end = token_at(reader, reader->parser->at)->offset;
    VEC_PUSH(formula->nodes, node);
    return formula->nodes.len - 1;
}

static uint32_t add_condition(FormulaReader *reader, uint32_t start, uint32_t cond) {
    return add(reader, start,
               (MsoNode){.kind = MSO_CONSTRAINT, .x = NONE, .y = NONE, .number = cond});
}

static uint32_t condition_of(const FormulaReader *reader, uint32_t node) {
    const MsoNode *at = &reader->formula->nodes.at[node];
    return at->kind == MSO_CONSTRAINT ? at->number : NONE;
}

static uint32_t add_not(FormulaReader *reader, uint32_t start, uint32_t part) {
    uint32_t cond = condition_of(reader, part);
    return cond != NONE ? add_condition(reader, start, cond_not(&reader->formula->constraint, cond))
                        : add(reader, start, (MsoNode){.kind = MSO_NOT, .parts = KEY(part)});
}

static uint32_t add_junction(FormulaReader *reader, uint32_t start, MsoKind kind, Span parts) {
    if (parts.len == 1)
        return parts.at[0];
    Ids conds = {0}, others = {0};
    for (uint32_t i = 0; i < parts.len; i++) {
        uint32_t cond = condition_of(reader, parts.at[i]);
        ids_append(cond == NONE ? &others : &conds, KEY(cond == NONE ? parts.at[i] : cond));
    }
    if (conds.len) {
        uint32_t cond =
            (kind == MSO_AND ? cond_and : cond_or)(&reader->formula->constraint, ids_span(&conds));
        VEC_PUSH(others, add_condition(reader, start, cond));
    }
    uint32_t node = others.len == 1
                        ? others.at[0]
                        : add(reader, start, (MsoNode){.kind = kind, .parts = ids_span(&others)});
    if (kind == MSO_AND) {
        reader->conjunction = node;
        reader->conjuncts.len = 0;
        ids_append(&reader->conjuncts, parts);
    }
    VEC_FREE(conds);
    VEC_FREE(others);
    return node;
}

static uint32_t variable_at(FormulaReader *reader, uint32_t token, bool set) {
    Parser *parser = reader->parser;
    uint32_t variable = reader->bound[token_at(reader, token)->word];
    const char *name = parser_word(parser, token);
    if (variable == NONE)
        parser_fail(parser, token, "the variable `%s` is not bound here; bind it with %s", name,
                    set ? "ex2 or all2" : "ex1 or all1");
    else if (reader->formula->is_set.at[variable] != set)
        parser_fail(parser, token, "`%s` is a %s, and a %s is needed here", name,
                    set ? "position" : "set", set ? "set" : "position");
    else
        return variable;
    return NONE;
}

static bool read_variable(FormulaReader *reader, bool set, uint32_t *variable) {
    Parser *parser = reader->parser;
    return parser_name(parser, set ? "a set variable" : "a position variable") &&
           (*variable = variable_at(reader, parser->at - 1, set)) != NONE;
}

static bool resolve_set(void *context, Parser *parser, uint32_t token, Ids *variables) {
    FormulaReader *reader = context;
    (void)parser;
    uint32_t variable = variable_at(reader, token, true);
    VEC_PUSH(*variables, variable);
    ids_append(&reader->constrained, KEY(variable, token));
    return variable != NONE;
}

static bool read_label(FormulaReader *reader, uint32_t *name) {
    Parser *parser = reader->parser;
    const Names *names = &reader->formula->terms->signature.names;
    const char *word = parser_name(parser, "a symbol");
    return word && ((*name = names_find(names, word)) != NONE ||
                    parser_unknown(parser, parser->at - 1, "symbol", names));
}

static bool read_successor_name(FormulaReader *reader, MsoNode *atom) {
    Parser *parser = reader->parser;
    const char *word = parser_word(parser, parser->at);
    if ((word[0] != 'S' && word[0] != 's') || word[1] == '\0' ||
        word[1 + strspn(word + 1, "0123456789")] != '\0')
        return parser_fail(parser, parser->at,
                           "there is no predicate `%s`; there are label, S1, S2, ..., child, next, "
                           "root and leaf, and membership is written `x in X`",
                           word);
    unsigned long long index = strtoull(word + 1, NULL, 10);
    if (index == 0 || index > ARITY_LIMIT)
        return parser_fail(parser, parser->at, "children are counted from 1 to the limit of %d",
                           ARITY_LIMIT);
    if (index > reader->largest_arity)
        parser_warn(parser, parser->at, "no symbol has %llu children, so `%s` never holds", index,
                    word);
    atom->kind = MSO_CHILD;
    atom->number = (uint32_t)index;
    parser->at++;
    return true;
}

static bool read_predicate_name(FormulaReader *reader, MsoNode *atom) {
    static const char *const NAMES[] = {[MSO_LABEL] = "label",
                                        [MSO_CHILD] = "child",
                                        [MSO_NEXT] = "next",
                                        [MSO_ROOT] = "root",
                                        [MSO_LEAF] = "leaf"};
    for (atom->kind = MSO_LABEL; atom->kind <= MSO_LEAF; atom->kind++)
        if (parser_take_keyword(reader->parser, NAMES[atom->kind]))
            return true;
    return read_successor_name(reader, atom);
}

static bool read_predicate(FormulaReader *reader, MsoNode *atom) {
    Parser *parser = reader->parser;
    if (!read_predicate_name(reader, atom) || !parser_need(parser, TOKEN_OPEN) ||
        !read_variable(reader, false, &atom->x))
        return false;
    if (atom->kind < MSO_ROOT &&
        !(parser_need(parser, TOKEN_COMMA) &&
          (atom->kind == MSO_LABEL ? read_label(reader, &atom->number)
                                   : read_variable(reader, false, &atom->y))))
        return false;
    return parser_need(parser, TOKEN_CLOSE);
}

static uint32_t read_atom(FormulaReader *reader) {
    Parser *parser = reader->parser;
    uint32_t start = parser->at;
    MsoNode atom = {.kind = MSO_EQUAL, .y = NONE};
    if (parser_peek(parser, 1) == TOKEN_OPEN)
        return read_predicate(reader, &atom) ? add(reader, start, atom) : NONE;
    if (!read_variable(reader, false, &atom.x))
        return NONE;
    bool negated = parser_take(parser, TOKEN_NE);
    if (!negated && parser_take_keyword(parser, "in")) {
        atom.kind = MSO_IN;
    } else if (!negated && !parser_take(parser, TOKEN_EQ)) {
        parser_expected(parser, "`in`, `=` or `!=`");
        return NONE;
    }
    if (!read_variable(reader, atom.kind == MSO_IN, &atom.y))
        return NONE;
    uint32_t node = add(reader, start, atom);
    return negated ? add_not(reader, start, node) : node;
}

static bool bind_variable(FormulaReader *reader, bool set) {
    if (parser_name(reader->parser, "a variable") == NULL)
        return false;
    uint32_t word = token_at(reader, reader->parser->at - 1)->word;
    VEC_PUSH(reader->words, word);
    VEC_PUSH(reader->hidden, reader->bound[word]);
    reader->bound[word] = reader->formula->is_set.len;
    VEC_PUSH(reader->formula->is_set, set);
    return true;
}

static uint32_t read_quantifier(FormulaReader *reader, MsoKind kind, bool set) {
    Parser *parser = reader->parser;
    uint32_t start = parser->at - 1, first = reader->words.len;
    do {
        if (!bind_variable(reader, set))
            return NONE;
    } while (parser_take(parser, TOKEN_COMMA));
    uint32_t count = reader->words.len - first;
    uint32_t body = parser_need(parser, TOKEN_COLON) ? read_iff(reader) : NONE;
    for (uint32_t v = first + count; v-- > first;)
        reader->bound[reader->words.at[v]] = reader->hidden.at[v];
    if (body == NONE)
        return NONE;
    return add(reader, start,
               (MsoNode){.kind = kind, .parts = KEY(body), .first = first, .count = count});
}

static uint32_t read_unary(FormulaReader *reader);

static uint32_t read_negation(FormulaReader *reader) {
    Parser *parser = reader->parser;
    uint32_t start = parser->at - 1;
    uint32_t part = parser_descend(parser) ? read_unary(reader) : NONE;
    parser->depth--;
    return part == NONE ? NONE : add_not(reader, start, part);
}

static uint32_t read_unary(FormulaReader *reader) {
    static const char *const QUANTIFIERS[] = {"ex1", "all1", "ex2", "all2"};
    Parser *parser = reader->parser;
    uint32_t start = parser->at;
    if (starts_constraint_atom(parser)) {
        uint32_t cond = read_constraint_atom(
            &(ConstraintReader){parser, &reader->formula->constraint, resolve_set, reader});
        return cond == NONE ? NONE : add_condition(reader, start, cond);
    }
    if (parser_take(parser, TOKEN_NOT) || parser_take_keyword(parser, "not"))
        return read_negation(reader);
    for (uint32_t i = 0; i < COUNT_OF(QUANTIFIERS); i++)
        if (parser_take_keyword(parser, QUANTIFIERS[i]))
            return read_quantifier(reader, i % 2 ? MSO_FORALL : MSO_EXISTS, i >= 2);
    if (parser_take_keyword(parser, "true"))
        return add(reader, start, (MsoNode){.kind = MSO_TRUE});
    if (parser_take_keyword(parser, "false"))
        return add_not(reader, start, add(reader, start, (MsoNode){.kind = MSO_TRUE}));
    if (parser_peek(parser, 0) == TOKEN_NAME)
        return read_atom(reader);
    if (!parser_take(parser, TOKEN_OPEN)) {
        parser_expected(parser, "a formula");
        return NONE;
    }
    uint32_t node = read_iff(reader);
    return node != NONE && parser_need(parser, TOKEN_CLOSE) ? node : NONE;
}

/* The operands of `and`, `or` or `=>`, which bind in that order. */
static uint32_t read_operands(FormulaReader *reader, TokenKind sign) {
    Parser *parser = reader->parser;
    uint32_t start = parser->at, node;
    Ids parts = {0};
    for (bool more = true; more;) {
        uint32_t at = parser->at;
        node = sign == TOKEN_AND ? read_unary(reader)
                                 : read_operands(reader, sign == TOKEN_OR ? TOKEN_AND : TOKEN_OR);
        if (node != NONE && sign == TOKEN_IMPLIES && parser_peek(parser, 0) == sign)
            node = add_not(reader, at, node);
        VEC_PUSH(parts, node);
        more = node != NONE && (parser_take(parser, sign) ||
                                (sign != TOKEN_IMPLIES &&
                                 parser_take_keyword(parser, sign == TOKEN_OR ? "or" : "and")));
    }
    if (node != NONE)
        node = add_junction(reader, start, sign == TOKEN_AND ? MSO_AND : MSO_OR, ids_span(&parts));
    VEC_FREE(parts);
    return node;
}

static uint32_t add_iff(FormulaReader *reader, uint32_t start, uint32_t left, uint32_t right) {
    uint32_t a = condition_of(reader, left), b = condition_of(reader, right);
    return a != NONE && b != NONE
               ? add_condition(reader, start, cond_iff(&reader->formula->constraint, a, b))
               : add(reader, start, (MsoNode){.kind = MSO_IFF, .parts = KEY(left, right)});
}

static uint32_t read_iff(FormulaReader *reader) {
    Parser *parser = reader->parser;
    uint32_t start = parser->at, depth = parser->depth, node = NONE;
    do {
        uint32_t side = parser_descend(parser) ? read_operands(reader, TOKEN_IMPLIES) : NONE;
        node = node == NONE || side == NONE ? side : add_iff(reader, start, node, side);
    } while (node != NONE && parser_take(parser, TOKEN_IFF));
    parser->depth = depth;
    return node;
}

static bool find_leading_block(FormulaReader *reader) {
    Parser *parser = reader->parser;
    MsoFormula *formula = reader->formula;
    for (const MsoNode *node; (node = &formula->nodes.at[formula->body])->kind == MSO_EXISTS &&
                              formula->is_set.at[node->first];
         formula->body = node->parts.at[0])
        for (uint32_t v = node->first; v < node->first + node->count; v++)
            names_add_fresh(&formula->leading,
                            names_get(&parser->tokens.words, reader->words.at[v]));
    for (uint32_t i = 0; i < reader->constrained.len; i += 2) {
        uint32_t token = reader->constrained.at[i + 1];
        if (reader->constrained.at[i] >= mso_leading(formula))
            return parser_fail(parser, token,
                               "`%s` is not a variable of the leading `ex2` block; with constraint "
                               "atoms over other variables this logic is undecidable",
                               parser_word(parser, token));
    }
    return true;
}

static bool has_arities(const FormulaReader *reader, const Sections *sections) {
    for (uint32_t i = 0; i + 1 < sections->len; i++)
        for (uint32_t token = sections->at[i].begin; token < sections->at[i].end; token++)
            if (token_at(reader, token)->kind == TOKEN_COLON)
                return true;
    return false;
}

static bool all_have_arities(FormulaReader *reader, const Section *ops) {
    for (uint32_t token = ops->begin; token < ops->end; token++)
        if (token_at(reader, token)->kind == TOKEN_NAME &&
            token_at(reader, token - 1)->kind != TOKEN_COLON &&
            token_at(reader, token + 1)->kind != TOKEN_COLON)
            return parser_fail(reader->parser, token,
                               "`%s` has no arity; give one to every symbol for ranked terms, or "
                               "to none for unranked ones",
                               parser_word(reader->parser, token));
    return true;
}

/* Reads the sections before the last, which is the formula. */
static bool read_signature(FormulaReader *reader, const Sections *sections) {
    Parser *parser = reader->parser;
    Instance *terms = reader->formula->terms;
    terms->unranked = !has_arities(reader, sections);
    Names operators = {0};
    bool fine = true, leaves = terms->unranked;
    for (uint32_t i = 0; fine && i + 1 < sections->len; i++) {
        const Section *section = &sections->at[i];
        section_enter(parser, section);
        if (section->kind != SECTION_OPS)
            parser_fail(parser, section->keyword, "a file with a formula has no `%s` section",
                        section_name(section->kind));
        fine = section->kind == SECTION_OPS &&
               read_operators(parser, terms->unranked, &terms->signature, &operators) &&
               (terms->unranked || all_have_arities(reader, section));
    }
    names_free(&operators);
    for (uint32_t symbol = 0; symbol < signature_size(&terms->signature); symbol++) {
        uint32_t arity = symbol_arity(&terms->signature, symbol);
        reader->largest_arity = MAX(reader->largest_arity, arity);
        leaves |= arity == 0;
    }
    if (fine && signature_size(&terms->signature) == 0)
        return parser_fail(parser, 0, "a formula needs an `Ops` section with a symbol before it");
    if (fine && !leaves)
        parser_warn(parser, 0, "no symbol has arity 0, so there are no terms");
    return fine;
}

static bool read_body(FormulaReader *reader, const Section *section) {
    Parser *parser = reader->parser;
    section_enter(parser, section);
    reader->formula->body = read_iff(reader);
    if (reader->formula->body == NONE)
        return false;
    parser_take(parser, TOKEN_SEMICOLON);
    return parser_peek(parser, 0) == TOKEN_END
               ? find_leading_block(reader)
               : parser_expected(parser, "`and`, `or`, `=>`, `<=>` or the end of the formula");
}

static uint32_t token_from(const FormulaReader *reader, uint32_t token, uint32_t offset) {
    while (token_at(reader, token)->offset < offset)
        token++;
    return token;
}

static void add_statements(const FormulaReader *reader, Statements *statements) {
    const MsoFormula *formula = reader->formula;
    Span nodes = reader->conjunction == formula->body ? ids_span(&reader->conjuncts)
                                                      : (Span){&formula->body, 1};
    LineCounter lines = {0};
    for (uint32_t i = 0, end = 0; i < nodes.len; i++) {
        const MsoNode *node = &formula->nodes.at[nodes.at[i]];
        uint32_t begin = token_from(reader, end, node->begin);
        end = token_from(reader, begin, node->end);
        VEC_PUSH(statements->list,
                 (Statement){parser_words(reader->parser, begin, end),
                             source_line(&formula->source, &lines, node->begin), nodes.at[i]});
    }
}

MsoFormula *mso_read(Parser *parser, const Sections *sections, Statements *statements) {
    MsoFormula *formula = NEW(MsoFormula, 1);
    formula->terms = instance_new("Models");
    formula->source = source_copy(parser->source);
    FormulaReader reader = {.parser = parser,
                            .formula = formula,
                            .conjunction = NONE,
                            .bound = mem_nones(names_size(&parser->tokens.words))};
    bool fine = read_signature(&reader, sections) && read_body(&reader, &VEC_LAST(*sections));
    mso_gather_atoms(formula);
    if (fine)
        add_statements(&reader, statements);
    VEC_FREE(reader.conjuncts);
    free(reader.bound);
    VEC_FREE(reader.words);
    VEC_FREE(reader.hidden);
    VEC_FREE(reader.constrained);
    if (!fine)
        mso_free(formula);
    return fine ? formula : NULL;
}
