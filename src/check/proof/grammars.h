/* The rules that apply to any grammar: which of its rules are live, and how often they are used. */
#ifndef TABG_CHECK_PROOF_GRAMMARS_H
#define TABG_CHECK_PROOF_GRAMMARS_H

#include "check/proof/argument.h"

/* Makes the first grammar. */
void start_own_grammar(Argument *argument);

/* The sum of a value for each of some rules or states. */
#define TOTAL(argument, values, indexes) expr_sum_over(&(argument)->formula, values, indexes)

/* Declares the uses of its rules, as the step `flow` does, unless that is done. */
void grammar_flow(Argument *argument, Grammar *grammar);

ProofRule rule_productive, rule_reachable, rule_excluded, rule_flow, rule_support, rule_cut;

#endif
