/* What the tests of the library share. Their `state` is a context on one thread. */
#ifndef CHIME_TESTS_API_HOST_H
#define CHIME_TESTS_API_HOST_H

#include "chime/chime.h"
#include "tests/testing.h"

#define HOST_TEST(function) cmocka_unit_test_setup_teardown(function, host_begin, host_end)

int host_begin(void **state);
int host_end(void **state);

#define assert_done(context, call) check((call) == CHIME_OK, "%s", chime_context_message(context))

#define assert_refused(context, call, status, part)                                  \
    (check((call) == (status), "wrong status (%s)", chime_context_message(context)), \
     assert_contains(chime_context_message(context), part))

#endif
