/* The levels of a run and a pumping of it, for people to read. All functions append. */
#ifndef TABG_CLI_PUMP_TABLES_H
#define TABG_CLI_PUMP_TABLES_H

#include "transform/pump/pump.h"

/* The table of the positions and that of the multisets. Unless `full`, a high run shows only its
 * top levels and those of the pumping, and a long entry only its start. */
void write_level_tables(Text *out, const Instance *instance, Levels *levels, const Pumping *pumping,
                        bool full);

void write_injection(Text *out, const Levels *levels, const Pumping *pumping, bool full);

#endif
