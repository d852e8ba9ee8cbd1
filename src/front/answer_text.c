#include "front/answer_text.h"

#include "syntax/write_json.h"
#include "syntax/write_witness.h"

void write_answer(Text *out, const Problem *problem, const Answer *answer, AnswerStyle style) {
    const Witness *witness = answer->verdict == VERDICT_NONEMPTY ? &answer->witness : NULL;
    if (style.form == FORM_JSON) {
        json_t *fields = answer_fields(style.file, answer, style.with_stats);
        json_object_set_new(fields, "verdict", json_string(style.verdict));
        if (witness && style.accepted_by)
            json_object_set_new(fields, "accepted_by", json_string(style.accepted_by));
        if (style.untimed)
            json_object_del(fields, "seconds");
        if (style.with_proof)
            add_proof_fields(fields, answer);
        problem_write_json(out, fields, problem, witness);
        json_decref(fields);
    } else if (style.form == FORM_DOT && witness) {
        problem_write_dot(out, problem, witness);
    } else if (style.form == FORM_DOT) {
        text_format(out, "digraph witness {\n  verdict [shape=plaintext, label=\"%s\\n",
                    style.verdict);
        write_dot_text(out, text_string(&answer->reason));
        text_add(out, "\"];\n}\n");
    } else if (witness) {
        text_format(out, "%s\n", style.verdict);
        if (style.accepted_by)
            text_format(out, "only %s accepts this\n", style.accepted_by);
        problem_write_witness(out, problem, witness);
    } else {
        text_format(out, "%s\n%s\n", style.verdict, text_string(&answer->reason));
        if (answer->unproved.len)
            text_format(out, "there is no proof: %s\n", text_string(&answer->unproved));
    }
}
