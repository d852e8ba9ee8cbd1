/* Proving a job's `empty`, saving the proof and checking what was saved. */
#ifndef TABG_BATCH_JOB_PROOF_H
#define TABG_BATCH_JOB_PROOF_H

#include "front/problem.h"

/* Returns the fields that the row gains. The caller owns them. */
json_t *job_proof(const char *path, const char *folder, Problem *problem,
                  const SolveOptions *options, Budget *budget, Answer *answer);

#endif
