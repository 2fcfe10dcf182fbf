/* Steps of the register-vector model, for those who look into a time. */
#ifndef CHIME_VMODEL_TIMING_REGISTER_VECTOR_H
#define CHIME_VMODEL_TIMING_REGISTER_VECTOR_H

#include "vmodel/timing/pipeline.h"

/* Fills `rates`, by chime_access, for a pass at stride 1. */
void chime_access_rates(const chime_profile *profile, const chime_shape *shape, bool conflict_free,
                        chime_memory_rate *rates);

/* A strip of sparse rows runs for as many entries as its longest row has. */
int32_t chime_strip_width(const chime_shape *shape, const chime_segment *segment, int32_t first,
                          int32_t length);

/* The cycles from one full strip to the next, far into a pass. */
double chime_steady_pace(const chime_pipeline *idle, int32_t width);

#endif
