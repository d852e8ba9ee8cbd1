#include "z3glue/smt.h"

#include "base/numbers.h"
#include "z3glue/library.h"

#include <pthread.h>
#include <string.h>
#include <z3_version.h>

enum { WATCH_NANOSECONDS = 4000000, STEPS_PER_WORK = 100 };

struct Smt {
    Z3Api api;
    Z3_context context; /* NULL if Z3 could not be loaded */
    Z3_sort integer, boolean;
    Z3_solver solver;
    Z3_model model;
    const Formula *formula;
    VEC(Z3_ast) asts; /* of the first expressions; each holds a reference */
    VEC(Z3_ast) parts;
    uint32_t asserted;
    SmtMode mode;
    uint32_t seed;
    unsigned steps; /* that Z3 has counted, and that have been charged */
    SmtResult last;
    bool failed;
    bool interrupted; /* Z3 may have left the solver halfway through a change */
    Text reason;
};

/* A call that succeeds clears Z3's error code, so this follows each call that can fail. */
static bool healthy(Smt *smt) {
    Z3_error_code code = smt->api.get_error_code(smt->context);
    if (code != Z3_OK && !smt->failed) {
        smt->failed = true;
        text_clear(&smt->reason);
        text_format(&smt->reason, "Z3 failed: %s", smt->api.get_error_msg(smt->context, code));
    }
    return !smt->failed;
}

static Z3_sort kept_sort(Smt *smt, Z3_sort sort) {
    smt->api.inc_ref(smt->context, smt->api.sort_to_ast(smt->context, sort));
    return sort;
}

void smt_preload(void) {
    Z3Api api;
    Text ignored = {0};
    z3_load(&api, &ignored);
    text_free(&ignored);
}

Smt *smt_new(void) {
    Smt *smt = NEW(Smt, 1);
    if (!z3_load(&smt->api, &smt->reason))
        return smt;
    Z3_config config = smt->api.mk_config();
    smt->context = mem_granted(smt->api.mk_context_rc(config));
    smt->api.del_config(config);
    smt->api.set_error_handler(smt->context, NULL);
    smt->integer = kept_sort(smt, smt->api.mk_int_sort(smt->context));
    smt->boolean = kept_sort(smt, smt->api.mk_bool_sort(smt->context));
    return smt;
}

static void unload(Smt *smt) {
    if (smt->model)
        smt->api.model_dec_ref(smt->context, smt->model);
    if (smt->solver)
        smt->api.solver_dec_ref(smt->context, smt->solver);
    while (smt->asts.len)
        smt->api.dec_ref(smt->context, VEC_POP(smt->asts));
    smt->model = NULL;
    smt->solver = NULL;
    smt->asserted = 0;
    smt->failed = false;
}

void smt_free(Smt *smt) {
    if (smt == NULL)
        return;
    if (smt->context) {
        unload(smt);
        smt->api.dec_ref(smt->context, smt->api.sort_to_ast(smt->context, smt->integer));
        smt->api.dec_ref(smt->context, smt->api.sort_to_ast(smt->context, smt->boolean));
        smt->api.del_context(smt->context);
    }
    VEC_FREE(smt->asts);
    VEC_FREE(smt->parts);
    text_free(&smt->reason);
    free(smt);
}

/* Replaces the solver by one that has seen nothing. The last model stays. */
static void renew_solver(Smt *smt) {
    Z3_context z3 = smt->context;
    SmtMode mode = smt->mode;
    if (smt->solver)
        smt->api.solver_dec_ref(z3, smt->solver);
    smt->asserted = 0;
    smt->interrupted = false;
    smt->solver = mode == SMT_BOOLEAN
                      ? smt->api.mk_solver_for_logic(z3, smt->api.mk_string_symbol(z3, "QF_FD"))
                  : mode == SMT_TACTIC ? smt->api.mk_solver(z3)
                                       : smt->api.mk_simple_solver(z3);
    if (!healthy(smt))
        return;
    smt->api.solver_inc_ref(z3, smt->solver);
    Z3_params params = smt->api.mk_params(z3);
    smt->api.params_inc_ref(z3, params);
    smt->api.params_set_bool(z3, params, smt->api.mk_string_symbol(z3, "ctrl_c"), false);
    smt->api.params_set_uint(z3, params, smt->api.mk_string_symbol(z3, "random_seed"), smt->seed);
    if (mode == SMT_SIMPLEX || mode == SMT_LRA)
        smt->api.params_set_uint(z3, params, smt->api.mk_string_symbol(z3, "arith.solver"),
                                 mode == SMT_LRA ? 6 : 2);
    smt->api.solver_set_params(z3, smt->solver, params);
    healthy(smt);
    smt->api.params_dec_ref(z3, params);
}

