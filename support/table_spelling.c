/* What the text of a single cell means. */
#include "support/number.h"
#include "support/table_formats.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static const char digits[] = "0123456789";

bool chime_is_whole(double number)
{
    return fabs(number) < 1e15 && number == trunc(number);
}

/* The length of `prefix` if `text` starts with it, else 0. */
static size_t prefix_length(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? strlen(prefix) : 0;
}

/* The length of the thousands separator at `text`, if exactly three digits follow it; else 0. */
static size_t separator_length(const char *text, char mark)
{
    const char *const separators[] = {
        mark == '.' ? "," : ".", " ", "'", "\u2019", "\u00a0", "\u202f"};
    for (int k = 0; k < CHIME_COUNT(separators); k++) {
        const size_t length = prefix_length(text, separators[k]);
        if (length > 0 && strspn(text + length, digits) == 3) {
            return length;
        }
    }
    return 0;
}

double chime_cell_number(const char *text, char mark)
{
    char plain[128];
    if (strnlen(text, sizeof plain) == sizeof plain) {
        return NAN;
    }
    char *end = plain;
    text += strspn(text, " \t");
    const size_t minus = prefix_length(text, "-") + prefix_length(text, "\u2212");
    if (minus > 0) {
        *end++ = '-';
        text += minus;
    }
    const size_t leading = strspn(text, digits);
    if (leading >= 1 && leading <= 3 && *text != '0') {
        end = mempcpy(end, text, leading);
        text += leading;
        for (size_t gap; (gap = separator_length(text, mark)) > 0; text += gap + 3) {
            end = mempcpy(end, text + gap, 3);
        }
    }
    for (; *text; text++) {
        if (*text != mark && (*text == '.' || *text == ',')) {
            return NAN;
        }
        *end++ = *text == mark ? '.' : *text;
    }
    *end = '\0';
    double number = NAN;
    return chime_number_parse(plain, &number) ? number : NAN;
}

bool chime_cell_is_number(const char *text)
{
    return !isnan(chime_cell_number(text, '.')) || !isnan(chime_cell_number(text, ','));
}

bool chime_cell_is_missing(const char *text)
{
    static const char *const words[] = {"-", "NA", "N/A", "#N/A", "NaN", "null"};
    for (int k = 0; k < CHIME_COUNT(words); k++) {
        if (strcasecmp(text, words[k]) == 0) {
            return true;
        }
    }
    return false;
}

bool chime_cell_needs_guard(const char *text)
{
    text += strspn(text, "'");
    return strspn(text + strspn(text, " "), "=+-@\t\r\n") > 0 || chime_cell_is_number(text);
}
