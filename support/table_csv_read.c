/* From the cells of a CSV file to a table: column names, and numbers in either decimal style. */
#include "support/names.h"
#include "support/table_formats.h"
#include "support/table_sheet.h"

#include <math.h>
#include <string.h>

enum { LARGEST_FILE_BYTES = 1 << 30 };

typedef struct csv_reader {
    chime_table *table;
    chime_arena *scratch;
    chime_sheet sheet;
    const char **names;          /* one per cell of the header; "" for an unnamed column */
    int *number_lead;            /* for each of them: its numbers, less its texts */
    bool point_seen, comma_seen; /* the decimal marks of the numbers that have only one reading */
} csv_reader;

static const char *unguarded(const char *text)
{
    return text + (*text == '\'' && chime_cell_needs_guard(text));
}

static const char *column_name(char *heading)
{
    heading = chime_trim(heading);
    for (char *c = heading; *c; c++) {
        if (*c >= 'A' && *c <= 'Z') {
            *c += 'a' - 'A';
        } else if (*c == ' ') {
            *c = '_';
        }
    }
    return heading;
}

static chime_status read_header(csv_reader *reader, const chime_record *header)
{
    chime_table *table = reader->table;
    CHIME_NEW(reader->scratch, reader->names, header->count);
    for (int k = 0; k < header->count; k++) {
        char *heading = NULL;
        CHIME_KEEP(heading,
                   chime_arena_print(reader->scratch, "%s", unguarded(header->cells[k].text)));
        const char *name = reader->names[k] = column_name(heading);
        if (chime_table_column(table, name) >= 0) {
            return CHIME_FAIL(table->arena, CHIME_BAD_INPUT, "two columns are named '%.60s'", name);
        }
        if (*name) {
            int place = 0;
            CHIME_TRY(chime_table_add_column(table, name, &place));
        }
    }
    return CHIME_OK;
}

static bool is_text(chime_sheet_cell cell)
{
    return *cell.text && !chime_cell_is_number(cell.text) &&
           (cell.quoted || !chime_cell_is_missing(cell.text));
}

/* Finds the decimal marks in use, and which columns hold numbers. */
static chime_status survey(csv_reader *reader)
{
    const int width = reader->sheet.records[0].count;
    CHIME_NEW(reader->scratch, reader->number_lead, width);
    for (int row = 1; row < reader->sheet.count; row++) {
        const chime_record *record = &reader->sheet.records[row];
        for (int k = 0; k < CHIME_MIN(record->count, width) && !record->commented; k++) {
            const bool by_point = !isnan(chime_cell_number(record->cells[k].text, '.'));
            const bool by_comma = !isnan(chime_cell_number(record->cells[k].text, ','));
            reader->point_seen |= by_point && !by_comma;
            reader->comma_seen |= by_comma && !by_point;
            reader->number_lead[k] += (by_point || by_comma) - is_text(record->cells[k]);
        }
    }
    return CHIME_OK;
}

/* The decimal mark to assume for "1.234" or "1,234", or 0 where the file leaves it open. */
static char decimal_mark_for(const csv_reader *reader, const char *text)
{
    const char separator = reader->sheet.separator;
    if (strchr(text, '.')) {
        return !reader->comma_seen && (reader->point_seen || separator != ';') ? '.' : 0;
    }
    if (separator == ';') {
        return reader->comma_seen || !reader->point_seen ? ',' : 0;
    }
    if (reader->point_seen == reader->comma_seen) {
        return 0;
    }
    return reader->point_seen ? '.' : ',';
}

/* "12 ms" or "#DIV/0!", which would be lost unnoticed among numbers; but not "auto" or ">300". */
static bool is_spoilt_number(const char *text)
{
    char number[64];
    snprintf(number, sizeof number, "%s", text);
    for (size_t end = strlen(number); end > 0 && !strchr("0123456789", number[end - 1]); end--) {
        number[end - 1] = '\0';
    }
    return chime_cell_is_number(number) || *text == '#';
}

static chime_status read_text(const csv_reader *reader, int place, chime_sheet_cell cell)
{
    chime_table *table = reader->table;
    const char *column = reader->names[place];
    if (reader->number_lead[place] >= 0 && !cell.quoted && is_spoilt_number(cell.text)) {
        return CHIME_FAIL(table->arena, CHIME_BAD_INPUT,
                          "%.60s '%.60s' is not a number, unlike others in its column; correct it, "
                          "or quote it if it is text",
                          column, cell.text);
    }
    return chime_table_set(table, table->row_count - 1,
                           chime_text_field(column, unguarded(cell.text)));
}

