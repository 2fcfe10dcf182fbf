/* A kernel's instructions on one machine, in words. */
#ifndef CHIME_VMODEL_TIMING_LISTING_H
#define CHIME_VMODEL_TIMING_LISTING_H

#include "vmodel/timing/pipeline.h"

typedef struct chime_listed {
    char unit[24];       /* "load port 2" or "scalar unit"; empty for a node of the graph */
    char text[144];      /* "v2 = alpha * v0" */
    bool per_entry;      /* it runs once for each entry of a sparse row */
    chime_timing timing; /* in cycles from the start of the strip, or NAN */
} chime_listed;

typedef struct chime_listing {
    chime_listed *lines;
    int count;
    int32_t length, stride; /* of the timed strip; the length is zero if there is none */
} chime_listing;

/* On a register-vector machine: one strip from idle, with one entry of each sparse row, and then
 * the scalar loop. On any other: the graph. */
chime_status chime_launch_listing(chime_arena *arena, const chime_profile *profile,
                                  const chime_trace_entry *entry, chime_listing *listing);

#endif
