#include "cli/print.h"

#include "experiments/results.h"
#include "vmodel/host.h"

#include <math.h>
#include <string.h>
#include <sys/utsname.h>

#ifdef __clang__
#define COMPILER __VERSION__
#else
#define COMPILER "GCC " __VERSION__
#endif

chime_status cli_format(chime_arena *arena, const cli_call *call, chime_format *format)
{
    int word = CHIME_FORMAT_TABLE;
    CHIME_TRY(cli_word(arena, call, "format", CHIME_FORMAT_WORDS, &word));
    *format = word;
    return CHIME_OK;
}

char *cli_quoted(chime_arena *arena, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=:,./@%";
    if (*word && word[strspn(word, plain)] == '\0') {
        return chime_arena_print(arena, "%s", word);
    }
    char *quoted = chime_arena_take(arena, 4 * (int64_t)strlen(word) + 3, 1);
    if (quoted) {
        char *end = stpcpy(quoted, "'");
        for (; *word; word++) {
            end = *word == '\'' ? stpcpy(end, "'\\''") : stpncpy(end, word, 1);
        }
        *end = '\'';
    }
    return quoted;
}

chime_status cli_describe_call(chime_arena *arena, const cli_call *call,
                               const chime_settings *settings, chime_table *context)
{
    const char *command = "chime";
    for (int k = 1; k < call->argc; k++) {
        const char *word = NULL;
        CHIME_KEEP(word, cli_quoted(arena, call->argv[k]));
        CHIME_KEEP(command, chime_arena_print(arena, "%s %s", command, word));
    }
    struct utsname system = {0};
    const char *host = NULL;
    uname(&system);
    CHIME_KEEP(host, chime_arena_print(arena, "%s (%s %s)", system.nodename, system.sysname,
                                       system.machine));
    const chime_field fields[] = {
        chime_text_field("version", CHIME_VERSION),
        chime_text_field("command", command),
        chime_text_field("host", host),
        chime_text_field("compiler", COMPILER),
        chime_number_field("threads", settings ? settings->threads : chime_host_threads()),
        chime_number_field("seed", settings ? (double)settings->seed : NAN),
    };
    return chime_table_append(context, fields, CHIME_COUNT(fields));
}

chime_status cli_print_table(chime_arena *arena, const cli_call *call,
                             const chime_settings *settings, const chime_table *table)
{
    chime_format format;
    chime_table context = chime_table_open(arena);
    CHIME_TRY(cli_format(arena, call, &format));
    CHIME_TRY(cli_describe_call(arena, call, settings, &context));
    return chime_table_write(table, &context, format, stdout);
}

chime_status cli_print_results(chime_arena *arena, const cli_call *call,
                               const chime_ranking *ranking)
{
    chime_table table = chime_table_open(arena);
    CHIME_TRY(chime_results_append(&table, ranking));
    return cli_print_table(arena, call, &ranking->input->settings, &table);
}

chime_status cli_write_history(chime_arena *arena, const cli_call *call,
                               const chime_settings *settings)
{
    return settings->history ? chime_output_write(arena, cli_text(call, "history"),
                                                  chime_table_csv_writer, settings->history)
                             : CHIME_OK;
}

chime_spec_text cli_structure(chime_grid grid)
{
    chime_spec_text words = {"general"};
    const int32_t *size = grid.size;
    if (chime_grid_dimensions(grid) == 2) {
        snprintf(words.text, sizeof words.text, "5-point grid %dx%d", size[0], size[1]);
    } else if (chime_grid_dimensions(grid) == 3) {
        snprintf(words.text, sizeof words.text, "7-point grid %dx%dx%d", size[0], size[1], size[2]);
    }
    return words;
}

void cli_print_case(const chime_case *input)
{
    const chime_matrix *a = &input->matrix;
    const bool built_in = strchr(input->problem.spec, ':') && !strchr(input->problem.spec, '/');
    chime_error name; /* which makes a file's name safe for a terminal */
    chime_error_set(&name, "%s", built_in ? input->problem.spec : input->problem.name);
    chime_spec_text structure = cli_structure(a->whole->shape.grid);
    if (input->settings.parts) {
        snprintf(structure.text, sizeof structure.text, "in %d parts",
                 input->settings.parts->count);
    }
    printf("%s: %d unknowns, %lld nonzeros, %s, %s; tolerance %g\n", name.message, input->unknowns,
           (long long)a->survey.nonzeros, a->survey.nearly_symmetric ? "symmetric" : "unsymmetric",
           structure.text, input->system.tolerance);
}

chime_number_text cli_duration(double seconds)
{
    static const char *const units[] = {"s", "ms", "us", "ns"};
    int unit = 0;
    while (seconds > 0 && seconds < 0.9995 && unit + 1 < CHIME_COUNT(units)) {
        seconds *= 1000;
        unit++;
    }
    chime_number_text duration;
    const int decimals = seconds == 0 || seconds >= 99.95 ? 0 : seconds >= 9.995 ? 1 : 2;
    snprintf(duration.text, sizeof duration.text, seconds < 1e6 ? "%.*f %s" : "%.*e %s", decimals,
             seconds, units[unit]);
    return duration;
}

chime_number_text cli_model_error(const chime_profile *profile)
{
    chime_number_text error;
    if (!*profile->validation || profile->modified) {
        snprintf(error.text, sizeof error.text, "%s",
                 profile->modified ? "modified" : "unvalidated");
    } else {
        snprintf(error.text, sizeof error.text, "%.1f%%", 100 * profile->median_error);
    }
    return error;
}
