#include "tests/analysis/matplotlib.h"

#include "tests/testing.h"

#include <sys/wait.h>

enum { NO_SUCH_PYTHON = 77 };

void test_needs_matplotlib(void)
{
    static int ending = -1;
    if (ending < 0) {
        ending = system("'" CHIME_SOURCE_DIR "/tests/python' -c pass");
    }
    if (WEXITSTATUS(ending) == NO_SUCH_PYTHON) {
        skip();
    }
}
