#include "vmodel/parts/parts.h"

#include <math.h>

static int first_failure(const chime_parts *parts)
{
    for (int part = 0; part < parts->count; part++) {
        if (parts->notices[part].status != CHIME_OK) {
            return part;
        }
    }
    return -1;
}

const chime_notice *chime_parts_gather(chime_parts *parts, const double *values, int count)
{
    if (!parts->abandoned) {
        chime_notice own = {.status = CHIME_OK};
        for (int k = 0; k < count; k++) {
            own.value[k] = values[k];
        }
        parts->gather(parts, &own);
        parts->abandoned = first_failure(parts) >= 0;
    }
    return parts->abandoned ? NULL : parts->notices;
}

void chime_parts_combine(chime_parts *parts, bool largest, double *values, int count)
{
    const chime_notice *notices = parts ? chime_parts_gather(parts, values, count) : NULL;
    for (int k = 0; parts && k < count; k++) {
        values[k] = notices ? notices[0].value[k] : NAN;
        for (int part = 1; notices && part < parts->count; part++) {
            const double theirs = notices[part].value[k];
            values[k] = largest ? fmax(values[k], theirs) : values[k] + theirs;
        }
    }
}

bool chime_parts_exchange(chime_parts *parts, const chime_post *post)
{
    if (chime_parts_gather(parts, NULL, 0)) {
        parts->deliver(parts, post);
    }
    return !parts->abandoned;
}

static chime_status settle(chime_arena *arena, chime_parts *parts, chime_status status, bool last)
{
    if (!parts->abandoned) {
        parts->gather(parts, &(chime_notice){.status = (int32_t)status, .last = last});
    }
    parts->abandoned = false;
    for (int part = 0; part < parts->count && !last; part++) {
        parts->abandoned |= parts->notices[part].last;
    }
    if (parts->abandoned) {
        return status == CHIME_OK ? CHIME_FAIL_ABANDONED(arena) : CHIME_IO_ERROR;
    }
    const int failed = first_failure(parts);
    if (failed < 0) {
        return CHIME_OK;
    }
    /* The message goes down a binary tree, which takes no memory. */
    const chime_status agreed = (chime_status)parts->notices[failed].status;
    const int place = (parts->own - failed + parts->count) % parts->count;
    for (int informed = 1; informed < parts->count; informed *= 2) {
        const int other = place < informed ? place + informed : place - informed;
        const chime_message message = {(other + failed) % parts->count, arena->error,
                                       sizeof *arena->error};
        parts->deliver(parts,
                       &(chime_post){&message, &message, place < informed && other < parts->count,
                                     place >= informed && place < 2 * informed});
    }
    return agreed;
}

chime_status chime_parts_settle(chime_arena *arena, chime_parts *parts, chime_status status)
{
    return parts ? settle(arena, parts, status, false) : status;
}

chime_status chime_parts_end(chime_arena *arena, chime_parts *parts, chime_status status)
{
    return settle(arena, parts, status, true);
}

chime_status chime_parts_trade(chime_arena *arena, chime_parts *parts,
                               const chime_message *outgoing, chime_message *incoming)
{
    chime_message *sends = NULL;
    CHIME_NEW(arena, sends, 2 * (int64_t)parts->count);
    chime_message *receives = sends + parts->count;
    for (int part = 0; part < parts->count; part++) {
        sends[part] = (chime_message){part, (void *)&outgoing[part].bytes, sizeof(size_t)};
        receives[part] = (chime_message){part, &incoming[part].bytes, sizeof(size_t)};
    }
    chime_post post = {sends, receives, parts->count, parts->count};
    CHIME_TRY_EXCHANGE(arena, parts, &post);
    post.send_count = post.receive_count = 0;
    for (int part = 0; part < parts->count; part++) {
        incoming[part] = (chime_message){part, NULL, incoming[part].bytes};
        if (outgoing[part].bytes > 0) {
            sends[post.send_count++] =
                (chime_message){part, outgoing[part].data, outgoing[part].bytes};
        }
        if (incoming[part].bytes > 0) {
            CHIME_KEEP(incoming[part].data,
                       chime_arena_take(arena, (int64_t)incoming[part].bytes, 1));
            receives[post.receive_count++] = incoming[part];
        }
    }
    CHIME_TRY_EXCHANGE(arena, parts, &post);
    chime_arena_drop(arena, sends);
    return CHIME_OK;
}
