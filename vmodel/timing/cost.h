/* The timing models. Each prices one launch from its graph, its shape and a profile. */
#ifndef CHIME_VMODEL_TIMING_COST_H
#define CHIME_VMODEL_TIMING_COST_H

#include "vmodel/profile.h"
#include "vmodel/trace.h"

typedef struct chime_cost {
    double cycles;
    double vector_instructions;
    double vector_elements; /* in those instructions together */
} chime_cost;

static inline void chime_cost_add(chime_cost *total, double times, chime_cost part)
{
    total->cycles += times * part.cycles;
    total->vector_instructions += times * part.vector_instructions;
    total->vector_elements += times * part.vector_elements;
}

/* With `every_strip`, no run of like strips is extrapolated from its steady state. */
chime_cost chime_register_vector_cost(const chime_profile *profile, const chime_graph *graph,
                                      const chime_shape *shape, bool every_strip);

chime_cost chime_simd_array_cost(const chime_profile *profile, const chime_graph *graph,
                                 const chime_shape *shape);

#endif
