#include "engine/parikh/states.h"

#include "automata/smallest.h"
#include "transform/reduce/counters.h"

void decide_by_states(const Instance *instance, uint64_t most_size, Budget *budget,
                      Answer *answer) {
    Profile profile = profile_of(instance);
    INVARIANT(!profile_compares_terms(&profile) && profile_is_natural(&profile));
    SizeLimit limit = {most_size, budget, false};
    Counted counted;
    if (!counters_into_states(instance, &limit, &counted)) {
        if (limit.passed)
            answer_unknown(answer, CAUSE_GAVE_UP,
                           "with counters in its states the automaton grows past the size limit "
                           "of %llu; the other encodings have no such limit",
                           (unsigned long long)most_size);
        else
            answer_stopped(answer, budget->stop);
        return;
    }
    answer->formula_size = automaton_size(&counted.instance->automaton);
    Run found = smallest_run_renamed(&counted.instance->automaton, counted.origin.at);
    if (run_size(&found) > 0) {
        answer_run(answer, &found);
    } else {
        answer_empty(answer, "no accepting run has counts that meet the constraint (counters in "
                             "the states, exact)");
    }
    run_free(&found);
    counted_free(&counted);
}
