#include "support/utf8.h"

#include <string.h>

int chime_utf8_next(const char **text)
{
    static const int least_code[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (bytes[0] < 0x80) {
        return bytes[0];
    }
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8) {
        return CHIME_NOT_UTF8;
    }
    const int length = 2 + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    int code = bytes[0] & (0x7f >> length);
    for (int k = 1; k < length; k++) {
        if ((bytes[k] & 0xc0) != 0x80) {
            return CHIME_NOT_UTF8;
        }
        code = code << 6 | (bytes[k] & 0x3f);
    }
    if (code < least_code[length] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) {
        return CHIME_NOT_UTF8;
    }
    *text += length - 1;
    return code;
}

void chime_utf8_copy(char *copy, size_t size, const char *text)
{
    size_t length = strnlen(text, size - 1);
    while (length > 0 && ((unsigned char)text[length] & 0xc0) == 0x80) {
        length--;
    }
    *(char *)mempcpy(copy, text, length) = '\0';
}

void chime_utf8_plain_spaces(char *text)
{
    while ((text = strstr(text, CHIME_NO_BREAK_SPACE))) {
        text[0] = text[1] = ' ';
    }
}
