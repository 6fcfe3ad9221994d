#include "rule.h"

#include "gsl_adq/sampler/grid.h"
#include <stdlib.h>

/* A chunk is laid out on the stack.  */
enum
{
  CHUNK_COORDINATES = 512
};

gsl_adq_rule *
adq_rule_new (size_t dim)
{
  gsl_adq_rule *r = calloc (1, sizeof *r);
  if (r != NULL)
    adq_domain_reset (&r->domain, dim);
  return r;
}

void
gsl_adq_rule_free (gsl_adq_rule *r)
{
  if (r == NULL)
    return;
  adq_domain_release (&r->domain);
  adq_release (&r->nodes);
  adq_release (&r->weights);
  adq_release (&r->offsets);
  free (r);
}

size_t
adq_rule_count (const adq_leaves *leaves, size_t first, size_t count)
{
  size_t total = 0;
  for (size_t i = adq_leaves_start_of (leaves, first);
       i < adq_leaves_start_of (leaves, first + count); i++)
    {
      const adq_leaf *leaf = adq_list_at (&leaves->cells, i);
      size_t points = 1;
      for (size_t k = 0; k < leaves->domain.dim; k++)
        points = adq_count_times (points, leaf->span[k].order);
      total = adq_count_add (total, points);
    }
  return total;
}

static void
append_chunk (gsl_adq_rule *r, const adq_grid *grid, const adq_chunk *chunk)
{
  const size_t dim = r->domain.dim, n = chunk->points;
  double x[CHUNK_COORDINATES], jacobian[CHUNK_COORDINATES / 2];
  double *nodes = (double *)r->nodes.data + r->size * dim,
         *weights = (double *)r->weights.data + r->size;
  adq_grid_lay (grid, chunk, adq_best_kernels (), x, jacobian);
  weights[0] = grid->scale;
  for (size_t k = 0, m = 1; k < dim; m *= chunk->count[k++])
    adq_multiply_out (weights, m, grid->axis[k].weights + chunk->start[k],
                      chunk->count[k]);
  for (size_t i = 0; i < n; i++)
    {
      for (size_t k = 0; k < dim; k++)
        nodes[i * dim + k] = x[k * n + i];
      if (!grid->uniform)
        weights[i] *= jacobian[i];
    }
  r->size += n;
}

static bool
append_leaf (gsl_adq_rule *r, const adq_leaves *leaves, size_t element,
             const adq_leaf *leaf, adq_list *gauss_cache)
{
  adq_chart chart;
  adq_axis_store store[GSL_ADQ_MAX_DIM];
  adq_grid grid;
  adq_chart_init (&chart, &leaves->domain, element, &leaves->patches,
                  leaf->patch);
  adq_chart_avoid (&chart, &leaves->domain.points);
  grid.chart = &chart;
  for (size_t k = 0; k < r->domain.dim; k++)
    {
      adq_gauss gauss;
      if (!adq_gauss_of_order (leaf->span[k].order, gauss_cache, &gauss))
        return false;
      grid.axis[k]
          = adq_span_axis (&leaf->span[k], &gauss, &leaves->fits, &store[k]);
    }
  adq_grid_divide (&grid, CHUNK_COORDINATES / adq_larger (2, r->domain.dim));
  for (size_t i = 0; i < grid.chunks; i++)
    {
      adq_chunk chunk;
      adq_grid_chunk (&grid, i, &chunk);
      append_chunk (r, &grid, &chunk);
    }
  return true;
}

gsl_adq_rule *
adq_rule_build (const adq_leaves *leaves, size_t first, size_t count)
{
  const size_t dim = leaves->domain.dim,
               size = adq_rule_count (leaves, first, count);
  gsl_adq_rule *r = adq_rule_new (dim);
  if (r == NULL)
    return NULL;
  adq_list gauss_cache = { 0 };
  bool fine = adq_domain_copy (&r->domain, &leaves->domain, first, count)
              && adq_reserve (&r->nodes, size, dim * sizeof (double))
              && adq_reserve (&r->weights, size, sizeof (double))
              && adq_reserve_zeroed (&r->offsets, count + 1, sizeof (size_t));
  r->first_element = first;
  for (size_t e = first; fine && e < first + count; e++)
    {
      for (size_t i = adq_leaves_start_of (leaves, e);
           fine && i < adq_leaves_start_of (leaves, e + 1); i++)
        fine = append_leaf (r, leaves, e, adq_list_at (&leaves->cells, i),
                            &gauss_cache);
      ((size_t *)r->offsets.data)[e - first + 1] = r->size;
    }
  adq_release (&gauss_cache.buffer);
  if (fine)
    return r;
  gsl_adq_rule_free (r);
  return NULL;
}

size_t
gsl_adq_rule_dim (const gsl_adq_rule *r)
{
  return r == NULL ? 0 : r->domain.dim;
}

size_t
gsl_adq_rule_size (const gsl_adq_rule *r)
{
  return r == NULL ? 0 : r->size;
}

const double *
gsl_adq_rule_nodes (const gsl_adq_rule *r)
{
  return r == NULL ? NULL : r->nodes.data;
}

const double *
gsl_adq_rule_weights (const gsl_adq_rule *r)
{
  return r == NULL ? NULL : r->weights.data;
}

size_t
gsl_adq_rule_elements (const gsl_adq_rule *r)
{
  return r == NULL ? 0 : adq_domain_size (&r->domain);
}

const size_t *
gsl_adq_rule_offsets (const gsl_adq_rule *r)
{
  return r == NULL ? NULL : r->offsets.data;
}
