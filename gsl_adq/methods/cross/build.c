#include "build.h"

#include "estimate.h"
#include "panels.h"
#include <float.h>

/* A narrow peak's panel reaches this many of its bump's scales.  */
static constexpr double PEAK_SCALES = 24;

/* Gives each new peak that is narrow a panel.  */
static void
enclose_peaks (cross_solver *s)
{
  const cross_probe *p = &s->probe;
  for (size_t k = 0; k < p->dim; k++)
    {
      for (size_t i = s->axes.parts - CROSS_FIRST_PEAK; i < s->peaks.count;
           i++)
        {
          const cross_peak *peak = &s->peaks.peak[i];
          for (int side = -1; side <= 1 && cross_is_narrow (peak, k);
               side += 2)
            cross_cut_axis (
                p, &s->axes.axis[k],
                cross_coordinate (p, k,
                                  peak->bump.centre.t[k]
                                      + side * PEAK_SCALES
                                            * peak->bump.scale[k]));
        }
      cross_lay_axis (&s->axes.axis[k], &p->whole[k]);
    }
}

/* A first density, from the line THROUGH a point along axis K.  */
static void
set_density (cross_solver *s, const cross_point *through, size_t k)
{
  cross_axis *axis = &s->axes.axis[k];
  double heights[CROSS_MOST_NODES];
  cross_lay_axis (axis, &s->probe.whole[k]);
  cross_sample_line (&s->probe, through, k, axis->nodes, axis->x, heights);
  for (size_t i = 0; i < axis->nodes; i++)
    heights[i] *= axis->stretch[i];
  cross_set_density (axis, heights);
}

/* The peaks come first.  The train's worst points follow, once it has any.  */
static void
choose_guides (const cross_solver *s, cross_aim *aim)
{
  const cross_check *c = &s->check;
  for (aim->guides = 0; aim->guides < s->peaks.count; aim->guides++)
    aim->guide[aim->guides] = s->peaks.peak[aim->guides].typical;
  if (aim->guides == 0)
    aim->guide[aim->guides++] = s->train.sweeps == 0 ? c->highest : c->first;
  for (size_t i = 0; i < 2; i++)
    if (c->worst_miss[i] > 0)
      aim->guide[aim->guides++] = c->worst[i];
}

static void
refine_axes (cross_solver *s, const cross_aim *aim, double accuracy,
             bool are_new)
{
  const size_t dim = s->axes.dim;
  cross_lines lines = { .count = aim->guides, .accuracy = accuracy };
  memcpy (lines.through, aim->guide, aim->guides * sizeof *aim->guide);
  s->lost = 0;
  for (size_t k = 0; k < dim; k++)
    {
      for (size_t i = 0; i < lines.count; i++)
        lines.worth[i]
            = s->magnitude == 0
                  ? INFINITY
                  : cross_volume_at (&s->axes, &s->probe, &lines.through[i],
                                     (1U << dim) - 1 - (1U << k))
                        / s->magnitude;
      const cross_outcome outcome
          = cross_refine_panels (&s->probe, &lines, k, &s->axes.axis[k]);
      s->lost += outcome.lost;
      if (outcome.has_changed || are_new)
        set_density (s, &lines.through[0], k);
    }
}

bool
cross_build_train (cross_solver *s, double slack)
{
  cross_aim aim = { 0 };
  const double tolerance = slack * cross_tolerance (s, s->best.value);
  aim.relative = s->magnitude == 0 ? adq_min (1e-2, slack * s->epsrel) : 0;
  aim.absolute = s->magnitude == 0 ? 0 : tolerance;
  const double accuracy = s->magnitude > 0 ? tolerance / s->magnitude
                          : s->epsrel > 0  ? slack * s->epsrel
                                           : 1;
  choose_guides (s, &aim);
  const bool are_new = s->train.sweeps == 0 || cross_has_new_peaks (s);
  if (are_new)
    enclose_peaks (s);
  cross_mix_in_peaks (s, true);
  refine_axes (s, &aim, adq_clamp (accuracy, DBL_EPSILON, 1e-2), are_new);
  return cross_sweep (&s->train, &s->probe, &s->axes, &aim);
}
