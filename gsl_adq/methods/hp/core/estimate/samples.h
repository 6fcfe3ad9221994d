/* A grid, and the extra samples that test it.  */

#ifndef HP_SAMPLES_H
#define HP_SAMPLES_H

#include "gsl_adq/methods/hp/core/mesh/invariants.h"
#include "line.h"
#include "roughness.h"

enum
{
  HP_MOST_TEST_LINES = 8,
  /* Rounding in an interpolant, as a multiple of that in its samples.  */
  HP_MISS_ROUNDINGS = 64
};

/* A cell with more than this many times its wanted error is refined anyway. */
static constexpr double HP_NEARLY_DONE = 10;

/* Samples of a face lie this far inside, a hundredth of the way to the nodes.
 * A singularity on the boundary then stays within reason.  */
static constexpr double HP_INSET = 0x1p-13;

typedef struct
{
  size_t line, first; /* its number, and its place among the extra points */
  double through[GSL_ADQ_MAX_DIM], stretch;
} hp_test_line; /* a line of the grid, sampled again between its nodes */

/* A place just inside one end of an axis.  */
typedef struct
{
  double x, stretch;
  double weights[ADQ_TOP_ORDER]; /* that give the interpolant there */
  size_t face; /* where the samples of that face start, or 0 if none */
} hp_face_point;

/* The extra point that is furthest from what the grid predicts.  */
typedef struct
{
  size_t point;
  double miss; /* infinite if its value is not finite */
} hp_mismatch;

/* The witness that counts most against a function's interpolant.  */
typedef struct
{
  double mean; /* of its spike over the cell; infinite if it is not finite */
  const double *u;
  double usual;      /* the miss that counts for nothing */
  double on_lattice; /* the largest miss there */
} hp_contradiction;

typedef struct
{
  hp_evaluator *ev;
  hp_cell *cell;
  hp_grid grid;
  double *values;
  hp_roughness *roughness; /* [j * dim + k] */
  hp_mismatch *corner;     /* [j]: where the grid is furthest from a corner */
  hp_contradiction *contradiction; /* [j] */
  unsigned char *is_read;          /* [j]: it is sampled, and has no fault */
  hp_line line[GSL_ADQ_MAX_DIM];
  size_t test_lines[GSL_ADQ_MAX_DIM];
  hp_test_line test_line[GSL_ADQ_MAX_DIM][HP_MOST_TEST_LINES];
  hp_face_point near_face[GSL_ADQ_MAX_DIM][2];
  size_t count, room, first_corner; /* extra points */
  double *u, *stretch, *extra;      /* [k * room + i], [i], [j * room + i] */
  /* Lagrange's, at a block of witnesses; too large for a thread's stack.  */
  double basis[GSL_ADQ_MAX_DIM][ADQ_TOP_ORDER * ADQ_PLACES];
} hp_samples;

static inline hp_estimate *
hp_sampled_estimate (const hp_samples *p, size_t j)
{
  return hp_estimate_of (p->ev->mesh, p->cell, j);
}

static inline double *
hp_sampled_values (const hp_samples *p, size_t j)
{
  return p->values + j * p->grid.grid.points;
}

static inline bool
hp_is_fitted (const hp_samples *p, size_t axis)
{
  return p->cell->span[axis].spread == ADQ_FITTED;
}

/* Samples the extra points for the evaluator's mask.  False if the evaluator
   fails.  */
static inline bool
hp_sample_extras (const hp_samples *p)
{
  const adq_points points = { p->count, p->room, p->u, p->stretch, p->room };
  hp_assert_inside (p->ev->mesh, p->cell, p->count, p->u, p->room);
  return hp_spend (p->ev, p->count)
         && adq_sample_points (p->ev->worker, &p->ev->chart, &points,
                               p->ev->mask, p->extra);
}

/* The error that would do for function J on the cell.  */
double hp_wanted_error (const hp_samples *p, size_t j);

/* Its part of the tolerance, judged by itself alone.  */
double hp_own_tolerance (const hp_samples *p, size_t j);

/* How far the interpolant along AXES may be from a value of function J that
 * has this SIZE.  */
double hp_usual_miss (const hp_samples *p, size_t j, adq_set axes,
                      double size);

#endif
