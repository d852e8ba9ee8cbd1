#include "solve/member/narrow.h"

#include "solve/member/explain.h"
#include "syntax/write_instance.h"

/* Each round is a pass over the chart. What more rounds would find is left to the search. */
enum { MOST_ROUNDS = 6 };

typedef struct {
    Chart *chart;
    uint8_t *sure;
    Groups by_state;
    uint32_t *holder; /* by class: a sure node; NONE between uses */
    uint32_t culprit; /* an atom that ruled out a node in this round, or NONE */
    Text *why;
} Narrowing;

/* The node that all the options of a node give to one child, or NONE. */
static uint32_t agreed_child(const Chart *chart, uint32_t node, uint32_t child) {
    uint32_t agreed = chart_option(chart, node, 0)[child];
    for (uint32_t option = 1; option < chart->nodes.at[node].options; option++)
        if (chart_option(chart, node, option)[child] != agreed)
            return NONE;
    return agreed;
}

/* Unless `uses` is NULL, files there each sure use of a node as a pair of a parent and a child. */
static uint8_t *sure_uses(const Chart *chart, Groups *uses) {
    uint8_t *sure = NEW(uint8_t, chart->nodes.len);
    sure[CHART_TOP] = 1;
    for (uint32_t i = 0; i < chart->order.len; i++) {
        uint32_t node = chart->order.at[i];
        for (uint32_t c = 0; sure[node] && c < chart->nodes.at[node].arity; c++) {
            uint32_t child = agreed_child(chart, node, c);
            if (child == NONE || sure[child] == 2)
                continue;
            sure[child] = (uint8_t)MIN(sure[child] + sure[node], 2);
            if (uses) {
                groups_add(uses, child, node);
                groups_add(uses, child, c);
            }
        }
    }
    return sure;
}

uint8_t *chart_sure_uses(const Chart *chart) {
    return sure_uses(chart, NULL);
}

/* The path to the first sure position of a node, or to a second. The caller frees it. */
static Ids sure_path(const Groups *uses, uint32_t node, bool second) {
    Ids up = {0}, path = {0};
    while (node != CHART_TOP) {
        Span pairs = groups_get(uses, node);
        uint32_t at = second && pairs.len > 2 ? 2 : 0;
        second = second && at == 0;
        node = pairs.at[at];
        if (node != CHART_TOP)
            VEC_PUSH(up, pairs.at[at + 1]);
    }
    while (up.len)
        VEC_PUSH(path, VEC_POP(up));
    VEC_FREE(up);
    return path;
}

static bool comes_before(const Ids *a, const Ids *b) {
    uint32_t i = 0;
    while (i < a->len && i < b->len && a->at[i] == b->at[i])
        i++;
    return i < b->len && (i == a->len || a->at[i] < b->at[i]);
}

/* Two sure nodes, or one that is used twice, break an atom. Returns false. */
static bool blame(const Narrowing *work, uint32_t atom, uint32_t a, uint32_t b) {
    const Query *query = work->chart->query;
    const Constraint *constraint = &query->instance->constraint;
    Groups uses = {0};
    free(sure_uses(work->chart, &uses));
    groups_close(&uses, work->chart->nodes.len);
    Ids paths[] = {sure_path(&uses, a, false), sure_path(&uses, b, a == b)};
    bool swapped = comes_before(&paths[1], &paths[0]);
    text_add(work->why, "`");
    write_condition(work->why, constraint, atom, &query->instance->states);
    text_add(work->why, "` fails: ");
    explain_position(query, ids_span(&paths[swapped]), work->why);
    text_add(work->why, " and ");
    explain_position(query, ids_span(&paths[!swapped]), work->why);
    text_format(work->why, " hold %s terms",
                constraint->conds.at[atom].kind == COND_EQUAL ? "different" : "equal");
    VEC_FREE(paths[0]);
    VEC_FREE(paths[1]);
    groups_free(&uses);
    return false;
}

/* No run may use `node` beside the sure node `witness`. Returns false if all of them do. */
static bool rule_out(Narrowing *work, uint32_t atom, uint32_t witness, uint32_t node, Ids *dead) {
    if (work->sure[node])
        return blame(work, atom, witness, node);
    work->culprit = atom;
    VEC_PUSH(*dead, node);
    return true;
}

