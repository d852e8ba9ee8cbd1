#include "front/strings/model.h"

#include "base/groups.h"

ParModel par_model_new(const Par *par) {
    return (ParModel){numbers_new(par->counters.len), NEW(Ids, par->blocks.len),
                      NEW(Route, par->automata.len)};
}

void par_model_free(ParModel *model, const Par *par) {
    numbers_free(model->counters, par->counters.len);
    lists_free(model->words, par->blocks.len);
    for (uint32_t a = 0; a < par->automata.len; a++)
        VEC_FREE(model->routes[a]);
    free(model->routes);
}

/* A place is a state and the 64-bit total of each of the automaton's counters, two numbers each.
 * Neither a step nor the length of a word passes 32 bits, so no total overflows. */
static int64_t total_at(const uint32_t *place, uint32_t slot) {
    int64_t total;
    memcpy(&total, place + 1 + 2 * (size_t)slot, sizeof total);
    return total;
}

static void take_move(const Par *par, const ParMove *move, uint32_t *place) {
    Span steps = table_key(&par->effects, move->effect);
    place[0] = move->to;
    for (uint32_t i = 0; i < steps.len; i += 2) {
        uint32_t slot = par->counters.at[steps.at[i]].slot;
        int64_t total = total_at(place, slot) + (int32_t)steps.at[i + 1];
        memcpy(place + 1 + 2 * (size_t)slot, &total, sizeof total);
    }
}

static bool is_goal(const ParAutomaton *automaton, const ParModel *model, const uint32_t *place) {
    for (uint32_t slot = 0; slot < automaton->counters.len; slot++)
        if (mpz_cmp_si(model->counters + automaton->counters.at[slot], total_at(place, slot)) != 0)
            return false;
    return span_contains(ids_span(&automaton->accepting), place[0]);
}

/* Follows all paths at once, or only those along `route` unless that is NULL. */
static bool has_path(const Par *par, const ParAutomaton *automaton, const ParModel *model,
                     const Ids *word, const Arrival *route, Budget *budget) {
    Groups moves_from = {0};
    for (uint32_t m = 0; m < automaton->moves.len; m++)
        groups_add(&moves_from, automaton->moves.at[m].from, m);
    groups_close(&moves_from, names_size(&automaton->states));
    Ids place = {0};
    VEC_RESIZE(place, 1 + 2 * (size_t)automaton->counters.len);
    place.at[0] = automaton->initial;
    Table places = {0};
    table_add(&places, ids_span(&place));
    for (uint32_t i = 0; i < word->len; i++) {
        Table next = {0};
        for (uint32_t p = 0; p < table_size(&places) && !budget_spent(budget); p++) {
            Span from = table_key(&places, p), moves = groups_get(&moves_from, from.at[0]);
            for (uint32_t m = 0; m < moves.len; m++) {
                const ParMove *move = &automaton->moves.at[moves.at[m]];
                if (word->at[i] < move->low || word->at[i] > move->high ||
                    (route && (route[i].state != move->to || route[i].effect != move->effect)))
                    continue;
                place.len = 0;
                ids_append(&place, from);
                take_move(par, move, place.at);
                table_add(&next, ids_span(&place));
            }
        }
        table_free(&places);
        places = next;
    }
    bool found = false;
    for (uint32_t p = 0; p < table_size(&places) && !found; p++)
        found = is_goal(automaton, model, table_key(&places, p).at);
    table_free(&places);
    VEC_FREE(place);
    groups_free(&moves_from);
    return found;
}

static bool comparison_holds(const ParFormula *formula, const ParModel *model) {
    mpz_t difference, term;
    mpz_inits(difference, term, NULL);
    for (uint32_t i = 0; i < formula->terms.len; i++) {
        mpz_set_si(term, formula->terms.at[i].coefficient);
        if (formula->terms.at[i].counter != NONE)
            mpz_mul(term, term, model->counters + formula->terms.at[i].counter);
        mpz_add(difference, difference, term);
    }
    int sign = mpz_sgn(difference);
    mpz_clears(difference, term, NULL);
    return formula->signs & (sign < 0 ? PAR_BELOW : sign > 0 ? PAR_ABOVE : PAR_ZERO);
}

static bool holds(const Par *par, uint32_t id, const ParModel *model) {
    const ParFormula *formula = &par->formulas.at[id];
    if (formula->kind == PAR_COMPARE)
        return comparison_holds(formula, model);
    uint32_t met = 0;
    for (uint32_t i = 0; i < formula->parts.len; i++)
        met += holds(par, formula->parts.at[i], model);
    return formula->kind == PAR_AND ? met == formula->parts.len
                                    : (met > 0) == (formula->kind == PAR_OR);
}

bool par_model_check(const Par *par, const ParModel *model, Budget *budget, Text *why) {
    for (uint32_t i = 0; i < par->constraints.len; i++)
        if (!holds(par, par->constraints.at[i], model)) {
            text_format(why, "the counters do not meet constraint %u", i + 1);
            return false;
        }
    for (uint32_t b = 0; b < par->blocks.len; b++)
        for (uint32_t a = par->blocks.at[b].first; a < par->blocks.at[b].end; a++) {
            const ParAutomaton *automaton = &par->automata.at[a];
            const Ids *word = &model->words[b];
            if ((model->routes[a].len == word->len &&
                 has_path(par, automaton, model, word, model->routes[a].at, budget)) ||
                has_path(par, automaton, model, word, NULL, budget))
                continue;
            if (budget->stop != STOP_NONE)
                text_add(why, stop_reason(budget->stop));
            else
                text_format(why, "the automaton `%s` does not accept word %u%s",
                            names_get(&par->automaton_names, automaton->name), b + 1,
                            automaton->counters.len ? " with these values of its counters" : "");
            return false;
        }
    return true;
}
