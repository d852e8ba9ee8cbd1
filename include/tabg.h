/* libtabg: tree automata with equality, disequality and counting constraints.
 * Compile and link with `pkg-config --cflags --libs tabg`.
 *
 * Ownership. The caller owns what a function returns through a pointer that is not const, and
 * releases it with the _free function of its type, which accepts NULL. A const string belongs to
 * the object that it came from, and lives as long. No function keeps a pointer to the caller's
 * memory, but for the context of a progress function, and objects may be freed in any order.
 * Strings are UTF-8.
 *
 * Errors. A function that takes `tabg_error **error` returns NULL or false when it fails, and then
 * stores an error there for the caller to free. `error` may be NULL. After a success it is left
 * alone. No other argument may be NULL unless its function says so.
 *
 * Threads. Any number of threads may use one object at once through const pointers. Instances and
 * answers never change. The library has no state of its own, and needs no initialising.
 *
 * Processes and signals. The library prints nothing, never calls exit, and installs no signal
 * handler. It forks only if tabg_options_set_workers asks it to. While Z3 runs, one more thread
 * watches the limits.
 *
 * Memory. When the system refuses memory, the process aborts, as it does inside GMP. Set a memory
 * limit to get `unknown` before that; only workers make the limit hard.
 *
 * Compatibility. A program written against this header compiles, links and works the same with
 * every later 1.x. Enumerations may gain values. The wording of messages and the choice of a
 * witness may change. */
#ifndef TABG_H
#define TABG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TABG_VERSION "1.1.0"

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/* The version of the library that is running; TABG_VERSION is that of the header. */
const char *tabg_version(void);

void tabg_string_free(char *string);

/* ---- Errors ---- */

typedef struct tabg_error tabg_error;

typedef enum {
    TABG_ERROR_INPUT = 1,    /* bad input or arguments, or input past a stated limit */
    TABG_ERROR_LIMIT = 2,    /* time or memory ran out, or the call was cancelled */
    TABG_ERROR_INTERNAL = 3, /* a fault in tabg or in a library that it uses */
    TABG_ERROR_WITNESS = 4,  /* a saved answer or model is well formed, but is not a witness */
    TABG_ERROR_PROOF = 5     /* a proof is well formed, but is not valid */
} tabg_error_kind;

tabg_error_kind tabg_error_kind_of(const tabg_error *error);

/* `file:line:column: error: what`, without the parts that do not apply. */
const char *tabg_error_message(const tabg_error *error);

/* From 1, the column in characters; 0 when the error has no place. */
size_t tabg_error_line(const tabg_error *error);
size_t tabg_error_column(const tabg_error *error);

void tabg_error_free(tabg_error *error);

/* ---- Options ----
 * Wherever options are taken, NULL means the defaults. Limits apply afresh to each call. */

typedef struct tabg_options tabg_options;

tabg_options *tabg_options_new(void);
void tabg_options_free(tabg_options *options);

/* Seconds on the clock. The default, 0, is no limit. */
void tabg_options_set_timeout(tabg_options *options, double seconds);

/* The bytes by which the process, with its workers, may grow during a call; other threads' growth
 * counts too. With the default, 0, workers are stopped when they and the process hold three
 * quarters of the machine's memory or of its container's limit; a call without workers has no
 * limit. */
void tabg_options_set_memory(tabg_options *options, size_t bytes);

/* The size past which tabg_intersect, tabg_complement, tabg_minimise, tabg_reduce, tabg_pump and
 * tabg_bound stop, as the option --max-size of their commands. With 0, each has its command's
 * default. */
void tabg_options_set_max_size(tabg_options *options, uint64_t size);

/* With the default, 0, tabg_solve runs the engines in turns in the calling thread, and Z3 may be
 * late to notice a limit. Otherwise each engine gets a forked process, of which so many run at
 * once. Limits are then hard, and a crash in Z3 is `unknown`. Each process is reaped before the
 * call returns and dies with the calling thread; the host gets SIGCHLD, and must not reap it.
 * Do not fork workers while another thread may be inside Z3: a lock that it holds stalls them. */
