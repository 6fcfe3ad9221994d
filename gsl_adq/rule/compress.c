/* Recombination.  An element's points are dealt into twice as many groups as
   there are moments.  Caratheodory's theorem keeps half of the groups, with
   new weights; so each pass halves the points, and the time is linear.  */

#include "caratheodory.h"
#include "rule.h"
#include <gsl/gsl_cblas.h>
#include <string.h>

/* The change in a moment, over the integral of its function's magnitude,
   beyond which compression has failed.  */
static constexpr double ACCURACY = 1e-12;

typedef struct
{
  size_t point; /* in the rule */
  double weight;
} survivor;

typedef struct
{
  gsl_adq_rule *r;
  adq_rule_reader reader;
  size_t degree, nf;
  adq_list survivors; /* of all the elements so far */
  adq_buffer offsets;
  /* The element in hand.  */
  adq_element element;
  size_t first;                  /* its first point */
  size_t functions, polynomials; /* counting the constant function */
  adq_buffer samples; /* by point: its coordinates, then its values */
  adq_buffer matrix, work;
  double *basis, *sums, *before, *sizes, *factors;
} compressor;

static bool
is_infinite (const compressor *c, size_t axis)
{
  return isinf (c->element.hi[axis] - c->element.lo[axis]);
}

/* In [-1, 1]; or on an infinite axis, from its end or the origin.  */
static double
basis_coordinate (const compressor *c, size_t axis, double x)
{
  const double lo = c->element.lo[axis], hi = c->element.hi[axis];
  if (is_infinite (c, axis))
    return x - (isfinite (lo) ? lo : isfinite (hi) ? hi : 0);
  return 2 * ((x - lo) / (hi - lo)) - 1;
}

static size_t
count_polynomials (const compressor *c)
{
  size_t count = 1;
  for (size_t k = 0; k < c->element.dim; k++)
    count = c->element.shape == ADQ_SIMPLEX
                ? count * (c->degree + k + 1) / (k + 1)
                : adq_count_times (count, c->degree + 1);
  return count;
}

/* Products of Legendre polynomials at U, or of powers on an infinite axis; on
   a simplex, only those within the total degree.  */
static void
evaluate_basis (const compressor *c, const double u[])
{
  unsigned char total[GSL_ADQ_MAX_MOMENTS];
  size_t count = 1;
  c->basis[0] = 1;
  total[0] = 0;
  for (size_t k = 0; k < c->element.dim; k++)
    {
      const size_t known = count;
      double below = 0, value = 1;
      for (size_t n = 1; n <= c->degree; n++)
        {
          const double next = is_infinite (c, k)
                                  ? u[k] * value
                                  : ((double)(2 * n - 1) * u[k] * value
                                     - (double)(n - 1) * below)
                                        / (double)n;
          below = value;
          value = next;
          for (size_t i = 0; i < known; i++)
            if (c->element.shape != ADQ_SIMPLEX || total[i] + n <= c->degree)
              {
                total[count] = (unsigned char)(total[i] + n);
                c->basis[count++] = c->basis[i] * value;
              }
        }
    }
}

static double *
sample_of (const compressor *c, size_t point)
{
  return (double *)c->samples.data
         + (point - c->first) * (c->element.dim + c->functions);
}

static adq_verdict
sample_element (compressor *c, size_t e, size_t count)
{
  const adq_element *element = &c->element;
  const size_t dim = element->dim, end = c->first + count;
  for (size_t first = c->first, n; first < end; first += n)
    {
      n = adq_rule_batch_size (&c->reader, c->r, first, end);
      const int status = adq_rule_sample (&c->reader, c->r, e, first, n);
      if (status != 0)
        return (adq_verdict){ status, nullptr };
      if (adq_first_not_finite (c->reader.values, n * (c->functions - 1))
          < n * (c->functions - 1))
        return ADQ_BAD_VALUE_ON_RULE;
      for (size_t i = 0; i < n; i++)
        {
          double *sample = sample_of (c, first + i);
          adq_element_invert (
              element, gsl_adq_rule_nodes (c->r) + (first + i) * dim, sample);
          for (size_t k = 0; k < dim; k++)
            sample[k] = basis_coordinate (c, k, sample[k]);
          sample[dim] = 1;
          for (size_t j = 1; j < c->functions; j++)
            sample[dim + j] = c->reader.values[(j - 1) * n + i];
        }
    }
  return ADQ_FINE;
}

/* An enrichment is zero on most elements, and needs no points there.  */
static void
drop_zero_functions (compressor *c, size_t count)
{
  const size_t dim = c->element.dim, stride = dim + c->functions;
  double *samples = c->samples.data;
  for (size_t j = c->functions; j-- > 1;)
    {
      bool is_zero = true;
      for (size_t i = 0; i < count && is_zero; i++)
        is_zero = samples[i * stride + dim + j] == 0;
      c->functions -= is_zero;
      for (size_t i = 0; i < count && is_zero; i++)
        samples[i * stride + dim + j]
            = samples[i * stride + dim + c->functions];
    }
  for (size_t i = 1; i < count; i++)
    memmove (sample_of (c, c->first + i), samples + i * stride,
             (dim + c->functions) * sizeof *samples);
}

