#include "tests/solvers/files/reading.h"

#include "support/number.h"

const char *reading_describe(chime_arena *arena, const chime_matrix_file *file)
{
    const chime_csr *a = &file->matrix;
    const char *text = "";
    for (int32_t i = 0; i < a->rows; i++) {
        for (int32_t j = 0; j < a->columns; j++) {
            text = chime_arena_print(arena, "%s%s%s", text, j ? " " : (i ? "; " : ""),
                                     chime_number_exact(chime_csr_at(a, i, j)).text);
        }
    }
    for (int32_t i = 0; file->rhs && i < a->rows; i++) {
        text = chime_arena_print(arena, "%s%s%s", text, i ? " " : " | ",
                                 chime_number_exact(file->rhs[i]).text);
    }
    return text;
}

void reading_check_matrices(chime_arena *arena, const reading_case *cases, int count)
{
    for (const reading_case *c = cases; c < cases + count; c++) {
        chime_matrix_file file;
        check(chime_matrix_file_parse(arena, "A", c->text, strlen(c->text), &file) == CHIME_OK,
              "%s\n%s", arena->error->message, c->text);
        const char *found = reading_describe(arena, &file);
        check(strcmp(found, c->expected) == 0, "[%s], not [%s]:\n%s", found, c->expected, c->text);
    }
}

void reading_check_refusals(chime_arena *arena, const reading_case *cases, int count)
{
    for (const reading_case *c = cases; c < cases + count; c++) {
        chime_matrix_file file;
        const chime_status status =
            chime_matrix_file_parse(arena, "A", c->text, strlen(c->text), &file);
        check(status == CHIME_BAD_INPUT, "status %d for\n%s", status, c->text);
        assert_contains(arena->error->message, c->expected);
    }
}
