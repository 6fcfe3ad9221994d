/* Level sets with the rest of the library.  */

#include "tests/support/cuts.h"

static double
radius (double x[], size_t dim, void *params)
{
  return distance (x, params, dim);
}

static double
pole (double x[], size_t dim, void *params)
{
  return 1 / distance (x, params, dim);
}

static double
one (double x[], size_t dim, void *params)
{
  (void)x, (void)dim, (void)params;
  return 1;
}

static constexpr double CENTRE[] = { 0.47, 0.52, 0.49 };
static constexpr double RADIUS = 0.37;

static gsl_adq_domain *
sphere_on (grid_kind kind, size_t dim, size_t cuts, gsl_adq_part part)
{
  gsl_adq_domain *D = grid_of (kind, dim, cuts, 0, 1);
  gsl_adq_domain_add_level_set (
      D, &(gsl_monte_function){ radius, dim, (void *)CENTRE }, RADIUS, part);
  return D;
}

/* Frees D.  NaN unless it succeeds.  */
static double
integral (gsl_monte_function f, gsl_adq_domain *D, double epsrel,
          gsl_adq_workspace *w)
{
  double y;
  const int status = gsl_adq_run_domain (&f, 1, D, 0, epsrel, w, &y, nullptr);
  gsl_adq_domain_free (D);
  return status == GSL_SUCCESS ? y : NAN;
}

static void
seeded_sets (gsl_adq_workspace *w)
{
  size_t right = 0;
  for (unsigned long seed = 0; seed < 36; seed++)
    {
      cut_case c = cut_draw (seed);
      const cut_outcome o = cut_run (&c, w);
      right += o.miss[0] <= 1 && o.miss[1] <= 1 && o.strays == o.on_rim;
    }
  tap_ok (right == 36, "seeded sets, sampled only within: %zu of 36", right);
}

static void
poles_on_the_rim (gsl_adq_workspace *w)
{
  double worst[3] = { 0 };
  size_t most = 0;
  for (size_t trial = 0; trial < 24; trial++)
    {
      const double angle = trial < 8 ? M_PI_4 * (double)trial : uniform (0, 7),
                   tilt = trial % 2 == 0 ? 0 : uniform (-1, 1);
      for (size_t kind = 0; kind < (trial % 6 < 2 ? 3 : 1); kind++)
        {
          const size_t dim = kind == 0 ? 2 : 3;
          const double flat = RADIUS * (dim == 2 ? 1 : cos (tilt)),
                       exact[] = { 4 * RADIUS, 4 * M_PI * RADIUS * RADIUS / 3,
                                   4 * M_PI * RADIUS },
                       epsrel = dim == 2 ? 1e-10 : 1e-7;
          double at[] = { CENTRE[0] + flat * cos (angle),
                          CENTRE[1] + flat * sin (angle),
                          CENTRE[2] + RADIUS * sin (tilt) };
          gsl_adq_domain *D = sphere_on (
              GRID_OF_BOXES, dim, 1, kind == 2 ? GSL_ADQ_ON : GSL_ADQ_BELOW);
          gsl_adq_domain_add_point (D, at);
          const double y
              = integral ((gsl_monte_function){ pole, dim, at }, D, epsrel, w);
          worst[kind]
              = worse (worst[kind], fabs (y / exact[kind] - 1) / epsrel);
          most = dim == 2 && w->neval > most ? w->neval : most;
        }
    }
  tap_ok (worst[0] <= 1 && most <= 20000,
          "1/r over a disc from its rim: %.2g of 1e-10, within %zu samples",
          worst[0], most);
  tap_ok (worst[1] <= 1, "over a ball: %.2g of the tolerance", worst[1]);
  tap_ok (worst[2] <= 1, "over a sphere: %.2g of the tolerance", worst[2]);
}

/* The paper's regularised step, from 1 inside the circle to 0.  */
static double
step (double x[], size_t dim, void *params)
{
  const double t = (RADIUS - distance (x, CENTRE, dim)) / *(double *)params,
               s = t * t;
  return s >= 1
             ? t > 0
             : 0.5
                   + t * (315 + s * (-420 + s * (378 + s * (-180 + 35 * s))))
                         / 256;
}

