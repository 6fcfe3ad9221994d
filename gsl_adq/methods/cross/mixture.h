/* The density that points are drawn from.  It mixes products of the axes'
   densities, bumps that have learnt nothing, and a bump for each peak.  */

#ifndef CROSS_MIXTURE_H
#define CROSS_MIXTURE_H

#include "axis.h"
#include "logit.h"

enum
{
  CROSS_FIRST_BLIND = CROSS_DENSITIES,
  CROSS_BLIND_BUMPS = 3,
  CROSS_FIRST_PEAK = CROSS_FIRST_BLIND + CROSS_BLIND_BUMPS,
  CROSS_MOST_PARTS = CROSS_FIRST_PEAK + CROSS_MOST_PEAKS
};

/* All the axes, and the parts of the mixture.  */
typedef struct
{
  size_t dim, parts;
  double share[CROSS_MOST_PARTS];
  cross_axis axis[GSL_ADQ_MAX_DIM];
  cross_bump bump[CROSS_MOST_PARTS - CROSS_FIRST_BLIND];
} cross_axes;

/* One panel on each axis, and no peaks.  The shares are yet to be set.  */
void cross_start_axes (cross_axes *axes, const cross_probe *p);

/* The rest goes to the learnt density and the peaks.  */
void cross_set_shares (cross_axes *axes, double even, double blind);

/* Shares that rest anew, in proportion to WEIGHT, by part.  */
void cross_reshare (cross_axes *axes, const double weight[]);

/* A point in all its coordinates.  Densities and the train are per unit of
   the panels' parameters s.  */
typedef struct
{
  cross_place place[GSL_ADQ_MAX_DIM];
  cross_logits logits;
  double stretch, slope; /* the Jacobians du / ds and dt / ds */
  double density;        /* of the mixture */
  double informed;       /* without its blind bumps */
} cross_site;

/* Fills in SITE from its places, for the axes in the set WHICH.  PART, unless
   it is NULL, gets each part's term of the density.  */
void cross_weigh (const cross_axes *axes, const cross_probe *p, unsigned which,
                  cross_site *site, double part[]);

cross_site cross_site_at (const cross_axes *axes, const cross_probe *p,
                          const cross_point *point, unsigned which);

/* The volume of the chart that an informed point there would stand for.  */
double cross_volume_at (const cross_axes *axes, const cross_probe *p,
                        const cross_point *point, unsigned which);

/* The image of the chances Q, of which the last selects the part.  False if a
   bump's point lay too deep, and has been moved; it then has no weight.  */
bool cross_draw_places (const cross_axes *axes, const cross_probe *p,
                        const double q[], cross_place place[]);

/* Not from a blind bump.  */
cross_point cross_draw_point (const cross_axes *axes, cross_probe *p);

cross_point cross_point_of (const cross_place place[], size_t dim);

#endif
