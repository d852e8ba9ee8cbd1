#include "front/mso/compile.h"

#include "front/mso/factors.h"
#include "front/mso/normal.h"

enum {
    MOST_TRACKS = 8192,     /* of one automaton; work on its diagrams recurses on them */
    FEW_STATES = 12,        /* not worth tightening */
    MODEST_STATES = 64,     /* what a quantifier that may stay can grow to */
    LARGEST_LAWS = 20000,   /* as stepwise_size */
    OPTIONAL_EFFORT = 50000 /* on a quantifier that may stay, beyond a multiple of the size */
};

/* A law is a conjunct that says what letters may occur, such as `all1 x: x in A or x in B`. Its
 * fellow conjuncts need to be right only on terms that keep the laws, so any automaton inside them
 * may reject the other terms. With n disjoint sets that leaves n states where there were 2^n. */
typedef struct Laws {
    struct Laws *outer;
    Ids edges;
    Stepwise *automaton; /* of as many of them as fit, once it is needed */
} Laws;

typedef struct {
    MsoLayers *result;
    MsoNormal form;
    Laws *laws;
    Budget *budget;
    Error *error;
    uint32_t largest; /* the most states so far */
} Compiler;

static Stepwise *compiled(Compiler *compiler, uint32_t edge);

static Stepwise *constant(const Compiler *compiler, bool value) {
    MsoNode truth = {.kind = MSO_TRUE, .x = NONE, .y = NONE};
    Stepwise *automaton = stepwise_atom(&compiler->result->alphabet, &truth, compiler->budget);
    if (automaton && !value)
        stepwise_negate(automaton);
    return automaton;
}

static bool has_outcome(const Stepwise *automaton, uint8_t outcome) {
    return memchr(automaton->outcome.at, outcome, stepwise_states(automaton)) != NULL;
}

static Stepwise *blame(const Compiler *compiler, uint32_t origin) {
    Text place = {0};
    mso_describe(compiler->form.formula, origin, &place);
    if (compiler->budget->stop != STOP_NONE)
        error_set(compiler->error, ERROR_BUDGET,
                  "%s while compiling the subformula at %s (the largest automaton before it had "
                  "%u states)",
                  stop_reason(compiler->budget->stop), text_string(&place), compiler->largest);
    else
        error_in_file(compiler->error, compiler->form.formula->source.name,
                      "more variables than the limit of %d are at work together at %s", MOST_TRACKS,
                      text_string(&place));
    text_free(&place);
    return NULL;
}

static const Stepwise *automaton_of_laws(Compiler *compiler, Laws *laws) {
    if (laws->automaton)
        return laws->automaton;
    Laws *in_force = compiler->laws;
    compiler->laws = NULL;
    laws->automaton = constant(compiler, true);
    for (uint32_t i = 0;
         i < laws->edges.len && laws->automaton && stepwise_size(laws->automaton) < LARGEST_LAWS;
         i++) {
        Stepwise *law = compiled(compiler, laws->edges.at[i]);
        Stepwise *both = stepwise_product(laws->automaton, law, MSO_AND, compiler->budget);
        stepwise_free(law);
        stepwise_free(laws->automaton);
        laws->automaton = both;
    }
    compiler->laws = in_force;
    return laws->automaton;
}

/* Rejects the terms that break what the laws say of the automaton's own tracks, if that helps. */
static Stepwise *tightened(Compiler *compiler, Laws *laws, Stepwise *automaton) {
    const Stepwise *all = automaton_of_laws(compiler, laws);
    if (all == NULL || !span_meets(ids_span(&all->tracks), ids_span(&automaton->tracks)))
        return automaton;
    Ids foreign = tracks_without(ids_span(&all->tracks), ids_span(&automaton->tracks));
    Stepwise *own = stepwise_project(all, ids_span(&foreign), UINT64_MAX, compiler->budget);
    Stepwise *tight =
        own && own->tracks.len ? stepwise_product(automaton, own, MSO_AND, compiler->budget) : NULL;
    bool helps = tight && stepwise_states(tight) < stepwise_states(automaton);
    stepwise_free(helps ? automaton : tight);
    stepwise_free(own);
    VEC_FREE(foreign);
    return helps ? tight : automaton;
}

/* Every operation ends here. */
static Stepwise *settled(Compiler *compiler, Stepwise *automaton, uint32_t origin) {
    if (automaton && automaton->tracks.len > MOST_TRACKS) {
        stepwise_free(automaton);
        automaton = NULL;
    }
    if (automaton == NULL)
        return blame(compiler, origin);
    compiler->largest = MAX(compiler->largest, stepwise_states(automaton) - 1);
    for (Laws *laws = compiler->laws; laws; laws = laws->outer)
        if (laws->edges.len && stepwise_states(automaton) > FEW_STATES)
            automaton = tightened(compiler, laws, automaton);
    bool accepts = has_outcome(automaton, ACCEPTS);
    if (automaton->tracks.len == 0 || (accepts && has_outcome(automaton, REJECTS)))
        return automaton;
    stepwise_free(automaton);
    return settled(compiler, constant(compiler, accepts), origin);
}

