/*
 * Charges the seconds and the counters of a solve to its phases and kernels. The leader of the team
 * is counted all through a phase. A helper is counted only while it runs a task, since it spins in
 * between.
 */
#ifndef CHIME_VMODEL_METER_H
#define CHIME_VMODEL_METER_H

#include "vmodel/counters.h"
#include "vmodel/trace.h"

/* What one kernel has cost in one phase. */
typedef struct chime_ledger_account {
    chime_phase phase;
    const chime_kernel *kernel; /* NULL for all that the phase does outside kernels */
    int64_t launches;
    double seconds;
    chime_work work;                 /* by the trace */
    double counts[CHIME_MAX_EVENTS]; /* over all threads; NAN for a missing event */
} chime_ledger_account;

typedef struct chime_ledger {
    chime_events events;
    chime_ledger_account *accounts; /* in the order of their first use */
    int account_count;
} chime_ledger;

/* The sum of a phase's accounts. */
chime_ledger_account chime_ledger_total(const chime_ledger *ledger, chime_phase phase);

typedef struct chime_meter chime_meter;

/* Opened and closed by the leader of a team of at most `threads`. It begins paused. */
chime_status chime_meter_open(chime_arena *arena, const chime_events *events, int threads,
                              chime_meter **meter);

/* The ledger lives in the meter's arena, and takes its work from `trace`. */
chime_status chime_meter_close(chime_meter *meter, const chime_trace *trace, chime_ledger *ledger);

/* For the leader. These two do nothing if `meter` is NULL. */
void chime_meter_resume(chime_meter *meter, chime_phase phase);
void chime_meter_pause(chime_meter *meter);

/* For the leader, before and after each launch. */
void chime_meter_begin_launch(chime_meter *meter, const chime_kernel *kernel);
void chime_meter_end_launch(chime_meter *meter);

/* For a helper: when it joins and leaves the team, and before and after each task. */
void chime_meter_join(chime_meter *meter, int member);
void chime_meter_leave(chime_meter *meter, int member);
void chime_meter_begin_task(chime_meter *meter, int member);
void chime_meter_end_task(chime_meter *meter, int member);

#endif
