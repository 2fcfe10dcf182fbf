/* Order statistics of a sample. */
#ifndef CHIME_SUPPORT_QUANTILE_H
#define CHIME_SUPPORT_QUANTILE_H

/* The value below which `share` of the sample lies, interpolated between its neighbours: 0.5 gives
 * the median. It sorts `values`, which hold no NAN. NAN for an empty sample. */
double chime_quantile(double *values, int count, double share);

#endif
