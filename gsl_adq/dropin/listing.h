/* Leaves an answer's intervals in the caller's workspace, as GSL does.  */

#ifndef DROPIN_LISTING_H
#define DROPIN_LISTING_H

#include "gsl_adq/methods/job.h"
#include "partition.h"

/* Each does nothing for cquad.  Where there are more than the request's limit,
   neighbours are merged.  */

/* What VALUE has beyond the panels' sum goes to the worst one.  */
void dropin_list_panels (const dropin_partition *p, double value);

void dropin_list_cells (const dropin_request *r, const adq_job *job);

#endif
