#include "experiments/study/report.h"

#include "support/input.h"
#include "support/output.h"

#include <dirent.h>
#include <string.h>
#include <unistd.h>

/* In plots/: the names of the pictures that the study drew. Any other file there is the user's. */
#define DRAWN_LIST ".drawn"

typedef struct listing {
    const char *plots;
    const char *known; /* names to leave out, each between two '/' */
} listing;

static chime_status remove_old(chime_arena *arena, const char *folder, const char *list_path)
{
    const char *path = NULL;
    CHIME_KEEP(path, chime_arena_print(arena, "%s/report.html", folder));
    unlink(path);
    if (access(list_path, F_OK) != 0) {
        return CHIME_OK;
    }
    chime_text list;
    CHIME_TRY(chime_text_read(arena, list_path, &list));
    for (char *name = NULL; (name = strsep(&list.bytes, "\n"));) {
        if (*name && !strchr(name, '/')) {
            CHIME_KEEP(path, chime_arena_print(arena, "%s/plots/%s", folder, name));
            unlink(path);
        }
    }
    unlink(list_path);
    return CHIME_OK;
}

static chime_status note_files(chime_arena *arena, listing *files)
{
    DIR *folder = opendir(files->plots);
    for (const struct dirent *file = NULL; files->known && folder && (file = readdir(folder));) {
        files->known = chime_arena_print(arena, "%s%s/", files->known, file->d_name);
    }
    if (folder) {
        closedir(folder);
    }
    return files->known ? CHIME_OK : CHIME_NO_MEMORY;
}

static chime_status write_new_names(FILE *stream, const void *context)
{
    const listing *files = context;
    DIR *folder = opendir(files->plots);
    for (const struct dirent *file = NULL; folder && (file = readdir(folder));) {
        char marked[sizeof file->d_name + 2];
        snprintf(marked, sizeof marked, "/%s/", file->d_name);
        if (*file->d_name != '.' && !strstr(files->known, marked)) {
            fprintf(stream, "%s\n", file->d_name);
        }
    }
    if (folder) {
        closedir(folder);
    }
    return CHIME_OK;
}

chime_status chime_study_report(chime_arena *arena, const chime_study *study,
                                const chime_findings *findings, const char *folder)
{
    listing files = {.known = "/"};
    const char *list_path = NULL;
    CHIME_KEEP(files.plots, chime_arena_print(arena, "%s/plots", folder));
    CHIME_KEEP(list_path, chime_arena_print(arena, "%s/" DRAWN_LIST, files.plots));
    CHIME_TRY(remove_old(arena, folder, list_path));
    CHIME_TRY(note_files(arena, &files));
    const char *summary = study->summary;
    for (int k = 0; k < findings->notice_count; k++) {
        CHIME_KEEP(summary, chime_arena_print(arena, "%s\n%s", summary, findings->notices[k]));
    }
    CHIME_TRY(chime_report(arena, study->title, summary, findings->sections,
                           findings->section_count, folder));
    return access(files.plots, F_OK) == 0
               ? chime_output_write(arena, list_path, write_new_names, &files)
               : CHIME_OK;
}
