/* Cutting an instance at its topmost tied positions. */
#ifndef TABG_ENGINE_TIES_CUT_H
#define TABG_ENGINE_TIES_CUT_H

#include "engine/ties/split.h"

/* It has no factors if nothing is tied. If they would be too large, it is also partial. */
TieSplit ties_split(const Instance *instance, Budget *budget);
void tie_split_free(TieSplit *split);

#endif
