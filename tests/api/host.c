#include "tests/api/host.h"

int host_begin(void **state)
{
    *state = chime_context_open();
    return chime_context_set(*state, "threads", "1") != CHIME_OK;
}

int host_end(void **state)
{
    chime_context_close(*state);
    return 0;
}
