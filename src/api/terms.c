/* Terms, their membership and their equality. */
#include "api/objects.h"
#include "syntax/read_term.h"

/* The id of a node is its number in the store plus one. */
struct tabg_term {
    tabg_instance *instance;
    Terms terms;
    uint32_t root; /* or NONE */
    Error mistake;
};

static const Instance *instance_of(const tabg_term *term) {
    return term->instance->problem.instance;
}

tabg_term *tabg_term_new(const tabg_instance *instance) {
    tabg_term *term = NEW(tabg_term, 1);
    *term = (tabg_term){.instance = instance_hold(instance), .root = NONE};
    return term;
}

void tabg_term_free(tabg_term *term) {
    if (term == NULL)
        return;
    terms_free(&term->terms);
    error_clear(&term->mistake);
    tabg_instance_free(term->instance);
    free(term);
}

tabg_term *tabg_term_parse(const tabg_instance *instance, const char *text, tabg_error **error) {
    tabg_term *term = tabg_term_new(instance);
    term->root =
        term_from_text("<term>", text, &instance_of(term)->signature, &term->terms, &term->mistake);
    if (term->root != NONE)
        return term;
    error_hand_over(&term->mistake, error);
    tabg_term_free(term);
    return NULL;
}

tabg_id tabg_term_add(tabg_term *term, const char *symbol, const tabg_id *children, size_t count) {
    uint32_t head = signature_find(&instance_of(term)->signature, symbol, (uint32_t)count);
    if (head == NONE || count >= NONE)
        error_set(&term->mistake, ERROR_INPUT, "the signature has no `%s` of arity %zu", symbol,
                  count);
    Ids below = {0};
    for (size_t i = 0; i < count && !error_is_set(&term->mistake); i++) {
        if (children[i] == TABG_NONE || children[i] > terms_size(&term->terms))
            error_set(&term->mistake, ERROR_INPUT, "a child of `%s` is not a node", symbol);
        VEC_PUSH(below, (uint32_t)(children[i] - 1));
    }
    bool fine = !error_is_set(&term->mistake);
    term->root = fine ? term_make(&term->terms, head, ids_span(&below)) : NONE;
    VEC_FREE(below);
    return fine ? (tabg_id)term->root + 1 : TABG_NONE;
}

static bool is_whole(const tabg_term *term, Error *error) {
    const char *mistake = term->mistake.message;
    return term->root != NONE ||
           error_set(error, ERROR_INPUT, "%s", mistake ? mistake : "the term has no nodes");
}

tabg_answer *tabg_member(const tabg_term *term, const tabg_options *options, tabg_error **error) {
    Call call;
    call_start(&call, options, 0);
    Answer answer = {0};
    if (is_whole(term, &call.error))
        problem_member(&term->instance->problem, &term->terms, term->root, &call.budget, &answer);
    tabg_answer *result = call_end_answer(&call, term->instance, &answer, error);
    if (result)
        result->asked = ASKED_MEMBERSHIP;
    return result;
}

bool tabg_equal(const tabg_term *a, const tabg_term *b, bool *equal, const tabg_options *options,
                tabg_error **error) {
    Call call;
    call_start(&call, options, 0);
    if (a->instance != b->instance) {
        error_set(&call.error, ERROR_INPUT, "the terms are of different instances");
    } else if (is_whole(a, &call.error) && is_whole(b, &call.error)) {
        terms_compare(&instance_of(a)->theory, &a->terms, a->root, &b->terms, b->root, equal,
                      &call.budget, &call.error);
    }
    return call_end(&call, error);
}
