#include "front/xml/document_run.h"

#include "check/check.h"

DocumentRun document_run_start(const Schema *schema, const Requirement *requirement) {
    DocumentRun as_run = {.schema = schema,
                          .requirement = requirement,
                          .instance = instance_new("document"),
                          .state_of = NEW(uint32_t, names_size(&schema->items))};
    Instance *instance = as_run.instance;
    instance->unranked = true;
    instance_state(instance, "");
    for (uint32_t set = 0; set < table_size(&requirement->conds.sets); set++) {
        Span items = constraint_states(&requirement->conds, set);
        for (uint32_t i = 0; i < items.len; i++)
            as_run.state_of[items.at[i]] = instance_state(instance, item_name(schema, items.at[i]));
    }
    Ids letters = {0};
    for (uint32_t q = 0; q < instance_states(instance); q++) {
        instance->automaton.final.at[q] = true;
        VEC_PUSH(letters, regex_make(&instance->hedge, REGEX_STATE, KEY(q)));
    }
    uint32_t any = regex_make(&instance->hedge, REGEX_CHOICE, ids_span(&letters));
    as_run.anything = regex_make(&instance->hedge, REGEX_STAR, KEY(any));
    VEC_FREE(letters);
    return as_run;
}

void document_run_free(DocumentRun *as_run) {
    instance_free(as_run->instance);
    free(as_run->state_of);
    table_free(&as_run->rules);
    run_free(&as_run->run);
    VEC_FREE(as_run->occurrences);
    text_free(&as_run->symbol);
}

/* The mark keeps apart the symbols of elements, attributes, values and texts. */
static uint32_t add_node(DocumentRun *as_run, char mark, const char *name, uint32_t item,
                         uint32_t line, Span children) {
    text_clear(&as_run->symbol);
    text_add_char(&as_run->symbol, mark);
    text_add(&as_run->symbol, name);
    Instance *instance = as_run->instance;
    uint32_t symbol = signature_add(&instance->signature, text_string(&as_run->symbol), UNRANKED);
    uint32_t state = item == NONE ? 0 : as_run->state_of[item];
    if (table_add(&as_run->rules, KEY(symbol, state)) == instance->hedge.rules.len)
        VEC_PUSH(instance->hedge.rules, (HedgeRule){symbol, as_run->anything, state});
    uint32_t node = run_add(&as_run->run, symbol, state, children);
    if (state != 0)
        VEC_PUSH(as_run->occurrences, (Occurrence){item, node, line});
    return node;
}

uint32_t document_run_text(DocumentRun *as_run, const char *text) {
    return add_node(as_run, '#', text, NONE, 0, (Span){0});
}

uint32_t document_run_attribute(DocumentRun *as_run, uint32_t item, const char *value,
                                uint32_t line) {
    uint32_t leaf = add_node(as_run, '=', value, item, line, (Span){0});
    return add_node(as_run, '@', item_attribute(as_run->schema, item)->name, NONE, 0, KEY(leaf));
}

uint32_t document_run_element(DocumentRun *as_run, uint32_t element, Span children, uint32_t line) {
    return add_node(as_run, '<', item_name(as_run->schema, element), element, line, children);
}

static bool holds(DocumentRun *as_run, const Constraint *constraint, Budget *budget) {
    uint32_t items = names_size(&as_run->schema->items);
    Groups images = {0};
    for (uint32_t item = 0; item < items; item++)
        groups_add(&images, item, as_run->state_of[item]);
    groups_close(&images, items);
    constraint_free(&as_run->instance->constraint);
    as_run->instance->constraint = constraint_copy(constraint, &images);
    groups_free(&images);
    return check_run(as_run->instance, &as_run->run, budget, NULL);
}

typedef struct {
    const DocumentRun *as_run;
    const Constraint *clause;
    const uint32_t *term; /* by node */
    uint32_t terms;
    Text *why;
} Blame;

static bool is_in(const Blame *blame, const Occurrence *occurrence, uint32_t set) {
    return span_contains(constraint_states(blame->clause, set), occurrence->item);
}

/* Finds two occurrences that break a comparison. For each side and each term, or under `~` for each
 * side alone, the first occurrence is enough to remember. */
