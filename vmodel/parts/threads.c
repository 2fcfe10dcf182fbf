/* Parts as threads of one process. They share nothing but what passes through here. */
#include "vmodel/parts/parts.h"

#include <pthread.h>
#include <string.h>

typedef struct hall hall;

typedef struct member {
    chime_parts parts;
    hall *hall;
    pthread_t thread;
    int rounds;
    const chime_post *post;
    chime_error error;
    chime_status status;
} member;

struct hall {
    member *members;
    chime_notice *boards[2]; /* rounds use them in turn, so that one barrier is enough */
    pthread_barrier_t barrier;
    pthread_mutex_t door; /* held until all threads exist */
    bool complete;
    chime_part_body *body;
    void *context;
};

static void gather(chime_parts *parts, const chime_notice *own)
{
    member *self = parts->state;
    parts->notices = self->hall->boards[self->rounds++ % 2];
    parts->notices[parts->own] = *own;
    pthread_barrier_wait(&self->hall->barrier);
}

static void deliver(chime_parts *parts, const chime_post *post)
{
    member *self = parts->state;
    self->post = post;
    pthread_barrier_wait(&self->hall->barrier);
    for (const chime_message *wanted = post->receives;
         wanted < post->receives + post->receive_count; wanted++) {
        const chime_post *theirs = self->hall->members[wanted->peer].post;
        for (int k = 0; k < theirs->send_count; k++) {
            if (theirs->sends[k].peer == parts->own && wanted->bytes > 0) {
                memcpy(wanted->data, theirs->sends[k].data,
                       CHIME_MIN(wanted->bytes, theirs->sends[k].bytes));
            }
        }
    }
    pthread_barrier_wait(&self->hall->barrier);
}

static void *attend(void *context)
{
    member *self = context;
    pthread_mutex_lock(&self->hall->door);
    pthread_mutex_unlock(&self->hall->door);
    if (self->hall->complete) {
        chime_arena arena = chime_arena_open(&self->error);
        const chime_status status = self->hall->body(&arena, &self->parts, self->hall->context);
        self->status = chime_parts_end(&arena, &self->parts, status);
        chime_arena_close(&arena);
    }
    return NULL;
}

chime_status chime_parts_run_here(chime_arena *arena, int count, chime_part_body *body,
                                  void *context)
{
    hall shared = {.door = PTHREAD_MUTEX_INITIALIZER, .body = body, .context = context};
    CHIME_NEW(arena, shared.members, count);
    CHIME_NEW(arena, shared.boards[0], count);
    CHIME_NEW(arena, shared.boards[1], count);
    for (int part = 0; part < count; part++) {
        member *self = &shared.members[part];
        self->parts = (chime_parts){
            part,         count, .in_one_process = true, .gather = gather, .deliver = deliver,
            .state = self};
        self->hall = &shared;
    }
    pthread_barrier_init(&shared.barrier, NULL, (unsigned)count);
    pthread_mutex_lock(&shared.door);
    int started = 1; /* this thread is part 0 */
    while (started < count && pthread_create(&shared.members[started].thread, NULL, attend,
                                             &shared.members[started]) == 0) {
        started++;
    }
    shared.complete = started == count;
    pthread_mutex_unlock(&shared.door);
    attend(&shared.members[0]);
    for (int part = 1; part < started; part++) {
        pthread_join(shared.members[part].thread, NULL);
    }
    pthread_barrier_destroy(&shared.barrier);
    if (!shared.complete) {
        return CHIME_FAIL(arena, CHIME_NO_MEMORY,
                          "the system allows only %d of the %d threads that the parts need",
                          started, count);
    }
    *arena->error = shared.members[0].error;
    return shared.members[0].status;
}
