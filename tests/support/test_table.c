#include "tests/support/tables.h"
#include "tests/testing.h"

#include <float.h>
#include <signal.h>
#include <unistd.h>

static void add_row(chime_table *table, const char *name, double value)
{
    const chime_field fields[] = {chime_text_field("name", name),
                                  chime_number_field("value", value)};
    assert_ok(table->arena, chime_table_append(table, fields, CHIME_COUNT(fields)));
}

static chime_table sample(chime_arena *arena)
{
    chime_table table = chime_table_open(arena);
    add_row(&table, "ilu:level=0,order=natural", 0.1);
    add_row(&table, "say \"when\"", 1234567);
    add_row(&table, "", INFINITY);
    assert_ok(arena, chime_table_set(&table, 0, chime_number_field("kappa", NAN)));
    assert_ok(arena, chime_table_set(&table, 2, chime_text_field("note", "=1+1")));
    return table;
}

static void a_new_column_keeps_the_old_cells(void **state)
{
    const chime_table table = sample(*state);
    assert_int_equal(chime_table_column(&table, "note"), 3);
    assert_int_equal(chime_table_column(&table, "absent"), -1);
    assert_string_equal(chime_table_text(&table, 1, "name"), "say \"when\"");
    assert_string_equal(chime_table_text(&table, 1, "note"), "");
    assert_string_equal(chime_table_text(&table, 1, "value"), "");
    assert_true(chime_table_number(&table, 1, "value") == 1234567);
    assert_true(isnan(chime_table_number(&table, 2, "value")));
    assert_true(isnan(chime_table_number(&table, 0, "name")));
    assert_true(isnan(chime_table_number(&table, 0, "absent")));
    assert_true(isnan(chime_table_number(&table, 3, "value")));
}

static void names_and_texts_are_copied(void **state)
{
    chime_table table = chime_table_open(*state);
    char word[] = "first";
    const chime_field field = chime_text_field(word, word);
    assert_ok(table.arena, chime_table_append(&table, &field, 1));
    word[0] = 'w';
    assert_string_equal(chime_table_text(&table, 0, "first"), "first");
    assert_fails(table.arena, chime_table_set(&table, 1, field), CHIME_BAD_INPUT, "no row 1");
}

static void a_refused_row_is_not_added(void **state)
{
    chime_table table = chime_table_open(*state);
    chime_field fields[CHIME_MAX_COLUMNS + 1];
    for (int k = 0; k < CHIME_COUNT(fields); k++) {
        fields[k] = chime_number_field(chime_arena_print(*state, "c%d", k), k);
    }
    assert_fails(table.arena, chime_table_append(&table, fields, CHIME_COUNT(fields)),
                 CHIME_BAD_INPUT, "at most 1000 columns");
    assert_int_equal(table.row_count, 0);
}

static void each_format_to_the_letter(void **state)
{
    const chime_table table = sample(*state);
    chime_table context = chime_table_open(*state);
    add_row(&context, "caf\xe9", 2);
    assert_string_equal(test_table_text(&table, &context, CHIME_FORMAT_TABLE),
                        "name                         value  note\n"
                        "ilu:level=0,order=natural      0.1  -\n"
                        "say \"when\"                 1234567  -\n"
                        "-                                -  =1+1\n");
    assert_string_equal(test_table_text(&table, &context, CHIME_FORMAT_CSV),
                        "name,value,kappa,note\n"
                        "\"ilu:level=0,order=natural\",0.1,,\n"
                        "\"say \"\"when\"\"\",1234567,,\n"
                        ",,,'=1+1\n");
    assert_string_equal(
        test_table_text(&table, &context, CHIME_FORMAT_JSON),
        "{\n  \"schema\": 1,\n  \"context\": {\"name\": \"caf\ufffd\", \"value\": 2},\n"
        "  \"rows\": [\n"
        "    {\"name\": \"ilu:level=0,order=natural\", \"value\": 0.1, \"kappa\": null, "
        "\"note\": null},\n"
        "    {\"name\": \"say \\\"when\\\"\", \"value\": 1234567, \"kappa\": null, "
        "\"note\": null},\n"
        "    {\"name\": null, \"value\": null, \"kappa\": null, \"note\": \"=1+1\"}\n  ]\n}\n");
}

static void an_empty_table(void **state)
{
    const chime_table table = chime_table_open(*state);
    assert_string_equal(test_table_text(&table, NULL, CHIME_FORMAT_TABLE), "");
    assert_string_equal(test_table_text(&table, NULL, CHIME_FORMAT_CSV), "");
    const char *json = test_table_text(&table, NULL, CHIME_FORMAT_JSON);
    assert_int_equal(test_table_parse(*state, json).row_count, 0);
}

