/* Rules: points and weights, element by element.  */

#ifndef ADQ_RULE_H
#define ADQ_RULE_H

#include "gsl_adq/base/numeric.h"
#include "gsl_adq/base/scope.h"
#include "gsl_adq/base/verdict.h"
#include "gsl_adq/geometry/leaves.h"
#include "gsl_adq/rule/tiling.h"

struct gsl_adq_rule
{
  gsl_adq_domain domain; /* compression needs the elements' coordinates */
  size_t first_element;  /* what an integrand calls element 0 */
  size_t size;
  adq_buffer nodes, weights; /* double */
  adq_buffer offsets;        /* size_t */
  adq_buffer normals;        /* double */
  bool is_surface;
  bool has_sides;         /* of level sets, which are not stored */
  adq_buffer point_sides; /* adq_record_id */
  adq_records sides;
};

/* A rule with no elements, or NULL if there is no memory.  */
gsl_adq_rule *adq_rule_new (size_t dim);

/* Which of a run's cells make a rule.  */
typedef struct
{
  size_t first, count; /* of the elements */
  gsl_adq_part side;   /* of one level set; GSL_ADQ_ACROSS for all the cells */
  size_t level_set;
} adq_selection;

/* It may call level sets and limits.  *R is NULL unless it succeeds.  */
adq_verdict adq_rule_build (const adq_leaves *leaves, adq_selection selection,
                            adq_volume_tolerance tolerance, gsl_adq_rule **r);

/* ORDER points on each axis of each element of D, or of each of its pieces. */
adq_verdict adq_rule_build_tensor (const gsl_adq_domain *D, size_t order,
                                   gsl_adq_rule **r);

/* Evaluates a set of functions on a rule, a chunk at a time.  */
typedef struct
{
  const gsl_adq_batch_function *f;
  size_t chunk_points;
  double *x, *normal, *values; /* values[j * n + i] */
  unsigned char *active;
} adq_rule_reader;

/* False if there is no memory.  */
bool adq_rule_reader_start (adq_rule_reader *reader, const adq_scope *scope,
                            const gsl_adq_batch_function *f);

/* How many points from FIRST on, short of END, make one batch.  */
size_t adq_rule_batch_size (const adq_rule_reader *reader,
                            const gsl_adq_rule *r, size_t first, size_t end);

/* Samples N points of one element, from FIRST on; returns the callback's
   value.  */
int adq_rule_sample (adq_rule_reader *reader, const gsl_adq_rule *r,
                     size_t element, size_t first, size_t n);

adq_verdict adq_rule_apply (const gsl_adq_rule *r,
                            const gsl_adq_batch_function *f, double result[]);

adq_verdict adq_rule_compress (gsl_adq_rule *r,
                               const gsl_adq_batch_function *f, size_t degree);

/* Whether adq_rule_load would accept its points and weights.  */
bool adq_rule_is_storable (const gsl_adq_rule *r);

/* The writers leave errors in the stream's own indicator.  */
void adq_rule_store (FILE *stream, const gsl_adq_rule *r);
void adq_rule_write_csv (FILE *stream, const gsl_adq_rule *r);
void adq_rule_write_vtk (FILE *stream, const gsl_adq_rule *r);

/* *R is the caller's to free, whatever the verdict.  */
adq_verdict adq_rule_load (FILE *stream, gsl_adq_rule **r);

#define ADQ_NO_MEMORY_FOR_RULE                                                \
  ((adq_verdict){ GSL_ENOMEM, "out of memory for the rule" })
#define ADQ_BAD_VALUE_ON_RULE                                                 \
  ((adq_verdict){                                                             \
      GSL_EBADFUNC,                                                           \
      "the integrand is NaN or infinite at a point of the rule" })

#endif
