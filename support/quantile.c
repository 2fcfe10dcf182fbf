#include "support/quantile.h"

#include <math.h>
#include <stdlib.h>

static int by_value(const void *first, const void *second)
{
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

double chime_quantile(double *values, int count, double share)
{
    if (count == 0) {
        return NAN;
    }
    qsort(values, (size_t)count, sizeof *values, by_value);
    const double place = share * (count - 1);
    const int below = (int)place;
    return place == below ? values[below]
                          : values[below] + (place - below) * (values[below + 1] - values[below]);
}
