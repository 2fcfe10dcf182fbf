/* A grid's figures beside the published ones. docs/studies.md describes the columns. */
#ifndef CHIME_EXPERIMENTS_STUDY_COMPARISON_H
#define CHIME_EXPERIMENTS_STUDY_COMPARISON_H

#include "experiments/study/gather.h"

/* Appends a row for each published row that the grid has run, in the published order. */
chime_status chime_comparison_append(chime_table *comparison, const chime_study_grid *grid,
                                     const chime_block_rows *rows);

/* One sentence on how near the counts and the times are, or NULL with the error set. */
char *chime_comparison_summary(chime_arena *arena, const chime_table *comparison);

#endif