void tabg_options_set_workers(tabg_options *options, unsigned workers);

void tabg_options_set_seed(tabg_options *options, uint64_t seed);

/* Has `progress` called now and then while engines run, with the names of those still at work:
 * five times a second with workers, and otherwise before each turn. It is called in the thread that
 * solves, and may cancel. The text lives until it returns. The default, NULL, is no call. */
void tabg_options_set_progress(tabg_options *options,
                               void (*progress)(void *context, const char *engines), void *context);

/* With true, the script of tabg_export asks the solver for a model. */
void tabg_options_set_get_model(tabg_options *options, bool wanted);

/* The names are those of `tabg solve --help`, and the default is "auto". With any other name these
 * return false and change nothing. */
bool tabg_options_set_engine(tabg_options *options, const char *name);
bool tabg_options_set_encoding(tabg_options *options, const char *name);

/* With true, every call that uses these options, now or later, soon ends as at a limit; false
 * takes that back. Unlike the other setters, it may be called while they are in use, from any
 * thread or from a signal handler. */
void tabg_options_set_cancelled(tabg_options *options, bool cancelled);

/* ---- Instances ---- */

typedef struct tabg_instance tabg_instance;

typedef enum { TABG_RANKED = 0, TABG_HEDGE = 1, TABG_FORMULA = 2 } tabg_kind;

/* Read an automaton or a formula from a file, where "-" is standard input, or from bytes in any
 * encoding that a file may have. `automaton` chooses among several, and may be NULL. */
tabg_instance *tabg_load(const char *path, const char *automaton, tabg_error **error);
tabg_instance *tabg_parse(const char *bytes, size_t size, const char *automaton,
                          tabg_error **error);

tabg_kind tabg_instance_kind(const tabg_instance *instance);

/* What reading skipped or assumed, as whole lines; often "". */
const char *tabg_instance_warnings(const tabg_instance *instance);

/* The automaton as text that tabg_parse reads. A formula is compiled for it. */
char *tabg_instance_write(const tabg_instance *instance, const tabg_options *options,
                          tabg_error **error);

void tabg_instance_free(tabg_instance *instance);

typedef enum { TABG_DECIDABLE = 0, TABG_UNDECIDABLE = 1, TABG_NOT_SETTLED = 2 } tabg_decidability;

/* What the paper says of emptiness in the smallest class that holds the instance. */
tabg_decidability tabg_instance_decidability(const tabg_instance *instance);

/* Symbols, states and rules are each numbered from 0. Past the end of a list, a function returns
 * NULL, false or SIZE_MAX. A formula has only symbols; tabg_compile gives its automaton. */
size_t tabg_instance_symbols(const tabg_instance *instance);
size_t tabg_instance_states(const tabg_instance *instance);
size_t tabg_instance_rules(const tabg_instance *instance);

/* The arity of an unranked symbol is SIZE_MAX. */
const char *tabg_symbol_name(const tabg_instance *instance, size_t symbol);
size_t tabg_symbol_arity(const tabg_instance *instance, size_t symbol);

const char *tabg_state_name(const tabg_instance *instance, size_t state);
bool tabg_state_is_final(const tabg_instance *instance, size_t state);

size_t tabg_rule_symbol(const tabg_instance *instance, size_t rule);
size_t tabg_rule_target(const tabg_instance *instance, size_t rule);

/* Of a ranked rule only: the state of a child, counted from 0; and a test between brothers, whose
 * children are counted from 1, as in tabg_build_test. */
size_t tabg_rule_child(const tabg_instance *instance, size_t rule, size_t child);
bool tabg_rule_test(const tabg_instance *instance, size_t rule, size_t test, size_t *left,
                    size_t *right, bool *equal);

/* Of a hedge rule only: the regular expression of its children, for tabg_regex_op. */
size_t tabg_rule_regex(const tabg_instance *instance, size_t rule);

/* ---- Building an instance without text ----
 * A mistake makes its call return TABG_NONE and tabg_builder_finish fail with the first one, so
 * only that needs checking. A name is not empty and has no line break. An array may be NULL where
 * its count is 0. */

