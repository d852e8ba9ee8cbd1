/* Reads the grammar of Catra, and `<=`, and refuses what Catra holds invalid. */
#include "automata/trim.h"
#include "base/bounds.h"
#include "front/strings/par.h"
#include "front/strings/scanner.h"
#include "syntax/keywords.h"

#include <strings.h>

static const long LARGEST_NUMBER = 999999999999999999;

static uint32_t read_counter(Scanner *in, Par *par) {
    size_t offset = in->start;
    uint32_t counter = scanner_name(in, &par->counter_names, "a counter");
    if (counter == par->counters.len)
        VEC_PUSH(par->counters, (ParCounter){.owner = NONE, .offset = offset});
    return counter;
}

static void read_declaration(Scanner *in, Par *par) {
    scanner_expect(in, "int");
    do {
        size_t offset = in->start;
        uint32_t counter = read_counter(in, par);
        if (par->counters.at[counter].declared)
            scanner_fail(in, offset, "the counter `%s` is declared twice",
                         names_get(&par->counter_names, counter));
        par->counters.at[counter].declared = true;
    } while (scanner_accept(in, ","));
}

static uint32_t read_letter(Scanner *in) {
    if (!scanner_accept(in, "#"))
        return (uint32_t)scanner_number(in, PAR_LAST_LETTER, "a character code");
    char letter = *scanner_text(in);
    if (in->kind != SCANNED_NAME || in->end != in->start + 1 || letter == '_')
        scanner_wanted(in, "one letter after `#`");
    scanner_advance(in);
    return (unsigned char)letter;
}

typedef struct {
    uint32_t counter;
    int32_t amount;
    size_t offset;
} Step;

static int by_counter(const void *left, const void *right) {
    const Step *a = left, *b = right;
    if (a->counter != b->counter)
        return a->counter < b->counter ? -1 : 1;
    return (a->offset > b->offset) - (a->offset < b->offset);
}

/* Of two steps of one counter the last holds, as in Catra. */
static uint32_t read_effect(Scanner *in, Par *par) {
    if (!scanner_accept(in, "{") || scanner_accept(in, "}"))
        return 0;
    VEC(Step) steps = {0};
    do {
        uint32_t counter = read_counter(in, par);
        bool down = scanner_accept(in, "-=");
        if (!down && !scanner_accept(in, "+="))
            scanner_wanted(in, "`+=` or `-=`");
        down ^= scanner_accept(in, "-");
        int32_t amount = (int32_t)scanner_number(in, INT32_MAX, "a step");
        VEC_PUSH(steps, (Step){counter, down ? -amount : amount, in->start});
    } while (scanner_accept(in, ","));
    scanner_expect(in, "}");
    qsort(steps.at, steps.len, sizeof *steps.at, by_counter);
    Ids key = {0};
    for (uint32_t i = 0; i < steps.len; i++)
        if (i + 1 == steps.len || steps.at[i + 1].counter != steps.at[i].counter)
            ids_append(&key, KEY(steps.at[i].counter, (uint32_t)steps.at[i].amount));
    uint32_t effect = table_add(&par->effects, ids_span(&key));
    VEC_FREE(key);
    VEC_FREE(steps);
    return effect;
}

static void read_move(Scanner *in, Par *par, ParAutomaton *automaton) {
    ParMove move = {.high = PAR_LAST_LETTER, .offset = in->start};
    move.from = scanner_name(in, &automaton->states, "`init`, `accepting`, a transition or `}`");
    scanner_expect(in, "->");
    move.to = scanner_name(in, &automaton->states, "a state");
    scanner_expect(in, "[");
    if (!scanner_accept(in, "any")) {
        move.low = read_letter(in);
        move.high = scanner_accept(in, ",") ? read_letter(in) : move.low;
    }
    scanner_expect(in, "]");
    move.effect = read_effect(in, par);
    VEC_PUSH(automaton->moves, move);
}

/* A state may be named like a keyword. */
static bool accept_keyword(Scanner *in, const char *word) {
    return scanner_at(in, word) && !scanner_next_is(in, "->") && scanner_accept(in, word);
}

