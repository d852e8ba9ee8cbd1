#include "check/proof/parts.h"

#include "check/proof/grammars.h"

/* A grammar made from rules of the instance, with some states merged. Rules that then differ only
 * in their symbol are one rule. */
typedef struct {
    Argument *argument;
    Grammar *grammar;
    uint32_t *image; /* by state of the instance, or NONE */
    Groups letters;  /* by edge */
} Quotient;

static Quotient quotient_start(Argument *argument, Grammar *grammar) {
    uint32_t states = instance_states(argument->instance);
    return (Quotient){
        argument, grammar,
        .image = memset(BRIEF(&argument->step, uint32_t, states), 0xff, states * sizeof(uint32_t))};
}

static void add_edge(Quotient *quotient, uint32_t symbol, uint32_t target, Span children) {
    for (uint32_t i = 0; i < children.len; i++)
        if (quotient->image[children.at[i]] == NONE)
            step_fault(&quotient->argument->step, "`%s` can be a child there, and is not listed",
                       state_name(quotient->argument->instance, children.at[i]));
    groups_add(&quotient->letters,
               table_add_joined(&quotient->grammar->edges, KEY(quotient->image[target]), children),
               symbol);
}

static void quotient_finish(Quotient *quotient, Expr runs) {
    Grammar *grammar = quotient->grammar;
    Argument *argument = quotient->argument;
    Ids letters = {0}, children = {0};
    groups_close(&quotient->letters, table_size(&grammar->edges));
    for (uint32_t e = 0; e < table_size(&grammar->edges) && step_fine(&argument->step); e++) {
        letters.len = 0;
        ids_append(&letters, groups_get(&quotient->letters, e));
        ids_make_set(&letters);
        ids_mapped(&children, table_tail(&grammar->edges, e, 1), quotient->image);
        automaton_add_rule(
            &grammar->automaton,
            (Rule){.symbol = letters_add(&argument->split.letters, ids_span(&letters)),
                   .target = table_key(&grammar->edges, e).at[0],
                   .arity = children.len,
                   .children = children.at});
    }
    grammar_finish(argument, grammar, runs);
    groups_free(&quotient->letters);
    VEC_FREE(letters);
    VEC_FREE(children);
}

/* `context G, CUT STATES, OTHER STATES`. The witness with a leaf for each cut position is a run of
 * G, since each state that can be at its root or below one of the others is listed. */
void rule_context(Argument *argument) {
    Step *step = &argument->step;
    Split *split = &argument->split;
    const Grammar *own = own_grammar(argument);
    if (!require(step, split->context == NULL, "there is a context already") ||
        (split->context = grammar_new(argument)) == NULL)
        return;
    uint32_t states = automaton_states(&own->automaton);
    Quotient quotient = quotient_start(argument, split->context);
    split->cut = KEPT(argument, bool, states);
    split->taken = KEPT(argument, uint32_t, states);
    for (uint32_t list = 1; list <= 2; list++) {
        Span listed = grammar_states(argument, own, list);
        for (uint32_t i = 0; i < listed.len; i++) {
            uint32_t q = listed.at[i];
            (void)require(step, quotient.image[q] == NONE, "a state is listed twice");
            quotient.image[q] = automaton_add_state(&split->context->automaton);
            VEC_LAST(split->context->automaton.final) = own->automaton.final.at[q];
            split->cut[q] = list == 1;
            if (list == 1)
                add_edge(&quotient, NONE, q, (Span){0});
        }
    }
    for (uint32_t r = 0; r < own->automaton.rules.len; r++) {
        const Rule *rule = &own->automaton.rules.at[r];
        bool listed = quotient.image[rule->target] != NONE;
        if (own->live[r] && !listed && own->automaton.final.at[rule->target])
            step_fault(step, "`%s` is final, and is not listed",
                       state_name(argument->instance, rule->target));
        if (own->live[r] && listed && !split->cut[rule->target])
            add_edge(&quotient, rule->symbol, rule->target, rule_children(rule));
    }
    quotient_finish(&quotient, EXPR_ONE);
    if (!step_fine(step))
        return;
    grammar_flow(argument, split->context);
    split->in_context = KEPT(argument, Expr, states);
    for (uint32_t q = 0; q < states; q++)
        split->in_context[q] =
            quotient.image[q] == NONE ? EXPR_ZERO : split->context->count[quotient.image[q]];
}

/* By symbol: whether it is at the root of a side that has a constant or a repeated variable for an
 * argument. The other sides match whatever the children are. */
