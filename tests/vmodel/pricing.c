#include "tests/vmodel/pricing.h"

#include "kernels/catalog.h"

chime_profile test_machine(chime_arena *arena, const char *name, const char *const *settings)
{
    chime_profile profile;
    assert_ok(arena, chime_profile_load(arena, name, &profile));
    for (; *settings; settings++) {
        assert_ok(arena, chime_profiles_set(arena, &profile, 1, *settings));
    }
    return profile;
}

double test_cycles(const chime_profile *profile, const char *kernel, const chime_loop *loop)
{
    chime_trace_entry entry = {.shape = &loop->shape};
    for (int k = 0; (entry.kernel = chime_kernel_at(k)); k++) {
        if (strcmp(entry.kernel->name, kernel) == 0) {
            return chime_launch_cost(profile, &entry).cycles;
        }
    }
    test_fail(__FILE__, __LINE__, "no kernel is named %s", kernel);
}
