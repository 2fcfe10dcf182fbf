/* The Schur-complement methods of pARMS, as a user runs them. */
#include "tests/cli/ranks.h"
#include "tests/support/tables.h"

#define ALL_METHODS                                                                    \
    "--method sch_ilut --method sch_iluk --method sch_arms --method sch_sgs --method " \
    "sch_gilu0 --method sch_sgs:inner=0 --method sch_gilu0:inner=0"

enum { METHOD_COUNT = 7 };

static double iterations(chime_arena *arena, const char *problem, int parts, const char *method)
{
    const chime_table rows =
        test_rows(arena, 0,
                  chime_arena_print(arena, "solve %s --parts %d --method %s --machine none",
                                    problem, parts, method));
    return chime_table_number(&rows, 0, "iterations");
}

static chime_table rank_all(chime_arena *arena, int status, const char *problem, int parts)
{
    const chime_table rows = test_rows(
        arena, status,
        chime_arena_print(arena, "rank %s --parts %d --machine none " ALL_METHODS, problem, parts));
    assert_int_equal(rows.row_count, METHOD_COUNT);
    return rows;
}

/* 120 rows, with `rule` printing the entries of row i that are off the diagonal. */
static void write_matrix(chime_arena *arena, const char *rule)
{
    test_shell(arena,
               "awk 'BEGIN { n = 120; for (i = 1; i <= n; i++) { print i, i, 3 + i %% 2; %s } }' "
               ">entries; echo '%%%%MatrixMarket matrix coordinate real general' >a.mtx;"
               "echo 120 120 $(wc -l <entries) | cat - entries >>a.mtx",
               rule);
}

static void exact_pieces_converge_at_once(void **state)
{
    static const char *const exact[] = {"sch_ilut:fill=999,drop=0", "sch_iluk:level=20",
                                        "sch_arms:fill=999,drop=0", "sch_sgs:fill=999,drop=0",
                                        "sch_gilu0:fill=999,drop=0"};
    for (int k = 0; k < CHIME_COUNT(exact); k++) {
        const char *method = chime_arena_print(*state, "%s,inner=200,inner-tol=1e-11", exact[k]);
        for (int parts = 1; parts <= 9; parts += 4) {
            assert_close(iterations(*state, "convdiff2d:n=16", parts, method), 1, 0);
        }
    }
}

static void gauss_seidel_solves_a_block_triangle_either_way(void **state)
{
    static const char *const rules[] = {"if (i > 1) print i, i - 1, -3",
                                        "if (i < n) print i, i + 1, -3"};
    for (int k = 0; k < CHIME_COUNT(rules); k++) {
        write_matrix(*state, rules[k]);
        assert_close(iterations(*state, "a.mtx", 2, "sch_sgs:drop=0,inner=0"), 1, 0);
        assert_close(iterations(*state, "a.mtx", 2, "sch_arms:drop=0,inner=0"), 2, 0);
    }
}

static void they_beat_block_jacobi(void **state)
{
    const char *problem = "convdiff2d:n=60";
    const double jacobi = iterations(*state, problem, 9, "ilut:fill=60");
    assert_close(iterations(*state, problem, 9, "sch_iluk:level=2,inner=0"),
                 iterations(*state, problem, 9, "ilu:level=2"), 0);
    assert_true(iterations(*state, problem, 9, "sch_iluk:level=2") <
                iterations(*state, problem, 9, "ilu:level=2"));
    static const char *const methods[] = {"sch_ilut",  "sch_arms",        "sch_sgs",
                                          "sch_gilu0", "sch_sgs:inner=0", "sch_gilu0:inner=0"};
    for (int k = 0; k < CHIME_COUNT(methods); k++) {
        const double steps = iterations(*state, problem, 9, methods[k]);
        check(steps < jacobi, "%s takes %g steps, and block Jacobi %g", methods[k], steps, jacobi);
    }
}

static void assert_all_converge(chime_arena *arena, const char *problem, int parts)
{
    const chime_table rows = rank_all(arena, 0, problem, parts);
    for (int row = 0; row < rows.row_count; row++) {
        assert_string_equal(chime_table_text(&rows, row, "status"), "converged");
    }
}

static void a_part_needs_no_interface_and_no_interior(void **state)
{
    assert_all_converge(*state, "poisson2d:n=9", 1);
    assert_all_converge(*state, "poisson2d:n=3", 9);
    assert_all_converge(*state, "poisson3d:n=6 --unfused", 8);
    assert_all_converge(*state, "poisson2d:n=9 --storage jad", 4);
    write_matrix(*state, "");
    assert_all_converge(*state, "a.mtx", 3);
    /* The first 40 rows are coupled to no others, and become one part. */
    write_matrix(*state, "if (i != 40 && i < n) { print i, i + 1, -1; print i + 1, i, -1.5 }");
    assert_all_converge(*state, "a.mtx", 3);
}

/* An empty row is a zero pivot in every order: in the interior, and on each colour's interface. */
static void a_breakdown_on_one_part_ends_all_and_names_the_users_row(void **state)
{
    static const int empty_rows[] = {64, 28, 29};
    for (int k = 0; k < CHIME_COUNT(empty_rows); k++) {
        test_shell(*state,
                   "chime export poisson2d:n=8 --output - | awk 'NR > 2 && $1 == %d && NF == 3 && "
                   "$3 < 9 { $3 = 0 } NR > 2 && $2 == %d && $3 < 9 { $3 = 0 } 1' >a.mtx",
                   empty_rows[k], empty_rows[k]);
        const chime_table rows = rank_all(*state, 1, "a.mtx", 4);
        for (int row = 0; row < rows.row_count; row++) {
            assert_string_equal(chime_table_text(&rows, row, "reason"),
                                chime_arena_print(*state, "zero pivot in row %d", empty_rows[k]));
        }
    }
    const test_outcome outcome =
        test_on_ranks(*state, 4, "solve a.mtx --method sch_gilu0 --format csv");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.out, "zero pivot in row 29");
}

static double iterations_of(const chime_table *rows, const char *method)
{
    for (int row = 0; row < rows->row_count; row++) {
        if (strcmp(chime_table_text(rows, row, "method"), method) == 0) {
            return chime_table_number(rows, row, "iterations");
        }
    }
    return NAN;
}

static void ranks_take_the_steps_that_parts_take(void **state)
{
    for (int ranks = 2; ranks <= 4; ranks += 2) {
        const test_outcome outcome = test_on_ranks(
            *state, ranks, "rank convdiff3d:n=12 --machine none --format csv " ALL_METHODS);
        check(outcome.status == 0, "%s", outcome.err);
        const chime_table real = test_table_parse(*state, outcome.out);
        const chime_table here = rank_all(*state, 0, "convdiff3d:n=12", ranks);
        for (int row = 0; row < here.row_count; row++) {
            assert_close(iterations_of(&real, chime_table_text(&here, row, "method")),
                         chime_table_number(&here, row, "iterations"), 0);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(exact_pieces_converge_at_once),
        TEST(gauss_seidel_solves_a_block_triangle_either_way),
        TEST(they_beat_block_jacobi),
        TEST(a_part_needs_no_interface_and_no_interior),
        TEST(a_breakdown_on_one_part_ends_all_and_names_the_users_row),
        TEST(ranks_take_the_steps_that_parts_take),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
