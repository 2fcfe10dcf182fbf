/* Why a launch takes as long as it does. */
#ifndef CHIME_VMODEL_TIMING_LIMIT_H
#define CHIME_VMODEL_TIMING_LIMIT_H

#include "vmodel/timing/cost.h"

typedef struct chime_limit {
    const char *name; /* "bank conflicts", "adder", "recurrence" */
    char reason[200]; /* the figures behind it, as a clause; may be empty */
    double chimes;    /* as chime_strip_chimes(); NAN on other machines */
} chime_limit;

/* As chime_launch_cost(), with every part of the cycles filled in. */
chime_cost chime_launch_parts(const chime_profile *profile, const chime_trace_entry *entry);

/* `parts` is what chime_launch_parts() gave. */
chime_limit chime_launch_limit(const chime_profile *profile, const chime_trace_entry *entry,
                               chime_cost parts);

#endif