void smt_load(Smt *smt, const Formula *formula, SmtMode mode, uint32_t seed) {
    if (smt->context == NULL)
        return;
    unload(smt);
    smt->formula = formula;
    smt->mode = mode;
    smt->seed = seed;
    renew_solver(smt);
}

static Z3_ast translated(Smt *smt, Expr expr) {
    Z3_context z3 = smt->context;
    Span parts = expr_parts(smt->formula, expr);
    uint32_t datum = expr_datum(smt->formula, expr);
    VEC_RESIZE(smt->parts, parts.len);
    Z3_ast *of = smt->parts.at;
    for (uint32_t i = 0; i < parts.len; i++)
        of[i] = smt->asts.at[parts.at[i]];
    switch (expr_op(smt->formula, expr)) {
    case OP_FALSE:
        return smt->api.mk_false(z3);
    case OP_TRUE:
        return smt->api.mk_true(z3);
    case OP_BOOL:
        return smt->api.mk_const(z3, smt->api.mk_int_symbol(z3, (int)datum), smt->boolean);
    case OP_INT:
        return smt->api.mk_const(z3, smt->api.mk_int_symbol(z3, (int)datum), smt->integer);
    case OP_NUMBER:
        return smt->api.mk_numeral(z3, names_get(&smt->formula->numerals, datum), smt->integer);
    case OP_NOT:
        return smt->api.mk_not(z3, of[0]);
    case OP_AND:
        return smt->api.mk_and(z3, parts.len, of);
    case OP_OR:
        return smt->api.mk_or(z3, parts.len, of);
    case OP_EQ:
        return smt->api.mk_eq(z3, of[0], of[1]);
    case OP_LE:
        return smt->api.mk_le(z3, of[0], of[1]);
    case OP_ITE:
        return smt->api.mk_ite(z3, of[0], of[1], of[2]);
    case OP_SUM:
        return smt->api.mk_add(z3, parts.len, of);
    case OP_PRODUCT:
        return smt->api.mk_mul(z3, parts.len, of);
    case OP_AT_MOST:
        return smt->api.mk_atmost(z3, parts.len, of, datum);
    }
    return NULL;
}

static bool is_long_number(const Formula *formula, Expr expr) {
    enum { QUICK_DIGITS = 1000 };
    return expr_op(formula, expr) == OP_NUMBER &&
           strlen(names_get(&formula->numerals, expr_datum(formula, expr))) > QUICK_DIGITS;
}

/* Gives Z3 the expressions that are new since the last call. */
static bool translate(Smt *smt, Budget *budget) {
    while (!smt->failed && smt->asts.len < formula_size(smt->formula)) {
        /* Z3 can take seconds over one long numeral. */
        if (budget_spent(budget) ||
            (is_long_number(smt->formula, smt->asts.len) && budget_check(budget)))
            return false;
        Z3_ast ast = translated(smt, smt->asts.len);
        if (!healthy(smt))
            return false;
        smt->api.inc_ref(smt->context, ast);
        VEC_PUSH(smt->asts, ast);
    }
    return !smt->failed;
}

static bool send_assertions(Smt *smt, Budget *budget) {
    if (!translate(smt, budget))
        return false;
    for (; smt->asserted < smt->formula->assertions.len; smt->asserted++) {
        if (budget_spent(budget))
            return false;
        smt->api.solver_assert(smt->context, smt->solver,
                               smt->asts.at[smt->formula->assertions.at[smt->asserted].expr]);
        if (!healthy(smt))
            return false;
    }
    return true;
}

/* A thread that owns the budget while Z3 runs. It interrupts again and again, because Z3 loses an
 * interrupt that comes before its check has begun. */
