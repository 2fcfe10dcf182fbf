/* {"schema": 1, "context": {...}, "rows": [{...}, ...]} */
#include "support/number.h"
#include "support/table_formats.h"
#include "support/utf8.h"

#include <float.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SCHEMA = 1 };

/* JSON is UTF-8 and a file's name need not be, so a stray byte becomes U+FFFD. */
static json_t *string_value(const char *text)
{
    static const char replacement[] = "\ufffd";
    char *valid = malloc(strlen(text) * strlen(replacement) + 1);
    if (!valid) {
        return NULL;
    }
    char *end = valid;
    while (*text) {
        const char *start = text;
        end = chime_utf8_next(&text) == CHIME_NOT_UTF8 ? stpcpy(end, replacement)
                                                       : mempcpy(end, start, text - start);
    }
    *end = '\0';
    json_t *value = json_string(valid);
    free(valid);
    return value;
}

static json_t *cell_value(chime_cell cell)
{
    if (isnan(cell.number)) {
        return cell.text ? string_value(cell.text) : json_null();
    }
    return chime_is_whole(cell.number) ? json_integer((json_int_t)cell.number)
                                       : json_real(cell.number);
}

/* Jansson takes one precision per call. A call per value keeps 0.1 from 0.10000000000000001. */
static chime_status write_value(chime_arena *arena, chime_cell cell, FILE *stream)
{
    int digits = DBL_DIG;
    while (!isnan(cell.number) && digits < DBL_DECIMAL_DIG &&
           chime_number_scan(chime_number_rounded(cell.number, digits).text, NULL) != cell.number) {
        digits++;
    }
    json_t *value = cell_value(cell);
    const bool written =
        value && json_dumpf(value, stream, JSON_ENCODE_ANY | JSON_REAL_PRECISION(digits)) == 0;
    json_decref(value);
    if (!written && !ferror(stream)) {
        return CHIME_FAIL(arena, CHIME_NO_MEMORY, "out of memory while writing JSON");
    }
    return CHIME_OK;
}

/* An absent row is written as an empty object. */
static chime_status write_row(chime_arena *arena, const chime_table *table, int row, FILE *stream)
{
    const int count = table && row < table->row_count ? table->column_count : 0;
    fputc('{', stream);
    for (int k = 0; k < count; k++) {
        fputs(k > 0 ? ", " : "", stream);
        CHIME_TRY(write_value(arena, (chime_cell){table->columns[k], NAN}, stream));
        fputs(": ", stream);
        CHIME_TRY(write_value(arena, chime_table_row(table, row)[k], stream));
    }
    fputc('}', stream);
    return CHIME_OK;
}

chime_status chime_table_write_json(const chime_table *table, const chime_table *context,
                                    FILE *stream)
{
    fprintf(stream, "{\n  \"schema\": %d,\n  \"context\": ", SCHEMA);
    CHIME_TRY(write_row(table->arena, context, 0, stream));
    fputs(",\n  \"rows\": [", stream);
    for (int row = 0; row < table->row_count; row++) {
        fputs(row > 0 ? ",\n    " : "\n    ", stream);
        CHIME_TRY(write_row(table->arena, table, row, stream));
    }
    fputs(table->row_count > 0 ? "\n  ]\n}\n" : "]\n}\n", stream);
    return CHIME_OK;
}

static chime_status read_row(json_t *object, chime_table *table)
{
    if (!json_is_object(object)) {
        return CHIME_FAIL(table->arena, CHIME_BAD_INPUT, "expected {\"column\": value, ...}");
    }
    CHIME_TRY(chime_table_append(table, NULL, 0));
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        const char *column = json_object_iter_key(at);
        const json_t *value = json_object_iter_value(at);
        if (!json_is_number(value) && !json_is_string(value) && !json_is_null(value)) {
            return CHIME_FAIL(table->arena, CHIME_BAD_INPUT,
                              "'%.60s' must be a number, a string or null", column);
        }
        const chime_field field = json_is_number(value)
                                      ? chime_number_field(column, json_number_value(value))
                                      : chime_text_field(column, json_string_value(value));
        CHIME_TRY(chime_table_set(table, table->row_count - 1, field));
    }
    return CHIME_OK;
}

static chime_status read_document(const char *name, const json_t *document, chime_table *table)
{
    const json_t *schema = json_object_get(document, "schema");
    const json_t *rows = json_object_get(document, "rows");
    if (json_is_number(schema) && json_number_value(schema) != SCHEMA) {
        return CHIME_FAIL(table->arena, CHIME_BAD_INPUT,
                          "%s: the schema is %s, and this version of Chime reads schema %d", name,
                          chime_number_exact(json_number_value(schema)).text, SCHEMA);
    }
    if (!json_is_number(schema) || !json_is_array(rows)) {
        return CHIME_FAIL(table->arena, CHIME_BAD_INPUT,
                          "%s: expected results in the form {\"schema\": %d, \"rows\": [...]}",
                          name, SCHEMA);
    }
    for (size_t k = 0; k < json_array_size(rows); k++) {
        CHIME_TRY_AT(table->arena, read_row(json_array_get(rows, k), table), "%s: row %zu", name,
                     k + 1);
    }
    return CHIME_OK;
}

chime_status chime_table_parse_json(const char *name, const char *text, chime_table *table)
{
    json_error_t error;
    json_t *document = json_loads(text, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &error);
    if (!document) {
        return CHIME_FAIL(table->arena, CHIME_BAD_INPUT, "%s:%d: broken JSON: %s", name, error.line,
                          error.text);
    }
    const chime_status status = read_document(name, document, table);
    json_decref(document);
    return status;
}
