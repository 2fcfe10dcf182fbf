#include "support/input.h"
#include "support/output.h"
#include "tests/testing.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static chime_status print_text(FILE *stream, const void *text)
{
    fputs(text, stream);
    return CHIME_OK;
}

static chime_status print_and_fail(FILE *stream, const void *text)
{
    fputs(text, stream);
    fflush(stream);
    return CHIME_BREAKDOWN;
}

static void holds(chime_arena *arena, const char *path, const char *expected)
{
    chime_text text;
    assert_ok(arena, chime_text_read(arena, path, &text));
    assert_string_equal(text.bytes, expected);
}

static int files_in_folder(chime_arena *arena)
{
    DIR *folder = opendir(test_path(arena, ""));
    check(folder, "cannot list the folder");
    int count = -2; /* for "." and ".." */
    while (readdir(folder)) {
        count++;
    }
    closedir(folder);
    return count;
}

static mode_t mode_of(const char *path)
{
    struct stat status;
    assert_int_equal(lstat(path, &status), 0);
    return status.st_mode;
}

static void a_file_is_made_then_replaced(void **state)
{
    chime_arena *arena = *state;
    const char *path = test_path(arena, "out");
    umask(027);
    assert_ok(arena, chime_output_write(arena, path, print_text, "first\n"));
    assert_int_equal(mode_of(path) & 0777, 0640);
    assert_int_equal(chmod(path, 0600), 0);
    assert_ok(arena, chime_output_write(arena, path, print_text, "next\n"));
    holds(arena, path, "next\n");
    assert_int_equal(mode_of(path) & 0777, 0600);
    assert_int_equal(files_in_folder(arena), 1);
}

static void a_failure_leaves_the_old_file(void **state)
{
    chime_arena *arena = *state;
    const char *path = test_file(arena, "out", "old\n");
    assert_int_equal(chime_output_write(arena, path, print_and_fail, "new\n"), CHIME_BREAKDOWN);
    assert_int_equal(chime_output_write(arena, test_path(arena, "other"), print_and_fail, "new\n"),
                     CHIME_BREAKDOWN);

    /* A limit on the size of files stands in for a full disk. */
    struct rlimit limit;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &limit), 0);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, limit.rlim_max});
    const chime_status status = chime_output_write(arena, path, print_text, "too long\n");
    setrlimit(RLIMIT_FSIZE, &limit);
    assert_fails(arena, status, CHIME_IO_ERROR, "out: cannot write: File too large");
    holds(arena, path, "old\n");
    assert_int_equal(files_in_folder(arena), 1);
}

static void a_bad_path_is_named(void **state)
{
    chime_arena *arena = *state;
    assert_fails(arena, chime_output_write(arena, test_path(arena, "no/out"), print_text, "x"),
                 CHIME_IO_ERROR, "no/out: cannot write: No such file");
    assert_fails(arena, chime_output_write(arena, test_path(arena, ""), print_text, "x"),
                 CHIME_IO_ERROR, "Is a directory");
}

static void a_link_is_followed(void **state)
{
    chime_arena *arena = *state;
    const char *link = test_path(arena, "link");
    assert_int_equal(symlink("target", link), 0);
    assert_ok(arena, chime_output_write(arena, link, print_text, "first\n"));
    assert_ok(arena, chime_output_write(arena, link, print_text, "next\n"));
    assert_true(S_ISLNK(mode_of(link)));
    holds(arena, test_path(arena, "target"), "next\n");
}

static void pipes_and_devices_are_written_in_place(void **state)
{
    chime_arena *arena = *state;
    const char *path = test_path(arena, "pipe");
    assert_int_equal(mkfifo(path, 0600), 0);
    const int reader = open(path, O_RDONLY | O_NONBLOCK);
    check(reader >= 0, "cannot open the pipe");
    assert_ok(arena, chime_output_write(arena, path, print_text, "piped"));
    char got[8] = "";
    assert_int_equal(read(reader, got, sizeof got - 1), 5);
    close(reader);
    assert_string_equal(got, "piped");
    assert_true(S_ISFIFO(mode_of(path))); /* only now is it safe to try a real device */
    assert_fails(arena, chime_output_write(arena, "/dev/full", print_text, "x"), CHIME_IO_ERROR,
                 "/dev/full: cannot write: No space left");
}

static void standard_output_is_appended_to(void **state)
{
    chime_arena *arena = *state;
    const char *path = test_file(arena, "log", "0\n");
    fflush(stdout);
    const int saved = dup(STDOUT_FILENO);
    const int log = open(path, O_WRONLY | O_APPEND);
    check(saved >= 0 && log >= 0 && dup2(log, STDOUT_FILENO) >= 0, "cannot redirect");
    const bool written = chime_output_write(arena, "-", print_text, "1\n") == CHIME_OK &&
                         chime_output_write(arena, path, print_text, "2\n") == CHIME_OK;
    dup2(saved, STDOUT_FILENO);
    close(saved);
    close(log);
    check(written, "%s", arena->error->message);
    holds(arena, path, "0\n1\n2\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_file_is_made_then_replaced),
        TEST(a_failure_leaves_the_old_file),
        TEST(a_bad_path_is_named),
        TEST(a_link_is_followed),
        TEST(pipes_and_devices_are_written_in_place),
        TEST(standard_output_is_appended_to),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
