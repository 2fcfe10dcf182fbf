/* Fitting a profile's `fitted` numbers to published times. */
#ifndef CHIME_EXPERIMENTS_VALIDATION_REFIT_H
#define CHIME_EXPERIMENTS_VALIDATION_REFIT_H

#include "experiments/validation/evidence.h"

/* Least squares on the logarithms of the observations whose role is `fit`, with each group given
 * the same weight. The group `left_out`, if not NULL, is hidden from the fit. A number that the
 * rest hardly depend on cannot be fitted to them: it stays, and its origin becomes `estimated`. */
chime_status chime_refit(chime_arena *arena, const chime_evidence *evidence, const char *left_out,
                         chime_profile *profile);

#endif
