/* The C side of analysis/chime_plot/boot.py, which describes the exchange. */
#include "analysis/python.h"

#include "support/embedded.h"
#include "support/names.h"
#include "support/table.h"

#include <errno.h>
#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern const chime_embedded_file chime_plot_files[];

enum { STREAM_COUNT = 3, REFUSED = 2 };

/* Nameless files in place of pipes: neither side can block the other, and nothing is left behind.
 */
typedef struct exchange {
    chime_arena *arena;
    FILE *streams[STREAM_COUNT]; /* by Python's descriptor */
    const char *boot;
    const char *python; /* the last that was tried */
    bool ready;         /* the last Python imported matplotlib */
    int ending;         /* its status, from waitpid() */
} exchange;

static chime_status fail_with_errno(const exchange *talk, const char *action)
{
    return CHIME_FAIL(talk->arena, CHIME_IO_ERROR, "cannot %s for plotting: %s", action,
                      strerror(errno));
}

/* An empty file, in place of any earlier one. */
static chime_status open_stream(exchange *talk, int descriptor)
{
    if (talk->streams[descriptor]) {
        fclose(talk->streams[descriptor]);
    }
    talk->streams[descriptor] = tmpfile();
    return talk->streams[descriptor] ? CHIME_OK : fail_with_errno(talk, "make a temporary file");
}

static chime_status write_input(exchange *talk, chime_output_writer *request, const void *context)
{
    chime_table modules = chime_table_open(talk->arena);
    for (const chime_embedded_file *file = chime_plot_files; file->name; file++) {
        const chime_field fields[] = {chime_text_field("name", file->name),
                                      chime_text_field("text", file->text)};
        CHIME_TRY(chime_table_append(&modules, fields, CHIME_COUNT(fields)));
        talk->boot = strcmp(file->name, "boot") == 0 ? file->text : talk->boot;
    }
    CHIME_TRY(open_stream(talk, STDIN_FILENO));
    FILE *input = talk->streams[STDIN_FILENO];
    fputc('[', input);
    CHIME_TRY(chime_table_write(&modules, NULL, CHIME_FORMAT_JSON, input));
    fputc(',', input);
    CHIME_TRY(request(input, context));
    fputc(']', input);
    return fflush(input) != 0 || ferror(input) ? fail_with_errno(talk, "write a temporary file")
                                               : CHIME_OK;
}

/* Starts in the root folder, so that no module or matplotlibrc is taken from the user's. */
static bool spawn(const exchange *talk, const char *python, pid_t *child)
{
    char *const arguments[] = {(char *)python, "-c", (char *)talk->boot, NULL};
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) != 0) {
        return false;
    }
    bool failed = posix_spawn_file_actions_addchdir_np(&actions, "/") != 0;
    for (int k = 0; k < STREAM_COUNT; k++) {
        failed |= posix_spawn_file_actions_adddup2(&actions, fileno(talk->streams[k]), k) != 0;
    }
    failed = failed || posix_spawnp(child, python, &actions, NULL, arguments, environ) != 0;
    posix_spawn_file_actions_destroy(&actions);
    return !failed;
}

/* A Python that is absent, or lacks matplotlib, is no failure: it leaves `ready` false. */
static chime_status try_python(exchange *talk, const char *python)
{
    CHIME_TRY(open_stream(talk, STDOUT_FILENO));
    CHIME_TRY(open_stream(talk, STDERR_FILENO));
    lseek(fileno(talk->streams[STDIN_FILENO]), 0, SEEK_SET);
    talk->python = python;
    pid_t child;
    if (!spawn(talk, python, &child)) {
        return CHIME_OK;
    }
    while (waitpid(child, &talk->ending, 0) < 0) {
        if (errno != EINTR) {
            return fail_with_errno(talk, "wait for Python");
        }
    }
    char line[16];
    rewind(talk->streams[STDOUT_FILENO]);
    talk->ready =
        fgets(line, sizeof line, talk->streams[STDOUT_FILENO]) && strcmp(line, "ready\n") == 0;
    if (WIFSIGNALED(talk->ending)) {
        return CHIME_FAIL(talk->arena, CHIME_IO_ERROR, "plotting was stopped: %s: %s", python,
                          strsignal(WTERMSIG(talk->ending)));
    }
    return CHIME_OK;
}

