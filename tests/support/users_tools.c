/* Random draws and reference integrals that the shapes share.  */

#include "tests/support/users_shapes.h"
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>

size_t
user_integer (gsl_rng *rng, size_t lo, size_t hi)
{
  return lo + gsl_rng_uniform_int (rng, hi - lo + 1);
}

double
user_log_uniform (gsl_rng *rng, double lo, double hi)
{
  return lo * pow (hi / lo, gsl_rng_uniform (rng));
}

void
user_draw_point (const user_function *f, gsl_rng *rng, double margin,
                 double point[])
{
  for (size_t k = 0; k < f->dim; k++)
    point[k] = f->side[k] * gsl_ran_flat (rng, margin, 1 - margin);
}

double
user_draw_frame (user_function *f, gsl_rng *rng, double narrowest,
                 double widest)
{
  double volume = 1;
  for (size_t i = 0; i < f->dim; i++)
    {
      double *row = f->frame[i];
      gsl_ran_dir_nd (rng, f->dim, row);
      for (size_t j = 0; j < i; j++)
        {
          const double *other = f->frame[j];
          const double share = user_dot (row, other, f->dim)
                               / user_dot (other, other, f->dim);
          for (size_t k = 0; k < f->dim; k++)
            row[k] -= share * other[k];
        }
      const double width = user_log_uniform (rng, narrowest, widest),
                   length = sqrt (user_dot (row, row, f->dim));
      for (size_t k = 0; k < f->dim; k++)
        row[k] /= length * width;
      volume *= width;
    }
  return volume;
}

double
user_box_volume (const user_function *f)
{
  double volume = 1;
  for (size_t k = 0; k < f->dim; k++)
    volume *= f->side[k];
  return volume;
}

/* Dirichlet's formula.  */
double
user_ball_volume (size_t dim, double power)
{
  return pow (2 * tgamma (1 + 1 / power), (double)dim)
         / tgamma (1 + (double)dim / power);
}

enum
{
  INTERVALS = 200
};

typedef struct
{
  double (*g) (const user_function *, const double[]);
  const user_function *f;
  size_t dim, axis;
  const double *lo, *hi;
  double u[USER_MAX_DIM];
} nest;

static double inner_integral (double t, void *params);

/* Integrates over the nest's axis and the later ones.  */
static double
integrate_rest (nest *n)
{
  for (; n->axis < n->dim && n->lo[n->axis] == n->hi[n->axis]; n->axis++)
    n->u[n->axis] = n->lo[n->axis];
  if (n->axis == n->dim)
    return n->g (n->f, n->u);
  const gsl_function inner = { inner_integral, n };
  gsl_integration_workspace *w = gsl_integration_workspace_alloc (INTERVALS);
  double result, error;
  const int status = gsl_integration_qag (
      &inner, n->lo[n->axis], n->hi[n->axis], 1e-100, 1e-12, INTERVALS,
      GSL_INTEG_GAUSS41, w, &result, &error);
  gsl_integration_workspace_free (w);
  return status == GSL_SUCCESS || status == GSL_EROUND ? result : NAN;
}

static double
inner_integral (double t, void *params)
{
  nest n = *(const nest *)params;
  n.u[n.axis++] = t;
  return integrate_rest (&n);
}

double
user_quadrature (double (*g) (const user_function *, const double[]),
                 const user_function *f, size_t dim, const double lo[],
                 const double hi[])
{
  nest n = { .g = g, .f = f, .dim = dim, .lo = lo, .hi = hi };
  gsl_error_handler_t *const handler = gsl_set_error_handler_off ();
  const double result = integrate_rest (&n);
  gsl_set_error_handler (handler);
  return result;
}

double
user_wave_integral (const user_function *f, double multiple, double phase)
{
  double product = 1;
  for (size_t k = 0; k < f->dim; k++)
    {
      const double half = multiple * f->slope[k] * f->side[k] / 2;
      product *= f->side[k] * sin (half) / half;
      phase += half;
    }
  return product * cos (phase);
}
