/* Result rows as input for Extra-P, the empirical performance modeller. */
#ifndef CHIME_EXPERIMENTS_STUDY_EXTRA_P_H
#define CHIME_EXPERIMENTS_STUDY_EXTRA_P_H

#include "support/table.h"

/* Prints the chime_table that it is given as JSON Lines, for chime_output_write(): a line for each
 * time and count of each converged row that has an nx. */
chime_status chime_extra_p_writer(FILE *stream, const void *results);

#endif