static void
thin_steps (gsl_adq_workspace *w)
{
  size_t samples[2];
  for (size_t i = 0; i < 2; i++)
    {
      double half = i == 0 ? 1e-2 : 1e-6;
      const double exact = M_PI * (RADIUS * RADIUS + half * half / 11);
      gsl_adq_domain *D = unit_cube (2);
      for (int side = -1; side <= 1; side += 2)
        gsl_adq_domain_add_level_set (
            D, &(gsl_monte_function){ radius, 2, (void *)CENTRE },
            RADIUS + side * half, GSL_ADQ_ACROSS);
      tap_near (integral ((gsl_monte_function){ step, 2, &half }, D, 1e-10, w),
                exact, 1e-10 * exact, "a step of half-width %g", half);
      samples[i] = w->neval;
    }
  tap_ok (samples[1] <= 2 * samples[0],
          "the thinner takes %zu samples, the wider %zu", samples[1],
          samples[0]);
}

static double
singular_on_the_circle (double x[], size_t dim, void *params)
{
  const double r = distance (x, CENTRE, dim);
  *(size_t *)params += r == RADIUS;
  return r < 1.2 * RADIUS ? log (fabs (r - RADIUS) / RADIUS) / r : 0;
}

static void
singular_interface (gsl_adq_workspace *w)
{
  size_t hits = 0;
  gsl_adq_domain *D = sphere_on (GRID_OF_SIMPLICES, 2, 3, GSL_ADQ_ACROSS);
  gsl_adq_domain_add_level_set (
      D, &(gsl_monte_function){ radius, 2, (void *)CENTRE }, 1.2 * RADIUS,
      GSL_ADQ_BELOW);
  gsl_adq_domain_add_point (D, CENTRE);
  const double exact = 2 * M_PI * RADIUS * (0.2 * log (0.2) - 1.2);
  tap_near (integral ((gsl_monte_function){ singular_on_the_circle, 2, &hits },
                      D, 1e-9, w),
            exact, -1e-9 * exact, "a logarithm on both sides of a circle");
  tap_ok (hits == 0, "which is never sampled");
}

/* The interpolant of y - x^2 on each of 4 x 4 boxes, and NaN outside it.  */
static int
element_field (const gsl_adq_batch *in, double values[], void *params)
{
  const size_t row = in->element / 4;
  const double left = (double)(in->element % 4) / 4, bottom = (double)row / 4;
  (void)params;
  for (size_t i = 0; i < in->n; i++)
    {
      const double x = in->x[i], y = in->x[in->n + i];
      values[i]
          = x < left || x > left + 0.25 || y < bottom || y > bottom + 0.25
                ? NAN
                : y - left * left - (2 * left + 0.25) * (x - left);
    }
  return 0;
}

static void
finite_element_field (gsl_adq_workspace *w)
{
  double length = 0;
  for (size_t i = 0; i < 4; i++)
    length += hypot (1, 0.5 * (double)i + 0.25) / 4;
  for (size_t i = 0; i < 2; i++)
    {
      gsl_adq_domain *D = cube_mesh (2, 4);
      gsl_adq_domain_add_level_set_batch (
          D, &(gsl_adq_batch_function){ element_field, 2, 1, nullptr }, 0,
          i == 0 ? GSL_ADQ_BELOW : GSL_ADQ_ON);
      tap_near (
          integral ((gsl_monte_function){ one, 2, nullptr }, D, 1e-12, w),
          i == 0 ? 11.0 / 32 : length, 1e-12,
          "a field known only within each element: %s",
          i == 0 ? "area" : "length");
    }
}

static int
flux_and_peak (const gsl_adq_batch *in, double values[], void *params)
{
  (void)params;
  for (size_t i = 0; i < in->n; i++)
    {
      const double z = in->x[2 * in->n + i] - CENTRE[2];
      values[i] = z * in->normal[2 * in->n + i];
      values[in->n + i] = exp (20 * z);
    }
  return 0;
}

static const gsl_adq_batch_function ON_SPHERE
    = { flux_and_peak, 3, 2, nullptr };

static double
sphere_miss (const double y[])
{
  return worse (fabs (y[0] / (4 * M_PI * gsl_pow_3 (RADIUS) / 3) - 1),
                fabs (y[1] / (M_PI * RADIUS * sinh (20 * RADIUS) / 5) - 1));
}