static void people_see_four_digits_and_whole_numbers(void **state)
{
    const chime_table table = test_table_parse(
        *state, "x\n3.14159\n9999.7\n123456.7\n1.23456e-9\n123456789012\n-0\n123456789.5\n1e20\n");
    assert_string_equal(test_table_text(&table, NULL, CHIME_FORMAT_TABLE),
                        "           x\n       3.142\n       10000\n      123457\n   1.235e-09\n"
                        "123456789012\n           0\n   1.235e+08\n       1e+20\n");
}

static void any_text_lines_up_and_is_harmless(void **state)
{
    chime_table table = chime_table_open(*state);
    add_row(&table, "\u00e9t\u00e9", 1);
    add_row(&table, "\u884c\u5217", 2);
    add_row(&table, "e\u0301", 3);
    add_row(&table, "\x1b[2J", 4);
    add_row(&table, "a\n\xff\xc2\x9b", 5);
    add_row(&table, "\xed\xa0\x80", 6);
    assert_ok(table.arena, chime_table_set(&table, 0, chime_text_field("z", "end \n")));
    assert_string_equal(test_table_text(&table, NULL, CHIME_FORMAT_TABLE),
                        "name  value  z\n\u00e9t\u00e9       1  end\n\u884c\u5217      2  -\n"
                        "e\u0301         3  -\n?[2J      4  -\na ??      5  -\n???       6  -\n");
}

static void everything_reads_back_unchanged(void **state)
{
    static const char *const texts[] = {
        "=SUM(A1)", "+x", "-x",   "@x",  "\tx",  " =x", "'=x", "''=x",  "'tis",  "'",
        "007",      "'7", "1,5",  "1e5", " pad", "x ",  " ",   "a\nb",  "a;b",   "\"",
        "#1",       "NA", "null", "-",   "name", "inf", "{",   "1.234", "\u03ba"};
    static const double numbers[] = {0.1,     1.0 / 3,      -2.5e-300, 1.234,   1e15, 0x1p63,
                                     DBL_MAX, DBL_TRUE_MIN, 0,         123.456, -7};
    chime_table table = chime_table_open(*state);
    for (int k = 0; k < CHIME_COUNT(texts); k++) {
        add_row(&table, texts[k], numbers[k % CHIME_COUNT(numbers)]);
    }
    for (chime_format format = CHIME_FORMAT_CSV; format <= CHIME_FORMAT_JSON; format++) {
        const chime_table back = test_table_parse(*state, test_table_text(&table, NULL, format));
        assert_int_equal(back.row_count, table.row_count);
        for (int k = 0; k < CHIME_COUNT(texts); k++) {
            assert_string_equal(chime_table_text(&back, k, "name"), texts[k]);
            assert_true(chime_table_number(&back, k, "value") == numbers[k % CHIME_COUNT(numbers)]);
        }
    }
}

static void no_text_starts_a_formula(void **state)
{
    chime_table table = chime_table_open(*state);
    const chime_field fields[] = {chime_text_field("=a", "+b"), chime_text_field("c", "@d,e"),
                                  chime_text_field("f", "-g"), chime_number_field("h", -1)};
    assert_ok(table.arena, chime_table_append(&table, fields, CHIME_COUNT(fields)));
    assert_string_equal(test_table_text(&table, NULL, CHIME_FORMAT_CSV),
                        "'=a,c,f,h\n'+b,\"'@d,e\",'-g,-1\n");
}

static void expect_write_error(const chime_table *table, chime_format format, FILE *stream,
                               const char *cause)
{
    check(stream, "cannot open the stream");
    assert_fails(table->arena, chime_table_write(table, NULL, format, stream), CHIME_IO_ERROR,
                 cause);
    fclose(stream);
}

static void a_full_disk_and_a_closed_pipe_are_errors(void **state)
{
    const chime_table table = sample(*state);
    signal(SIGPIPE, SIG_IGN);
    for (chime_format format = CHIME_FORMAT_TABLE; format <= CHIME_FORMAT_JSON; format++) {
        expect_write_error(&table, format, fopen("/dev/full", "w"), "No space left");
        int ends[2];
        assert_int_equal(pipe(ends), 0);
        close(ends[0]);
        expect_write_error(&table, format, fdopen(ends[1], "w"), "Broken pipe");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_new_column_keeps_the_old_cells),
        TEST(names_and_texts_are_copied),
        TEST(a_refused_row_is_not_added),
        TEST(each_format_to_the_letter),
        TEST(an_empty_table),
        TEST(people_see_four_digits_and_whole_numbers),
        TEST(any_text_lines_up_and_is_harmless),
        TEST(everything_reads_back_unchanged),
        TEST(no_text_starts_a_formula),
        TEST(a_full_disk_and_a_closed_pipe_are_errors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
