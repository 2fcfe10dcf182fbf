#include "tests/support/tables.h"

#include "tests/testing.h"

const char *test_table_text(const chime_table *table, const chime_table *context,
                            chime_format format)
{
    char *written = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&written, &size);
    check(stream, "cannot open a stream in memory");
    assert_ok(table->arena, chime_table_write(table, context, format, stream));
    fclose(stream);
    char *text = memcpy(test_take(table->arena, (int64_t)size + 1, 1), written, size);
    free(written);
    return text;
}

chime_table test_table_parse(chime_arena *arena, const char *text)
{
    chime_table table;
    check(chime_table_parse(arena, "results", text, &table) == CHIME_OK, "%s, in\n%s",
          arena->error->message, text);
    return table;
}
