/* The entry points of libFuzzer, which leaves options that begin with "--" to us. */
#include "tests/fuzz_targets.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const fuzz_target *target;

// NOLINTBEGIN(readability-identifier-naming, readability-non-const-parameter)
int LLVMFuzzerInitialize(int *count, char ***arguments)
{
    const char *option = *count > 1 ? (*arguments)[1] : "";
    for (target = fuzz_targets; target->name; target++) {
        if (strncmp(option, "--", 2) == 0 && strcmp(option + 2, target->name) == 0) {
            return 0;
        }
    }
    fputs("Usage: chime-fuzz --TARGET [OPTION OF libFuzzer]... [FOLDER or FILE]...\n", stderr);
    exit(2);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    fuzz_try(target, bytes, size);
    return 0;
}
// NOLINTEND(readability-identifier-naming, readability-non-const-parameter)