static bool find_pair(const Blame *blame, const Cond *atom, const Occurrence *pair[2]) {
    const uint32_t sets[] = {atom->left, atom->right};
    bool equal = atom->kind == COND_EQUAL, found = false;
    uint32_t *first = mem_nones((size_t)blame->terms * 2);
    const Occurrence *all = blame->as_run->occurrences.at;
    for (uint32_t pass = 0; pass < (equal ? 2U : 1U); pass++) {
        for (uint32_t o = 0; !found && o < blame->as_run->occurrences.len; o++) {
            uint32_t term = blame->term[all[o].node],
                     *seen = first + (equal ? 0 : (size_t)term * 2);
            for (int side = 0; !found && side < 2; side++) {
                uint32_t other = seen[1 - side];
                if (!is_in(blame, all + o, sets[side]))
                    continue;
                seen[side] = MIN(seen[side], o);
                if (other == NONE || other == o || (blame->term[all[other].node] == term) == equal)
                    continue;
                found = true;
                pair[all[other].line > all[o].line] = all + other;
                pair[all[other].line <= all[o].line] = all + o;
            }
        }
    }
    free(first);
    return found;
}

static void write_occurrence(const Blame *blame, const Occurrence *occurrence) {
    const DocumentRun *as_run = blame->as_run;
    text_add(blame->why, item_name(as_run->schema, occurrence->item));
    if (!item_is_element(as_run->schema, occurrence->item))
        text_format(
            blame->why, "=\"%.60s\"",
            symbol_name(&as_run->instance->signature, run_symbol(&as_run->run, occurrence->node)) +
                1);
    text_format(blame->why, " on line %u", occurrence->line);
}

static void write_count(const Blame *blame, const Summand *summand) {
    bool *met = NEW(bool, blame->terms);
    uint32_t count = 0;
    for (uint32_t o = 0; o < blame->as_run->occurrences.len; o++) {
        const Occurrence *occurrence = &blame->as_run->occurrences.at[o];
        if (is_in(blame, occurrence, summand->set)) {
            count += !summand->distinct || !met[blame->term[occurrence->node]];
            met[blame->term[occurrence->node]] = true;
        }
    }
    free(met);
    Span items = constraint_states(blame->clause, summand->set);
    const char *bars = summand->distinct ? "||" : "|";
    text_format(blame->why, "%s%s", bars, items.len > 1 ? "{" : "");
    for (uint32_t i = 0; i < items.len; i++)
        text_format(blame->why, i ? ",%s" : "%s", item_name(blame->as_run->schema, items.at[i]));
    text_format(blame->why, "%s%s is %u", items.len > 1 ? "}" : "", bars, count);
}

/* Says what the document has for each atom of a clause that fails. */
static void write_findings(const Blame *blame) {
    const char *joint = ": ";
    for (uint32_t c = 0; c < blame->clause->conds.len; c++) {
        const Cond *atom = &blame->clause->conds.at[c];
        const Occurrence *pair[2] = {NULL, NULL};
        for (uint32_t i = 0; i < atom->sum.len; i++, joint = "; ") {
            text_add(blame->why, joint);
            write_count(blame, &atom->sum.at[i]);
        }
        if (!cond_is_atom(atom) || atom->kind == COND_LINEAR || !find_pair(blame, atom, pair))
            continue;
        text_add(blame->why, joint);
        write_occurrence(blame, pair[0]);
        text_add(blame->why, atom->kind == COND_EQUAL ? " differs from " : " equals ");
        write_occurrence(blame, pair[1]);
        joint = "; ";
    }
}

static void blame_clauses(DocumentRun *as_run, const char *file, Budget *budget, Text *why) {
    const Requirement *requirement = as_run->requirement;
    Terms terms = {0};
    uint32_t *term = run_terms(&as_run->run, &terms);
    bool *only = NEW(bool, requirement->clauses.len);
    for (uint32_t i = 0; i < requirement->clauses.len; i++) {
        only[i] = true;
        Constraint clause = requirement_constraint(requirement, only);
        only[i] = false;
        if (!holds(as_run, &clause, budget)) {
            text_format(why, "%s: `%s` fails", file, requirement->clauses.at[i].words);
            write_findings(&(Blame){as_run, &clause, term, terms_size(&terms), why});
            text_add(why, "\n");
        }
        constraint_free(&clause);
    }
    free(only);
    free(term);
    terms_free(&terms);
}

bool document_run_meets(DocumentRun *as_run, const char *file, Budget *budget, Text *why) {
    Constraint all = requirement_constraint(as_run->requirement, NULL);
    bool met = holds(as_run, &all, budget);
    constraint_free(&all);
    if (!met)
        blame_clauses(as_run, file, budget, why);
    return met;
}
