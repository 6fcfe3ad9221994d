#include "evidence.h"
#include "gsl_adq/geometry/lattice.h"
#include "gsl_adq/methods/hp/core/mesh/witness.h"
#include "not_finite.h"

enum
{
  /* Witnesses that are interpolated together.  The grid's three spare arrays
     hold their lines.  */
  BLOCK = ADQ_PLACES
};

static_assert (BLOCK <= 3 * HP_LOWEST_ORDER, "a block fits");

/* The widest hole between nodes holds about so many nodes' shares.  */
static constexpr double HOLE = 8;

/* Beside a face, a witness may only be on the far side of a cut that has just
   missed a jump.  It then stands for a layer so many times its own depth.  */
static constexpr double LAYER = 4;

/* An interpolant at Gauss nodes is off by up to this many times the
 * coefficients that it lacks.  */
static constexpr double REMAINDER_MARGIN = 6;

/* With this many times its wanted error, a cell is all but sure of another
 * grid.  */
static constexpr double FAR_FROM_DONE = 100;

/* A witness within this fraction of a span from its end is on that face.  */
static constexpr double ON_FACE = 1e-9;

/* By dimension: with so many nodes for each point of the lattice, a grid meets
   every ball by itself.  */
static constexpr double DENSE_GRID[ADQ_TOP_LATTICE_DIM + 1] = { 0, 0, 3.5, 6 };

/* A ball whose height is below this fraction of a function's mean is not worth
   such a grid on every smooth function.  */
static constexpr double FAINTEST_BALL = 3e-3;

/* What all the witnesses of a cell share.  */
typedef struct
{
  double lo[GSL_ADQ_MAX_DIM],
      density[GSL_ADQ_MAX_DIM]; /* 1 / width, if it is plain */
  double clearance;             /* what lies deeper inside needs no care */
  double resolution, hole;
} frame;

typedef struct
{
  size_t count;
  hp_witness *witness[BLOCK];
  double place[GSL_ADQ_MAX_DIM][BLOCK]; /* in [-1, 1] */
  double stretch[BLOCK];
  double rounding[BLOCK]; /* as a fraction of the value */
  double volume[BLOCK];   /* that each stands for, as a fraction of the cell */
} block;

/* A sample on a face may belong to either side of a jump, so it is taken again
 * just inside.  */
static void
move_off_faces (hp_evaluator *ev, hp_witness *w)
{
  bool is_moved = false;
  if (w->function == HP_NONE || ev->allowance == 0 || ev->mesh->dim == 1)
    return;
  for (size_t k = 0; k < ev->mesh->dim; k++)
    {
      const adq_span *span = &ev->cell->span[k];
      const adq_side side
          = w->u[k] - span->lo < span->hi - w->u[k] ? ADQ_LOW : ADQ_HIGH;
      double stretch;
      if (!(fabs (w->u[k] - adq_span_end (span, side))
            < ON_FACE * adq_span_width (span))
          || !adq_span_is_plain (span) || hp_standoff (ev->cell, k, side) > 0)
        continue;
      w->u[k] = adq_span_point (span, side, HP_INSET, &stretch);
      is_moved = true;
    }
  if (!is_moved)
    return;
  w->value = hp_sample_point (ev, w->u, w->function);
  w->is_sought = false;
}

static frame
frame_of (const hp_evaluator *ev, double points)
{
  frame f;
  f.clearance = ev->cell->ends.unsafe != 0 ? INFINITY : ON_FACE;
  f.resolution = 0;
  f.hole = HOLE / points;
  for (size_t k = 0; k < ev->mesh->dim; k++)
    {
      const adq_span *span = &ev->cell->span[k];
      f.lo[k] = adq_span_is_plain (span) ? span->lo : 0;
      f.density[k] = adq_span_is_plain (span) ? 1 / (span->hi - span->lo) : 0;
      f.resolution += ev->resolution[k];
    }
  return f;
}

/* Sets W's place in the block on any spans, and returns its depth as a
 * fraction; 0 if it lies where the formula breaks down.  */
static double
place_with_care (hp_evaluator *ev, hp_witness *w, block *b)
{
  double depth = 1, rounding = 0;
  move_off_faces (ev, w);
  for (size_t k = 0; k < ev->mesh->dim; k++)
    {
      const adq_span *span = &ev->cell->span[k];
      const double below = w->u[k] - span->lo, above = span->hi - w->u[k];
      double stretch;
      if (!(below > hp_standoff (ev->cell, k, ADQ_LOW)
            && above > hp_standoff (ev->cell, k, ADQ_HIGH)))
        return 0;
      const double s = adq_span_fraction (span, w->u[k]);
      adq_span_point (span, ADQ_LOW, s, &stretch);
      rounding += ev->resolution[k] * adq_span_width (span)
                  / adq_min (below, above);
      b->place[k][b->count] = 2 * s - 1;
      b->stretch[b->count] *= stretch;
      depth = adq_min (depth, adq_min (s, 1 - s));
    }
  b->rounding[b->count] = rounding;
  return isfinite (b->stretch[b->count]) ? depth : 0;
}

