#include "tests/support/tables.h"
#include "tests/testing.h"

static void expect_clean(chime_arena *arena, const char *saved, const char *clean)
{
    const chime_table table = test_table_parse(arena, saved);
    const char *read = test_table_text(&table, NULL, CHIME_FORMAT_CSV);
    check(strcmp(read, clean) == 0, "%s\nwas read as\n%s", saved, read);
}

#define HEADER "method,nx,total_s\n"
#define ROWS "\"ilu:level=0,order=natural\",63,0.25\njacobi,1023,\n"

static void saved_files_give_the_clean_result(void **state)
{
    static const char *const files[] = {
        HEADER ROWS,
        "method;nx;total_s\nilu:level=0,order=natural;63;0,25\njacobi;1023;",
        "method;nx;total_s\nilu:level=0,order=natural;63;0.25\njacobi;1 023;\n",
        "method\tnx\ttotal_s\nilu:level=0,order=natural\t63\t2,5E-01\njacobi\t1023\t\n",
        "sep=;\nmethod;nx;total_s\nilu:level=0,order=natural;63;0,25\njacobi;1023;\n",
        "\"sep=|\"\nmethod|nx|total_s\nilu:level=0,order=natural|63|.25\njacobi|1023|\n",
        "Method,NX,Total S\n" ROWS,
        " method , nx , total_s \n \"ilu:level=0,order=natural\" , 63 , 0.25 \njacobi ,1023, \n",
        HEADER "\"ilu:level=0,order=natural\",\"63\",\"0.25\"\n\"jacobi\",\"1,023\",\"\"\n",
        HEADER "\"ilu:level=0,order=natural\",63.0,+0.25\r\njacobi,1023,NA\r\n",
        "\n,,\n" HEADER "\n" ROWS ",,\n  \n",
        "Runs\n" HEADER ROWS,
        "Runs on the Y-MP,,\n,,\n" HEADER ROWS,
        "Runs, first try\nExported,2024\n" HEADER ROWS,
        "[draft] Runs; first try\n" HEADER ROWS,
        "# one, two, \"three, four\n# five\n" HEADER ROWS "# the end\n",
        "Runs\n# one, two, three, four\n" HEADER ROWS,
        HEADER HEADER ROWS,
        "method,nx,total_s,,\n" ROWS,
        ",method,nx,total_s\n0,\"ilu:level=0,order=natural\",63,0.25\n1,jacobi,1023,,\n",
        ("{\"rows\": [{\"method\": \"ilu:level=0,order=natural\", \"nx\": 63, \"total_s\": 0.25},"
         "{\"nx\": 1023.0, \"method\": \"jacobi\"}], \"schema\": 1}"),
    };
    for (int k = 0; k < CHIME_COUNT(files); k++) {
        expect_clean(*state, files[k], HEADER ROWS);
    }
}

static void the_file_settles_its_decimal_mark(void **state)
{
    static const char *const cases[][2] = {
        {"a,b\n1.234,5\n", "a,b\n1.234,5\n"},
        {"a;b\n1,234;5\n", "a,b\n1.234,5\n"},
        {"a;b;c\n1,234;0,5;8.1e-07\n", "a,b,c\n1.234,0.5,8.1e-07\n"},
        {"a;b\n1.234;0.5\n", "a,b\n1.234,0.5\n"},
        {"a\tb\n1,234\t0,5\n", "a,b\n1.234,0.5\n"},
        {"a\tb\n1,234\t0.5\n", "a,b\n1234,0.5\n"},
        {"a,b\n\"1,234\",\"0,125\"\n", "a,b\n1.234,0.125\n"},
        {"a;b\n1.234,5;1.234.567\n", "a,b\n1234.5,1234567\n"},
        {"a;b\n\u22121\u00a0234,5;1'234.5\n", "a,b\n-1234.5,1234.5\n"},
    };
    for (int k = 0; k < CHIME_COUNT(cases); k++) {
        expect_clean(*state, cases[k][0], cases[k][1]);
    }
}

static void rows_without_numbers_are_not_taken_for_the_header(void **state)
{
    static const char *const files[] = {"a,b\n", "a\nx\ny\n", "a,b\nx,y\nz,w\n",
                                        "a,b,c\nx,failed,\ny,ok,1\n"};
    for (int k = 0; k < CHIME_COUNT(files); k++) {
        expect_clean(*state, files[k], files[k]);
    }
}

static void text_that_is_meant_may_stand_among_numbers(void **state)
{
    expect_clean(*state, "a\n1\n2\nauto\n2+0j\n", "a\n1\n2\n\"auto\"\n\"2+0j\"\n");
    expect_clean(*state, "a\n1\n2\n>300\n\"4 ms\"\n", "a\n1\n2\n\">300\"\n\"4 ms\"\n");
}

static void mistakes_name_the_line_and_the_cause(void **state)
{
    static const char *const cases[][2] = {
        {"", "f:1: no line names the columns"},
        {"1,2\n3,4\n", "f:1: no line names the columns"},
        {"a,b,A\n1,2,3\n", "f:1: two columns are named 'a'"},
        {"Title\n\na,b,c\n1,2,3\n4,5\n", "f:5: the row ends after 2 of the 3 columns"},
        {"a,b\n1,2\n1,0,5\n", "f:3: '5' is in column 3, which has no name on line 1"},
        {"a,b\nx,y,z\n", "f:2: 'z' is in column 3"},
        {"a,b\n\"x\ny\",1\n\"z,2\n", "f:4: a quote is never closed"},
        {"a,b\n\"x\"y,1\n", "f:2: text follows a closing quote"},
        {"a,b\nx,1\n#y,2\n", "f:3: this may be a comment or a row"},
        {"a;b\n1.234;5\n", "f:2: a '1.234' may have decimals or thousands"},
        {"sep=;\na;b\n1.234;0,5\n", "f:3: a '1.234' may have decimals or thousands"},
        {"a,b\n5,\"1,234\"\n", "f:2: b '1,234' may have decimals or thousands"},
        {"a,b\n1,2\n3,4 ms\n", "f:3: b '4 ms' is not a number"},
        {"a,b\n1,#DIV/0!\n3,4\n", "f:2: b '#DIV/0!' is not a number"},
        {"{\"schema\": 1,\n\"rows\": [", "f:2: broken JSON"},
        {"{\"schema\": 2, \"rows\": []}", "f: the schema is 2"},
        {"[{\"a\": 1}]", "f: expected results in the form"},
        {"{\"schema\": 1, \"rows\": [{}, 3]}", "f: row 2: expected {"},
        {"{\"schema\": 1, \"rows\": [{\"a\": [1]}]}", "f: row 1: 'a' must be a number"},
    };
    chime_arena *arena = *state;
    for (int k = 0; k < CHIME_COUNT(cases); k++) {
        chime_table table;
        assert_fails(arena, chime_table_parse(arena, "f", cases[k][0], &table), CHIME_BAD_INPUT,
                     cases[k][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(saved_files_give_the_clean_result),
        TEST(the_file_settles_its_decimal_mark),
        TEST(rows_without_numbers_are_not_taken_for_the_header),
        TEST(text_that_is_meant_may_stand_among_numbers),
        TEST(mistakes_name_the_line_and_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
