/* hp's finders, each on a plain function with no cell or run.  */

#include "gsl_adq/line/break.h"
#include "gsl_adq/line/series.h"
#include "gsl_adq/line/standoff.h"
#include "gsl_adq/methods/hp/shortcuts/point/locate.h"
#include "tests/support/field.h"
#include "tests/support/support.h"

enum
{
  TRIALS = 50,
  LONGEST_LINE = 128
};

typedef struct
{
  double (*formula) (const double x[], const double c[]);
  double c[2], values[LONGEST_LINE];
  size_t dim, calls;
} subject;

static const double *
sample (void *context, size_t which, const adq_along *along)
{
  subject *s = context;
  (void)which;
  for (size_t i = 0; i < along->count; i++)
    {
      double x[2] = { 0, 0 };
      memcpy (x, along->through, s->dim * sizeof *x);
      x[along->axis] = along->x[i];
      s->values[i] = s->formula (x, s->c)
                     * (along->stretch == nullptr ? 1 : along->stretch[i]);
    }
  s->calls += along->count;
  return s->values;
}

static adq_function
on_unit_box (subject *s)
{
  static const adq_span span[2]
      = { { .hi = 1, .order = 8 }, { .hi = 1, .order = 8 } };
  static const double resolution[2] = { GSL_DBL_EPSILON, GSL_DBL_EPSILON };
  return (adq_function){ s->dim, span, resolution, true, 0, sample, s, 0 };
}

#define FORMULA(name, formula)                                                \
  static double name (const double x[], const double c[])                     \
  {                                                                           \
    (void)c;                                                                  \
    return formula;                                                           \
  }

/* clang-format off */
FORMULA (jump, exp (x[0]) + (x[0] < c[0]))
FORMULA (kink, exp (x[0]) + fabs (x[0] - c[0]))
FORMULA (pole, 1 / sqrt (fabs (x[0] - c[0])))
FORMULA (bump, 1 / (1e-4 + gsl_pow_2 (x[0] - c[0])))
FORMULA (root, sqrt (x[0]))
FORMULA (slanted_jump, x[0] + x[1] < c[0] + 0.5)
FORMULA (cone, exp (x[0]) + distance (x, c, 2))
FORMULA (coulomb, 1 / distance (x, c, 2))
FORMULA (crease, fabs (x[0] - c[0] + 0.7 * (x[1] - c[1])))
FORMULA (smooth, exp (x[0] + x[1]))
FORMULA (noisy, exp (x[0]) + 1e-6 * hash_noise (x[0]))
FORMULA (cancels, (1 - cos (x[0])) / (x[0] * x[0]))
FORMULA (cancels_far_off, 1e-12 / (exp (1e-12 / x[0]) - 1))
/* clang-format on */

static void
on_a_line (void)
{
  static const struct
  {
    const char *name;
    double (*formula) (const double[], const double[]);
    size_t dim;
    adq_finding finding;
    double within;
  } rows[] = { { "a jump", jump, 1, ADQ_BREAK, 1e-15 },
               { "a kink", kink, 1, ADQ_BREAK, 1e-10 },
               { "a pole", pole, 1, ADQ_BREAK, 1e-15 },
               { "a peak", bump, 1, ADQ_SMOOTH, 0.02 },
               { "a singular end", root, 1, ADQ_AT_END, 1 },
               { "a jump square to the axis", jump, 2, ADQ_BREAK, 1e-15 },
               { "a slanted jump", slanted_jump, 2, ADQ_SLANTED, 0.02 } };
  for (size_t i = 0; i < COUNT (rows); i++)
    {
      size_t found = 0;
      for (size_t trial = 0; trial < TRIALS; trial++)
        {
          subject s = { rows[i].formula,
                        { uniform (0.1, 0.9) },
                        .dim = rows[i].dim };
          const adq_track track
              = { on_unit_box (&s), 0, (const double[]){ 0.5, 0.5 } };
          const adq_feature f = adq_locate_on_line (&track, 0, 1, 1e-12);
          found += f.finding == rows[i].finding
                   && fabs (f.x - s.c[0]) <= rows[i].within && s.calls < 300;
        }
      tap_ok (found == TRIALS, "%s is found on a line (%zu of %d)",
              rows[i].name, found, TRIALS);
    }
}