typedef struct tabg_builder tabg_builder;

/* Something that was built. It means nothing to another builder or term, and needs no freeing. */
typedef uint64_t tabg_id;

#define TABG_NONE 0

/* `kind` is TABG_RANKED or TABG_HEDGE. */
tabg_builder *tabg_builder_new(tabg_kind kind, const char *name);

/* Frees the builder, whether it succeeds or not. */
tabg_instance *tabg_builder_finish(tabg_builder *builder, tabg_error **error);

/* Gives up a builder that was not finished. */
void tabg_builder_free(tabg_builder *builder);

/* The same name gives the same result. A state stays final once it is; a hedge ignores `arity`. */
tabg_id tabg_build_symbol(tabg_builder *builder, const char *name, size_t arity);
tabg_id tabg_build_state(tabg_builder *builder, const char *name, bool is_final);
tabg_id tabg_build_variable(tabg_builder *builder, const char *name);

/* symbol(children...) -> target. The children are states; in a hedge they may be regular
 * expressions too, which follow each other. */
tabg_id tabg_build_rule(tabg_builder *builder, tabg_id symbol, const tabg_id *children,
                        size_t count, tabg_id target);

/* Makes a ranked rule require that two children, counted from 1, are equal, or that they differ. */
void tabg_build_test(tabg_builder *builder, tabg_id rule, size_t left, size_t right, bool equal);

/* A flat equation. Each side is a symbol followed by its arguments: variables and constants. */
void tabg_build_equation(tabg_builder *builder, const tabg_id *left, size_t left_count,
                         const tabg_id *right, size_t right_count);

/* A constant number; in decimal it may have a minus sign and up to 100,000 digits. */
tabg_id tabg_build_number(tabg_builder *builder, int64_t value);
tabg_id tabg_build_decimal(tabg_builder *builder, const char *digits);

/* A state may stand wherever a set or a regular expression is taken. */
typedef enum {
    TABG_OP_SET = 0, /* of any number of sets */

    /* Numbers. */
    TABG_OP_COUNT = 10,    /* |S| of one set */
    TABG_OP_DISTINCT = 11, /* ||S|| of one set */
    TABG_OP_SUM = 12,      /* of any number of numbers */
    TABG_OP_TIMES = 13,    /* of two numbers, of which the first is constant */

    /* Conditions on two sets: S ~ T and S !~ T. */
    TABG_OP_SAME = 20,
    TABG_OP_DIFFERENT = 21,

    /* Conditions on two numbers. */
    TABG_OP_LE = 30,
    TABG_OP_LT = 31,
    TABG_OP_EQ = 32,
    TABG_OP_NE = 33,
    TABG_OP_GE = 34,
    TABG_OP_GT = 35,

    /* Conditions on conditions. */
    TABG_OP_NOT = 40,
    TABG_OP_AND = 41, /* of any number; true of none */
    TABG_OP_OR = 42,  /* of any number; false of none */
    TABG_OP_IMPLIES = 43,
    TABG_OP_IFF = 44,

    /* Regular expressions, for a hedge. */
    TABG_OP_SEQUENCE = 50, /* of any number */
    TABG_OP_CHOICE = 51,   /* of at least one */
    TABG_OP_STAR = 52,
    TABG_OP_PLUS = 53,
    TABG_OP_OPTION = 54
} tabg_op;

/* Applies an operation. Results nest at most 1000 deep, so give a long list in one call. */
tabg_id tabg_build(tabg_builder *builder, tabg_op op, const tabg_id *parts, size_t count);
tabg_id tabg_build1(tabg_builder *builder, tabg_op op, tabg_id part);
tabg_id tabg_build2(tabg_builder *builder, tabg_op op, tabg_id left, tabg_id right);

/* Adds a condition that every accepting run must meet. */
void tabg_build_constraint(tabg_builder *builder, tabg_id condition);

/* Take a regular expression of an instance apart again. One that is a state is TABG_OP_SET, and has
 * that state as its one part. The parts of any other are expressions, and SIZE_MAX follows the
 * last. */
