/* Polynomials over what a plane leaves of an affine element.  */

#include "tests/support/support.h"

enum
{
  HIGHEST_DIM = 4,
  HIGHEST_POWER = 4,
  PLANES = 3 /* for each power */
};

static constexpr double TOLERANCE = 1e-6;
static constexpr double ROUNDING = 1e-12;

/* (constant + slope . x)^power.  */
typedef struct
{
  double constant, slope[HIGHEST_DIM];
  unsigned power;
} ridge;

static double
ridge_base (const ridge *p, const double x[], size_t dim)
{
  double sum = p->constant;
  for (size_t k = 0; k < dim; k++)
    sum += p->slope[k] * x[k];
  return sum;
}

static double
ridge_value (double x[], size_t dim, void *params)
{
  const ridge *p = params;
  return gsl_pow_uint (ridge_base (p, x, dim), p->power);
}

/* A simplex, by phi and a ridge's base at its vertices.  */
typedef struct
{
  double volume, phi[HIGHEST_DIM + 1], base[HIGHEST_DIM + 1];
} piece;

/* By the complete symmetric polynomial of the values at the vertices.  */
static double
whole_piece (const piece *s, size_t dim, unsigned power)
{
  double sums[HIGHEST_POWER + 1] = { 1 }, factor = s->volume;
  for (size_t v = 0; v <= dim; v++)
    for (size_t p = 1; p <= power; p++)
      sums[p] += s->base[v] * sums[p - 1];
  for (size_t p = 1; p <= power; p++)
    factor *= (double)p / (double)(p + dim);
  return factor * sums[power];
}

/* Over phi < 0, by splitting at the root of an edge until none has one.  */
static double
clipped_piece (piece first, size_t dim, unsigned power)
{
  piece stack[HIGHEST_DIM + 2] = { first };
  double sum = 0;
  for (size_t count = 1; count > 0;)
    {
      const piece s = stack[--count];
      size_t low = 0, high = 0;
      for (size_t v = 1; v <= dim; v++)
        {
          low = s.phi[v] < s.phi[low] ? v : low;
          high = s.phi[v] > s.phi[high] ? v : high;
        }
      if (s.phi[high] <= 0)
        sum += whole_piece (&s, dim, power);
      for (size_t i = 0; i < 2 && s.phi[low] < 0 && s.phi[high] > 0; i++)
        {
          const double t = s.phi[low] / (s.phi[low] - s.phi[high]);
          piece *half = &stack[count++];
          *half = s;
          half->volume *= i == 0 ? t : 1 - t;
          half->phi[i == 0 ? high : low] = 0;
          half->base[i == 0 ? high : low]
              = (1 - t) * s.base[low] + t * s.base[high];
        }
    }
  return sum;
}

typedef enum
{
  BOX,
  REVERSED_BOX,
  PARALLELEPIPED,
  SIMPLEX,
  ELEMENT_KINDS
} element_kind;

typedef struct
{
  element_kind kind;
  size_t dim;
  double origin[HIGHEST_DIM], edges[HIGHEST_DIM][HIGHEST_DIM];
  double volume; /* of the edges' parallelepiped; signed for a box */
} element;

static void
place (const element *e, const double reference[], double x[])
{
  for (size_t k = 0; k < e->dim; k++)
    {
      x[k] = e->origin[k];
      for (size_t a = 0; a < e->dim; a++)
        x[k] += reference[a] * e->edges[a][k];
    }
}

static void
corner_of (const element *e, size_t corner, double x[])
{
  double reference[HIGHEST_DIM];
  for (size_t k = 0; k < HIGHEST_DIM; k++)
    reference[k] = (double)(corner >> k & 1);
  place (e, reference, x);
}

/* The corner that is vertex V of a simplex or parallelepiped.  */
static size_t
neighbour (size_t v)
{
  return (size_t)1 << v >> 1;
}

static element
draw_element (element_kind kind, size_t dim, gsl_adq_domain *D)
{
  element e = { .kind = kind, .dim = dim, .volume = 1 };
  const size_t reversed
      = kind == REVERSED_BOX ? (size_t)uniform (1, (double)(1U << dim)) : 0;
  for (size_t a = 0; a < dim; a++)
    {
      e.origin[a] = uniform (-0.5, 0.5);
      e.edges[a][a] = (reversed >> a & 1 ? -1 : 1) * uniform (0.5, 1);
      e.volume *= e.edges[a][a];
      for (size_t k = 0; k < a && kind >= PARALLELEPIPED; k++)
        e.edges[a][k] = uniform (-0.5, 0.5);
    }
  double v[(HIGHEST_DIM + 1) * HIGHEST_DIM];
  for (size_t i = 0; i <= dim; i++)
    corner_of (&e, kind < PARALLELEPIPED ? (1U << dim) - 1 : neighbour (i),
               v + i * dim);
  if (kind == SIMPLEX)
    gsl_adq_domain_add_simplex (D, v);
  else if (kind == PARALLELEPIPED)
    gsl_adq_domain_add_parallelepiped (D, v);
  else
    gsl_adq_domain_add_box (D, e.origin, v);
  return e;
}