typedef struct {
    Smt *smt;
    Budget *budget;
    pthread_mutex_t lock;
    pthread_cond_t wake;
    bool done;
} Watch;

static void *watch_budget(void *argument) {
    Watch *watch = argument;
    pthread_mutex_lock(&watch->lock);
    while (!watch->done) {
        struct timespec until = {0};
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_sec += (until.tv_nsec + WATCH_NANOSECONDS) / 1000000000;
        until.tv_nsec = (until.tv_nsec + WATCH_NANOSECONDS) % 1000000000;
        pthread_cond_timedwait(&watch->wake, &watch->lock, &until);
        if (!watch->done && budget_check(watch->budget))
            watch->smt->api.solver_interrupt(watch->smt->context, watch->smt->solver);
    }
    pthread_mutex_unlock(&watch->lock);
    return NULL;
}

static Z3_lbool watched_check(Smt *smt, Budget *budget) {
    INVARIANT(!smt->interrupted);
    Watch watch = {smt, budget, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, false};
    pthread_t thread;
    if (pthread_create(&thread, NULL, watch_budget, &watch) != 0) {
        smt->failed = true;
        text_add(&smt->reason, "no thread could be started to watch Z3");
        return Z3_L_UNDEF;
    }
    Z3_lbool result =
        smt->api.solver_check_assumptions(smt->context, smt->solver, smt->parts.len, smt->parts.at);
    pthread_mutex_lock(&watch.lock);
    watch.done = true;
    pthread_cond_signal(&watch.wake);
    pthread_mutex_unlock(&watch.lock);
    pthread_join(thread, NULL);
    smt->interrupted = budget->stop != STOP_NONE;
    pthread_cond_destroy(&watch.wake);
    pthread_mutex_destroy(&watch.lock);
    return result;
}

/* The same under a limit on work, which Z3 keeps by counting its steps. */
static Z3_lbool counted_check(Smt *smt, Budget *budget) {
    Z3_context z3 = smt->context;
    uint64_t most = MIN(saturated_product(budget_work_left(budget), STEPS_PER_WORK), INT32_MAX);
    Z3_params params = smt->api.mk_params(z3);
    smt->api.params_inc_ref(z3, params);
    smt->api.params_set_uint(z3, params, smt->api.mk_string_symbol(z3, "rlimit"), (unsigned)most);
    smt->api.solver_set_params(z3, smt->solver, params);
    smt->api.params_dec_ref(z3, params);
    Z3_lbool result = watched_check(smt, budget);
    if (!healthy(smt))
        return result;
    Z3_stats stats = smt->api.solver_get_statistics(z3, smt->solver);
    unsigned before = smt->steps;
    for (unsigned i = 0; i < smt->api.stats_size(z3, stats); i++)
        if (strcmp(smt->api.stats_get_key(z3, stats, i), "rlimit count") == 0)
            smt->steps = smt->api.stats_get_uint_value(z3, stats, i);
    budget_charge(budget, (smt->steps - before) / STEPS_PER_WORK);
    smt->interrupted |= budget->stop != STOP_NONE;
    return result;
}

static bool keep_model(Smt *smt) {
    Z3_model model = smt->api.solver_get_model(smt->context, smt->solver);
    if (!healthy(smt))
        return false;
    smt->api.model_inc_ref(smt->context, model);
    if (smt->model)
        smt->api.model_dec_ref(smt->context, smt->model);
    smt->model = model;
    return true;
}

