/* What every test program includes. */
#ifndef CHIME_TESTS_TESTING_H
#define CHIME_TESTS_TESTING_H

#include "support/arena.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/* A test case: its `state` is a fresh arena, closed after it. */
#define TEST(function) cmocka_unit_test_setup_teardown(function, test_begin, test_end)

int test_begin(void **state);
int test_end(void **state);

/* Ends the test as failed. Unlike cmocka's fail(), it is known not to return. */
_Noreturn void test_fail(const char *file, int line, const char *format, ...) CHIME_PRINTF(3);

/* Fails with a formatted message unless `condition` holds. */
#define check(condition, ...) ((condition) ? (void)0 : test_fail(__FILE__, __LINE__, __VA_ARGS__))

#define assert_ok(arena, call) check((call) == CHIME_OK, "%s", (arena)->error->message)

#define assert_contains(text, part) check(strstr(text, part), "'%s' lacks '%s'", text, part)

/* The call fails with this status, and with `part` in its message. */
#define assert_fails(arena, call, status, part)                               \
    (check((call) == (status), "wrong status (%s)", (arena)->error->message), \
     assert_contains((arena)->error->message, part))

/* Equal within `tolerance`, relative to `expected`. */
#define assert_close(actual, expected, tolerance) \
    test_close(__FILE__, __LINE__, actual, expected, tolerance)
void test_close(const char *file, int line, double actual, double expected, double tolerance);

/* Zeroed memory from the test's arena. */
void *test_take(chime_arena *arena, int64_t count, size_t size) __attribute__((returns_nonnull));

/* A path in a folder that is removed after the test. */
const char *test_path(chime_arena *arena, const char *name);

/* Writes `text` to test_path(name), and returns that path. */
const char *test_file(chime_arena *arena, const char *name, const char *text);

/* A path under CHIME_TEST_DATA (default ../shared). Skips the test if it is not there. */
const char *test_data(chime_arena *arena, const char *name);

#endif
