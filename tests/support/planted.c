#include "tests/support/planted.h"

#include "front/xml/query/meets.h"
#include "tests/support/program.h"
#include "tests/support/test.h"

bool planted_read(Planted *planted) {
    Error error = {0};
    xml_job_free(&planted->job);
    planted->job = (XmlJob){0};
    bool fine = xml_job_read(&planted->job, scratch_file("planted", text_string(&planted->schema)),
                             "e0", &(FileAccess){0}, &(Budget){0}, &error);
    error_clear(&error);
    return fine;
}

bool planted_meets(Planted *planted, const char *words) {
    Schema *schema = &planted->job.schema;
    Requirement requirement = {0};
    Document document = {0};
    Error error = {0};
    Text why = {0};
    if (!requirement_add(&requirement, schema, "test", words, &error))
        fail_msg("%s: %s", words, error.message);
    bool fine = schema_judge(schema, "planted", planted->document.at, planted->document.len,
                             &document, &(Budget){0}, &error) &&
                document_meets(schema, planted->job.root, &requirement, NULL, &document, "planted",
                               &(Budget){0}, &why);
    requirement_free(&requirement);
    document_free(&document);
    error_clear(&error);
    text_free(&why);
    return fine;
}

void planted_add_clause(Planted *planted) {
    Rng *rng = &planted->rng;
    const char *one = names_get(&planted->queries, rng_below(rng, names_size(&planted->queries)));
    const char *other = names_get(&planted->queries, rng_below(rng, names_size(&planted->queries)));
    uint32_t kind = rng_below(rng, 7);
    Text atom = {0};
    if (kind < 2)
        text_format(&atom, "%s %s %s", one, kind ? "~" : "!~", rng_percent(rng, 60) ? one : other);
    for (uint32_t n = 0; kind >= 2 && (n == 0 || !planted_meets(planted, text_string(&atom)));
         n++) {
        text_clear(&atom);
        if (kind == 2)
            text_format(&atom, "||{%s,%s}|| = %u", one, other, n);
        else
            text_format(&atom, kind == 3 ? "||%s|| = %u" : "|%s| = %u", one, n);
    }
    text_format(&planted->words, "%s%s; ", planted_meets(planted, text_string(&atom)) ? "" : "not ",
                text_string(&atom));
    text_free(&atom);
}

/* The search often ends before it tries these, so they are put to the solver directly. */
static bool loose_view_is_refuted(Question *question) {
    Setting setting = setting_of(&question_layout(question, BREADTH_FULL, &(Budget){0})->outline,
                                 NULL, NULL, false);
    bool refuted = false, valued = setting.relevance.compares && terms_are_faithful(&setting);
    for (uint32_t i = 0; !refuted && i < (valued ? 4 : 2); i++) {
        Attempt attempt;
        Answer answer = {0};
        attempt_start(&attempt, &setting, (Approach){VIEW_LOOSE, i % 2, i < 2}, NULL);
        attempt_solve(&attempt, NULL, question->options, &(Budget){.work = 2000}, &answer);
        refuted = answer.verdict == VERDICT_EMPTY;
        answer_free(&answer);
        attempt_end(&attempt);
    }
    setting_free(&setting);
    return refuted;
}

bool planted_is_found(Planted *planted, uint64_t seed) {
    XmlJob *job = &planted->job;
    Error error = {0};
    assert_true(xml_job_require(job, text_string(&planted->words), &error));
    Question question = {&job->schema, job->root, &job->requirement,
                         .options = &(SolveOptions){.in_process = true}};
    Finding finding = search_document(&question, (Goal){0}, &(Budget){.work = 20000});
    Verdict verdict = finding.answer.verdict;
    if (verdict == VERDICT_EMPTY || loose_view_is_refuted(&question))
        fail_msg("seed %llu is said to be empty:\n%s%s\n%s", (unsigned long long)seed,
                 text_string(&planted->schema), text_string(&planted->words),
                 text_string(&planted->document));
    finding_free(&finding);
    question_free(&question);
    return verdict == VERDICT_NONEMPTY;
}

void planted_free(Planted *planted) {
    text_free(&planted->schema);
    text_free(&planted->document);
    text_free(&planted->words);
    names_free(&planted->queries);
    xml_job_free(&planted->job);
}
