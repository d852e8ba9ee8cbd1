/* Z3 behind a few calls. Nothing outside z3glue includes z3.h. A fault inside Z3 is never fatal:
 * it makes this and every later check SMT_UNKNOWN. */
#ifndef TABG_Z3GLUE_SMT_H
#define TABG_Z3GLUE_SMT_H

#include "base/budget.h"
#include "z3glue/formula.h"

typedef enum { SMT_UNKNOWN, SMT_UNSAT, SMT_SAT } SmtResult;

typedef enum {
    SMT_SIMPLEX, /* the incremental core with Z3's older arithmetic solver */
    SMT_LRA,     /* the same with its newer one, which is better at products */
    SMT_TACTIC,  /* Z3's default pipeline: slow to start, but it preprocesses */
    SMT_BOOLEAN, /* the SAT core, for formulas with no integers */
} SmtMode;

typedef struct Smt Smt;

/* Loads Z3 now, so that processes forked later need not each do it. */
void smt_preload(void);

/* A context costs some milliseconds, so keep one for many formulas. If Z3 cannot be loaded, every
 * check is SMT_UNKNOWN. */
Smt *smt_new(void);
void smt_free(Smt *smt);

/* Starts afresh on a formula, which must stay in place until the next load. It may go on growing.
 */
void smt_load(Smt *smt, const Formula *formula, SmtMode mode, uint32_t seed);

/* Checks every assertion made so far, with Boolean expressions assumed for this call alone.
 * Returns SMT_UNKNOWN once the budget is spent: as a rule at once, but Z3 can be deaf for minutes
 * in integer arithmetic, so only a worker process makes a limit hard. A solver that was
 * interrupted is never asked again: the next check starts a new one on the same formula. */
SmtResult smt_check(Smt *smt, Span assumptions, Budget *budget);

/* After SMT_SAT, and until the next one: the value of any expression of the formula. */
bool smt_holds(Smt *smt, Expr expr);
void smt_value(Smt *smt, Expr expr, mpz_ptr value);

/* The same, brought into [0, UINT64_MAX]. */
uint64_t smt_clamped(Smt *smt, Expr expr);

/* After SMT_UNSAT: appends assumptions that suffice for it. */
void smt_core(Smt *smt, Span assumptions, Ids *core);

/* After SMT_UNKNOWN: why. */
const char *smt_reason(const Smt *smt);

/* Tries to load Z3, and appends why if it cannot. */
bool smt_is_missing(Text *why);

/* Appends "Z3" and the version that tabg was built against. Loads nothing. */
void smt_version(Text *out);

#endif
