/* The kinds of problem, and how their ranges and tolerances are drawn.  */

#include "tests/support/users_shapes.h"
#include <stdlib.h>
#include <string.h>

typedef enum
{
  ALONE,
  UNRELATED,  /* A set whose members are drawn one by one.  */
  RELATED,    /* A set whose members differ only in their index.  */
  SMOOTH_MIX, /* A set of any smooth shapes on a box.  */
  ANY_MIX
} grouping;

typedef struct
{
  const char *name;
  const user_shape *shape;
  grouping grouping;
} recipe;

/* These give a mixed set its range, texture and dimensions.  */
static const user_shape smooth_mix
    = { nullptr, nullptr, USER_ROUND_BOX, USER_SMOOTH, 4 };
static const user_shape any_mix
    = { nullptr, nullptr, USER_ROUND_BOX, USER_BROKEN, 3 };

static const recipe recipes[] = {
  { "polynomial", &user_polynomial, ALONE },
  { "plane-wave", &user_plane_wave, ALONE },
  { "mixture", &user_mixture, ALONE },
  { "likelihood", &user_likelihood, ALONE },
  { "gaussian", &user_gaussian, ALONE },
  { "lorentzian", &user_lorentzian, ALONE },
  { "radial-wave", &user_radial_wave, ALONE },
  { "fermi", &user_fermi, ALONE },
  { "spectral", &user_spectral, ALONE },
  { "bose", &user_bose, ALONE },
  { "normal", &user_moment, ALONE },
  { "student", &user_student, ALONE },
  { "banana", &user_banana, ALONE },
  { "moment-set", &user_moment, RELATED },
  { "polynomial-set", &user_polynomial, UNRELATED },
  { "gaussian-set", &user_gaussian, UNRELATED },
  { "wave-set", &user_plane_wave, UNRELATED },
  { "smooth-set", &smooth_mix, SMOOTH_MIX },

  { "cusp", &user_cusp, ALONE },
  { "coulomb", &user_coulomb, ALONE },
  { "logarithm", &user_logarithm, ALONE },
  { "slater", &user_slater, ALONE },
  { "beta", &user_beta, ALONE },
  { "log-end", &user_log_end, ALONE },
  { "gamma", &user_gamma, ALONE },

  { "polygon", &user_polygon, ALONE },
  { "star", &user_star, ALONE },
  { "polytope", &user_polytope, ALONE },
  { "simplex", &user_simplex, ALONE },
  { "octahedron", &user_octahedron, ALONE },
  { "ellipsoid", &user_ellipsoid, ALONE },
  { "superellipse", &user_superellipse, ALONE },
  { "bent-ball", &user_bent_ball, ALONE },
  { "discs", &user_discs, ALONE },
  { "under-graph", &user_under_graph, ALONE },
  { "digital", &user_digital, ALONE },
  { "histogram", &user_histogram, ALONE },

  { "nearest", &user_nearest, ALONE },
  { "nearest-squared", &user_nearest_squared, ALONE },
  { "highest-plane", &user_highest_plane, ALONE },
  { "abs-gap", &user_abs_gap, ALONE },
  { "max-of-two", &user_max_of_two, ALONE },
  { "min-of-two", &user_min_of_two, ALONE },
  { "rectified-wave", &user_rectified_wave, ALONE },
  { "last-arrival", &user_last_arrival, ALONE },
  { "call", &user_call, ALONE },
  { "basket", &user_basket, ALONE },
  { "linear-table", &user_linear_table, ALONE },
  { "cubic-table", &user_cubic_table, ALONE },
  { "wendland", &user_wendland, ALONE },
  { "epanechnikov", &user_epanechnikov, ALONE },
  { "radial-spline", &user_radial_spline, ALONE },
  { "tensor-spline", &user_tensor_spline, ALONE },

  { "triangle-set", &user_triangle, UNRELATED },
  { "strike-set", &user_call, RELATED },
  { "kernel-set", &user_wendland, UNRELATED },
  { "mixed-set", &any_mix, ANY_MIX },
};

static_assert (sizeof recipes / sizeof *recipes == USER_KINDS,
               "USER_KINDS counts the recipes");

const char *
user_kind_name (size_t kind)
{
  return recipes[kind].name;
}

size_t
user_kind_named (const char *name)
{
  size_t kind = 0;
  while (kind < USER_KINDS && strcmp (recipes[kind].name, name) != 0)
    kind++;
  return kind;
}

static user_problem *
problem_alloc (size_t nf)
{
  user_problem *p = calloc (1, sizeof *p + nf * sizeof *p->functions);
  if (p == nullptr)
    abort ();
  p->nf = nf;
  return p;
}

/* Two dimensions are the commonest, and four the rarest.  */
static size_t
draw_dim (gsl_rng *rng, size_t most)
{
  static const size_t dims[] = { 2, 2, 2, 3, 3, 4 };
  size_t dim;
  do
    dim = dims[user_integer (rng, 0, sizeof dims / sizeof *dims - 1)];
  while (dim > most);
  return dim;
}

