#include "check/proof/step.h"

enum { MOST_QUICK_LIMBS = 64 };

void step_enter(Step *step, const Proof *proof, uint32_t *at) {
    const uint32_t *text = proof->text.at;
    arena_free(&step->arena);
    step->proof = proof;
    step->number++;
    step->rule = names_get(&proof->words, text[*at]);
    step->lists.len = 0;
    do {
        uint32_t start = ++*at;
        while (text[*at] < PROOF_COMMA)
            ++*at;
        VEC_PUSH(step->lists, (Span){text + start, *at - start});
    } while (text[*at] != PROOF_END);
    ++*at;
}

void step_free(Step *step) {
    VEC_FREE(step->lists);
    text_free(&step->fault);
    arena_free(&step->arena);
}

bool step_fine(Step *step) {
    if (budget_spent(step->budget))
        step_fault(step, "%s", stop_reason(step->budget->stop));
    return step->fault.len == 0;
}

bool step_affords(Step *step, mpz_srcptr number) {
    if (mpz_size(number) > MOST_QUICK_LIMBS)
        budget_check(step->budget);
    return step_fine(step);
}

void step_fault(Step *step, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (step->fault.len == 0)
        text_vformat(&step->fault, format, arguments);
    va_end(arguments);
}

Span step_list(const Step *step, uint32_t list) {
    return list < step->lists.len ? step->lists.at[list] : (Span){0};
}

const char *step_word(Step *step, uint32_t list, uint32_t word) {
    Span words = step_list(step, list);
    return require(step, word < words.len, "its list %u is too short", list + 1)
               ? names_get(&step->proof->words, words.at[word])
               : "";
}

static bool is_numeral(const char *word, size_t most_digits) {
    size_t digits = strspn(word, "0123456789");
    return digits > 0 && digits <= most_digits && word[digits] == '\0';
}

uint32_t step_number(Step *step, uint32_t list, uint32_t word, uint32_t below) {
    const char *digits = step_word(step, list, word);
    unsigned long long number = is_numeral(digits, 10) ? strtoull(digits, NULL, 10) : NONE;
    return require(step, number < below, "`%s` is not a number below %u", digits, below)
               ? (uint32_t)number
               : 0;
}

Span step_numbers(Step *step, uint32_t list, uint32_t below) {
    uint32_t count = step_list(step, list).len, *numbers = BRIEF(step, uint32_t, count);
    for (uint32_t i = 0; i < count; i++)
        numbers[i] = step_number(step, list, i, below);
    return (Span){numbers, step_fine(step) ? count : 0};
}

Span step_states(Step *step, uint32_t list, const Names *states) {
    uint32_t count = step_list(step, list).len, *numbers = BRIEF(step, uint32_t, count);
    for (uint32_t i = 0; i < count; i++) {
        const char *name = step_word(step, list, i);
        numbers[i] = names_find(states, name);
        if (numbers[i] == NONE)
            step_fault(step, "the automaton has no state `%s`", name);
    }
    return (Span){numbers, step_fine(step) ? count : 0};
}

void step_integer(Step *step, uint32_t list, uint32_t word, mpz_ptr value) {
    const char *digits = step_word(step, list, word);
    bool read = require(step, is_numeral(digits + (digits[0] == '-'), MOST_DIGITS),
                        "`%.40s` is not a number of at most %d digits", digits, MOST_DIGITS);
    mpz_set_str(value, read ? digits : "0", 10);
}

void step_limit(Step *step, uint32_t list, uint32_t word, mpz_ptr limit) {
    mpz_set_si(limit, -1);
    if (strcmp(step_word(step, list, word), "any") == 0)
        return;
    step_integer(step, list, word, limit);
    (void)require(step, mpz_sgn(limit) >= 0, "a limit is negative");
}

bool next_choice(const Span *lists, uint32_t count, uint32_t *places) {
    for (uint32_t i = 0; i < count; i++) {
        if (++places[i] < lists[i].len)
            return true;
        places[i] = 0;
    }
    return false;
}
