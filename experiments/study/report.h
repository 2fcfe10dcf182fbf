/* A study's report and pictures. */
#ifndef CHIME_EXPERIMENTS_STUDY_REPORT_H
#define CHIME_EXPERIMENTS_STUDY_REPORT_H

#include "experiments/study/findings.h"

/* Removes the report and the pictures that an earlier run drew, and draws them anew. Without Python
 * or matplotlib, the status is CHIME_NOT_APPLICABLE. */
chime_status chime_study_report(chime_arena *arena, const chime_study *study,
                                const chime_findings *findings, const char *folder);

#endif
