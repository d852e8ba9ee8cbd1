/* What batch, compare and report show of their scores, which have at least one configuration. */
#ifndef TABG_BATCH_TABLES_H
#define TABG_BATCH_TABLES_H

#include "batch/scores.h"

/* The tables for a terminal, with the contradictions last. */
void tables_write_text(Text *out, const Scores *scores);

/* One page that needs no other file. The scores must be kept by instance. */
void tables_write_page(Text *out, const Scores *scores);

#endif
