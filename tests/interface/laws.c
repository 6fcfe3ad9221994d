/* Laws of integration, on seeded random input, for every method.  */

#include "tests/support/support.h"

enum
{
  TRIALS = 12
};

static constexpr double EPSREL = 1e-9;
/* Octree's test is for each cell, so its total may be further off.  */
static constexpr double SLACK = 1e-7;

typedef struct
{
  gsl_adq_workspace *w;
  size_t dim;
  double xl[GSL_ADQ_MAX_DIM], xu[GSL_ADQ_MAX_DIM], volume;
  peak p;
  double exact; /* of the peak on the box */
} trial;

static void
draw (trial *t, size_t dim)
{
  t->dim = dim;
  t->volume = 1;
  t->p = (peak){ uniform (0.5, 2), uniform (5, 40), { 0 } };
  for (size_t k = 0; k < dim; k++)
    {
      t->xl[k] = uniform (-2, 2);
      t->xu[k] = t->xl[k] + uniform (0.5, 1.5);
      t->p.centre[k] = uniform (t->xl[k], t->xu[k]);
      t->volume *= t->xu[k] - t->xl[k];
    }
  t->exact = peak_integral (&t->p, dim, t->xl, t->xu);
}

static double
on_box (trial *t, double (*f) (double[], size_t, void *), void *params)
{
  double result;
  const gsl_monte_function function = { f, t->dim, params };
  return gsl_adq_run_box (&function, 1, t->xl, t->xu, 0, EPSREL, t->w, &result,
                          nullptr)
                 == GSL_SUCCESS
             ? result
             : NAN;
}

static bool
agree (double got, double wanted, double relative)
{
  return fabs (got - wanted) <= relative * fabs (wanted);
}

/* A product of (x + 3)^degree, positive on every box here.  */
static double
polynomial (double x[], size_t dim, void *params)
{
  double product = 1;
  for (size_t k = 0; k < dim; k++)
    product *= gsl_pow_uint (x[k] + 3, ((const unsigned *)params)[k]);
  return product;
}

static bool
exact_to_degree (trial *t, unsigned top)
{
  unsigned degree[GSL_ADQ_MAX_DIM];
  double exact = 1;
  for (size_t k = 0; k < t->dim; k++)
    {
      degree[k] = (unsigned)uniform (0, top + 1);
      exact *= (gsl_pow_uint (t->xu[k] + 3, degree[k] + 1)
                - gsl_pow_uint (t->xl[k] + 3, degree[k] + 1))
               / (degree[k] + 1);
    }
  return agree (on_box (t, polynomial, degree), exact, 1e-13);
}

static bool
polynomials (trial *t)
{
  return exact_to_degree (t, 9);
}

static bool
weights (trial *t)
{
  return agree (on_box (t, peak_value, &t->p), t->exact, SLACK)
         && agree (covered_volume (t->w), t->volume, 1e-13);
}

static double
two_peaks (double x[], size_t dim, void *params)
{
  return peak_value (x, dim, params) + peak_value (x, dim, (peak *)params + 1);
}

static bool
linearity (trial *t)
{
  peak pair[2] = { t->p, t->p };
  pair[0].height *= 7;
  pair[1].height *= -0.25;
  pair[1].centre[0] = t->xl[0];
  const double other = peak_integral (&pair[1], t->dim, t->xl, t->xu);
  return agree (on_box (t, two_peaks, pair),
                7 * on_box (t, peak_value, &t->p) + other, SLACK);
}

static bool
additivity (trial *t)
{
  gsl_adq_domain *D = gsl_adq_domain_alloc (t->dim);
  trial below = *t, above = *t;
  below.xu[0] = above.xl[0] = uniform (t->xl[0], t->xu[0]);
  gsl_adq_domain_add_box (D, below.xl, below.xu);
  gsl_adq_domain_add_box (D, above.xl, above.xu);
  const gsl_monte_function f = { peak_value, t->dim, &t->p };
  double whole, part[2];
  const bool fine
      = gsl_adq_run_domain (&f, 1, D, 0, EPSREL, t->w, &whole, nullptr)
            == GSL_SUCCESS
        && gsl_adq_element_result (t->w, 0, &part[0], nullptr) == GSL_SUCCESS
        && gsl_adq_element_result (t->w, 1, &part[1], nullptr) == GSL_SUCCESS;
  gsl_adq_domain_free (D);
  return fine && agree (whole, t->exact, SLACK)
         && agree (part[0] + part[1], whole, 1e-15)
         && fabs (part[0] - peak_integral (&t->p, t->dim, below.xl, below.xu))
                < SLACK * whole;
}

