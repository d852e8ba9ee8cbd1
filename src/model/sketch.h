/* The few choices that led an engine to `empty`, from which a proof can be written without its
 * search. Nothing in a sketch is trusted. A zeroed one has no notes. */
#ifndef TABG_MODEL_SKETCH_H
#define TABG_MODEL_SKETCH_H

#include "base/table.h"

typedef enum {
    NOTE_PRECISION, /* of `counting`: types by states, heights, singles, detail */
    NOTE_SUM,       /* of `parikh`: a value that a sum cannot have */
    NOTE_SUMMED,    /* then: the states with weight at or below them, children first */
    NOTE_FACTOR,    /* of `ties`, as are the rest: its state, and whether it stands for repeats */
    NOTE_SIZES,     /* the factors are counted */
    NOTE_WITHIN,    /* a factor and the states that it keeps to in the next product */
    NOTE_PRODUCT,   /* some factors, whose product is counted */
    NOTE_BOUNDING,  /* some factors, whose product is empty or serves the bounds that follow */
    NOTE_BOUND,     /* a factor, and the states whose positions in it are bounded */
} NoteKind;

typedef struct {
    Table notes; /* (its number, kind, numbers...) */
} Sketch;

static inline uint32_t sketch_size(const Sketch *sketch) {
    return table_size(&sketch->notes);
}

static inline void sketch_note(Sketch *sketch, NoteKind kind, Span numbers) {
    table_add_joined(&sketch->notes, KEY(sketch_size(sketch), kind), numbers);
}

static inline NoteKind note_kind(const Sketch *sketch, uint32_t note) {
    return (NoteKind)table_key(&sketch->notes, note).at[1];
}

static inline Span note_numbers(const Sketch *sketch, uint32_t note) {
    return table_tail(&sketch->notes, note, 2);
}

static inline bool sketch_starts(const Sketch *sketch, NoteKind kind) {
    return sketch && sketch_size(sketch) > 0 && note_kind(sketch, 0) == kind;
}

static inline void sketch_free(Sketch *sketch) {
    table_free(&sketch->notes);
}

#endif