static void
surface_rules (gsl_adq_workspace *w)
{
  gsl_adq_domain *D = sphere_on (GRID_OF_MULTILINEAR, 3, 2, GSL_ADQ_ON);
  gsl_adq_rule *r[2], *read = nullptr;
  double y[2][2], worst = 0;
  for (size_t i = 0; i < 2; i++)
    {
      gsl_adq_set_threads (w, 3 - 2 * i);
      gsl_adq_run_batch (&ON_SPHERE, D, 0, 1e-8, w, y[i], nullptr);
      r[i] = gsl_adq_rule_alloc (w);
    }
  gsl_adq_domain_free (D);
  tap_ok (sphere_miss (y[0]) <= 1e-8, "a set of functions on a surface");
  tap_ok (same_bits (y[0], y[1], 2) && same_rules (r[0], r[1]),
          "threads change no bit");
  const size_t before = gsl_adq_rule_size (r[0]);
  gsl_adq_rule_compress (r[0], &ON_SPHERE, 1);
  FILE *file = tmpfile ();
  if (file == nullptr)
    abort ();
  gsl_adq_rule_fwrite (file, r[0]);
  rewind (file);
  gsl_adq_rule_read (file, &read);
  fclose (file);
  tap_ok (read != nullptr && same_rules (read, r[0]),
          "a stored rule keeps its normals");
  gsl_adq_rule_apply_batch (read, &ON_SPHERE, y[0]);
  tap_ok (sphere_miss (y[0]) <= 1e-8 && gsl_adq_rule_size (read) <= 192
              && rule_is_sound (read),
          "and so does one compressed from %zu points", before);
  for (size_t i = 0; i < 3 * before; i++)
    worst
        = worse (worst, fabs (gsl_adq_rule_normals (r[1])[i]
                              - (gsl_adq_rule_nodes (r[1])[i] - CENTRE[i % 3])
                                    / RADIUS));
  tap_ok (worst <= 1e-10, "normals point outward, within %.1g", worst);
  gsl_adq_rule_free (r[0]);
  gsl_adq_rule_free (r[1]);
  gsl_adq_rule_free (read);
}

static double
sextic (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return gsl_pow_3 ((x[0] - CENTRE[0]) * (x[0] - CENTRE[0]));
}

static void
degree_and_scope (gsl_adq_workspace *w)
{
  const gsl_monte_function f = { sextic, 2, nullptr };
  double y, part;
  gsl_adq_set_degree (w, 6);
  gsl_adq_set_scope (w, GSL_ADQ_EACH_ELEMENT);
  integral ((gsl_monte_function){ one, 2, nullptr },
            sphere_on (GRID_OF_BOXES, 2, 8, GSL_ADQ_BELOW), 1e-10, w);
  gsl_adq_rule *r = gsl_adq_rule_alloc (w),
               *corner = gsl_adq_rule_alloc_element (w, 0);
  gsl_adq_rule_apply (r, &f, 1, &y);
  tap_near (y, 5 * M_PI * gsl_pow_8 (RADIUS) / 64, 1e-13,
            "a cut rule has its degree");
  tap_ok (gsl_adq_element_result (w, 0, &part, nullptr) == GSL_SUCCESS
              && part == 0 && corner != nullptr
              && gsl_adq_rule_size (corner) == 0
              && gsl_adq_rule_normals (r) == nullptr,
          "an element with nothing left has 0 and no points");
  gsl_adq_rule_free (r);
  gsl_adq_rule_free (corner);
  gsl_adq_set_degree (w, 0);
  gsl_adq_set_scope (w, GSL_ADQ_WHOLE_DOMAIN);
  gsl_adq_domain *D = sphere_on (GRID_OF_SIMPLICES, 2, 4, GSL_ADQ_ABOVE);
  r = gsl_adq_rule_alloc_tensor (D, 14);
  tap_near (weight_sum (r), 1 - M_PI * RADIUS * RADIUS, 1e-10,
            "a tensor rule follows the level set");
  gsl_adq_rule_free (r);
  gsl_adq_domain_clear (D);
  gsl_adq_domain_add_box (D, ZEROS, ONES);
  tap_near (integral ((gsl_monte_function){ one, 2, nullptr }, D, 1e-10, w), 1,
            1e-14, "clearing a domain removes it");
}

typedef struct
{
  size_t calls, last;
  int status;
} failing;

/* After so many points it gives its status, and NaN.  */
static int
fails_late (const gsl_adq_batch *in, double values[], void *params)
{
  failing *f = params;
  f->calls += in->n;
  for (size_t i = 0; i < in->n; i++)
    values[i] = f->calls > f->last ? NAN
                                   : sin (300 * in->x[i])
                                         + sin (300 * in->x[in->n + i]) - 0.5;
  return f->calls > f->last ? f->status : 0;
}

