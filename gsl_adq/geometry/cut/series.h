/* A smooth level set as a polynomial on a whole element, by interpolation at
   Chebyshev's points.  The element is not a simplex.  */

#ifndef ADQ_SERIES_H
#define ADQ_SERIES_H

#include "samples.h"

typedef enum
{
  ADQ_MODELLED,
  ADQ_NOT_MODELLED,
  ADQ_NO_MEMORY_FOR_MODEL
} adq_modelling;

/* Through the nodes of the samples' own survey.  If that is not exact, *NODES
   is a forecast of how many on each axis would be within TOLERANCE.  */
adq_modelling adq_interpolate_survey (adq_samples *s, double tolerance,
                                      adq_list *models, size_t *source,
                                      size_t *nodes);

/* Through so many new NODES on each axis, up to ADQ_MODEL_DEGREE + 1.  */
adq_modelling adq_interpolate_afresh (adq_samples *s, double tolerance,
                                      size_t nodes, adq_list *models,
                                      size_t *source);

#endif
