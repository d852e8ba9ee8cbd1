#include "front/hilbert/system.h"

/* An integer as the difference of two variables, where NONE stands for 0. */
typedef struct {
    uint32_t plus, minus;
} Signed;

typedef struct {
    const Polynomials *polynomials;
    NaturalSystem system;
    Signed *of;    /* by polynomial, except for numbers */
    Table known;   /* (kind, left or numeral, right) */
    Ids result_of; /* by those */
    Names numerals;
    uint32_t temporaries, slacks;
} Splitter;

static uint32_t fresh_variable(Splitter *splitter, char letter, uint32_t *counter) {
    char name[16];
    do
        (void)snprintf(name, sizeof name, "%c%u", letter, ++*counter);
    while (names_find(&splitter->system.variables, name) != NONE);
    return names_add(&splitter->system.variables, name);
}

static void add_step(Splitter *splitter, SystemStep step, mpz_srcptr number) {
    mpz_init(step.number);
    if (number)
        mpz_abs(step.number, number);
    VEC_PUSH(splitter->system.steps, step);
}

/* The variable for an operation, which is made only once. Only a number's magnitude counts. */
static uint32_t defined(Splitter *splitter, StepKind kind, uint32_t left, uint32_t right,
                        mpz_srcptr number) {
    Text digits = {0};
    if (number)
        text_add_number(&digits, number);
    const char *magnitude = text_string(&digits) + (number && mpz_sgn(number) < 0);
    uint32_t id = table_add(&splitter->known,
                            KEY(kind, left, right, names_add(&splitter->numerals, magnitude)));
    text_free(&digits);
    if (id == splitter->result_of.len) {
        uint32_t result = fresh_variable(splitter, 't', &splitter->temporaries);
        VEC_PUSH(splitter->result_of, result);
        add_step(
            splitter,
            (SystemStep){
                .kind = kind, .left = left, .right = right, .result = result, .defines = result},
            number);
    }
    return splitter->result_of.at[id];
}

static uint32_t small_constant(Splitter *splitter, unsigned long value) {
    mpz_t number;
    mpz_init_set_ui(number, value);
    uint32_t variable = defined(splitter, STEP_CONSTANT, NONE, NONE, number);
    mpz_clear(number);
    return variable;
}

static uint32_t or_zero(Splitter *splitter, uint32_t variable) {
    return variable != NONE ? variable : small_constant(splitter, 0);
}

static uint32_t sum(Splitter *splitter, uint32_t a, uint32_t b) {
    return a == NONE || b == NONE ? MIN(a, b) : defined(splitter, STEP_SUM, a, b, NULL);
}

/* The automaton of a product needs three different variables, so a square takes a copy. */
static uint32_t product(Splitter *splitter, uint32_t a, uint32_t b) {
    if (a == NONE || b == NONE)
        return NONE;
    uint32_t other = a == b ? sum(splitter, a, small_constant(splitter, 0)) : MAX(a, b);
    return defined(splitter, STEP_PRODUCT, MIN(a, b), other, NULL);
}

static uint32_t scaled(Splitter *splitter, mpz_srcptr factor, uint32_t a) {
    if (a == NONE || mpz_sgn(factor) == 0)
        return NONE;
    return mpz_cmpabs_ui(factor, 1) == 0 ? a : defined(splitter, STEP_SCALE, NONE, a, factor);
}

static Signed negated(Signed a) {
    return (Signed){a.minus, a.plus};
}

static Signed signed_of(Splitter *splitter, uint32_t poly) {
    mpz_srcptr number = poly_value(splitter->polynomials, poly);
    if (number == NULL)
        return splitter->of[poly];
    Signed size = {mpz_sgn(number) ? defined(splitter, STEP_CONSTANT, NONE, NONE, number) : NONE,
                   NONE};
    return mpz_sgn(number) < 0 ? negated(size) : size;
}

static Signed signed_sum(Splitter *splitter, Signed a, Signed b) {
    uint32_t plus = sum(splitter, a.plus, b.plus);
    return (Signed){plus, sum(splitter, a.minus, b.minus)};
}

static Signed signed_product(Splitter *splitter, Signed a, Signed b) {
    Signed by_plus, by_minus;
    by_plus.plus = product(splitter, a.plus, b.plus);
    by_plus.minus = product(splitter, a.minus, b.plus);
    by_minus.plus = product(splitter, a.minus, b.minus);
    by_minus.minus = product(splitter, a.plus, b.minus);
    return signed_sum(splitter, by_plus, by_minus);
}

static Signed signed_scaled(Splitter *splitter, mpz_srcptr factor, Signed a) {
    Signed result;
    result.plus = scaled(splitter, factor, a.plus);
    result.minus = scaled(splitter, factor, a.minus);
    return mpz_sgn(factor) < 0 ? negated(result) : result;
}

