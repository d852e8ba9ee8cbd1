#include "front/mso/formula.h"

enum { LONGEST_QUOTE = 72 };

void mso_free(MsoFormula *formula) {
    if (formula == NULL)
        return;
    instance_free(formula->terms);
    VEC_FREE(formula->nodes);
    VEC_FREE(formula->is_set);
    names_free(&formula->leading);
    constraint_free(&formula->constraint);
    source_free(&formula->source);
    arena_free(&formula->arena);
    free(formula);
}

Ids mso_links(const MsoFormula *formula) {
    const Constraint *constraint = &formula->constraint;
    Ids links = {0};
    for (uint32_t set = 0; set < table_size(&constraint->sets); set++) {
        Span variables = constraint_states(constraint, set);
        for (uint32_t i = 1; i < variables.len; i++)
            ids_append(&links, KEY(variables.at[i - 1], variables.at[i]));
    }
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        const Cond *cond = &constraint->conds.at[c];
        if (cond->kind == COND_EQUAL || cond->kind == COND_DIFFERENT)
            ids_append(&links, KEY(constraint_states(constraint, cond->left).at[0],
                                   constraint_states(constraint, cond->right).at[0]));
    }
    return links;
}

Profile mso_profile(const MsoFormula *formula) {
    Constraint atoms = {0};
    Instance *instance = instance_copy(formula->terms, NULL);
    instance_constrain(instance, &atoms,
                       constraint_import(&atoms, &formula->constraint, formula->atoms, NULL));
    Profile profile = profile_of(instance);
    instance_free(instance);
    return profile;
}

void mso_class_name(const Profile *profile, Text *out) {
    Text automata = {0};
    profile_class_name(profile, &automata);
    const char *atoms = strchr(text_string(&automata), '[');
    text_add(out, atoms ? "∃MSO[+1, " : "MSO[+1]");
    text_add(out, atoms ? atoms + 1 : "");
    text_free(&automata);
}

void mso_describe(const MsoFormula *formula, uint32_t node, Text *out) {
    const MsoNode *at = &formula->nodes.at[node];
    const char *text = text_string(&formula->source.text);
    uint32_t line, column, shown = 0;
    source_locate(&formula->source, at->begin, &line, &column);
    text_format(out, "line %u, column %u: `", line, column);
    bool gap = false;
    size_t offset = at->begin;
    for (size_t length; offset < at->end && shown < LONGEST_QUOTE; offset += length) {
        bool blank = utf8_next(text + offset, &length) <= ' ';
        if (!blank) {
            text_add(out, gap ? " " : "");
            text_add_bytes(out, text + offset, length);
            shown += 1U + gap;
        }
        gap = blank;
    }
    text_add(out, offset < at->end ? " ...`" : "`");
}

/* A node that is not in the source is said to be where the body is. */
static uint32_t add_node(MsoFormula *formula, MsoNode node) {
    node.begin = formula->nodes.at[formula->body].begin;
    node.end = formula->nodes.at[formula->body].end;
    node.x = node.y = NONE;
    node.parts.at = arena_copy(&formula->arena, node.parts.at, node.parts.len * sizeof(uint32_t));
    VEC_PUSH(formula->nodes, node);
    return formula->nodes.len - 1;
}

uint32_t mso_add_condition(MsoFormula *formula, uint32_t cond) {
    return add_node(formula, (MsoNode){.kind = MSO_CONSTRAINT, .number = cond});
}

void mso_conjoin(MsoFormula *formula, Span nodes) {
    formula->body =
        nodes.len == 1
            ? nodes.at[0]
            : add_node(formula, (MsoNode){.kind = nodes.len ? MSO_AND : MSO_TRUE, .parts = nodes});
    mso_gather_atoms(formula);
}

void mso_gather_atoms(MsoFormula *formula) {
    Ids atoms = {0};
    for (uint32_t c = 0; c < formula->constraint.conds.len; c++)
        if (cond_is_atom(&formula->constraint.conds.at[c]))
            VEC_PUSH(atoms, c);
    formula->atoms = cond_and(&formula->constraint, ids_span(&atoms));
    VEC_FREE(atoms);
}

MsoFormula *mso_copy(const MsoFormula *formula) {
    MsoFormula *copy = NEW(MsoFormula, 1);
    *copy = (MsoFormula){.terms = instance_copy(formula->terms, NULL),
                         .body = formula->body,
                         .leading = names_copy(&formula->leading),
                         .source = source_copy(&formula->source)};
    for (uint32_t v = 0; v < formula->is_set.len; v++)
        VEC_PUSH(copy->is_set, formula->is_set.at[v]);
    for (uint32_t n = 0; n < formula->nodes.len; n++) {
        MsoNode node = formula->nodes.at[n];
        if (node.kind == MSO_CONSTRAINT)
            node.number =
                constraint_import(&copy->constraint, &formula->constraint, node.number, NULL);
        VEC_PUSH(copy->nodes, node);
    }
    mso_gather_atoms(copy);
    return copy;
}