/* Sets c->sums to the moments of COUNT points.  Short runs of terms are summed
   first, which keeps the rounding of a long sum small.  */
static void
sum_moments (const compressor *c, const survivor points[], size_t count)
{
  enum
  {
    RUN = 256
  };
  const size_t moments = c->functions * c->polynomials;
  double *run = c->sums + moments;
  memset (c->sums, 0, moments * sizeof *c->sums);
  for (size_t first = 0; first < count; first += RUN)
    {
      memset (run, 0, moments * sizeof *run);
      for (size_t i = first; i < adq_smaller (count, first + RUN); i++)
        {
          const double *sample = sample_of (c, points[i].point);
          evaluate_basis (c, sample);
          cblas_dger (CblasRowMajor, (int)c->functions, (int)c->polynomials,
                      points[i].weight, sample + c->element.dim, 1, c->basis,
                      1, run, (int)c->polynomials);
        }
      cblas_daxpy ((int)moments, 1, run, 1, c->sums, 1);
    }
}

/* One pass; returns how many points are left.  */
static size_t
recombine (const compressor *c, survivor points[], size_t count)
{
  const size_t moments = c->functions * c->polynomials,
               groups = adq_smaller (count, 2 * moments);
  double *matrix = c->matrix.data;
  for (size_t g = 0; g < groups; g++)
    {
      const size_t first = g * count / groups;
      sum_moments (c, points + first, (g + 1) * count / groups - first);
      cblas_dcopy ((int)moments, c->sums, 1, matrix + g, (int)groups);
    }
  adq_caratheodory (matrix, moments, groups, c->factors,
                    matrix + moments * groups);
  size_t kept = 0;
  for (size_t g = 0; g < groups; g++)
    for (size_t i = g * count / groups; i < (g + 1) * count / groups; i++)
      {
        const survivor scaled
            = { points[i].point, points[i].weight * c->factors[g] };
        if (fabs (scaled.weight) > 0)
          points[kept++] = scaled;
      }
  return kept;
}

static bool
make_room (compressor *c, size_t count)
{
  const size_t moments = c->functions * c->polynomials,
               groups = adq_smaller (count, 2 * moments);
  if (!adq_reserve (&c->samples, count,
                    (c->element.dim + c->functions) * sizeof (double))
      || !adq_reserve (&c->matrix,
                       moments * groups
                           + adq_caratheodory_work (moments, groups),
                       sizeof (double))
      || !adq_reserve (&c->work, 7 * moments, sizeof (double)))
    return false;
  c->basis = c->work.data;
  c->sums = c->basis + moments;
  c->before = c->sums + 2 * moments;
  c->sizes = c->before + moments;
  c->factors = c->sizes + moments;
  return true;
}

static void
note_moments (const compressor *c, const survivor points[], size_t count)
{
  sum_moments (c, points, count);
  memcpy (c->before, c->sums, c->functions * c->polynomials * sizeof *c->sums);
  const bool unbounded = adq_element_is_infinite (&c->element);
  memset (c->sizes, 0, c->functions * c->polynomials * sizeof *c->sizes);
  for (size_t i = 0; i < count; i++)
    {
      const double *sample = sample_of (c, points[i].point);
      if (unbounded)
        evaluate_basis (c, sample);
      for (size_t j = 0; j < c->functions; j++)
        for (size_t m = 0; m < (unbounded ? c->polynomials : 1); m++)
          c->sizes[j * c->polynomials + m]
              += fabs (points[i].weight * sample[c->element.dim + j]
                       * (unbounded ? c->basis[m] : 1));
    }
}

static bool
keeps_moments (const compressor *c, const survivor points[], size_t count)
{
  sum_moments (c, points, count);
  for (size_t m = 0; m < c->functions * c->polynomials; m++)
    if (!(fabs (c->sums[m] - c->before[m])
          <= ACCURACY * adq_max (c->sizes[m], c->sizes[m - m % c->polynomials])
                 + GSL_DBL_MIN))
      return false;
  return true;
}

