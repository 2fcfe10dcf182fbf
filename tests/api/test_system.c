/* Options, matrices, rankings and solutions, as a program sees them. */
#include "tests/api/host.h"

/* [4 -1 0; -2 4 -1; 0 -1 3] (1, 2, 3) = (2, 3, 7) */
static const int32_t start[] = {0, 2, 5, 7};
static const int32_t column[] = {0, 1, 0, 1, 2, 1, 2};
static const double value[] = {4, -1, -2, 4, -1, -1, 3};
static const double b[] = {2, 3, 7};
static const chime_csr_view plain = {3, start, column, value};

static void assert_solves(chime_context *context)
{
    double x[3] = {NAN, NAN, NAN};
    assert_done(context, chime_context_solve(context, "jacobi", b, x, NULL));
    for (int i = 0; i < 3; i++) {
        assert_close(x[i], i + 1, 1e-7);
    }
}

static void each_spelling_of_a_matrix_has_the_same_solution(void **state)
{
    const chime_csr_view spellings[] = {
        plain,
        {3, (int32_t[]){1, 3, 6, 8}, (int32_t[]){1, 2, 1, 2, 3, 2, 3}, value},
        {3, (int32_t[]){0, 2, 6, 8}, (int32_t[]){1, 0, 1, 2, 0, 1, 2, 1},
         (double[]){-1, 4, 1, -1, -2, 3, 3, -1}},
    };
    for (int k = 0; k < CHIME_COUNT(spellings); k++) {
        assert_done(*state, chime_context_set_matrix(*state, NULL, &spellings[k]));
        assert_int_equal(chime_context_unknowns(*state), 3);
        assert_solves(*state);
    }
}

static void a_bad_matrix_is_named_and_the_last_one_stays(void **state)
{
    const struct {
        chime_csr_view matrix;
        const char *message;
    } cases[] = {
        {{0, start, column, value}, "it has 0 rows"},
        {{3, NULL, column, value}, "matrix->start is NULL"},
        {{3, start, column, NULL}, "matrix->value is NULL"},
        {{1, (int32_t[]){2, 3}, column, value}, "the first row starts at 2"},
        {{2, (int32_t[]){0, 2, 1}, column, value}, "row 1 starts at 2, but the next"},
        {{3, start, (int32_t[]){1, 2, 1, 2, 3, 2, 3}, value}, "row 1 has column 3, outside 0 to 2"},
        {{3, (int32_t[]){1, 3, 6, 8}, column, value}, "row 1 has column 0, outside 1 to 3"},
        {{3, start, column, (double[]){4, -1, -2, 4, NAN, -1, 3}}, "row 1, column 2 is NaN"},
        {{1, start, (int32_t[]){0, 0}, (double[]){1e308, 1e308}}, "sum to infinity"},
    };
    assert_done(*state, chime_context_set_matrix(*state, NULL, &plain));
    for (int k = 0; k < CHIME_COUNT(cases); k++) {
        assert_refused(*state, chime_context_set_matrix(*state, NULL, &cases[k].matrix),
                       CHIME_BAD_INPUT, cases[k].message);
    }
    assert_solves(*state);
    assert_string_equal(chime_context_message(*state), "");
}

static void a_call_that_cannot_be_made_says_why(void **state)
{
    double x[3] = {1, INFINITY, 1};
    chime_results *results = NULL;
    assert_refused(*state, chime_context_rank(*state, b, &results), CHIME_BAD_INPUT, "no matrix");
    assert_refused(NULL, chime_context_rank(NULL, b, &results), CHIME_NO_MEMORY, "no memory");
    assert_done(*state, chime_context_set_matrix(*state, NULL, &plain));
    assert_refused(*state, chime_context_rank(*state, x, &results), CHIME_BAD_INPUT,
                   "b[1] is infinite");
    assert_refused(*state, chime_context_solve(*state, "jacobbi", b, x, &results), CHIME_BAD_INPUT,
                   "did you mean 'jacobi'");
    assert_null(results);
    assert_refused(*state, chime_context_set(*state, "thread", "2"), CHIME_BAD_INPUT, "'threads'");
    assert_refused(*state, chime_context_set(*state, "tol", "2"), CHIME_BAD_INPUT, "tol");
}

static void a_solve_that_stops_short_is_not_ok(void **state)
{
    double x[15 * 15];
    chime_results *results = NULL;
    assert_done(*state, chime_context_load(*state, "expna:n=15"));
    assert_done(*state, chime_context_set(*state, "max-iterations", "2"));
    assert_refused(*state, chime_context_solve(*state, "jacobi", NULL, x, &results),
                   CHIME_NOT_CONVERGED, "the residual is still");
    assert_close(chime_results_number(results, 0, "iterations"), 2, 0);
    chime_results_close(results);
    assert_done(*state, chime_context_set(*state, "max-iterations", NULL));
    assert_done(*state, chime_context_solve(*state, "jacobi", NULL, x, NULL));
}

static void a_ranking_follows_the_options_and_outlives_its_context(void **state)
{
    const char *const options[][2] = {{"machine", "cray-ymp"}, {"set", "pipes=1,2"},
                                      {"method", "jacobi"},    {"method", "ilu"},
                                      {"krylov", "gmres"},     {"no-cutoff", "yes"}};
    chime_context *context = chime_context_open();
    chime_results *results = NULL;
    for (int k = 0; k < CHIME_COUNT(options); k++) {
        assert_done(context, chime_context_set(context, options[k][0], options[k][1]));
    }
    assert_refused(context, chime_context_set(context, "machine", "sx-3,cray-3"), CHIME_BAD_INPUT,
                   "cray-3");
    assert_done(context, chime_context_set_matrix(context, "mine", &plain));
    assert_done(context, chime_context_rank(context, b, &results));
    chime_context_close(context);

    assert_int_equal(chime_results_rows(results), 2 * 3);
    const int first = chime_results_ranked(results, "cray-ymp:pipes=2", 1);
    const int second = chime_results_ranked(results, "cray-ymp:pipes=2", 2);
    assert_true(chime_results_number(results, first, "total_s") <
                chime_results_number(results, second, "total_s"));
    assert_contains(chime_results_text(results, first, "krylov"), "gmres");
    assert_int_equal(chime_results_ranked(results, "sx-3", 1), -1);
    assert_true(isnan(chime_results_number(results, -1, "total_s")));
    assert_string_equal(chime_results_column(results, 0), "problem");

    char text[8192] = {0};
    FILE *stream = fmemopen(text, sizeof text - 1, "w");
    assert_done(*state, chime_results_write(*state, results, "csv", stream));
    fclose(stream);
    assert_contains(text, "\nmine,");
    chime_results_close(results);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        HOST_TEST(each_spelling_of_a_matrix_has_the_same_solution),
        HOST_TEST(a_bad_matrix_is_named_and_the_last_one_stays),
        HOST_TEST(a_call_that_cannot_be_made_says_why),
        HOST_TEST(a_solve_that_stops_short_is_not_ok),
        HOST_TEST(a_ranking_follows_the_options_and_outlives_its_context),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
