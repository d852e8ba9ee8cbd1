/* The counting relaxation, at the precision that the engine found to be enough. */
#include "automata/trim.h"
#include "check/proof/tuples.h"
#include "check/proof/typed.h"
#include "encode/counting/cheapest.h"
#include "encode/counting/refine.h"
#include "encode/counting/relaxation.h"
#include "encode/counting/tallest.h"
#include "solve/prove/provers.h"

enum { MOST_RULES = 1000000, MOST_DOUBLINGS = 64, MOST_STEPS = 200000 };

static void write_limit(Writer *writer, mpz_srcptr limit) {
    if (mpz_sgn(limit) < 0)
        proof_word(&writer->proof, "any");
    else
        proof_integer(&writer->proof, limit);
}

static void write_types(Writer *writer, const Refinement *refinement) {
    const Signature *signature = &writer->live->signature;
    write_rule_name(writer, "types");
    for (uint32_t t = 0; t < table_size(&refinement->typing.types); t++)
        write_limit(writer, refinement->type_limit + t);
    proof_comma(&writer->proof);
    for (uint32_t symbol = 0; symbol < signature_size(signature); symbol++) {
        if (refinement->typing.patterned[symbol] && symbol_arity(signature, symbol) > 1) {
            proof_word(&writer->proof, symbol_name(signature, symbol));
            proof_number(&writer->proof, symbol_arity(signature, symbol));
        }
    }
    write_end(writer);
}

static void write_shape(Writer *writer, const Typing *typing, const Shape *shape) {
    uint32_t tuple = shape->first_tuple, arity = tuple_arity(typing, tuple);
    write_rule_name(writer, "shape");
    proof_number(&writer->proof, shape->type);
    proof_word(&writer->proof,
               symbol_name(&writer->live->signature, table_key(&typing->tuples, tuple).at[0]));
    for (int list = 0; list < (arity > 0) + (shape->patterned && arity > 1); list++) {
        proof_comma(&writer->proof);
        for (uint32_t i = 0; i < arity; i++)
            proof_number(&writer->proof, list == 0 ? tuple_slot(typing, tuple, i).type
                                                   : tuple_slot(typing, tuple, i).index);
    }
    write_end(writer);
}

static uint32_t write_typed(Writer *writer, const Refinement *refinement) {
    uint32_t states = instance_states(writer->live), typed = refinement->state_of.len - states;
    bool *others = states_with_rules(&writer->live->automaton, NULL);
    for (uint32_t q = 0; q < states; q++)
        others[q] &= !refinement->visible[q];
    uint32_t grammar = write_rule_on(writer, "typed", NONE);
    write_marked(writer, 0, refinement->visible);
    write_marked(writer, 0, others);
    write_states(writer, 0, (Span){refinement->state_of.at + states, typed});
    write_states(writer, grammar, (Span){refinement->type_of.at + states, typed});
    proof_comma(&writer->proof);
    for (uint32_t s = 0; s < typed; s++)
        write_limit(writer, refinement->state_limit + states + s);
    write_end(writer);
    free(others);
    return grammar;
}

/* A kind in the last model, and sizes for the typed states of its children. */
typedef struct {
    Writer *writer;
    const Typed *typed;
    uint32_t kind;
    Ids below;
    mpz_ptr sizes;
    mpz_t most, value, step;
} Sizing;

static bool passes_most(Sizing *sizing, Expr count) {
    smt_value(sizing->writer->solver.smt, count, sizing->value);
    return !limit_within(sizing->value, sizing->most);
}

/* Whether the model has more classes or tuples of the kind than the sizes allow. */
static bool is_too_many(Sizing *sizing) {
    const Typed *typed = sizing->typed;
    Span rules = groups_get(&typed->rules_of_kind, sizing->kind);
    for (uint32_t i = 0; i < rules.len; i++) {
        const Rule *rule = &typed->grammar->automaton.rules.at[rules.at[i]];
        most_tuples(rule, rule->children, sizing->sizes, sizing->most);
        if (passes_most(sizing, typed->tuples[rules.at[i]]))
            return true;
    }
    most_of_kind(sizing->writer->argument->types, sizing->kind, sizing->sizes, sizing->most);
    return passes_most(sizing, typed->kind_classes.at[sizing->kind]);
}

/* Enlarges the sizes by the step if the model would still have too many. */
static bool widen(Sizing *sizing) {
    for (uint32_t i = 0; i < sizing->below.len; i++)
        mpz_add(sizing->sizes + sizing->below.at[i], sizing->sizes + sizing->below.at[i],
                sizing->step);
    bool still = is_too_many(sizing);
    for (uint32_t i = 0; !still && i < sizing->below.len; i++)
        mpz_sub(sizing->sizes + sizing->below.at[i], sizing->sizes + sizing->below.at[i],
                sizing->step);
    return still;
}

static void write_sizes(const Sizing *sizing) {
    Writer *writer = sizing->writer;
    write_rule_name(writer, "sizes");
    proof_number(&writer->proof, table_key(&sizing->typed->kinds, sizing->kind).at[0]);
    write_states(writer, NONE, ids_span(&sizing->below));
    proof_comma(&writer->proof);
    for (uint32_t i = 0; i < sizing->below.len; i++)
        proof_integer(&writer->proof, sizing->sizes + sizing->below.at[i]);
    write_end(writer);
}

