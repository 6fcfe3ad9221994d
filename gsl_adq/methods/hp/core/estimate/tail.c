#include "tail.h"

#include "gsl_adq/base/nonnegative.h"
#include <float.h>

static_assert ((int)ADQ_MOST_CHOSEN <= (int)ADQ_FIT_NODES,
               "a fit holds any choice");

enum
{
  /* The first batch of rungs is the fewest that can be summed.  */
  FIRST_RUNGS = 2 * ADQ_RUNGS_OUTSIDE + 1,
  MORE_RUNGS = 10,
  /* The fewest rungs among which the fit can choose.  */
  FEWEST_COLUMNS = 8,
  /* Other lines differ from the fitted one by smooth factors, so the fit also
     covers the function times these powers of the distance.  */
  POWERS = 3
};

/* A rung is this many roundings from the end at least, and its value is
   taken to be wrong by as many.  */
static constexpr double RUNG_ROUNDINGS = 8;

/* The most that a formula which cancels is off at its standoff.  */
static constexpr double STANDOFF_NOISE = 1e-2;

/* Where a line crosses the other spans, short of a reason: no simple
   fraction.  The second line is this far from the first, round the span.  */
static constexpr double LINE_PLACE = 0.382;

/* The fit need not be better than this fraction of the tolerance.  */
static constexpr double FIT_MARGIN = 1e-3;

/* A fit has failed if its weights miss the length of the span by this fraction
 * of it, or of what the law of tiling allows the whole axis.  The rounding of
 * the rungs may leave the second.  */
static constexpr double LENGTH_TOLERANCE = 0.1;
static constexpr double LENGTH_ROUNDING = 1e-7;

typedef struct
{
  size_t count;
  double x[ADQ_LADDER_RUNGS];
  double stretch[ADQ_LADDER_RUNGS];  /* dx per rung, over the span's width */
  double nearness[ADQ_LADDER_RUNGS]; /* halves at each rung; 1 at the cut */
  double noise[ADQ_LADDER_RUNGS];
  double smallness; /* of the span, beside its element */
  bool infinite;
  bool stands_off; /* it stops short, and cannot show divergence */
} ladder;

static void
lay_ladder (const hp_evaluator *ev, size_t axis, ladder *l)
{
  const adq_span *span = &ev->cell->span[axis];
  const double end = adq_span_end (span, span->side),
               cut = adq_span_end (span, !span->side);
  const double width = adq_span_width (span),
               rounding = hp_end_rounding (ev, axis, span, span->side);
  const double standoff = hp_standoff (ev->cell, axis, span->side);
  l->infinite = isinf (end);
  l->stands_off = standoff > 0;
  l->smallness = ldexp (1, -ADQ_RUNGS_OUTSIDE);
  double nearness = ldexp (1, ADQ_RUNGS_OUTSIDE);
  for (l->count = 0; l->count < ADQ_LADDER_RUNGS; l->count++)
    {
      const size_t i = l->count;
      l->x[i] = l->infinite ? cut / nearness : end + (cut - end) * nearness;
      const double distance = fabs (l->infinite ? l->x[i] : l->x[i] - end);
      l->stretch[i] = M_LN2 * distance / width;
      l->nearness[i] = nearness;
      l->noise[i]
          = RUNG_ROUNDINGS
            * (2 * DBL_EPSILON + (l->infinite ? 0 : rounding / distance));
      if (i >= FIRST_RUNGS
          && (distance < standoff || !(l->noise[i] < 1) || isinf (distance)))
        return;
      l->noise[i]
          += adq_min (0.5, STANDOFF_NOISE * gsl_pow_2 (standoff / distance));
      nearness /= 2;
    }
}

/* Samples rungs until every function is spent, into g[j * ADQ_LADDER_RUNGS +
   i], and shortens the ladder to match.  A formula that overflows on the
   deepest rungs ends the ladder there.  */
static bool
climb (hp_evaluator *ev, size_t axis, const double through[], ladder *l,
       bool to_the_end, double g[])
{
  for (size_t done = 0; done < l->count;)
    {
      const size_t n = adq_smaller (l->count - done, to_the_end  ? l->count
                                                     : done == 0 ? FIRST_RUNGS
                                                                 : MORE_RUNGS);
      const adq_along along
          = { through, axis, n, l->x + done, l->stretch + done };
      if (!hp_sample_along (ev, &along, ev->mask))
        return false;
      bool spent = true;
      for (size_t j = 0; j < ev->mesh->nf; j++)
        if (ev->mask[j])
          {
            double *own = g + j * ADQ_LADDER_RUNGS;
            memcpy (own + done, ev->values + j * HP_ALONG, n * sizeof *g);
            const size_t good = adq_first_not_finite (own, done + n);
            if (good < done + n && good >= FIRST_RUNGS && !to_the_end)
              l->count = adq_smaller (l->count, good);
            spent = spent
                    && (good < FIRST_RUNGS
                        || adq_ladder_is_spent (own, done + n));
          }
      done += n;
      if (spent)
        l->count = adq_smaller (l->count, done);
    }
  return true;
}

