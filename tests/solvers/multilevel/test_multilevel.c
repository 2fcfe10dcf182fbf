/* The multilevel skeleton, MRS and ILUM against dense algebra; and on awkward matrices. */
#include "kernels/vector.h"
#include "solvers/multilevel/multilevel.h"
#include "solvers/multilevel/points.h"
#include "tests/solvers/matrices.h"
#include "tests/testing.h"

static const char *const storages[] = {"auto", "csr", "ell", "jad", "sell"};

static chime_multilevel reduce(chime_arena *arena, chime_csr csr, const char *storage,
                               chime_multilevel_rules rules)
{
    chime_executor executor = {0};
    chime_preconditioner self = {.matrix = test_matrix(arena, &executor, csr, storage)};
    chime_multilevel system;
    assert_ok(arena, chime_multilevel_create(arena, &executor, &self, &rules, &system));
    return system;
}

static chime_solution solve(chime_arena *arena, chime_csr csr, const char *method)
{
    chime_executor executor = {0};
    return test_solve(arena, &executor, test_matrix(arena, &executor, csr, "auto"),
                      test_random_vector(arena, test_line(csr.rows), 1), "fgmres", method);
}

/* What Gaussian elimination leaves of the permuted matrix when it reaches the last system. */
static double *dense_schur(chime_arena *arena, const chime_csr *a, const chime_multilevel *system)
{
    const int n = a->rows;
    const int first = system->last_first;
    double *dense = test_take(arena, n * n, sizeof *dense);
    for (int k = 0; k < n * n; k++) {
        dense[k] = chime_csr_at(a, system->order[k / n], system->order[k % n]);
    }
    for (int k = 0; k < first; k++) {
        for (int i = k + 1; i < n; i++) {
            for (int j = k + 1; j < n; j++) {
                dense[i * n + j] -= dense[i * n + k] / dense[k * n + k] * dense[k * n + j];
            }
        }
    }
    for (int i = first; i < n; i++) {
        memmove(dense + (i - first) * (n - first), dense + i * n + first,
                (size_t)(n - first) * sizeof *dense);
    }
    return dense;
}

static void the_last_matrix_is_the_schur_complement(void **state)
{
    for (int variant = 0; variant < 2 * TEST_KINDS; variant++) {
        const chime_csr a = variant & 1
                                ? test_scattered_matrix(*state, 70, variant / 2)
                                : test_grid_matrix(*state, (chime_grid){{5, 4, 3}}, variant / 2);
        for (int levels = 1; levels <= 4; levels++) {
            const chime_multilevel system = reduce(*state, a, "auto", chime_point_rules(levels));
            const int32_t rows = system.last.csr.rows;
            assert_int_equal(system.level_count, levels);
            check(rows > 0 && rows == a.rows - system.last_first, "%d rows", rows);
            check(test_distance(test_dense_of(*state, &system.last.csr),
                                dense_schur(*state, &a, &system), rows * rows) < 1e-14,
                  "variant %d, %d levels", variant, levels);
        }
    }
}

static void ilum_without_dropping_is_the_inverse(void **state)
{
    static const char *const methods[] = {"ilum:levels=1,drop=0,inner-tol=1e-14",
                                          "ilum:levels=3,drop=0,inner-tol=1e-14",
                                          "ilum:levels=1000,drop=0,inner-tol=0.9"};
    const chime_csr csr = test_scattered_matrix(*state, 70, TEST_UNSYMMETRIC);
    const double *x = test_random_vector(*state, test_line(csr.rows), 1);
    double *b = test_take(*state, csr.rows, sizeof *b);
    chime_csr_multiply(&csr, x, b);
    for (int variant = 0; variant < 2 * CHIME_COUNT(storages); variant++) {
        chime_executor executor = {.unfused = variant & 1};
        const chime_matrix *a = test_matrix(*state, &executor, csr, storages[variant / 2]);
        for (int k = 0; k < CHIME_COUNT(methods); k++) {
            const double *z = test_precondition(*state, &executor, a, methods[k], b);
            check(test_distance(z, x, csr.rows) < 1e-12, "%s, variant %d", methods[k], variant);
        }
    }
}

/* The other way to factor a diagonal B: L = B and U = I, so that G = E and W = B^-1 F. */
typedef struct crout {
    const chime_loop *whole;
    double *inverse;
} crout;

static void crout_lower(chime_executor *executor, const void *state, double *y)
{
    const crout *block = state;
    chime_multiply(executor, block->whole, block->inverse, y, y);
}

