/* 64-bit FNV-1a digests, by which a study knows its finished work. They are not for security. */
#ifndef CHIME_EXPERIMENTS_STUDY_DIGEST_H
#define CHIME_EXPERIMENTS_STUDY_DIGEST_H

#include <stdint.h>
#include <string.h>

#define CHIME_EMPTY_DIGEST UINT64_C(0xcbf29ce484222325)

static inline uint64_t chime_digest(uint64_t digest, const void *bytes, size_t size)
{
    for (size_t k = 0; k < size; k++) {
        digest = (digest ^ ((const unsigned char *)bytes)[k]) * UINT64_C(0x100000001b3);
    }
    return digest;
}

static inline uint64_t chime_digest_text(uint64_t digest, const char *text)
{
    return chime_digest(digest, text, strlen(text) + 1);
}

static inline uint64_t chime_digest_number(uint64_t digest, double number)
{
    return chime_digest(digest, &number, sizeof number);
}

#endif
