#include "estimate.h"

#include "gsl_adq/methods/hp/core/estimate/difference.h"
#include "not_finite.h"
#include "single_line.h"
#include "tail.h"
#include "tensor.h"
#include "test_lines.h"
#include <float.h>

/* The roundings that a sum over a cell suffers, the integrand's included.  */
static constexpr double SUM_ROUNDINGS = 4;

/* The top coefficients of noise are themselves random.  */
static constexpr double NOISE_MARGIN = 2;

/* An axis with less than this fraction of a cell's error does not set its
   kind.  */
static constexpr double MINOR_AXIS = 0.02;

static size_t
cost_of (size_t dim, size_t nf, const adq_span span[], bool faces)
{
  const size_t corners = dim > 1 ? (size_t)1 << dim : 0;
  size_t grid = 1, highest = 0;
  for (size_t k = 0; k < dim; k++)
    {
      grid *= span[k].spread == ADQ_FITTED ? ADQ_FIT_NODES : span[k].order;
      highest = adq_larger (highest, span[k].order);
    }
  size_t rest = corners + adq_smaller (nf, corners / 2) * (2 * highest + 1);
  for (size_t k = 0; k < dim; k++)
    {
      const size_t n = span[k].order;
      if (span[k].spread == ADQ_FITTED)
        rest += HP_TAIL_COST;
      else
        rest += hp_most_test_lines (grid / n, nf) * (n + 1) + HP_RUNGS
                + (nf > 1 ? 2 * n + 1 + HP_RUNGS : 0)
                + (faces ? 2 * grid / n : 0);
    }
  /* Each function may need its faults and the ends of a line looked into.  */
  return grid + rest + (3 + HP_FAULT_COST) * nf;
}

size_t
hp_estimate_cost (const hp_mesh *mesh, const hp_cell *cell)
{
  return cost_of (mesh->dim, mesh->nf, cell->span, hp_may_sample_faces (cell));
}

size_t
hp_plain_cost (size_t dim, size_t nf, size_t order)
{
  adq_span span[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < dim; k++)
    span[k] = adq_even_span (0, 1, order);
  return cost_of (dim, nf, span, false);
}

/* Marks the functions whose role is from FIRST to LAST; whether there are any.
 */
static bool
mark_roles (const hp_evaluator *ev, hp_role first, hp_role last)
{
  bool any = false;
  for (size_t j = 0; j < ev->mesh->nf; j++)
    {
      const hp_role role = hp_estimate_of (ev->mesh, ev->cell, j)->role;
      any |= ev->mask[j] = role >= first && role <= last;
    }
  return any;
}

/* Fits the rule on AXIS or, THROUGH a point, tests it.  Leaves each function's
   relative error in its curve, and the least that its error can be in its
   scale.  */
static bool
read_tail (hp_evaluator *ev, hp_cell *cell, size_t axis,
           const double through[])
{
  hp_tail_error *errors = (hp_tail_error *)hp_room (
      ev, &ev->scratch->extras,
      ev->mesh->nf * (sizeof *errors / sizeof (double) + 1));
  if (errors == nullptr
      || !(through == nullptr ? hp_fit_tail (ev, cell, axis, errors)
                              : hp_test_tail (ev, axis, through, errors)))
    return false;
  for (size_t j = 0; j < ev->mesh->nf; j++)
    if (ev->mask[j])
      {
        hp_estimate *estimate = hp_estimate_of (ev->mesh, cell, j);
        hp_axis_estimate *own = &estimate->axis[axis];
        /* However small so far, what still grows must be followed.  */
        const double unknown
            = errors[j].grows ? 2 * hp_value_of (estimate->given.tolerance)
                              : 0;
        own->curve = hp_curve_fixed (
            adq_max (hp_value_of (own->curve.last), errors[j].relative));
        own->scale = hp_level_of (adq_max (
            hp_value_of (own->scale),
            adq_max (unknown, fabs (errors[j].mean * hp_cell_scale (ev)))));
      }
  return true;
}

/* A term that is faint where a rule was fitted may be the most singular.  It
 * then gives the grid's largest sample, so the rule is tested there too.  */
static bool
test_tails (hp_evaluator *ev, hp_cell *cell)
{
  const hp_mesh *mesh = ev->mesh;
  double through[GSL_ADQ_MAX_DIM], largest = 1;
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_estimate *estimate = hp_estimate_of (mesh, cell, j);
      const double excess
          = estimate->magnitude / hp_value_of (estimate->given.wanted);
      ev->mask[j]
          = estimate->role != HP_RETIRED && estimate->diagnosis < HP_BAD_POINT;
      if (!(ev->mask[j] && excess > largest))
        continue;
      largest = excess;
      for (size_t k = 0; k < mesh->dim; k++)
        through[k] = estimate->axis[k].outlier;
    }
  for (size_t k = 0; largest > 1 && k < mesh->dim; k++)
    if (cell->span[k].spread == ADQ_FITTED
        && !read_tail (ev, cell, k, through))
      return false;
  return true;
}