static Signed split(Splitter *splitter, Poly poly) {
    if (poly.kind == POLY_NUMBER || poly.kind == POLY_VARIABLE)
        return (Signed){poly.kind == POLY_VARIABLE ? poly.left : NONE, NONE};
    mpz_srcptr first = poly_value(splitter->polynomials, poly.left);
    mpz_srcptr second = poly_value(splitter->polynomials, poly.right);
    if (poly.kind == POLY_PRODUCT && (first || second))
        return signed_scaled(splitter, first ? first : second,
                             splitter->of[first ? poly.right : poly.left]);
    Signed a = signed_of(splitter, poly.left), b = signed_of(splitter, poly.right);
    if (poly.kind == POLY_PRODUCT)
        return signed_product(splitter, a, b);
    return signed_sum(splitter, a, poly.kind == POLY_SUM ? b : negated(b));
}

/* Says `variable = number` in one step, if the two sides are of that form. */
static bool fixed_outright(Splitter *splitter, uint32_t poly, uint32_t other) {
    mpz_srcptr number = poly_value(splitter->polynomials, other);
    Signed side = splitter->of[poly];
    if (number == NULL || mpz_sgn(number) < 0 || side.plus == NONE || side.minus != NONE)
        return false;
    add_step(splitter, (SystemStep){.kind = STEP_CONSTANT, .result = side.plus, .defines = NONE},
             number);
    return true;
}

/* With the gap as right minus left: it is 0, or some natural slack, or that plus one. It is not 0
 * when its square is positive. */
static void add_relation(Splitter *splitter, PolyRelation relation) {
    bool equal = relation.demand == DEMAND_EQUAL;
    if (equal && (fixed_outright(splitter, relation.left, relation.right) ||
                  fixed_outright(splitter, relation.right, relation.left)))
        return;
    Signed left = signed_of(splitter, relation.left), right = signed_of(splitter, relation.right);
    Signed gap = signed_sum(splitter, right, negated(left));
    if (relation.demand == DEMAND_UNEQUAL)
        gap = signed_product(splitter, gap, gap);
    if (relation.demand == DEMAND_UNEQUAL || relation.demand == DEMAND_LESS)
        gap.minus = sum(splitter, gap.minus, small_constant(splitter, 1));
    SystemStep step = {.kind = STEP_SUM};
    step.left = or_zero(splitter, gap.minus);
    step.result = or_zero(splitter, gap.plus);
    step.right =
        equal ? small_constant(splitter, 0) : fresh_variable(splitter, 's', &splitter->slacks);
    step.defines = equal ? NONE : step.right;
    add_step(splitter, step, NULL);
}

NaturalSystem system_of(const Polynomials *polynomials) {
    Splitter splitter = {.polynomials = polynomials,
                         .system = {.variables = names_copy(&polynomials->variables)},
                         .of = NEW(Signed, polynomials_size(polynomials))};
    for (uint32_t id = 0; id < polynomials_size(polynomials); id++)
        splitter.of[id] = split(&splitter, poly_at(polynomials, id));
    for (uint32_t i = 0; i < polynomials->relations.len; i++)
        add_relation(&splitter, polynomials->relations.at[i]);
    free(splitter.of);
    table_free(&splitter.known);
    VEC_FREE(splitter.result_of);
    names_free(&splitter.numerals);
    return splitter.system;
}

void system_free(NaturalSystem *system) {
    names_free(&system->variables);
    for (uint32_t i = 0; i < system->steps.len; i++)
        mpz_clear(system->steps.at[i].number);
    VEC_FREE(system->steps);
}

void system_write(Text *out, const NaturalSystem *system, const char *indent) {
    for (uint32_t i = 0; i < system->steps.len; i++) {
        const SystemStep *step = &system->steps.at[i];
        const char *result = names_get(&system->variables, step->result);
        text_add(out, indent);
        if (step->kind == STEP_CONSTANT)
            text_format(out, "%s = ", result);
        if (step->kind == STEP_CONSTANT || step->kind == STEP_SCALE)
            text_add_number(out, step->number);
        else
            text_add(out, names_get(&system->variables, step->left));
        if (step->kind != STEP_CONSTANT)
            text_format(out, " %c %s = %s", step->kind == STEP_SUM ? '+' : '*',
                        names_get(&system->variables, step->right), result);
        text_add_char(out, '\n');
    }
}

bool system_extend(const NaturalSystem *system, mpz_ptr values, size_t most_bits) {
    for (uint32_t i = 0; i < system->steps.len; i++) {
        const SystemStep *step = &system->steps.at[i];
        if (step->defines == NONE)
            continue;
        mpz_ptr value = values + step->defines;
        if (step->defines != step->result)
            mpz_sub(value, values + step->result, values + step->left);
        else if (step->kind == STEP_CONSTANT)
            mpz_set(value, step->number);
        else if (step->kind == STEP_SUM)
            mpz_add(value, values + step->left, values + step->right);
        else
            mpz_mul(value, step->kind == STEP_SCALE ? step->number : values + step->left,
                    values + step->right);
        if (mpz_sizeinbase(value, 2) > most_bits)
            return false;
    }
    return true;
}
