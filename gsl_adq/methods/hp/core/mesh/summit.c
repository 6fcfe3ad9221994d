#include "summit.h"
#include "witness.h"

static_assert ((int)ADQ_CLIMB_POINTS <= (int)HP_ALONG, "one call suffices");

enum
{
  /* Each has about a point for each pair of axes.  */
  ROUNDS = 30
};

size_t
hp_climb_cost (size_t dim)
{
  return ROUNDS * (dim * (dim + 1) + 6);
}

void
hp_start_of_ascent (const hp_evaluator *ev, size_t j, adq_summit *top)
{
  const hp_witness *largest
      = hp_largest_witness (ev->mesh, ev->cell, j, &top->value);
  if (largest != nullptr)
    memcpy (top->x, largest->u, ev->mesh->dim * sizeof *top->x);
}

static bool
sample (void *context, size_t n, const double x[], double values[])
{
  hp_evaluator *ev = context;
  size_t j = 0;
  while (!ev->only_one[j])
    j++;
  for (size_t k = 0; k < ev->mesh->dim; k++)
    memcpy (ev->places + k * HP_ALONG, x + k * n, n * sizeof *x);
  if (!hp_sample_places (ev, n, ev->only_one))
    return false;
  memcpy (values, ev->values + j * HP_ALONG, n * sizeof *values);
  return true;
}

bool
hp_climb (hp_evaluator *ev, size_t j, adq_summit *top)
{
  double lo[GSL_ADQ_MAX_DIM], hi[GSL_ADQ_MAX_DIM];
  const size_t kept
      = ev->allowance
        - adq_smaller (ev->allowance, hp_climb_cost (ev->mesh->dim));
  for (size_t k = 0; k < ev->mesh->dim; k++)
    {
      const adq_span *span = &ev->cell->span[k];
      lo[k] = span->lo + hp_standoff (ev->cell, k, ADQ_LOW);
      hi[k] = span->hi - hp_standoff (ev->cell, k, ADQ_HIGH);
      top->spread[k] = top->width[k] = adq_span_width (span) / span->order;
    }
  ev->only_one[j] = 1;
  ev->allowance -= kept;
  const bool is_summit
      = top->value != 0
        && adq_climb (&(adq_objective){ ev->mesh->dim, lo, hi, sample, ev },
                      top);
  ev->allowance += kept;
  ev->only_one[j] = 0;
  return is_summit;
}
