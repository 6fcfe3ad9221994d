/* A formula that stands in for a level set on one element, to within its
   rounding; or for one smooth branch of it.  It has the set's own sign, so a
   part that is kept is negative.  */

#ifndef ADQ_MODEL_H
#define ADQ_MODEL_H

#include "element.h"
#include "gsl_adq/base/buffer.h"
#include "roots.h"

enum
{
  ADQ_MODEL_DIM = GSL_ADQ_MAX_LEVEL_SET_DIM,
  ADQ_MODEL_DEGREE = 16
};

typedef struct
{
  double coefficient;
  uint8_t power[ADQ_MODEL_DIM];
} adq_term;

/* A polynomial in z = (u - origin) scale, where u is the point in reference
   coordinates; or, if it is nodal, the interpolant of one coefficient at each
   vertex.  That is exact on a face, whatever the other vertices have.  */
typedef struct
{
  uint32_t set;
  uint16_t terms;
  uint8_t degree; /* the highest power */
  bool is_nodal;
  bool is_linear;   /* on an affine element, so its zeros are a plane */
  bool is_physical; /* u is the physical point instead */
  bool is_branch;
  double noise; /* by which it may differ from the set */
  double origin[ADQ_MODEL_DIM], scale[ADQ_MODEL_DIM];
  adq_term term[];
} adq_model;

/* The places that a model takes in a list of terms.  */
static inline size_t
adq_model_size (size_t terms)
{
  return (sizeof (adq_model) + sizeof (adq_term) - 1) / sizeof (adq_term)
         + terms;
}

/* NULL unless SOURCE is a model.  It is good until the list grows.  */
static inline adq_model *
adq_model_at (const adq_list *models, size_t source)
{
  const size_t plain = source & ~(size_t)ADQ_NEGATED;
  return plain < ADQ_FIRST_MODEL || source >= ADQ_FIRST_FRONT
             ? nullptr
             : adq_list_at (models, plain - ADQ_FIRST_MODEL);
}

/* Appends a model of zeros with room for so many terms, and sets its *SOURCE.
   NULL if there is no memory.  */
adq_model *adq_add_model (adq_list *models, size_t terms, size_t *source);

/* Appends, as a branch, the derivative in z along AXIS of the polynomial
 *SOURCE, and makes that the *SOURCE.  False if there is no memory.  */
bool adq_differentiate_model (adq_list *models, size_t axis, size_t *source);

/* How far rounding moves a nodal model, as a fraction of its values.  */
double adq_nodal_rounding (const adq_element *element);

/* At N points, u[k * n + i].  */
void adq_model_values (const adq_model *model, const adq_element *element,
                       size_t n, const double u[], double values[]);

/* Likewise gradient[k * n + i], with respect to u.  */
void adq_model_gradients (const adq_model *model, const adq_element *element,
                          size_t n, const double u[], double gradient[]);

/* As adq_find_roots, for SIGN times a polynomial whose coordinates are those
   of the columns, on which it is steady.  False if it has not converged.  */
bool adq_model_roots (const adq_model *model, double sign, size_t dim,
                      const adq_columns *columns, double roots[],
                      float location_error[]);

#endif
