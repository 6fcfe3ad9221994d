/* Functions phi for which a phi + b phi^2 is a quadratic Q.  They are planes,
   quadrics, and the distances from spheres and cylinders.  Near its zeros such
   a function is Q, so Q can stand for it.  */

#ifndef ADQ_QUADRIC_H
#define ADQ_QUADRIC_H

#include "samples.h"

enum
{
  ADQ_QUADRIC_TERMS = (ADQ_MODEL_DIM + 1) * (ADQ_MODEL_DIM + 2) / 2,
  ADQ_MOST_FITTED = 96
};

typedef struct
{
  size_t terms; /* 1, then each z[k], then z[k] z[l] for l <= k */
  double coefficient[ADQ_QUADRIC_TERMS];
  /* A is 1; or 0 for the distance from a line or a point, which has no
     surface.  */
  double a, b;
} adq_quadric;

/* So many scattered samples tell such a function from any other.  */
static inline size_t
adq_quadric_samples (size_t dim)
{
  return (dim + 1) * (dim + 2);
}

/* Finds the simplest that is within the noise of the COUNT samples WHICH.
   False if none is, and then Q is unchanged.  */
bool adq_fit_quadric (const adq_samples *s, const size_t which[], size_t count,
                      adq_quadric *q);

/* Whether the sample is within so many NOISES of it.  */
bool adq_quadric_fits (const adq_samples *s, const adq_quadric *q,
                       const adq_sample *sample, double noises);

/* Appends its Q as a model.  NULL if there is no memory.  */
adq_model *adq_add_quadric (const adq_samples *s, const adq_quadric *q,
                            adq_list *models, size_t *source);

#endif
