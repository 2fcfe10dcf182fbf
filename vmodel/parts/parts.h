/*
 * One program on several parts, each with its own memory: MPI ranks, or threads of one process.
 * Every function here is collective, so all parts call it, in the same order.
 *
 * A part that fails simply returns, as far as the next chime_parts_settle(). The others learn of it
 * in their next call. From then until they reach that same point, nothing waits: sums are NaN, and
 * messages do not arrive. So an error never leaves a part hanging.
 */
#ifndef CHIME_VMODEL_PARTS_PARTS_H
#define CHIME_VMODEL_PARTS_PARTS_H

#include "support/arena.h"

enum { CHIME_MAX_PARTS = 1024, CHIME_NOTICE_VALUES = 8 };

/* What each part tells all others in one round. */
typedef struct chime_notice {
    double value[CHIME_NOTICE_VALUES];
    int32_t status;
    int32_t last; /* its part is ending */
} chime_notice;

/* A part sends another at most one message in an exchange, and the receiver knows its size. */
typedef struct chime_message {
    int peer;
    void *data;
    size_t bytes;
} chime_message;

typedef struct chime_post {
    const chime_message *sends, *receives;
    int send_count, receive_count;
} chime_post;

typedef struct chime_parts {
    int own, count;
    bool in_one_process;
    chime_notice *notices; /* of the last round, by part */
    bool abandoned;        /* some part has failed */

    /* The transport. */
    void (*gather)(struct chime_parts *parts, const chime_notice *own);
    void (*deliver)(struct chime_parts *parts, const chime_post *post);
    void *state;
} chime_parts;

/* Each part gets an arena of its own, which is closed when all have returned. */
typedef chime_status chime_part_body(chime_arena *arena, chime_parts *parts, void *context);

/* Runs the body on `count` threads. The status and message are those of the first part to fail. */
chime_status chime_parts_run_here(chime_arena *arena, int count, chime_part_body *body,
                                  void *context);

/* Tells all parts `count` values. Returns their notices, or NULL if a part has failed. */
const chime_notice *chime_parts_gather(chime_parts *parts, const double *values, int count);

/* Sums, or maxima, over the parts: in the same order on each, so that all get the same bits. With
 * no `parts`, the values stay. */
void chime_parts_combine(chime_parts *parts, bool largest, double *values, int count);

/* False if a part has failed. */
bool chime_parts_exchange(chime_parts *parts, const chime_post *post);

/* The same for set-up code, which must not go on without its messages. */
#define CHIME_TRY_EXCHANGE(arena, parts, post) \
    CHIME_TRY(chime_parts_exchange(parts, post) ? CHIME_OK : CHIME_FAIL_ABANDONED(arena))

/* Gives every part the status and the message of the first part that failed, if any did, so that
 * they can go on together. That holds for failures since they were last together in the caller's
 * stretch of code, and such stretches do not nest. A part that failed outside has already left:
 * then the status is CHIME_IO_ERROR, and the caller must return it. With no `parts`, it returns
 * `status`. */
chime_status chime_parts_settle(chime_arena *arena, chime_parts *parts, chime_status status);

/* The same for the end of a part's body, where it always holds. The transports call it. */
chime_status chime_parts_end(chime_arena *arena, chime_parts *parts, chime_status status);

/* For code that must not go on once another part has failed. */
#define CHIME_FAIL_ABANDONED(arena) CHIME_FAIL(arena, CHIME_IO_ERROR, "another part has failed")

/* Sends outgoing[p] to each part p, whatever its size, and leaves what p sent in incoming[p], whose
 * data then belongs to the arena. Both arrays have one message for each part, and `peer` is unused.
 */
chime_status chime_parts_trade(chime_arena *arena, chime_parts *parts,
                               const chime_message *outgoing, chime_message *incoming);

#endif
