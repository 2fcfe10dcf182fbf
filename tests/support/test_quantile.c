#include "support/quantile.h"
#include "tests/testing.h"

static void quantiles_interpolate_the_sorted_sample(void **state)
{
    (void)state;
    double values[] = {40, 10, 1000, 20};
    assert_close(chime_quantile(values, 4, 0.5), 30, 0);
    assert_close(chime_quantile(values, 4, 0.25), 17.5, 0);
    assert_close(chime_quantile(values, 4, 1), 1000, 0);
    assert_close(chime_quantile(values, 3, 0.5), 20, 0);
    assert_close(chime_quantile(values, 1, 0.75), 10, 0);
    assert_true(isnan(chime_quantile(values, 0, 0.5)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST(quantiles_interpolate_the_sorted_sample)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
