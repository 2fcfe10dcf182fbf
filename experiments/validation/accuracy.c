#include "experiments/validation/accuracy.h"

#include "support/names.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int rising(const void *first, const void *second)
{
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

/* Sorts the values. */
static double median(double *values, int count)
{
    qsort(values, (size_t)count, sizeof *values, rising);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

static chime_status relative_errors(chime_arena *arena, const chime_evidence *evidence,
                                    const chime_profile *profile, double **errors)
{
    CHIME_NEW(arena, *errors, evidence->observation_count);
    for (int k = 0; k < evidence->observation_count; k++) {
        double seconds = 0;
        CHIME_TRY(chime_observation_predict(arena, &evidence->observations[k], profile, &seconds));
        (*errors)[k] = seconds / evidence->observations[k].published_s - 1;
    }
    return CHIME_OK;
}

chime_status chime_accuracy_rows(const chime_evidence *evidence, const chime_profile *profile,
                                 chime_table *table)
{
    double *errors = NULL;
    CHIME_TRY(relative_errors(table->arena, evidence, profile, &errors));
    for (int k = 0; k < evidence->observation_count; k++) {
        const chime_observation *observation = &evidence->observations[k];
        char role[16];
        chime_word_at(CHIME_ROLE_WORDS, observation->role, role, sizeof role);
        const chime_field fields[] = {
            chime_text_field("machine", profile->name),
            chime_text_field("quantity", observation->quantity),
            chime_text_field("problem_spec", observation->problem),
            chime_text_field("method", observation->method),
            chime_text_field("role", role),
            chime_number_field("published_s", observation->published_s),
            chime_number_field("predicted_s", observation->published_s * (1 + errors[k])),
            chime_number_field("error", errors[k]),
        };
        CHIME_TRY(chime_table_append(table, fields, CHIME_COUNT(fields)));
    }
    return CHIME_OK;
}

typedef struct summariser {
    const chime_evidence *evidence;
    const chime_profile *profile;
    chime_table *table;
    double *errors, *sizes, *medians;
    bool *done;
} summariser;

typedef struct score {
    int rows, fitted_rows;
    double median, worst, median_of_rows;
} score;

static chime_status append_score(const summariser *state, const chime_observation *like,
                                 const char *method, score result)
{
    const chime_field fields[] = {
        chime_text_field("machine", state->profile->name),
        chime_text_field("quantity", like->quantity),
        chime_text_field("method", method),
        chime_text_field("judged", like->role == CHIME_ROLE_REPORT ? "no" : "yes"),
        chime_number_field("rows", result.rows),
        chime_number_field("fitted_rows", result.fitted_rows),
        chime_number_field("median_error", result.median),
        chime_number_field("worst_error", result.worst),
        chime_number_field("median_of_rows", result.median_of_rows),
    };
    return chime_table_append(state->table, fields, CHIME_COUNT(fields));
}

static bool same_block(const chime_observation *a, const chime_observation *b)
{
    return strcmp(a->quantity, b->quantity) == 0 &&
           (a->role == CHIME_ROLE_REPORT) == (b->role == CHIME_ROLE_REPORT);
}

/* Leaves the sizes of the group's errors in `sizes`. */
static score score_group(const summariser *state, int first, double *sizes)
{
    const chime_observation *observations = state->evidence->observations;
    score result = {0};
    for (int k = first; k < state->evidence->observation_count; k++) {
        if (same_block(&observations[k], &observations[first]) &&
            strcmp(observations[k].group, observations[first].group) == 0) {
            state->done[k] = true;
            sizes[result.rows++] = fabs(state->errors[k]);
            result.fitted_rows += observations[k].role == CHIME_ROLE_FIT;
            result.worst = fmax(result.worst, fabs(state->errors[k]));
        }
    }
    result.median = result.median_of_rows = median(sizes, result.rows);
    return result;
}

/* Each method counts once towards the median, however many rows it has. */
static chime_status score_block(const summariser *state, int first)
{
    const chime_observation *observations = state->evidence->observations;
    score all = {0};
    int groups = 0;
    for (int k = first; k < state->evidence->observation_count; k++) {
        if (!state->done[k] && same_block(&observations[k], &observations[first])) {
            const score group = score_group(state, k, state->sizes + all.rows);
            CHIME_TRY(append_score(state, &observations[k], observations[k].group, group));
            state->medians[groups++] = group.median;
            all.rows += group.rows;
            all.fitted_rows += group.fitted_rows;
            all.worst = fmax(all.worst, group.worst);
        }
    }
    all.median = median(state->medians, groups);
    all.median_of_rows = median(state->sizes, all.rows);
    return append_score(state, &observations[first], "all", all);
}

chime_status chime_accuracy_summary(const chime_evidence *evidence, const chime_profile *profile,
                                    chime_table *table)
{
    summariser state = {evidence, profile, .table = table};
    CHIME_TRY(relative_errors(table->arena, evidence, profile, &state.errors));
    CHIME_NEW(table->arena, state.sizes, evidence->observation_count);
    CHIME_NEW(table->arena, state.medians, evidence->observation_count);
    CHIME_NEW(table->arena, state.done, evidence->observation_count);
    for (int k = 0; k < evidence->observation_count; k++) {
        CHIME_TRY(state.done[k] ? CHIME_OK : score_block(&state, k));
    }
    return CHIME_OK;
}

static const char *text_of(const chime_replica *replica, const char *column)
{
    return chime_table_text(replica->table, replica->row, column);
}

static double published_total(const chime_replica *replica)
{
    const double total = chime_table_number(replica->table, replica->row, "total_s");
    const double setup = chime_table_number(replica->table, replica->row, "setup_s");
    const double iterate = chime_table_number(replica->table, replica->row, "iterate_s");
    return isnan(total) ? iterate + (isnan(setup) ? 0 : setup) : total;
}

/* Whether the replica is a whole solve of the problem, and we repeated it to its end. */
static bool competes(const chime_replica *replica, const char *problem)
{
    return strcmp(text_of(replica, "problem_spec"), problem) == 0 &&
           strcmp(text_of(replica, "source"), "published") == 0 &&
           replica->run->solution.outcome == CHIME_CONVERGED;
}

/* For the problem of `first`, which is the first replica to compete on it. */
static chime_status append_regret(const chime_replica *first, const chime_replica *end,
                                  const chime_profile *profile, chime_table *table)
{
    const chime_replica *winner = first;       /* of all */
    const chime_replica *timed_winner = first; /* of those with a published time */
    double least[2] = {INFINITY, INFINITY};
    double best_published = INFINITY;
    for (const chime_replica *replica = first; replica < end; replica++) {
        if (!competes(replica, text_of(first, "problem_spec"))) {
            continue;
        }
        const chime_observation whole = {.trace = &replica->run->trace, .weight = {1, 1}};
        double seconds = 0;
        CHIME_TRY(chime_observation_predict(table->arena, &whole, profile, &seconds));
        if (seconds < least[0]) {
            least[0] = seconds;
            winner = replica;
        }
        if (isfinite(published_total(replica)) && seconds < least[1]) {
            least[1] = seconds;
            timed_winner = replica;
        }
        best_published = fmin(best_published, published_total(replica));
    }
    const chime_field fields[] = {
        chime_text_field("machine", profile->name),
        chime_text_field("problem_spec", text_of(first, "problem_spec")),
        chime_text_field("winner", chime_spec_brief(&winner->run->solution.method).text),
        chime_text_field("timed_winner",
                         chime_spec_brief(&timed_winner->run->solution.method).text),
        chime_number_field("regret", published_total(timed_winner) / best_published),
    };
    return chime_table_append(table, fields, CHIME_COUNT(fields));
}

chime_status chime_accuracy_regret(const chime_evidence *evidence, const chime_profile *profile,
                                   chime_table *table)
{
    const chime_replica *end = evidence->replicas + evidence->replica_count;
    for (const chime_replica *replica = evidence->replicas; replica < end; replica++) {
        const chime_replica *first = evidence->replicas;
        while (first < end && !competes(first, text_of(replica, "problem_spec"))) {
            first++;
        }
        CHIME_TRY(first == replica ? append_regret(first, end, profile, table) : CHIME_OK);
    }
    return CHIME_OK;
}
