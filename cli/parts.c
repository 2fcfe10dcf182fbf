#include "cli/parts.h"

#include "vmodel/parts/ranks.h"

#include <string.h>

typedef struct shared_call {
    const cli_command *command;
    cli_call *call;
} shared_call;

static chime_status run_part(chime_arena *arena, chime_parts *parts, void *context)
{
    const shared_call *shared = context;
    cli_call own = *shared->call;
    own.parts = parts;
    const chime_status status = shared->command->run(arena, &own);
    /* The gather shows that every other part has taken its copy of the call. */
    if (status == CHIME_OK && chime_parts_gather(parts, NULL, 0) && cli_speaks(&own)) {
        shared->call->exit_status = own.exit_status;
    }
    return status;
}

static bool takes_parts(const cli_command *command)
{
    const cli_option *option = command->options;
    while (option->name && strcmp(option->name, "parts") != 0) {
        option++;
    }
    return option->name != NULL;
}

chime_status cli_run_on_parts(chime_arena *arena, const cli_command *command, cli_call *call)
{
    const chime_launch_place place = chime_launcher_place();
    if (!takes_parts(command)) {
        return place.rank == 0 ? command->run(arena, call) : CHIME_OK;
    }
    shared_call shared = {command, call};
    double parts = place.count;
    CHIME_TRY(cli_number(arena, call, "parts", CHIME_INTEGER, 1, CHIME_MAX_PARTS, &parts));
    if (place.count == 1) {
        return parts == 1 ? command->run(arena, call)
                          : chime_parts_run_here(arena, (int)parts, run_part, &shared);
    }
    if (parts != place.count) {
        return CHIME_FAIL(arena, CHIME_BAD_INPUT,
                          "--parts %.0f: mpirun has started %d ranks, and each is one part", parts,
                          place.count);
    }
    return chime_parts_run_on_ranks(arena, run_part, &shared);
}

bool cli_speaks(const cli_call *call)
{
    return !call->parts || call->parts->own == 0;
}