/* Rules out the model's own sizes, and the largest that are still too small for it. */
static bool size_kind(Sizing *sizing) {
    const Typed *typed = sizing->typed;
    Span rules = groups_get(&typed->rules_of_kind, sizing->kind);
    sizing->below.len = 0;
    for (uint32_t i = 0; i < rules.len; i++)
        ids_append(&sizing->below, rule_children(&typed->grammar->automaton.rules.at[rules.at[i]]));
    ids_make_set(&sizing->below);
    for (uint32_t i = 0; i < sizing->below.len; i++)
        smt_value(sizing->writer->solver.smt, typed->classes[sizing->below.at[i]],
                  sizing->sizes + sizing->below.at[i]);
    if (sizing->below.len == 0 || !is_too_many(sizing))
        return false;
    write_sizes(sizing);
    int doublings = 0;
    for (mpz_set_ui(sizing->step, 1); doublings < MOST_DOUBLINGS && widen(sizing); doublings++)
        mpz_mul_2exp(sizing->step, sizing->step, 1);
    for (; mpz_sgn(sizing->step) > 0; mpz_fdiv_q_2exp(sizing->step, sizing->step, 1))
        widen(sizing);
    if (doublings > 0)
        write_sizes(sizing);
    return true;
}

/* Lemmas on products may go on for ever. */
static bool write_lemmas(Writer *writer) {
    const Typed *typed = writer->argument->types->typed;
    Sizing sizing = {writer, typed, .sizes = numbers_new(typed->state_of.len)};
    mpz_inits(sizing.most, sizing.value, sizing.step, NULL);
    bool written = false;
    for (; sizing.kind < table_size(&typed->kinds); sizing.kind++)
        if (smt_clamped(writer->solver.smt, typed->kind_classes.at[sizing.kind]) > 0)
            written |= size_kind(&sizing);
    mpz_clears(sizing.most, sizing.value, sizing.step, NULL);
    numbers_free(sizing.sizes, typed->state_of.len);
    VEC_FREE(sizing.below);
    return written && writer->argument->step.number < MOST_STEPS;
}

static void write_cheapest(Writer *writer) {
    CheapestTables tables = cheapest_tables(writer->live);
    for (uint32_t t = 0; t < tables.len; t++) {
        const Cheapest *table = &tables.at[t];
        write_rule_name(writer, "cheapest");
        write_first_states(writer, ids_span(&table->states));
        write_states(writer, NONE, ids_span(&table->weights));
        write_states(writer, NONE, ids_span(&table->sets));
        for (uint32_t i = 0; i < table->states.len; i++) {
            proof_comma(&writer->proof);
            for (uint32_t entry = i; entry < table->runs.len; entry += table->states.len)
                proof_number(&writer->proof, table->runs.at[entry]);
        }
        write_end(writer);
    }
    cheapest_tables_free(&tables);
}

static void write_tallest(Writer *writer) {
    const Instance *live = writer->live;
    TallestTables tables = tallest_tables(live);
    bool *listed = states_with_rules(&live->automaton, NULL);
    for (uint32_t t = 0; t < tables.len; t++) {
        const Tallest *table = &tables.at[t];
        write_rule_name(writer, "tallest");
        write_first_states(writer, constraint_states(&live->constraint, table->set));
        write_states(writer, 0, constraint_states(&live->constraint, table->counted));
        write_marked(writer, 0, listed);
        for (size_t layer = 0; layer < table->layers; layer++) {
            proof_comma(&writer->proof);
            for (uint32_t q = 0; q < instance_states(live); q++)
                if (listed[q])
                    proof_integer(&writer->proof, table->most + layer * instance_states(live) + q);
        }
        write_end(writer);
    }
    free(listed);
    tallest_tables_free(&tables, live);
}

static void write_classes(Writer *writer, Detail detail) {
    write_step(writer, "classes", NONE);
    if (detail >= DETAIL_RULES)
        write_step(writer, "tuples", NONE);
    if (detail == DETAIL_ORDER)
        write_step(writer, "order", NONE);
    write_cheapest(writer);
    write_tallest(writer);
    write_step(writer, "nested", NONE);
    Table cliques = apart_cliques(&writer->live->constraint);
    for (uint32_t c = 0; c < table_size(&cliques); c++) {
        write_rule_name(writer, "disjoint");
        write_first_states(writer, table_key(&cliques, c));
        write_end(writer);
    }
    table_free(&cliques);
}

void prove_by_counting(Writer *writer, const Sketch *sketch, Answer *answer) {
    const uint32_t *note = note_numbers(sketch, 0).at;
    Refinement *refinement =
        refine(writer->live, (Precision){note[0], note[1], note[2]}, MOST_RULES, writer->budget);
    if (refinement) {
        write_types(writer, refinement);
        for (uint32_t s = 0; s < refinement->typing.shapes.len; s++)
            write_shape(writer, &refinement->typing, &refinement->typing.shapes.at[s]);
        uint32_t grammar = write_typed(writer, refinement);
        if (writer_fine(writer) && write_trimming(writer, grammar) && write_flow(writer, grammar) &&
            write_step(writer, "support", grammar))
            write_classes(writer, (Detail)note[3]);
    }
    writer_finish(writer, refinement ? write_lemmas : NULL, answer);
    refinement_free(refinement);
}
