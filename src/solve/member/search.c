#include "solve/member/search.h"

#include "solve/member/usage.h"
#include "z3glue/smt.h"

/* A node of the run, for so many positions. */
typedef struct {
    uint32_t made;
    mpz_t positions;
} Lot;

/* Lots from `next` on have positions left. */
typedef struct {
    uint32_t next, end;
} Stock;

/* Builds the run from its numbers, children first. The positions of one chart node may need
 * different subruns, so each node offers its parents a stock of lots. */
typedef struct {
    const Usage *usage;
    Smt *smt;
    Run run;
    VEC(Lot) lots;
    Stock *stock;     /* by node */
    VEC(Stock) drawn; /* by child of the option at hand */
    VEC(Lot) taken;   /* what they point into */
    Ids children;
} Assembly;

/* How often the run takes an option of a node that it uses `total` times. */
static void option_uses(const Assembly *assembly, uint32_t node, uint32_t option, mpz_srcptr total,
                        mpz_ptr uses) {
    const Usage *usage = assembly->usage;
    if (usage->chart->nodes.at[node].options == 1 || mpz_sgn(total) == 0) {
        mpz_set(uses, total);
        return;
    }
    Expr choice = usage->choices.at[usage->first_choice[node] + option];
    if (expr_op(&usage->formula, choice) == OP_BOOL)
        mpz_set_ui(uses, smt_holds(assembly->smt, choice));
    else
        smt_value(assembly->smt, choice, uses);
}

/* Moves `wanted` positions from the stock of a node to `taken`. A stock that runs short, as after a
 * fault in Z3, gives what it has. */
static Stock draw(Assembly *assembly, uint32_t node, mpz_srcptr wanted) {
    Stock *stock = &assembly->stock[node], drawn = {assembly->taken.len, 0};
    mpz_t left;
    mpz_init_set(left, wanted);
    while (mpz_sgn(left) > 0 && stock->next < stock->end) {
        Lot *lot = &assembly->lots.at[stock->next];
        VEC_PUSH(assembly->taken, (Lot){.made = lot->made});
        mpz_ptr part = VEC_LAST(assembly->taken).positions;
        mpz_init_set(part, mpz_cmp(left, lot->positions) < 0 ? left : lot->positions);
        mpz_sub(left, left, part);
        mpz_sub(lot->positions, lot->positions, part);
        stock->next += mpz_sgn(lot->positions) == 0;
    }
    mpz_clear(left);
    drawn.end = assembly->taken.len;
    return drawn;
}

/* Makes a lot of the first lots drawn for the children, for as many of `left` positions as all of
 * them cover. Returns false if there are none. */
static bool add_lot(Assembly *assembly, const ChartNode *at, mpz_ptr left) {
    Stock *drawn = assembly->drawn.at;
    mpz_srcptr least = left;
    for (uint32_t i = 0; i < at->arity; i++) {
        if (drawn[i].next == drawn[i].end)
            return false;
        const Lot *lot = &assembly->taken.at[drawn[i].next];
        assembly->children.at[i] = lot->made;
        least = mpz_cmp(lot->positions, least) < 0 ? lot->positions : least;
    }
    uint32_t symbol = term_symbol(assembly->usage->chart->query->terms, at->term);
    VEC_PUSH(assembly->lots, (Lot){.made = run_add(&assembly->run, symbol, at->state,
                                                   ids_span(&assembly->children))});
    mpz_ptr covered = VEC_LAST(assembly->lots).positions;
    mpz_init_set(covered, least);
    mpz_sub(left, left, covered);
    for (uint32_t i = 0; i < at->arity; i++) {
        mpz_ptr positions = assembly->taken.at[drawn[i].next].positions;
        mpz_sub(positions, positions, covered);
        drawn[i].next += mpz_sgn(positions) == 0;
    }
    return true;
}

