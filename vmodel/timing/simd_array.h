/* How a SIMD array holds a grid. */
#ifndef CHIME_VMODEL_TIMING_SIMD_ARRAY_H
#define CHIME_VMODEL_TIMING_SIMD_ARRAY_H

#include "vmodel/timing/cost.h"

typedef struct chime_layout {
    double nodes[3];   /* along each axis */
    double subgrid[3]; /* points along each axis */
    double points;     /* in a subgrid */
    int steps;         /* log2 of the nodes in use */
} chime_layout;

chime_layout chime_lay_out(const chime_profile *profile, chime_grid grid);

#endif
