/* The calls for nodal values, solids and sides, and the batch's `below'.  */

#include "tests/support/balls.h"
#include "tests/support/solids.h"

enum
{
  MANY_SETS = 1000,
  LATTICE = 32 /* the discs in a row */
};

static constexpr double TOLERANCE = 1e-6;
static constexpr double ROUNDING = 1e-12;

static const ball PAIR[]
    = { { { 0.41, 0.47, 0.52 }, 0.3 }, { { 0.66, 0.55, 0.45 }, 0.21 } };

static double
one (double x[], size_t dim, void *params)
{
  (void)x, (void)dim, (void)params;
  return 1;
}

/* NaN unless it succeeds.  */
static double
measure (const gsl_adq_domain *D, size_t dim, gsl_adq_workspace *w)
{
  double y;
  return gsl_adq_run_domain (&(gsl_monte_function){ one, dim, nullptr }, 1, D,
                             0, TOLERANCE, w, &y, nullptr)
                 == GSL_SUCCESS
             ? y
             : NAN;
}

static int
first_less_second (const unsigned char below[], void *params)
{
  (void)params;
  return below[0] && !below[1];
}

static const gsl_adq_solid DIFFERENCE = { first_less_second, nullptr };

static gsl_adq_domain *
across_pair (grid_kind grid, size_t dim)
{
  gsl_adq_domain *D = grid_of (grid, dim, dim == 2 ? 4 : 2, 0, 1);
  for (size_t i = 0; i < COUNT (PAIR); i++)
    gsl_adq_domain_add_level_set (
        D, &(gsl_monte_function){ ball_phi, dim, (void *)&PAIR[i] }, 0,
        GSL_ADQ_ACROSS);
  return D;
}

typedef struct
{
  size_t dim, samples, wrong;
} tally;

static int
compare_below (const gsl_adq_batch *in, double values[], void *params)
{
  tally *t = params;
  t->samples += in->n;
  for (size_t i = 0; i < in->n; i++)
    {
      double x[3];
      batch_point (in->x, t->dim, in->n, i, x);
      values[i] = 1;
      for (size_t j = 0; j < COUNT (PAIR); j++)
        {
          const double phi = ball_phi (x, t->dim, (void *)&PAIR[j]);
          t->wrong += in->below == nullptr
                      || !((in->below[j] ? phi : -phi) < ROUNDING);
          values[i] += phi < -ROUNDING ? (double)j + 1 : 0;
        }
    }
  return 0;
}

/* Starts the tally again.  */
static void
check_tally (int status, tally *t, const char *set, const char *when)
{
  if (!tap_ok (status == GSL_SUCCESS && t->samples > 0 && t->wrong == 0,
               "%s in %zu dimensions: below agrees with phi %s", set, t->dim,
               when))
    printf ("# status %d; %zu wrong in %zu samples\n", status, t->wrong,
            t->samples);
  t->samples = t->wrong = 0;
}

static void
below_agrees (grid_kind grid, size_t dim, gsl_adq_part part, const char *name,
              gsl_adq_workspace *w)
{
  tally t = { .dim = dim };
  const gsl_adq_batch_function f = { compare_below, dim, 1, &t };
  gsl_adq_domain *D = across_pair (grid, dim);
  double y;
  if (part != GSL_ADQ_ACROSS)
    gsl_adq_domain_set_solid (D, &DIFFERENCE, part);
  check_tally (gsl_adq_run_batch (&f, D, 0, TOLERANCE, w, &y, nullptr), &t,
               name, "in a run");
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  gsl_adq_domain_free (D);
  check_tally (gsl_adq_rule_apply_batch (r, &f, &y), &t, name, "in a rule");
  check_tally (gsl_adq_rule_compress (r, &f, 2), &t, name, "in compression");
  check_tally (gsl_adq_rule_apply_batch (r, &f, &y), &t, name, "after it");
  gsl_adq_rule_free (r);
}

