#include <stdio.h>

int main(void)
{
    puts("chime " CHIME_VERSION);
    return 0;
}
