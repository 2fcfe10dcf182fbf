#include "experiments/study/comparison.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What the paper does not state agrees with anything. */
static bool agrees(const chime_spec *theirs, const char *ours)
{
    return !theirs->descriptor || strcmp(chime_spec_canonical(theirs).text, ours) == 0;
}

static bool is_same_run(const chime_reference *reference, const chime_study_run *run,
                        const chime_table *ours, int row)
{
    const chime_study_run *theirs = &reference->run;
    const char *machine = chime_table_text(reference->table, reference->row, "machine");
    if (strcmp(theirs->problem.label, run->problem.label) != 0 || theirs->parts != run->parts ||
        theirs->method.descriptor != run->method.descriptor ||
        strcasecmp(machine, chime_table_text(ours, row, "machine")) != 0) {
        return false;
    }
    const char *start = chime_table_text(reference->table, reference->row, "start");
    const double tolerance = chime_table_number(reference->table, reference->row, "tol");
    /* A result's method also has the parameters that the problem or the method chose. */
    return (agrees(&theirs->method, chime_spec_canonical(&run->method).text) ||
            agrees(&theirs->method, chime_table_text(ours, row, "method"))) &&
           agrees(&theirs->krylov, chime_table_text(ours, row, "krylov")) &&
           agrees(&theirs->storage, chime_table_text(ours, row, "storage")) &&
           (!*start || strcasecmp(start, chime_table_text(ours, row, "start")) == 0) &&
           (isnan(tolerance) || tolerance == chime_table_number(ours, row, "tol"));
}

static chime_field field_of(const char *name, const chime_table *table, int row, const char *column)
{
    const double number = chime_table_number(table, row, column);
    return isnan(number) ? chime_text_field(name, chime_table_text(table, row, column))
                         : chime_number_field(name, number);
}

static chime_status append_pair(chime_table *comparison, const chime_reference *reference,
                                const chime_table *ours, int row)
{
    const chime_table *paper = reference->table;
    const int theirs = reference->row;
    const bool only_total = isnan(chime_table_number(paper, theirs, "iterate_s")) &&
                            !isnan(chime_table_number(paper, theirs, "total_s"));
    const char *time = only_total ? "total_s" : "iterate_s";
    const char *per = chime_table_text(paper, theirs, "per");
    const char *count = *per && strcmp(per, "solve") != 0 ? per : "iterations";
    const char *status = chime_table_text(ours, row, "status");
    const double predicted = chime_table_number(ours, row, time);
    const double published = chime_table_number(paper, theirs, time);
    const bool converged = strcmp(status, "converged") == 0;
    const chime_field fields[] = {
        field_of("table", paper, theirs, "table"),
        field_of("problem_spec", ours, row, "problem_spec"),
        field_of("parts", ours, row, "parts"),
        field_of("storage", paper, theirs, "storage"),
        field_of("krylov", ours, row, "krylov"),
        chime_text_field("method", chime_spec_brief(&reference->run.method).text),
        field_of("machine", ours, row, "machine"),
        chime_text_field("counted", count),
        field_of("count", ours, row, count),
        field_of("published_count", paper, theirs, count),
        chime_text_field("quantity", only_total ? "total" : "iteration"),
        chime_number_field("predicted_s", predicted),
        chime_number_field("published_s", published),
        chime_number_field("ratio", converged ? predicted / published : NAN),
        field_of("role", paper, theirs, "role"),
        chime_text_field("status", status),
        field_of("published_status", paper, theirs, "status"),
    };
    return chime_table_append(comparison, fields, CHIME_COUNT(fields));
}

chime_status chime_comparison_append(chime_table *comparison, const chime_study_grid *grid,
                                     const chime_block_rows *rows)
{
    for (int k = 0; k < grid->reference_count; k++) {
        for (int row = 0; row < rows->table.row_count; row++) {
            const chime_study_run *run = &grid->runs[rows->origins[row].piece];
            if (is_same_run(&grid->references[k], run, &rows->table, row)) {
                CHIME_TRY(append_pair(comparison, &grid->references[k], &rows->table, row));
                break;
            }
        }
    }
    return CHIME_OK;
}

static int by_size(const void *first, const void *second)
{
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

char *chime_comparison_summary(chime_arena *arena, const chime_table *comparison)
{
    double *errors = chime_arena_take(arena, comparison->row_count, sizeof *errors);
    if (!errors) {
        return NULL;
    }
    int counted = 0;
    int equal = 0;
    int near = 0;
    int timed = 0;
    int fitted = 0;
    for (int row = 0; row < comparison->row_count; row++) {
        const double ours = chime_table_number(comparison, row, "count");
        const double theirs = chime_table_number(comparison, row, "published_count");
        const double ratio = chime_table_number(comparison, row, "ratio");
        counted += !isnan(theirs);
        equal += ours == theirs;
        near += fabs(ours - theirs) <= 0.1 * theirs;
        if (!isnan(ratio)) {
            errors[timed++] = fabs(ratio - 1);
            fitted += strcmp(chime_table_text(comparison, row, "role"), "fit") == 0;
        }
    }
    char *counts =
        chime_arena_print(arena, "Of %d published counts, ours equal %d and are within 10%% of %d.",
                          counted, equal, near);
    if (!counts || timed == 0) {
        return counts;
    }
    qsort(errors, timed, sizeof *errors, by_size);
    return chime_arena_print(arena,
                             "%s Over %d published times, of which the profile was fitted to %d, "
                             "the median error is %.0f%% and the worst %.0f%%.",
                             counts, timed, fitted,
                             50 * (errors[(timed - 1) / 2] + errors[timed / 2]),
                             100 * errors[timed - 1]);
}
