#include "check/proof/types.h"

enum { WIDEST_PATTERN = 8, WIDEST_TESTED = 256 };

/* `types LIMITS, SYMBOL ARITY SYMBOL ARITY...`. There is a type for each limit, and the symbols are
 * the patterned ones. What the equations do to a term depends on which children are equal, so each
 * symbol that they rewrite is patterned; `shape` sees to that. */
void rule_types(Argument *argument) {
    Step *step = &argument->step;
    const Signature *signature = &argument->instance->signature;
    if (!require(step, argument->types == NULL, "there are types already"))
        return;
    Types *types = argument->types = KEPT(argument, Types, 0);
    types->count = step_list(step, 0).len;
    types->limits = numbers_new(types->count);
    for (uint32_t t = 0; t < types->count; t++)
        step_limit(step, 0, t, types->limits + t);
    types->patterned = KEPT(argument, bool, signature_size(signature));
    for (uint32_t i = 0; i < step_list(step, 1).len; i += 2) {
        uint32_t symbol = signature_find(signature, step_word(step, 1, i),
                                         step_number(step, 1, i + 1, WIDEST_PATTERN + 1));
        if (require(step, symbol != NONE, "there is no symbol `%s`", step_word(step, 1, i)))
            types->patterned[symbol] = true;
    }
    types->classes = classes_start(&argument->instance->theory, step->budget);
    types->named = types->named_left = classes_size(&types->classes);
    types->type_of_named = kept_nones(argument, types->named);
    types->named_of_type = kept_nones(argument, types->count);
    types->has_shape = KEPT(argument, bool, types->count);
}

void types_free(Types *types) {
    if (types == NULL)
        return;
    numbers_free(types->limits, types->count);
    table_free(&types->tuples);
    VEC_FREE(types->shape_of);
    automaton_free(&types->shapes);
    VEC_FREE(types->spellings);
    classes_free(&types->classes);
    table_free(&types->unknowns);
}

void pattern_tests(const uint32_t *types, const uint32_t *indexes, uint32_t arity,
                   BrotherTests *tests) {
    for (uint32_t right = 0; right < arity; right++)
        for (uint32_t left = 0; left < right; left++)
            if (types[left] == types[right])
                VEC_PUSH(*tests, (BrotherTest){left, right, indexes[left] == indexes[right]});
}

/* The number of the tuple that a spelling fits. */
static uint32_t tuple_of(Argument *argument, uint32_t member) {
    Types *types = argument->types;
    uint32_t symbol = term_symbol(&types->classes.members, member);
    Span children = term_children(&types->classes.members, member);
    uint32_t n = children.len, *of = BRIEF(&argument->step, uint32_t, 2 * (size_t)n),
             *index = of + n;
    (void)require(&argument->step,
                  n <= 1 || types->patterned[symbol] ||
                      !theory_rewrites(&argument->instance->theory, symbol),
                  "an equation rewrites `%s`, which is not patterned",
                  symbol_name(&argument->instance->signature, symbol));
    for (uint32_t i = 0; i < n; i++) {
        uint32_t child = children.at[i], same = 0;
        of[i] = child < UNKNOWN_CLASS ? types->type_of_named[child]
                                      : table_key(&types->unknowns, child - UNKNOWN_CLASS).at[0];
        if (!types->patterned[symbol])
            continue;
        for (; children.at[same] != child; same++)
            if (of[same] == of[i])
                index[i] = MAX(index[i], index[same] + 1);
        index[i] = same < i ? index[same] : index[i];
    }
    return table_add_joined(&types->tuples, KEY(symbol), (Span){of, 2 * n});
}

/* Makes a shape of the tuples that the spellings of a class fit. */
static void add_shape(Argument *argument, uint32_t id, uint32_t type) {
    Types *types = argument->types;
    uint32_t first = table_size(&types->tuples), spellings = 0;
    for (uint32_t m = class_begin(&types->classes, id); m < class_end(&types->classes, id); m++) {
        uint32_t tuple = tuple_of(argument, m);
        if (!require(&argument->step, tuple >= first, "a tuple of it has a shape already"))
            return;
        if (tuple == types->shape_of.len)
            VEC_PUSH(types->shape_of, types->shapes.rules.len);
        spellings += tuple == first;
    }
    Span tuple = table_key(&types->tuples, first);
    uint32_t arity = tuple.len / 2;
    BrotherTests tests = {0};
    if (types->patterned[tuple.at[0]])
        pattern_tests(tuple.at + 1, tuple.at + 1 + arity, arity, &tests);
    automaton_add_rule(&types->shapes,
                       (Rule){tuple.at[0], type, arity, tests.len, tuple.at + 1, tests.at});
    VEC_PUSH(types->spellings, spellings);
    VEC_FREE(tests);
}

/* `shape TYPE SYMBOL, TYPES, INDEXES`. An equation can only tell which children are equal and which
 * are named. So the spellings of one class over unknown children stand for those of all. */
