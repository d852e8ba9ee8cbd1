#include "transform/closure/minimise.h"

#include "automata/simulation.h"
#include "automata/trim.h"
#include "transform/closure/difference.h"
#include "transform/curry/curry.h"
#include "transform/curry/uncurry.h"

/* An expression over these parts. Here NONE is the expression that matches nothing. */
static uint32_t regex_over(Hedge *hedge, RegexKind kind, Ids *parts) {
    uint32_t empty_word = regex_make(hedge, REGEX_SEQUENCE, (Span){0}), kept = 0;
    for (uint32_t i = 0; i < parts->len; i++) {
        if (parts->at[i] == NONE && kind != REGEX_CHOICE)
            return kind == REGEX_STAR || kind == REGEX_OPTION ? empty_word : NONE;
        if (parts->at[i] != (kind == REGEX_SEQUENCE ? empty_word : NONE))
            parts->at[kept++] = parts->at[i];
    }
    parts->len = kept;
    if (kind == REGEX_CHOICE)
        ids_make_set(parts);
    if (kind != REGEX_STATE && kept == 1 && parts->at[0] == empty_word)
        return empty_word;
    return kind == REGEX_CHOICE && kept == 0 ? NONE : regex_make(hedge, kind, ids_span(parts));
}

static void add_merged_hedge(Hedge *to, const Hedge *from, const uint32_t *state_of) {
    Ids image = {0}, parts = {0};
    for (uint32_t regex = 0; regex < table_size(&from->regexes); regex++) {
        RegexKind kind = regex_kind(from, regex);
        ids_mapped(&parts, regex_parts(from, regex), kind == REGEX_STATE ? state_of : image.at);
        VEC_PUSH(image, regex_over(to, kind, &parts));
    }
    Table added = {0};
    for (uint32_t r = 0; r < from->rules.len; r++) {
        HedgeRule rule = from->rules.at[r];
        rule = (HedgeRule){rule.symbol, image.at[rule.regex], state_of[rule.target]};
        if (rule.regex != NONE && rule.target != NONE &&
            table_add(&added, KEY(rule.symbol, rule.regex, rule.target)) == to->rules.len)
            VEC_PUSH(to->rules, rule);
    }
    table_free(&added);
    VEC_FREE(image);
    VEC_FREE(parts);
}

/* One state for each block, named after its first, and final if any is. Takes the blocks. A
 * state of a hedge automaton is left out if its block is NONE. */
static Instance *merged(const Instance *instance, uint32_t *block) {
    Instance *made = instance_new(instance->name);
    made->signature = signature_copy(&instance->signature);
    made->theory = theory_copy(&instance->theory);
    made->unranked = instance->unranked;
    Table numbers = {0}, added = {0};
    for (uint32_t q = 0; q < instance_states(instance); q++) {
        if (instance->unranked && block[q] == NONE)
            continue;
        block[q] = table_add(&numbers, KEY(block[q]));
        if (block[q] == instance_states(made))
            instance_state(made, state_name(instance, q));
        made->automaton.final.at[block[q]] |= instance->automaton.final.at[q];
    }
    Ids children = {0};
    for (uint32_t r = 0; r < instance->automaton.rules.len; r++) {
        Rule rule = instance->automaton.rules.at[r];
        Span mapped = ids_mapped(&children, rule_children(&rule), block);
        if (table_add_joined(&added, KEY(rule.symbol, block[rule.target]), mapped) ==
            made->automaton.rules.len)
            automaton_add_rule(&made->automaton, (Rule){rule.symbol, block[rule.target], rule.arity,
                                                        0, mapped.at, NULL});
    }
    add_merged_hedge(&made->hedge, &instance->hedge, block);
    table_free(&numbers);
    table_free(&added);
    VEC_FREE(children);
    free(block);
    return made;
}

static void replace(Instance **instance, Instance *by) {
    instance_free(*instance);
    *instance = by;
}

static Instance *useful_part(const Instance *ranked) {
    Instance *trimmed = instance_trimmed(ranked);
    replace(&trimmed, instance_compacted(trimmed));
    return trimmed;
}

