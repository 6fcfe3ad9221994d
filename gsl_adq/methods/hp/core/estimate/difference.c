#include "difference.h"

/* Two orders must differ by this factor, or their nodes near an end are alike.
 */
static constexpr double ORDER_RATIO = 1.2;

/* The error is taken as this many times the largest difference, which is
   mostly the last grid's own error.  */
static constexpr double DIFFERENCE_MARGIN = 2;

/* All the differences may be small by luck.  So this fraction stays of what
   independent lines would leave; and of a ripple's error, which has a larger
   margin, the second.  */
static constexpr double LEAST_FRACTION = 0.4;
static constexpr double LEAST_OF_RIPPLE = 0.1;

/* A function with less than this fraction of its wanted error will need no
   comparison.  */
static constexpr double FAR_WITHIN = 0.01;

size_t
hp_next_order (const adq_job *job, size_t n)
{
  return adq_larger ((size_t)ceil (ORDER_RATIO * (double)n),
                     n + 1 + job->settings.degree / 2);
}

double
hp_least_fraction (const hp_axis_estimate *axis)
{
  return axis->has_ripple
             ? LEAST_OF_RIPPLE
             : adq_min (1, LEAST_FRACTION * hp_value_of (axis->independent));
}

void
hp_pass_moments (size_t dim, const hp_estimate *from, hp_estimate *to)
{
  to->has_moments = from->has_moments;
  to->verify.shift = from->value;
  for (size_t k = 0; k < dim; k++)
    to->axis[k].moment = from->axis[k].moment;
}

/* Replaces the moments, and returns the largest change in them or the value.
 */
static double
update_moments (const hp_samples *p, size_t j)
{
  const hp_grid *grid = &p->grid;
  hp_estimate *estimate = hp_sampled_estimate (p, j);
  const double *vectors[GSL_ADQ_MAX_DIM];
  double largest = fabs (estimate->verify.shift - estimate->value);
  for (size_t k = 0; k < grid->dim; k++)
    vectors[k] = grid->grid.axis[k].weights;
  for (size_t k = 0; k < grid->dim; k++)
    {
      const adq_gauss *gauss = &adq_tables[grid->view[k].n].gauss;
      double weighted[ADQ_TOP_ORDER];
      for (size_t i = 0; i < gauss->order; i++)
        weighted[i] = gauss->weights[i] * gauss->nodes[i];
      vectors[k] = weighted;
      const double moment
          = grid->grid.scale
            * hp_grid_sum (grid, hp_sampled_values (p, j), vectors, false);
      vectors[k] = gauss->weights;
      /* The coordinate's root mean square is 1 / sqrt 3.  */
      largest = adq_max (largest,
                         M_SQRT3 * fabs (moment - estimate->axis[k].moment));
      estimate->axis[k].moment = moment;
    }
  return largest;
}

/* Brings the error on the diffuse ones of AXES down to BOUND.  */
static void
lower_error (size_t dim, adq_set axes, double bound, hp_estimate *estimate)
{
  double on_axes = 0;
  for (size_t k = 0; k < dim; k++)
    if (adq_has (axes, k) && hp_is_diffuse (&estimate->axis[k]))
      on_axes += hp_value_of (estimate->axis[k].curve.last);
    else
      axes &= ~adq_only (k);
  if (!(bound < on_axes))
    return;

  estimate->error = 0;
  estimate->is_compared = true;
  for (size_t k = 0; k < dim; k++)
    {
      hp_curve *curve = &estimate->axis[k].curve;
      if (adq_has (axes, k))
        *curve = hp_curve_fixed (
            adq_max (hp_least_fraction (&estimate->axis[k]), bound / on_axes)
            * hp_value_of (curve->last));
      estimate->error += hp_value_of ((hp_level)(curve->last + 1));
    }
}

void
hp_compare_grids (hp_samples *p)
{
  const hp_mesh *mesh = p->ev->mesh;
  hp_cell *cell = p->cell;
  adq_set raised = 0;
  /* Without the margin of a degree, the gate's own grid is still needed. */
  bool is_checked = hp_degree_gives_margin (mesh->job);
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const size_t before = cell->refine.before[k], n = cell->span[k].order;
      if (hp_is_fitted (p, k))
        return;
      raised |= before > 0 && n >= hp_next_order (mesh->job, before)
                    ? adq_only (k)
                    : 0;
      is_checked &= before > 0 && n > before;
    }
  for (size_t j = 0; j < mesh->nf; j++)
    {
      hp_estimate *estimate = hp_sampled_estimate (p, j);
      if (estimate->role != HP_ACTIVE)
        continue;
      const double wanted = hp_wanted_error (p, j);
      const bool had_moments = estimate->has_moments,
                 is_explained = estimate->diagnosis == HP_EXPLAINED;
      estimate->has_moments
          = is_explained && estimate->error > FAR_WITHIN * wanted;
      const double difference
          = estimate->has_moments ? update_moments (p, j) : 0;
      estimate->verify.shift = cell->refine.before[0] > 0
                                   ? estimate->verify.shift - estimate->value
                                   : 0;
      if (had_moments && estimate->has_moments)
        lower_error (mesh->dim, raised, DIFFERENCE_MARGIN * difference,
                     estimate);
      is_checked &= is_explained
                    && fabs (estimate->verify.shift)
                           <= adq_max (estimate->error / DIFFERENCE_MARGIN,
                                       wanted / HP_SHIFT_MARGIN);
    }
  if (!is_checked)
    return;
  cell->verify.check = HP_CHECKED;
  memcpy (cell->verify.order, cell->refine.before, sizeof cell->verify.order);
  for (size_t j = 0; j < mesh->nf; j++)
    {
      hp_estimate *estimate = hp_sampled_estimate (p, j);
      if (estimate->role == HP_ACTIVE)
        estimate->error
            = adq_max (estimate->error, fabs (estimate->verify.shift));
    }
}