tabg_op tabg_regex_op(const tabg_instance *instance, size_t regex);
size_t tabg_regex_part(const tabg_instance *instance, size_t regex, size_t part);

/* ---- Answers ---- */

typedef struct tabg_answer tabg_answer;

typedef enum {
    TABG_UNKNOWN = 0,
    TABG_EMPTY = 1,
    TABG_NONEMPTY = 2,
    TABG_REJECTED = 3, /* these two of membership */
    TABG_ACCEPTED = 4,
    TABG_INCLUDED = 5, /* these two of tabg_include */
    TABG_NOT_INCLUDED = 6,
    TABG_EQUIVALENT = 7, /* and these of tabg_equivalent */
    TABG_NOT_EQUIVALENT = 8

} tabg_verdict;

/* Decides emptiness. A limit or a cancellation is no error: it gives TABG_UNKNOWN. A witness has
 * passed the checker. With no limit, an instance of an undecidable class may run for ever. */
tabg_answer *tabg_solve(const tabg_instance *instance, const tabg_options *options,
                        tabg_error **error);

/* Reads a saved JSON answer and checks its witness. The result is TABG_NONEMPTY. */
tabg_answer *tabg_check(const tabg_instance *instance, const char *json, size_t size,
                        const tabg_options *options, tabg_error **error);

tabg_verdict tabg_answer_verdict(const tabg_answer *answer);

/* The argument for `empty` or `rejected`, or the cause of `unknown`; otherwise "". */
const char *tabg_answer_reason(const tabg_answer *answer);

/* The engine that answered, or "". */
const char *tabg_answer_engine(const tabg_answer *answer);

typedef enum {
    TABG_CAUSE_NONE = 0, /* the verdict is not TABG_UNKNOWN */
    TABG_CAUSE_TIME = 1,
    TABG_CAUSE_MEMORY = 2,
    TABG_CAUSE_CANCELLED = 3,
    TABG_CAUSE_GAVE_UP = 4,      /* the methods that were tried have ended */
    TABG_CAUSE_INAPPLICABLE = 5, /* the engine that was asked for does not take the instance */
    TABG_CAUSE_SIZE = 6,         /* a witness or a class of terms is too large to be listed */
    TABG_CAUSE_FAULT = 7         /* a process failed, or the checker refused a witness */
} tabg_cause;

tabg_cause tabg_answer_cause(const tabg_answer *answer);

/* What --stats prints: the seconds of the call on the clock, the nodes of the largest formula of
 * the engine that answered, and the steps that took the time. Those are numbered from 0; past the
 * last, a function returns NULL or 0. Names and outcomes are for people. */
double tabg_answer_seconds(const tabg_answer *answer);
uint64_t tabg_answer_formula_size(const tabg_answer *answer);
size_t tabg_answer_steps(const tabg_answer *answer);
const char *tabg_answer_step_name(const tabg_answer *answer, size_t step);
const char *tabg_answer_step_outcome(const tabg_answer *answer, size_t step);
double tabg_answer_step_seconds(const tabg_answer *answer, size_t step);

typedef enum { TABG_FORMAT_TEXT = 0, TABG_FORMAT_JSON = 1, TABG_FORMAT_DOT = 2 } tabg_format;

/* The answer as the program prints it. For a formula, text and JSON hold the model's sets. */
char *tabg_answer_write(const tabg_answer *answer, tabg_format format);

/* What `tabg info` prints: JSON for TABG_FORMAT_JSON, and otherwise text. */
char *tabg_info(const tabg_instance *instance, tabg_format format);

void tabg_answer_free(tabg_answer *answer);

/* ---- Walking a witness ----
 * A witness is a list of entries, numbered from 0, in one of two forms. Past the end of the list or
 * of an entry's children, and in the other form, a function returns NULL, 0 or SIZE_MAX. */

typedef enum {
    TABG_WITNESS_NONE = 0,
    /* The nodes of a run: children before parents, the root last. A node that is a child twice
     * stands for two positions. */
    TABG_WITNESS_NODES = 1,
    /* The rules of a run that is too long to list, each with how often it is used. */
    TABG_WITNESS_RULES = 2
} tabg_witness_form;

