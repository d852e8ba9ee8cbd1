#include "front/xml/xml_job.h"

#include "front/xml/query/meets.h"
#include "front/xml/query/root.h"
#include "syntax/write_instance.h"

#include <string.h>

bool xml_job_read(XmlJob *job, const char *path, const char *root, bool any_root,
                  const FileAccess *access, const SolveOptions *options, Budget *budget,
                  Error *error) {
    job->question = (Question){&job->schema, NONE, &job->requirement, .options = options};
    if (schema_read(&job->schema, path, access, budget, error) && (root || !any_root))
        job->question.root = schema_root(&job->schema, root, error);
    return !error_is_set(error);
}

bool xml_job_require(XmlJob *job, const char *text, Error *error) {
    return requirement_add(&job->requirement, &job->schema, "<requirement>", text, error);
}

void xml_job_free(XmlJob *job) {
    question_free(&job->question);
    requirement_free(&job->requirement);
    schema_free(&job->schema);
}

Finding xml_job_find(XmlJob *job, Conflict *conflict, Budget *budget) {
    Finding finding = search_document(&job->question, (Goal){0}, budget);
    *conflict = (Conflict){0};
    if (finding.answer.verdict == VERDICT_EMPTY) {
        Text reason = {0};
        *conflict = conflict_of(&job->question, &finding, budget);
        conflict_write(&reason, &job->question, conflict);
        answer_empty(&finding.answer, "%.*s", (int)reason.len - 1, text_string(&reason));
        text_free(&reason);
    }
    return finding;
}

bool xml_job_check(const XmlJob *job, const char *path, Text *why, Budget *budget, Error *error) {
    Document document = {0};
    bool valid = schema_judge_file(&job->schema, path, requirement_needs_types(&job->requirement),
                                   &document, budget, error) &&
                 document_meets(&job->schema, job->question.root, &job->requirement, NULL,
                                &document, strcmp(path, "-") == 0 ? "<stdin>" : path, budget, why);
    text_add(why, text_string(&document.faults));
    document_free(&document);
    return budget->stop == STOP_NONE ? valid : budget_error(budget, error);
}

bool xml_job_emit(XmlJob *job, Text *out, Budget *budget, Error *error) {
    bool everything = job->requirement.clauses.len == 0;
    job->question.all_attributes = everything;
    Layout *layout = question_layout(&job->question, BREADTH_FULL, budget);
    if (layout == NULL)
        return budget->stop != STOP_NONE
                   ? budget_error(budget, error)
                   : error_in_file(error, job->schema.file,
                                   "its automaton would have more than %d states", ITEM_LIMIT);
    Setting setting = setting_of(&layout->outline, NULL, NULL, everything);
    View view = view_of_all(&setting);
    Translation translation =
        translate(&setting, &view, !everything && !terms_are_faithful(&setting));
    Lemmas lemmas = constrain_translation(&translation, NULL);
    write_instance(out, translation.instance);
    lemmas_free(&lemmas);
    translation_free(&translation);
    view_free(&view);
    setting_free(&setting);
    return true;
}
