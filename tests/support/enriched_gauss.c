/* A box and a pyramid are both stacks of rectangles across one axis, and each
   rectangle has a product grid.  So the sums factorise in both, and a sample
   costs about degree + 1 products for each function.  */

#include "enriched_gauss.h"

#include "enriched.h"
#include "enriched_mesh.h"
#include "enriched_sums.h"
#include <gsl/gsl_math.h>
#include <gsl_adq/gsl_adq.h>
#include <math.h>
#include <stddef.h>
#include <string.h>

enum
{
  NEWTON_STEPS = 6,
  OCTANTS = 8
};

/* In reference coordinates.  Sides may be negative, so that CORNER can be any
   vertex.  */
typedef struct
{
  double corner[3], side[3];
} box;

typedef struct
{
  const enriched *p;
  size_t element, terms, layers, samples;
  const line_rule *line;
  double *moments;
} tally;

/* The nodes along one side of a rectangle, and their weights times P_i.  */
typedef struct
{
  size_t axis, n;
  double xi[MOST_LINE_NODES], legendre[MOST_LINE_NODES][MOST_TERMS];
} edge;

/* Returns P_n (X), and stores its slope.  */
static double
legendre_with_slope (size_t n, double x, double *slope)
{
  double p[MOST_LINE_NODES + 1];
  weighted_legendre ((x + 1) / 2, 1, n + 1, p);
  *slope = (double)n * (x * p[n] - p[n - 1]) / (x * x - 1);
  return p[n];
}

void
line_rule_fill (line_rule *line, size_t order, size_t panels)
{
  line->n = order * panels;
  for (size_t i = 0; i < order; i++)
    {
      double x = -cos (M_PI * ((double)i + 0.75) / ((double)order + 0.5));
      double slope = 0;
      for (int step = 0; step < NEWTON_STEPS; step++)
        {
          const double value = legendre_with_slope (order, x, &slope);
          x -= value / slope;
        }
      for (size_t j = 0; j < panels; j++)
        {
          line->node[j * order + i]
              = ((double)j + (x + 1) / 2) / (double)panels;
          line->weight[j * order + i]
              = 1 / ((1 - x * x) * slope * slope * (double)panels);
        }
    }
}

/* The side of B along AXIS, shrunk towards its corner by SCALE.  */
static void
fill_edge (const tally *t, const box *b, size_t axis, double scale, edge *e)
{
  const double side = scale * b->side[axis];
  e->axis = axis;
  e->n = t->line->n;
  for (size_t i = 0; i < e->n; i++)
    {
      e->xi[i] = b->corner[axis] + side * t->line->node[i];
      weighted_legendre (e->xi[i], fabs (side) * t->line->weight[i], t->terms,
                         e->legendre[i]);
    }
}

/* Samples the line through XI along E, and adds up its moments in ROW.  */
static void
sum_row (tally *t, double xi[3], const edge *e,
         double row[][ENRICHED_FUNCTIONS])
{
  static const unsigned char ALL[ENRICHED_FUNCTIONS]
      = { 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1 };
  const size_t n = e->n;
  double x[3 * MOST_LINE_NODES], values[ENRICHED_FUNCTIONS * MOST_LINE_NODES];
  for (size_t i = 0; i < n; i++)
    {
      double point[3];
      xi[e->axis] = e->xi[i];
      element_point (&t->p->element[t->element], xi, point);
      for (size_t k = 0; k < 3; k++)
        x[k * n + i] = point[k];
    }
  const gsl_adq_batch batch = { n, x, ALL, t->element, nullptr, nullptr };
  t->p->f.f (&batch, values, t->p->f.params);
  t->samples += n;
  for (size_t i = 0; i < n; i++)
    {
      double at[ENRICHED_FUNCTIONS];
      for (size_t f = 0; f < ENRICHED_FUNCTIONS; f++)
        at[f] = values[f * n + i];
      for (size_t k = 0; k < t->terms; k++)
        add_scaled (row[k], e->legendre[i][k], at);
    }
}

