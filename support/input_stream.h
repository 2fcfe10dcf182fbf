/* The bytes of a user's file, block by block, with gzip and tar undone. */
#ifndef CHIME_SUPPORT_INPUT_STREAM_H
#define CHIME_SUPPORT_INPUT_STREAM_H

#include "support/arena.h"

/* The file at `path`, or standard input for "-". If `bytes` is set it holds the file's content,
 * and `path` is just a name for messages. */
typedef struct chime_input {
    const char *path;
    const void *bytes;
    size_t size;
} chime_input;

typedef struct chime_byte_stream {
    chime_arena *arena;
    const char *name;   /* for messages */
    const char *member; /* the path inside a tar archive, or NULL */
    /* Gives from 1 to `room` bytes of `source`, or none at its end. */
    chime_status (*pull)(struct chime_byte_stream *stream, char *buffer, size_t room, size_t *got);
    void *source;
    unsigned char head[512]; /* the first bytes, to look at before reading; zero past the end */
    size_t head_size, head_used;
    bool ended;
} chime_byte_stream;

typedef chime_status chime_stream_reader(chime_byte_stream *stream, void *context);

/* Calls `reader` on the input, or on each file in it if it is a tar archive. The reader may stop
 * early. Buffers come from `arena`, which should be a short-lived one. */
chime_status chime_input_walk(chime_arena *arena, chime_input input, chime_stream_reader *reader,
                              void *context);

/* Fills `buffer`; `got` is less than `room` only at the end. */
chime_status chime_stream_read(chime_byte_stream *stream, char *buffer, size_t room, size_t *got);

/* Fills the head of a new stream. */
chime_status chime_stream_start(chime_byte_stream *stream);

/* The layers of chime_input_walk(). Each calls `reader` on what `packed` holds. */
chime_status chime_gzip_walk(chime_byte_stream *packed, chime_stream_reader *reader, void *context);
chime_status chime_tar_walk(chime_byte_stream *packed, chime_stream_reader *reader, void *context);

#endif