static void assemble_option(Assembly *assembly, uint32_t node, uint32_t option, mpz_ptr uses) {
    const Chart *chart = assembly->usage->chart;
    const ChartNode *at = &chart->nodes.at[node];
    VEC_RESIZE(assembly->drawn, at->arity);
    VEC_RESIZE(assembly->children, at->arity);
    for (uint32_t i = 0; i < at->arity; i++)
        assembly->drawn.at[i] = draw(assembly, chart_option(chart, node, option)[i], uses);
    for (bool stocked = true; stocked && mpz_sgn(uses) > 0;)
        stocked = add_lot(assembly, at, uses);
    while (assembly->taken.len)
        mpz_clear(VEC_POP(assembly->taken).positions);
}

/* By node. Release with numbers_free. */
static mpz_ptr node_uses(const Assembly *assembly) {
    const Chart *chart = assembly->usage->chart;
    mpz_ptr totals = numbers_new(chart->nodes.len);
    mpz_t uses;
    mpz_init(uses);
    mpz_set_ui(totals + CHART_TOP, 1);
    for (uint32_t i = 0; i < chart->order.len; i++) {
        uint32_t node = chart->order.at[i];
        for (uint32_t option = 0; option < chart->nodes.at[node].options; option++) {
            const uint32_t *children = chart_option(chart, node, option);
            option_uses(assembly, node, option, totals + node, uses);
            for (uint32_t c = 0; c < chart->nodes.at[node].arity; c++)
                mpz_add(totals + children[c], totals + children[c], uses);
        }
    }
    mpz_clear(uses);
    return totals;
}

/* It has no nodes if the model could not be read. */
static Run run_of_model(const Usage *usage, Smt *smt) {
    const Chart *chart = usage->chart;
    Assembly assembly = {.usage = usage, .smt = smt, .stock = NEW(Stock, chart->nodes.len)};
    mpz_ptr totals = node_uses(&assembly);
    mpz_t uses;
    mpz_init(uses);
    uint32_t root = NONE;
    for (uint32_t i = chart->order.len; i-- > 1;) {
        uint32_t node = chart->order.at[i], first = assembly.lots.len;
        for (uint32_t option = 0; option < chart->nodes.at[node].options; option++) {
            option_uses(&assembly, node, option, totals + node, uses);
            assemble_option(&assembly, node, option, uses);
        }
        assembly.stock[node] = (Stock){first, assembly.lots.len};
        if (chart->nodes.at[node].term == chart->query->root && first < assembly.lots.len)
            root = assembly.lots.at[first].made;
    }
    Run run = {0};
    if (root != NONE)
        run = run_extract(&assembly.run, root, NULL);
    mpz_clear(uses);
    numbers_free(totals, chart->nodes.len);
    while (assembly.lots.len)
        mpz_clear(VEC_POP(assembly.lots).positions);
    VEC_FREE(assembly.lots);
    VEC_FREE(assembly.taken);
    VEC_FREE(assembly.drawn);
    VEC_FREE(assembly.children);
    free(assembly.stock);
    run_free(&assembly.run);
    return run;
}

void chart_search(const Chart *chart, Answer *answer) {
    Usage usage = usage_of(chart);
    usage_constrain(&usage);
    Smt *smt = smt_new();
    smt_load(smt, &usage.formula, usage.integers ? SMT_SIMPLEX : SMT_BOOLEAN, 0);
    SmtResult result = smt_check(smt, (Span){0}, chart->query->budget);
    if (result == SMT_SAT) {
        Run run = run_of_model(&usage, smt);
        answer_run(answer, &run);
    } else if (result == SMT_UNSAT) {
        answer_empty(answer, "no run on the term meets the constraint");
    } else {
        answer_unknown(answer, CAUSE_GAVE_UP, "%s", smt_reason(smt));
    }
    answer->formula_size = formula_size(&usage.formula);
    smt_free(smt);
    usage_free(&usage);
}
