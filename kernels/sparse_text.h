/* The slots and the pieces of text that all kernels on sparse rows share. */
#ifndef CHIME_KERNELS_SPARSE_TEXT_H
#define CHIME_KERNELS_SPARSE_TEXT_H

#include "chime/isa.h"

enum { VALUES, X, AFTER_SPARSE };

#define SPARSE_ARRAYS "a|x|"

/* sum + (A x) at this row */
CHIME_INLINE chime_vec plus_row(chime_isa *v, chime_vec sum)
{
    VFOR_ENTRIES (v, sum) {
        sum = vadd(sum, vmul(vgather(v, X), vpacked(v, VALUES)));
    }
    return sum;
}

/* sum - (A x) at this row */
CHIME_INLINE chime_vec minus_row(chime_isa *v, chime_vec sum)
{
    VFOR_ENTRIES (v, sum) {
        sum = vsub(sum, vmul(vgather(v, X), vpacked(v, VALUES)));
    }
    return sum;
}

#endif