static void
sides (grid_kind grid, size_t dim, gsl_adq_workspace *w)
{
  gsl_adq_domain *D = across_pair (grid, dim);
  bool is_parted = !isnan (measure (D, dim, w));
  gsl_adq_rule *both = gsl_adq_rule_alloc (w);
  double worst = 0;
  for (size_t j = 0; j < COUNT (PAIR); j++)
    {
      const double radius = PAIR[j].radius,
                   inside
                   = M_PI * radius * radius * (dim == 2 ? 1 : 4 * radius / 3);
      size_t points = 0;
      for (size_t is_below = 0; is_below < 2; is_below++)
        {
          gsl_adq_rule *r = gsl_adq_rule_alloc_side (
              w, j, is_below ? GSL_ADQ_BELOW : GSL_ADQ_ABOVE);
          worst = worse (
              worst, fabs (weight_sum (r) - (is_below ? inside : 1 - inside)));
          is_parted = is_parted && rule_is_sound (r)
                      && gsl_adq_rule_elements (r) == gsl_adq_domain_size (D);
          for (size_t i = 0; i < gsl_adq_rule_size (r); i++)
            is_parted
                = is_parted
                  && (is_below ? 1 : -1)
                             * (distance (gsl_adq_rule_nodes (r) + dim * i,
                                          PAIR[j].centre, dim)
                                - radius)
                         < ROUNDING;
          points += gsl_adq_rule_size (r);
          gsl_adq_rule_free (r);
        }
      is_parted = is_parted && points == gsl_adq_rule_size (both);
    }
  tap_ok (is_parted, "the sides share out the rule in %zu dimensions", dim);
  tap_near (worst, 0, TOLERANCE, "and each has its volume");
  gsl_adq_rule_free (both);
  gsl_adq_domain_free (D);
}

static void
outward_normals (size_t dim, gsl_adq_workspace *w)
{
  gsl_adq_domain *D = across_pair (GRID_OF_BOXES, dim);
  gsl_adq_domain_set_solid (D, &DIFFERENCE, GSL_ADQ_ON);
  double worst = 0 * measure (D, dim, w);
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  size_t on[2] = {};
  for (size_t i = 0; i < gsl_adq_rule_size (r); i++)
    {
      const double *x = gsl_adq_rule_nodes (r) + dim * i;
      const size_t j
          = fabs (distance (x, PAIR[1].centre, dim) - PAIR[1].radius)
            < fabs (distance (x, PAIR[0].centre, dim) - PAIR[0].radius);
      on[j]++;
      for (size_t k = 0; k < dim; k++)
        worst = worse (worst,
                       fabs (gsl_adq_rule_normals (r)[dim * i + k]
                             - (j == 0 ? 1 : -1) * (x[k] - PAIR[j].centre[k])
                                   / PAIR[j].radius));
    }
  tap_near (on[0] > 0 && on[1] > 0 ? worst : NAN, 0, TOLERANCE,
            "a difference's normals point outward in %zu dimensions", dim);
  gsl_adq_rule_free (r);
  gsl_adq_domain_free (D);
}

static int
is_in_any (const unsigned char below[], void *params)
{
  static const unsigned char none[MANY_SETS];
  (void)params;
  return memcmp (below, none, sizeof none) != 0;
}

enum
{
  CHAIN = 12
};

static int
is_in_chain (const unsigned char below[], void *)
{
  return memchr (below, 1, CHAIN) != nullptr;
}

static int
count_discs (const gsl_adq_batch *batch, double values[], void *)
{
  for (size_t i = 0; i < batch->n; i++)
    {
      values[i] = 0;
      for (size_t j = 0; j < CHAIN; j++)
        values[i] += batch->below[j] != 0;
    }
  return 0;
}

/* The number of discs that hold a point integrates to the sum of their areas,
   though their union is not cut where they overlap.  */
static void
inner_level_sets (gsl_adq_workspace *w)
{
  constexpr double radius = 0.06;
  constexpr double epsrel = 1e-4;
  ball discs[CHAIN];
  gsl_adq_domain *D = cube_mesh (2, 5);
  for (size_t i = 0; i < CHAIN; i++)
    {
      discs[i] = (ball){ { 0.11 + 0.07 * (double)i, 0.47 }, radius };
      gsl_adq_domain_add_level_set (
          D, &(gsl_monte_function){ ball_phi, 2, &discs[i] }, 0,
          GSL_ADQ_ACROSS);
    }
  gsl_adq_domain_set_solid (D, &(gsl_adq_solid){ is_in_chain, nullptr },
                            GSL_ADQ_BELOW);
  double y = NAN;
  tap_ok (gsl_adq_run_batch (
              &(gsl_adq_batch_function){ count_discs, 2, 1, nullptr }, D, 0,
              epsrel, w, &y, nullptr)
              == GSL_SUCCESS,
          "a chain of discs");
  tap_near (y / (CHAIN * M_PI * radius * radius), 1, epsrel,
            "whose batches know which discs hold them");
  tap_ok (gsl_adq_rule_alloc_side (w, CHAIN / 2, GSL_ADQ_BELOW) == nullptr,
          "but which has no rule for one disc");
  gsl_adq_domain_free (D);
}

