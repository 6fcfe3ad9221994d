/* A grid and the extra samples that test it; shared by the files that do so.
 */

#ifndef HP_PROBER_H
#define HP_PROBER_H

#include "measure.h"
#include "survey.h"

enum
{
  HP_MOST_PROBES = 8,
  /* Rounding in an interpolant, as a multiple of that in its samples.  */
  HP_MISS_ROUNDINGS = 64
};

typedef struct
{
  size_t line, first; /* its number, and its place among the extra points */
  double through[GSL_ADQ_MAX_DIM], stretch;
} hp_probe;

/* A place just inside one end of an axis.  */
typedef struct
{
  double x, stretch;
  double weights[ADQ_TOP_ORDER]; /* that give the interpolant there */
  size_t face; /* where the samples of that face start, or 0 if none */
} hp_brink;

typedef struct
{
  hp_site *site;
  hp_cell *cell;
  hp_grid grid;
  double *values;
  hp_axis_survey *surveys; /* [j * dim + k] */
  double *corner_miss;     /* [j]: how far the grid is from its corners */
  hp_line line[GSL_ADQ_MAX_DIM];
  size_t probes[GSL_ADQ_MAX_DIM];
  hp_probe probe[GSL_ADQ_MAX_DIM][HP_MOST_PROBES];
  hp_brink brink[GSL_ADQ_MAX_DIM][2];
  size_t count, room, first_corner; /* extra points */
  double *u, *stretch, *extra;      /* [k * room + i], [i], [j * room + i] */
} hp_prober;

static inline hp_figures *
hp_probed_figures (const hp_prober *p, size_t j)
{
  return hp_figures_of (p->site->mesh, p->cell, j);
}

static inline double *
hp_probed_values (const hp_prober *p, size_t j)
{
  return p->values + j * p->grid.grid.points;
}

static inline bool
hp_is_fitted (const hp_prober *p, size_t axis)
{
  return p->cell->span[axis].spread == ADQ_FITTED;
}

/* Samples the extra points for the site's mask.  False if the site fails.  */
static inline bool
hp_sample_extras (const hp_prober *p)
{
  const adq_points points = { p->count, p->room, p->u, p->stretch };
  return hp_spend (p->site, p->count)
         && adq_sample_points (p->site->worker, &p->site->chart, &points,
                               p->site->mask, p->extra);
}

/* Adds the corners, and beside a front the faces, to the extra points.  */
void hp_add_rim (hp_prober *p);

/* Adds to function J's error what those points show that its grid does not. */
void hp_check_rim (hp_prober *p, size_t j);

/* The error that would do for function J on the cell.  */
double hp_wanted_error (const hp_prober *p, size_t j);

/* Samples the edges for the functions that may hide a front at a corner, and
   leaves only those in the mask.  False if the site fails.  */
bool hp_check_edges (hp_prober *p);

/* Then samples a second grid for those of them that the first does not
   resolve. The first grid's values are lost.  False if the site fails.  */
bool hp_check_second_grid (hp_prober *p);

/* The error that function J's inherited witness implies.  */
double hp_witness_error (const hp_prober *p, size_t j);

#endif