static void
add_to_block (hp_evaluator *ev, const frame *f, hp_witness *w, block *b)
{
  const size_t m = b->count;
  double depth = 1;
  for (size_t k = 0; k < ev->mesh->dim; k++)
    {
      const double s = (w->u[k] - f->lo[k]) * f->density[k];
      b->place[k][m] = 2 * s - 1;
      depth = adq_min (depth, adq_min (s, 1 - s));
    }
  b->witness[m] = w;
  b->stretch[m] = 1;
  /* A function may be singular on a face.  */
  if (depth > f->clearance)
    b->rounding[m] = f->resolution / depth;
  else if (!((depth = place_with_care (ev, w, b)) > 0))
    return;
  b->rounding[m] = HP_MISS_ROUNDINGS * (b->rounding[m] + DBL_EPSILON);
  b->volume[m] = w->is_sought ? adq_min (f->hole, LAYER * depth) : f->hole;
  b->count += b->rounding[m] < 1;
}

/* Fills the block from W on, and returns the next.  */
static hp_witness *
fill_block (hp_evaluator *ev, const frame *f, hp_witness *w, block *b)
{
  for (b->count = 0; w != nullptr && b->count < BLOCK;
       w = hp_witness_at (ev->mesh, w->next))
    if (w->function == HP_NONE || ev->mask[w->function])
      add_to_block (ev, f, w, b);
  for (size_t k = 0; k < ev->mesh->dim; k++)
    for (size_t m = b->count; m < BLOCK; m++)
      b->place[k][m] = 0;
  return w;
}

static const double *
interpolate (const hp_grid *grid, const double values[],
             double basis[][ADQ_TOP_ORDER * BLOCK])
{
  double *partial = grid->spare[0];
  grid->kernels->multiply (partial, values, basis[0], grid->view[0].outer,
                           grid->view[0].n, BLOCK);
  for (size_t k = 1; k < grid->dim; k++)
    grid->kernels->contract_places (partial, partial, grid->view[k].outer,
                                    grid->view[k].n, basis[k]);
  return partial;
}

/* Compares function J's witnesses with the EXPECTED values.    */
static void
compare (hp_evaluator *ev, const block *b, size_t j, const double expected[],
         hp_contradiction *worst)
{
  for (size_t m = 0; m < b->count; m++)
    {
      if (!hp_is_about (b->witness[m], j))
        continue;
      const double value
          = *hp_witness_value (ev->mesh, b->witness[m], j) * b->stretch[m],
          miss = fabs (value - expected[m]);
      /* Far out, formulas overflow.  */
      const double mean = !isfinite (value)
                              ? (hp_infinite_axes (ev->mesh, ev->cell) == 0
                                         && b->witness[m]->function == HP_NONE
                                     ? INFINITY
                                     : 0)
                          : miss > worst->usual + b->rounding[m] * fabs (value)
                              ? miss * b->volume[m]
                              : 0;
      if (b->witness[m]->function == HP_NONE && miss > worst->on_lattice)
        worst->on_lattice = miss;
      if (mean > worst->mean)
        {
          worst->mean = mean;
          worst->u = b->witness[m]->u;
        }
    }
}

/* If the lines call for refinement in any case, they know better how.  */
static void
raise_error (hp_evaluator *ev, size_t j, hp_contradiction worst, double wanted)
{
  hp_estimate *estimate = hp_estimate_of (ev->mesh, ev->cell, j);
  const double error = worst.mean * fabs (hp_cell_scale (ev));
  if (worst.mean == 0 || estimate->diagnosis >= HP_BAD_POINT)
    return;
  if (isinf (worst.mean))
    hp_note_fault (ev, estimate, j, worst.u, estimate->magnitude);
  else if (estimate->error > HP_NEARLY_DONE * wanted)
    estimate->error += error;
  else
    hp_add_unexplained (estimate, ev->mesh->dim, worst.u, error);
}

static double
interpolation_error (const hp_samples *p, size_t j)
{
  double error = hp_usual_miss (p, j, 0, 0);
  for (size_t k = 0; k < p->grid.dim; k++)
    {
      const hp_roughness *rough = &p->roughness[j * p->grid.dim + k];
      error += adq_min ((double)p->grid.view[k].n * rough->roughest,
                        REMAINDER_MARGIN * rough->remainder);
    }
  return error;
}

/* A function that is far from done waits for its next grid.  Returns whether
 * any is left in the mask.  */
