/* An instance as an SMT-LIB script. The formula comes from the engines' own encoders, and the
 * header claims no more for it than they prove. */
#ifndef TABG_SOLVE_EXPORT_H
#define TABG_SOLVE_EXPORT_H

#include "model/instance.h"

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
    uint32_t nodes;   /* for EXPORT_BOUNDED only; 0 to have it chosen */
    Verdict expected; /* gives the :status, where that follows from it */
} ExportOptions;

bool export_encoding_named(const char *name, ExportEncoding *encoding, Error *error);

/* Appends the script of a ranked or a hedge automaton. Appends nothing if it fails. */
bool export_instance(Text *out, const Instance *instance, const ExportOptions *options,
                     Budget *budget, Error *error);

#endif
