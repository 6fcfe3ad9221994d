/* Narrow, correlated densities.  Those on the cube lie over eight deviations
   inside it, so each integrates to 1 within 1e-13.  */

#include "rare.h"
#include "support.h"
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_gamma.h>

/* Gram and Schmidt's method, on random vectors.  */
static void
draw_rotation (rare_mode *m, size_t dim, gsl_rng *rng)
{
  for (size_t i = 0; i < dim; i++)
    {
      gsl_ran_dir_nd (rng, dim, m->root[i]);
      for (size_t j = 0; j < i; j++)
        {
          double product = 0;
          for (size_t k = 0; k < dim; k++)
            product += m->root[i][k] * m->root[j][k];
          for (size_t k = 0; k < dim; k++)
            m->root[i][k] -= product * m->root[j][k];
        }
      const double length = distance (m->root[i], ZEROS, dim);
      for (size_t k = 0; k < dim; k++)
        m->root[i][k] /= length;
    }
}

/* The principal deviations lie between WIDEST and that over RATIO.  */
static void
draw_mode (rare_problem *p, gsl_rng *rng, double widest, double ratio)
{
  rare_mode *m = &p->mode[p->count++];
  const bool on_cube = p->family->setting == RARE_CUBE;
  draw_rotation (m, p->dim, rng);
  m->height = 1;
  for (size_t i = 0; i < p->dim; i++)
    {
      const double deviation
          = (on_cube ? 1 : 15) * widest / pow (ratio, gsl_rng_uniform (rng));
      m->centre[i] = on_cube ? gsl_ran_flat (rng, 0.25, 0.75)
                             : gsl_ran_flat (rng, -2, 2);
      m->height /= deviation;
      for (size_t k = 0; k < p->dim; k++)
        m->root[i][k] /= deviation;
    }
}

/* |y|^2, after y_1 is moved by BEND (y_0^2 - 1), which keeps volumes.  */
static double
squares (const double x[], const rare_mode *m, size_t dim, double bend)
{
  double y[GSL_ADQ_MAX_DIM] = { 0 }, sum = 0;
  for (size_t i = 0; i < dim; i++)
    for (size_t k = 0; k < dim; k++)
      y[i] += m->root[i][k] * (x[k] - m->centre[k]);
  y[1] += bend * (y[0] * y[0] - 1);
  for (size_t i = 0; i < dim; i++)
    sum += y[i] * y[i];
  return sum;
}

static double
normals (const double x[], const rare_problem *p)
{
  double sum = 0;
  for (const rare_mode *m = p->mode; m < p->mode + p->count; m++)
    sum += m->height * exp (-squares (x, m, p->dim, p->level) / 2);
  return sum / pow (2 * M_PI, (double)p->dim / 2);
}

static double
draw_normal (rare_problem *p, gsl_rng *rng)
{
  const double widest = gsl_ran_flat (rng, 0.01, 0.03);
  draw_mode (p, rng, widest, gsl_ran_flat (rng, 2, 12));
  return 1;
}

static double
draw_mixture (rare_problem *p, gsl_rng *rng)
{
  const size_t modes = 2 + gsl_rng_uniform_int (rng, RARE_MOST_MODES - 1);
  while (p->count < modes)
    draw_mode (p, rng, 0.03, 3);
  return (double)modes;
}

static double
draw_banana (rare_problem *p, gsl_rng *rng)
{
  p->level = gsl_ran_flat (rng, 0.1, 0.6);
  draw_mode (p, rng, 0.03, 5);
  return 1;
}

/* With `level' degrees of freedom.  */
static double
student (const double x[], const rare_problem *p)
{
  return p->mode->height
         * pow (1 + squares (x, p->mode, p->dim, 0) / p->level,
                -(p->level + (double)p->dim) / 2);
}

static double
draw_student (rare_problem *p, gsl_rng *rng)
{
  const double half = (double)p->dim / 2;
  draw_normal (p, rng);
  p->level = gsl_ran_flat (rng, 3, 12);
  return pow (M_PI * p->level, half) / gsl_sf_poch (p->level / 2, half);
}

const rare_family rare_likelihoods[RARE_LIKELIHOODS] = {
  { "normal", RARE_CUBE, 6, normals, draw_normal },
  { "normal", RARE_SPACE, 6, normals, draw_normal },
  { "mixture", RARE_CUBE, 6, normals, draw_mixture },
  { "mixture", RARE_SPACE, 6, normals, draw_mixture },
  { "banana", RARE_SPACE, 3, normals, draw_banana },
  { "Student", RARE_SPACE, 3, student, draw_student },
};