static size_t
points_found (double (*formula) (const double[], const double[]),
              double within)
{
  size_t found = 0;
  for (size_t trial = 0; trial < TRIALS; trial++)
    {
      subject s
          = { formula, { uniform (0.2, 0.8), uniform (0.2, 0.8) }, .dim = 2 };
      const adq_function f = on_unit_box (&s);
      double u[]
          = { s.c[0] + uniform (-0.05, 0.05), s.c[1] + uniform (-0.05, 0.05) };
      adq_set axes = 3;
      found += hp_locate_point (
                   &f, &(hp_point_scales){ { 1, 1 }, 1e-12, false }, u, &axes)
               && axes == 3 && distance (u, s.c, 2) < within;
    }
  return found;
}

static void
points (void)
{
  tap_ok (points_found (cone, 1e-4) == TRIALS, "the tip of a cone is found");
  tap_ok (points_found (coulomb, 1e-11) == TRIALS, "and so is 1 / r");
  tap_ok (points_found (crease, INFINITY) == 0, "a crease is no point");
  tap_ok (points_found (smooth, INFINITY) == 0,
          "and a smooth function has none");
}

static adq_track
track_of (subject *s)
{
  return (adq_track){ on_unit_box (s), 0, ZEROS };
}

static void
noise (void)
{
  subject loud = { noisy, .dim = 1 }, clean = { smooth, .dim = 1 },
          broken = { cancels, .dim = 1 }, singular = { root, .dim = 1 },
          fading = { cancels_far_off, .dim = 1 };
  adq_track track = track_of (&loud);
  double size;
  const double found = adq_noise_near (&track, ADQ_LOW, 0.3, 1e-3, &size);
  tap_ok (found > 1e-7 && found < 2e-6 && fabs (size / exp (0.3) - 1) < 0.01,
          "noise of deviation 6e-7 measures %.1e", found);
  track = track_of (&clean);
  tap_ok (adq_noise_near (&track, ADQ_LOW, 0.3, 1e-3, &size) == 0,
          "rounding is no noise");
  track = track_of (&broken);
  const double standoff = adq_find_standoff (&track, ADQ_LOW, 1e-8);
  tap_ok (standoff > 2e-8 && standoff < 1e-2,
          "1 - cos x, which is lost below 1e-8, is kept %.1e from 0",
          standoff);
  track = track_of (&singular);
  tap_ok (adq_find_standoff (&track, ADQ_LOW, 1e-8) == 0,
          "a true singularity is no breakdown");
  track = track_of (&fading);
  tap_ok (adq_find_standoff (&track, ADQ_LOW, 1e-8) < 1e-9,
          "nor is noise that fades towards the end");
}

/* The integral of x^POWER (-ln x)^LOGS over (0, 1], from 40 rungs.  */
static adq_series
ladder (double power, int logs)
{
  double g[40], rounding[COUNT (g)];
  for (size_t i = 0; i < COUNT (g); i++)
    {
      const double x = ldexp (1, ADQ_RUNGS_OUTSIDE - (int)i);
      g[i] = M_LN2 * pow (x, power + 1) * pow (-log (x), logs);
      rounding[i] = 16 * GSL_DBL_EPSILON;
    }
  return adq_ladder_integral (g, rounding, COUNT (g));
}

static void
series (void)
{
  double worst = 0;
  for (size_t trial = 0; trial < TRIALS; trial++)
    {
      const double power = uniform (-0.95, -0.3);
      const adq_series s = ladder (power, 0);
      worst = worse (
          worst, s.diverges ? INFINITY
                            : worse (fabs (s.sum * (power + 1) - 1), s.error));
    }
  tap_ok (worst < 1e-9, "a ladder sums x^p to %.1e", worst);
  tap_near (ladder (-0.5, 1).sum, 4, 1e-8, "and -ln x / sqrt x");
  tap_ok (ladder (-1, 0).diverges && ladder (-1.5, 0).diverges,
          "but not 1 / x");
}

int
main (void)
{
  tap_start ();
  on_a_line ();
  points ();
  noise ();
  series ();
  return tap_done ();
}
