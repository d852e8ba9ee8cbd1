#include "front/xml/query/meets.h"

#include "check/check.h"
#include "front/xml/query/document_run.h"

#include <string.h>

static bool holds(DocumentRun *run, const Requirement *requirement, const Constraint *constraint,
                  Budget *budget) {
    Groups images = {0};
    for (uint32_t state = 0; state < table_size(&run->states); state++)
        for (uint32_t i = 0; i < table_key(&run->states, state).len; i++)
            groups_add(&images, table_key(&run->states, state).at[i], state);
    groups_close(&images, requirement->queries.len);
    constraint_free(&run->instance->constraint);
    run->instance->constraint = constraint_copy(constraint, &images);
    groups_free(&images);
    return check_run(run->instance, &run->run, budget, NULL);
}

typedef struct {
    const DocumentRun *run;
    const Requirement *requirement;
    const Document *document;
    const Constraint *clause;
    const uint32_t *term; /* by node */
    uint32_t terms;
    Text *why;
} Blame;

static bool is_in(const Blame *blame, const Occurrence *occurrence, uint32_t set) {
    return span_meets(
        constraint_states(blame->clause, set),
        table_key(&blame->run->states, run_state(&blame->run->run, occurrence->node)));
}

/* Finds two occurrences that break a comparison. For each side and each term, or under `~` for each
 * side alone, the first occurrence is enough to remember. */
static bool find_pair(const Blame *blame, const Cond *atom, const Occurrence *pair[2]) {
    const uint32_t sets[] = {atom->left, atom->right};
    bool equal = atom->kind == COND_EQUAL, found = false;
    uint32_t *first = mem_nones((size_t)blame->terms * 2);
    const Occurrence *all = blame->run->occurrences.at;
    for (uint32_t pass = 0; pass < (equal ? 2U : 1U); pass++) {
        for (uint32_t o = 0; !found && o < blame->run->occurrences.len; o++) {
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
                pair[other > o] = all + other;
                pair[other < o] = all + o;
            }
        }
    }
    free(first);
    return found;
}

static void write_occurrence(const Blame *blame, const Occurrence *occurrence) {
    const Document *document = blame->document;
    const DocumentElement *element = &document->elements.at[occurrence->element];
    text_add(blame->why, names_get(&document->strings, element->name.local));
    if (occurrence->attribute != NONE) {
        const DocumentAttribute *attribute = &document->attributes.at[occurrence->attribute];
        text_format(blame->why, "@%s=\"%.60s\"",
                    names_get(&document->strings, attribute->name.local),
                    names_get(&document->strings, attribute->text));
    }
    text_format(blame->why, " on line %u", element->line);
}

static void write_count(const Blame *blame, const Summand *summand) {
    bool *met = NEW(bool, blame->terms);
    uint32_t count = 0;
    for (uint32_t o = 0; o < blame->run->occurrences.len; o++) {
        const Occurrence *occurrence = &blame->run->occurrences.at[o];
        if (is_in(blame, occurrence, summand->set)) {
            count += !summand->distinct || !met[blame->term[occurrence->node]];
            met[blame->term[occurrence->node]] = true;
        }
    }
    free(met);
    Span queries = constraint_states(blame->clause, summand->set);
    const char *bars = summand->distinct ? "||" : "|";
    text_format(blame->why, "%s%s", bars, queries.len > 1 ? "{" : "");
    for (uint32_t i = 0; i < queries.len; i++)
        text_format(blame->why, i ? ",%s" : "%s",
                    names_get(&blame->requirement->spellings, queries.at[i]));
    text_format(blame->why, "%s%s is %u", queries.len > 1 ? "}" : "", bars, count);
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

static void blame_clauses(DocumentRun *run, Blame blame, const Ids *clauses, const char *file,
                          Budget *budget) {
    Terms terms = {0};
    uint32_t *term = run_terms(&run->run, &terms);
    blame.term = term;
    blame.terms = terms_size(&terms);
    Constraint clause = {0};
    blame.clause = &clause;
    for (uint32_t i = 0; i < (clauses ? clauses->len : blame.requirement->clauses.len); i++) {
        uint32_t only = clauses ? clauses->at[i] : i;
        clause = requirement_constraint(blame.requirement, &(Ids){&only, 1, 1});
        if (!holds(run, blame.requirement, &clause, budget)) {
            text_format(blame.why, "%s: `%s` fails", file,
                        blame.requirement->clauses.at[only].words);
            write_findings(&blame);
            text_add(blame.why, "\n");
        }
        constraint_free(&clause);
    }
    free(term);
    terms_free(&terms);
}

static bool has_root(const Schema *schema, uint32_t root, const Document *document,
                     const char *file, Text *why) {
    const DocumentElement *top = &document->elements.at[0];
    XmlName wanted = schema->elements.at[root].name;
    const char *local = names_get(&document->strings, top->name.local),
               *space = names_get(&document->strings, top->name.space);
    if (strcmp(local, schema_string(schema, wanted.local)) != 0)
        text_format(why, "%s:%u: the root is `%s`, not `%s`\n", file, top->line, local,
                    schema_string(schema, wanted.local));
    else if (strcmp(space, schema_string(schema, wanted.space)) != 0)
        text_format(why, "%s:%u: the root is in the namespace `%s`, not `%s`\n", file, top->line,
                    space, schema_string(schema, wanted.space));
    else
        return true;
    return false;
}

bool document_meets(const Schema *schema, uint32_t root, const Requirement *requirement,
                    const Ids *clauses, const Document *document, const char *file, Budget *budget,
                    Text *why) {
    if (root != NONE && !has_root(schema, root, document, file, why))
        return false;
    if ((clauses ? clauses->len : requirement->clauses.len) == 0)
        return true;
    DocumentRun run = document_run_of(schema, requirement, document);
    Constraint all = requirement_constraint(requirement, clauses);
    bool met = holds(&run, requirement, &all, budget);
    if (!met)
        blame_clauses(&run, (Blame){&run, requirement, document, .why = why}, clauses, file,
                      budget);
    constraint_free(&all);
    document_run_free(&run);
    return met;
}
