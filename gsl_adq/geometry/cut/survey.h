/* What a small grid of a level set's values shows of it on a box.  */

#ifndef ADQ_SURVEY_H
#define ADQ_SURVEY_H

#include "gsl_adq/geometry/chart.h"

enum
{
  ADQ_NO_AXIS = GSL_ADQ_MAX_LEVEL_SET_DIM,
  ADQ_SURVEY_NODES = 5 /* on each axis */
};

/* For a surveyor whose subjects all come with their noise.  */
#define ADQ_NO_ROOT UINT32_MAX

/* A box in the coordinates of a patch.  */
typedef struct
{
  adq_patch_id patch;
  unsigned axes; /* a bit for each that it spans; others are held at LO */
  double lo[GSL_ADQ_MAX_LEVEL_SET_DIM], hi[GSL_ADQ_MAX_LEVEL_SET_DIM];
} adq_box;

typedef struct
{
  const adq_chart *chart;
  adq_patch_id root;   /* the patch in which the element is a whole box */
  const double *marks; /* the known points, in its coordinates */
  size_t mark_count;
  double *room; /* of adq_survey_room doubles */
  size_t surveys_left;
  /* Where the latest search found the other sign, in its box's chart.  */
  double witness[GSL_ADQ_MAX_LEVEL_SET_DIM];
  unsigned barred_axes; /* no graph in the whole space is sought along them */
} adq_surveyor;

/* One level set, on a box of some chart or on its faces.  */
typedef struct
{
  size_t source;
  double noise;   /* for a face or a piece, which cannot show its own */
  double contact; /* a surface lies on a face whose values are within this */
  double jitter;  /* noise that was measured, beyond that of rounding */
} adq_subject;

/* That is at most this fraction of the range of a box's values.  */
static constexpr double ADQ_WIDEST_CONTACT = 0x1p-20;

typedef struct
{
  double least, most;  /* of the values */
  double lower, upper; /* bounds between them, as far as the grid can tell */
  double noise;
  bool is_exact;  /* the bounds are reached, and the signs are sure */
  bool touches;   /* a value is zero but for noise */
  bool straddles; /* both signs occur away from the faces */
  /* A known point whose value the grid did not foresee, or NULL.  */
  const double *outlier;
  double bend[GSL_ADQ_MAX_LEVEL_SET_DIM]; /* its curvature due to each axis */
  /* The rest is set by adq_find_slopes.  */
  double rise[GSL_ADQ_MAX_LEVEL_SET_DIM]; /* the largest along each; signed */
  size_t steady_axis;                     /* with a slope that varies little */
  unsigned monotone_axes;
} adq_survey;

static inline double
adq_contact (adq_subject subject, const adq_survey *survey)
{
  return adq_min (subject.contact,
                  ADQ_WIDEST_CONTACT * (survey->most - survey->least));
}

size_t adq_survey_room (size_t dim);

size_t adq_survey_points (const adq_box *box);

/* Where a survey samples the box, as u[k * points + i].  Its values then start
   the surveyor's room.  */
void adq_lay_survey (const adq_surveyor *s, const adq_box *box, double u[]);

/* Sets U to point I of a survey of BOX.  */
void adq_survey_node (const adq_box *box, size_t i, double u[]);

/* Whether point I of a survey is off the faces.  */
bool adq_is_inner_node (const adq_box *box, size_t i);

void adq_take_survey (adq_surveyor *s, adq_subject subject, const adq_box *box,
                      adq_survey *survey);

/* These two need the values of the latest survey, which was of BOX.  */
void adq_find_slopes (const adq_surveyor *s, size_t source, const adq_box *box,
                      adq_survey *survey);
/* Whether the function stays zero inward of a node at which it is.  */
bool adq_has_plateau (const adq_surveyor *s, adq_subject subject,
                      const adq_box *box, const adq_survey *survey);

/* The axis on which halving would straighten the function most, among those
   that rounding allows; or ADQ_NO_AXIS.  */
size_t adq_axis_to_halve (const adq_surveyor *s, const adq_box *box,
                          const adq_survey *survey);

/* Cuts BOX at X on AXIS, or near the middle if X is NaN.  */
void adq_split_box (const adq_box *box, size_t axis, double x,
                    adq_box halves[2]);

static inline void
adq_hold_axis (adq_box *box, size_t axis, double x)
{
  box->axes &= ~(1U << axis);
  box->lo[axis] = box->hi[axis] = x;
}

#endif
