/* The witness cut at the topmost positions of some states. Above them is the context. Put the cut
 * positions of each state in some order: its first part is the subrun below the first, its second
 * part that below the second, and its rest those below all that have no part.
 *
 * Fix one spelling for each class. An exact part is taken in that spelling, so two exact parts
 * whose terms are equal read the very same term. */
#ifndef TABG_CHECK_PROOF_PARTS_H
#define TABG_CHECK_PROOF_PARTS_H

#include "check/proof/argument.h"

ProofRule rule_context, rule_part, rule_rest, rule_total, rule_ties;

#endif
