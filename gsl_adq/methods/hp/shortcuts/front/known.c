#include "known.h"

#include "gsl_adq/geometry/cut/sign.h"
#include "gsl_adq/methods/hp/core/mesh/progress.h"

enum
{
  /* So many exact fronts are carried into the other elements of a group.  */
  MOST_SHARED = 8
};

/* Bands about one centre are the same if their widths are within this factor.
 */
static constexpr double SAME_BAND = 1.5;

/* A survey takes as long as so many samples, for each corner of its box.  */
static constexpr double SURVEY_WORK = 4;

void
hp_forget_fronts (hp_fronts *fronts)
{
  adq_list_reset (&fronts->known, sizeof (hp_front));
  fronts->shared = 0;
  fronts->shared_count = 0;
}

void
hp_release_fronts (hp_fronts *fronts)
{
  adq_release (&fronts->known.buffer);
  adq_release (&fronts->polytopes.buffer);
  adq_release (&fronts->planes);
  adq_cutter_release (&fronts->cutter);
}

/* A second surface so near the first would cut its pieces into slivers.  */
static bool
is_twin (const hp_mesh *mesh, const hp_front *front, const hp_traced *traced)
{
  if (!front->is_exact || front->levels != traced->levels)
    return false;
  adq_front surface = *hp_surface_of (mesh, front, 0);
  const double band
      = front->levels > 1 ? surface.level - front->centre : 0,
      own = traced->levels > 1 ? traced->level[0] - traced->surface.level : 0;
  surface.level = front->centre;
  return fabs (band) <= SAME_BAND * fabs (own)
         && fabs (own) <= SAME_BAND * fabs (band)
         && hp_passes_through (&surface, traced->spots);
}

hp_front *
hp_keep_front (hp_fronts *fronts, const hp_mesh *mesh, const hp_cell *cell,
               const hp_traced *traced)
{
  hp_front *front = hp_first_front (fronts, mesh, cell->element);
  for (; front != nullptr; front = hp_next_front (fronts, front))
    if (is_twin (mesh, front, traced))
      return front;
  adq_list *surfaces = &mesh->job->leaves.fronts;
  adq_front *kept = surfaces->count < HP_NONE / 2
                        ? adq_list_grow (surfaces, traced->levels)
                        : nullptr;
  front = kept == nullptr ? nullptr : adq_list_grow (&fronts->known, 1);
  if (!adq_job_got (mesh->job, front != nullptr))
    return nullptr;
  const bool is_shared = traced->is_exact && mesh->count > 1
                         && mesh->job->settings.scope == GSL_ADQ_WHOLE_DOMAIN
                         && (!traced->is_sharp
                             || traced->reach >= pow ((double)mesh->count,
                                                      1 / (double)mesh->dim))
                         && fronts->shared_count++ < MOST_SHARED;
  hp_front_id *head = is_shared ? &fronts->shared
                                : &hp_element_at (mesh, cell->element)->memo;
  *front
      = (hp_front){ .first = surfaces->count - traced->levels,
                    .levels = traced->levels,
                    .box = hp_box_of (mesh, cell),
                    .centre = traced->surface.level,
                    .tolerance
                    = traced->is_sharp && traced->surface.margin == 0
                          ? traced->spots->spot[0].tolerance
                          : 0,
                    .id = (hp_front_id)fronts->known.count,
                    .next = *head,
                    .is_jump = traced->is_jump,
                    .is_sharp = traced->is_sharp,
                    .is_exact = traced->is_exact,
                    .is_plane = traced->is_exact && traced->surface.terms == 0
                                && traced->surface.radius == 0,
                    .is_shared = is_shared,
                    .is_passed_on = traced->is_exact };
  memcpy (front->spot, traced->spots->spot[0].x, sizeof front->spot);
  *head = front->id;
  for (size_t i = 0; i < traced->levels; i++)
    {
      kept[i] = traced->surface;
      kept[i].level = traced->level[i];
    }
  return front;
}

double
hp_survey_work (const hp_mesh *mesh, const hp_cell *cell,
                const hp_front *front)
{
  return SURVEY_WORK * (double)((size_t)1 << mesh->dim)
         * (adq_front_cost (hp_surface_of (mesh, front, 0))
            + hp_sample_work (mesh, cell) - 1);
}

bool
hp_front_crosses (hp_fronts *fronts, hp_mesh *mesh, const hp_cell *cell,
                  const hp_front *front, const adq_box *box)
{
  adq_chart chart;
  adq_survey survey;
  bool crosses = false;
  if (adq_job_halted (mesh->job)
      || !adq_job_got (mesh->job, adq_reserve (&fronts->cutter.room,
                                               adq_survey_room (mesh->dim),
                                               sizeof (double))))
    return false;
  hp_chart_of (mesh, cell, &chart);
  adq_surveyor surveyor = { .chart = &chart,
                            .root = ADQ_NO_ROOT,
                            .room = fronts->cutter.room.data,
                            .surveys_left = SIZE_MAX };
  for (size_t i = 0; i < front->levels && !crosses; i++)
    {
      const adq_front *surface = hp_surface_of (mesh, front, i);
      const adq_subject subject
          = { ADQ_FIRST_FRONT + front->first + i,
              4 * surface->noise + surface->margin + front->tolerance, 0, 0 };
      crosses = adq_find_sign (&surveyor, subject, box, false, &survey)
                == ADQ_MIXED;
    }
  mesh->unreported += (double)(SIZE_MAX - surveyor.surveys_left)
                      * hp_survey_work (mesh, cell, front);
  hp_report_if_due (mesh);
  return crosses;
}
