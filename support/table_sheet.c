#include "support/table_sheet.h"

#include "support/table_formats.h"

#include <limits.h>
#include <string.h>
#include <strings.h>

/* The separator and the header are judged from this many records. */
enum { SAMPLE_RECORDS = 100 };

typedef struct scanner {
    const char *at;
    char *copy; /* where the next cell's text goes; it never needs more room than its source */
    char separator;
    int line;
} scanner;

static bool at_cell_end(const scanner *scan)
{
    return !*scan->at || *scan->at == '\n' || *scan->at == scan->separator;
}

static bool is_blank(const scanner *scan, char c)
{
    return c != scan->separator && (c == ' ' || c == '\t' || c == '\r');
}

static void skip_blanks(scanner *scan)
{
    while (is_blank(scan, *scan->at)) {
        scan->at++;
    }
}

/* Copies what stands between a pair of quotes. Returns the fault, if any. */
static const char *scan_quoted(scanner *scan)
{
    for (scan->at++; *scan->at; scan->at++) {
        if (*scan->at == '"' && *++scan->at != '"') {
            skip_blanks(scan);
            return at_cell_end(scan) ? NULL
                                     : "text follows a closing quote; write an inner quote twice";
        }
        scan->line += *scan->at == '\n';
        *scan->copy++ = *scan->at;
    }
    return "a quote is never closed";
}

static chime_sheet_cell scan_cell(scanner *scan, chime_record *record)
{
    skip_blanks(scan);
    const chime_sheet_cell cell = {scan->copy, *scan->at == '"'};
    if (cell.quoted && !record->commented) {
        const char *fault = scan_quoted(scan);
        record->fault = record->fault ? record->fault : fault;
    }
    const char *unquoted = scan->copy;
    while (!at_cell_end(scan)) {
        *scan->copy++ = *scan->at++;
    }
    while (scan->copy > unquoted && is_blank(scan, scan->copy[-1])) {
        scan->copy--;
    }
    *scan->copy++ = '\0';
    return cell;
}

static chime_status scan_record(chime_arena *arena, scanner *scan, chime_record *record)
{
    skip_blanks(scan);
    *record = (chime_record){.line = scan->line, .commented = *scan->at == '#'};
    for (bool more = true; more; scan->at += *scan->at != '\0') {
        CHIME_GROW(arena, record->cells, record->count + 1);
        record->cells[record->count++] = scan_cell(scan, record);
        more = *scan->at == scan->separator;
    }
    scan->line++;
    return CHIME_OK;
}

static int count_filled(const chime_record *record)
{
    int filled = 0;
    for (int k = 0; k < record->count; k++) {
        filled += *record->cells[k].text != '\0';
    }
    return filled;
}

static bool holds_number(const chime_record *record)
{
    for (int k = 0; k < record->count; k++) {
        if (chime_cell_is_number(record->cells[k].text)) {
            return true;
        }
    }
    return false;
}

/* The header is the fullest record of names above the data. An earlier one is then a title; but a
 * lone record that is too long is a mistake in the data, and does not count. */
static int find_header(const chime_sheet *sheet)
{
    int header = sheet->count;
    int names = 0;
    int data_rows = 0; /* one alone may be a date or a version under a title */
    for (int k = 0; k < CHIME_MIN(sheet->count, SAMPLE_RECORDS) && data_rows < 2; k++) {
        const chime_record *record = &sheet->records[k];
        if (record->commented) {
            continue;
        }
        if (holds_number(record)) {
            data_rows += names > 1 && record->count >= sheet->records[header].count;
            continue;
        }
        const bool followed = k + 1 < sheet->count && record[1].count == record->count;
        if (count_filled(record) > names && (names < 2 || followed)) {
            header = k;
            names = count_filled(record);
            data_rows = 0;
        }
    }
    return header;
}

/* Cuts at most `limit` records from where `scan` stands. */
static chime_status split(chime_arena *arena, scanner scan, int limit, chime_sheet *sheet)
{
    *sheet = (chime_sheet){.separator = scan.separator};
    CHIME_NEW(arena, scan.copy, strlen(scan.at) + 1);
    while (*scan.at && sheet->count < limit) {
        chime_record record;
        CHIME_TRY(scan_record(arena, &scan, &record));
        const bool leading_comment = record.commented && sheet->count == 0;
        if (leading_comment || (count_filled(&record) == 0 && !record.fault)) {
            chime_arena_drop(arena, record.cells);
        } else {
            CHIME_GROW(arena, sheet->records, sheet->count + 1);
            sheet->records[sheet->count++] = record;
        }
    }
    if (sheet->count > 0) {
        const int header = find_header(sheet);
        sheet->records += header;
        sheet->count -= header;
    }
    return CHIME_OK;
}

/* How well a separator explains a sample: the records that it makes as wide as the header. */
static int count_regular(const chime_sheet *sample)
{
    int regular = 0;
    for (int k = 0; k < sample->count; k++) {
        const chime_record *record = &sample->records[k];
        regular += record->count > 1 && record->count == sample->records[0].count && !record->fault;
    }
    return regular;
}

static chime_status guess_separator(chime_arena *arena, scanner *scan)
{
    int most_regular = 0;
    scanner trial = *scan;
    for (const char *separator = ",;\t"; *separator; separator++) {
        chime_sheet sample;
        trial.separator = *separator;
        CHIME_TRY(split(arena, trial, SAMPLE_RECORDS, &sample));
        if (count_regular(&sample) > most_regular) {
            most_regular = count_regular(&sample);
            scan->separator = *separator;
        }
    }
    return CHIME_OK;
}

chime_status chime_sheet_split(chime_arena *arena, const char *text, chime_sheet *sheet)
{
    scanner scan = {.at = text, .separator = ',', .line = 1};
    const char *hint = text + (*text == '"');
    if (strncasecmp(hint, "sep=", 4) == 0 && hint[4] && strchr(",;\t|", hint[4])) {
        scan.separator = hint[4];
        scan.at += strcspn(text, "\n");
    } else {
        CHIME_TRY(guess_separator(arena, &scan));
    }
    return split(arena, scan, INT_MAX, sheet);
}
