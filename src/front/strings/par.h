/* A file of string constraints as it was read, in the `.par` format of Catra: word automata that
 * step counters, in blocks that each read one word, and a formula over the counters. */
#ifndef TABG_FRONT_STRINGS_PAR_H
#define TABG_FRONT_STRINGS_PAR_H

#include "base/names.h"
#include "model/answer.h"
#include "model/statements.h"
#include "syntax/source.h"

enum { PAR_LAST_LETTER = 65535 };

typedef struct {
    uint32_t from, to;
    uint32_t low, high; /* no letter if low > high */
    uint32_t effect;
    size_t offset;
} ParMove;

typedef struct {
    uint32_t name; /* in `automaton_names` */
    Names states;
    uint32_t initial;
    Ids accepting;      /* sorted */
    Ids counters;       /* those that its moves name */
    VEC(ParMove) moves; /* each on a path from an `init` to an accepting state */
} ParAutomaton;

typedef struct {
    uint32_t first, end; /* automata */
} ParBlock;

typedef struct {
    uint32_t owner; /* the one automaton that steps it, or NONE: then it is any integer */
    uint32_t slot;  /* among the owner's counters */
    bool declared;
    size_t offset; /* of its first mention */
} ParCounter;

typedef struct {
    long coefficient;
    uint32_t counter; /* NONE for a constant */
} ParTerm;

typedef enum { PAR_AND, PAR_OR, PAR_NOT, PAR_COMPARE } ParKind;
enum { PAR_BELOW = 1, PAR_ZERO = 2, PAR_ABOVE = 4 };

/* `true` and `false` are a conjunction and a disjunction of nothing. */
typedef struct {
    ParKind kind;
    Ids parts;
    VEC(ParTerm) terms; /* of a comparison: the left side less the right */
    unsigned signs;     /* that this difference may have */
} ParFormula;

typedef struct {
    Names counter_names, automaton_names;
    VEC(ParCounter) counters;
    Table effects; /* (counter, step as an int32_t, ...), by rising counter; 0 is the empty one */
    VEC(ParAutomaton) automata;
    VEC(ParBlock) blocks;
    VEC(ParFormula) formulas; /* each after its parts */
    Ids constraints;
    Verdict status; /* from the status comment */
} Par;

/* Whether a text is meant to be in this format, by its first words or else by its name. */
bool par_recognised(const Source *source);

/* Fills a zeroed value. Call par_free whatever the result. The constraints are added to
 * `statements`, each with its formula. */
bool par_read(Par *par, const Source *source, Statements *statements, Error *error);

/* Adds further constraints, separated by `;`, in the same way. */
bool par_read_more(Par *par, const Source *source, Statements *statements, Error *error);

/* Reads a sum of counters into the terms of a zeroed formula, which the caller frees. */
bool par_read_sum(const Par *par, const Source *source, ParFormula *sum, Error *error);

void par_free(Par *par);

#endif