/* Takes both automata, and passes NULL on. */
static Stepwise *joined(Compiler *compiler, Stepwise *left, Stepwise *right, MsoKind connective,
                        uint32_t origin) {
    Stepwise *product = stepwise_product(left, right, connective, compiler->budget);
    stepwise_free(left);
    stepwise_free(right);
    return settled(compiler, product, origin);
}

/* Takes the factors. */
static Stepwise *conjoined(Compiler *compiler, Factors *factors, uint32_t origin) {
    Stepwise *product = factors->len ? factors_take_cheapest(factors, NULL)
                                     : settled(compiler, constant(compiler, true), origin);
    while (product && factors->len && has_outcome(product, ACCEPTS))
        product =
            joined(compiler, product, factors_take_cheapest(factors, product), MSO_AND, origin);
    factors_free(factors);
    return product;
}

static bool is_law(const MsoNormal *form, uint32_t edge) {
    const Normal *node = normal_at(form, edge);
    if (node->kind != MSO_EXISTS || !edge_negates(edge) || node->bound.len != 1 ||
        !normal_at(form, node->parts.at[0])->pointwise)
        return false;
    for (uint32_t i = 0; i < node->free.len; i++)
        if (!form->formula->is_set.at[node->free.at[i]])
            return false;
    return node->free.len > 0;
}

/* A conjunction under a block of existential quantifiers. */
typedef struct {
    Span conjuncts;
    Ids pending;   /* sorted tracks of the variables that are still to be quantified */
    bool optional; /* as in the leading block: make layers, and leave what would grow */
    uint32_t origin;
    Factors factors;
} Block;

static bool compile_factors(Compiler *compiler, Block *block) {
    for (uint32_t i = 0; i < block->conjuncts.len; i++) {
        Stepwise *factor = compiled(compiler, block->conjuncts.at[i]);
        if (factor == NULL)
            return false;
        bool hopeless = !has_outcome(factor, ACCEPTS);
        if (hopeless)
            factors_free(&block->factors);
        VEC_PUSH(block->factors, factor);
        if (hopeless)
            break;
    }
    return true;
}

/* Takes `track` from the pending ones, and with a set all those that no factor reads any more. */
static Ids take_finished_tracks(const Compiler *compiler, Block *block, uint32_t track) {
    Ids finished = {0};
    ids_append(&finished,
               track < compiler->result->alphabet.sets ? KEY(track) : ids_span(&block->pending));
    for (uint32_t f = 0; f < block->factors.len; f++) {
        Ids rest = tracks_without(ids_span(&finished), ids_span(&block->factors.at[f]->tracks));
        VEC_FREE(finished);
        finished = rest;
    }
    Ids pending = tracks_without(ids_span(&block->pending), ids_span(&finished));
    VEC_FREE(block->pending);
    block->pending = pending;
    return finished;
}

/* Takes the automaton and the tracks. What is not quantified here, the engines guess. While other
 * variables wait elsewhere some growth is the lesser evil, since whatever stays is multiplied with
 * whatever stays of those. */
static Stepwise *quantified_if_small(Compiler *compiler, const Block *block, Stepwise *product,
                                     Ids tracks) {
    Ids elsewhere = tracks_without(ids_span(&block->pending), ids_span(&product->tracks));
    uint32_t most = MAX(stepwise_states(product), elsewhere.len ? MODEST_STATES : 0U);
    VEC_FREE(elsewhere);
    uint64_t effort = 4 * stepwise_size(product) + OPTIONAL_EFFORT;
    Stepwise *rest = stepwise_project(product, ids_span(&tracks), effort, compiler->budget);
    if (rest && stepwise_states(rest) <= most) {
        VEC_PUSH(compiler->result->layers, (Layer){product, tracks});
        return settled(compiler, rest, block->origin);
    }
    stepwise_free(rest);
    VEC_FREE(tracks);
    return product;
}

/* Multiplies only the factors that read the track, and quantifies it in their product. */
static bool eliminate(Compiler *compiler, Block *block, uint32_t track) {
    Factors readers = factors_take_readers(&block->factors, track);
    Stepwise *product = conjoined(compiler, &readers, block->origin), *rest;
    if (product == NULL)
        return false;
    Ids tracks = take_finished_tracks(compiler, block, track);
    if (!span_meets(ids_span(&tracks), ids_span(&product->tracks))) {
        rest = product;
        VEC_FREE(tracks);
    } else if (block->optional) {
        rest = quantified_if_small(compiler, block, product, tracks);
    } else {
        rest = stepwise_project(product, ids_span(&tracks), UINT64_MAX, compiler->budget);
        stepwise_free(product);
        rest = settled(compiler, rest, block->origin);
        VEC_FREE(tracks);
    }
    if (rest)
        VEC_PUSH(block->factors, rest);
    return rest != NULL;
}

