#include "front/xml/xml_job.h"

#include "front/xml/query/meets.h"
#include "front/xml/query/root.h"
#include "syntax/write_instance.h"

#include <string.h>

bool xml_job_read(XmlJob *job, const char *path, const char *root, const FileAccess *access,
                  Budget *budget, Error *error) {
    job->root = schema_read(&job->schema, path, access, budget, error) && root
                    ? schema_root(&job->schema, root, error)
                    : NONE;
    return !error_is_set(error);
}

bool xml_job_require(XmlJob *job, const char *text, Error *error) {
    return requirement_add(&job->requirement, &job->schema, "<requirement>", text, error);
}

void xml_job_free(XmlJob *job) {
    requirement_free(&job->requirement);
    schema_free(&job->schema);
}

/* Call question_free whatever the result. */
static bool ask(Question *question, XmlJob *job, const SolveOptions *options, Error *error) {
    *question = (Question){&job->schema, job->root, &job->requirement, .options = options};
    const Error *flaw = &job->schema.flaw;
    if (error_is_set(flaw)) {
        error_in_file(error, flaw->file, "%s; so no document is valid", flaw->message);
        error->line = flaw->line;
        error->column = flaw->column;
    } else if (job->root == NONE) {
        question->root = schema_root(&job->schema, NULL, error);
    }
    return !error_is_set(error);
}

bool xml_job_find(XmlJob *job, const SolveOptions *options, Finding *finding, Conflict *conflict,
                  Budget *budget, Error *error) {
    Question question;
    *conflict = (Conflict){0};
    *finding = ask(&question, job, options, error) ? search_document(&question, (Goal){0}, budget)
                                                   : (Finding){0};
    if (finding->answer.verdict == VERDICT_EMPTY) {
        Text reason = {0};
        *conflict = conflict_of(&question, finding, budget);
        conflict_write(&reason, &question, conflict);
        answer_empty(&finding->answer, "%.*s", (int)reason.len - 1, text_string(&reason));
        text_free(&reason);
    }
    question_free(&question);
    return !error_is_set(error);
}

bool xml_job_cover(XmlJob *job, const SolveOptions *options, Cover *cover, DocumentTaker *take,
                   void *context, Budget *budget, Error *error) {
    Question question;
    *cover = (Cover){0};
    bool fine = ask(&question, job, options, error) &&
                cover_schema(cover, &question, take, context, budget, error);
    question_free(&question);
    return fine;
}

bool xml_job_check(const XmlJob *job, const char *path, Text *why, Budget *budget, Error *error) {
    Document document = {0};
    bool valid = schema_judge_file(&job->schema, path, &document, budget, error) &&
                 document_meets(&job->schema, job->root, &job->requirement, NULL, &document,
                                strcmp(path, "-") == 0 ? "<stdin>" : path, budget, why);
    text_add(why, text_string(&document.faults));
    document_free(&document);
    return budget->stop == STOP_NONE ? valid : budget_error(budget, error);
}

static void write_automaton(Text *out, Layout *layout, bool everything) {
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
}

bool xml_job_emit(XmlJob *job, Text *out, Budget *budget, Error *error) {
    Question question;
    if (ask(&question, job, NULL, error)) {
        question.all_attributes = job->requirement.clauses.len == 0;
        Layout *layout = question_layout(&question, BREADTH_FULL, budget);
        if (layout)
            write_automaton(out, layout, question.all_attributes);
        else if (budget->stop != STOP_NONE)
            budget_error(budget, error);
        else
            error_in_file(error, job->schema.file, "its automaton would have more than %d states",
                          ITEM_LIMIT);
    }
    question_free(&question);
    return !error_is_set(error);
}