static chime_status read_cell(const csv_reader *reader, int place, chime_sheet_cell cell)
{
    if (is_text(cell)) {
        return read_text(reader, place, cell);
    }
    chime_table *table = reader->table;
    const char *column = reader->names[place];
    const double by_point = chime_cell_number(cell.text, '.');
    const double by_comma = chime_cell_number(cell.text, ',');
    double number = isnan(by_point) ? by_comma : by_point;
    if (islessgreater(by_point, by_comma)) {
        const char mark = decimal_mark_for(reader, cell.text);
        if (!mark) {
            return CHIME_FAIL(
                table->arena, CHIME_BAD_INPUT,
                "%.60s '%s' may have decimals or thousands; save the file with one "
                "decimal mark and no thousands separators, or add a 0 to the decimals",
                column, cell.text);
        }
        number = mark == '.' ? by_point : by_comma;
    }
    return chime_table_set(table, table->row_count - 1, chime_number_field(column, number));
}

/* Files that were joined end to end repeat their header. */
static bool repeats(const chime_record *record, const chime_record *header)
{
    bool same = record->count == header->count;
    for (int k = 0; same && k < record->count; k++) {
        same = strcmp(record->cells[k].text, header->cells[k].text) == 0;
    }
    return same;
}

static chime_status read_row(const csv_reader *reader, const chime_record *record)
{
    chime_arena *arena = reader->table->arena;
    const chime_record *header = &reader->sheet.records[0];
    int width = header->count;
    while (width > 1 && !*reader->names[width - 1]) {
        width--;
    }
    if (repeats(record, header) || (record->commented && record->count < width)) {
        return CHIME_OK;
    }
    if (record->commented) {
        return CHIME_FAIL(arena, CHIME_BAD_INPUT,
                          "this may be a comment or a row; delete it, or quote its first cell");
    }
    if (record->count < width) {
        return CHIME_FAIL(arena, CHIME_BAD_INPUT,
                          "the row ends after %d of the %d columns named on line %d", record->count,
                          width, header->line);
    }
    CHIME_TRY(chime_table_append(reader->table, NULL, 0));
    for (int k = 0; k < record->count; k++) {
        if (k < width && *reader->names[k]) {
            CHIME_TRY(read_cell(reader, k, record->cells[k]));
        } else if (k > 0 && *record->cells[k].text) { /* R and pandas number the rows in column 0 */
            return CHIME_FAIL(arena, CHIME_BAD_INPUT,
                              "'%.60s' is in column %d, which has no name on line %d; a cell that "
                              "holds the separator needs quotes",
                              record->cells[k].text, k + 1, header->line);
        }
    }
    return CHIME_OK;
}

static chime_status read_sheet(csv_reader *reader, const char *name, const char *text)
{
    chime_arena *arena = reader->table->arena;
    if (strlen(text) > LARGEST_FILE_BYTES) {
        return CHIME_FAIL(arena, CHIME_BAD_INPUT, "%s: a table is at most 1 GiB", name);
    }
    CHIME_TRY(chime_sheet_split(reader->scratch, text, &reader->sheet));
    if (reader->sheet.count == 0) {
        return CHIME_FAIL(arena, CHIME_BAD_INPUT, "%s:1: no line names the columns", name);
    }
    CHIME_TRY(survey(reader));
    for (int k = 0; k < reader->sheet.count; k++) {
        const chime_record *record = &reader->sheet.records[k];
        if (record->fault) {
            return CHIME_FAIL(arena, CHIME_BAD_INPUT, "%s:%d: %s", name, record->line,
                              record->fault);
        }
        CHIME_TRY_AT(arena, k == 0 ? read_header(reader, record) : read_row(reader, record),
                     "%s:%d", name, record->line);
    }
    return CHIME_OK;
}

chime_status chime_table_parse_csv(const char *name, const char *text, chime_table *table)
{
    chime_arena scratch = chime_arena_open(table->arena->error);
    csv_reader reader = {.table = table, .scratch = &scratch};
    const chime_status status = read_sheet(&reader, name, text);
    chime_arena_close(&scratch);
    return status;
}
