/* Gzip and tar, by libarchive. They are two layers, so that every inflated byte passes here to be
 * counted and summed: libarchive neither bounds the expansion nor checks gzip's checksum. */
#include "support/input_stream.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>

enum {
    BLOCK_BYTES = 1 << 16,
    TAIL_BYTES = 1 << 14,  /* holds a gzip trailer and the padding of a tape record */
    FREE_BYTES = 32000000, /* inflated whatever the ratio */
    MOST_EXPANSION = 100,  /* sparse matrices shrink by 3 to 20 */
    GZIP_HEADER_BYTES = 10,
};

typedef struct unpacker {
    struct archive *archive;
    chime_byte_stream *packed;
    chime_status packed_status; /* carried past libarchive, which knows only that a read failed */
    char window[TAIL_BYTES + BLOCK_BYTES]; /* the last block read, after the bytes before it */
    size_t block_bytes;
    uint64_t packed_bytes;
    /* Gzip only: */
    uint64_t inflated_bytes;
    bool joined; /* several gzip files end to end, whose last trailer covers just the last */
    uint32_t checksum;
    uint32_t checksum_steps[4][256];
} unpacker;

static la_ssize_t feed(struct archive *archive, void *context, const void **block)
{
    (void)archive;
    unpacker *u = context;
    memmove(u->window, u->window + u->block_bytes, TAIL_BYTES);
    *block = u->window + TAIL_BYTES;
    u->packed_status =
        chime_stream_read(u->packed, u->window + TAIL_BYTES, BLOCK_BYTES, &u->block_bytes);
    u->packed_bytes += u->block_bytes;
    return u->packed_status == CHIME_OK ? (la_ssize_t)u->block_bytes : -1;
}

static chime_status fail_damaged(const unpacker *u)
{
    CHIME_TRY(u->packed_status);
    const char *cause = archive_error_string(u->archive);
    return CHIME_FAIL(u->packed->arena, CHIME_BAD_INPUT,
                      "%s: the archive is damaged or cut short (%s)", u->packed->name,
                      cause ? cause : "no cause given");
}

static chime_status pull_member(chime_byte_stream *stream, char *buffer, size_t room, size_t *got)
{
    const unpacker *u = stream->source;
    const la_ssize_t size = archive_read_data(u->archive, buffer, room);
    *got = size < 0 ? 0 : (size_t)size;
    return size < 0 ? fail_damaged(u) : CHIME_OK;
}

static uint32_t little_endian(const void *bytes)
{
    const unsigned char *b = bytes;
    return b[0] | (uint32_t)b[1] << 8 | (uint32_t)b[2] << 16 | (uint32_t)b[3] << 24;
}

/* The CRC-32 of RFC 1952. Table k moves the sum over a byte that has k more behind it. */
static void start_checksum(unpacker *u)
{
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t sum = byte;
        for (int bit = 0; bit < 32; bit++) {
            sum = sum >> 1 ^ (sum & 1 ? 0xedb88320U : 0);
            u->checksum_steps[bit / 8][byte] = sum;
        }
    }
}

static void add_to_checksum(unpacker *u, const char *bytes, size_t size)
{
    uint32_t sum = ~u->checksum;
    for (; size >= 4; bytes += 4, size -= 4) {
        sum ^= little_endian(bytes);
        sum = u->checksum_steps[3][sum & 255] ^ u->checksum_steps[2][sum >> 8 & 255] ^
              u->checksum_steps[1][sum >> 16 & 255] ^ u->checksum_steps[0][sum >> 24];
    }
    for (; size > 0; bytes++, size--) {
        sum = sum >> 8 ^ u->checksum_steps[0][(sum ^ (unsigned char)*bytes) & 255];
    }
    u->checksum = ~sum;
}

/* As feed(), and watches for a second gzip header: the magic, and flags that can be valid. */
static la_ssize_t feed_gzip(struct archive *archive, void *context, const void **block)
{
    unpacker *u = context;
    const bool first = u->packed_bytes == 0;
    const la_ssize_t size = feed(archive, context, block);
    const char *end = u->window + TAIL_BYTES + u->block_bytes - GZIP_HEADER_BYTES;
    const char *at = u->window + TAIL_BYTES + (first ? 1 : -GZIP_HEADER_BYTES);
    for (; at < end && (at = memchr(at, '\x1f', end - at)); at++) {
        u->joined |= (little_endian(at) & 0xe0ffffffU) == 0x088b1f && (at[8] & ~6) == 0;
    }
    return size;
}

static chime_status check_trailer(const unpacker *u)
{
    for (size_t at = 0; at + 8 <= TAIL_BYTES + u->block_bytes; at++) {
        if (little_endian(u->window + at) == u->checksum &&
            little_endian(u->window + at + 4) == (uint32_t)u->inflated_bytes) {
            return CHIME_OK;
        }
    }
    return u->joined
               ? CHIME_OK
               : CHIME_FAIL(u->packed->arena, CHIME_BAD_INPUT,
                            "%s: the archive is damaged (its checksum is wrong)", u->packed->name);
}