/* Catra drops the moves that lie on no path from any `init` to an accepting state, whatever their
 * letters, before it asks who steps a counter. So a counter that only they step is any integer. */
static void drop_dead_moves(ParAutomaton *automaton, Span inits) {
    Automaton graph = {0};
    VEC_RESIZE(graph.final, names_size(&automaton->states));
    for (uint32_t i = 0; i < inits.len; i++)
        graph.final.at[inits.at[i]] = true;
    for (uint32_t m = 0; m < automaton->moves.len; m++) {
        const ParMove *move = &automaton->moves.at[m];
        automaton_add_rule(&graph, (Rule){.target = move->from, .arity = 1, .children = &move->to});
    }
    for (uint32_t i = 0; i < automaton->accepting.len; i++)
        automaton_add_rule(&graph, (Rule){.target = automaton->accepting.at[i]});
    bool *live = useful_rules(&graph);
    uint32_t kept = 0;
    for (uint32_t m = 0; m < automaton->moves.len; m++)
        if (live[m])
            automaton->moves.at[kept++] = automaton->moves.at[m];
    automaton->moves.len = kept;
    free(live);
    automaton_free(&graph);
}

/* Gives the last automaton the counters that a move of it steps. */
static void claim_counters(Scanner *in, Par *par, const ParMove *move) {
    Span steps = table_key(&par->effects, move->effect);
    uint32_t automaton = par->automata.len - 1;
    for (uint32_t i = 0; i < steps.len; i += 2) {
        ParCounter *counter = &par->counters.at[steps.at[i]];
        if (counter->owner == NONE) {
            counter->owner = automaton;
            counter->slot = VEC_LAST(par->automata).counters.len;
            VEC_PUSH(VEC_LAST(par->automata).counters, steps.at[i]);
        } else if (counter->owner != automaton) {
            scanner_fail(in, move->offset, "the counter `%s` already belongs to the automaton `%s`",
                         names_get(&par->counter_names, steps.at[i]),
                         names_get(&par->automaton_names, par->automata.at[counter->owner].name));
        }
    }
}

static void read_automaton(Scanner *in, Par *par) {
    size_t offset = in->start;
    uint32_t name = scanner_name(in, &par->automaton_names, "the name of the automaton");
    VEC_PUSH(par->automata, (ParAutomaton){.name = name, .initial = NONE});
    ParAutomaton *automaton = &VEC_LAST(par->automata);
    Ids inits = {0};
    scanner_expect(in, "{");
    while (!error_is_set(in->error) && !scanner_accept(in, "}")) {
        if (accept_keyword(in, "init")) {
            automaton->initial = scanner_name(in, &automaton->states, "a state");
            VEC_PUSH(inits, automaton->initial);
        } else if (accept_keyword(in, "accepting")) {
            do
                VEC_PUSH(automaton->accepting, scanner_name(in, &automaton->states, "a state"));
            while (scanner_accept(in, ","));
        } else {
            read_move(in, par, automaton);
        }
        scanner_expect(in, ";");
    }
    ids_make_set(&automaton->accepting);
    if (automaton->initial == NONE)
        scanner_fail(in, offset, "the automaton `%s` has no `init`",
                     names_get(&par->automaton_names, name));
    drop_dead_moves(automaton, ids_span(&inits));
    for (uint32_t m = 0; m < automaton->moves.len && !error_is_set(in->error); m++)
        claim_counters(in, par, &automaton->moves.at[m]);
    VEC_FREE(inits);
}

static void read_block(Scanner *in, Par *par) {
    scanner_expect(in, "{");
    while (scanner_accept(in, "automaton")) {
        read_automaton(in, par);
        scanner_expect(in, ";");
    }
    if (!scanner_accept(in, "}"))
        scanner_wanted(in, "`automaton` or `}`");
}

static void read_sum(Scanner *in, Par *par, long side, ParFormula *comparison) {
    long sign = side;
    do {
        ParTerm term = {scanner_accept(in, "-") ? -sign : sign, NONE};
        bool bare = in->kind == SCANNED_NAME;
        if (!bare)
            term.coefficient *= scanner_number(in, LARGEST_NUMBER, "a number or a counter");
        if (bare || scanner_accept(in, "*") || in->kind == SCANNED_NAME)
            term.counter = read_counter(in, par);
        VEC_PUSH(comparison->terms, term);
        sign = scanner_at(in, "-") ? -side : side;
    } while (scanner_accept(in, "+") || scanner_accept(in, "-"));
}