static bool narrow_equal(Narrowing *work, uint32_t atom, const Ids *from, const Ids *to,
                         Ids *dead) {
    uint32_t witness = NONE;
    for (uint32_t i = 0; witness == NONE && i < from->len; i++)
        witness = work->sure[from->at[i]] ? from->at[i] : NONE;
    for (uint32_t i = 0; witness != NONE && i < to->len; i++)
        if (chart_class(work->chart, to->at[i]) != chart_class(work->chart, witness) &&
            !rule_out(work, atom, witness, to->at[i], dead))
            return false;
    return true;
}

/* Different nodes are at different positions, since a position has one term and one state. */
static bool narrow_different(Narrowing *work, uint32_t atom, const Ids *from, const Ids *to,
                             Ids *dead) {
    for (uint32_t i = 0; i < from->len; i++)
        if (work->sure[from->at[i]])
            work->holder[chart_class(work->chart, from->at[i])] = from->at[i];
    bool possible = true;
    for (uint32_t i = 0; possible && i < to->len; i++) {
        uint32_t node = to->at[i], witness = work->holder[chart_class(work->chart, node)];
        if (witness != NONE && (witness != node || work->sure[node] > 1))
            possible = rule_out(work, atom, witness, node, dead);
    }
    for (uint32_t i = 0; i < from->len; i++)
        work->holder[chart_class(work->chart, from->at[i])] = NONE;
    return possible;
}

static bool narrow_by(Narrowing *work, uint32_t atom, Ids *dead) {
    const Cond *cond = &work->chart->query->instance->constraint.conds.at[atom];
    Ids sides[] = {chart_nodes_in(work->chart, &work->by_state, cond->left),
                   chart_nodes_in(work->chart, &work->by_state, cond->right)};
    bool possible = true;
    for (int s = 0; possible && s < (cond->left == cond->right ? 1 : 2); s++)
        possible = (cond->kind == COND_EQUAL ? narrow_equal : narrow_different)(
            work, atom, &sides[s], &sides[1 - s], dead);
    VEC_FREE(sides[0]);
    VEC_FREE(sides[1]);
    return possible;
}

static bool narrow_once(Narrowing *work, const Ids *atoms) {
    Chart *chart = work->chart;
    work->sure = sure_uses(chart, NULL);
    work->by_state = chart_named_nodes(chart);
    work->culprit = NONE;
    Ids dead = {0};
    bool possible = true;
    for (uint32_t i = 0; possible && i < atoms->len && !budget_spent(chart->query->budget); i++)
        possible = narrow_by(work, atoms->at[i], &dead);
    for (uint32_t i = 0; i < dead.len; i++)
        chart->nodes.at[dead.at[i]].options = 0;
    if (possible && dead.len)
        chart_sweep(chart);
    if (chart->order.len == 0) {
        const Instance *instance = chart->query->instance;
        text_add(work->why, "every run breaks `");
        write_condition(work->why, &instance->constraint, work->culprit, &instance->states);
        text_add(work->why, atoms->len > 1 ? "` or another comparison" : "`");
        possible = false;
    }
    VEC_FREE(dead);
    free(work->sure);
    groups_free(&work->by_state);
    return possible;
}

bool chart_narrow(Chart *chart, Text *why) {
    const Constraint *constraint = &chart->query->instance->constraint;
    Literals forced = {0};
    Ids atoms = {0};
    constraint_forced(constraint, &forced);
    for (uint32_t i = 0; i < forced.len; i++)
        if (forced.at[i].value && constraint->conds.at[forced.at[i].cond].kind != COND_LINEAR)
            VEC_PUSH(atoms, forced.at[i].cond);
    Narrowing work = {
        .chart = chart, .holder = mem_nones(terms_size(chart->query->terms)), .why = why};
    bool possible = true;
    for (int round = 0; atoms.len && possible && round < MOST_ROUNDS && work.culprit != NONE;
         round++)
        possible = narrow_once(&work, &atoms);
    free(work.holder);
    VEC_FREE(atoms);
    VEC_FREE(forced);
    return possible;
}