static bool
reversal (trial *t)
{
  double wanted = on_box (t, peak_value, &t->p);
  bool holds = true;
  for (size_t k = 0; k < t->dim; k++)
    {
      const double lo = t->xl[k];
      t->xl[k] = t->xu[k];
      t->xu[k] = lo;
      wanted = -wanted;
      t->volume = -t->volume;
      holds = holds && on_box (t, peak_value, &t->p) == wanted;
      gsl_adq_rule *r = gsl_adq_rule_alloc (t->w);
      holds = holds && agree (weight_sum (r), t->volume, 1e-13);
      gsl_adq_rule_free (r);
    }
  return holds;
}

/* y = 2 x + shear * (the x before), whose determinant is 2^dim.  */
typedef struct
{
  trial *t;
  double shear;
} shearing;

static double
sheared_peak (double y[], size_t dim, void *params)
{
  const shearing *s = params;
  for (size_t k = 0; k < dim; k++)
    y[k] = (y[k] - (k > 0 ? s->shear * y[k - 1] : 0)) / 2;
  return peak_value (y, dim, &s->t->p);
}

static bool
affine_maps (trial *t)
{
  shearing s = { t, uniform (-3, 3) };
  double vertices[(GSL_ADQ_MAX_DIM + 1) * GSL_ADQ_MAX_DIM], result;
  for (size_t row = 0; row <= t->dim; row++)
    {
      double before = 0;
      for (size_t k = 0; k < t->dim; k++)
        {
          const double x = row == k + 1 ? t->xu[k] : t->xl[k];
          vertices[row * t->dim + k] = 2 * x + s.shear * before;
          before = x;
        }
    }
  gsl_adq_domain *D = gsl_adq_domain_alloc (t->dim);
  gsl_adq_domain_add_parallelepiped (D, vertices);
  const gsl_monte_function f = { sheared_peak, t->dim, &s };
  const int status
      = gsl_adq_run_domain (&f, 1, D, 0, EPSREL, t->w, &result, nullptr);
  gsl_adq_domain_free (D);
  return status == GSL_SUCCESS
         && agree (result, ldexp (t->exact, (int)t->dim), SLACK);
}

static bool
permutation (trial *t)
{
  trial turned = *t;
  for (size_t k = 0; k < t->dim; k++)
    {
      const size_t from = (k + 1) % t->dim;
      turned.xl[k] = t->xl[from];
      turned.xu[k] = t->xu[from];
      turned.p.centre[k] = t->p.centre[from];
    }
  return agree (on_box (&turned, peak_value, &turned.p),
                on_box (t, peak_value, &t->p), 2 * EPSREL);
}

typedef struct
{
  peak p;
  double length;
} stretching;

static double
stretched_peak (double x[], size_t dim, void *params)
{
  stretching *s = params;
  x[0] /= s->length;
  return peak_value (x, dim, &s->p);
}

static bool
scale (trial *t)
{
  bool holds = true;
  for (int power = -150; power <= 150; power += 100)
    for (int stretch = -150; stretch <= 150; stretch += 150)
      {
        trial scaled = *t;
        stretching s = { t->p, pow (10, stretch) };
        s.p.height *= pow (10, power);
        scaled.xl[0] *= s.length;
        scaled.xu[0] *= s.length;
        /* Below 1e-300 the tolerance itself would underflow.  */
        if (power + stretch > -300)
          holds = holds
                  && agree (on_box (&scaled, stretched_peak, &s),
                            t->exact * pow (10, power) * s.length, SLACK);
      }
  return holds;
}

int
main (void)
{
  static const struct
  {
    const char *name;
    bool (*holds) (trial *);
  } laws[] = {
    { "exact on polynomials", polynomials },
    { "weights sum to the volume", weights },
    { "linear", linearity },
    { "additive over a cut", additivity },
    { "negated by each reversed axis", reversal },
    { "invariant under affine maps", affine_maps },
    { "invariant under a permutation of axes", permutation },
    { "invariant under scaling", scale },
  };
  tap_start ();
  for (size_t method = 0; method < METHODS; method++)
    {
      trial t = { .w = workspace_for (method, ROOMY_LIMIT) };
      for (size_t i = 0; i < COUNT (laws); i++)
        {
          size_t held = 0;
          for (size_t n = 0; n < TRIALS; n++)
            {
              draw (&t, 1 + n % 3);
              held += laws[i].holds (&t);
            }
          tap_ok (held == TRIALS, "%s: %s (%zu of %d)", method_name (method),
                  laws[i].name, held, TRIALS);
        }
      gsl_adq_set_orders (t.w, 2, 3);
      for (size_t dim = 4; dim <= GSL_ADQ_MAX_DIM; dim++)
        {
          draw (&t, dim);
          tap_ok (exact_to_degree (&t, 3)
                      && agree (covered_volume (t.w), t.volume, 1e-13),
                  "%s: cubics in %zu dimensions", method_name (method), dim);
        }
      gsl_adq_workspace_free (t.w);
    }
  return tap_done ();
}
