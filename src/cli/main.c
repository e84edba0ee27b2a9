#include <stdio.h>

int main(void)
{
    return fputs("stbcsim: no commands yet\n", stderr) < 0 ? 1 : 2;
}