static bool
start_weighing (hp_samples *p)
{
  bool any = false;
  for (size_t j = 0; j < p->ev->mesh->nf; j++)
    if (p->ev->mask[j])
      {
        hp_estimate *estimate = hp_sampled_estimate (p, j);
        estimate->is_unweighed
            = !p->cell->refine.from_search
              && estimate->error > FAR_FROM_DONE
                                       * adq_max (hp_wanted_error (p, j),
                                                  hp_own_tolerance (p, j));
        any |= p->ev->mask[j] = !estimate->is_unweighed;
        p->contradiction[j]
            = (hp_contradiction){ .usual = interpolation_error (p, j) };
      }
  return any;
}

/* A Gauss rule is right long before its interpolant is, and a ball could hide
   in a miss that has been excused.  Each of the LATTICE points stands for one.
 */
static bool
may_hide_ball (const hp_samples *p, size_t j, size_t lattice)
{
  const hp_estimate *estimate = hp_sampled_estimate (p, j);
  const double layer
      = p->contradiction[j].on_lattice * fabs (p->grid.grid.scale),
      tolerance = adq_max (hp_value_of (estimate->given.tolerance),
                           hp_own_tolerance (p, j));
  return p->grid.dim <= ADQ_TOP_LATTICE_DIM
         && hp_infinite_axes (p->ev->mesh, p->cell) == 0
         && (double)p->grid.grid.points
                < DENSE_GRID[p->grid.dim] * (double)lattice
         && layer > adq_max (FAINTEST_BALL * estimate->magnitude,
                             (double)lattice * tolerance);
}

bool
hp_weigh_evidence (hp_samples *p)
{
  hp_evaluator *ev = p->ev;
  const hp_grid *grid = &p->grid;

  hp_witness *next = hp_witness_at (ev->mesh, p->cell->witnesses);
  for (size_t k = 0; k < grid->dim; k++)
    if (next == nullptr || hp_is_fitted (p, k))
      return true;
  if (!start_weighing (p))
    return true;
  if (!hp_sample_pending (ev))
    return false;
  const frame f = frame_of (ev, (double)grid->grid.points);
  size_t lattice = 0;
  while (next != nullptr)
    {
      size_t first = SIZE_MAX, end = 0;
      block b;
      next = fill_block (ev, &f, next, &b);
      for (size_t k = 0; k < grid->dim; k++)
        {
          const adq_table *table = &adq_tables[grid->view[k].n];
          grid->kernels->lagrange (p->basis[k], table->gauss.nodes,
                                   table->barycentric, table->gauss.order,
                                   b.place[k]);
        }
      for (size_t m = 0; m < b.count; m++)
        {
          const size_t j = b.witness[m]->function;
          lattice += j == HP_NONE;
          first = adq_smaller (first, j == HP_NONE ? 0 : j);
          end = adq_larger (end, j == HP_NONE ? ev->mesh->nf : j + 1);
        }
      for (size_t j = first; j < end; j++)
        {
          bool is_wanted = false;
          for (size_t m = 0; m < b.count; m++)
            is_wanted |= hp_is_about (b.witness[m], j);
          if (is_wanted && ev->mask[j])
            compare (ev, &b, j,
                     interpolate (grid, hp_sampled_values (p, j), p->basis),
                     &p->contradiction[j]);
        }
    }
  for (size_t j = 0; j < ev->mesh->nf; j++)
    if (ev->mask[j])
      {
        raise_error (ev, j, p->contradiction[j], hp_wanted_error (p, j));
        if (may_hide_ball (p, j, lattice))
          hp_sampled_estimate (p, j)->is_unweighed = p->cell->verify.is_sparse
              = true;
      }
  return true;
}

void
hp_weigh_on_interval (hp_evaluator *ev, size_t j, const hp_line *line,
                      const hp_reading *reading, const double g[])
{
  const adq_table *table = &adq_tables[line->n];
  const size_t count = 2 * line->n + 1;
  const frame f = frame_of (ev, (double)count);
  hp_contradiction worst
      = { .usual = (double)count
                   * (reading->errors[line->n] + reading->noise
                      + DBL_EPSILON * reading->size) };
  for (hp_witness *next = hp_witness_at (ev->mesh, ev->cell->witnesses);
       next != nullptr;)
    {
      double basis[ADQ_LINE_POINTS * BLOCK], expected[BLOCK];
      block b;
      next = fill_block (ev, &f, next, &b);
      ev->worker.sampler->kernels->lagrange (
          basis, table->line, table->line_barycentric, count, b.place[0]);
      adq_contract (ev->worker.sampler->kernels->contract, expected, basis,
                    (adq_view){ 1, count, BLOCK }, g);
      compare (ev, &b, j, expected, &worst);
    }
  raise_error (ev, j, worst, INFINITY);
}