static void crout_upper(chime_executor *executor, const void *state, const double *y, double *x)
{
    const crout *block = state;
    chime_copy(executor, block->whole, y, x);
}

static chime_status crout_factor(chime_arena *arena, chime_arena *scratch, chime_executor *executor,
                                 const void *settings, chime_level_blocks *blocks,
                                 chime_block_solver *solver)
{
    (void)scratch;
    (void)executor;
    (void)settings;
    crout *block = test_take(arena, 1, sizeof *block);
    block->inverse = test_take(arena, blocks->b.rows, sizeof *block->inverse);
    for (int32_t i = 0; i < blocks->b.rows; i++) {
        block->inverse[i] = 1 / blocks->b.value[i];
        for (int32_t e = blocks->f.start[i]; e < blocks->f.start[i + 1]; e++) {
            blocks->f.value[e] *= block->inverse[i];
        }
    }
    *solver = (chime_block_solver){crout_lower, crout_upper, block, blocks->b.rows};
    return chime_loop_whole(arena, test_line(blocks->b.rows), &block->whole);
}

static void another_block_solver_plugs_in(void **state)
{
    const chime_csr csr = test_scattered_matrix(*state, 50, TEST_UNSYMMETRIC);
    const double *x = test_random_vector(*state, test_line(csr.rows), 1);
    double *b = test_take(*state, csr.rows, sizeof *b);
    chime_csr_multiply(&csr, x, b);
    chime_multilevel_rules rules = chime_point_rules(csr.rows);
    rules.factor = crout_factor;
    const chime_multilevel system = reduce(*state, csr, "jad", rules);
    assert_int_equal(system.last_first, csr.rows);
    chime_multilevel_descend(&(chime_executor){0}, &system, b);
    chime_multilevel_ascend(&(chime_executor){0}, &system, b);
    check(test_distance(b, x, csr.rows) < 1e-13, "%g", test_distance(b, x, csr.rows));
}

/* Rows 1, 3 and 5 of a chain go. E and F have 5 entries each, and S is tridiagonal of order 3. */
static void memory_and_dropping_by_hand(void **state)
{
    chime_csr chain = test_grid_matrix(*state, test_line(6), TEST_SPD);
    for (int32_t e = 0; e < chime_csr_entries(&chain); e++) {
        chain.value[e] = chain.value[e] < 0 ? -1 : 4;
    }
    const double words = 7 + (6 + 1) + (5 + 5 + 3 + 1);
    assert_close(solve(*state, chain, "mrs").memory_words, words, 0);

    /* The fill is 1/4. Over the rows' norms, that is 0.0589 for three entries and 0.0606 for one.
     */
    assert_close(solve(*state, chain, "ilum:levels=1,drop=0.058").memory_words, words, 0);
    assert_close(solve(*state, chain, "ilum:levels=1,drop=0.06").memory_words, words - 3, 0);
    assert_close(solve(*state, chain, "ilum:levels=1,drop=1").memory_words, words - 4, 0);
}

static void inner_steps_are_bounded_and_counted(void **state)
{
    chime_executor executor = {0};
    const chime_csr csr = test_grid_matrix(*state, (chime_grid){{20, 20, 1}}, TEST_UNSYMMETRIC);
    const chime_solution solution =
        test_solve(*state, &executor, test_matrix(*state, &executor, csr, "auto"),
                   test_random_vector(*state, test_line(csr.rows), 1), "fgmres:restart=100",
                   "ilum:inner-tol=0,inner-steps=3");
    assert_int_equal(solution.outcome, CHIME_CONVERGED);
    assert_int_equal(solution.matvecs, 4 * solution.iterations);
    assert_int_equal(solution.inner_iterations, 3 * solution.iterations);
}

/* The start is the solution on the last system's unknowns alone. */
static void mrs_starts_from_its_part_of_the_start(void **state)
{
    chime_arena *arena = *state;
    const chime_csr csr = test_scattered_matrix(arena, 70, TEST_UNSYMMETRIC);
    const chime_multilevel reduced = reduce(arena, csr, "auto", chime_point_rules(2));
    const double *x = test_random_vector(arena, test_line(csr.rows), 1);
    double *start = test_random_vector(arena, test_line(csr.rows), 2);
    double *b = test_take(arena, csr.rows, sizeof *b);
    chime_csr_multiply(&csr, x, b);
    for (int32_t place = reduced.last_first; place < csr.rows; place++) {
        start[reduced.order[place]] = x[reduced.order[place]];
    }
    chime_executor executor = {0};
    const chime_system system = {test_matrix(arena, &executor, csr, "auto"), b, start, 1e-10,
                                 .max_iterations = 10};
    const chime_solver solver = {.method = test_spec(arena, &chime_methods, "mrs:levels=2"),
                                 .krylov = test_spec(arena, &chime_krylov_methods, "gmres")};
    chime_solution solution;
    assert_ok(arena, chime_solve_system(arena, &executor, &system, &solver, &solution));
    assert_int_equal(solution.outcome, CHIME_CONVERGED);
    assert_int_equal(solution.iterations, 0);
    check(test_distance(solution.x, x, csr.rows) < 1e-13, "the solution is wrong");
}

