/* The Schur-complement methods against Table 1 of Li, Saad and Sosonkina: on 8 parts, and with
 * CHIME_TEST_FULL on 27 too. */
#include "tests/cli/program.h"

#include <math.h>
#include <stdlib.h>

static const struct {
    const char *method;
    double steps[2];
} published[] = {{"sch_arms", {10, 14}},
                 {"sch_gilu0", {8, 11}},
                 {"sch_gilu0:inner=0", {15, 22}},
                 {"sch_sgs", {8, 11}},
                 {"sch_sgs:inner=0", {13, 19}}};

static void steps_are_within_30_percent_or_3(void **state)
{
    const int most_boxes = getenv("CHIME_TEST_FULL") ? 3 : 2;
    for (int boxes = 2; boxes <= most_boxes; boxes++) {
        for (int k = 0; k < CHIME_COUNT(published); k++) {
            const char *run = chime_arena_print(
                *state, "solve convdiff3d:n=%d --parts %d --machine none --method %s", 30 * boxes,
                boxes * boxes * boxes, published[k].method);
            const chime_table rows = test_rows(*state, 0, run);
            const double steps = chime_table_number(&rows, 0, "iterations");
            const double expected = published[k].steps[boxes - 2];
            check(fabs(steps - expected) <= fmax(3, 0.3 * expected), "%s: %g steps, published %g",
                  run, steps, expected);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST(steps_are_within_30_percent_or_3)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
