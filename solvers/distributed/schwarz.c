/* Additive Schwarz (Li, Saad and Sosonkina, section 3.1): each part solves with its own block of
 * the matrix, or with that block grown by one layer. */
#include "kernels/vector.h"
#include "solvers/distributed/overlap.h"
#include "solvers/krylov/krylov.h"
#include "solvers/multilevel/arms.h"
#include "solvers/preconditioners/ilu_levels.h"
#include "solvers/preconditioners/ilut.h"
#include "solvers/preconditioners/pivots.h"

enum { OVERLAP, INNER, INNER_TOLERANCE, FIRST_LOCAL };

typedef struct schwarz {
    chime_preconditioner local;
    chime_overlap overlap; /* without one, it has no subdomain */
    double *grown_r, *grown_z;
    void *workspace; /* of the inner iteration, if there is one */
} schwarz;

/* Sets up `local`, which has its matrix, from the parameters in its spec. */
typedef chime_status local_setup(chime_arena *arena, chime_executor *executor,
                                 chime_preconditioner *local);

static void solve_block(chime_executor *executor, chime_preconditioner *self, const double *r,
                        double *z)
{
    schwarz *state = self->state;
    chime_preconditioner *local = &state->local;
    if (!state->workspace) {
        chime_precondition(executor, local, r, z);
        return;
    }
    const chime_value *values = self->spec.values;
    const double norm = chime_norm(executor, local->matrix->whole, r);
    chime_iteration run = {local->matrix,
                           local,
                           r,
                           z,
                           .zero_start = true,
                           .target = values[INNER_TOLERANCE].number * norm,
                           .max_iterations = (int)values[INNER].number};
    chime_fgmres.iterate(executor, state->workspace, &run);
    self->inner_iterations += run.iterations;
}

static void apply(chime_executor *executor, chime_preconditioner *self, const double *r, double *z)
{
    schwarz *state = self->state;
    if (!state->overlap.subdomain) {
        solve_block(executor, self, r, z);
        return;
    }
    chime_overlap_spread(executor, &state->overlap, r, state->grown_r);
    solve_block(executor, self, state->grown_r, state->grown_z);
    chime_overlap_average(executor, &state->overlap, state->grown_z, z);
}

static chime_status setup(chime_arena *arena, chime_executor *executor, chime_preconditioner *self,
                          local_setup *set_up_local)
{
    const chime_subdomain *subdomain = NULL;
    schwarz *state = NULL;
    CHIME_TRY(chime_subdomain_of(arena, self->matrix, &subdomain));
    CHIME_NEW(arena, state, 1);
    const chime_matrix *block = &subdomain->local;
    if (self->spec.values[OVERLAP].number > 0 && subdomain->parts) {
        CHIME_TRY(chime_overlap_create(arena, executor, subdomain, &state->overlap));
        block = &state->overlap.matrix;
        CHIME_TRY(chime_matrix_vector(arena, block, &state->grown_r));
        CHIME_TRY(chime_matrix_vector(arena, block, &state->grown_z));
    }
    state->local = (chime_preconditioner){.matrix = block, .spec = self->spec};
    CHIME_TRY(
        chime_rename_row(arena, subdomain->global, set_up_local(arena, executor, &state->local)));
    if (self->spec.values[INNER].number > 0) {
        const chime_spec one_cycle = {&chime_fgmres.about, {self->spec.values[INNER]}};
        CHIME_TRY(chime_fgmres.create(arena, block, &one_cycle, &state->workspace));
    }
    self->state = state;
    self->apply = apply;
    self->entries = state->local.entries;
    self->memory_words = state->local.memory_words;
    return CHIME_OK;
}

static chime_status factor_block(chime_arena *arena, chime_executor *executor,
                                 chime_preconditioner *local, chime_factoriser *factorise,
                                 const void *settings)
{
    const chime_sweep_order sweep = {.by_line = chime_spec_value(&local->spec, "schedule")->word};
    return chime_sparse_lu_setup(arena, executor, local, &sweep, factorise, settings);
}

static chime_status local_ilut(chime_arena *arena, chime_executor *executor,
                               chime_preconditioner *local)
{
    const chime_value *values = local->spec.values + FIRST_LOCAL;
    const chime_ilut_settings settings = {(int32_t)values[0].number, .capped = true,
                                          .weighs_pivots = true, .drop = values[1].number};
    return factor_block(arena, executor, local, chime_ilut_factorise, &settings);
}

static chime_status local_iluk(chime_arena *arena, chime_executor *executor,
                               chime_preconditioner *local)
{
    const chime_ilu_settings settings = {.level = (int)local->spec.values[FIRST_LOCAL].number};
    return factor_block(arena, executor, local, chime_ilu_factorise, &settings);
}

static chime_status local_arms(chime_arena *arena, chime_executor *executor,
                               chime_preconditioner *local)
{
    const chime_arms_settings settings = chime_arms_settings_of(&local->spec);
    return chime_arms_create(arena, executor, local->matrix, &settings, local);
}

static chime_status setup_ilut(chime_arena *arena, chime_executor *executor,
                               chime_preconditioner *self)
{
    return setup(arena, executor, self, local_ilut);
}

static chime_status setup_iluk(chime_arena *arena, chime_executor *executor,
                               chime_preconditioner *self)
{
    return setup(arena, executor, self, local_iluk);
}

static chime_status setup_arms(chime_arena *arena, chime_executor *executor,
                               chime_preconditioner *self)
{
    return setup(arena, executor, self, local_arms);
}

// clang-format off
#define SCHWARZ_PARAMETERS \
    {"overlap", "layers of its neighbours' points that a part also solves for", "0", \
     CHIME_INTEGER, .minimum = 0, .maximum = 1}, \
    {"inner", "most GMRES steps on a part's block; 0 just applies its factors", "0", \
     CHIME_INTEGER, .minimum = 0, .maximum = 1000}, \
    {"inner-tol", "the fall of the residual that ends those steps", "0.01", CHIME_REAL, \
     .minimum = 0, .maximum = 0.9, .quiet = true}
// clang-format on

enum { TRAITS = CHIME_IS_DISTRIBUTED | CHIME_IS_UNSYMMETRIC | CHIME_IS_VARIABLE };

const chime_method chime_add_ilut = {
    .about = {"add_ilut",
              "additive Schwarz, with ILUT on each part",
              {
                  SCHWARZ_PARAMETERS,
                  {"fill", "most entries in each row of L, and of U", "60", CHIME_INTEGER,
                   .minimum = 0, .maximum = 1e6},
                  {"drop", "the threshold, as a share of the row's mean magnitude", "1e-4",
                   CHIME_REAL, .minimum = 0, .maximum = 1},
                  CHIME_SCHEDULE_PARAMETER(true),
              }},
    .traits = TRAITS,
    .setup = setup_ilut,
};

const chime_method chime_add_iluk = {
    .about = {"add_iluk",
              "additive Schwarz, with ILU(k) on each part",
              {
                  SCHWARZ_PARAMETERS,
                  {"level", "the highest level of fill", "1", CHIME_INTEGER, .minimum = 0,
                   .maximum = 20},
                  CHIME_SCHEDULE_PARAMETER(true),
              }},
    .traits = TRAITS,
    .setup = setup_iluk,
};

const chime_method chime_add_arms = {
    .about = {"add_arms",
              "additive Schwarz, with ARMS on each part",
              {SCHWARZ_PARAMETERS, CHIME_ARMS_PARAMETERS("2")}},
    .traits = TRAITS,
    .setup = setup_arms,
};