static void
failures (gsl_adq_workspace *w)
{
  const gsl_monte_function f = { one, 2, nullptr };
  failing state = { 0, 5000, 0 };
  double y, error;
  gsl_adq_domain *D = cube_mesh (2, 2);
  gsl_adq_domain_add_level_set_batch (
      D, &(gsl_adq_batch_function){ fails_late, 2, 1, &state }, 0,
      GSL_ADQ_BELOW);
  tap_status (gsl_adq_run_domain (&f, 1, D, 0, 1e-6, w, &y, nullptr),
              GSL_EBADFUNC, "level set", "NaN from phi");
  state = (failing){ 0, 5000, 55 };
  tap_status (gsl_adq_run_domain (&f, 1, D, 0, 1e-6, w, &y, nullptr), 55,
              nullptr, "phi stops the run");
  state = (failing){ 0, SIZE_MAX, 0 };
  gsl_adq_set_max_evals (w, 2000);
  tap_status (gsl_adq_run_domain (&f, 1, D, 0, 1e-6, w, &y, &error),
              GSL_EMAXITER, "cap", "a cap");
  tap_ok (state.calls < 1000000 && isinf (error) && w->neval <= 2000,
          "ends the calls of phi too, after %zu", state.calls);
  gsl_adq_set_max_evals (w, 0);
  w->limit = 50;
  tap_status (gsl_adq_run_domain (&f, 1, D, 0, 1e-6, w, &y, nullptr),
              GSL_EMAXITER, "pieces", "a limit too small for the pieces");
  w->limit = ROOMY_LIMIT;
  gsl_adq_run_domain (&f, 1, D, 0, 1e-2, w, &y, nullptr);
  state.last = 0;
  tap_status (gsl_adq_rule_alloc (w) == nullptr ? GSL_EBADFUNC : 0,
              GSL_EBADFUNC, "level set",
              "NaN from phi while the rule is made");
  gsl_adq_set_method (w, gsl_adq_octree);
  tap_status (gsl_adq_run_domain (&f, 1, D, 0, 1e-6, w, &y, nullptr),
              GSL_EINVAL, "octree", "octree refuses to trim");
  gsl_adq_set_method (w, gsl_adq_hp);
  gsl_adq_domain_add_box (D, ONES, (double[]){ 2, INFINITY });
  tap_status (gsl_adq_run_domain (&f, 1, D, 0, 1e-6, w, &y, nullptr),
              GSL_EINVAL, "infinite", "an infinite element");
  gsl_adq_domain_free (D);
}

static void
refusals (void)
{
  gsl_adq_domain *D = gsl_adq_domain_alloc (2),
                 *high = gsl_adq_domain_alloc (6);
  const gsl_monte_function phi = { one, 2, nullptr },
                           wide = { one, 6, nullptr };
  tap_status (gsl_adq_domain_add_level_set (D, nullptr, 0, GSL_ADQ_ON),
              GSL_EINVAL, "NULL", "no phi");
  tap_status (gsl_adq_domain_add_level_set (D, &wide, 0, GSL_ADQ_ON),
              GSL_EINVAL, "differs", "another dimension");
  tap_status (gsl_adq_domain_add_level_set (high, &wide, 0, GSL_ADQ_ON),
              GSL_EINVAL, "MAX_LEVEL_SET_DIM", "six dimensions");
  tap_status (gsl_adq_domain_add_level_set (D, &phi, NAN, GSL_ADQ_ON),
              GSL_EINVAL, "NaN", "a level of NaN");
  tap_status (gsl_adq_domain_add_level_set (D, &phi, 0, (gsl_adq_part)4),
              GSL_EINVAL, "part", "no such part");
  tap_status (gsl_adq_domain_add_level_set_batch (
                  D, &(gsl_adq_batch_function){ element_field, 2, 2, nullptr },
                  0, GSL_ADQ_ON),
              GSL_EINVAL, "nf", "two functions");
  gsl_adq_domain_add_level_set (D, &phi, 0, GSL_ADQ_ON);
  tap_status (gsl_adq_domain_add_level_set (D, &phi, 1, GSL_ADQ_ON),
              GSL_EINVAL, "already", "a second surface");
  for (size_t i = 1; i < GSL_ADQ_MAX_LEVEL_SETS; i++)
    gsl_adq_domain_add_level_set (D, &phi, 0, GSL_ADQ_ABOVE);
  tap_status (gsl_adq_domain_add_level_set (D, &phi, 0, GSL_ADQ_ABOVE),
              GSL_EINVAL, "MAX_LEVEL_SETS", "a ninth level set");
  gsl_adq_domain_free (D);
  gsl_adq_domain_free (high);
}

int
main (void)
{
  tap_start ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  seeded_sets (w);
  poles_on_the_rim (w);
  thin_steps (w);
  singular_interface (w);
  finite_element_field (w);
  surface_rules (w);
  degree_and_scope (w);
  failures (w);
  refusals ();
  gsl_adq_workspace_free (w);
  return tap_done ();
}
