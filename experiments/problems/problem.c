#include "experiments/problems/problem.h"

#include "solvers/files/matrix_file.h"
#include "support/names.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

static bool names_a_file(const char *text)
{
    char name[64] = {0};
    memcpy(name, text, CHIME_MIN(strcspn(text, ":"), sizeof name - 1));
    chime_name_search search = chime_name_search_for(chime_trim(name));
    for (int k = 0; k < chime_problems.count; k++) {
        if (chime_name_offer(&search, chime_problems.entries[k]->name)) {
            return false;
        }
    }
    return strcmp(text, "-") == 0 || strpbrk(name, "/.") || access(text, F_OK) == 0;
}

/* "a/b.c.mtx.gz" is "b.c". */
static char *name_of_file(chime_arena *arena, const char *path)
{
    const char *slash = strrchr(path, '/');
    char *name = chime_arena_print(arena, "%s",
                                   strcmp(path, "-") == 0 ? "stdin"
                                   : slash                ? slash + 1
                                                          : path);
    for (bool again = name != NULL; again;) {
        char *ending = strrchr(name, '.');
        again = ending && ending > name && strcasecmp(ending, ".gz") == 0;
        if (ending && ending > name) {
            *ending = '\0';
        }
    }
    return name;
}

static chime_status read_file(chime_arena *arena, const char *path, bool reading,
                              chime_problem *problem)
{
    chime_matrix_file file = {0};
    CHIME_TRY(reading ? chime_matrix_file_read(arena, path, &file) : CHIME_OK);
    CHIME_KEEP(problem->name, name_of_file(arena, path));
    CHIME_KEEP(problem->spec, chime_arena_print(arena, "%s", path));
    problem->matrix = file.matrix;
    problem->b = file.rhs;
    return CHIME_OK;
}

static chime_status build(chime_arena *arena, const char *text, chime_problem *problem)
{
    chime_spec spec;
    CHIME_TRY(chime_spec_parse(arena, &chime_problems, text, &spec));
    CHIME_KEEP(problem->spec, chime_arena_print(arena, "%s", chime_spec_canonical(&spec).text));
    problem->name = spec.descriptor->name;
    problem->nx = (int32_t)spec.values[0].number;
    return ((const chime_model_problem *)spec.descriptor)->build(arena, &spec, problem);
}

chime_status chime_problem_load_on_parts(chime_arena *arena, const char *text,
                                         const chime_parts *parts, bool in_pieces,
                                         chime_problem *problem)
{
    const bool first = !parts || parts->own == 0;
    *problem = (chime_problem){.tolerance = 1e-8, .max_iterations = 10000};
    if (names_a_file(text)) {
        return read_file(arena, text, first, problem);
    }
    problem->parts =
        in_pieces || !first ? parts : NULL; /* a piece is the least that brings the settings */
    CHIME_TRY_AT(arena, build(arena, text, problem), "problem '%.80s'", text);
    problem->parts = in_pieces ? parts : NULL;
    return CHIME_OK;
}

chime_status chime_problem_load(chime_arena *arena, const char *text, chime_problem *problem)
{
    return chime_problem_load_on_parts(arena, text, NULL, false, problem);
}

chime_status chime_problem_complete(chime_arena *arena, chime_problem *problem)
{
    const chime_csr *a = &problem->matrix;
    const bool given = problem->b != NULL;
    if (!given) {
        CHIME_NEW(arena, problem->b, a->rows);
    }
    problem->b_is_row_sums = true;
    for (int32_t i = 0; i < a->rows && problem->b_is_row_sums; i++) {
        double sum = 0;
        double size = 0;
        for (int32_t e = a->start[i]; e < a->start[i + 1]; e++) {
            sum += a->value[e];
            size += fabs(a->value[e]);
        }
        problem->b[i] = given ? problem->b[i] : sum;
        problem->b_is_row_sums = !given || fabs(problem->b[i] - sum) <= 1e-10 * size;
    }
    return CHIME_OK;
}
