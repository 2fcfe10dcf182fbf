#include "support/table_formats.h"

#include <errno.h>
#include <string.h>

chime_status chime_table_write(const chime_table *table, const chime_table *context,
                               chime_format format, FILE *stream)
{
    errno = 0;
    switch (format) {
    case CHIME_FORMAT_TABLE:
        chime_table_write_aligned(table, stream);
        break;
    case CHIME_FORMAT_CSV:
        chime_table_write_csv(table, stream);
        break;
    case CHIME_FORMAT_JSON:
        CHIME_TRY(chime_table_write_json(table, context, stream));
        break;
    }
    if (fflush(stream) != 0 || ferror(stream)) {
        return CHIME_FAIL(table->arena, CHIME_IO_ERROR, "cannot write the results: %s",
                          strerror(errno ? errno : EIO));
    }
    return CHIME_OK;
}

/* A bracket may also open a title above CSV, so what follows it counts too. */
static bool is_json(const char *text)
{
    static const char blanks[] = " \t\r\n";
    text += strspn(text, blanks);
    return *text == '{' || (*text == '[' && strchr("{[]", text[1 + strspn(text + 1, blanks)]));
}

chime_status chime_table_parse(chime_arena *arena, const char *name, const char *text,
                               chime_table *table)
{
    *table = chime_table_open(arena);
    return is_json(text) ? chime_table_parse_json(name, text, table)
                         : chime_table_parse_csv(name, text, table);
}

chime_status chime_table_csv_writer(FILE *stream, const void *table)
{
    return chime_table_write(table, NULL, CHIME_FORMAT_CSV, stream);
}