static void
many_level_sets (gsl_adq_workspace *w)
{
  static ball discs[MANY_SETS];
  constexpr double radius = 0.3 / LATTICE;
  gsl_adq_domain *D = cube_mesh (2, 13);
  for (size_t i = 0; i < MANY_SETS; i++)
    {
      const size_t place[] = { i % LATTICE, i / LATTICE };
      discs[i].radius = radius;
      for (size_t k = 0; k < 2; k++)
        discs[i].centre[k]
            = ((double)place[k] + uniform (0.35, 0.65)) / LATTICE;
      gsl_adq_domain_add_level_set (
          D, &(gsl_monte_function){ ball_phi, 2, &discs[i] }, 0,
          GSL_ADQ_ACROSS);
    }
  gsl_adq_domain_set_solid (D, &(gsl_adq_solid){ is_in_any, nullptr },
                            GSL_ADQ_BELOW);
  tap_near (measure (D, 2, w) / (MANY_SETS * M_PI * radius * radius), 1,
            TOLERANCE, "the area of 1000 discs");
  gsl_adq_domain_set_solid (D, &(gsl_adq_solid){ is_in_any, nullptr },
                            GSL_ADQ_ON);
  tap_near (measure (D, 2, w) / (MANY_SETS * 2 * M_PI * radius), 1, TOLERANCE,
            "and their length");
  gsl_adq_domain_free (D);
}

static int
unit_limits (size_t k, const double x[], double *lower, double *upper,
             void *params)
{
  (void)k, (void)x, (void)params;
  *lower = 0;
  *upper = 1;
  return 0;
}

static void
refuse_run (const gsl_adq_domain *D, gsl_adq_workspace *w, const char *words,
            const char *name)
{
  double y;
  tap_status (gsl_adq_run_domain (&(gsl_monte_function){ one, 2, nullptr }, 1,
                                  D, 0, TOLERANCE, w, &y, nullptr),
              GSL_EINVAL, words, "%s", name);
}

static void
refuse_nodal (gsl_adq_domain *D, const double values[], double level,
              gsl_adq_part part, const char *words, const char *name)
{
  tap_status (gsl_adq_domain_add_level_set_nodal (D, values, level, part),
              GSL_EINVAL, words, "nodal values: %s", name);
}

static void
nodal_refusals (gsl_adq_workspace *w)
{
  static const double values[1 << (GSL_ADQ_MAX_LEVEL_SET_DIM + 1)]
      = { -1, 1, 1, 1 };
  gsl_adq_domain *D = gsl_adq_domain_alloc (2),
                 *high = unit_cube (GSL_ADQ_MAX_LEVEL_SET_DIM + 1);
  refuse_nodal (nullptr, values, 0, GSL_ADQ_ON, "NULL", "no domain");
  refuse_nodal (D, values, 0, GSL_ADQ_ON, "no elements", "an empty domain");
  refuse_nodal (high, values, 0, GSL_ADQ_ON, "MAX_LEVEL_SET_DIM",
                "six dimensions");
  gsl_adq_domain_add_box (D, ZEROS, ONES);
  refuse_nodal (D, nullptr, 0, GSL_ADQ_ON, "NULL", "no array");
  refuse_nodal (D, (double[]){ 0, 1, 1, NAN }, 0, GSL_ADQ_ON,
                "nodal value is NaN", "a NaN");
  refuse_nodal (D, (double[]){ INFINITY, 1, 1, 0 }, 0, GSL_ADQ_ON, "infinite",
                "an infinity");
  refuse_nodal (D, values, NAN, GSL_ADQ_ON, "level is NaN", "a level of NaN");
  refuse_nodal (D, values, 0, (gsl_adq_part)(GSL_ADQ_ON + 1), "part",
                "no such part");
  gsl_adq_domain_add_level_set_nodal (D, values, 0, GSL_ADQ_ON);
  refuse_nodal (D, values, 0, GSL_ADQ_ON, "already", "a second surface");
  gsl_adq_domain_add_box (D, ZEROS, ONES);
  refuse_run (D, w, "added after", "an element after nodal values");
  gsl_adq_domain_clear (D);
  gsl_adq_domain_add_region (D, &(gsl_adq_limits){ unit_limits, nullptr });
  refuse_nodal (D, values, 0, GSL_ADQ_BELOW, "region", "a region");
  gsl_adq_domain_free (D);
  gsl_adq_domain_free (high);
}