/* In one dimension the margin is for a lone spike.  In more, the errors of the
   lines cancel as far as their signs differ.  */
double
hp_noise_discount (const hp_mesh *mesh, const hp_cell *cell,
                   const hp_estimate *estimate)
{
  double left = 0, all = DBL_MIN;
  if (mesh->dim == 1)
    return NOISE_MARGIN * adq_span_width (&cell->span[0])
           / hp_value_of (estimate->axis[0].scale);
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const double error = hp_value_of (estimate->axis[k].curve.last);
      all += error;
      left += error
              * adq_max ((double)estimate->axis[k].coherence / UINT8_MAX,
                         sqrt (cell->span[k].order
                               / (double)hp_grid_points (mesh, cell)));
    }
  return left / all;
}

void
hp_discount_noise (const hp_mesh *mesh, const hp_cell *cell,
                   hp_estimate *estimate)
{
  if (estimate->diagnosis > HP_UNEXPLAINED || cell->ends.overflows
      || cell->span[0].spread == ADQ_FITTED
      || !(estimate->error
           < hp_value_of (estimate->given.noise_level) * estimate->magnitude))
    return;
  const double discount = hp_noise_discount (mesh, cell, estimate);
  estimate->is_noisy = true;
  estimate->scattered = mesh->dim == 1 || discount < 0.5;
  estimate->error *= discount;
  /* A lower order would average less.  */
  for (size_t k = 0; k < mesh->dim; k++)
    estimate->axis[k].curve = hp_curve_fixed (
        discount * hp_value_of (estimate->axis[k].curve.last));
}

/* Whether every axis that matters has an error of random sign.  */
static bool
is_scattered (const hp_mesh *mesh, const hp_cell *cell,
              const hp_estimate *estimate)
{
  const bool on_front
      = cell->refine.is_rough && mesh->job->settings.degree == 0;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const hp_axis_estimate *axis = &estimate->axis[k];
      if (!(axis->has_ripple || (estimate->is_compared && hp_is_diffuse (axis))
            || (on_front && axis->shows_break && !axis->is_aligned)
            || hp_value_of (axis->curve.last) < MINOR_AXIS * estimate->error))
        return false;
    }
  return estimate->diagnosis == HP_EXPLAINED && estimate->error > 0;
}

static void
finish_estimate (const hp_mesh *mesh, const hp_cell *cell,
                 hp_estimate *estimate)
{
  for (size_t k = 0; k < mesh->dim; k++)
    if (cell->span[k].spread == ADQ_FITTED)
      {
        const double relative = hp_value_of (estimate->axis[k].curve.last);
        const double error
            = isinf (relative)
                  ? 0
                  : adq_max (relative * estimate->magnitude,
                             hp_value_of (estimate->axis[k].scale));
        if (isinf (relative))
          estimate->diagnosis = HP_NOT_INTEGRABLE;
        estimate->axis[k].curve = hp_curve_fixed (error);
        estimate->error += error;
      }
  estimate->scattered = is_scattered (mesh, cell, estimate);
  hp_discount_noise (mesh, cell, estimate);
  /* No rule may go where the formula fails, so the cell will be left out.  */
  if (cell->ends.overflows)
    estimate->error += estimate->magnitude;
  estimate->noise += (SUM_ROUNDINGS * DBL_EPSILON
                      + hp_element_at (mesh, cell->element)->doubt)
                     * estimate->magnitude;
  if (estimate->diagnosis != HP_NOT_INTEGRABLE
      && !isfinite (estimate->value + estimate->error + estimate->noise))
    {
      estimate->diagnosis = HP_NOT_INTEGRABLE;
      estimate->value = NAN;
    }
  if (estimate->role == HP_MONITORED && !isnan (estimate->value))
    estimate->value = estimate->magnitude = estimate->noise = 0;
}

bool
hp_estimate_cell (hp_evaluator *ev, hp_cell *cell)
{
  const hp_mesh *mesh = ev->mesh;
  bool fitted = false, fine = true;
  if (!mark_roles (ev, HP_ACTIVE, HP_MONITORED))
    return true;
  for (size_t k = 0; fine && k < mesh->dim; k++)
    if (cell->span[k].spread == ADQ_FITTED)
      {
        fitted = true;
        fine = read_tail (ev, cell, k, nullptr);
      }
  if (fitted)
    fine = fine && hp_estimate_on_grid (ev, cell)
           && (mesh->dim == 1 || test_tails (ev, cell));
  else if (mesh->dim == 1)
    fine = hp_estimate_interval (ev, cell);
  else
    fine = (!mark_roles (ev, HP_ACTIVE, HP_ACTIVE)
            || hp_estimate_on_grid (ev, cell))
           && (!mark_roles (ev, HP_MONITORED, HP_MONITORED)
               || hp_monitor (ev, cell));
  for (size_t j = 0; fine && j < mesh->nf; j++)
    if (hp_estimate_of (mesh, cell, j)->role != HP_RETIRED)
      finish_estimate (mesh, cell, hp_estimate_of (mesh, cell, j));
  return fine;
}
