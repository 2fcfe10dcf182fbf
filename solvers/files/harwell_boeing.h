/* The Harwell-Boeing and Rutherford-Boeing formats (Duff, Grimes and Lewis, 1992 and 1997). */
#ifndef CHIME_SOLVERS_FILES_HARWELL_BOEING_H
#define CHIME_SOLVERS_FILES_HARWELL_BOEING_H

#include "solvers/files/entries.h"

/* Whether `text` starts with a matrix type such as RUA, in either case. */
bool chime_harwell_boeing_is_type(const char *text);

/* Whether the file that `lines` has just opened has such a header. */
bool chime_harwell_boeing_detect(const chime_lines *lines);

/* Reads a file that was so detected. `rhs` is left alone if it has no right-hand side. */
chime_status chime_harwell_boeing_read(chime_lines *lines, chime_entries *matrix,
                                       chime_entries *rhs);

#endif
