/* The one place that writes a user's file: whole, or not at all. */
#ifndef CHIME_SUPPORT_OUTPUT_H
#define CHIME_SUPPORT_OUTPUT_H

#include "support/arena.h"

#include <stdio.h>

/* Prints the content. It need not check its writes, and must not close the stream. */
typedef chime_status chime_output_writer(FILE *stream, const void *context);

/* Puts what `writer` prints at `path`. If the writer or any write fails, a file already there
 * stays as it was. A symbolic link is followed, and permissions are kept. Standard output ("-"),
 * devices and pipes are written directly, and never replaced. */
chime_status chime_output_write(chime_arena *arena, const char *path, chime_output_writer *writer,
                                const void *context);

#endif
