#include "cli/parts.h"
#include "cli/print.h"
#include "cli/progress.h"
#include "cli/rank_view.h"
#include "cli/settings.h"
#include "experiments/candidates.h"

static void show_progress(void *context, int candidate, int count, const chime_spec *method,
                          int iterations, double residual)
{
    if (cli_progress_due(context)) {
        cli_progress_show(context, "[%d/%d] %s: step %d, residual %.1e", candidate + 1, count,
                          chime_spec_brief(method).text, iterations, residual);
    }
}

static chime_status run(chime_arena *arena, cli_call *call)
{
    cli_progress progress = cli_progress_begin();
    progress.wanted &= cli_speaks(call);
    chime_contest contest = {.solves = 1,
                             .to_the_end = cli_text(call, "no-cutoff") != NULL,
                             .progress = {show_progress, &progress}};
    chime_settings settings;
    chime_format format;
    chime_spec *methods = NULL;
    chime_case input;
    CHIME_TRY(cli_settings(arena, call, &settings));
    CHIME_TRY(cli_format(arena, call, &format));
    CHIME_TRY(cli_number(arena, call, "solves", CHIME_INTEGER, 1, 1e15, &contest.solves));
    CHIME_TRY(cli_specs(arena, call, "method", &chime_methods, &methods, &contest.count));
    CHIME_TRY(chime_case_open(arena, call->operands[0], &settings, &input));
    if (!methods) {
        CHIME_TRY(chime_default_candidates(arena, &input, &methods, &contest.count));
    }
    contest.methods = methods;

    chime_ranking ranking;
    const chime_status status = chime_rank(arena, &input, &contest, &ranking);
    cli_progress_end(&progress);
    CHIME_TRY(status);
    if (!cli_speaks(call)) {
        return CHIME_OK;
    }
    CHIME_TRY(cli_write_history(arena, call, &settings));
    call->exit_status = chime_ranking_at(&ranking, 1, 0) < 0 ? CLI_NOT_CONVERGED : CLI_DONE;
    return format == CHIME_FORMAT_TABLE ? cli_print_ranking(arena, call, &ranking)
                                        : cli_print_results(arena, call, &ranking);
}

const cli_command cli_rank = {
    "rank",
    "PROBLEM",
    1,
    1,
    "Rank preconditioners per machine, on a matrix file or a built-in problem",
    "chime rank expna:n=255",
    run,
    {
        {"method", "SPEC", "a candidate, in place of the default ones; may be repeated", true},
        {"solves", "N", "spread the set-up over N solves (1)", false},
        {"no-cutoff", NULL, "run every candidate to its end, however far behind", false},
        CLI_MACHINE_OPTIONS,
        CLI_SOLVER_OPTIONS,
        CLI_PARTS_OPTION,
        CLI_FORMAT_OPTION,
    },
};