static chime_status pull_inflated(chime_byte_stream *stream, char *buffer, size_t room, size_t *got)
{
    unpacker *u = stream->source;
    CHIME_TRY(pull_member(stream, buffer, CHIME_MIN(room, BLOCK_BYTES), got));
    add_to_checksum(u, buffer, *got);
    u->inflated_bytes += *got;
    if (u->inflated_bytes > FREE_BYTES + MOST_EXPANSION * u->packed_bytes) {
        return CHIME_FAIL(stream->arena, CHIME_BAD_INPUT,
                          "%s: the archive expands to more than %d times its size; if that is "
                          "right, unpack it first",
                          stream->name, MOST_EXPANSION);
    }
    return *got == 0 ? check_trailer(u) : CHIME_OK;
}

static chime_status walk_gzip(unpacker *u, chime_stream_reader *reader, void *context)
{
    /* Short of ARCHIVE_OK, libarchive would run a gzip program. Naming the filter also keeps it
     * from unpacking layer within layer. */
    if (archive_read_support_filter_gzip(u->archive) != ARCHIVE_OK ||
        archive_read_append_filter(u->archive, ARCHIVE_FILTER_GZIP) != ARCHIVE_OK) {
        return CHIME_FAIL(u->packed->arena, CHIME_BAD_INPUT,
                          "%s: this libarchive cannot undo gzip; unpack the file first",
                          u->packed->name);
    }
    archive_read_support_format_raw(u->archive);
    archive_read_support_format_empty(u->archive);
    start_checksum(u);
    struct archive_entry *entry = NULL;
    if (archive_read_open(u->archive, u, NULL, feed_gzip, NULL) != ARCHIVE_OK) {
        return fail_damaged(u);
    }
    const int result = archive_read_next_header(u->archive, &entry);
    if (result == ARCHIVE_EOF) { /* which is also how a cut in the gzip header shows */
        return CHIME_FAIL(u->packed->arena, CHIME_BAD_INPUT, "%s: the archive is damaged or empty",
                          u->packed->name);
    }
    if (result != ARCHIVE_OK) {
        return fail_damaged(u);
    }
    chime_byte_stream stream = {
        .arena = u->packed->arena, .name = u->packed->name, .pull = pull_inflated, .source = u};
    CHIME_TRY(chime_stream_start(&stream));
    CHIME_TRY(reader(&stream, context));
    while (!stream.ended) { /* the checksum comes last */
        char unread[4096];
        size_t got = 0;
        CHIME_TRY(chime_stream_read(&stream, unread, sizeof unread, &got));
    }
    return CHIME_OK;
}

static chime_status walk_tar(unpacker *u, chime_stream_reader *reader, void *context)
{
    archive_read_support_format_tar(u->archive);
    if (archive_read_open(u->archive, u, NULL, feed, NULL) != ARCHIVE_OK) {
        return fail_damaged(u);
    }
    for (;;) {
        struct archive_entry *entry = NULL;
        const int result = archive_read_next_header(u->archive, &entry);
        if (result == ARCHIVE_EOF) {
            return u->packed_status;
        }
        if (result != ARCHIVE_OK && result != ARCHIVE_WARN) { /* it warns of foreign names */
            return fail_damaged(u);
        }
        chime_byte_stream stream = {.arena = u->packed->arena,
                                    .member = archive_entry_pathname(entry),
                                    .pull = pull_member,
                                    .source = u};
        if (archive_entry_filetype(entry) == AE_IFREG && stream.member) {
            char *name = NULL;
            CHIME_KEEP(name, chime_arena_print(stream.arena, "%s(%.200s)", u->packed->name,
                                               stream.member));
            stream.name = name;
            CHIME_TRY(chime_stream_start(&stream));
            CHIME_TRY(reader(&stream, context));
            chime_arena_drop(stream.arena, name);
        }
    }
}

static chime_status unpack(chime_byte_stream *packed,
                           chime_status (*walk)(unpacker *, chime_stream_reader *, void *),
                           chime_stream_reader *reader, void *context)
{
    unpacker *u = NULL;
    CHIME_NEW(packed->arena, u, 1);
    u->packed = packed;
    u->archive = archive_read_new();
    if (!u->archive) {
        return CHIME_FAIL(packed->arena, CHIME_NO_MEMORY, "%s: out of memory", packed->name);
    }
    const chime_status status = walk(u, reader, context);
    archive_read_free(u->archive);
    return status;
}

chime_status chime_gzip_walk(chime_byte_stream *packed, chime_stream_reader *reader, void *context)
{
    return unpack(packed, walk_gzip, reader, context);
}

chime_status chime_tar_walk(chime_byte_stream *packed, chime_stream_reader *reader, void *context)
{
    return unpack(packed, walk_tar, reader, context);
}
