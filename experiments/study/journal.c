#include "experiments/study/journal.h"

#include "experiments/study/digest.h"
#include "support/output.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define HEADER "chime journal 1 of the study "
#define ADVICE "choose another folder with --output"

enum { HEX_DIGITS = 16, PREFIX_SIZE = 2 * (HEX_DIGITS + 1) };

typedef struct chime_journal_entry {
    uint64_t key;
    const char *json;
} entry;

static chime_status fail_on(const chime_journal *journal, const char *path, const char *action)
{
    return CHIME_FAIL(journal->arena, CHIME_IO_ERROR, "%s: cannot %s: %s", path, action,
                      strerror(errno));
}

static uint64_t checksum(uint64_t key, const char *json)
{
    return chime_digest_text(key, json);
}

/* The place that `key` has or would have. */
static int place_for(const chime_journal *journal, uint64_t key)
{
    int low = 0;
    for (int high = journal->entry_count; low < high;) {
        const int middle = low + (high - low) / 2;
        if (journal->entries[middle].key < key) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

int chime_journal_find(const chime_journal *journal, uint64_t key)
{
    const int place = place_for(journal, key);
    return place < journal->entry_count && journal->entries[place].key == key ? place : -1;
}

static chime_status remember(chime_journal *journal, entry added)
{
    const int place = place_for(journal, added.key);
    CHIME_GROW(journal->arena, journal->entries, journal->entry_count + 1);
    memmove(&journal->entries[place + 1], &journal->entries[place],
            (journal->entry_count++ - place) * sizeof added);
    journal->entries[place] = added;
    return CHIME_OK;
}

static chime_status take_line(chime_journal *journal, const char *line)
{
    const uint64_t key = strtoull(line, NULL, 16);
    if (strlen(line) < PREFIX_SIZE ||
        strtoull(line + HEX_DIGITS, NULL, 16) != checksum(key, line + PREFIX_SIZE)) {
        journal->damaged_count++;
        return CHIME_OK;
    }
    return remember(journal, (entry){key, line + PREFIX_SIZE});
}

static chime_status check_owner(const chime_journal *journal, const char *text, const char *study)
{
    if (strncmp(text, HEADER, strlen(HEADER)) != 0 || !strchr(text, '\n')) {
        return CHIME_FAIL(journal->arena, CHIME_BAD_INPUT,
                          "%s is not a journal that this Chime can read; " ADVICE, journal->path);
    }
    const char *owner = text + strlen(HEADER);
    const size_t length = strcspn(owner, "\n");
    if (length != strlen(study) || strncmp(owner, study, length) != 0) {
        return CHIME_FAIL(journal->arena, CHIME_BAD_INPUT,
                          "%s belongs to the study '%.*s', not to '%s'; " ADVICE, journal->path,
                          (int)CHIME_MIN(length, 80), owner, study);
    }
    return CHIME_OK;
}

/* The bytes are read as they are, since a crash may leave anything after the last whole line. */
static chime_status read_entries(chime_journal *journal, const char *study)
{
    struct stat file;
    char *text = NULL;
    if (fstat(journal->file, &file) != 0) {
        return fail_on(journal, journal->path, "read");
    }
    CHIME_NEW(journal->arena, text, file.st_size + 1);
    for (ssize_t have = 0, got = 0; have < file.st_size; have += got) {
        got = read(journal->file, text + have, file.st_size - have);
        if (got <= 0) {
            return fail_on(journal, journal->path, "read");
        }
    }
    CHIME_TRY(check_owner(journal, text, study));
    char *line = text + strcspn(text, "\n") + 1;
    for (char *end = NULL; (end = memchr(line, '\n', text + file.st_size - line)); line = end + 1) {
        *end = '\0';
        CHIME_TRY(take_line(journal, line));
    }
    const bool torn = line - text < file.st_size;
    return torn && ftruncate(journal->file, line - text) != 0
               ? fail_on(journal, journal->path, "write")
               : CHIME_OK;
}

static chime_status write_header(FILE *stream, const void *study)
{
    fprintf(stream, HEADER "%s\n", (const char *)study);
    return CHIME_OK;
}

static chime_status lock_folder(chime_journal *journal, const char *folder)
{
    char *path = NULL;
    CHIME_KEEP(path, chime_arena_print(journal->arena, "%s/", folder));
    for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        if (mkdir(path, 0777) != 0 && errno != EEXIST) {
            return fail_on(journal, path, "make the folder");
        }
    }
    journal->lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (journal->lock < 0) {
        return fail_on(journal, folder, "open the folder");
    }
    /* A file system that has no locks fails in some other way, and is used without. */
    if (flock(journal->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        return CHIME_FAIL(journal->arena, CHIME_BAD_INPUT,
                          "%s: a study is running in this folder now", folder);
    }
    return CHIME_OK;
}

chime_status chime_journal_open(chime_arena *arena, const char *folder, const char *study,
                                const char *const *outputs, chime_journal *journal)
{
    struct stat file;
    *journal = (chime_journal){arena, .lock = -1, .file = -1};
    CHIME_KEEP(journal->path, chime_arena_print(arena, "%s/" CHIME_JOURNAL_NAME, folder));
    CHIME_TRY(lock_folder(journal, folder));
    if (lstat(journal->path, &file) != 0) {
        for (; *outputs; outputs++) {
            if (fstatat(journal->lock, *outputs, &file, AT_SYMLINK_NOFOLLOW) == 0) {
                return CHIME_FAIL(arena, CHIME_BAD_INPUT,
                                  "%s/%s is not from this study, and would be replaced; " ADVICE,
                                  folder, *outputs);
            }
        }
        CHIME_TRY(chime_output_write(arena, journal->path, write_header, study));
    }
    journal->file = open(journal->path, O_RDWR | O_APPEND | O_CLOEXEC);
    return journal->file < 0 ? fail_on(journal, journal->path, "open")
                             : read_entries(journal, study);
}

void chime_journal_close(chime_journal *journal)
{
    if (journal->file >= 0) {
        close(journal->file);
    }
    if (journal->lock >= 0) {
        close(journal->lock);
    }
    journal->file = journal->lock = -1;
}

chime_status chime_journal_rows(chime_arena *arena, const chime_journal *journal, int place,
                                chime_table *rows)
{
    return chime_table_parse(arena, journal->path, journal->entries[place].json, rows);
}

static chime_status one_line_of_json(chime_arena *arena, const chime_table *rows, char **json)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream) {
        return CHIME_FAIL(arena, CHIME_NO_MEMORY, "out of memory while writing JSON");
    }
    const chime_status status = chime_table_write(rows, NULL, CHIME_FORMAT_JSON, stream);
    fclose(stream);
    *json = status == CHIME_OK ? chime_arena_print(arena, "%s", text) : NULL;
    free(text);
    for (char *end = *json; end && (end = strchr(end, '\n'));) {
        *end = ' ';
    }
    return status == CHIME_OK && !*json ? CHIME_NO_MEMORY : status;
}

chime_status chime_journal_add(chime_journal *journal, uint64_t key, const chime_table *rows)
{
    if (chime_journal_find(journal, key) >= 0) {
        return CHIME_OK;
    }
    char *json = NULL;
    CHIME_TRY(one_line_of_json(journal->arena, rows, &json));
    if (dprintf(journal->file, "%016" PRIx64 " %016" PRIx64 " %s\n", key, checksum(key, json),
                json) < 0) {
        return fail_on(journal, journal->path, "write");
    }
    return remember(journal, (entry){key, json});
}

chime_status chime_journal_sync(const chime_journal *journal)
{
    return fdatasync(journal->file) != 0 && errno != EINVAL
               ? fail_on(journal, journal->path, "write")
               : CHIME_OK;
}