/* The equations for the multiples of the rungs inside the span.  */
typedef struct
{
  size_t rows, columns;
  double *a, *b;
} equations;

static double
size_of (const ladder *l, const double g[], double integral)
{
  double size = 0;
  for (size_t i = ADQ_RUNGS_OUTSIDE; i < l->count; i++)
    size += fabs (g[i]);
  return adq_max (size, fabs (integral)) + DBL_MIN;
}

static void
set_row (const equations *e, size_t row, const double g[], double integral,
         double weight)
{
  for (size_t c = 0; c < e->columns; c++)
    e->a[c * e->rows + row] = weight * g[ADQ_RUNGS_OUTSIDE + c];
  e->b[row] = weight * integral;
}

static void
set_function_rows (const equations *e, size_t row, size_t powers,
                   const ladder *l, const double g[])
{
  double term[ADQ_LADDER_RUNGS] = { 0 }, weight = 0;
  const bool usable = adq_first_not_finite (g, l->count) == l->count;
  for (size_t power = 0; power < powers; power++)
    {
      for (size_t i = 0; usable && i < l->count; i++)
        term[i] = power == 0 ? g[i] : term[i] * l->nearness[i];
      const adq_series integral
          = adq_ladder_integral (term, l->noise, l->count);
      if (power == 0 && usable && !integral.diverges)
        weight = 1 / size_of (l, term, integral.sum);
      /* An equation that is itself in doubt must not pull on the others.  */
      const bool sound
          = power == 0 || integral.error < l->smallness * fabs (integral.sum);
      set_row (e, row + power, term, integral.sum, sound ? weight : 0);
      weight *= l->smallness;
    }
}

static bool
covers_span (const hp_evaluator *ev, size_t axis, const ladder *l,
             const adq_choice *choice)
{
  const double epsrel = ev->mesh->job->epsrel,
               whole = adq_whole_width (&ev->chart, ev->chart.patch, axis)
                       / adq_span_width (&ev->cell->span[axis]),
               allowed = adq_min (
                   1, whole
                          * (epsrel > 0 ? adq_min (epsrel, ADQ_LOOSEST_VOLUME)
                                        : ADQ_LOOSEST_VOLUME));
  double length = 0;
  for (size_t i = 0; i < choice->count; i++)
    length += choice->weight[i]
              * l->stretch[ADQ_RUNGS_OUTSIDE + choice->column[i]];
  return fabs (length - 1)
         < adq_max (LENGTH_ROUNDING, LENGTH_TOLERANCE * allowed);
}

static bool
choose_rungs (hp_evaluator *ev, size_t axis, const ladder *l, const double g[],
              adq_choice *choice)
{
  const hp_mesh *mesh = ev->mesh;
  const size_t powers
      = mesh->dim == 1 && mesh->job->settings.degree == 0 ? 1 : POWERS;
  equations e = { l->infinite ? 0 : 2, l->count - ADQ_RUNGS_OUTSIDE, nullptr,
                  nullptr };
  size_t row = e.rows;
  /* Only on a box's own axis is a rung exact.  */
  if (!adq_chart_is_unmapped (&ev->chart))
    while (e.columns > FEWEST_COLUMNS
           && l->noise[ADQ_RUNGS_OUTSIDE + e.columns - 1]
                  > FIT_MARGIN * mesh->job->epsrel)
      e.columns--;
  for (size_t j = 0; j < mesh->nf; j++)
    e.rows += ev->mask[j] ? powers : 0;
  e.a = hp_room (ev, &ev->scratch->work,
                 e.rows * (e.columns + ADQ_MOST_CHOSEN + 3));
  if (e.a == nullptr)
    return false;
  e.b = e.a + e.rows * e.columns;
  if (!l->infinite)
    {
      /* The span's length, and its first moment.  */
      double moment[ADQ_LADDER_RUNGS];
      for (size_t i = 0; i < l->count; i++)
        moment[i] = l->stretch[i] * l->nearness[i];
      set_row (&e, 0, l->stretch, 1, l->smallness);
      set_row (&e, 1, moment, 0.5,
               powers == 1 ? 0 : l->smallness * l->smallness);
    }
  for (size_t j = 0; j < mesh->nf; j++)
    if (ev->mask[j])
      {
        set_function_rows (&e, row, powers, l, g + j * ADQ_LADDER_RUNGS);
        row += powers;
      }
  const double enough
      = adq_max (DBL_EPSILON, FIT_MARGIN * adq_min (mesh->job->epsrel, 1e-10));
  *choice = adq_nonnegative_fit (e.a, e.rows, e.columns, e.b, enough,
                                 e.b + e.rows);
  if (choice->count == 0
      || !(l->infinite || covers_span (ev, axis, l, choice)))
    *choice
        = (adq_choice){ 1, { 1 }, { 1 / l->stretch[ADQ_RUNGS_OUTSIDE + 1] } };
  return true;
}

/* The most that the mean over the span can be, if the function has stopped
   growing towards a finite end; or infinity.  */
