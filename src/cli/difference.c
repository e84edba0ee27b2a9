#include "cli/difference.h"

#include <stdio.h>

void cli_print_difference(const stbc_complex *difference, int symbols)
{
    const char *separator = "";
    for (int k = 0; k < symbols; k++) {
        const double re = creal(difference[k]), im = cimag(difference[k]);
        if (re == 0 && im == 0)
            continue;
        printf("%ss%d: ", separator, k + 1);
        if (re != 0)
            printf("%.4g", re);
        if (im != 0)
            printf(re != 0 ? "%+.4gj" : "%.4gj", im);
        separator = ", ";
    }
}