/* States that simulate each other have the same terms, and just those have the same simulators. The
 * result means nothing if the budget ends. */
static uint32_t *blocks_by_terms(const Instance *ranked, Budget *budget) {
    uint32_t *symbols = matching_symbols(&ranked->signature, &ranked->signature),
             states = instance_states(ranked);
    Subsets subsets = subsets_of(&ranked->automaton, signature_size(&ranked->signature));
    uint32_t *block = simulating_states(&ranked->automaton, symbols, &subsets, false, budget);
    subsets_free(&subsets);
    free(symbols);
    return block ? block : NEW(uint32_t, states);
}

typedef struct {
    const Automaton *automaton;
    const Groups *uses;
    uint32_t *block;
    Ids sizes; /* by block */
} Partition;

/* Each of these states goes to a block that is new, which the other states of its own block do not.
 * So they all move to new blocks, by where they go; but where they are a whole block, the largest
 * part of it stays. Appends those that move. */
static void split_blocks(Partition *partition, Span unsure, Ids *moved) {
    Table steps = {0}, parts = {0}, touched = {0};
    Ids key = {0}, part_of = {0}, sizes = {0}, largest = {0};
    for (uint32_t i = 0; i < unsure.len; i++) {
        uint32_t q = unsure.at[i], block = partition->block[q];
        Span own = groups_get(partition->uses, q);
        key.len = 0;
        for (uint32_t j = 0; j < own.len; j += 2)
            VEC_PUSH(key, table_add(&steps, KEY(own.at[j], partition->block[own.at[j + 1]])));
        ids_make_set(&key);
        uint32_t part = table_add_joined(&parts, KEY(block, partition->automaton->final.at[q]),
                                         ids_span(&key)),
                 entry = table_add(&touched, KEY(block));
        VEC_PUSH(part_of, part);
        VEC_RESIZE(sizes, table_size(&parts));
        if (entry == largest.len)
            VEC_PUSH(largest, part);
        if (++sizes.at[part] > sizes.at[largest.at[entry]])
            largest.at[entry] = part;
        partition->sizes.at[block]--;
    }
    key.len = 0; /* now by part: its block */
    for (uint32_t part = 0; part < sizes.len; part++) {
        uint32_t block = table_key(&parts, part).at[0];
        if (partition->sizes.at[block] > 0 ||
            largest.at[table_find(&touched, KEY(block))] != part) {
            block = partition->sizes.len;
            VEC_PUSH(partition->sizes, 0);
        }
        VEC_PUSH(key, block);
        partition->sizes.at[block] = sizes.at[part];
    }
    for (uint32_t i = 0; i < unsure.len; i++) {
        if (partition->block[unsure.at[i]] != key.at[part_of.at[i]])
            VEC_PUSH(*moved, unsure.at[i]);
        partition->block[unsure.at[i]] = key.at[part_of.at[i]];
    }
    table_free(&steps);
    table_free(&parts);
    table_free(&touched);
    VEC_FREE(key);
    VEC_FREE(part_of);
    VEC_FREE(sizes);
    VEC_FREE(largest);
}

/* States are split until those of one block are alike in being final, and go to the same blocks in
 * each context of one rule. In a trimmed deterministic automaton, that is Myhill and Nerode's
 * relation. */
