/* Cuts an element as finely as its limit on pieces allows, and accounts for
   what is left out.  */

#include "cutter.h"

#include "boxes.h"
#include "look.h"

enum
{
  MODEST_PIECES = 1000,
  /* Along a line or at a cusp, a finer size takes at most so many times the
     pieces.  More would follow noise.  */
  GROWTH = 16,
  /* Surveys for an element, and more for each piece that it may have.  */
  SURVEYS = 20000,
  SURVEYS_PER_PIECE = 50
};

/* If the pieces do not fit, unresolved boxes of these sizes are left out.  */
static constexpr double FINEST[]
    = { 0, 1e-14, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4, 1e-2 };

/* A doubt of so many times the accuracy leaves room in the tolerance.  */
static constexpr double HARMLESS = 300;

/* What lies in those may be so many times their share of the integral.  */
static constexpr double DOUBT_MARGIN = 4;

/* The pieces' measure, roughly, as a fraction of the element's; for a surface,
   of its largest face's.  */
static double
kept_fraction (const adq_cut *c)
{
  adq_chart chart = *adq_cut_chart (c);
  const adq_element *element = &chart.element;
  double sum = 0, shortest = INFINITY;
  for (size_t i = 0; i < c->cutter->pieces.count; i++)
    {
      const adq_box *piece = adq_list_at (&c->cutter->pieces, i);
      double u[GSL_ADQ_MAX_DIM] = {}, normal[GSL_ADQ_MAX_DIM],
             weight = fabs (element->scale);
      adq_chart_enter (&chart, piece->patch);
      for (size_t k = 0; k < chart.dim; k++)
        {
          u[k] = piece->lo[k] / 2 + piece->hi[k] / 2;
          weight *= piece->hi[k] - piece->lo[k];
        }
      adq_chart_map (&chart, &(adq_mapped){ 1, u, &weight, normal, true });
      sum += fabs (weight);
    }
  for (size_t k = 0; c->has_surface && k < element->dim; k++)
    shortest = adq_min (
        shortest, element->shape == ADQ_BOX
                      ? element->hi[k] - element->lo[k]
                      : adq_norm (element->edges.column[k], element->dim));
  return sum * (c->has_surface ? shortest : 1) / adq_element_volume (element);
}

/* Returns whether at most MOST pieces were enough.  */
static bool
fits_at (adq_cut *c, adq_cut_progress start, size_t level, size_t most)
{
  adq_return_to (c, start);
  c->divider.finest = FINEST[level];
  c->divider.smallest = 1;
  c->most = most;
  c->divider.surveyor.surveys_left
      = adq_count_add (SURVEYS, adq_count_times (SURVEYS_PER_PIECE, most));
  adq_cut_whole_element (c);
  c->cutter->doubt = c->divider.lost > (level > 0 ? ADQ_NEGLIGIBLE : 0)
                         ? DOUBT_MARGIN * c->divider.lost / kept_fraction (c)
                         : 0;
  return c->divider.state != ADQ_OUT_OF_PIECES;
}

/* Leaves out ever more until a modest number of pieces will do, and then ever
   less until that is harmless, or MOST will not do.  Returns the level.  */
static size_t
choose_fineness (adq_cut *c, size_t most)
{
  const adq_cut_progress start = adq_progress_of (c);
  constexpr size_t coarsest = sizeof FINEST / sizeof *FINEST - 1;
  size_t level = 0;
  if (fits_at (c, start, level, adq_smaller (most, MODEST_PIECES))
      && c->divider.lost == 0)
    return level;
  c->divider.ridges = &c->leaves->models;
  while (!fits_at (c, start, level, adq_smaller (most, MODEST_PIECES))
         && level < coarsest)
    do
      level++;
    while (level < coarsest && FINEST[level] < c->divider.smallest);
  while (most > MODEST_PIECES && level > 0
         && (c->divider.state == ADQ_OUT_OF_PIECES
             || (adq_is_dividing (&c->divider)
                 && !(c->cutter->doubt <= HARMLESS * c->cutter->accuracy))))
    {
      const size_t grown
          = adq_is_dividing (&c->divider) && c->cutter->doubt < 1
                ? GROWTH * adq_larger (c->cutter->pieces.count, MODEST_PIECES)
                : most;
      if (!fits_at (c, start, --level, adq_smaller (most, grown)))
        {
          fits_at (c, start, ++level, most);
          break;
        }
    }
  return level;
}

