#include "front/answer_text.h"

#include "front/findings_text.h"
#include "front/strings/par_answer.h"
#include "syntax/write_json.h"
#include "syntax/write_witness.h"

static void write_list_json(Text *out, const Problem *problem, const Answer *answer,
                            const Findings *findings) {
    out->len -= strlen("}\n"); /* reopens the object */
    text_add(out, ", \"witnesses\": [");
    for (uint32_t i = 0; i < listed_count(findings, answer); i++) {
        text_add(out, i ? ", " : "");
        problem_write_witness_json(out, problem, listed_witness(findings, answer, i));
    }
    text_add(out, problem->strings ? "], \"models\": [" : "");
    for (uint32_t i = 0; problem->strings && i < listed_count(findings, answer); i++) {
        text_add(out, i ? ", " : "");
        par_write_model_json(out, problem->strings, listed_witness(findings, answer, i));
    }
    text_add(out, "]}\n");
}

static void write_graphs(Text *out, const Problem *problem, const Answer *answer,
                         const Findings *findings) {
    for (uint32_t i = 0; i < listed_count(findings, answer); i++)
        problem_write_dot(out, problem, listed_witness(findings, answer, i));
    Text remarks = {0};
    write_findings(&remarks, findings, answer);
    for (size_t at = 0; at < remarks.len; at++)
        text_format(out, at == 0 || remarks.at[at - 1] == '\n' ? "// %c" : "%c", remarks.at[at]);
    text_free(&remarks);
}

void write_answer(Text *out, const Problem *problem, const Answer *answer, AnswerStyle style) {
    const Findings none = {0}, *findings = style.findings ? style.findings : &none;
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
        add_findings_fields(fields, findings);
        problem_write_json(out, fields, problem, witness);
        if (findings->listed)
            write_list_json(out, problem, answer, findings);
        json_decref(fields);
    } else if (style.form == FORM_DOT && witness) {
        write_graphs(out, problem, answer, findings);
    } else if (style.form == FORM_DOT) {
        text_format(out, "digraph witness {\n  verdict [shape=plaintext, label=\"%s\\n",
                    style.verdict);
        write_dot_text(out, text_string(&answer->reason));
        text_add(out, "\"];\n}\n");
    } else if (witness) {
        text_format(out, "%s\n", style.verdict);
        if (style.accepted_by)
            text_format(out, "only %s accepts this\n", style.accepted_by);
        for (uint32_t i = 0; i < listed_count(findings, answer); i++) {
            text_add(out, i ? "\n" : "");
            problem_write_witness(out, problem, listed_witness(findings, answer, i), style.width);
        }
        write_findings(out, findings, answer);
    } else {
        text_format(out, "%s\n%s\n", style.verdict, text_string(&answer->reason));
        write_findings(out, findings, answer);
        if (answer->unproved.len)
            text_format(out, "there is no proof: %s\n", text_string(&answer->unproved));
    }
}