static bool *particular_symbols(Argument *argument) {
    const Theory *theory = &argument->instance->theory;
    bool *particular = BRIEF(&argument->step, bool, signature_size(&argument->instance->signature));
    for (uint32_t s = 0; s < 2 * theory->equations.len; s++) {
        const FlatTerm *side = &theory->equations.at[s / 2].side[s % 2];
        bool *seen = BRIEF(&argument->step, bool, names_size(&theory->variables));
        for (uint32_t i = 0; i < side->arity; i++) {
            particular[side->symbol] |= !side->arguments[i].variable || seen[side->arguments[i].id];
            if (side->arguments[i].variable)
                seen[side->arguments[i].id] = true;
        }
    }
    return particular;
}

/* Adds a rule in each of its spellings, which are the class of its symbol over children that are
 * all unknown and different. If none has a particular symbol, they only rename the symbol and
 * reorder the children, whatever those are. */
static void add_spellings(Quotient *quotient, const Rule *rule, Classes *classes,
                          const bool *particular) {
    Ids children = {0};
    for (uint32_t i = 0; i < rule->arity; i++)
        VEC_PUSH(children, UNKNOWN_CLASS + i);
    uint32_t id = classes_of(classes, rule->symbol, ids_span(&children));
    bool exact = true;
    for (uint32_t m = class_begin(classes, id); m < class_end(classes, id); m++)
        exact &= !particular[term_symbol(&classes->members, m)];
    quotient->grammar->exact &= exact;
    if (!exact)
        add_edge(quotient, rule->symbol, rule->target, rule_children(rule));
    for (uint32_t m = class_begin(classes, id); exact && m < class_end(classes, id); m++) {
        Span order = term_children(&classes->members, m);
        for (uint32_t i = 0; i < order.len; i++)
            children.at[i] = rule->children[order.at[i] - UNKNOWN_CLASS];
        add_edge(quotient, term_symbol(&classes->members, m), rule->target, ids_span(&children));
    }
    VEC_FREE(children);
}

/* Each subrun into a listed state stays among the listed states, so it maps to a run of the
 * quotient. */
static void add_listed_rules(Quotient *quotient) {
    Argument *argument = quotient->argument;
    const Grammar *own = own_grammar(argument);
    const bool *particular = particular_symbols(argument);
    Classes classes = classes_start(&argument->instance->theory, argument->step.budget);
    quotient->grammar->exact = true;
    for (uint32_t r = 0; r < own->automaton.rules.len && step_fine(&argument->step); r++) {
        const Rule *rule = &own->automaton.rules.at[r];
        if (!own->live[r] || quotient->image[rule->target] == NONE)
            continue;
        if (theory_rewrites(&argument->instance->theory, rule->symbol))
            add_spellings(quotient, rule, &classes, particular);
        else
            add_edge(quotient, rule->symbol, rule->target, rule_children(rule));
    }
    classes_free(&classes);
}

/* `part G, STATES, STATES...` and `rest G, STATES, STATES...`. Each list is merged into one state
 * of G. The very first state is the cut one. */
static void add_piece(Argument *argument, bool rest) {
    Step *step = &argument->step;
    Split *split = &argument->split;
    Formula *formula = &argument->formula;
    Span first = grammar_states(argument, own_grammar(argument), 1);
    if (!require(step, split->context && first.len && split->cut[first.at[0]],
                 "its first state is not cut") ||
        !require(step, split->taken[first.at[0]] != NONE, "its state has a rest already"))
        return;
    Grammar *piece = grammar_new(argument);
    if (piece == NULL)
        return;
    Quotient quotient = quotient_start(argument, piece);
    for (uint32_t list = 1; list < step->lists.len; list++) {
        Span merged = grammar_states(argument, own_grammar(argument), list);
        for (uint32_t i = 0; i < merged.len; i++) {
            (void)require(step, quotient.image[merged.at[i]] == NONE, "a state is listed twice");
            quotient.image[merged.at[i]] = list - 1;
        }
        VEC_PUSH(piece->automaton.final, list == 1);
    }
    add_listed_rules(&quotient);
    piece->state = first.at[0];
    uint32_t *taken = &split->taken[piece->state];
    Expr left =
        expr_sum(formula, KEY(split->in_context[piece->state], expr_small(formula, -(long)*taken)));
    piece->active = expr_positive(formula, left);
    quotient_finish(&quotient, expr_ite(formula, piece->active, rest ? left : EXPR_ONE, EXPR_ZERO));
    *taken = rest ? NONE : *taken + 1;
    VEC_PUSH(split->pieces, argument->grammars.len - 1);
    if (rest)
        return;
    piece->term = expr_int(formula, "term %u", step->number);
    VEC_PUSH(piece->members, argument->grammars.len - 1);
    for (uint32_t r = 0; r < piece->automaton.rules.len; r++)
        VEC_PUSH(piece->origins, r);
}

void rule_part(Argument *argument) {
    add_piece(argument, false);
}

void rule_rest(Argument *argument) {
    add_piece(argument, true);
}