adq_cutting
adq_cut_element (adq_cutter *cutter, const adq_chart *chart,
                 adq_leaves *leaves, size_t most)
{
  const size_t dim = chart->element.dim, marks = chart->avoid.count * dim;
  adq_list_reset (&cutter->pieces, sizeof (adq_box));
  adq_list_reset (&cutter->sides, sizeof (adq_record_id));
  cutter->doubt = 0;
  if (!adq_reserve (&cutter->room, marks + adq_survey_room (dim),
                    sizeof (double))
      || !adq_reserve (&cutter->below, leaves->domain.level_sets.count, 1))
    return ADQ_CUT_FAILED;
  double *room = cutter->room.data;
  adq_cut c;
  c.divider = (adq_divider){ .surveyor = { .chart = chart,
                                           .marks = room,
                                           .mark_count = chart->avoid.count,
                                           .room = room + marks },
                             .patches = &leaves->patches };
  c.cutter = cutter;
  c.leaves = leaves;
  c.domain = &leaves->domain;
  c.below = cutter->below.data;
  c.has_surface = adq_domain_has_part (c.domain, GSL_ADQ_ON);
  adq_prepare_look (&c);
  const adq_cut_progress start = adq_progress_of (&c);
  const size_t level = choose_fineness (&c, adq_larger (most, 1));
  cutter->is_coarse = level > 0;
  const bool failed = c.divider.state == ADQ_OUT_OF_MEMORY
                      || adq_halt_code (chart->atlas.halt) != 0,
             is_whole = c.is_whole && cutter->pieces.count == 1;
  if (is_whole)
    cutter->whole_sides = adq_piece_sides (cutter, 0);
  if (failed || is_whole || cutter->pieces.count == 0)
    adq_return_to (&c, start);
  return failed     ? ADQ_CUT_FAILED
         : is_whole ? ADQ_LEFT_WHOLE
         : c.divider.state == ADQ_DIVIDING && cutter->doubt < 1
             ? ADQ_CUT
             : ADQ_CUT_IN_PART;
}

adq_cutting
adq_cut_by_fronts (adq_cutter *cutter, const adq_chart *chart,
                   adq_list *patches, const adq_box *box, size_t first,
                   size_t count, size_t most)
{
  const size_t first_patch = patches->count,
               surveys = SURVEYS_PER_PIECE * most;
  adq_list_reset (&cutter->pieces, sizeof (adq_box));
  adq_list_reset (&cutter->crossings, sizeof (adq_crossing));
  if (!adq_reserve (&cutter->room, adq_survey_room (chart->element.dim),
                    sizeof (double)))
    return ADQ_CUT_FAILED;
  adq_cut c = { .divider = { .surveyor = { .chart = chart,
                                           .root = ADQ_NO_ROOT,
                                           .room = cutter->room.data,
                                           .surveys_left = surveys },
                             .patches = patches },
                .cutter = cutter,
                .most = most };
  adq_cut_at_fronts (&c, box, first, count);
  cutter->surveys += surveys - c.divider.surveyor.surveys_left;
  const adq_cutting outcome
      = c.divider.state == ADQ_OUT_OF_MEMORY                  ? ADQ_CUT_FAILED
        : !adq_is_dividing (&c.divider) || c.divider.lost > 0 ? ADQ_CUT_IN_PART
        : c.is_whole || cutter->pieces.count < 2              ? ADQ_LEFT_WHOLE
                                                              : ADQ_CUT;
  patches->count = outcome == ADQ_CUT ? patches->count : first_patch;
  return outcome;
}

void
adq_cutter_release (adq_cutter *cutter)
{
  adq_release_all ((adq_buffer *[]){
      &cutter->pieces.buffer, &cutter->sides.buffer, &cutter->crossings.buffer,
      &cutter->samples.list.buffer, &cutter->samples.work, &cutter->room,
      &cutter->below, &cutter->polytopes, nullptr });
}