static adq_verdict
compress_element (compressor *c, size_t e)
{
  c->first = gsl_adq_rule_offsets (c->r)[e];
  size_t count = gsl_adq_rule_offsets (c->r)[e + 1] - c->first;
  survivor *points = adq_list_grow (&c->survivors, count);
  if (points == nullptr)
    return ADQ_NO_MEMORY_FOR_RULE;
  for (size_t i = 0; i < count; i++)
    points[i] = (survivor){ c->first + i,
                            gsl_adq_rule_weights (c->r)[c->first + i] };
  adq_domain_element (&c->r->domain, e, &c->element);
  c->polynomials = count_polynomials (c);
  c->functions = c->nf + 1;
  size_t moments = adq_count_times (c->functions, c->polynomials);
  if (count <= moments)
    return ADQ_FINE;
  if (moments > GSL_ADQ_MAX_MOMENTS)
    return adq_invalid (
        "(nf + 1) (degree + 1)^dim exceeds GSL_ADQ_MAX_MOMENTS");
  const adq_verdict verdict = make_room (c, count)
                                  ? sample_element (c, e, count)
                                  : ADQ_NO_MEMORY_FOR_RULE;
  if (verdict.code != GSL_SUCCESS)
    return verdict;
  drop_zero_functions (c, count);
  moments = c->functions * c->polynomials;
  note_moments (c, points, count);
  c->survivors.count -= count;
  for (size_t before = SIZE_MAX; count > moments && count < before;)
    {
      before = count;
      count = recombine (c, points, count);
    }
  c->survivors.count += count;
  if (count > moments || !keeps_moments (c, points, count))
    return (adq_verdict){
      GSL_ELOSS, "compression could not keep the moments to round-off"
    };
  return ADQ_FINE;
}

/* Gives the rule new arrays, so that the old ones' memory goes back.  */
static bool
replace_points (compressor *c)
{
  gsl_adq_rule *r = c->r;
  const size_t dim = r->domain.dim, size = c->survivors.count;
  adq_buffer nodes = { 0 }, weights = { 0 }, normals = { 0 }, sides = { 0 };
  if (!adq_reserve (&nodes, size, dim * sizeof (double))
      || !adq_reserve (&weights, size, sizeof (double))
      || (r->is_surface
          && !adq_reserve (&normals, size, dim * sizeof (double)))
      || (r->has_sides && !adq_reserve (&sides, size, sizeof (adq_record_id))))
    {
      adq_release_all (
          (adq_buffer *[]){ &nodes, &weights, &normals, nullptr });
      return false;
    }
  for (size_t i = 0; i < size; i++)
    {
      const survivor *s = adq_list_at (&c->survivors, i);
      memcpy ((double *)nodes.data + i * dim,
              gsl_adq_rule_nodes (r) + s->point * dim, dim * sizeof (double));
      ((double *)weights.data)[i] = s->weight;
      if (r->has_sides)
        ((adq_record_id *)sides.data)[i]
            = ((const adq_record_id *)r->point_sides.data)[s->point];
      if (r->is_surface)
        memcpy ((double *)normals.data + i * dim,
                gsl_adq_rule_normals (r) + s->point * dim,
                dim * sizeof (double));
    }
  memcpy (r->offsets.data, c->offsets.data,
          (gsl_adq_rule_elements (r) + 1) * sizeof (size_t));
  adq_release_all ((adq_buffer *[]){ &r->nodes, &r->weights, &r->normals,
                                     &r->point_sides, nullptr });
  r->point_sides = sides;
  r->normals = normals;
  r->nodes = nodes;
  r->weights = weights;
  r->size = size;
  return true;
}

static void
release_compressor (void *memory)
{
  compressor *c = memory;
  adq_release_all ((adq_buffer *[]){ &c->survivors.buffer, &c->offsets,
                                     &c->samples, &c->matrix, &c->work,
                                     nullptr });
}

static adq_verdict
compress (compressor *c)
{
  const size_t elements = gsl_adq_rule_elements (c->r);
  if (!adq_reserve_zeroed (&c->offsets, elements + 1, sizeof (size_t)))
    return ADQ_NO_MEMORY_FOR_RULE;
  for (size_t e = 0; e < elements; e++)
    {
      const adq_verdict verdict = compress_element (c, e);
      if (verdict.code != GSL_SUCCESS)
        return verdict;
      ((size_t *)c->offsets.data)[e + 1] = c->survivors.count;
    }
  return replace_points (c) ? ADQ_FINE : ADQ_NO_MEMORY_FOR_RULE;
}

adq_verdict
adq_rule_compress (gsl_adq_rule *r, const gsl_adq_batch_function *f,
                   size_t degree)
{
  ADQ_SCOPE (scope);
  compressor *c = adq_scope_take (&scope, sizeof *c, release_compressor);
  if (c == nullptr)
    return ADQ_NO_MEMORY_FOR_RULE;
  *c = (compressor){ .r = r, .degree = degree, .nf = f->nf };
  adq_list_reset (&c->survivors, sizeof (survivor));
  const adq_verdict verdict = adq_rule_reader_start (&c->reader, &scope, f)
                                  ? compress (c)
                                  : ADQ_NO_MEMORY_FOR_RULE;
  adq_scope_close (&scope);
  return verdict;
}
