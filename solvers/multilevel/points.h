/* The rules of MRS and ILUM: the independent set is one colour, so that B is diagonal. */
#ifndef CHIME_SOLVERS_MULTILEVEL_POINTS_H
#define CHIME_SOLVERS_MULTILEVEL_POINTS_H

#include "solvers/multilevel/rules.h"

/* They drop nothing. */
chime_multilevel_rules chime_point_rules(int most_levels);

#endif