tabg_witness_form tabg_witness_form_of(const tabg_answer *answer);
size_t tabg_witness_size(const tabg_answer *answer);

/* The states are NULL in a formula's model. That of a rule is its target. */
const char *tabg_witness_root_state(const tabg_answer *answer);
const char *tabg_witness_symbol(const tabg_answer *answer, size_t entry);
const char *tabg_witness_state(const tabg_answer *answer, size_t entry);
size_t tabg_witness_arity(const tabg_answer *answer, size_t entry);
const char *tabg_witness_child_state(const tabg_answer *answer, size_t entry, size_t child);

/* Of nodes only: the entry that is a child, counted from 0. */
size_t tabg_witness_child(const tabg_answer *answer, size_t entry, size_t child);

/* Of rules only: the number of uses, in decimal. */
const char *tabg_witness_times(const tabg_answer *answer, size_t entry);

/* ---- Terms ---- */

/* A term over the symbols of an instance, of which it keeps hold. */
typedef struct tabg_term tabg_term;

/* Reads `f(a,g(b))`, or `$1 = g(b); f($1,$1)`. */
tabg_term *tabg_term_parse(const tabg_instance *instance, const char *text, tabg_error **error);

/* Build a term bottom-up; the node that is added last is its root. Adding returns TABG_NONE if the
 * instance has no such symbol of that arity or a child is not a node, and any use of the term is
 * then an error. */
tabg_term *tabg_term_new(const tabg_instance *instance);
tabg_id tabg_term_add(tabg_term *term, const char *symbol, const tabg_id *children, size_t count);

void tabg_term_free(tabg_term *term);

/* Decides whether the term's instance accepts it. A limit gives TABG_UNKNOWN. */
tabg_answer *tabg_member(const tabg_term *term, const tabg_options *options, tabg_error **error);

/* Sets *equal to whether two terms of one instance are equal modulo its equations. */
bool tabg_equal(const tabg_term *a, const tabg_term *b, bool *equal, const tabg_options *options,
                tabg_error **error);

/* ---- Languages ----
 * Both instances are ranked, or neither is. If the one that is to hold the other has constraints,
 * the verdict may be TABG_UNKNOWN even with no limit. */

/* TABG_NOT_INCLUDED has a witness of `a`, whose term `b` rejects. */
tabg_answer *tabg_include(const tabg_instance *a, const tabg_instance *b,
                          const tabg_options *options, tabg_error **error);
tabg_answer *tabg_equivalent(const tabg_instance *a, const tabg_instance *b,
                             const tabg_options *options, tabg_error **error);

/* For TABG_NOT_EQUIVALENT, "A" or "B": the one that the witness belongs to. Otherwise "". */
const char *tabg_answer_accepted_by(const tabg_answer *answer);

/* ---- Proofs ---- */

/* With true, tabg_solve and tabg_include look for a proof of TABG_EMPTY or TABG_INCLUDED too. */
void tabg_options_set_proof(tabg_options *options, bool wanted);

/* The proof as text, or NULL if the answer has none. */
char *tabg_answer_proof(const tabg_answer *answer);

/* Why a proof that was asked for is missing; otherwise "". */
const char *tabg_answer_unproved(const tabg_answer *answer);

/* Checks a proof that `a` is empty, or, unless `b` is NULL, that it is included in `b`. */
bool tabg_check_proof(const tabg_instance *a, const tabg_instance *b, const char *proof,
                      size_t size, const tabg_options *options, tabg_error **error);

/* The same without Z3. It calls `take` with SMT-LIB scripts, and the proof is valid only if each is
 * unsatisfiable too. The text lives until `take` returns. */
bool tabg_proof_scripts(const tabg_instance *a, const tabg_instance *b, const char *proof,
                        size_t size, void (*take)(void *context, const char *script), void *context,
                        const tabg_options *options, tabg_error **error);

/* ---- Asking more ----
 * tabg_explain, tabg_list and tabg_optimise answer as tabg_solve does, and find more besides. At a
 * limit they keep what they have, and claim only what was proved. */

