#include "experiments/counter_rows.h"

#include <ctype.h>
#include <math.h>

static const char *const phase_names[CHIME_PHASES] = {"setup", "iterate"};

/* Sets the column for `name` after `prefix`: "setup" and "perf::TASK-CLOCK" make
 * setup_perf_task_clock, which reads back from CSV as it was written. */
static chime_status set_count(chime_table *table, int row, const char *prefix, const char *name,
                              double count)
{
    char column[sizeof(chime_event)];
    int used = snprintf(column, sizeof column, "%s%s", prefix, *prefix ? "_" : "");
    for (; *name; name++) {
        if (isalnum((unsigned char)*name)) {
            column[used++] = (char)tolower((unsigned char)*name);
        } else if (used > 0 && column[used - 1] != '_') {
            column[used++] = '_';
        }
    }
    column[used] = '\0';
    return chime_table_set(table, row, chime_number_field(column, count));
}

/* `account` may be NULL. */
static chime_status set_counts(chime_table *table, int row, const char *prefix,
                               const chime_events *events, const chime_ledger_account *account)
{
    CHIME_TRY(set_count(table, row, prefix, "model_flops", account ? account->work.flops : NAN));
    CHIME_TRY(set_count(table, row, prefix, "model_bytes",
                        account ? sizeof(double) * account->work.words : NAN));
    for (int e = 0; e < events->count; e++) {
        CHIME_TRY(set_count(table, row, prefix, events->event[e].name,
                            account ? account->counts[e] : NAN));
    }
    return CHIME_OK;
}

chime_status chime_counter_reasons_set(chime_table *table, int row, const chime_events *events)
{
    const char *reasons = "";
    for (const chime_event *event = events->event; event < events->event + events->count; event++) {
        if (*event->missing) {
            CHIME_KEEP(reasons,
                       chime_arena_print(table->arena, "%s%s%s: %s", reasons, *reasons ? "; " : "",
                                         event->name, event->missing));
        }
    }
    return chime_table_set(table, row, chime_text_field("counters_missing", reasons));
}

chime_status chime_counter_columns_set(chime_table *table, int row, const chime_events *events,
                                       const chime_ledger *ledger)
{
    for (int phase = 0; phase < CHIME_PHASES; phase++) {
        const chime_ledger_account total =
            ledger ? chime_ledger_total(ledger, phase) : (chime_ledger_account){0};
        CHIME_TRY(set_counts(table, row, phase_names[phase], events, ledger ? &total : NULL));
    }
    return chime_counter_reasons_set(table, row, ledger ? &ledger->events : events);
}

static chime_status append_account(chime_table *table, const chime_events *events,
                                   const chime_ledger_account *account, const char *name)
{
    const chime_field fields[] = {
        chime_text_field("phase", phase_names[account->phase]),
        chime_text_field("kernel", name),
        chime_number_field("launches", (double)account->launches),
        chime_number_field("seconds", account->seconds),
    };
    CHIME_TRY(chime_table_append(table, fields, CHIME_COUNT(fields)));
    return set_counts(table, table->row_count - 1, "", events, account);
}

chime_status chime_counter_rows_append(chime_table *table, const chime_ledger *ledger)
{
    for (chime_phase phase = 0; phase < CHIME_PHASES; phase++) {
        for (int a = 0; a < ledger->account_count; a++) {
            const chime_ledger_account *account = &ledger->accounts[a];
            if (account->phase == phase) {
                CHIME_TRY(append_account(table, &ledger->events, account,
                                         account->kernel ? account->kernel->name : "(scalar)"));
            }
        }
        const chime_ledger_account total = chime_ledger_total(ledger, phase);
        CHIME_TRY(append_account(table, &ledger->events, &total, "(total)"));
    }
    return CHIME_OK;
}