static void read_comparison(Scanner *in, Par *par, ParFormula *comparison) {
    static const char BY_SIGNS[][3] = {"", "<", "=", "<=", ">", "!=", ">="};
    read_sum(in, par, 1, comparison);
    for (unsigned signs = 1; signs < COUNT_OF(BY_SIGNS) && comparison->signs == 0; signs++)
        comparison->signs = scanner_accept(in, BY_SIGNS[signs]) ? signs : 0;
    if (comparison->signs == 0)
        scanner_wanted(in, "`=`, `!=`, `<`, `<=`, `>` or `>=`");
    read_sum(in, par, -1, comparison);
}

static uint32_t add_formula(Par *par, ParFormula formula) {
    VEC_PUSH(par->formulas, formula);
    return par->formulas.len - 1;
}

/* A counter may be named `true` or `false`. */
static bool accept_constant(Scanner *in, const char *word) {
    if (!scanner_at(in, word))
        return false;
    Scanner next = *in;
    scanner_advance(&next);
    return (next.kind == SCANNED_END || scanner_at(&next, ";") || scanner_at(&next, ")") ||
            scanner_at(&next, "&&") || scanner_at(&next, "||")) &&
           scanner_accept(in, word);
}

static uint32_t read_chain(Scanner *in, Par *par, uint32_t first, uint32_t depth);

static uint32_t read_operand(Scanner *in, Par *par, uint32_t depth) {
    if (depth > NESTING_LIMIT)
        scanner_fail(in, in->start, "this is nested too deeply; the limit is %d", NESTING_LIMIT);
    if (scanner_accept(in, "(")) {
        uint32_t inner = read_chain(in, par, read_operand(in, par, depth + 1), depth + 1);
        scanner_expect(in, ")");
        return inner;
    }
    ParFormula formula = {.kind = PAR_COMPARE};
    if (scanner_accept(in, "!")) {
        formula.kind = PAR_NOT;
        VEC_PUSH(formula.parts, read_operand(in, par, depth + 1));
    } else if (accept_constant(in, "true")) {
        formula.kind = PAR_AND;
    } else if (accept_constant(in, "false")) {
        formula.kind = PAR_OR;
    } else {
        read_comparison(in, par, &formula);
    }
    return add_formula(par, formula);
}

/* `&&` and `||` have no precedence and group to the right, so each change from one to the other
 * opens a bracket before the operand between them. */
static uint32_t read_chain(Scanner *in, Par *par, uint32_t first, uint32_t depth) {
    if (!scanner_at(in, "&&") && !scanner_at(in, "||"))
        return first;
    ParFormula chain = {.kind = scanner_at(in, "&&") ? PAR_AND : PAR_OR};
    uint32_t last = first;
    while (scanner_accept(in, chain.kind == PAR_AND ? "&&" : "||")) {
        VEC_PUSH(chain.parts, last);
        last = read_operand(in, par, depth);
    }
    VEC_PUSH(chain.parts, read_chain(in, par, last, depth + 1));
    return add_formula(par, chain);
}

/* Without `lines` its line is 0. */
static void read_constraint(Scanner *in, Par *par, Statements *statements, LineCounter *lines) {
    Scanner again = *in;
    uint32_t line = lines ? source_line(in->source, lines, in->start) : 0;
    VEC_PUSH(par->constraints, read_chain(in, par, read_operand(in, par, 0), 0));
    if (error_is_set(in->error))
        return;
    Text words = {0};
    for (size_t end = again.start; again.start < in->start; scanner_advance(&again)) {
        text_add(&words, again.start > end ? " " : "");
        text_add_bytes(&words, scanner_text(&again), again.end - again.start);
        end = again.end;
    }
    VEC_PUSH(statements->list, (Statement){text_take(&words), line, VEC_LAST(par->constraints)});
}

