/* Where the spectrum of a real matrix is thought to lie: convex hulls of eigenvalue estimates. */
#ifndef CHIME_SOLVERS_PRECONDITIONERS_POLY_HULL_H
#define CHIME_SOLVERS_PRECONDITIONERS_POLY_HULL_H

#include <complex.h>
#include <stdbool.h>

enum { CHIME_HULL_CORNERS = 24, CHIME_REGION_EDGES = 2 * (CHIME_HULL_CORNERS + 1) };

/* A convex polygon that is symmetric about the real axis. It may be a segment or a point. */
typedef struct chime_hull {
    int count;
    double complex corner[CHIME_HULL_CORNERS + 1]; /* of the upper half, from left to right */
} chime_hull;

/* One hull on each side of the imaginary axis, since a residual polynomial is 1 at the origin and
 * cannot be small on a polygon that surrounds it. All zero is the empty region. */
typedef struct chime_region {
    chime_hull left, right;
} chime_region;

typedef struct chime_edge {
    double complex from, to;
    int copies; /* 2 if it also stands for its mirror image, 1 if it is its own */
} chime_edge;

/* Takes in a finite point and its conjugate, and returns whether they lay outside. A hull with too
 * many corners gives up the one that adds the least area. */
bool chime_region_add(chime_region *region, double complex point);

/* Lists the boundary, and returns the count. A hull that is a point gives one edge of no length. */
int chime_region_edges(const chime_region *region, chime_edge edges[CHIME_REGION_EDGES]);

/* The smallest rectangle around a region that is not empty. */
typedef struct chime_extent {
    double left, right, top;
} chime_extent;

chime_extent chime_region_extent(const chime_region *region);

#endif
