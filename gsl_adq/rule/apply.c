#include "gsl_adq/base/callback.h"
#include "gsl_adq/sampler/sampler.h"
#include "rule.h"
#include <string.h>

bool
adq_rule_reader_start (adq_rule_reader *reader, const adq_scope *scope,
                       const gsl_adq_batch_function *f)
{
  const size_t n = adq_chunk_points (f->nf);
  *reader = (adq_rule_reader){ .f = f, .chunk_points = n };
  reader->x = adq_scope_take (
      scope, (2 * f->dim + f->nf) * n * sizeof (double) + f->nf, nullptr);
  if (reader->x == nullptr)
    return false;
  reader->normal = reader->x + f->dim * n;
  reader->values = reader->normal + f->dim * n;
  reader->active = (unsigned char *)(reader->values + f->nf * n);
  memset (reader->active, 1, f->nf);
  return true;
}

static adq_record_id
sides_of (const gsl_adq_rule *r, size_t point)
{
  return r->has_sides ? ((const adq_record_id *)r->point_sides.data)[point]
                      : ADQ_NO_RECORD;
}

size_t
adq_rule_batch_size (const adq_rule_reader *reader, const gsl_adq_rule *r,
                     size_t first, size_t end)
{
  const size_t most = adq_smaller (reader->chunk_points, end - first);
  size_t n = r->has_sides ? 1 : most;
  while (n < most && sides_of (r, first + n) == sides_of (r, first))
    n++;
  return n;
}

int
adq_rule_sample (adq_rule_reader *reader, const gsl_adq_rule *r,
                 size_t element, size_t first, size_t n)
{
  const size_t dim = r->domain.dim;
  const double *nodes = gsl_adq_rule_nodes (r) + first * dim;
  for (size_t k = 0; k < dim; k++)
    for (size_t i = 0; i < n; i++)
      reader->x[k * n + i] = nodes[i * dim + k];
  for (size_t k = 0; r->is_surface && k < dim; k++)
    for (size_t i = 0; i < n; i++)
      reader->normal[k * n + i]
          = gsl_adq_rule_normals (r)[(first + i) * dim + k];
  const gsl_adq_batch batch
      = { n,
          reader->x,
          reader->active,
          r->first_element + element,
          r->is_surface ? reader->normal : nullptr,
          adq_record_at (&r->sides, sides_of (r, first)) };
  return adq_call_batch (reader->f, &batch, reader->values);
}

/* Returns the callback's non-zero value, or 0.  */
static int
add_up (const gsl_adq_rule *r, adq_rule_reader *reader, adq_sum sums[])
{
  const size_t *offsets = gsl_adq_rule_offsets (r);
  const double *weights = gsl_adq_rule_weights (r);
  for (size_t e = 0; e < gsl_adq_rule_elements (r); e++)
    for (size_t first = offsets[e], n; first < offsets[e + 1]; first += n)
      {
        n = adq_rule_batch_size (reader, r, first, offsets[e + 1]);
        const int status = adq_rule_sample (reader, r, e, first, n);
        if (status != 0)
          return status;
        for (size_t j = 0; j < reader->f->nf; j++)
          for (size_t i = 0; i < n; i++)
            adq_sum_add (&sums[j],
                         weights[first + i] * reader->values[j * n + i]);
      }
  return 0;
}

adq_verdict
adq_rule_apply (const gsl_adq_rule *r, const gsl_adq_batch_function *f,
                double result[])
{
  ADQ_SCOPE (scope);
  adq_rule_reader reader;
  adq_sum *sums = adq_scope_take (&scope, f->nf * sizeof *sums, nullptr);
  adq_verdict verdict = ADQ_NO_MEMORY_FOR_RULE;
  if (sums != nullptr && adq_rule_reader_start (&reader, &scope, f))
    {
      memset (sums, 0, f->nf * sizeof *sums);
      verdict = (adq_verdict){ add_up (r, &reader, sums), nullptr };
      for (size_t j = 0; j < f->nf; j++)
        result[j] = adq_sum_value (sums[j]);
      if (verdict.code == GSL_SUCCESS
          && adq_first_not_finite (result, f->nf) < f->nf)
        verdict = ADQ_BAD_VALUE_ON_RULE;
    }
  adq_scope_close (&scope);
  return verdict;
}