static void
solid_refusals (gsl_adq_workspace *w)
{
  const gsl_monte_function phi = { ball_phi, 2, (void *)PAIR };
  gsl_adq_domain *D = unit_cube (2);
  tap_status (gsl_adq_domain_set_solid (nullptr, &DIFFERENCE, GSL_ADQ_ON),
              GSL_EINVAL, "NULL", "a solid with no domain");
  tap_status (gsl_adq_domain_set_solid (D, &(gsl_adq_solid){}, GSL_ADQ_ON),
              GSL_EINVAL, "NULL", "a solid with no function");
  tap_status (gsl_adq_domain_set_solid (D, &DIFFERENCE,
                                        (gsl_adq_part)(GSL_ADQ_ON + 1)),
              GSL_EINVAL, "part", "no such part of a solid");
  gsl_adq_domain_set_solid (D, &DIFFERENCE, GSL_ADQ_ON);
  refuse_run (D, w, "no level set", "a solid with no level set");
  tap_status (gsl_adq_domain_add_level_set (D, &phi, 0, GSL_ADQ_ON),
              GSL_EINVAL, "already", "a surface after a solid's");
  gsl_adq_domain_set_solid (D, nullptr, GSL_ADQ_ON);
  tap_status (gsl_adq_domain_add_level_set (D, &phi, 0, GSL_ADQ_ON),
              GSL_SUCCESS, nullptr, "but not once the solid is removed");
  tap_status (gsl_adq_domain_set_solid (D, &DIFFERENCE, GSL_ADQ_ON),
              GSL_EINVAL, "already", "a solid's surface after another");
  gsl_adq_domain_free (D);
}

static void
refuse_side (const gsl_adq_workspace *w, size_t level_set, gsl_adq_part part,
             const char *words, const char *name)
{
  gsl_adq_rule *r = gsl_adq_rule_alloc_side (w, level_set, part);
  tap_status (r == nullptr ? GSL_EINVAL : GSL_SUCCESS, GSL_EINVAL, words,
              "a side: %s", name);
  gsl_adq_rule_free (r);
}

static void
side_refusals (void)
{
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (SOLID_LIMIT);
  gsl_adq_domain *D = across_pair (GRID_OF_BOXES, 2);
  refuse_side (nullptr, 0, GSL_ADQ_BELOW, "NULL", "no workspace");
  refuse_side (w, 0, GSL_ADQ_BELOW, "run", "no run");
  gsl_adq_set_method (w, gsl_adq_octree);
  measure (D, 2, w);
  refuse_side (w, 0, GSL_ADQ_BELOW, "gsl_adq_hp", "octree");
  gsl_adq_set_method (w, gsl_adq_hp);
  gsl_adq_domain_add_level_set (D, &(gsl_monte_function){ one, 2, nullptr }, 0,
                                GSL_ADQ_ABOVE);
  measure (D, 2, w);
  refuse_side (w, 0, GSL_ADQ_ON, "GSL_ADQ_BELOW", "the surface");
  refuse_side (w, 0, GSL_ADQ_ACROSS, "GSL_ADQ_BELOW", "both");
  refuse_side (w, 2, GSL_ADQ_ABOVE, "two sides", "a level set that trims");
  refuse_side (w, 3, GSL_ADQ_BELOW, "that number", "no such level set");
  gsl_adq_domain_free (D);
  gsl_adq_workspace_free (w);
}

int
main (void)
{
  tap_start ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  nodal_refusals (w);
  solid_refusals (w);
  side_refusals ();
  below_agrees (GRID_OF_MULTILINEAR, 2, GSL_ADQ_ACROSS, "two discs", w);
  below_agrees (GRID_OF_SIMPLICES, 2, GSL_ADQ_ABOVE,
                "the rest of a difference", w);
  below_agrees (GRID_OF_BOXES, 3, GSL_ADQ_BELOW, "a difference", w);
  below_agrees (GRID_OF_BOXES, 3, GSL_ADQ_ON, "its surface", w);
  for (size_t dim = 2; dim <= 3; dim++)
    {
      sides (dim == 2 ? GRID_OF_SIMPLICES : GRID_OF_BOXES, dim, w);
      outward_normals (dim, w);
    }
  many_level_sets (w);
  inner_level_sets (w);
  gsl_adq_workspace_free (w);
  return tap_done ();
}
