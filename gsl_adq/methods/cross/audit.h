/* Sets an answer against every sample on record.  One that it does not
   explain is a witness, however little it weighs: it may lie deep in a region
   whose edge holds much.  */

#ifndef CROSS_AUDIT_H
#define CROSS_AUDIT_H

#include "peaks.h"
#include "train.h"

typedef struct
{
  cross_probe *probe;
  const cross_axes *axes;
  const cross_train *train; /* may be NULL */
  double points;            /* in the check */
  double allowed;           /* the error that matters */
} cross_claim;

/* Returns how much of the function, less the train, lies round the witnesses
   and yet out of the check's sight.  If that matters, each such region joins
   PEAKS, while there is room.  SCORES is for its own use.  */
double cross_audit (const cross_claim *claim, cross_peaks *peaks,
                    adq_buffer *scores);

/* How a witness with this RESIDUAL ranks.  The first order is by its term in
   the check.  The second nearly ignores how deep it lies.  */
enum
{
  CROSS_RANKINGS = 2
};

void cross_rank_witness (const cross_site *site, double residual,
                         double score[CROSS_RANKINGS]);

#endif
