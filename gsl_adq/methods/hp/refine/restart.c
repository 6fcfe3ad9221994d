#include "restart.h"

#include "gsl_adq/line/break.h"
#include "gsl_adq/methods/hp/estimate/line.h"
#include "look_ahead.h"

enum
{
  LOOK_ORDER = 16,
  MOST_PARTS = 256
};

/* Where the lines cross the other axes.  A break may span only part of the
   element, and a line near a peak shows nothing else.  */
static const double LINE_PLACES[] = { 0.073, 0.931, 0.459 };

/* A break's top coefficients decay by no more than this.  */
static const double BREAK_DECAY = 0.05;

/* A search keeps this part of the span away from the cuts already made.  */
static const double CLEARANCE = 1e-4;

static void
insert_cut (hp_cuts *cuts, size_t i, double x)
{
  memmove (&cuts->piece[i + 1], &cuts->piece[i],
           (cuts->count++ - i) * sizeof *cuts->piece);
  cuts->piece[i].hi = cuts->piece[i + 1].lo = x;
}

static adq_feature
locate_within (const adq_track *track, const adq_span *piece,
               const hp_reading *reading, double negligible)
{
  const adq_span *whole = &track->f.span[track->axis];
  hp_axis_estimate estimate;
  double window[2];
  hp_find_focus (reading, LOOK_ORDER, &estimate);
  hp_focus_window (estimate.focus, LOOK_ORDER, window);
  for (size_t i = 0; i < 2; i++)
    window[i] = adq_span_fraction (
        whole, piece->lo + window[i] * (piece->hi - piece->lo));
  return adq_locate_on_line (track, window[0], window[1], negligible);
}

/* A break that any function has in PIECE on TRACK's line, or NaN.  */
static double
find_break (hp_evaluator *ev, adq_track track, adq_span piece,
            const hp_goal goals[])
{
  const hp_mesh *mesh = ev->mesh;
  const double gap = CLEARANCE * adq_span_width (&ev->cell->span[track.axis]),
               volume = fabs (hp_cell_scale (ev));
  piece = adq_even_span (piece.lo + gap, piece.hi - gap, LOOK_ORDER);
  if (!(piece.hi - piece.lo > gap))
    return NAN;
  hp_line line;
  hp_line_lay (&line, ev, track.axis, &piece, track.through);
  const adq_along along = hp_line_along (&line, track.through);
  for (size_t j = 0; j < mesh->nf; j++)
    ev->mask[j] = !hp_is_lost (mesh, ev->cell->element, j);
  if (!hp_sample_along (ev, &along, ev->mask))
    return NAN;
  for (size_t j = 0; j < mesh->nf; j++)
    {
      double *g = ev->values + j * HP_ALONG;
      const double negligible = goals[j].target / volume;
      hp_reading reading;
      if (!ev->mask[j] || hp_line_fault (&line, g) < line.count)
        continue;
      hp_line_read (&line, ev->worker.sampler->kernels, g, &reading);
      if (reading.decay < BREAK_DECAY
          || reading.errors[LOOK_ORDER] < negligible)
        continue;
      track.f.which = j;
      const adq_feature feature
          = locate_within (&track, &piece, &reading, negligible);
      if (feature.finding == ADQ_BREAK && feature.x > piece.lo
          && feature.x < piece.hi)
        return feature.x;
    }
  return NAN;
}

/* Cuts AXIS into at most MOST pieces.  */
static void
cut_axis (hp_evaluator *ev, size_t axis, const hp_goal goals[], size_t most,
          hp_cuts *cuts)
{
  for (size_t l = 0; l < sizeof LINE_PLACES / sizeof *LINE_PLACES; l++)
    {
      double through[GSL_ADQ_MAX_DIM];
      hp_inner_point (ev, LINE_PLACES[l], through);
      const adq_track track = { hp_function_of (ev, 0), axis, through };
      for (size_t i = 0; i < cuts->count && cuts->count < most;)
        {
          const double x = find_break (ev, track, cuts->piece[i], goals);
          if (isnan (x))
            i++;
          else
            insert_cut (cuts, i, x);
        }
    }
}

bool
hp_find_breaks (hp_evaluator *ev, const hp_goal goals[], hp_cuts cuts[])
{
  size_t parts = 1;
  if (ev->chart.element.shape == ADQ_SIMPLEX || ev->chart.is_curved)
    return false;
  for (size_t k = 0; k < ev->mesh->dim; k++)
    {
      cuts[k].count = 1;
      cuts[k].piece[0] = ev->cell->span[k];
      if (adq_span_is_finite (&ev->cell->span[k]))
        cut_axis (ev, k, goals,
                  adq_smaller (HP_MOST_PIECES, MOST_PARTS / parts), &cuts[k]);
      parts *= cuts[k].count;
    }
  return parts > 1;
}