static chime_status try_chosen(exchange *talk, const char *chosen)
{
    const char *python = chosen;
    char folder[PATH_MAX];
    if (chosen[0] != '/' && strchr(chosen, '/') && getcwd(folder, sizeof folder)) {
        CHIME_KEEP(python, chime_arena_print(talk->arena, "%s/%s", folder, chosen));
    }
    CHIME_TRY(try_python(talk, python));
    return talk->ready
               ? CHIME_OK
               : CHIME_FAIL(talk->arena, CHIME_NOT_APPLICABLE,
                            "CHIME_PYTHON is '%s', which is not a Python with matplotlib", chosen);
}

/* The first python3 on PATH is often a private one that does not see the system's packages. */
static chime_status search_path(exchange *talk)
{
    char *folders = NULL;
    const char *path = getenv("PATH");
    CHIME_KEEP(folders, chime_arena_print(talk->arena, "%s:/usr/bin", path ? path : ""));
    while (folders && !talk->ready) {
        const char *python = NULL;
        CHIME_KEEP(python, chime_arena_print(talk->arena, "%s/python3", strsep(&folders, ":")));
        if (python[0] == '/' && access(python, X_OK) == 0) {
            CHIME_TRY(try_python(talk, python));
        }
    }
    return talk->ready ? CHIME_OK
                       : CHIME_FAIL(talk->arena, CHIME_NOT_APPLICABLE,
                                    "plots need matplotlib, and no python3 on PATH has it; install "
                                    "python3-matplotlib, or set CHIME_PYTHON to a Python with it");
}

/* Python's last line names the cause, after any warnings or a traceback. */
static chime_status fail_as_python_did(const exchange *talk)
{
    char line[400];
    char last[sizeof line] = "no reason was given";
    bool starts_line = true;
    rewind(talk->streams[STDERR_FILENO]);
    while (fgets(line, sizeof line, talk->streams[STDERR_FILENO])) {
        if (starts_line && line[0] != '\n') {
            memcpy(last, line, sizeof last);
        }
        starts_line = strchr(line, '\n') != NULL;
    }
    return WEXITSTATUS(talk->ending) == REFUSED
               ? CHIME_FAIL(talk->arena, CHIME_BAD_INPUT, "%s", chime_trim(last))
               : CHIME_FAIL(talk->arena, CHIME_IO_ERROR, "plotting failed: %s", chime_trim(last));
}

static chime_status search(exchange *talk)
{
    const char *chosen = getenv("CHIME_PYTHON");
    return chosen && *chosen ? try_chosen(talk, chosen) : search_path(talk);
}

static void close_streams(const exchange *talk, const FILE *kept)
{
    for (int k = 0; k < STREAM_COUNT; k++) {
        if (talk->streams[k] && talk->streams[k] != kept) {
            fclose(talk->streams[k]);
        }
    }
}

chime_status chime_python_find(chime_arena *arena, const char **python)
{
    exchange talk = {.arena = arena, .boot = "import matplotlib; print('ready')"};
    CHIME_TRY(open_stream(&talk, STDIN_FILENO));
    const chime_status status = search(&talk);
    *python = talk.python;
    close_streams(&talk, NULL);
    return status;
}

static chime_status run(exchange *talk, chime_output_writer *request, const void *context)
{
    CHIME_TRY(write_input(talk, request, context));
    CHIME_TRY(search(talk));
    return WEXITSTATUS(talk->ending) == 0 ? CHIME_OK : fail_as_python_did(talk);
}

chime_status chime_python_run(chime_arena *arena, chime_output_writer *request, const void *context,
                              FILE **reply)
{
    exchange talk = {.arena = arena};
    const chime_status status = run(&talk, request, context);
    *reply = status == CHIME_OK ? talk.streams[STDOUT_FILENO] : NULL;
    close_streams(&talk, *reply);
    return status;
}