static const char *const variants[] = {"mrs",  "mrs:sweeps=0",  "mrs:levels=9",
                                       "ilum", "ilum:levels=1", "ilum:levels=9"};

static void awkward_matrices_are_solved(void **state)
{
    static const double matrices[][9] = {
        {2, 0, 0, 0, 3, 0, 0, 0, 4}, /* nothing is left after one level */
        {2, 1, 1, 0, 3, 1, 0, 0, 4}, /* E is empty */
        {2, 0, 0, 1, 3, 0, 1, 1, 4}, /* F is empty */
    };
    for (int m = 0; m < CHIME_COUNT(matrices); m++) {
        for (int k = 0; k < CHIME_COUNT(variants); k++) {
            const chime_solution solution =
                solve(*state, test_sparse_of(*state, 3, 3, matrices[m]), variants[k]);
            check(solution.outcome == CHIME_CONVERGED, "matrix %d, %s: %s", m, variants[k],
                  solution.reason);
        }
    }
}

/* The first row waits until the second has filled its diagonal in. */
static void a_zero_or_tiny_diagonal_is_no_pivot(void **state)
{
    for (int tiny = 0; tiny <= 1; tiny++) {
        const chime_csr a = test_sparse_of(*state, 2, 2, (const double[]){tiny * 1e-18, 1, 1, 2});
        assert_int_equal(reduce(*state, a, "auto", chime_point_rules(1)).order[0], 1);
        for (int k = 0; k < CHIME_COUNT(variants); k++) {
            assert_int_equal(solve(*state, a, variants[k]).outcome, CHIME_CONVERGED);
        }
    }
}

static void a_breakdown_names_the_users_row(void **state)
{
    static const struct {
        double dense[9];
        const char *message;
    } cases[] = {
        {{1, 1, 0, 1, 2, 1, 0, 1, 1}, "zero pivot in row 2"},
        {{0, 1, 0, 0, 0, 1, 1, 0, 0}, "zero pivot in row 1"},
        {{1, 1, 0, 1, 3, 1, 0, NAN, 1}, "NaN in row 3"},
        {{1, 100, 0, 1e308, 3, 1, 0, 1, 1}, "overflow in row 2"},
    };
    for (int m = 0; m < CHIME_COUNT(cases); m++) {
        for (int k = 0; k < CHIME_COUNT(variants); k++) {
            const chime_solution solution =
                solve(*state, test_sparse_of(*state, 3, 3, cases[m].dense), variants[k]);
            assert_int_equal(solution.outcome, CHIME_BROKE_DOWN);
            assert_contains(solution.reason, cases[m].message);
        }
    }
}

/* The hub shares the largest colour with the rows that it does not touch. */
static void a_dense_row_is_not_eliminated(void **state)
{
    enum { N = 100, SPOKES = 40 };
    double *dense = test_take(*state, N * N, sizeof *dense);
    for (int i = 0; i < N; i++) {
        dense[i] = dense[i * N] = i <= SPOKES;
        dense[i * N + i] = N;
    }
    const chime_multilevel system =
        reduce(*state, test_sparse_of(*state, N, N, dense), "auto", chime_point_rules(1));
    assert_int_equal(chime_csr_entries(&system.last.csr), 3 * SPOKES + 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(the_last_matrix_is_the_schur_complement),
        TEST(ilum_without_dropping_is_the_inverse),
        TEST(another_block_solver_plugs_in),
        TEST(memory_and_dropping_by_hand),
        TEST(inner_steps_are_bounded_and_counted),
        TEST(mrs_starts_from_its_part_of_the_start),
        TEST(awkward_matrices_are_solved),
        TEST(a_zero_or_tiny_diagonal_is_no_pivot),
        TEST(a_breakdown_names_the_users_row),
        TEST(a_dense_row_is_not_eliminated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
