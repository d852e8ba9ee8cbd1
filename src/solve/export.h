/* An instance as an SMT-LIB script. The formula comes from the engines' own encoders, and the
 * header claims no more for it than they prove. */
#ifndef TABG_SOLVE_EXPORT_H
#define TABG_SOLVE_EXPORT_H

#include "model/instance.h"
#include "syntax/source.h"

typedef enum {
    EXPORT_AUTO, /* depth where it applies, and otherwise counting */
    EXPORT_DEPTH,
    EXPORT_FLOW,
    EXPORT_COUNTING,
    EXPORT_BOUNDED,
    EXPORT_KINDS
} ExportEncoding;

enum { MOST_EXPORTED_NODES = 1000000000 };

/* Zeroed options are the defaults. */
typedef struct {
    ExportEncoding encoding;
    uint32_t nodes;     /* for EXPORT_BOUNDED only; 0 to have it chosen */
    Verdict expected;   /* gives the :status, where that follows from it */
    bool always_status; /* where it does not, the :status is `unknown` and is not left out */
    bool get_model;     /* the script asks for one */
} ExportOptions;

bool export_encoding_named(const char *name, ExportEncoding *encoding, Error *error);
bool export_options_agree(const ExportOptions *options, Error *error);

/* Appends the script of a ranked or a hedge automaton. Appends nothing if it fails. */
bool export_instance(Text *out, const Instance *instance, const ExportOptions *options,
                     Budget *budget, Error *error);

/* Fills a zeroed answer from a solver's model of that script: with a checked witness, or as
 * `unknown` if that is too large. If it fails, either the error is set, or the model is well formed
 * and does not satisfy the formula. */
bool export_read_model(const Instance *instance, const ExportOptions *options, const Source *model,
                       Budget *budget, Answer *answer, Error *error);

#endif