static double
clipped_element (const element *e, const ridge *phi, const ridge *f)
{
  size_t pieces = 1;
  for (size_t k = 2; k <= e->dim; k++)
    pieces *= k;
  double sum = 0;
  for (size_t i = 0; i < (e->kind == SIMPLEX ? 1 : pieces); i++)
    {
      double reference[(HIGHEST_DIM + 1) * HIGHEST_DIM], x[HIGHEST_DIM];
      piece s = { .volume = e->volume / (double)pieces };
      grid_element (GRID_OF_SIMPLICES, e->dim, 1, i, reference);
      for (size_t v = 0; v <= e->dim; v++)
        {
          if (e->kind == SIMPLEX)
            corner_of (e, neighbour (v), x);
          else
            place (e, reference + v * e->dim, x);
          s.phi[v] = ridge_base (phi, x, e->dim);
          s.base[v] = ridge_base (f, x, e->dim);
        }
      sum += clipped_piece (s, e->dim, f->power);
    }
  return sum;
}

/* Keeps the worst relative errors of a tensor rule, and of a run.  */
static void
cut_by_plane (element_kind kind, size_t dim, unsigned power, bool is_nodal,
              gsl_adq_workspace *w, double worst[2])
{
  gsl_adq_domain *D = gsl_adq_domain_alloc (dim);
  const element e = draw_element (kind, dim, D);
  ridge phi = { .power = 1 }, f = { .constant = 3, .power = power };
  double inner[HIGHEST_DIM] = {}, x[HIGHEST_DIM], values[1 << HIGHEST_DIM];
  for (size_t k = 0; k < dim; k++)
    {
      phi.slope[k] = uniform (-1, 1);
      f.slope[k] = uniform (-1, 1);
      inner[k] = uniform (0.1, 0.9) / (kind == SIMPLEX ? (double)dim : 1);
    }
  place (&e, inner, x);
  phi.constant = -ridge_base (&phi, x, dim);
  for (size_t v = 0; v < (kind == SIMPLEX ? dim + 1 : 1U << dim); v++)
    {
      corner_of (&e, kind == SIMPLEX ? neighbour (v) : v, x);
      values[v] = ridge_base (&phi, x, dim);
    }
  if (is_nodal)
    gsl_adq_domain_add_level_set_nodal (D, values, 0, GSL_ADQ_BELOW);
  else
    gsl_adq_domain_add_level_set (
        D, &(gsl_monte_function){ ridge_value, dim, &phi }, 0, GSL_ADQ_BELOW);
  /* Each nested integral but the first adds one to the degree.  */
  gsl_adq_rule *r = gsl_adq_rule_alloc_tensor (D, (power + dim + 1) / 2);
  const gsl_monte_function integrand = { ridge_value, dim, &f };
  double y[2] = { NAN, NAN };
  gsl_adq_rule_apply (r, &integrand, 1, &y[0]);
  if (gsl_adq_run_domain (&integrand, 1, D, 0, TOLERANCE, w, &y[1], nullptr)
      != GSL_SUCCESS)
    y[1] = NAN;
  for (size_t i = 0; i < 2; i++)
    worst[i]
        = worse (worst[i], fabs (y[i] / clipped_element (&e, &phi, &f) - 1));
  gsl_adq_rule_free (r);
  gsl_adq_domain_free (D);
}

static void
polynomials (element_kind kind, size_t dim, bool is_nodal,
             gsl_adq_workspace *w)
{
  static const char *const names[]
      = { "box", "reversed box", "parallelepiped", "simplex" };
  double worst[2] = {};
  for (unsigned i = 0; i < PLANES * (HIGHEST_POWER + 1); i++)
    cut_by_plane (kind, dim, i / PLANES, is_nodal, w, worst);
  tap_near (
      worst[0], 0, ROUNDING,
      "tensor rules are exact in a %s of %zu dimensions, under a %s plane",
      names[kind], dim, is_nodal ? "nodal" : "called");
  tap_near (worst[1], 0, TOLERANCE, "and runs are right");
}

int
main (void)
{
  tap_start ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  for (size_t dim = 1; dim <= HIGHEST_DIM; dim++)
    for (size_t i = 0; i < 2 * (size_t)ELEMENT_KINDS; i++)
      polynomials ((element_kind)(i / 2), dim, i % 2, w);
  gsl_adq_workspace_free (w);
  return tap_done ();
}