void rule_shape(Argument *argument) {
    Step *step = &argument->step;
    Types *types = argument->types;
    if (!require(step, types && types->typed == NULL, "it must be between `types` and `typed`"))
        return;
    uint32_t type = step_number(step, 0, 0, types->count);
    Span of = step_numbers(step, 1, types->count), indexes = step_numbers(step, 2, WIDEST_PATTERN);
    uint32_t symbol = signature_find(&argument->instance->signature, step_word(step, 0, 1), of.len);
    if (!require(step, symbol != NONE, "there is no symbol `%s` of arity %u", step_word(step, 0, 1),
                 of.len) ||
        !require(step, of.len == 0 || types->named_left == 0,
                 "the constants that the equations name must come first"))
        return;
    uint32_t *children = BRIEF(step, uint32_t, of.len);
    for (uint32_t i = 0; i < of.len; i++)
        children[i] =
            types->named_of_type[of.at[i]] != NONE
                ? types->named_of_type[of.at[i]]
                : UNKNOWN_CLASS + table_add(&types->unknowns,
                                            KEY(of.at[i], i < indexes.len ? indexes.at[i] : 0));
    uint32_t id = classes_of(&types->classes, symbol, (Span){children, of.len});
    bool named = id < types->named;
    if (!require(step, types->named_of_type[type] == NONE && !(named && types->has_shape[type]),
                 "a constant that an equation names must have a type to itself"))
        return;
    add_shape(argument, id, type);
    types->has_shape[type] = true;
    if (named) {
        types->named_of_type[type] = id;
        types->type_of_named[id] = type;
        types->named_left--;
    }
}

void limit_increase(mpz_ptr total, mpz_srcptr more) {
    if (mpz_sgn(total) < 0 || mpz_sgn(more) < 0)
        mpz_set_si(total, -1);
    else
        mpz_add(total, total, more);
}

enum { UNTESTED, EQUAL, DIFFERENT };

/* How many classes of its pool child i cannot be: those of some earlier children that differ from
 * it and from each other. NONE if it equals an earlier child. */
static uint32_t classes_taken(const uint8_t *tested, uint32_t arity, const uint32_t *pools,
                              uint32_t i) {
    uint32_t clique[WIDEST_TESTED], count = 0;
    for (uint32_t j = 0; j < i; j++) {
        if (tested[i * arity + j] == EQUAL)
            return NONE;
        bool joins = tested[i * arity + j] == DIFFERENT && pools[j] == pools[i];
        for (uint32_t k = 0; joins && k < count; k++)
            joins = tested[j * arity + clique[k]] == DIFFERENT;
        if (joins)
            clique[count++] = j;
    }
    return count;
}

/* The children are chosen from left to right. To ignore tests only raises the limit. So does giving
 * up on a product that no proof could write, which a wide rule would take minutes to reach. */
void most_tuples(const Rule *rule, const uint32_t *pools, mpz_srcptr sizes, mpz_ptr most) {
    uint32_t arity = rule->arity;
    uint8_t *tested =
        rule->test_count && arity <= WIDEST_TESTED ? NEW(uint8_t, (size_t)arity * arity) : NULL;
    for (uint32_t t = 0; tested && t < rule->test_count; t++) {
        BrotherTest test = rule->tests[t];
        tested[MAX(test.left, test.right) * arity + MIN(test.left, test.right)] =
            test.equal ? EQUAL : DIFFERENT;
    }
    mpz_t choices;
    mpz_init(choices);
    mpz_set_ui(most, 1);
    for (uint32_t i = 0; i < arity && mpz_sgn(most) != 0; i++) {
        mpz_srcptr size = sizes + pools[i];
        uint32_t taken = tested ? classes_taken(tested, arity, pools, i) : 0;
        if (limit_at_most(size, taken == NONE ? 0 : taken)) {
            mpz_set_ui(most, 0);
        } else if (taken != NONE && (mpz_sgn(size) < 0 || mpz_sgn(most) < 0)) {
            mpz_set_si(most, -1);
        } else if (taken != NONE) {
            mpz_sub_ui(choices, size, taken);
            mpz_mul(most, most, choices);
            if (mpz_sizeinbase(most, 10) > MOST_DIGITS)
                mpz_set_si(most, -1);
        }
    }
    mpz_clear(choices);
    free(tested);
}

/* Each class of the shape fills its first tuple in as many ways as it has spellings there. */
void most_classes(const Types *types, uint32_t shape, mpz_srcptr sizes, mpz_ptr most) {
    const Rule *rule = &types->shapes.rules.at[shape];
    most_tuples(rule, rule->children, sizes, most);
    if (mpz_sgn(most) > 0)
        mpz_fdiv_q_ui(most, most, types->spellings.at[shape]);
}

/* If the limits hold of the classes below some height, the shapes make no more up to that height.
 */
void check_type_limits(Argument *argument) {
    const Types *types = argument->types;
    mpz_ptr made = numbers_new(types->count + 1), most = made + types->count;
    for (uint32_t s = 0; s < types->shapes.rules.len && step_fine(&argument->step); s++) {
        most_classes(types, s, types->limits, most);
        limit_increase(made + types->shapes.rules.at[s].target, most);
    }
    for (uint32_t t = 0; t < types->count; t++)
        if (!limit_within(made + t, types->limits + t))
            step_fault(&argument->step, "type %u can have more classes than its limit", t);
    numbers_free(made, types->count + 1);
}