SmtResult smt_check(Smt *smt, Span assumptions, Budget *budget) {
    Z3_lbool result = Z3_L_UNDEF;
    smt->last = SMT_UNKNOWN;
    if (smt->context == NULL)
        return SMT_UNKNOWN;
    if (smt->interrupted && !budget_check(budget))
        renew_solver(smt);
    if (!budget_check(budget) && send_assertions(smt, budget)) {
        VEC_RESIZE(smt->parts, assumptions.len);
        for (uint32_t i = 0; i < assumptions.len; i++)
            smt->parts.at[i] = smt->asts.at[assumptions.at[i]];
        result =
            (budget_work_left(budget) || smt->steps ? counted_check : watched_check)(smt, budget);
    }
    /* Z3 may have been interrupted halfway, and what it says then is not relied on. */
    if (budget->stop != STOP_NONE) {
        text_clear(&smt->reason);
        text_add(&smt->reason, stop_reason(budget->stop));
        return SMT_UNKNOWN;
    }
    if (!healthy(smt))
        return SMT_UNKNOWN;
    if (result == Z3_L_UNDEF) {
        text_clear(&smt->reason);
        text_format(&smt->reason, "Z3 gave up: %s",
                    smt->api.solver_get_reason_unknown(smt->context, smt->solver));
        return SMT_UNKNOWN;
    }
    smt->last = result == Z3_L_FALSE ? SMT_UNSAT : keep_model(smt) ? SMT_SAT : SMT_UNKNOWN;
    return smt->last;
}

/* The value in the model, which lives until the next call to Z3; NULL after a fault. */
static Z3_ast evaluated(Smt *smt, Expr expr) {
    Z3_ast value = NULL;
    Budget unlimited = {0};
    if (smt->model == NULL || (expr >= smt->asts.len && !translate(smt, &unlimited)))
        return NULL;
    bool done = smt->api.model_eval(smt->context, smt->model, smt->asts.at[expr], true, &value);
    return healthy(smt) && done ? value : NULL;
}

bool smt_holds(Smt *smt, Expr expr) {
    if (expr <= EXPR_TRUE)
        return expr == EXPR_TRUE;
    Z3_ast value = evaluated(smt, expr);
    return value && smt->api.get_bool_value(smt->context, value) == Z3_L_TRUE;
}

void smt_value(Smt *smt, Expr expr, mpz_ptr value) {
    Z3_ast number = evaluated(smt, expr);
    const char *digits = number ? smt->api.get_numeral_string(smt->context, number) : NULL;
    if (digits == NULL || !healthy(smt) || mpz_set_str(value, digits, 10) != 0)
        mpz_set_ui(value, 0);
}

uint64_t smt_clamped(Smt *smt, Expr expr) {
    mpz_t value;
    mpz_init(value);
    smt_value(smt, expr, value);
    uint64_t clamped = number_clamped(value);
    mpz_clear(value);
    return clamped;
}

void smt_core(Smt *smt, Span assumptions, Ids *core) {
    INVARIANT(smt->last == SMT_UNSAT);
    /* Z3 leaves `false` out of its cores. */
    for (uint32_t i = 0; i < assumptions.len; i++) {
        if (assumptions.at[i] == EXPR_FALSE) {
            VEC_PUSH(*core, EXPR_FALSE);
            return;
        }
    }
    Z3_context z3 = smt->context;
    Z3_ast_vector asts = smt->api.solver_get_unsat_core(z3, smt->solver);
    if (!healthy(smt)) {
        ids_append(core, assumptions);
        return;
    }
    smt->api.ast_vector_inc_ref(z3, asts);
    Ids named = {0}, found = {0};
    for (unsigned i = 0; i < smt->api.ast_vector_size(z3, asts); i++)
        VEC_PUSH(named, smt->api.get_ast_id(z3, smt->api.ast_vector_get(z3, asts, i)));
    smt->api.ast_vector_dec_ref(z3, asts);
    ids_make_set(&named);
    for (uint32_t i = 0; i < assumptions.len; i++)
        if (span_contains(ids_span(&named),
                          smt->api.get_ast_id(z3, smt->asts.at[assumptions.at[i]])))
            VEC_PUSH(found, assumptions.at[i]);
    ids_make_set(&found);
    /* If Z3 names something that was not assumed as such, only the whole list is sure to do. */
    ids_append(core, found.len == named.len ? ids_span(&found) : assumptions);
    VEC_FREE(named);
    VEC_FREE(found);
}

const char *smt_reason(const Smt *smt) {
    return text_string(&smt->reason);
}

bool smt_is_missing(Text *why) {
    Z3Api api;
    return !z3_load(&api, why);
}

void smt_version(Text *out) {
    text_format(out, "Z3 %d.%d.%d", Z3_MAJOR_VERSION, Z3_MINOR_VERSION, Z3_BUILD_NUMBER);
}
