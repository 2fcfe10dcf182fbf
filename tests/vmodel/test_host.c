#include "tests/testing.h"
#include "vmodel/host.h"

#include <omp.h>

static void the_description_agrees_with_the_system(void **state)
{
    chime_arena *arena = *state;
    chime_host host;
    assert_ok(arena, chime_host_describe(arena, &host));
    assert_int_equal(host.hardware_threads, omp_get_num_procs());
    assert_in_range(host.cores, 1, host.hardware_threads);
    for (int c = 0; c < host.cache_count; c++) {
        assert_true(c == 0 || host.caches[c].level > host.caches[c - 1].level);
        assert_in_range(host.caches[c].cores, 1, host.cores);
    }
}

static void a_known_topology_is_read_level_by_level(void **state)
{
    chime_arena *arena = *state;
    chime_host host;
    setenv("HWLOC_SYNTHETIC", "l3:1(size=8388608) l2:2(size=1048576) l1d:2(size=32768) core:1 pu:2",
           1);
    const chime_status status = chime_host_describe(arena, &host);
    unsetenv("HWLOC_SYNTHETIC");
    assert_ok(arena, status);
    assert_int_equal(host.cores, 4);
    assert_int_equal(host.hardware_threads, 8);
    assert_int_equal(host.cache_count, 3);
    const int64_t sizes_bytes[] = {32768, 1048576, 8388608};
    for (int c = 0; c < 3; c++) {
        assert_int_equal(host.caches[c].size_bytes, sizes_bytes[c]);
        assert_int_equal(host.caches[c].cores, 1 << c);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(the_description_agrees_with_the_system),
        TEST(a_known_topology_is_read_level_by_level),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
