/* Probabilities of rare events, for independent standard normals z.  */

#include "rare.h"
#include "support.h"
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

static double
random_sign (gsl_rng *rng)
{
  return gsl_rng_uniform (rng) < 0.5 ? -1 : 1;
}

/* The events b_k z_k > a_k that occur, where b_k is 1 or -1.  */
static size_t
tails (const double z[], const rare_problem *p)
{
  size_t count = 0;
  for (size_t k = 0; k < p->dim; k++)
    count += p->b[k] * z[k] > p->a[k];
  return count;
}

static double
any_tail (const double z[], const rare_problem *p)
{
  return tails (z, p) > 0;
}

static double
draw_any_tail (rare_problem *p, gsl_rng *rng)
{
  const double least = gsl_ran_flat (rng, 2.5, 4);
  double log_none = 0;
  for (size_t k = 0; k < p->dim; k++)
    {
      p->a[k] = least + gsl_ran_flat (rng, 0, 1.5);
      p->b[k] = random_sign (rng);
      log_none += log1p (-gsl_cdf_ugaussian_Q (p->a[k]));
    }
  return -expm1 (log_none);
}

static double
all_tails (const double z[], const rare_problem *p)
{
  return tails (z, p) == p->count;
}

/* The axes that take no part have b_k = 0.  */
static double
draw_all_tails (rare_problem *p, gsl_rng *rng)
{
  const size_t first = gsl_rng_uniform_int (rng, p->dim);
  double product = 1;
  p->count = 2 + gsl_rng_uniform_int (rng, p->dim - 1);
  for (size_t i = 0; i < p->count; i++)
    {
      const size_t k = (first + i) % p->dim;
      const double chance
          = pow (10, -gsl_ran_flat (rng, 3, 11) / (double)p->count);
      p->a[k] = gsl_cdf_ugaussian_Qinv (chance);
      p->b[k] = random_sign (rng);
      product *= chance;
    }
  return product;
}

static double
projection (const double z[], const rare_problem *p)
{
  double sum = 0;
  for (size_t k = 0; k < p->dim; k++)
    sum += p->a[k] * z[k];
  return sum;
}

static double
half_space (const double z[], const rare_problem *p)
{
  return projection (z, p) > p->level;
}

static double
draw_half_space (rare_problem *p, gsl_rng *rng)
{
  gsl_ran_dir_nd (rng, p->dim, p->a);
  p->level = gsl_ran_flat (rng, 2.5, 5.5);
  return gsl_cdf_ugaussian_Q (p->level);
}

/* The second half-space faces the first, and is b_0 further out.  */
static double
two_half_spaces (const double z[], const rare_problem *p)
{
  const double along = projection (z, p);
  return along > p->level || -along > p->level + p->b[0];
}

static double
draw_two_half_spaces (rare_problem *p, gsl_rng *rng)
{
  const double first = draw_half_space (p, rng);
  p->b[0] = gsl_ran_flat (rng, 0, 0.8);
  return first + gsl_cdf_ugaussian_Q (p->level + p->b[0]);
}

/* Variable k is b_k z_0 + sqrt (1 - b_k^2) z_k, for k > 0.  */
static double
any_correlated (const double z[], const rare_problem *p)
{
  for (size_t k = 1; k < p->dim; k++)
    if (p->b[k] * z[0] + sqrt (1 - p->b[k] * p->b[k]) * z[k] > p->a[k])
      return 1;
  return 0;
}

static double
any_given_factor (double t, void *params)
{
  const rare_problem *p = params;
  double log_none = 0;
  for (size_t k = 1; k < p->dim; k++)
    log_none += log1p (-gsl_cdf_gaussian_Q (p->a[k] - p->b[k] * t,
                                            sqrt (1 - p->b[k] * p->b[k])));
  return -expm1 (log_none) * gsl_ran_ugaussian_pdf (t);
}

static double
draw_any_correlated (rare_problem *p, gsl_rng *rng)
{
  draw_any_tail (p, rng);
  for (size_t k = 1; k < p->dim; k++)
    p->b[k] = gsl_ran_flat (rng, 0.2, 0.8);
  return rare_integral (any_given_factor, p, -10, 12);
}

static double
tails_on_background (const double z[], const rare_problem *p)
{
  return p->level + any_tail (z, p);
}

static double
draw_tails_on_background (rare_problem *p, gsl_rng *rng)
{
  const double chance = draw_any_tail (p, rng);
  p->level = chance * pow (10, gsl_ran_flat (rng, 0, 3));
  return p->level + chance;
}

static double
half_space_on_background (const double z[], const rare_problem *p)
{
  return p->b[0] + half_space (z, p);
}

static double
draw_half_space_on_background (rare_problem *p, gsl_rng *rng)
{
  const double chance = draw_half_space (p, rng);
  p->b[0] = chance * pow (10, gsl_ran_flat (rng, 0.5, 2.5));
  return p->b[0] + chance;
}

const rare_family rare_events[RARE_EVENTS] = {
  { "union", RARE_NORMALS_CUBE, 6, any_tail, draw_any_tail },
  { "union", RARE_NORMALS_SPACE, 6, any_tail, draw_any_tail },
  { "intersection", RARE_NORMALS_CUBE, 6, all_tails, draw_all_tails },
  { "intersection", RARE_NORMALS_SPACE, 6, all_tails, draw_all_tails },
  { "half-space", RARE_NORMALS_CUBE, 3, half_space, draw_half_space },
  { "half-space", RARE_NORMALS_SPACE, 3, half_space, draw_half_space },
  { "two half-spaces", RARE_NORMALS_CUBE, 2, two_half_spaces,
    draw_two_half_spaces },
  { "correlated union", RARE_NORMALS_CUBE, 2, any_correlated,
    draw_any_correlated },
  { "correlated union", RARE_NORMALS_SPACE, 2, any_correlated,
    draw_any_correlated },
  { "c + union", RARE_NORMALS_CUBE, 6, tails_on_background,
    draw_tails_on_background },
  { "c + union", RARE_NORMALS_SPACE, 6, tails_on_background,
    draw_tails_on_background },
  { "c + half-space", RARE_NORMALS_CUBE, 3, half_space_on_background,
    draw_half_space_on_background },
};
