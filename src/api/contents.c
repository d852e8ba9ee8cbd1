/* Looking into an instance: its facts, symbols, states and rules. */
#include "api/objects.h"
#include "front/facts.h"

char *tabg_info(const tabg_instance *instance, tabg_format format) {
    Text text = {0};
    problem_write_facts(&text, &instance->problem, instance->file, format == TABG_FORMAT_JSON);
    return text_take(&text);
}

tabg_decidability tabg_instance_decidability(const tabg_instance *instance) {
    static const tabg_decidability KINDS[] = {[DECIDABLE] = TABG_DECIDABLE,
                                              [UNDECIDABLE] = TABG_UNDECIDABLE,
                                              [NOT_SETTLED] = TABG_NOT_SETTLED};
    return KINDS[problem_decidability(&instance->problem)];
}

static const Instance *contents(const tabg_instance *instance) {
    return instance->problem.instance;
}

static size_t widened(uint32_t number) {
    return number == NONE ? SIZE_MAX : number;
}

size_t tabg_instance_symbols(const tabg_instance *instance) {
    return signature_size(&contents(instance)->signature);
}

const char *tabg_symbol_name(const tabg_instance *instance, size_t symbol) {
    return symbol < tabg_instance_symbols(instance)
               ? symbol_name(&contents(instance)->signature, (uint32_t)symbol)
               : NULL;
}

size_t tabg_symbol_arity(const tabg_instance *instance, size_t symbol) {
    return symbol < tabg_instance_symbols(instance)
               ? widened(symbol_arity(&contents(instance)->signature, (uint32_t)symbol))
               : SIZE_MAX;
}

size_t tabg_instance_states(const tabg_instance *instance) {
    return instance_states(contents(instance));
}

const char *tabg_state_name(const tabg_instance *instance, size_t state) {
    return state < tabg_instance_states(instance) ? state_name(contents(instance), (uint32_t)state)
                                                  : NULL;
}

bool tabg_state_is_final(const tabg_instance *instance, size_t state) {
    return state < tabg_instance_states(instance) && contents(instance)->automaton.final.at[state];
}

size_t tabg_instance_rules(const tabg_instance *instance) {
    return (size_t)contents(instance)->automaton.rules.len + contents(instance)->hedge.rules.len;
}

static HedgeRule hedge_rule(const tabg_instance *instance, size_t rule) {
    const Hedge *hedge = &contents(instance)->hedge;
    return rule < hedge->rules.len ? hedge->rules.at[rule] : (HedgeRule){NONE, NONE, NONE};
}

/* A hedge rule is one with no children and no tests. */
static Rule rule_at(const tabg_instance *instance, size_t rule) {
    const Automaton *automaton = &contents(instance)->automaton;
    HedgeRule other = hedge_rule(instance, rule);
    return rule < automaton->rules.len ? automaton->rules.at[rule]
                                       : (Rule){.symbol = other.symbol, .target = other.target};
}

size_t tabg_rule_symbol(const tabg_instance *instance, size_t rule) {
    return widened(rule_at(instance, rule).symbol);
}

size_t tabg_rule_target(const tabg_instance *instance, size_t rule) {
    return widened(rule_at(instance, rule).target);
}

size_t tabg_rule_child(const tabg_instance *instance, size_t rule, size_t child) {
    Rule found = rule_at(instance, rule);
    return child < found.arity ? found.children[child] : SIZE_MAX;
}

bool tabg_rule_test(const tabg_instance *instance, size_t rule, size_t test, size_t *left,
                    size_t *right, bool *equal) {
    Rule found = rule_at(instance, rule);
    if (test >= found.test_count)
        return false;
    *left = (size_t)found.tests[test].left + 1;
    *right = (size_t)found.tests[test].right + 1;
    *equal = found.tests[test].equal;
    return true;
}

size_t tabg_rule_regex(const tabg_instance *instance, size_t rule) {
    return widened(hedge_rule(instance, rule).regex);
}

static bool has_regex(const tabg_instance *instance, size_t regex) {
    return regex < table_size(&contents(instance)->hedge.regexes);
}

tabg_op tabg_regex_op(const tabg_instance *instance, size_t regex) {
    static const tabg_op OPS[] = {
        [REGEX_STATE] = TABG_OP_SET,     [REGEX_SEQUENCE] = TABG_OP_SEQUENCE,
        [REGEX_CHOICE] = TABG_OP_CHOICE, [REGEX_STAR] = TABG_OP_STAR,
        [REGEX_PLUS] = TABG_OP_PLUS,     [REGEX_OPTION] = TABG_OP_OPTION};
    return has_regex(instance, regex) ? OPS[regex_kind(&contents(instance)->hedge, (uint32_t)regex)]
                                      : TABG_OP_SET;
}

size_t tabg_regex_part(const tabg_instance *instance, size_t regex, size_t part) {
    if (!has_regex(instance, regex))
        return SIZE_MAX;
    Span parts = regex_parts(&contents(instance)->hedge, (uint32_t)regex);
    return part < parts.len ? parts.at[part] : SIZE_MAX;
}