/* That each cut position of a state is in a part or a rest. */
static Expr all_taken(Argument *argument, uint32_t state) {
    const Split *split = &argument->split;
    return split->taken[state] == NONE
               ? EXPR_TRUE
               : expr_le(&argument->formula, split->in_context[state],
                         expr_small(&argument->formula, split->taken[state]));
}

/* Files under each set the positions that a piece has in it, apart from the roots, which the
 * context has; and what must hold for no others to be below the piece's state. */
static void count_piece(Argument *argument, Grammar *piece, Groups *summands, Groups *guards) {
    bool *guarded = BRIEF(&argument->step, bool, table_size(&argument->instance->constraint.sets));
    for (uint32_t r = 0; r < piece->automaton.rules.len; r++) {
        Span children = table_tail(&piece->edges, r, 1);
        for (uint32_t i = 0; piece->live[r] && i < children.len; i++) {
            Span sets = groups_get(&argument->sets_of, children.at[i]);
            for (uint32_t j = 0; j < sets.len; j++) {
                if (piece->uses)
                    groups_add(summands, sets.at[j], piece->uses[r]);
                if (!guarded[sets.at[j]])
                    groups_add(guards, sets.at[j],
                               piece->uses ? all_taken(argument, piece->state) : EXPR_FALSE);
                guarded[sets.at[j]] = true;
            }
        }
    }
}

/* `total`. The context and the pieces share no position but the cut ones. They miss a position of
 * a set only below a cut position that is not taken, or in a piece that has no flow. */
void rule_total(Argument *argument) {
    const Split *split = &argument->split;
    const Constraint *constraint = &argument->instance->constraint;
    Formula *formula = &argument->formula;
    if (!require(&argument->step, split->context, "there is no context"))
        return;
    Groups summands = {0}, guards = {0};
    Ids unseen = {0};
    for (uint32_t q = 0; q < instance_states(argument->instance); q++)
        if (split->cut[q] && split->taken[q] == 0)
            VEC_PUSH(unseen, all_taken(argument, q));
    Expr seen = expr_and(formula, ids_span(&unseen));
    for (uint32_t p = 0; p < split->pieces.len; p++)
        count_piece(argument, argument->grammars.at[split->pieces.at[p]], &summands, &guards);
    groups_close(&summands, table_size(&constraint->sets));
    groups_close(&guards, table_size(&constraint->sets));
    for (uint32_t set = 0; set < table_size(&constraint->sets); set++) {
        Expr above = TOTAL(argument, split->in_context, constraint_states(constraint, set));
        Expr sum = expr_sum(formula, KEY(above, expr_sum(formula, groups_get(&summands, set))));
        assert_le(formula, sum, argument->positions[set]);
        formula_imply(formula,
                      expr_both(formula, seen, expr_and(formula, groups_get(&guards, set))),
                      expr_le(formula, argument->positions[set], sum));
    }
    groups_free(&summands);
    groups_free(&guards);
    VEC_FREE(unseen);
}

/* If `tied` holds, the parts of the states in two sets have one class. Exact ones then read one
 * term, and so have one size. */
static void tie_parts(Argument *argument, Expr tied, uint32_t left, uint32_t right) {
    const Constraint *constraint = &argument->instance->constraint;
    Formula *formula = &argument->formula;
    Expr term = expr_int(formula, "tied term"), size = expr_int(formula, "tied size");
    for (uint32_t p = 0; p < argument->split.pieces.len; p++) {
        const Grammar *part = argument->grammars.at[argument->split.pieces.at[p]];
        if (part->members.len == 0 ||
            (!span_contains(constraint_states(constraint, left), part->state) &&
             !span_contains(constraint_states(constraint, right), part->state)))
            continue;
        Expr premise = expr_both(formula, tied, part->active);
        formula_imply(formula, premise, expr_eq(formula, part->term, term));
        if (part->uses && part->exact)
            formula_imply(
                formula, premise,
                expr_eq(formula, size,
                        expr_sum(formula, (Span){part->uses, part->automaton.rules.len})));
    }
}

/* `ties`. If S ~ T holds and both occur, each position of either is equal to one of the other, and
 * so all are equal. So are those of a set with at most one class. */
void rule_ties(Argument *argument) {
    const Constraint *constraint = &argument->instance->constraint;
    Formula *formula = &argument->formula;
    for (uint32_t c = 0; c < constraint->conds.len && step_fine(&argument->step); c++) {
        const Cond *cond = &constraint->conds.at[c];
        if (cond->kind == COND_EQUAL)
            tie_parts(
                argument,
                expr_and(formula, KEY(argument->conds[c],
                                      expr_positive(formula, argument->positions[cond->left]),
                                      expr_positive(formula, argument->positions[cond->right]))),
                cond->left, cond->right);
    }
    for (uint32_t set = 0; set < table_size(&constraint->sets); set++)
        if (argument->distinct[set] != NONE)
            tie_parts(argument, expr_le(formula, argument->distinct[set], EXPR_ONE), set, set);
}
