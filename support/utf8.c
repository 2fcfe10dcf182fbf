#include "support/utf8.h"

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
