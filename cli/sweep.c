#include "cli/print.h"
#include "cli/progress.h"
#include "cli/settings.h"
#include "cli/sweep_view.h"
#include "experiments/workload.h"

/* The default lengths double up to this span, so that a long stride takes no more memory. */
enum { DEFAULT_SPAN = 1 << 20, FIRST_DEFAULT_LENGTH = 4, LEAST_DEFAULT_LENGTHS_END = 64 };

static void show_progress(void *context, int32_t length, int32_t stride)
{
    if (cli_progress_due(context)) {
        cli_progress_show(context, "length %d, stride %d", length, stride);
    }
}

static chime_status read_list(chime_arena *arena, const char *option, const char *text,
                              chime_range *range)
{
    const chime_parameter parameter = {option, .type = CHIME_INTEGER, .minimum = 1,
                                       .maximum = CHIME_MAX_WORKLOAD_SPAN};
    return chime_range_parse(arena, &parameter, text, range);
}

static chime_status read_points(chime_arena *arena, const cli_call *call, chime_sweep *sweep)
{
    const char *strides = cli_text(call, "stride");
    const char *lengths = cli_text(call, "length");
    CHIME_TRY(read_list(arena, "--stride", strides ? strides : "1", &sweep->strides));
    if (!lengths) {
        int end = DEFAULT_SPAN;
        for (int s = 0; s < sweep->strides.count; s++) {
            while (end > LEAST_DEFAULT_LENGTHS_END &&
                   end * sweep->strides.values[s] > DEFAULT_SPAN) {
                end /= 2;
            }
        }
        CHIME_KEEP(lengths, chime_arena_print(arena, "%d..%d:log", FIRST_DEFAULT_LENGTH, end));
    }
    return read_list(arena, "--length", lengths, &sweep->lengths);
}

static chime_status run(chime_arena *arena, cli_call *call)
{
    cli_progress progress = cli_progress_begin();
    chime_settings settings;
    chime_format format;
    CHIME_TRY(cli_settings(arena, call, &settings));
    CHIME_TRY(cli_format(arena, call, &format));
    chime_sweep sweep = {.kernel = call->operands[0],
                         .machines = settings.machines,
                         .machine_count = settings.machine_count,
                         .threads = cli_text(call, "no-native") ? 0 : settings.threads,
                         .progress = show_progress,
                         .context = &progress};
    if (sweep.machine_count == 0 && sweep.threads == 0) {
        return CHIME_FAIL(arena, CHIME_BAD_INPUT, "sweep: --no-native needs a machine to predict");
    }
    CHIME_TRY(read_points(arena, call, &sweep));

    chime_table rows = chime_table_open(arena);
    const chime_status status = chime_sweep_append(&rows, &sweep);
    cli_progress_end(&progress);
    CHIME_TRY(status);
    return format == CHIME_FORMAT_TABLE ? cli_print_sweep(arena, &sweep, &rows)
                                        : cli_print_table(arena, call, &settings, &rows);
}

const cli_command cli_sweep = {
    "sweep",
    "KERNEL",
    1,
    1,
    "Show a kernel's rate against vector length and stride, per machine",
    "chime sweep axpy --length 8..1e6:log --stride 1,2",
    run,
    {
        {"length", "LIST", "as 1,2,4 or 1..64 or 8..1e6:log (doubling from 4 to 2^20 / stride)",
         false},
        {"stride", "LIST", "words between the points; for mcinv, also the colours (1)", false},
        {"no-native", NULL, "only predict; measure nothing on this computer", false},
        CLI_MACHINE_OPTIONS,
        CLI_THREADS_OPTION,
        CLI_FORMAT_OPTION,
    },
};
