#include "model/task.h"

#include <string.h>

static const char *const ENCODINGS[ENCODING_KINDS] = {"auto", "depth", "flow", "cuts", "states"};

const char *encoding_name(Encoding encoding) {
    return ENCODINGS[encoding];
}

Encoding encoding_named(const char *name) {
    Encoding encoding = ENCODING_AUTO;
    while (encoding < ENCODING_KINDS && strcmp(name, ENCODINGS[encoding]) != 0)
        encoding++;
    return encoding;
}

void engine_run(const Engine *engine, const Task *task, Answer *answer) {
    INVARIANT(!task->instance->unranked && engine_objection(engine, task) == NULL);
    engine->run(task, answer);
    answer->engine = answer->engine ? answer->engine : engine->name;
    if (answer->verdict != VERDICT_NONEMPTY && task->budget->stop != STOP_NONE)
        answer_stopped(answer, task->budget->stop);
    INVARIANT(answer->verdict != VERDICT_EMPTY || answer->reason.len > 0);
}
