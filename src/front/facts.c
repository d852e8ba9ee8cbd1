#include "front/facts.h"

#include "front/mso/formula.h"
#include "syntax/write_json.h"

static const char *const DECIDABILITY[] = {
    [DECIDABLE] = "decidable",
    [UNDECIDABLE] = "undecidable",
    [NOT_SETTLED] = "not settled by the paper",
};

static const char *grounds(const Profile *profile) {
    Decidability decidability = profile_decidability(profile);
    if (decidability == UNDECIDABLE)
        return "integer inequalities with equality express Hilbert's tenth problem (section 4.1), "
               "so solve may answer unknown";
    if (decidability == NOT_SETTLED)
        return "it has integer inequalities and compares subterms, so solve may answer unknown";
    if (!profile_compares_terms(profile))
        return profile->atoms ? "by the Parikh image (section 4.1)" : "by reachability";
    return "by global pumping (sections 4.2 and 5)";
}

static json_t *facts(const char *file, const Instance *instance) {
    Profile profile = profile_of(instance);
    json_int_t finals = 0, tested = 0;
    for (uint32_t q = 0; q < instance_states(instance); q++)
        finals += instance->automaton.final.at[q];
    for (uint32_t r = 0; r < instance->automaton.rules.len; r++)
        tested += instance->automaton.rules.at[r].test_count > 0;
    Text class = {0};
    profile_class_name(&profile, &class);
    json_t *fields =
        json_pack("{so so ss sI sI sI sI sI sI sI sI ss ss ss}", "file", json_text(file), "name",
                  json_text(instance->name), "terms", instance->unranked ? "unranked" : "ranked",
                  "symbols", (json_int_t)signature_size(&instance->signature), "states",
                  (json_int_t)instance_states(instance), "final_states", finals, "rules",
                  (json_int_t)instance->automaton.rules.len + instance->hedge.rules.len,
                  "rules_with_tests", tested, "largest_arity", (json_int_t)profile.largest_arity,
                  "equations", (json_int_t)instance->theory.equations.len, "atoms",
                  (json_int_t)profile.atoms, "class", text_string(&class), "emptiness",
                  DECIDABILITY[profile_decidability(&profile)], "why", grounds(&profile));
    text_free(&class);
    return fields;
}

static json_t *formula_facts(const char *file, const MsoFormula *formula) {
    Profile profile = mso_profile(formula);
    json_int_t sets = 0;
    for (uint32_t v = 0; v < formula->is_set.len; v++)
        sets += formula->is_set.at[v];
    Text class = {0};
    mso_class_name(&profile, &class);
    bool decidable = profile_decidability(&profile) == DECIDABLE;
    json_t *fields = json_pack(
        "{so ss sI sI sI sI sI ss ss ss}", "file", json_text(file), "terms",
        profile.unranked ? "unranked" : "ranked", "symbols",
        (json_int_t)signature_size(&formula->terms->signature), "variables",
        (json_int_t)formula->is_set.len, "set_variables", sets, "leading_sets",
        (json_int_t)mso_leading(formula), "atoms", (json_int_t)profile.atoms, "class",
        text_string(&class), "emptiness", DECIDABILITY[profile_decidability(&profile)], "why",
        decidable ? "by compiling it to an automaton (section 7)" : grounds(&profile));
    text_free(&class);
    return fields;
}

static void write_facts(Text *out, json_t *fields) {
    const char *key;
    const json_t *value;
    json_object_foreach(fields, key, value) {
        for (const char *at = key; *at; at++)
            text_add_char(out, (char)(*at == '_' ? ' ' : *at));
        text_format(out, ":%*s", 18 - (int)strlen(key), "");
        if (json_is_string(value))
            text_format(out, "%s\n", json_string_value(value));
        else
            text_format(out, "%lld\n", (long long)json_integer_value(value));
    }
}

Decidability problem_decidability(const Problem *problem) {
    Profile profile =
        problem->formula ? mso_profile(problem->formula) : profile_of(problem->instance);
    return profile_decidability(&profile);
}

void problem_write_facts(Text *out, const Problem *problem, const char *file, bool as_json) {
    json_t *fields =
        problem->formula ? formula_facts(file, problem->formula) : facts(file, problem->instance);
    if (as_json)
        write_json_line(out, fields, NULL, NULL);
    else
        write_facts(out, fields);
    json_decref(fields);
}
