/* What must hold for any matrix, on matrices drawn from a seed. */
#include "solvers/files/matrix_file.h"
#include "support/random.h"
#include "tests/solvers/matrices.h"
#include "tests/testing.h"

enum { DRAWS = 12, MOST_ROWS = 60 };

/* Strictly dominant with negative couplings, so that every method is known to work. */
static double *draw_dense(chime_arena *arena, int32_t rows, bool symmetric, uint64_t *seed)
{
    double *a = test_take(arena, (int64_t)rows * rows, sizeof *a);
    const double density = 6 * chime_random(seed) / rows;
    for (int32_t i = 0; i < rows; i++) {
        double sum = 0;
        for (int32_t j = 0; j < rows; j++) {
            const double drawn = j != i && chime_random(seed) < density ? -chime_random(seed) : 0;
            a[i * rows + j] = symmetric && j < i ? a[j * rows + i] : drawn;
            sum -= a[i * rows + j];
        }
        a[i * rows + i] = sum + 0.5 + chime_random(seed);
    }
    return a;
}

/* Notes in `solved` the methods that applied. */
static void solve_with_every_pair(chime_arena *arena, uint64_t draw, bool *solved)
{
    uint64_t seed = draw;
    const int32_t rows =
        draw < 2 ? (int32_t)draw + 1 : 3 + (int32_t)(MOST_ROWS * chime_random(&seed));
    const chime_grid grid = {{2 + rows % 5, 2 + rows / 9, 1}};
    const chime_csr csr =
        draw % 3 == 2
            ? test_grid_matrix(arena, grid, (int)(draw % 2))
            : test_sparse_of(arena, rows, rows, draw_dense(arena, rows, draw % 2 == 0, &seed));
    chime_executor executor = {0};
    const chime_matrix *a = test_matrix(arena, &executor, csr, "auto");
    const double *x = test_random_vector(arena, test_line(csr.rows), draw);
    double *b = NULL;
    assert_ok(arena, chime_matrix_vector(arena, a, &b));
    chime_csr_multiply(&csr, x, b);
    for (int k = 0; k < chime_krylov_methods.count * chime_methods.count; k++) {
        const char *krylov = chime_krylov_methods.entries[k / chime_methods.count]->name;
        const char *method = chime_methods.entries[k % chime_methods.count]->name;
        const chime_solution solution = test_solve(arena, &executor, a, b, krylov, method);
        if (solution.outcome != CHIME_DOES_NOT_APPLY) {
            check(solution.outcome == CHIME_CONVERGED &&
                      test_distance(solution.x, x, csr.rows) < 1e-5,
                  "draw %d, %s with %s: %s: %s", (int)draw, krylov, method,
                  chime_outcome_name(solution.outcome), solution.reason);
            solved[k % chime_methods.count] = true;
        }
    }
}

static void every_pair_that_applies_finds_the_solution(void **state)
{
    bool *solved = test_take(*state, chime_methods.count, sizeof *solved);
    for (uint64_t draw = 0; draw < DRAWS; draw++) {
        solve_with_every_pair(*state, draw, solved);
    }
    for (int k = 0; k < chime_methods.count; k++) {
        check(solved[k], "%s never applied", chime_methods.entries[k]->name);
    }
}

static void any_matrix_reads_back_to_the_same_bits(void **state)
{
    chime_arena *arena = *state;
    const char *path = test_path(arena, "a.mtx");
    for (uint64_t draw = 0; draw < DRAWS; draw++) {
        uint64_t seed = draw;
        const int32_t rows = 1 + (int32_t)(MOST_ROWS * chime_random(&seed));
        double *dense = draw_dense(arena, rows, draw % 2 == 0, &seed);
        for (int32_t k = 0; k < rows * rows && draw % 4 != 0; k++) {
            dense[k] = ldexp(dense[k], (int)(2090 * chime_random(&seed)) - 1074);
        }
        const chime_csr written = test_sparse_of(arena, rows, rows, dense);
        chime_matrix_file file;
        assert_ok(arena, chime_matrix_file_write(arena, path, &written, NULL));
        assert_ok(arena, chime_matrix_file_read(arena, path, &file));
        assert_int_equal(file.matrix.rows, rows);
        assert_memory_equal(test_dense_of(arena, &file.matrix), test_dense_of(arena, &written),
                            sizeof(double) * rows * rows);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(every_pair_that_applies_finds_the_solution),
        TEST(any_matrix_reads_back_to_the_same_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
