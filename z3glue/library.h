/* Z3's shared library, loaded when it is first needed: that takes longer than all else in a small
 * run. It then stays for the life of the process. */
#ifndef TABG_Z3GLUE_LIBRARY_H
#define TABG_Z3GLUE_LIBRARY_H

#include "base/text.h"

#include <z3.h>

/* clang-format off */
#define Z3_FUNCTIONS(X) \
    X(ast_vector_dec_ref) X(ast_vector_get) X(ast_vector_inc_ref) X(ast_vector_size) X(dec_ref) \
    X(del_config) X(del_context) X(get_ast_id) X(get_bool_value) X(get_error_code) \
    X(get_error_msg) X(get_numeral_string) X(inc_ref) X(mk_add) X(mk_and) \
    X(mk_atmost) X(mk_bool_sort) X(mk_config) X(mk_const) X(mk_context_rc) X(mk_eq) X(mk_false) \
    X(mk_int_sort) X(mk_int_symbol) X(mk_ite) X(mk_le) X(mk_mul) X(mk_not) X(mk_numeral) X(mk_or) \
    X(mk_params) X(mk_simple_solver) X(mk_solver) X(mk_solver_for_logic) X(mk_string_symbol) \
    X(mk_true) X(model_dec_ref) X(model_eval) X(model_inc_ref) X(params_dec_ref) \
    X(params_inc_ref) X(params_set_bool) X(params_set_uint) X(set_error_handler) X(solver_assert) \
    X(solver_check_assumptions) X(solver_dec_ref) X(solver_get_model) \
    X(solver_get_reason_unknown) X(solver_get_statistics) X(solver_get_unsat_core) \
    X(solver_inc_ref) X(solver_interrupt) X(solver_set_params) X(sort_to_ast) X(stats_get_key) \
    X(stats_get_uint_value) X(stats_size)
/* clang-format on */

/* Each function by its name without `Z3_`. */
typedef struct {
#define AS_FIELD(name) __typeof__(Z3_##name) *name; /* NOLINT(bugprone-macro-parentheses) */
    Z3_FUNCTIONS(AS_FIELD)
#undef AS_FIELD
} Z3Api;

/* Fills in every function, or appends why it cannot and returns false. */
bool z3_load(Z3Api *api, Text *why);

#endif