static void read_statement(Scanner *in, Par *par, Statements *statements, LineCounter *lines) {
    uint32_t first = par->automata.len;
    if (scanner_accept(in, "counter")) {
        read_declaration(in, par);
    } else if (scanner_accept(in, "constraint")) {
        read_constraint(in, par, statements, lines);
    } else if (scanner_accept(in, "automaton")) {
        read_automaton(in, par);
        VEC_PUSH(par->blocks, (ParBlock){first, par->automata.len});
    } else if (scanner_accept(in, "synchronised")) {
        read_block(in, par);
        VEC_PUSH(par->blocks, (ParBlock){first, par->automata.len});
    } else {
        scanner_wanted(in, "`counter`, `automaton`, `synchronised` or `constraint`");
    }
    scanner_expect(in, ";");
}

static bool all_declared(Scanner *in, const Par *par) {
    for (uint32_t i = 0; i < par->counters.len && !error_is_set(in->error); i++)
        if (!par->counters.at[i].declared)
            scanner_fail(in, par->counters.at[i].offset, "the counter `%s` is not declared",
                         names_get(&par->counter_names, i));
    return !error_is_set(in->error);
}

bool par_read(Par *par, const Source *source, Statements *statements, Error *error) {
    table_add(&par->effects, (Span){0});
    Scanner in = scanner_open(source, error);
    LineCounter lines = {0};
    do
        read_statement(&in, par, statements, &lines);
    while (in.kind != SCANNED_END && !error_is_set(error));
    par->status = in.status;
    return all_declared(&in, par);
}

bool par_read_more(Par *par, const Source *source, Statements *statements, Error *error) {
    Scanner in = scanner_open(source, error);
    do
        read_constraint(&in, par, statements, NULL);
    while (scanner_accept(&in, ";") && in.kind != SCANNED_END);
    if (in.kind != SCANNED_END)
        scanner_wanted(&in, "`&&`, `||`, `;` or the end of the constraint");
    return all_declared(&in, par);
}

bool par_read_sum(const Par *par, const Source *source, ParFormula *sum, Error *error) {
    Par counters = {.counter_names = names_copy(&par->counter_names)};
    for (uint32_t c = 0; c < par->counters.len; c++)
        VEC_PUSH(counters.counters, par->counters.at[c]);
    Scanner in = scanner_open(source, error);
    read_sum(&in, &counters, 1, sum);
    if (in.kind != SCANNED_END)
        scanner_wanted(&in, "`+`, `-` or the end of the sum");
    bool fine = all_declared(&in, &counters);
    par_free(&counters);
    return fine;
}

bool par_recognised(const Source *source) {
    Error ignored = {0};
    Scanner in = scanner_open(source, &ignored);
    const char *ending = strrchr(source->name, '.');
    Text word = {0};
    text_add_bytes(&word, scanner_text(&in), in.end - in.start);
    bool recognised =
        scanner_at(&in, "counter") || scanner_at(&in, "synchronised") ||
        scanner_at(&in, "constraint") ||
        (scanner_accept(&in, "automaton") && scanner_next_is(&in, "{")) ||
        (ending && strcasecmp(ending, ".par") == 0 && !name_is_section_keyword(text_string(&word)));
    text_free(&word);
    error_clear(&ignored);
    return recognised;
}

void par_free(Par *par) {
    for (uint32_t i = 0; i < par->automata.len; i++) {
        names_free(&par->automata.at[i].states);
        VEC_FREE(par->automata.at[i].accepting);
        VEC_FREE(par->automata.at[i].counters);
        VEC_FREE(par->automata.at[i].moves);
    }
    for (uint32_t i = 0; i < par->formulas.len; i++) {
        VEC_FREE(par->formulas.at[i].parts);
        VEC_FREE(par->formulas.at[i].terms);
    }
    names_free(&par->counter_names);
    names_free(&par->automaton_names);
    table_free(&par->effects);
    VEC_FREE(par->counters);
    VEC_FREE(par->automata);
    VEC_FREE(par->blocks);
    VEC_FREE(par->formulas);
    VEC_FREE(par->constraints);
}
