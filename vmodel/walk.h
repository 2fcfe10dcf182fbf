/* Sums up a planned loop for the model of cached CPUs. */
#ifndef CHIME_VMODEL_WALK_H
#define CHIME_VMODEL_WALK_H

#include "vmodel/loop.h"

chime_walk chime_walk_of(const chime_loop *loop);

#endif
