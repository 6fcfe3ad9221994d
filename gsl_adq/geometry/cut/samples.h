/* Values of a level set in a box, to which models are fitted.  */

#ifndef ADQ_SAMPLES_H
#define ADQ_SAMPLES_H

#include "survey.h"

typedef struct
{
  double u[ADQ_MODEL_DIM]; /* in reference coordinates */
  double z[ADQ_MODEL_DIM]; /* in those of a model */
  double value;
  bool is_explained, is_tried; /* by a branch; and as the seed of one */
  bool has_surface;            /* that branch has */
  bool is_near_seed;           /* it was kept from the neighbourhood of one */
} adq_sample;

/* Its memory is kept from box to box.  */
typedef struct
{
  const adq_chart *chart;
  size_t set;
  double noise;
  /* As in a model.  Quadrics stay quadrics in its coordinates.  */
  bool is_physical;
  double origin[ADQ_MODEL_DIM], scale[ADQ_MODEL_DIM];
  size_t nodes;  /* those of a survey come first, and then scattered ones */
  adq_list list; /* adq_sample */
  adq_buffer work;
} adq_samples;

/* Starts from the survey of BOX that has just been taken of the level SET, and
   adds so many SCATTERED points.  These two return false if there is no
   memory.  */
[[nodiscard]] bool adq_start_samples (adq_samples *s,
                                      const adq_surveyor *surveyor, size_t set,
                                      double noise, const adq_box *box,
                                      size_t scattered);

/* Adds a sample at the point U of PATCH.  */
[[nodiscard]] bool adq_sample_point (adq_samples *s, adq_patch_id patch,
                                     const double u[]);

/* Adds the first COUNT of the scattered points again, at this FRACTION of
   their way from sample CENTRE; and moved by the fraction ALONG of the way
   from that to each corner of the box in turn.  */
[[nodiscard]] bool adq_sample_near (adq_samples *s, size_t centre,
                                    double fraction, double along,
                                    size_t count);

static inline adq_sample *
adq_sample_at (const adq_samples *s, size_t i)
{
  return adq_list_at (&s->list, i);
}

/* Whether the model is within TOLERANCE of COUNT samples from FIRST on.  */
bool adq_model_fits (const adq_samples *s, const adq_model *model,
                     size_t first, size_t count, double tolerance);

/* Appends a model of the set, with all but its terms.  NULL if there is no
   memory.  */
adq_model *adq_start_model (const adq_samples *s, adq_list *models,
                            size_t terms, size_t *source);

#endif
