/* Random string constraints against an enumeration of all words and paths. Each file bounds its
 * words and its counters, so the enumeration is exact. */
#include "base/rng.h"
#include "front/problem.h"
#include "tests/support/test.h"

enum { CASES = 150, AUTOMATA = 3, STATES = 2, MOVES = 5, LETTERS = 3, LONGEST = 3, ATOMS = 3 };
enum { FREE = AUTOMATA, COUNTERS, REACH = 2 * LONGEST, VALUES = 2 * REACH + 1, WORK = 20000000 };

typedef struct {
    int from, to, low, high, step;
} Move;

typedef struct {
    int factor, left, right, constant, relation;
    bool negated, and_next;
} Atom;

/* Automata 0 and 1 read one word and automaton 2 another. Automaton i steps counter i. */
typedef struct {
    Move moves[AUTOMATA][MOVES];
    int accepting[AUTOMATA];
    Atom atoms[ATOMS];
} Case;

static int between(Rng *rng, int low, int high) {
    return low + (int)rng_below(rng, (uint32_t)(high - low + 1));
}

static void draw_automaton(Rng *rng, Case *drawn, int a, Text *text) {
    drawn->accepting[a] = between(rng, 0, STATES - 1);
    text_format(text, "automaton a%d { init s0; accepting s%d;\n", a, drawn->accepting[a]);
    for (Move *move = drawn->moves[a]; move < drawn->moves[a] + MOVES; move++) {
        move->from = between(rng, 0, STATES - 1);
        move->to = between(rng, 0, STATES - 1);
        move->low = between(rng, 0, LETTERS - 1);
        move->high = between(rng, move->low, LETTERS - 1);
        move->step = between(rng, -2, 2);
        bool down = rng_percent(rng, 50);
        text_format(text, "s%d -> s%d [#%c, %d] { c%d %c= %d, n%d += 1 };\n", move->from, move->to,
                    'a' + move->low, 'a' + move->high, a, down ? '-' : '+',
                    down ? -move->step : move->step, a);
    }
    text_add(text, "};\n");
}

static Case draw(Rng *rng, Text *text) {
    static const char *const RELATIONS[] = {"=", "!=", "<", "<=", ">", ">="};
    Case drawn;
    text_add(text, "counter int c0, c1, c2, c3, n0, n1, n2; synchronised {\n");
    for (int a = 0; a < AUTOMATA; a++) {
        draw_automaton(rng, &drawn, a, text);
        text_add(text, a == 1 ? "};\n" : "");
    }
    for (int a = 0; a < AUTOMATA; a++)
        text_format(text, "constraint c%d >= %d && c%d <= %d;\n", a, -REACH, a, REACH);
    text_format(text, "constraint n0 <= %d && n2 <= %d && c3 > -2 && c3 < 2;\nconstraint ", LONGEST,
                LONGEST);
    for (int i = 0; i < ATOMS; i++) {
        Atom *atom = &drawn.atoms[i];
        atom->factor = between(rng, -2, 2);
        atom->left = between(rng, 0, FREE);
        atom->right = between(rng, 0, FREE);
        atom->constant = between(rng, -5, 5);
        atom->relation = between(rng, 0, 5);
        atom->negated = rng_percent(rng, 30);
        atom->and_next = rng_percent(rng, 75);
        text_format(text, "%s%d*c%d %s %d - c%d %s ", atom->negated ? "!" : "", atom->factor,
                    atom->left, RELATIONS[atom->relation], atom->constant, atom->right,
                    i == ATOMS - 1   ? ";"
                    : atom->and_next ? "&&"
                                     : "||");
    }
    return drawn;
}

static bool holds_from(const Case *drawn, int i, const int *values) {
    const Atom *atom = &drawn->atoms[i];
    int x = atom->factor * values[atom->left], y = atom->constant - values[atom->right];
    const bool results[] = {x == y, x != y, (x < y), x <= y, (x > y), x >= y};
    bool value = results[atom->relation] != atom->negated;
    return i == ATOMS - 1 || value != atom->and_next ? value : holds_from(drawn, i + 1, values);
}

/* As bits, the totals of the accepting paths on a word, which is written in base LETTERS below a
 * leading 1. */
static unsigned totals(const Case *drawn, int a, int state, int word, int total) {
    if (word < LETTERS)
        return word == 1 && state == drawn->accepting[a] ? 1U << (total + REACH) : 0;
    unsigned found = 0;
    for (const Move *move = drawn->moves[a]; move < drawn->moves[a] + MOVES; move++)
        if (move->from == state && move->low <= word % LETTERS && word % LETTERS <= move->high)
            found |= totals(drawn, a, move->to, word / LETTERS, total + move->step);
    return found;
}

enum { WORDS = 2 * LETTERS * LETTERS * LETTERS };

/* An automaton that accepts the empty word alone has no useful move, so its counter is free. */
static unsigned values_on(const Case *drawn, int a, int word) {
    unsigned found = totals(drawn, a, 0, word, 0);
    bool is_free = word == 1 && found;
    for (int longer = LETTERS; is_free && longer < WORDS; longer++)
        is_free = totals(drawn, a, 0, longer, 0) == 0;
    return is_free ? (1U << VALUES) - 1 : found;
}

static bool has_model(const Case *drawn) {
    unsigned lone = 0;
    for (int word = 1; word < WORDS; word++)
        lone |= values_on(drawn, 2, word);
    for (int word = 1; word < WORDS; word++) {
        const unsigned sets[] = {values_on(drawn, 0, word), values_on(drawn, 1, word), lone,
                                 7U << (REACH - 1)};
        for (int choice = 0; choice < VALUES * VALUES * VALUES * VALUES; choice++) {
            int values[COUNTERS], c = 0;
            for (int rest = choice; c < COUNTERS && (sets[c] >> rest % VALUES & 1); rest /= VALUES)
                values[c++] = rest % VALUES - REACH;
            if (c == COUNTERS && holds_from(drawn, 0, values))
                return true;
        }
    }
    return false;
}

TEST(verdicts_agree_with_enumeration) {
    uint64_t seen[VERDICT_NONEMPTY + 1] = {0};
    for (uint64_t i = 0; i < test_cases(CASES); i++) {
        char name[] = "case";
        Source source = {.name = name};
        Case drawn = draw(&(Rng){test_first_seed() + i}, &source.text);
        Problem problem;
        Answer answer = {0};
        assert_true(problem_read(&problem, &source, NULL, &(Error){0}));
        problem_solve(&problem, &(SolveOptions){.in_process = true}, &(Budget){.work = WORK},
                      &answer, &(Error){0});
        if (answer.cause == CAUSE_FAULT ||
            answer.verdict == (has_model(&drawn) ? VERDICT_EMPTY : VERDICT_NONEMPTY))
            fail_msg("%s for\n%s", verdict_name(answer.verdict), source.text.at);
        seen[answer.verdict]++;
        answer_free(&answer);
        problem_free(&problem);
        text_free(&source.text);
    }
    assert_enough(seen[VERDICT_EMPTY], CASES, 20);
    assert_enough(seen[VERDICT_NONEMPTY], CASES, 20);
    assert_enough(seen[VERDICT_EMPTY] + seen[VERDICT_NONEMPTY], CASES, 98);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(verdicts_agree_with_enumeration)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