static double
bound_of (const ladder *l, const double g[])
{
  double largest = 0;
  for (size_t i = 0; i + 1 < l->count; i++)
    largest = adq_max (largest, fabs (g[i]) / l->stretch[i]);
  return !l->infinite
                 && fabs (g[l->count - 1])
                        <= largest * l->stretch[l->count - 1]
                               * (1 + l->noise[l->count - 1])
             ? largest
             : INFINITY;
}

static void
raise_error (const ladder *l, const adq_choice *choice, const double g[],
             hp_tail_error *worst)
{
  if (adq_first_not_finite (g, l->count) < l->count)
    {
      worst->relative = adq_max (worst->relative, 1);
      return;
    }
  const adq_series integral = adq_ladder_integral (g, l->noise, l->count);
  double sum = 0;
  for (size_t i = 0; i < choice->count; i++)
    sum += choice->weight[i] * g[ADQ_RUNGS_OUTSIDE + choice->column[i]];
  /* A ladder across a jump cannot be extrapolated, and its sum is no measure
     of the other lines'.  */
  const double bound = bound_of (l, g),
               error = adq_min (integral.error + fabs (sum - integral.sum),
                                bound + fabs (sum)),
               least = adq_max (size_of (l, g, integral.sum) * l->smallness,
                                isfinite (bound) ? bound : 0);
  worst->relative
      = adq_max (worst->relative, integral.diverges
                                      ? (l->stands_off ? 1 : INFINITY)
                                      : error / adq_max (fabs (sum), least));
  worst->grows |= l->count == ADQ_LADDER_RUNGS
                  && fabs (g[l->count - 1]) > fabs (g[l->count - 2]);
  if (fabs (sum) < least && !integral.diverges)
    worst->mean = adq_max (worst->mean, error);
}

static void
place_line (const hp_evaluator *ev, const double guide[], size_t line,
            double through[])
{
  for (size_t k = 0; k < ev->mesh->dim; k++)
    {
      const adq_span *span = &ev->cell->span[k];
      double s = guide[k] > span->lo && guide[k] < span->hi
                     ? adq_span_fraction (span, guide[k])
                     : LINE_PLACE,
             stretch;
      if (line > 0)
        s += s < 0.5 ? LINE_PLACE : -LINE_PLACE;
      through[k] = adq_span_point (span, ADQ_LOW, s, &stretch);
    }
}

bool
hp_fit_tail (hp_evaluator *ev, hp_cell *cell, size_t axis,
             hp_tail_error errors[])
{
  const hp_mesh *mesh = ev->mesh;
  double *g = hp_room (ev, &ev->scratch->grid, mesh->nf * ADQ_LADDER_RUNGS);
  adq_fit *fit = adq_list_at (&mesh->job->leaves.fits, cell->span[axis].fit);
  ladder l;
  adq_choice choice = { 0 };
  lay_ladder (ev, axis, &l);
  memset (errors, 0, mesh->nf * sizeof *errors);
  /* The rule is fitted on one line, and tried on a second.  */
  for (size_t line = 0; line < adq_smaller (mesh->dim, 2); line++)
    {
      double through[GSL_ADQ_MAX_DIM];
      place_line (ev, fit->nodes, line, through);
      if (g == nullptr || !climb (ev, axis, through, &l, line > 0, g)
          || (line == 0 && !choose_rungs (ev, axis, &l, g, &choice)))
        return false;
      for (size_t j = 0; j < mesh->nf; j++)
        if (ev->mask[j])
          raise_error (&l, &choice, g + j * ADQ_LADDER_RUNGS, &errors[j]);
    }

  for (size_t i = 0; i < choice.count; i++)
    {
      fit->nodes[i] = l.x[ADQ_RUNGS_OUTSIDE + choice.column[i]];
      fit->weights[i]
          = choice.weight[i] * l.stretch[ADQ_RUNGS_OUTSIDE + choice.column[i]];
    }
  adq_span_set_order (&cell->span[axis], choice.count);
  return true;
}

bool
hp_test_tail (hp_evaluator *ev, size_t axis, const double through[],
              hp_tail_error errors[])
{
  const hp_mesh *mesh = ev->mesh;
  const adq_span *span = &ev->cell->span[axis];
  const adq_fit *fit = adq_list_at (&mesh->job->leaves.fits, span->fit);
  double *g = hp_room (ev, &ev->scratch->grid, mesh->nf * ADQ_LADDER_RUNGS);
  ladder l;
  adq_choice choice = { .count = span->order };
  lay_ladder (ev, axis, &l);
  for (size_t i = 0; i < choice.count; i++)
    {
      size_t rung = ADQ_RUNGS_OUTSIDE;
      while (rung + 1 < l.count && l.x[rung] != fit->nodes[i])
        rung++;
      choice.column[i] = rung - ADQ_RUNGS_OUTSIDE;
      choice.weight[i] = fit->weights[i] / l.stretch[rung];
    }
  memset (errors, 0, mesh->nf * sizeof *errors);
  if (g == nullptr || !climb (ev, axis, through, &l, true, g))
    return false;
  for (size_t j = 0; j < mesh->nf; j++)
    if (ev->mask[j])
      raise_error (&l, &choice, g + j * ADQ_LADDER_RUNGS, &errors[j]);
  return true;
}
