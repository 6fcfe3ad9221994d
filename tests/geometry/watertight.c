/* Neighbours agree about a surface along their common face, the two sides of
   a level set fill each element, and one element's failure is its own.  */

#include "tests/support/solids.h"

enum
{
  FINEST = -17, /* the powers of ten of offsets and noise */
  COARSEST = -6,
  DRAWS = 4, /* for each power and sign */
  FILLED_DRAWS = 12,
  MOST_CUTS_IN_3D = 3,
  ROW = 4, /* the boxes on a side of the mesh with a bad element */
  BAD_ELEMENT = 1,
  SMALL_LIMIT = 16
};

static constexpr double TOLERANCE = 1e-8;

/* The next case of a row, from *SEED on, whose mesh is small.  */
static solid_case
next_case (unsigned long *seed)
{
  for (;;)
    {
      const solid_case c = solid_draw (*seed);
      *seed += SOLID_ROWS;
      if (c.dim == 2 || c.cuts <= MOST_CUTS_IN_3D)
        return c;
    }
}

static void
counted_once (solid_kind kind, gsl_adq_workspace *w)
{
  unsigned long seed = kind;
  size_t wrong = 0;
  for (int power = FINEST; power <= COARSEST; power++)
    for (size_t i = 0; i < 2 * (size_t)DRAWS; i++)
      {
        solid_case c = next_case (&seed);
        c.offset[0] = (i % 2 ? -1 : 1) * pow (10, power)
                      * uniform (1, power < COARSEST ? 10 : 1);
        c.is_surface = true;
        c.epsrel = TOLERANCE;
        const solid_outcome o = solid_run (&c, w);
        if (solid_is_right (&o))
          continue;
        wrong++;
        printf ("# ");
        solid_describe (&c, stdout);
        printf (": status %d, %.12g for %.12g\n", o.status, o.result, o.exact);
      }
  tap_ok (wrong == 0, "%s: the surface is counted once", solid_names[kind]);
}

static double
unit_weight (const double x[3], const double normal[], const void *params)
{
  (void)x, (void)normal, (void)params;
  return 1;
}

static double
weight_in (const gsl_adq_rule *r, size_t element)
{
  if (!rule_is_sound (r))
    return NAN;
  double sum = 0;
  for (size_t i = gsl_adq_rule_offsets (r)[element];
       i < gsl_adq_rule_offsets (r)[element + 1]; i++)
    sum += gsl_adq_rule_weights (r)[i];
  return sum;
}

/* The worst element's gap or overlap, over what two runs may leave.  */
static double
worst_gap (solid_case c, gsl_adq_workspace *w)
{
  c.weight = BY_ONE;
  const double epsabs = TOLERANCE / pow ((double)c.cuts, (double)c.dim);
  nodal_mesh m = solid_mesh (&c);
  gsl_adq_rule *sides[2];
  double worst = 0;
  for (size_t i = 0; i < 2; i++)
    {
      solid_set sets[MOST_SHAPE_SETS];
      gsl_adq_domain *D = solid_domain (
          &c, &m, sets, i == 0 ? GSL_ADQ_BELOW : GSL_ADQ_ABOVE);
      double y;
      if (gsl_adq_run_batch (
              &(gsl_adq_batch_function){ solid_integrand, c.dim, 1, &c }, D,
              epsabs, 0, w, &y, nullptr)
          != GSL_SUCCESS)
        worst = INFINITY;
      sides[i] = gsl_adq_rule_alloc (w);
      gsl_adq_domain_free (D);
    }
  for (size_t i = 0; i < m.elements * m.corners; i++)
    m.values[i] = -1;
  for (size_t e = 0; e < m.elements; e++)
    {
      const double volume = nodal_integral (
          &m, e, false, NO_AXIS, (nodal_integrand){ unit_weight, nullptr });
      worst = worse (worst, fabs (weight_in (sides[0], e)
                                  + weight_in (sides[1], e) - volume)
                                / (2 * epsabs));
    }
  gsl_adq_rule_free (sides[0]);
  gsl_adq_rule_free (sides[1]);
  nodal_free (&m);
  return worst;
}