/* The instance with further constraints, separated by `;` and written as its own are. */
tabg_instance *tabg_require(const tabg_instance *instance, const char *constraint,
                            tabg_error **error);

/* After TABG_EMPTY, finds constraints that conflict. */
tabg_answer *tabg_explain(const tabg_instance *instance, const tabg_options *options,
                          tabg_error **error);
size_t tabg_conflict_size(const tabg_answer *answer);

/* NULL past the last. The line is 0 for a constraint that was required or built. */
const char *tabg_conflict_text(const tabg_answer *answer, size_t index);
size_t tabg_conflict_line(const tabg_answer *answer, size_t index);

/* Whether the rest have a witness when any one is left out. */
bool tabg_conflict_is_minimal(const tabg_answer *answer);

/* A line for each supply of values that runs out, or "". */
const char *tabg_conflict_supplies(const tabg_answer *answer);

/* Finds up to `most` witnesses whose terms differ modulo the equations, small ones first. The first
 * is the answer's own. */
tabg_answer *tabg_list(const tabg_instance *instance, size_t most, const tabg_options *options,
                       tabg_error **error);
size_t tabg_list_size(const tabg_answer *answer);

/* A new answer with one of the witnesses; NULL past the last. */
tabg_answer *tabg_list_item(const tabg_answer *answer, size_t index);

/* Whether there are proved to be no others. */
bool tabg_list_is_exhausted(const tabg_answer *answer);

typedef enum { TABG_AIM_LEAST = 0, TABG_AIM_GREATEST = 1, TABG_AIM_SMALLEST = 2 } tabg_aim;

/* Finds the witness with the least or the greatest value of a sum such as "|p| - 2*||q||", or the
 * one with the fewest positions, for which `sum` may be NULL. Without a time limit, it need not
 * return if there is no best. */
tabg_answer *tabg_optimise(const tabg_instance *instance, tabg_aim aim, const char *sum,
                           const tabg_options *options, tabg_error **error);

/* The witness's value in decimal, "unbounded" when that is proved, or "" if there is no witness. */
const char *tabg_optimum_value(const tabg_answer *answer);

/* A value in decimal that no witness betters, or "" if none is known. */
const char *tabg_optimum_bound(const tabg_answer *answer);
bool tabg_optimum_is_proved(const tabg_answer *answer);

/* Why a list is short or an optimum not proved; otherwise "". */
const char *tabg_answer_unfinished(const tabg_answer *answer);

/* ---- Constructions ----
 * Each does what the command of its name does. A formula stands for its automaton. */

tabg_instance *tabg_union(const tabg_instance *a, const tabg_instance *b,
                          const tabg_options *options, tabg_error **error);
tabg_instance *tabg_intersect(const tabg_instance *a, const tabg_instance *b,
                              const tabg_options *options, tabg_error **error);

/* These two refuse constraints and brother tests. */
tabg_instance *tabg_complement(const tabg_instance *instance, const tabg_options *options,
                               tabg_error **error);
tabg_instance *tabg_minimise(const tabg_instance *instance, bool nondeterministic,
                             const tabg_options *options, tabg_error **error);

typedef enum {
    TABG_STAGE_NORMALISE = 0,
    TABG_STAGE_NEGATIONS = 1,
    TABG_STAGE_CLASSES = 2, /* has removed ||S|| */
    TABG_STAGE_COUNTS = 3   /* has removed |S|: the whole reduction */
} tabg_stage;

tabg_instance *tabg_reduce(const tabg_instance *instance, tabg_stage until,
                           const tabg_options *options, tabg_error **error);
tabg_instance *tabg_curry(const tabg_instance *hedge, const tabg_options *options,
                          tabg_error **error);
tabg_instance *tabg_compile(const tabg_instance *formula, const tabg_options *options,
                            tabg_error **error);

/* The text of a formula that has the automaton's language. */
char *tabg_to_mso(const tabg_instance *automaton, const tabg_options *options, tabg_error **error);

