/* The table for people: columns lined up, numbers on the right and text on the left. */
#include "support/number.h"
#include "support/table_formats.h"
#include "support/utf8.h"

#include <locale.h>
#include <math.h>
#include <wchar.h>

enum { COLUMN_GAP = 2, SIGNIFICANT_DIGITS = 4, HEADER_ROW = -1 };

typedef struct column_layout {
    int width;
    bool shown, right_aligned;
} column_layout;

/* Spaces are owed until something visible follows them, so that no line ends in one. */
typedef struct line_printer {
    FILE *stream;
    int spaces_owed;
} line_printer;

/* Control characters, line separators and changes of writing direction would upset the terminal. */
static bool is_harmless(int code)
{
    return code >= ' ' && !(code >= 0x7f && code <= 0x9f) && !(code >= 0x2028 && code <= 0x202e) &&
           !(code >= 0x2066 && code <= 0x2069);
}

static int text_width(const char *text)
{
    int width = 0;
    while (*text) {
        const int code = chime_utf8_next(&text);
        const int places = is_harmless(code) ? wcwidth(code) : 1;
        width += places < 0 ? 1 : places;
    }
    return width;
}

static void print_text(line_printer *printer, const char *text)
{
    while (*text) {
        const char *start = text;
        const int code = chime_utf8_next(&text);
        if (code == ' ' || code == '\t' || code == '\n') {
            printer->spaces_owed++;
            continue;
        }
        fprintf(printer->stream, "%*s%.*s", printer->spaces_owed, "",
                is_harmless(code) ? (int)(text - start) : 1, is_harmless(code) ? start : "?");
        printer->spaces_owed = 0;
    }
}

/* The text shown at one place of the table. That of a number is kept in `buffer`. */
static const char *shown_text(const chime_table *table, int row, int column,
                              chime_number_text *buffer)
{
    if (row == HEADER_ROW) {
        return table->columns[column];
    }
    const chime_cell cell = chime_table_row(table, row)[column];
    if (isnan(cell.number)) {
        return cell.text ? cell.text : "-";
    }
    const double size = fabs(cell.number);
    const bool in_full = chime_is_whole(size) || (size >= 1e3 && size < 1e7);
    *buffer = in_full ? chime_number_exact(round(cell.number) + 0.0) /* never "-0" */
                      : chime_number_rounded(cell.number, SIGNIFICANT_DIGITS);
    return buffer->text;
}

static column_layout lay_out(const chime_table *table, int column)
{
    column_layout layout = {text_width(table->columns[column]), .shown = table->row_count == 0};
    for (int row = 0; row < table->row_count; row++) {
        const chime_cell cell = chime_table_row(table, row)[column];
        chime_number_text buffer;
        const int width = text_width(shown_text(table, row, column, &buffer));
        layout.width = CHIME_MAX(layout.width, width);
        layout.right_aligned |= !isnan(cell.number);
        layout.shown |= cell.text || !isnan(cell.number);
    }
    return layout;
}

static void print_row(const chime_table *table, const column_layout *layouts, int row, FILE *stream)
{
    line_printer printer = {stream, 0};
    for (int k = 0; k < table->column_count; k++) {
        if (layouts[k].shown) {
            chime_number_text buffer;
            const char *text = shown_text(table, row, k, &buffer);
            const int padding = layouts[k].width - text_width(text);
            printer.spaces_owed += layouts[k].right_aligned ? padding : 0;
            print_text(&printer, text);
            printer.spaces_owed += COLUMN_GAP + (layouts[k].right_aligned ? 0 : padding);
        }
    }
    fputc('\n', stream);
}

void chime_table_write_aligned(const chime_table *table, FILE *stream)
{
    /* wcwidth() knows wide and combining characters only in a UTF-8 locale. Where there is none,
     * each character counts as one place. */
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    locale_t callers = uselocale(utf8);
    column_layout layouts[CHIME_MAX_COLUMNS] = {{0}};
    bool anything_shown = false;
    for (int k = 0; k < table->column_count; k++) {
        layouts[k] = lay_out(table, k);
        anything_shown |= layouts[k].shown;
    }
    for (int row = HEADER_ROW; anything_shown && row < table->row_count; row++) {
        print_row(table, layouts, row, stream);
    }
    uselocale(callers);
    if (utf8) {
        freelocale(utf8);
    }
}
