/* Whether the model picks the method that was fastest in the published runs. */
#include "experiments/validation/accuracy.h"

#include <math.h>
#include <string.h>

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
        const chime_observation whole = {
            .trace = replica->traces, .parts = replica->parts, .weight = {1, 1}};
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
