#include "support/input_stream.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum { TAR_MAGIC_OFFSET = 257 };

typedef struct errand {
    chime_stream_reader *reader;
    void *context;
} errand;

chime_status chime_stream_read(chime_byte_stream *stream, char *buffer, size_t room, size_t *got)
{
    *got = CHIME_MIN(room, stream->head_size - stream->head_used);
    memmove(buffer, stream->head + stream->head_used, *got);
    stream->head_used += *got;
    while (*got < room && !stream->ended) {
        size_t more = 0;
        CHIME_TRY(stream->pull(stream, buffer + *got, room - *got, &more));
        stream->ended = more == 0;
        *got += more;
    }
    return CHIME_OK;
}

chime_status chime_stream_start(chime_byte_stream *stream)
{
    size_t got = 0;
    CHIME_TRY(chime_stream_read(stream, (char *)stream->head, sizeof stream->head, &got));
    stream->head_size = got;
    return CHIME_OK;
}

static chime_status fail_to_read(chime_byte_stream *stream)
{
    return CHIME_FAIL(stream->arena, CHIME_IO_ERROR, "%s: cannot read: %s", stream->name,
                      strerror(errno));
}

static chime_status pull_file(chime_byte_stream *stream, char *buffer, size_t room, size_t *got)
{
    FILE *file = stream->source;
    *got = feof(file) ? 0 : fread(buffer, 1, room, file);
    return ferror(file) ? fail_to_read(stream) : CHIME_OK;
}

static chime_status walk_uncompressed(chime_byte_stream *stream, void *context)
{
    const errand *task = context;
    /* No text has a NUL where a tar header pads its link name. */
    if (memcmp(stream->head + TAR_MAGIC_OFFSET - 1, "\0ustar", 6) == 0) {
        return chime_tar_walk(stream, task->reader, task->context);
    }
    return task->reader(stream, task->context);
}

static chime_status walk_file(chime_byte_stream *stream, errand task)
{
    CHIME_TRY(chime_stream_start(stream));
    if (memcmp(stream->head, "\x1f\x8b", 2) == 0) {
        return chime_gzip_walk(stream, walk_uncompressed, &task);
    }
    return walk_uncompressed(stream, &task);
}

chime_status chime_input_walk(chime_arena *arena, chime_input input, chime_stream_reader *reader,
                              void *context)
{
    const errand task = {reader, context};
    chime_byte_stream stream = {.arena = arena, .name = input.path, .pull = pull_file};
    if (!input.bytes && strcmp(input.path, "-") == 0) {
        stream.name = "standard input";
        stream.source = stdin;
        return walk_file(&stream, task);
    }
    FILE *file =
        input.bytes ? fmemopen((void *)input.bytes, input.size, "r") : fopen(input.path, "re");
    if (!file) {
        return fail_to_read(&stream);
    }
    stream.source = file;
    const chime_status status = walk_file(&stream, task);
    fclose(file);
    return status;
}
