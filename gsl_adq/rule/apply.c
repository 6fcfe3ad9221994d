#include "gsl_adq/sampler/sampler.h"
#include "rule.h"
#include <string.h>

bool
adq_rule_reader_start (adq_rule_reader *reader,
                       const gsl_adq_batch_function *f)
{
  const size_t n = adq_chunk_points (f->nf);
  *reader = (adq_rule_reader){ .f = f, .chunk_points = n };
  if (!adq_reserve (&reader->memory, 1,
                    (f->dim + f->nf) * n * sizeof (double) + f->nf))
    return false;
  reader->x = reader->memory.data;
  reader->values = reader->x + f->dim * n;
  reader->active = (unsigned char *)(reader->values + f->nf * n);
  memset (reader->active, 1, f->nf);
  return true;
}

int
adq_rule_read (adq_rule_reader *reader, const gsl_adq_rule *r, size_t element,
               size_t first, size_t n)
{
  const size_t dim = r->domain.dim;
  const double *nodes = gsl_adq_rule_nodes (r) + first * dim;
  for (size_t k = 0; k < dim; k++)
    for (size_t i = 0; i < n; i++)
      reader->x[k * n + i] = nodes[i * dim + k];
  const gsl_adq_batch batch
      = { n, reader->x, reader->active, r->first_element + element };
  return reader->f->f (&batch, reader->values, reader->f->params);
}

int
adq_rule_apply (const gsl_adq_rule *r, adq_rule_reader *reader, adq_sum sums[])
{
  const size_t *offsets = gsl_adq_rule_offsets (r);
  const double *weights = gsl_adq_rule_weights (r);
  for (size_t e = 0; e < gsl_adq_rule_elements (r); e++)
    for (size_t first = offsets[e]; first < offsets[e + 1];
         first += reader->chunk_points)
      {
        const size_t n
            = adq_smaller (reader->chunk_points, offsets[e + 1] - first);
        const int status = adq_rule_read (reader, r, e, first, n);
        if (status != 0)
          return status;
        for (size_t j = 0; j < reader->f->nf; j++)
          for (size_t i = 0; i < n; i++)
            adq_sum_add (&sums[j],
                         weights[first + i] * reader->values[j * n + i]);
      }
  return 0;
}
