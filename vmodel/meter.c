#include "vmodel/meter.h"

#include "vmodel/host.h"

#include <math.h>
#include <stdalign.h>
#include <stdio.h>

enum { PAUSED = -1, CACHE_LINE = 64 };

/* One thread's counters. The leader collects a helper's only between launches. */
typedef struct gauge {
    alignas(CACHE_LINE) chime_counters counters;
    int64_t last[CHIME_MAX_EVENTS];
    int64_t uncharged[CHIME_MAX_EVENTS];
} gauge;

struct chime_meter {
    chime_arena *arena;
    chime_status status; /* of the first allocation that failed */
    chime_ledger ledger;
    gauge *gauges; /* by member; the leader's is the first */
    int members;
    int account; /* the one being charged, or PAUSED */
    double since_seconds;
};

/* Reads the counters, and keeps what they have gained since the last reading if `wanted`. */
static void take_reading(gauge *thread, bool wanted)
{
    int64_t now[CHIME_MAX_EVENTS] = {0};
    chime_counters_read(&thread->counters, now);
    for (int e = 0; e < thread->counters.events->count; e++) {
        thread->uncharged[e] += wanted ? now[e] - thread->last[e] : 0;
        thread->last[e] = now[e];
    }
}

/* Charges the open account with all that has happened since it was opened, and opens `next`. */
static void switch_to(chime_meter *meter, int next)
{
    const double now_seconds = chime_host_seconds();
    take_reading(&meter->gauges[0], true);
    chime_ledger_account unwanted = {0};
    chime_ledger_account *account =
        meter->account == PAUSED ? &unwanted : &meter->ledger.accounts[meter->account];
    account->seconds += now_seconds - meter->since_seconds;
    for (gauge *thread = meter->gauges; thread < meter->gauges + meter->members; thread++) {
        for (int e = 0; e < meter->ledger.events.count; e++) {
            account->counts[e] += (double)thread->uncharged[e];
            thread->uncharged[e] = 0;
        }
    }
    meter->account = next;
    meter->since_seconds = now_seconds;
}

static chime_status add_account(chime_meter *meter, chime_phase phase, const chime_kernel *kernel)
{
    chime_ledger *ledger = &meter->ledger;
    CHIME_GROW(meter->arena, ledger->accounts, ledger->account_count + 1);
    ledger->accounts[ledger->account_count++] = (chime_ledger_account){phase, .kernel = kernel};
    return CHIME_OK;
}

/* The place of an account, which is added if it is new; or PAUSED if that fails. */
static int account_of(chime_meter *meter, chime_phase phase, const chime_kernel *kernel)
{
    const chime_ledger *ledger = &meter->ledger;
    for (int a = 0; a < ledger->account_count; a++) {
        if (ledger->accounts[a].kernel == kernel && ledger->accounts[a].phase == phase) {
            return a;
        }
    }
    if (meter->status == CHIME_OK) {
        meter->status = add_account(meter, phase, kernel);
    }
    return meter->status == CHIME_OK ? ledger->account_count - 1 : PAUSED;
}

chime_status chime_meter_open(chime_arena *arena, const chime_events *events, int threads,
                              chime_meter **meter)
{
    chime_meter *opened = NULL;
    CHIME_NEW(arena, opened, 1);
    *opened = (chime_meter){arena, .ledger = {.events = *events}, .members = CHIME_MAX(threads, 1),
                            .account = PAUSED};
    CHIME_NEW(arena, opened->gauges, opened->members);
    chime_meter_join(opened, 0);
    *meter = opened;
    return CHIME_OK;
}

void chime_meter_resume(chime_meter *meter, chime_phase phase)
{
    if (meter) {
        switch_to(meter, account_of(meter, phase, NULL));
    }
}

void chime_meter_pause(chime_meter *meter)
{
    if (meter) {
        switch_to(meter, PAUSED);
    }
}

void chime_meter_begin_launch(chime_meter *meter, const chime_kernel *kernel)
{
    if (meter->account != PAUSED) {
        switch_to(meter, account_of(meter, meter->ledger.accounts[meter->account].phase, kernel));
    }
}

void chime_meter_end_launch(chime_meter *meter)
{
    if (meter->account != PAUSED) {
        chime_ledger_account *account = &meter->ledger.accounts[meter->account];
        account->launches++;
        chime_meter_resume(meter, account->phase);
    }
}

void chime_meter_join(chime_meter *meter, int member)
{
    meter->gauges[member].counters = chime_counters_start(&meter->ledger.events);
}

void chime_meter_leave(chime_meter *meter, int member)
{
    chime_counters_retire(&meter->gauges[member].counters);
}

void chime_meter_begin_task(chime_meter *meter, int member)
{
    take_reading(&meter->gauges[member], false);
}

void chime_meter_end_task(chime_meter *meter, int member)
{
    take_reading(&meter->gauges[member], true);
}

static chime_work work_of(const chime_trace *trace, const chime_ledger_account *account)
{
    const chime_scalar_work *scalar = &trace->scalar[account->phase];
    if (!account->kernel) {
        return (chime_work){scalar->flops, scalar->accesses};
    }
    chime_work total = {0};
    for (int32_t k = 0; k < trace->entry_count; k++) {
        const chime_trace_entry *entry = &trace->entries[k];
        if (entry->kernel == account->kernel) {
            const chime_work work = chime_entry_work(entry);
            total.flops += work.flops * (double)entry->launches[account->phase];
            total.words += work.words * (double)entry->launches[account->phase];
        }
    }
    return total;
}

/* A sum that lacks one thread's share is no sum, so a failure anywhere makes all events missing. */
static void note_failures(const chime_meter *meter, chime_events *events)
{
    for (int member = 0; member < meter->members; member++) {
        const char *failure = meter->gauges[member].counters.failure;
        for (int e = 0; failure && e < events->count; e++) {
            chime_event *event = &events->event[e];
            if (!*event->missing) {
                snprintf(event->missing, sizeof event->missing,
                         "it failed on thread %d (PAPI: %.160s)", member + 1, failure);
            }
        }
    }
}

chime_status chime_meter_close(chime_meter *meter, const chime_trace *trace, chime_ledger *ledger)
{
    chime_counters_stop(&meter->gauges[0].counters);
    *ledger = meter->ledger;
    note_failures(meter, &ledger->events);
    for (int a = 0; a < ledger->account_count; a++) {
        chime_ledger_account *account = &ledger->accounts[a];
        account->work = work_of(trace, account);
        for (int e = 0; e < ledger->events.count; e++) {
            account->counts[e] = *ledger->events.event[e].missing ? NAN : account->counts[e];
        }
    }
    return meter->status;
}

chime_ledger_account chime_ledger_total(const chime_ledger *ledger, chime_phase phase)
{
    chime_ledger_account total = {.phase = phase};
    for (int a = 0; a < ledger->account_count; a++) {
        const chime_ledger_account *account = &ledger->accounts[a];
        if (account->phase == phase) {
            total.launches += account->launches;
            total.seconds += account->seconds;
            total.work.flops += account->work.flops;
            total.work.words += account->work.words;
            for (int e = 0; e < ledger->events.count; e++) {
                total.counts[e] += account->counts[e];
            }
        }
    }
    return total;
}
