#include "support/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, MOST_NAMES = 1000 };

typedef struct output {
    chime_arena *arena;
    const char *name; /* for messages */
    chime_output_writer *writer;
    const void *context;
    const char *target;    /* the path with its links followed */
    const char *folder;    /* of the target; ends in '/' */
    const char *temporary; /* NULL unless a file of this name is ours to remove */
    FILE *stream;          /* NULL unless it is ours to close */
} output;

static chime_status fail_to_write(const output *out)
{
    return CHIME_FAIL(out->arena, CHIME_IO_ERROR, "%s: cannot write: %s", out->name,
                      strerror(errno ? errno : EIO));
}

static chime_status print(const output *out, FILE *stream)
{
    errno = 0;
    CHIME_TRY(out->writer(stream, out->context));
    return fflush(stream) != 0 || ferror(stream) ? fail_to_write(out) : CHIME_OK;
}

/* Unlike realpath(), this also follows a link to a file that does not exist yet. */
static chime_status follow_links(output *out)
{
    out->target = out->name;
    for (int links = 0; links < MOST_LINKS; links++) {
        const char *slash = strrchr(out->target, '/');
        CHIME_KEEP(out->folder,
                   chime_arena_print(out->arena, "%.*s/", slash ? (int)(slash - out->target) : 1,
                                     slash ? out->target : "."));
        char link[PATH_MAX];
        const int size = (int)readlink(out->target, link, sizeof link);
        if (size <= 0) {
            return CHIME_OK;
        }
        CHIME_KEEP(out->target, chime_arena_print(out->arena, "%s%.*s",
                                                  link[0] == '/' ? "" : out->folder, size, link));
    }
    errno = ELOOP;
    return fail_to_write(out);
}

/* Gives the file `descriptor` a free name beside the target; or, if that is -1, makes one there. */
static chime_status name_temporary(output *out, int *descriptor)
{
    char nameless[32];
    snprintf(nameless, sizeof nameless, "/proc/self/fd/%d", *descriptor);
    for (int attempt = 0; attempt < MOST_NAMES; attempt++) {
        const char *path = NULL;
        CHIME_KEEP(path, chime_arena_print(out->arena, "%s.chime-%ld-%d", out->folder,
                                           (long)getpid(), attempt));
        const int result = *descriptor < 0
                               ? open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)
                               : linkat(AT_FDCWD, nameless, AT_FDCWD, path, AT_SYMLINK_FOLLOW);
        if (result >= 0) {
            *descriptor = *descriptor < 0 ? result : *descriptor;
            out->temporary = path;
            return CHIME_OK;
        }
        if (errno != EEXIST) {
            break;
        }
    }
    return fail_to_write(out);
}

/* Where the system allows, the file has no name until it is whole, so a kill leaves no litter. */
static chime_status open_temporary(output *out)
{
    int descriptor = -1;
#ifdef O_TMPFILE
    if (access("/proc/self/fd", X_OK) == 0) {
        descriptor = open(out->folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
    }
#endif
    if (descriptor < 0) {
        CHIME_TRY(name_temporary(out, &descriptor));
    }
    out->stream = fdopen(descriptor, "w");
    if (!out->stream) {
        close(descriptor);
        return fail_to_write(out);
    }
    return CHIME_OK;
}

/* `old` describes the file that is there now, or is NULL. */
static chime_status replace(output *out, const struct stat *old)
{
    if (old && access(out->name, W_OK) != 0) {
        return fail_to_write(out);
    }
    CHIME_TRY(follow_links(out));
    CHIME_TRY(open_temporary(out));
    int descriptor = fileno(out->stream);
    if (old) {
        fchmod(descriptor, old->st_mode & 0777); /* some file systems have no permissions */
    }
    CHIME_TRY(print(out, out->stream));
    if (fsync(descriptor) != 0 && errno != EINVAL) {
        return fail_to_write(out);
    }
    if (!out->temporary) {
        CHIME_TRY(name_temporary(out, &descriptor));
    }
    if (rename(out->temporary, out->target) != 0) {
        return fail_to_write(out);
    }
    out->temporary = NULL;
    return CHIME_OK;
}

static bool is_open_as(const struct stat *file, int descriptor)
{
    struct stat other;
    return fstat(descriptor, &other) == 0 && other.st_dev == file->st_dev &&
           other.st_ino == file->st_ino;
}

static chime_status write_output(output *out)
{
    struct stat old;
    if (strcmp(out->name, "-") == 0) {
        out->name = "standard output";
        return print(out, stdout);
    }
    if (stat(out->name, &old) != 0) {
        return errno == ENOENT ? replace(out, NULL) : fail_to_write(out);
    }
    /* /dev/stdout may stand for a regular file that the shell is appending to. */
    if (is_open_as(&old, STDOUT_FILENO) || is_open_as(&old, STDERR_FILENO)) {
        return print(out, is_open_as(&old, STDOUT_FILENO) ? stdout : stderr);
    }
    if (S_ISREG(old.st_mode)) {
        return replace(out, &old);
    }
    out->stream = fopen(out->name, "we");
    return out->stream ? print(out, out->stream) : fail_to_write(out);
}

chime_status chime_output_write(chime_arena *arena, const char *path, chime_output_writer *writer,
                                const void *context)
{
    chime_arena scratch = chime_arena_open(arena->error);
    output out = {.arena = &scratch, .name = path, .writer = writer, .context = context};
    const chime_status status = write_output(&out);
    if (out.stream) {
        fclose(out.stream);
    }
    if (out.temporary) {
        unlink(out.temporary);
    }
    chime_arena_close(&scratch);
    return status;
}
