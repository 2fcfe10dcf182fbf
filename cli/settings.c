#include "cli/settings.h"

#include "support/names.h"
#include "vmodel/host.h"

#include <string.h>

enum { MAX_THREADS = 1024 };

static chime_status add_machine(chime_arena *arena, const char *name, chime_profile *machines,
                                int *count)
{
    if (*count == CHIME_MAX_MACHINES) {
        return CHIME_FAIL(arena, CHIME_BAD_INPUT, "at most %d machines fit in one run",
                          CHIME_MAX_MACHINES);
    }
    chime_profile *added = &machines[*count];
    CHIME_TRY(chime_profile_load(arena, name, added));
    for (const chime_profile *earlier = machines; earlier < added; earlier++) {
        if (strcasecmp(earlier->name, added->name) == 0) {
            return CHIME_FAIL(arena, CHIME_BAD_INPUT,
                              "%s: two machines are named '%s'; give each profile its own name",
                              name, added->name);
        }
    }
    ++*count;
    return CHIME_OK;
}

static chime_status add_machines(chime_arena *arena, const char *list, chime_profile *machines,
                                 int *count)
{
    char *rest = NULL;
    CHIME_KEEP(rest, chime_arena_print(arena, "%s", list));
    while (rest) {
        const char *name = chime_trim(strsep(&rest, ","));
        /* This computer is measured in every run. */
        if (strcasecmp(name, "none") != 0 && strcasecmp(name, "native") != 0) {
            CHIME_TRY(add_machine(arena, name, machines, count));
        }
    }
    return CHIME_OK;
}

chime_status cli_machines(chime_arena *arena, const cli_call *call, const char *fallback,
                          chime_settings *settings)
{
    chime_profile *machines = NULL;
    int count = 0;
    CHIME_NEW(arena, machines, CHIME_MAX_MACHINES);
    const char *list = cli_text(call, "machine") ? cli_text(call, "machine") : fallback;
    for (int nth = 1; list; list = cli_nth(call, "machine", nth++)) {
        CHIME_TRY_AT(arena, add_machines(arena, list, machines, &count), "--machine");
    }
    const char *setting = NULL;
    for (int nth = 0; (setting = cli_nth(call, "set", nth)); nth++) {
        CHIME_TRY_AT(arena, chime_profiles_set(arena, machines, count, setting), "--set %.80s",
                     setting);
    }
    settings->machines = machines;
    settings->machine_count = count;
    return CHIME_OK;
}

chime_status cli_settings(chime_arena *arena, const cli_call *call, chime_settings *settings)
{
    double threads = chime_host_threads();
    double seed = 1;
    double max_iterations = 0;
    int start = -1;
    chime_spec *krylov = NULL;
    chime_spec *storage = NULL;
    *settings = (chime_settings){.unfused = cli_text(call, "unfused") != NULL,
                                 .estimate_kappa = cli_text(call, "kappa") != NULL,
                                 .rhs_path = cli_text(call, "rhs")};
    CHIME_TRY(cli_number(arena, call, "threads", CHIME_INTEGER, 1, MAX_THREADS, &threads));
    CHIME_TRY(cli_number(arena, call, "seed", CHIME_INTEGER, 0, 1e15, &seed));
    CHIME_TRY(cli_number(arena, call, "tol", CHIME_REAL, 1e-30, 1, &settings->tolerance));
    CHIME_TRY(cli_number(arena, call, "max-iterations", CHIME_INTEGER, 1, 1e8, &max_iterations));
    CHIME_TRY(cli_word(arena, call, "start", CHIME_START_WORDS, &start));
    CHIME_TRY(cli_specs(arena, call, "krylov", &chime_krylov_methods, &krylov, NULL));
    CHIME_TRY(cli_specs(arena, call, "storage", &chime_storages, &storage, NULL));
    settings->threads = (int)threads;
    settings->seed = (uint64_t)seed;
    settings->max_iterations = (int)max_iterations;
    settings->krylov = krylov;
    settings->storage = storage;
    if (start >= 0) {
        static const chime_start starts[] = {CHIME_START_ZERO, CHIME_START_RANDOM,
                                             CHIME_START_JACOBI};
        settings->start = &starts[start];
    }
    return cli_machines(arena, call, CLI_DEFAULT_MACHINES, settings);
}
