/* What an engine is, and what it is given. An engine is one way to decide emptiness, or to try. */
#ifndef TABG_MODEL_TASK_H
#define TABG_MODEL_TASK_H

#include "model/profile.h"

/* How the constraints on |S| are put to Z3. */
typedef enum {
    ENCODING_AUTO,
    ENCODING_DEPTH,
    ENCODING_FLOW,
    ENCODING_CUTS,
    ENCODING_STATES,
    ENCODING_KINDS
} Encoding;

const char *encoding_name(Encoding encoding);

/* The encoding of that name, or ENCODING_KINDS. */
Encoding encoding_named(const char *name);

typedef struct {
    const Instance *instance; /* ranked and trimmed, with at least one rule */
    Profile profile;
    Encoding encoding;
    uint64_t seed;
    Budget *budget;
    const Sketch *sketch; /* for a prover, or NULL; its instance is as it was read */
} Task;

typedef struct {
    const char *name;
    const char *summary; /* a phrase for the help */
    /* Why the engine cannot take the task, or NULL if it can. An engine that takes any has none. */
    const char *(*objection)(const Task *task);
    /* Works until it has a verdict, gives up or finds the budget spent. It need not check its
     * witness, since the caller does. It says `empty` only with a complete or sound argument,
     * which the reason names. It frees all it made and keeps nothing between calls. */
    void (*run)(const Task *task, Answer *answer);
} Engine;

static inline const char *engine_objection(const Engine *engine, const Task *task) {
    return engine->objection ? engine->objection(task) : NULL;
}

/* Runs an engine and keeps only what can be trusted: no `empty` from a spent budget. */
void engine_run(const Engine *engine, const Task *task, Answer *answer);

#endif
