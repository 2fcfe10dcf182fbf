/* Several specs on one line, with lists for values: "jacobi, ilu:level=0..3,schedule=line,wave". */
#ifndef CHIME_EXPERIMENTS_STUDY_SPEC_LIST_H
#define CHIME_EXPERIMENTS_STUDY_SPEC_LIST_H

#include "support/spec.h"

enum { CHIME_MAX_LISTED_SPECS = 20000 };

/* Start with all zero. */
typedef struct chime_spec_list {
    chime_spec *specs;
    int count;
} chime_spec_list;

/* Adds a spec for each combination of values. A word after a comma is one more value if the
 * parameter before it takes that word, and otherwise the name of the next spec. */
chime_status chime_spec_list_add(chime_arena *arena, const chime_catalog *catalog, const char *text,
                                 chime_spec_list *list);

#endif
