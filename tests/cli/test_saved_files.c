/* Each kind of file, as editors and spreadsheets save it, gives what the clean one gives. */
#include "tests/cli/program.h"

/* Filters that change how a file is saved, and not what it says. */
static const char *const savings[] = {
    "printf '\\357\\273\\277'; cat",
    "iconv -f UTF-8 -t UTF-16",
    "iconv -f UTF-8 -t UTF-16BE",
    "awk '{ printf \"%s\\r\\n\", $0 }'",
    "tr '\\n' '\\r'",
    "awk '{ print \"  \" $0 \" \\n\" }'",
};

/* `command` reads the file "input". `retyped` is that file as someone else would type it. */
static void expect_the_same(chime_arena *arena, const char *command, const char *clean,
                            const char *retyped)
{
    test_file(arena, "clean", clean);
    const test_outcome expected = test_shell(arena, "cp clean input && %s", command);
    check(expected.status == 0 && *expected.out, "%s", expected.err);
    test_file(arena, "retyped", retyped);
    for (int k = 0; k <= CHIME_COUNT(savings); k++) {
        const char *saving = k < CHIME_COUNT(savings) ? savings[k] : "cat retyped";
        const test_outcome found = test_shell(arena, "(%s) <clean >input && %s", saving, command);
        check(strcmp(found.out, expected.out) == 0, "%s: %s%s", saving, found.out, found.err);
    }
}

static void a_matrix(void **state)
{
    expect_the_same(*state, "chime info input --format csv",
                    "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 2.5\n2 1 -1\n",
                    "%%matrixmarket\u00a0MATRIX\u00a0Coordinate Real Symmetric\n"
                    "2\u00a02\u00a02\n1\t1\u00a02.5D0\n2 1 -1");
}

static void a_table(void **state)
{
    expect_the_same(*state, "chime fit power input --format csv",
                    "nx,method,iterations,iterate_s\n63,ilu,100,0.25\n127,ilu,210,1234.5\n",
                    "Runs of May;;;\n;;;\nNX; Method; Iterations; Iterate S\n"
                    "63; ilu; 100; 0,25\n;;;\n127; ilu; 210; 1.234,5\n");
}

static void a_profile(void **state)
{
    expect_the_same(*state,
                    "chime sweep axpy --length 100 --machine ./input --format csv | grep predicted",
                    "[profile]\nformat = 1\nbase = cray-ymp\n[machine]\nclock_ns = 4.5 sourced\n",
                    "Our machine: the new one\n\n[PROFILE]\nFormat=1\nBase = CRAY-YMP\n"
                    "[Machine]\nClock_NS = 4,5 Sourced\n");
}

static void a_study(void **state)
{
    expect_the_same(*state,
                    "rm -rf out; CHIME_PYTHON=false chime study ./input --output out >log && "
                    "grep predicted out/results.csv",
                    "[study]\nformat = 1\n[grid]\nproblems = expna:n=7\nmethods = jacobi\n"
                    "tol = 0.001\nmachines = sx-3\n",
                    "A small study\n[Study]\nFORMAT = 1\n[GRID]\nProblems = EXPNA: N = 7\n"
                    "Methods = \"Jacobi\"\nTol = 0,001\nMachines = SX-3\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST(a_matrix), TEST(a_table), TEST(a_profile),
                                       TEST(a_study)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
