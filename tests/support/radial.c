#include "radial.h"

#include "zeroed.h"
#include <math.h>
#include <stddef.h>
#include <stdlib.h>

/* An exponential table's last interval is about this many times its first.  */
static constexpr double STRETCH = 1000;

/* From R to the next knot, u = c_0 + c_1 t + c_2 t^2 + c_3 t^3 at R + t.  */
typedef struct
{
  double r, c[4];
} knot;

struct radial
{
  table_kind table;
  size_t intervals;
  double scale, rate; /* i = scale r, or i = rate log (1 + scale r) */
  knot knots[];
};

static radial_sample
formula (double r)
{
  const double x = r / RADIAL_CUTOFF, x3 = x * x * x, y = 1 - x;
  const double h = 1 + x3 * x * (-35 + x * (84 + x * (-70 + 20 * x)));
  const double dh = -140 * x3 * y * y * y / RADIAL_CUTOFF;
  const double core = 1.7 * exp (-5.67 * r), tail = 1.1 * exp (-1.61 * r);
  const double w = core - r * tail, dw = -5.67 * core - (1 - 1.61 * r) * tail;
  return (radial_sample){ w * h, dw * h + w * dh };
}

static double
secant (const knot *k)
{
  return (k[1].c[0] - k->c[0]) / (k[1].r - k->r);
}

/* Replaces the inner slopes s by those that make u'' continuous:
     b s_(i-1) + 2 (a + b) s_i + a s_(i+1) = 3 (b d_(i-1) + a d_i),
   where a and b are the widths before and after knot i, and d the secants.  */
static void
solve_slopes (knot k[], size_t intervals)
{
  double *upper = zeroed (intervals, sizeof *upper);
  for (size_t i = 1; i < intervals; i++)
    {
      const double a = k[i].r - k[i - 1].r, b = k[i + 1].r - k[i].r;
      const double right = 3 * (b * secant (&k[i - 1]) + a * secant (&k[i]));
      const double pivot = 2 * (a + b) - b * upper[i - 1];
      upper[i] = a / pivot;
      k[i].c[1] = (right - b * k[i - 1].c[1]) / pivot;
    }
  for (size_t i = intervals; i-- > 1;)
    k[i].c[1] -= upper[i] * k[i + 1].c[1];
  free (upper);
}

static void
fit_cubic (knot *k)
{
  const double h = k[1].r - k->r, d = secant (k);
  k->c[2] = (3 * d - 2 * k->c[1] - k[1].c[1]) / h;
  k->c[3] = (k->c[1] + k[1].c[1] - 2 * d) / (h * h);
}

radial *
radial_alloc (table_kind table, size_t intervals)
{
  radial *u = zeroed (1, sizeof *u + (intervals + 1) * sizeof (knot));
  u->table = table;
  u->intervals = intervals;
  if (table == TABLE_NONE)
    return u;
  u->scale = (table == TABLE_EQUAL ? (double)intervals : STRETCH - 1)
             / RADIAL_CUTOFF;
  u->rate = (double)intervals / log (STRETCH);
  for (size_t i = 0; i <= intervals; i++)
    {
      const double r
          = (table == TABLE_EQUAL ? (double)i : expm1 ((double)i / u->rate))
            / u->scale;
      const radial_sample s = formula (r);
      u->knots[i] = (knot){ r, { s.value, s.slope } };
    }
  solve_slopes (u->knots, intervals);
  for (size_t i = 0; i < intervals; i++)
    fit_cubic (&u->knots[i]);
  return u;
}

radial_sample
radial_at (const radial *u, double r)
{
  if (u->table == TABLE_NONE)
    return formula (r);
  const size_t i
      = (size_t)(u->table == TABLE_EQUAL ? u->scale * r
                                         : u->rate * log (1 + u->scale * r));
  const knot *k = &u->knots[i < u->intervals ? i : u->intervals - 1];
  const double t = r - k->r, *c = k->c;
  return (radial_sample){ c[0] + t * (c[1] + t * (c[2] + t * c[3])),
                          c[1] + t * (2 * c[2] + 3 * t * c[3]) };
}