static Stepwise *compiled_block(Compiler *compiler, Block *block) {
    Laws laws = {.outer = compiler->laws};
    for (uint32_t i = 0; i < block->conjuncts.len; i++)
        if (is_law(&compiler->form, block->conjuncts.at[i]))
            VEC_PUSH(laws.edges, block->conjuncts.at[i]);
    /* A law has at most four states, so it is never tightened by itself. */
    compiler->laws = &laws;
    bool fine = compile_factors(compiler, block);
    for (uint32_t track; fine && (track = factors_cheapest_track(
                                      &block->factors, ids_span(&block->pending))) != NONE;)
        fine = eliminate(compiler, block, track);
    Stepwise *result = fine ? conjoined(compiler, &block->factors, block->origin) : NULL;
    compiler->laws = laws.outer;
    stepwise_free(laws.automaton);
    VEC_FREE(laws.edges);
    factors_free(&block->factors);
    VEC_FREE(block->pending);
    return result;
}

static Stepwise *compiled_node(Compiler *compiler, const Normal *node) {
    const Alphabet *alphabet = &compiler->result->alphabet;
    if (node->kind == MSO_IFF) {
        Stepwise *left = compiled(compiler, node->parts.at[0]);
        Stepwise *right = left ? compiled(compiler, node->parts.at[1]) : NULL;
        return joined(compiler, left, right, MSO_IFF, node->origin);
    }
    if (node->kind != MSO_AND && node->kind != MSO_EXISTS) {
        const MsoNode *atom = &alphabet->formula->nodes.at[node->origin];
        return settled(compiler, stepwise_atom(alphabet, atom, compiler->budget), node->origin);
    }
    Block block = {.conjuncts = node->parts, .origin = node->origin};
    if (node->kind == MSO_EXISTS)
        block.conjuncts = normal_conjuncts(&compiler->form, node->parts.at);
    for (uint32_t i = 0; i < node->bound.len; i++)
        VEC_PUSH(block.pending, alphabet->track[node->bound.at[i]]);
    ids_sort(&block.pending);
    return compiled_block(compiler, &block);
}

static Stepwise *compiled(Compiler *compiler, uint32_t edge) {
    Stepwise *automaton = compiled_node(compiler, normal_at(&compiler->form, edge));
    if (automaton && edge_negates(edge))
        stepwise_negate(automaton);
    return automaton;
}

static void find_named(MsoLayers *result) {
    const Constraint *constraint = &result->formula->constraint;
    for (uint32_t set = 0; set < table_size(&constraint->sets); set++) {
        Span variables = constraint_states(constraint, set);
        for (uint32_t i = 0; i < variables.len; i++)
            VEC_PUSH(result->named, result->alphabet.track[variables.at[i]]);
    }
    ids_make_set(&result->named);
}

static void compile_body(Compiler *compiler) {
    MsoLayers *result = compiler->result;
    const MsoFormula *formula = result->formula;
    Span conjuncts = normal_conjuncts(&compiler->form, &compiler->form.body);
    Ids others = {0}, leading = {0};
    for (uint32_t i = 0; i < conjuncts.len; i++) {
        const Normal *node = normal_at(&compiler->form, conjuncts.at[i]);
        if (node->kind == MSO_CONSTRAINT)
            VEC_PUSH(result->required, (Literal){formula->nodes.at[node->origin].number,
                                                 !edge_negates(conjuncts.at[i])});
        else
            VEC_PUSH(others, conjuncts.at[i]);
    }
    ids_append(&leading, (Span){result->alphabet.track, mso_leading(formula)});
    ids_sort(&leading);
    Block block = {.conjuncts = ids_span(&others),
                   .pending = tracks_without(ids_span(&leading), ids_span(&result->named)),
                   .optional = true,
                   .origin = formula->body};
    Layer last = {.automaton = compiled_block(compiler, &block)};
    for (uint32_t i = 0; last.automaton && i < last.automaton->tracks.len; i++) {
        uint32_t track = last.automaton->tracks.at[i];
        if (track < result->alphabet.flags && !span_contains(ids_span(&result->named), track))
            VEC_PUSH(last.chosen, track);
    }
    VEC_PUSH(result->layers, last);
    VEC_FREE(others);
    VEC_FREE(leading);
}

MsoLayers *mso_compile(const MsoFormula *formula, Budget *budget, Error *error) {
    MsoLayers *result = NEW(MsoLayers, 1);
    Compiler compiler = {
        .result = result, .form = mso_normalise(formula, budget), .budget = budget, .error = error};
    Ids order = mso_set_order(&compiler.form);
    result->formula = formula;
    result->alphabet = alphabet_of(formula, ids_span(&order));
    VEC_FREE(order);
    find_named(result);
    if (budget->stop == STOP_NONE)
        compile_body(&compiler);
    if (budget->stop != STOP_NONE)
        blame(&compiler, formula->body);
    mso_normal_free(&compiler.form);
    if (!error_is_set(error))
        return result;
    mso_layers_free(result);
    return NULL;
}

void mso_layers_free(MsoLayers *layers) {
    if (layers == NULL)
        return;
    for (uint32_t i = 0; i < layers->layers.len; i++) {
        stepwise_free(layers->layers.at[i].automaton);
        VEC_FREE(layers->layers.at[i].chosen);
    }
    VEC_FREE(layers->layers);
    VEC_FREE(layers->named);
    VEC_FREE(layers->required);
    alphabet_free(&layers->alphabet);
    free(layers);
}
