/* CSV by RFC 4180, with '\n' at the end of a line. */
#include "support/number.h"
#include "support/table_formats.h"

#include <math.h>
#include <string.h>

/* Beyond what the RFC asks for: whatever a lenient reader would split, trim or skip. */
static bool needs_quotes(const char *text)
{
    return !*text || strpbrk(text, ",\"\r\n;\t") || strchr(" #{[", text[0]) ||
           text[strlen(text) - 1] == ' ' || chime_cell_is_missing(text);
}

static void write_text(const char *text, bool among_numbers, FILE *stream)
{
    const char *quote = among_numbers || needs_quotes(text) ? "\"" : "";
    fprintf(stream, "%s%s", quote, chime_cell_needs_guard(text) ? "'" : "");
    for (; *text; text++) {
        if (*text == '"') {
            fputc('"', stream);
        }
        fputc(*text, stream);
    }
    fputs(quote, stream);
}

static bool holds_numbers(const chime_table *table, int column)
{
    for (int row = 0; row < table->row_count; row++) {
        if (!isnan(chime_table_row(table, row)[column].number)) {
            return true;
        }
    }
    return false;
}

void chime_table_write_csv(const chime_table *table, FILE *stream)
{
    const int last = table->column_count - 1;
    bool numeric[CHIME_MAX_COLUMNS] = {false};
    for (int k = 0; k <= last; k++) {
        numeric[k] = holds_numbers(table, k);
        write_text(table->columns[k], false, stream);
        fputc(k < last ? ',' : '\n', stream);
    }
    for (int row = 0; row < table->row_count; row++) {
        const chime_cell *cells = chime_table_row(table, row);
        for (int k = 0; k <= last; k++) {
            if (cells[k].text) {
                write_text(cells[k].text, numeric[k], stream);
            } else if (!isnan(cells[k].number)) {
                fputs(chime_number_exact(cells[k].number).text, stream);
            }
            fputc(k < last ? ',' : '\n', stream);
        }
    }
}
