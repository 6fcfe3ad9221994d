#include "mixture.h"

/* The blind bumps' scales, by the number of an axis's infinite ends.  On a
   finite axis the first favours the middle, and the others crowd towards the
   faces like s^-0.6 and s^-0.875.  On an infinite one, even points already
   lie far out, so these keep to a few units.  */
static constexpr double BLIND_SCALE[3][CROSS_BLIND_BUMPS]
    = { { 0.5, 2.5, 8 }, { 0.4, 0.8, 1.2 }, { 0.2, 0.3, 0.5 } };

/* The deepest meets the rarest events, and has the most points.  */
static constexpr double BLIND_SHARE[CROSS_BLIND_BUMPS] = { 0.25, 0.25, 0.5 };

/* The learnt density counts as this many peaks, since it serves them all.  */
static constexpr double LEARNT_PEAKS = 3;

/* Of that, its tempered form has this fraction.  */
static constexpr double TEMPERED_SHARE = 0.25;

/* This fraction is shared evenly, so that no part falls out of use.  */
static constexpr double KEPT_FRACTION = 0.1;

void
cross_start_axes (cross_axes *axes, const cross_probe *p)
{
  axes->dim = p->dim;
  axes->parts = CROSS_FIRST_PEAK;
  for (size_t k = 0; k < p->dim; k++)
    {
      axes->axis[k].panels = 1;
      axes->axis[k].panel[0] = p->whole[k];
      cross_lay_axis (&axes->axis[k], &p->whole[k]);
    }
  for (size_t i = 0; i < CROSS_BLIND_BUMPS; i++)
    {
      double scale[GSL_ADQ_MAX_DIM];
      for (size_t k = 0; k < p->dim; k++)
        scale[k] = BLIND_SCALE[cross_infinite_ends (p, k)][i];
      cross_diagonal_bump (&axes->bump[i], p->dim, &(cross_logits){ { 0 } },
                           scale);
    }
}

static bool
is_blind (size_t part)
{
  return part >= CROSS_FIRST_BLIND && part < CROSS_FIRST_PEAK;
}

static bool
is_taught (size_t part)
{
  return part != CROSS_EVEN && !is_blind (part);
}

void
cross_set_shares (cross_axes *axes, double even, double blind)
{
  const double each
      = (1 - even - blind)
        / (LEARNT_PEAKS + (double)(axes->parts - CROSS_FIRST_PEAK));
  axes->share[CROSS_LEARNT] = (1 - TEMPERED_SHARE) * LEARNT_PEAKS * each;
  axes->share[CROSS_TEMPERED] = TEMPERED_SHARE * LEARNT_PEAKS * each;
  axes->share[CROSS_EVEN] = even;
  for (size_t i = CROSS_FIRST_BLIND; i < axes->parts; i++)
    axes->share[i]
        = is_taught (i) ? each : blind * BLIND_SHARE[i - CROSS_FIRST_BLIND];
}

void
cross_reshare (cross_axes *axes, const double weight[])
{
  const double count = (double)(axes->parts - CROSS_BLIND_BUMPS - 1);
  double rest = 0, sum = 0;
  for (size_t i = 0; i < axes->parts; i++)
    if (is_taught (i))
      {
        rest += axes->share[i];
        sum += weight[i];
      }
  for (size_t i = 0; i < axes->parts && sum > 0 && isfinite (sum); i++)
    if (is_taught (i))
      axes->share[i]
          = rest
            * (KEPT_FRACTION / count + (1 - KEPT_FRACTION) * weight[i] / sum);
}

void
cross_weigh (const cross_axes *axes, const cross_probe *p, unsigned which,
             cross_site *site, double part[])
{
  double product[CROSS_DENSITIES] = { 1, 1, 1 }, weight = 1;
  site->logits = (cross_logits){ { 0 } };
  site->stretch = site->slope = 1;
  for (size_t k = 0; k < axes->dim; k++)
    if (which >> k & 1)
      {
        const cross_place *at = &site->place[k];
        double slope;
        site->logits.t[k] = cross_logit (p, k, at->x, &slope);
        site->stretch *= at->stretch;
        site->slope *= at->stretch / slope;
        weight *= axes->axis[k].weight[at->node];
        for (cross_density d = 0; d < CROSS_DENSITIES; d++)
          product[d] *= cross_chance (&axes->axis[k], d, at->node);
      }
  const bool has_bumps = cross_is_within_depth (p, &site->logits);
  site->density = site->informed = 0;
  for (size_t i = 0; i < axes->parts; i++)
    {
      double term = 0;
      if (i < CROSS_DENSITIES)
        term = product[i] / weight;
      else if (has_bumps)
        term = site->slope
               * cross_bump_density (&axes->bump[i - CROSS_FIRST_BLIND],
                                     axes->dim, &site->logits, which);
      term *= axes->share[i];
      site->density += term;
      site->informed += is_blind (i) ? 0 : term;
      if (part != nullptr)
        part[i] = term;
    }
}

cross_site
cross_site_at (const cross_axes *axes, const cross_probe *p,
               const cross_point *point, unsigned which)
{
  cross_site site = { 0 };
  for (size_t k = 0; k < axes->dim; k++)
    if (which >> k & 1)
      site.place[k] = cross_locate (&axes->axis[k], point->u[k]);
  cross_weigh (axes, p, which, &site, nullptr);
  return site;
}

double
cross_volume_at (const cross_axes *axes, const cross_probe *p,
                 const cross_point *point, unsigned which)
{
  const cross_site site = cross_site_at (axes, p, point, which);
  return site.stretch / site.informed;
}

static size_t
choose_part (const cross_axes *axes, double q)
{
  size_t part = 0;
  while (part + 1 < axes->parts && (q -= axes->share[part]) > 0)
    part++;
  return part;
}

bool
cross_draw_places (const cross_axes *axes, const cross_probe *p,
                   const double q[], cross_place place[])
{
  const size_t part = choose_part (axes, q[axes->dim]);
  if (part < CROSS_DENSITIES)
    {
      for (size_t k = 0; k < axes->dim; k++)
        place[k] = cross_draw (&axes->axis[k], (cross_density)part, q[k]);
      return true;
    }
  const cross_logits at
      = cross_bump_draw (&axes->bump[part - CROSS_FIRST_BLIND], axes->dim, q);
  cross_logits rounded = at;
  for (size_t k = 0; k < axes->dim; k++)
    {
      const double u = cross_coordinate (p, k, at.t[k]);
      double unused;
      place[k] = cross_locate (&axes->axis[k], u);
      /* Rounding may carry it over the edge of the bumps.  */
      if (fabs (at.t[k]) + 1 > adq_min (p->depth[k][0], p->depth[k][1]))
        rounded.t[k] = cross_logit (p, k, u, &unused);
    }
  return cross_is_within_depth (p, &at) && cross_is_within_depth (p, &rounded);
}

cross_point
cross_draw_point (const cross_axes *axes, cross_probe *p)
{
  double q[GSL_ADQ_MAX_DIM + 1];
  cross_place place[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k <= axes->dim; k++)
    q[k] = cross_random (p);
  while (is_blind (choose_part (axes, q[axes->dim])))
    q[axes->dim] = cross_random (p);
  cross_draw_places (axes, p, q, place);
  return cross_point_of (place, axes->dim);
}

cross_point
cross_point_of (const cross_place place[], size_t dim)
{
  cross_point point = { { 0 } };
  for (size_t k = 0; k < dim; k++)
    point.u[k] = place[k].x;
  return point;
}
