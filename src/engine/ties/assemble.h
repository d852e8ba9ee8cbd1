/* From derivations of the products and of the context to a run of the instance. */
#ifndef TABG_ENGINE_TIES_ASSEMBLE_H
#define TABG_ENGINE_TIES_ASSEMBLE_H

#include "engine/ties/split.h"
#include "model/derivation.h"

typedef struct {
    const TieSplit *split;
    Run nodes;
    uint32_t *below; /* by rule of the context: the node that a leaf stands for, or NONE */
} TieAssembly;

TieAssembly tie_assembly_start(const TieSplit *split);

/* Gives each member of the product its run. */
void tie_assembly_add(TieAssembly *assembly, const TieProduct *product,
                      const Derivation *derivation);

/* Hands over the finished run. The derivation must use just the leaves that were given a run. */
Run tie_assembly_run(TieAssembly *assembly, const Derivation *derivation);
void tie_assembly_free(TieAssembly *assembly);

#endif