/* Adds the rectangle of the edges U and V that crosses AXIS at HEIGHT.  */
static void
add_rectangle (tally *t, size_t axis, double height, double weight,
               const edge *u, const edge *v)
{
  double plane[MOST_TERMS][MOST_TERMS][ENRICHED_FUNCTIONS] = { 0 };
  double xi[3] = { height, height, height }, across[MOST_TERMS];
  for (size_t i = 0; i < u->n; i++)
    {
      double row[MOST_TERMS][ENRICHED_FUNCTIONS] = { 0 };
      xi[u->axis] = u->xi[i];
      sum_row (t, xi, v, row);
      for (size_t j = 0; j < t->terms; j++)
        for (size_t k = 0; k < t->terms; k++)
          add_scaled (plane[j][k], u->legendre[i][j], row[k]);
    }
  const size_t stride[3]
      = { moment_stride (t->p, axis), moment_stride (t->p, u->axis),
          moment_stride (t->p, v->axis) };
  weighted_legendre (height, weight, t->terms, across);
  for (size_t i = 0; i < t->terms; i++)
    for (size_t j = 0; j < t->terms; j++)
      for (size_t k = 0; k < t->terms; k++)
        add_scaled (&t->moments[i * stride[0] + j * stride[1] + k * stride[2]],
                    across[i], plane[j][k]);
}

/* Adds B, or only the PYRAMID from its corner to its far face across AXIS.  */
static void
add_stack (tally *t, const box *b, size_t axis, bool pyramid)
{
  edge u = { 0 }, v = { 0 };
  const size_t n = t->line->n, layers = pyramid ? t->layers : 1;
  const double scale = fabs (b->side[axis]) / (double)layers
                       * element_volume (&t->p->element[t->element]);
  for (size_t i = 0; i < n * layers; i++)
    {
      const size_t layer = i / n;
      const double s = ((double)layer + t->line->node[i % n]) / (double)layers;
      if (pyramid || i == 0)
        {
          fill_edge (t, b, (axis + 1) % 3, pyramid ? s : 1, &u);
          fill_edge (t, b, (axis + 2) % 3, pyramid ? s : 1, &v);
        }
      add_rectangle (t, axis, b->corner[axis] + s * b->side[axis],
                     scale * t->line->weight[i % n], &u, &v);
    }
}

/* The part of B between POINT, which is its corner, and one VERTEX.  */
static box
octant (const box *b, const double point[3], size_t vertex)
{
  box part;
  for (size_t k = 0; k < 3; k++)
    {
      part.corner[k] = point[k];
      part.side[k]
          = b->corner[k] + (vertex >> k & 1 ? b->side[k] : 0) - point[k];
    }
  return part;
}

static bool
holds (const box *b, const double xi[3])
{
  for (size_t k = 0; k < 3; k++)
    {
      const double s = (xi[k] - b->corner[k]) / b->side[k];
      if (!(s >= 0 && s <= 1))
        return false;
    }
  return true;
}

static void
add_pyramids (tally *t, const box *b, const double apex[3])
{
  for (size_t vertex = 0; vertex < OCTANTS; vertex++)
    {
      const box part = octant (b, apex, vertex);
      if (part.side[0] * part.side[1] * part.side[2] != 0)
        for (size_t axis = 0; axis < 3; axis++)
          add_stack (t, &part, axis, true);
    }
}

/* B holds at most one nucleus.  */
static void
add_box (tally *t, const box *b)
{
  const enriched_element *e = &t->p->element[t->element];
  for (size_t i = 0; i < e->nuclei; i++)
    if (holds (b, e->nucleus[i]))
      {
        add_pyramids (t, b, e->nucleus[i]);
        return;
      }
  add_stack (t, b, 0, false);
}

size_t
enriched_gauss (const enriched *p, size_t element, const line_rule *line,
                size_t layers, double moments[])
{
  static const box WHOLE = { { 0, 0, 0 }, { 1, 1, 1 } };
  static const double CENTRE[3] = { 0.5, 0.5, 0.5 };
  tally t = { p, element, p->setup.degree + 1, layers, 0, line, moments };
  memset (moments, 0, element_moments (p) * sizeof *moments);
  /* With four cuts, one element has nuclei at two opposite vertices.  */
  if (p->element[element].nuclei < 2)
    add_box (&t, &WHOLE);
  else
    for (size_t vertex = 0; vertex < OCTANTS; vertex++)
      {
        const box part = octant (&WHOLE, CENTRE, vertex);
        add_box (&t, &part);
      }
  return t.samples;
}
