#include "batches.h"

/* In the order of main_families.  */
typedef enum
{
  PEAK,
  CUSP,
  CONE,
  COULOMB,
  PLANE,
  SHELL,
  OSCILLATORY,
  PRODUCT_PEAK,
  CORNER_PEAK,
  GAUSSIAN,
  KINK,
  JUMP
} kind;

/* NOLINTBEGIN(bugprone-branch-clone): it cannot see into these loops.  */
#define FOR_EACH(formula)                                                     \
  _Pragma ("omp simd") for (size_t i = 0; i < n; i++) y[i] = formula

/* Takes axis K, whose coordinates lie STEP apart, into each point's sum.  */
static inline void
add_axis (const problem *p, size_t k, size_t n, const double *restrict x,
          size_t step, double *restrict y)
{
  const double a = p->a[k], c = p->c[k], edge = k < 2 ? c : 2;
  switch ((kind)(p->family - main_families))
    {
    case PLANE:
    case OSCILLATORY:
    case CORNER_PEAK:
      FOR_EACH (y[i] + a * (x[i * step] - c));
      break;
    case PRODUCT_PEAK:
      FOR_EACH (y[i]
                + (1 + y[i]) * a * a * (x[i * step] - c) * (x[i * step] - c));
      break;
    case GAUSSIAN:
      FOR_EACH (y[i] + a * a * (x[i * step] - c) * (x[i * step] - c));
      break;
    case KINK:
      FOR_EACH (y[i] + a * fabs (x[i * step] - c));
      break;
    case JUMP:
      FOR_EACH (y[i] + (x[i * step] < edge ? a * x[i * step] : -100));
      break;
    default:
      FOR_EACH (y[i] + (x[i * step] - c) * (x[i * step] - c));
    }
}

static inline double
step_at (double u)
{
  u = fmax (-1, fmin (1, u));
  const double v = u * u;
  return (128 + u * (315 + v * (-420 + v * (378 + v * (-180 + 35 * v)))))
         / 256;
}

static void
finish (const problem *p, size_t n, double *restrict y)
{
  const double s = p->s, t = p->t, power = (double)p->dim + 1;
  switch ((kind)(p->family - main_families))
    {
    case PEAK:
      FOR_EACH (exp (-s * y[i]));
      break;
    case CUSP:
      FOR_EACH (exp (-s * sqrt (y[i])));
      break;
    case CONE:
      FOR_EACH (1 - sqrt (y[i]));
      break;
    case COULOMB:
      FOR_EACH (1 / sqrt (y[i]));
      break;
    case PLANE:
      FOR_EACH (step_at (y[i] / s));
      break;
    case SHELL:
      FOR_EACH (step_at ((t - sqrt (y[i])) / s));
      break;
    case OSCILLATORY:
      FOR_EACH (2 + cos (y[i]));
      break;
    case PRODUCT_PEAK:
      FOR_EACH (1 / (1 + y[i]));
      break;
    case CORNER_PEAK:
      FOR_EACH (exp (-power * log (1 + y[i])));
      break;
    case JUMP:
      FOR_EACH (y[i] < 0 ? 0 : exp (y[i]));
      break;
    default:
      FOR_EACH (exp (-y[i]));
    }
}

void
values_by_axis (const problem *p, size_t n, const double x[], double y[])
{
  FOR_EACH (0);
  for (size_t k = 0; k < p->dim; k++)
    add_axis (p, k, n, x + k * n, 1, y);
  finish (p, n, y);
}

void
values_by_point (const problem *p, size_t n, const double x[], double y[])
{
  FOR_EACH (0);
  for (size_t k = 0; k < p->dim; k++)
    add_axis (p, k, n, x + k, p->dim, y);
  finish (p, n, y);
}
/* NOLINTEND(bugprone-branch-clone) */
