/* What every test includes: cmocka, and shorthands that fail the test on bad input. */
#ifndef TABG_TESTS_SUPPORT_TEST_H
#define TABG_TESTS_SUPPORT_TEST_H

#include "solve/solve.h"

#include <setjmp.h>

/* After setjmp.h, which it needs. */
#include <cmocka.h>

/* Defines a test; list it with cmocka_unit_test. */
#define TEST(name) static void name(void **unused_ __attribute__((unused)))

void assert_contains(const char *text, const char *part);

Instance *must_read(const char *text);
Instance *must_load(const char *path);

/* The instance as text, which the caller frees. */
char *instance_text(const Instance *instance);

/* As a limit on work, which is in the units of budget_charge: none. */
enum { ALL_IT_TAKES };

/* Solves in this process with one engine, or with all if it is NULL. Fails the test if the
 * checker refused an engine's witness. The caller frees the answer. */
Answer solve_with(const Instance *instance, const char *engine, uint64_t work);

/* The verdict of solve_with on a text, with no limit. */
Verdict verdict_of(const char *text, const char *engine);

/* How many cases a seeded test runs: `usual`, or $TABG_CASES. Seeds start at $TABG_SEED or 0. */
uint64_t test_cases(uint64_t usual);
uint64_t test_first_seed(void);

/* Fails unless `count` is that many percent of test_cases(usual), so that a test cannot pass by
 * skipping its cases or by giving up on them. */
void assert_enough(uint64_t count, uint64_t usual, uint32_t percent);

#endif
