#ifndef CHIME_TESTS_ANALYSIS_MATPLOTLIB_H
#define CHIME_TESTS_ANALYSIS_MATPLOTLIB_H

/* Skips the test where no Python has matplotlib. The search is not the program's own, so a fault in
 * that one fails tests, and does not skip them. */
void test_needs_matplotlib(void);

#endif
