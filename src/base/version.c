#include <stbc/common.h>

const char *stbc_version(void)
{
    return STBC_VERSION;
}
