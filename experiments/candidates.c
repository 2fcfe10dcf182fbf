#include "experiments/candidates.h"

#include "solvers/preconditioners/preconditioner.h"

/* Kinds of matrix. */
enum { PLANE = 1, SOLID = 2, GENERAL = 4, GRID = PLANE | SOLID, ANY = GRID | GENERAL };

/* Likely winners come first, so that the others can be cut off early. */
static const struct {
    const char *spec;
    unsigned kinds;
} candidates[] = {
    {"milu:level=1", PLANE},
    {"ilu:level=1", ANY},
    {"lsp:degree=12", ANY},
    {"sadi", PLANE | GENERAL},
    {"milu:level=0", GRID},
    {"milu:level=2", PLANE},
    {"milu:level=3", PLANE},
    {"ilu:level=0", ANY},
    {"ilu:level=2", PLANE | GENERAL},
    {"ilu:level=3", PLANE},
    {"ilu:level=0,order=multicolor", SOLID | GENERAL},
    {"lsp:degree=8", PLANE},
    {"lsp:degree=4", ANY},
    {"sgs:order=red-black", GRID},
    {"sgs:order=multicolor", GENERAL},
    {"sgs:order=natural", SOLID | GENERAL},
    {"jacobi", ANY},
    {"line-jacobi:axis=x", ANY},
    {"line-jacobi:axis=y", GRID},
    {"line-jacobi:axis=z", SOLID},
    {"milu:level=0,schedule=line", GRID},
    {"milu:level=1,schedule=line", PLANE},
    {"milu:level=2,schedule=line", PLANE},
    {"milu:level=3,schedule=line", PLANE},
    {"ilu:level=0,schedule=line", ANY},
    {"ilu:level=1,schedule=line", PLANE | GENERAL},
    {"ilu:level=2,schedule=line", PLANE | GENERAL},
    {"ilu:level=3,schedule=line", PLANE},
    {"none", GENERAL},
};

chime_status chime_default_candidates(chime_arena *arena, const chime_matrix *matrix,
                                      chime_spec **methods, int *count)
{
    const int dimensions = chime_grid_dimensions(matrix->whole->shape.grid);
    const unsigned kind = dimensions == 3 ? SOLID : dimensions == 2 ? PLANE : GENERAL;
    CHIME_NEW(arena, *methods, CHIME_COUNT(candidates));
    *count = 0;
    for (int k = 0; k < CHIME_COUNT(candidates); k++) {
        if (candidates[k].kinds & kind) {
            CHIME_TRY(chime_spec_parse(arena, &chime_methods, candidates[k].spec,
                                       &(*methods)[(*count)++]));
        }
    }
    return CHIME_OK;
}
