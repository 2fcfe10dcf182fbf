#include "experiments/study/extra_p.h"

#include <float.h>
#include <jansson.h>
#include <math.h>
#include <string.h>

/* The problem's spec without its size, so that a call path is one series of sizes. */
static char *family_of(chime_arena *arena, const chime_table *results, int row)
{
    const char *spec = chime_table_text(results, row, "problem_spec");
    const char *size = strstr(spec, ":n=");
    const char *others = size ? strchr(size, ',') : NULL;
    return chime_arena_print(arena, "%s%s%s", chime_table_text(results, row, "problem"),
                             others ? ":" : "", others ? others + 1 : "");
}

static chime_status write_row(chime_arena *scratch, const chime_table *results, int row,
                              FILE *stream)
{
    static const char *const metrics[] = {"setup_s", "iterate_s", "total_s", "iterations"};
    const char *family = NULL;
    const char *path = NULL;
    CHIME_KEEP(family, family_of(scratch, results, row));
    CHIME_KEEP(path, chime_arena_print(scratch, "%s->%s->%s->%s->%s->%s",
                                       chime_table_text(results, row, "grid"),
                                       chime_table_text(results, row, "machine"), family,
                                       chime_table_text(results, row, "storage"),
                                       chime_table_text(results, row, "krylov"),
                                       chime_table_text(results, row, "method")));
    const double parts = chime_table_number(results, row, "parts");
    if (parts > 1) {
        CHIME_KEEP(path, chime_arena_print(scratch, "%s->%.0f parts", path, parts));
    }
    for (int k = 0; k < CHIME_COUNT(metrics); k++) {
        json_t *line =
            json_pack("{s{sI}sssssf}", "params", "nx",
                      (json_int_t)chime_table_number(results, row, "nx"), "callpath", path,
                      "metric", metrics[k], "value", chime_table_number(results, row, metrics[k]));
        if (!line) {
            return CHIME_FAIL(scratch, CHIME_NO_MEMORY, "out of memory while writing JSON");
        }
        json_dumpf(line, stream, JSON_REAL_PRECISION(DBL_DIG));
        json_decref(line);
        fputc('\n', stream);
    }
    return CHIME_OK;
}

chime_status chime_extra_p_writer(FILE *stream, const void *results)
{
    const chime_table *table = results;
    chime_status status = CHIME_OK;
    for (int row = 0; row < table->row_count && status == CHIME_OK; row++) {
        if (strcmp(chime_table_text(table, row, "status"), "converged") == 0 &&
            !isnan(chime_table_number(table, row, "nx"))) {
            chime_arena scratch = chime_arena_open(table->arena->error);
            status = write_row(&scratch, table, row, stream);
            chime_arena_close(&scratch);
        }
    }
    return status;
}