static void
sides_fill (size_t row, gsl_adq_workspace *w)
{
  unsigned long seed = row;
  size_t wrong = 0;
  solid_case c;
  for (size_t i = 0; i < FILLED_DRAWS; i++)
    {
      /* Shapes and fields are too dear here in three dimensions.  */
      do
        c = next_case (&seed);
      while (c.dim == 3 && c.kind >= NODAL_FIELD);
      const double gap = worst_gap (c, w);
      wrong += !(gap <= 1);
      if (!(gap <= 1))
        printf ("# seed %lu: a gap of %.2g tolerances\n", c.seed, gap);
    }
  tap_ok (wrong == 0, "%s%s: below and above fill each element",
          solid_names[c.kind], c.is_solid ? ", as a solid" : "");
}

typedef enum
{
  CUBED,  /* the rim has no gradient */
  FLAT,   /* phi is 0 on a band */
  RIPPLED /* the rim needs more pieces than the limit */
} fault;

static constexpr double RIM = 0.11;
static constexpr double BAND = 0.03;
static constexpr double RIPPLES = 40 * M_PI * ROW;

/* The line y = RIM, through the lowest row; it is spoiled in one element.  */
static int
spoiled_line (const gsl_adq_batch *in, double values[], void *params)
{
  const fault *kind = params;
  for (size_t i = 0; i < in->n; i++)
    {
      const double d = in->x[in->n + i] - RIM;
      values[i] = in->element != BAD_ELEMENT ? d
                  : *kind == CUBED           ? d * d * d
                  : *kind == FLAT ? d - fmax (-BAND, fmin (BAND, d))
                                  : d - BAND * sin (RIPPLES * in->x[i]);
    }
  return 0;
}

static void
lone_failure (fault kind, const char *name)
{
  static const solid_case plain = { .dim = 2, .weight = BY_ONE };
  gsl_adq_workspace *w
      = gsl_adq_workspace_alloc (kind == RIPPLED ? SMALL_LIMIT : SOLID_LIMIT);
  gsl_adq_domain *D = cube_mesh (2, ROW);
  double y;
  gsl_adq_set_scope (w, GSL_ADQ_EACH_ELEMENT);
  gsl_adq_domain_add_level_set_batch (
      D, &(gsl_adq_batch_function){ spoiled_line, 2, 1, &kind }, 0,
      GSL_ADQ_ON);
  const int status
      = gsl_adq_run_batch (
          &(gsl_adq_batch_function){ solid_integrand, 2, 1, (void *)&plain },
          D, 0, TOLERANCE, w, &y, nullptr),
      own = gsl_adq_element_result (w, BAD_ELEMENT, &y, nullptr);
  /* A band's edge is as long as the line.  */
  const bool is_right = kind != RIPPLED && fabs (y * ROW - 1) <= TOLERANCE;
  if (!tap_ok (own == status && own != GSL_EINVAL
                   && (own != GSL_SUCCESS || is_right),
               "%s: the element is right, or says that it is not", name))
    printf ("# the run gave %d, and the element %d with %g\n", status, own, y);
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  double worst[2] = {};
  for (size_t e = 0; e < gsl_adq_domain_size (D); e++)
    if (e != BAD_ELEMENT)
      {
        if (gsl_adq_element_result (w, e, &y, nullptr) != GSL_SUCCESS)
          y = NAN;
        worst[0] = worse (worst[0], fabs (y * ROW - (e < ROW)));
        worst[1] = worse (worst[1], fabs (weight_in (r, e) * ROW - (e < ROW)));
      }
  tap_near (worst[0], 0, TOLERANCE, "%s: the others are whole", name);
  tap_near (worst[1], 0, TOLERANCE, "%s: the others are in the rule", name);
  gsl_adq_rule_free (r);
  gsl_adq_domain_free (D);
  gsl_adq_workspace_free (w);
}

int
main (void)
{
  tap_start ();
  lone_failure (CUBED, "a rim with no gradient");
  lone_failure (FLAT, "a band of zeros");
  lone_failure (RIPPLED, "too small a limit");
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (SOLID_LIMIT);
  for (solid_kind kind = FACE_LINEAR; kind < NODAL_FIELD; kind++)
    counted_once (kind, w);
  gsl_adq_set_scope (w, GSL_ADQ_EACH_ELEMENT);
  for (size_t row = 0; row < SOLID_ROWS; row++)
    sides_fill (row, w);
  gsl_adq_workspace_free (w);
  return tap_done ();
}
