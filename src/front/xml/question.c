#include "front/xml/question.h"

#include "front/xml/grammar/unfold.h"
#include "front/xml/query/meets.h"
#include "front/xml/sample/fill.h"
#include "front/xml/sample/write_sample.h"

#include <string.h>

/* A prime, so that seeds that differ by a round number start at different values. */
enum { OFFSETS = 1009 };

Layout *question_layout(Question *question, Breadth breadth, Budget *budget) {
    Layout *layout = &question->layouts[breadth],
           *plain =
               breadth == BREADTH_FULL ? question_layout(question, BREADTH_PLAIN, budget) : NULL;
    if (plain && !plain->grammar.narrowed)
        return plain;
    if (!layout->made) {
        bool all = question->all_attributes || requirement_compares_elements(question->requirement);
        layout->whole = grammar_unfold(&layout->grammar, question->schema, question->root,
                                       question->requirement, breadth, all, budget);
        layout->made = layout->whole || budget->stop == STOP_NONE;
        if (layout->whole) {
            layout->surcharges = NEW(uint64_t, layout->grammar.items.len);
            layout_renew(layout);
        } else {
            grammar_free(&layout->grammar);
        }
    }
    return layout->whole ? layout : NULL;
}

void layout_renew(Layout *layout) {
    outline_free(&layout->outline);
    layout->outline = outline_of(&layout->grammar, layout->surcharges);
}

void question_free(Question *question) {
    for (size_t i = 0; i < COUNT_OF(question->layouts); i++) {
        outline_free(&question->layouts[i].outline);
        grammar_free(&question->layouts[i].grammar);
        free(question->layouts[i].surcharges);
    }
}

/* A fault is blamed on the last element that starts at or before its line. */
static void blame_lines(const Sample *sample, Ids *lines, Faults *faults) {
    ids_make_set(lines);
    for (uint32_t i = 0, node = 0; i < lines->len; i++) {
        while (node + 1 < sample->nodes.len && sample->nodes.at[node + 1].line <= lines->at[i])
            node++;
        faults_add(faults, NONE, sample->nodes.at[node].item);
    }
}

bool sample_finish(const Question *question, Sample *sample, const Ids *clauses, uint64_t shuffle,
                   Text *document, Faults *faults, Text *why, Budget *budget) {
    text_clear(why);
    if (!sample_fill(sample, question->options->seed % OFFSETS, shuffle, faults, budget)) {
        text_add(why, "no value was found for `");
        if (faults->items.len)
            write_item(why, sample->setting->grammar, VEC_LAST(faults->items));
        text_add(why, "`");
        return false;
    }
    sample_write(document, sample);
    Document judged = {0};
    Error error = {0};
    bool fine = schema_judge(question->schema, "sample", document->at, document->len, &judged,
                             budget, &error) &&
                document_meets(question->schema, question->root, question->requirement, clauses,
                               &judged, "sample", budget, why) &&
                budget->stop == STOP_NONE;
    text_add(why, error.message ? error.message : text_string(&judged.faults));
    blame_lines(sample, &judged.fault_lines, faults);
    error_clear(&error);
    document_free(&judged);
    return fine;
}