static uint32_t *blocks_by_contexts(const Automaton *automaton, Budget *budget) {
    uint32_t states = automaton_states(automaton), *block = NEW(uint32_t, states);
    Table contexts = {0};
    Groups uses = {0}; /* by state: a context, and then a target */
    Ids key = {0};
    for (const Rule *rule = automaton->rules.at;
         rule && rule < automaton->rules.at + automaton->rules.len; rule++) {
        for (uint32_t hole = 0; hole < rule->arity && !budget_spent(budget); hole++) {
            key.len = 0;
            ids_append(&key, rule_children(rule));
            key.at[hole] = NONE;
            groups_add(&uses, rule->children[hole],
                       table_add_joined(&contexts, KEY(rule->symbol), ids_span(&key)));
            groups_add(&uses, rule->children[hole], rule->target);
        }
    }
    groups_close(&uses, states);
    Partition partition = {automaton, &uses, block, .sizes = {0}};
    VEC_PUSH(partition.sizes, states);
    Groups into = automaton_rules_into(automaton);
    Ids unsure = {0}, moved = {0};
    for (uint32_t q = 0; q < states; q++)
        VEC_PUSH(unsure, q);
    while (unsure.len && !budget_spent(budget)) {
        split_blocks(&partition, ids_span(&unsure), &moved);
        for (unsure.len = 0; moved.len;) {
            Span rules = groups_get(&into, VEC_POP(moved));
            for (uint32_t i = 0; i < rules.len; i++)
                ids_append(&unsure, rule_children(&automaton->rules.at[rules.at[i]]));
        }
        ids_make_set(&unsure);
    }
    VEC_FREE(unsure);
    VEC_FREE(moved);
    VEC_FREE(partition.sizes);
    groups_free(&into);
    table_free(&contexts);
    groups_free(&uses);
    VEC_FREE(key);
    return block;
}

static Instance *reduced(const Instance *ranked, Budget *budget) {
    Instance *made = useful_part(ranked);
    for (uint32_t before = NONE; instance_states(made) < before && budget->stop == STOP_NONE;) {
        before = instance_states(made);
        replace(&made, merged(made, blocks_by_terms(made, budget)));
        replace(&made, merged(made, blocks_by_contexts(&made->automaton, budget)));
    }
    return made;
}

/* Labelled with its own subsets, an automaton has a rule wherever the deterministic one has. */
static Instance *least_deterministic(const Instance *ranked, SizeLimit *limit) {
    Instance *small = reduced(ranked, limit->budget);
    uint32_t *symbols = matching_symbols(&small->signature, &small->signature);
    Subsets subsets = subsets_of(&small->automaton, signature_size(&small->signature));
    Table pairs = {0};
    Instance *made = instance_difference(small, symbols, &subsets, &pairs, limit);
    if (made) {
        uint32_t *block = NEW(uint32_t, table_size(&pairs));
        for (uint32_t q = 0; q < table_size(&pairs); q++) {
            block[q] = table_key(&pairs, q).at[1];
            made->automaton.final.at[q] = subsets.facts.at[block[q]].accepting;
        }
        replace(&made, merged(made, block));
        replace(&made, merged(made, blocks_by_contexts(&made->automaton, limit->budget)));
    }
    table_free(&pairs);
    subsets_free(&subsets);
    free(symbols);
    instance_free(small);
    return made;
}

/* Trimming leaves a useless state with no term, and so with no block. */
static Instance *reduced_hedge(const Curried *curried, Budget *budget) {
    Instance *trimmed = instance_trimmed(curried->ranked);
    uint32_t *block = blocks_by_terms(trimmed, budget);
    instance_free(trimmed);
    return merged(curried->hedge, block);
}

static Instance *smaller_hedge(const Instance *hedge, bool nondeterministic, SizeLimit *limit,
                               Error *error) {
    Curried curried;
    Instance *made = NULL;
    if (curry(&curried, hedge, limit->budget))
        made = nondeterministic ? reduced_hedge(&curried, limit->budget)
                                : least_deterministic(curried.ranked, limit);
    if (made && !nondeterministic)
        replace(&made, instance_uncurried(made, curried.apply, limit, error));
    curried_free(&curried);
    return made;
}

Instance *instance_minimised(const Instance *instance, bool nondeterministic, SizeLimit *limit,
                             Error *error) {
    if (instance_is_constrained(instance)) {
        error_set(error, ERROR_INPUT,
                  "`minimise` takes no constraints or brother tests, since merging states would "
                  "change what they say");
        return NULL;
    }
    Instance *made = instance->unranked ? smaller_hedge(instance, nondeterministic, limit, error)
                     : nondeterministic ? reduced(instance, limit->budget)
                                        : least_deterministic(instance, limit);
    if (made && limit->budget->stop == STOP_NONE)
        return made;
    instance_free(made);
    size_error(limit, "the deterministic automaton", error);
    return NULL;
}
