/* Reports of progress, which come after a bounded amount of work.  */

#ifndef HP_PROGRESS_H
#define HP_PROGRESS_H

#include "cell.h"

/* The work between two reports, for each thread, unless one cell takes more.
 */
double hp_work_between_reports (const adq_job *job);

/* Each may halt the job.  The second reports only if that much has been added
   to mesh->unreported.  */
void hp_report (hp_mesh *mesh);
void hp_report_if_due (hp_mesh *mesh);

/* Counts the work of a pass over so many CELLS, and reports if that is due. */
void hp_count_visits (hp_mesh *mesh, size_t cells);

#endif