/* Few would ask for nine digits of a broken function beyond the plane.  */
static double
draw_tolerance (gsl_rng *rng, user_texture texture, size_t dim)
{
  const size_t most = texture != USER_BROKEN || dim == 2 ? 9
                      : dim == 3                         ? 6
                                                         : 5;
  return pow (10, -(double)user_integer (rng, 2, most));
}

/* Sides run from 1e-2 to 1e2.  A third of the boxes that may have a unit for
   each axis do, and a quarter of all begin at the origin.  */
static void
draw_box (user_problem *p, gsl_rng *rng, user_range range, double side[])
{
  const bool stretched
      = range != USER_ROUND_BOX && gsl_ran_bernoulli (rng, 1.0 / 3),
      moved = range != USER_BOX_AT_ORIGIN && gsl_ran_bernoulli (rng, 0.75);
  for (size_t k = 0; k < p->dim; k++)
    {
      side[k] = gsl_ran_flat (rng, 1, 2);
      p->unit[k] = k == 0 || stretched ? user_log_uniform (rng, 1e-2, 50)
                                       : p->unit[0];
      p->origin[k] = moved ? p->unit[k] * gsl_ran_flat (rng, -10, 10) : 0;
      p->lower[k] = p->origin[k];
      p->upper[k] = p->origin[k] + p->unit[k] * side[k];
    }
}

/* Half are in natural units at the origin.  The others are not far off, as no
   method could find a narrow peak that was.  */
static void
draw_infinite (user_problem *p, gsl_rng *rng, user_range range)
{
  const bool moved = gsl_ran_bernoulli (rng, 0.5);
  const double unit = moved ? user_log_uniform (rng, 0.2, 10) : 1;
  for (size_t k = 0; k < p->dim; k++)
    {
      p->unit[k] = unit;
      p->origin[k] = moved ? unit * gsl_ran_flat (rng, -2, 2) : 0;
      p->lower[k] = range == USER_ORTHANT ? p->origin[k] : -INFINITY;
      p->upper[k] = INFINITY;
    }
}

static const user_shape *
draw_shape (const recipe *r, gsl_rng *rng, size_t dim)
{
  if (r->grouping != SMOOTH_MIX && r->grouping != ANY_MIX)
    return r->shape;
  for (;;)
    {
      const recipe *other = &recipes[user_integer (rng, 0, USER_KINDS - 1)];
      const user_shape *s = other->shape;
      if (other->grouping == ALONE && dim <= s->most_dim
          && (s->range == USER_BOX || s->range == USER_ROUND_BOX)
          && s->texture <= r->shape->texture)
        return s;
    }
}

user_problem *
user_problem_make (unsigned long seed, size_t kind)
{
  const recipe *r = &recipes[kind];
  gsl_rng *rng = gsl_rng_alloc (gsl_rng_mt19937);
  /* GSL takes 0 for another seed.  */
  gsl_rng_set (rng, seed + 1);
  user_problem *p = problem_alloc (
      r->grouping == ALONE ? 1 : user_integer (rng, 2, USER_MAX_FUNCTIONS));
  p->name = r->name;
  p->dim = draw_dim (rng, r->shape->most_dim);
  p->epsrel = draw_tolerance (rng, r->shape->texture, p->dim);
  double side[USER_MAX_DIM] = { 0 };
  if (r->shape->range == USER_ORTHANT || r->shape->range == USER_ALL_SPACE)
    draw_infinite (p, rng, r->shape->range);
  else
    draw_box (p, rng, r->shape->range, side);
  const unsigned long shared_seed = gsl_rng_get (rng);
  for (size_t j = 0; j < p->nf; j++)
    {
      user_function *f = &p->functions[j];
      if (r->grouping == RELATED)
        gsl_rng_set (rng, shared_seed);
      f->shape = draw_shape (r, rng, p->dim);
      f->dim = p->dim;
      f->index = j;
      memcpy (f->side, side, sizeof side);
      p->exact[j] = f->shape->draw (f, rng);
      for (size_t k = 0; k < p->dim; k++)
        p->exact[j] *= p->unit[k];
    }
  gsl_rng_free (rng);
  return p;
}

user_problem *
user_problem_member (const user_problem *p, size_t j)
{
  user_problem *member = problem_alloc (1);
  *member = *p;
  member->nf = 1;
  member->exact[0] = p->exact[j];
  member->functions[0] = p->functions[j];
  return member;
}

void
user_problem_values (const user_problem *p, const double x[], double values[])
{
  double u[USER_MAX_DIM];
  for (size_t k = 0; k < p->dim; k++)
    u[k] = (x[k] - p->origin[k]) / p->unit[k];
  for (size_t j = 0; j < p->nf; j++)
    values[j] = p->functions[j].shape->value (&p->functions[j], u);
}

int
user_batch (const gsl_adq_batch *in, double values[], void *params)
{
  const user_problem *p = params;
  double x[USER_MAX_DIM], at_point[USER_MAX_FUNCTIONS];
  for (size_t i = 0; i < in->n; i++)
    {
      for (size_t k = 0; k < p->dim; k++)
        x[k] = in->x[k * in->n + i];
      user_problem_values (p, x, at_point);
      for (size_t j = 0; j < p->nf; j++)
        values[j * in->n + i] = at_point[j];
    }
  return 0;
}
