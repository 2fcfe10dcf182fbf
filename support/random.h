/* Seeded random numbers that are the same on every computer. */
#ifndef CHIME_SUPPORT_RANDOM_H
#define CHIME_SUPPORT_RANDOM_H

#include <stdint.h>

/* Uniform on (0, 1), by Steele, Lea and Flood's SplitMix64. `state` starts as the seed. */
static inline double chime_random(uint64_t *state)
{
    uint64_t bits = *state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return ((double)((bits ^ (bits >> 31)) >> 12) + 0.5) * 0x1p-52;
}

/* What call number `index`, from zero, gives for this seed. */
static inline double chime_random_at(uint64_t seed, uint64_t index)
{
    uint64_t state = seed + index * 0x9e3779b97f4a7c15U;
    return chime_random(&state);
}

#endif
