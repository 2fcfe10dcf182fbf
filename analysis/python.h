/* Runs the package analysis/chime_plot, which is built into the program. */
#ifndef CHIME_ANALYSIS_PYTHON_H
#define CHIME_ANALYSIS_PYTHON_H

#include "support/output.h"

/* The Python that would draw. Fails with CHIME_NOT_APPLICABLE if none has matplotlib. */
chime_status chime_python_find(chime_arena *arena, const char **python);

/* Finds a Python that has matplotlib, and gives the package the JSON that `request` prints. `reply`
 * is then open at the start of the answer, and is the caller's to close. Fails with
 * CHIME_NOT_APPLICABLE if there is no such Python, and with the package's own line if it refuses.
 */
chime_status chime_python_run(chime_arena *arena, chime_output_writer *request, const void *context,
                              FILE **reply);

#endif
