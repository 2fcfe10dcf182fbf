#include "tests/testing.h"

#include <ftw.h>
#include <unistd.h>

static chime_error error;
static chime_arena test_arena;
static const char *scratch_folder;

int test_begin(void **state)
{
    error.message[0] = '\0';
    test_arena = chime_arena_open(&error);
    scratch_folder = NULL;
    *state = &test_arena;
    return 0;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status;
    (void)type;
    (void)walk;
    return remove(path);
}

int test_end(void **state)
{
    const int failed =
        scratch_folder ? nftw(scratch_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS) : 0;
    chime_arena_close(*state);
    return failed;
}

void test_fail(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vprint_error(format, arguments);
    va_end(arguments);
    print_error("\n");
    _fail(file, line);
    abort();
}

void test_close(const char *file, int line, double actual, double expected, double tolerance)
{
    if (!(fabs(actual - expected) <= tolerance * fabs(expected))) {
        test_fail(file, line, "%.17g is not within %g of %.17g", actual, tolerance, expected);
    }
}

void *test_take(chime_arena *arena, int64_t count, size_t size)
{
    void *memory = chime_arena_take(arena, count, size);
    check(memory, "%s", arena->error->message);
    return memory;
}

const char *test_path(chime_arena *arena, const char *name)
{
    if (!scratch_folder) {
        const char *parent = getenv("TMPDIR");
        char *pattern = chime_arena_print(&test_arena, "%s/chime-XXXXXX", parent ? parent : "/tmp");
        scratch_folder = mkdtemp(pattern);
        check(scratch_folder, "cannot make %s", pattern);
    }
    return chime_arena_print(arena, "%s/%s", scratch_folder, name);
}

const char *test_file(chime_arena *arena, const char *name, const char *text)
{
    const char *path = test_path(arena, name);
    FILE *file = fopen(path, "w");
    check(file && fputs(text, file) >= 0 && fclose(file) == 0, "cannot write %s", path);
    return path;
}

const char *test_data(chime_arena *arena, const char *name)
{
    const char *folder = getenv("CHIME_TEST_DATA");
    const char *path =
        chime_arena_print(arena, "%s/%s", folder ? folder : CHIME_SOURCE_DIR "/../shared", name);
    if (access(path, R_OK) != 0) {
        print_message("%s is absent; CHIME_TEST_DATA names the folder of public data\n", path);
        skip();
    }
    return path;
}