/* An SMT-LIB 2.6 script. `encoding` is a name of `tabg export --help`, or NULL for the default.
 * `nodes` is for "bounded", and 0 has it chosen. */
char *tabg_export(const tabg_instance *instance, const char *encoding, size_t nodes,
                  const tabg_options *options, tabg_error **error);

/* Reads what a solver printed for that script and its (get-model). The result is TABG_NONEMPTY with
 * a checked witness, or TABG_UNKNOWN if that is too large. A model that does not satisfy the script
 * is TABG_ERROR_WITNESS. "counting" is refused. */
tabg_answer *tabg_read_model(const tabg_instance *instance, const char *encoding, size_t nodes,
                             const char *model, size_t size, const tabg_options *options,
                             tabg_error **error);

/* The automaton that is nonempty exactly when polynomial equations, such as "x*y = 91, x >= 2",
 * have a solution in the natural numbers. */
tabg_instance *tabg_hilbert_instance(const char *equations, tabg_error **error);

typedef enum {
    TABG_ROUTE_BOTH = 0,
    TABG_ROUTE_AUTOMATON = 1,
    TABG_ROUTE_POLYNOMIALS = 2
} tabg_route;

/* Solves them. A witness is a run of that automaton. Unlike the command, this has no time limit
 * unless the options do, and may then run for ever. Without workers the routes take turns. */
tabg_answer *tabg_hilbert(const char *equations, tabg_route route, const tabg_options *options,
                          tabg_error **error);

/* The variables of its TABG_NONEMPTY, numbered from 0, with their values in decimal; NULL past the
 * last. Any other answer has none. */
size_t tabg_solution_size(const tabg_answer *answer);
const char *tabg_solution_variable(const tabg_answer *answer, size_t variable);
const char *tabg_solution_value(const tabg_answer *answer, size_t variable);

/* Pumps the run of an answer once, and sets *pumped. The result has the lower run, which has been
 * checked, or the same run if there is none. */
tabg_answer *tabg_pump(const tabg_answer *answer, bool *pumped, const tabg_options *options,
                       tabg_error **error);

/* Sets *bound to B(arity, states). When a limit comes first, it is a lower bound and *exact is
 * false. */
bool tabg_bound(size_t arity, size_t states, uint64_t *bound, bool *exact,
                const tabg_options *options, tabg_error **error);

/* ---- XML ----
 * What `tabg xml` does. Every call may change the schema, so one thread uses it at a time. */

typedef struct tabg_schema tabg_schema;

/* Reads an XSD or a DTD. `root` is as the option --root, or NULL to have it chosen. If there are
 * any `folders`, it may read only files in those and in the catalogs; otherwise that may be NULL.
 */
tabg_schema *tabg_schema_load(const char *path, const char *root, const char *const *folders,
                              size_t folder_count, const tabg_options *options, tabg_error **error);

/* Adds to what documents must meet. After a failure they must meet what they did before. */
bool tabg_schema_require(tabg_schema *schema, const char *requirement, tabg_error **error);

/* Returns a valid document for TABG_NONEMPTY, and the reason for TABG_EMPTY or TABG_UNKNOWN. */
char *tabg_schema_sample(tabg_schema *schema, tabg_verdict *verdict, const tabg_options *options,
                         tabg_error **error);

/* Tests the document in a file. Returns "" if it is valid and meets the requirements, and otherwise
 * lines that say why not. */
char *tabg_schema_check(tabg_schema *schema, const char *path, const tabg_options *options,
                        tabg_error **error);

typedef enum {
    TABG_COVER_DOCUMENT = 0,
    /* The name of an element or attribute that no document holds. */
    TABG_COVER_IMPOSSIBLE = 1,
    TABG_COVER_UNSETTLED = 2
} tabg_cover_part;

/* Calls `take` with documents that between them hold every element and attribute that can occur,
 * and then with the names that are left. The text lives until `take` returns. */
bool tabg_schema_cover(tabg_schema *schema,
                       void (*take)(void *context, tabg_cover_part part, const char *text),
                       void *context, const tabg_options *options, tabg_error **error);

void tabg_schema_free(tabg_schema *schema);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
