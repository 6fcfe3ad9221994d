/* hp on meshes and sets: scopes, known points, and functions that retire.  */

#include "gsl_adq/geometry/point_index.h"
#include "tests/support/exact.h"
#include "tests/support/families.h"
#include "tests/support/support.h"
#include <string.h>

static void
families (gsl_adq_workspace *w, const family list[], size_t count)
{
  for (size_t i = 0; i < count; i++)
    {
      double worst = 0;
      for (unsigned long run = 0; run < 8; run++)
        {
          problem p = draw_problem (&list[i], 2 + run % 2, run);
          const gsl_adq_batch_function f = { problem_batch, p.dim, 1, &p };
          const double epsrel = p.dim == 2 && run % 4 == 0 ? 1e-8 : 1e-5;
          gsl_adq_domain *D = problem_domain (&p, run >= 6);
          double y, error, by_rule;
          const bool success
              = gsl_adq_run_batch (&f, D, 0, epsrel, w, &y, &error)
                    == GSL_SUCCESS
                && error <= epsrel * fabs (y);
          gsl_adq_rule *r = gsl_adq_rule_alloc (w);
          gsl_adq_rule_apply_batch (r, &f, &by_rule);
          worst = success && rule_is_sound (r)
                          && gsl_adq_rule_size (r) < w->neval
                      ? worse (worst, worse (fabs (y / p.exact - 1),
                                             fabs (by_rule / p.exact - 1))
                                          / epsrel)
                      : INFINITY;
          gsl_adq_rule_free (r);
          gsl_adq_domain_free (D);
        }

      tap_ok (worst <= 1, "%s: result and rule within %.3g of the tolerance",
              list[i].name, worst);
    }
}

static void
scopes (gsl_adq_workspace *w)
{
  enum
  {
    CUTS = 20
  };
  peak p = { 1, 40, { 0.31, 0.42 } };
  const gsl_monte_function f = { cusp_value, 2, &p };
  gsl_adq_domain *D = cube_mesh (2, CUTS);
  double y, worst = 0;
  size_t parts = 0;
  gsl_adq_domain_add_point (D, p.centre);
  gsl_adq_run_domain (&f, 1, D, 0, 1e-11, w, &y, nullptr);
  tap_near (y, exact_radial (RADIAL_EXPONENTIAL, 40, 2, ONES, p.centre),
            1e-11 * y, "one tolerance for a mesh");
  gsl_adq_set_scope (w, GSL_ADQ_EACH_ELEMENT);
  tap_status (gsl_adq_run_domain (&f, 1, D, 0, 1e-11, w, &y, nullptr),
              GSL_SUCCESS, nullptr, "one for each element");
  for (size_t e = 0; e < (size_t)CUTS * CUTS; e++)
    {
      const size_t row = e / CUTS;
      const double centre[] = { p.centre[0] * CUTS - (double)(e % CUTS),
                                p.centre[1] * CUTS - (double)row };
      gsl_adq_rule *r = gsl_adq_rule_alloc_element (w, e);
      double by_rule;
      gsl_adq_element_result (w, e, &y, nullptr);
      gsl_adq_rule_apply (r, &f, 1, &by_rule);
      parts += gsl_adq_rule_size (r);
      gsl_adq_rule_free (r);
      /* Further out the reference loses its digits.  */
      const double exact
          = exact_radial (RADIAL_EXPONENTIAL, 40.0 / CUTS, 2, ONES, centre)
            / (CUTS * CUTS);
      if (distance (centre, ZEROS, 2) < 4)
        worst = worse (
            worst, worse (fabs (y / exact - 1), fabs (by_rule / exact - 1)));
    }
  tap_near (worst, 0, 1e-11, "which each result and each rule meets");
  tap_ok (w->size < CUTS * CUTS + 20,
          "with one cell for nearly every element (%zu)", w->size);
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  tap_ok (parts == gsl_adq_rule_size (r),
          "the elements' rules make up the whole");
  gsl_adq_rule_free (r);
  tap_status (gsl_adq_set_scope (w, (gsl_adq_scope)2), GSL_EINVAL, "scope",
              "there are two scopes");
  gsl_adq_set_scope (w, GSL_ADQ_WHOLE_DOMAIN);
  gsl_adq_domain_free (D);
}

enum
{
  SET = 12
};

typedef struct
{
  problem problems[SET];
  size_t calls[SET];
} set;

static int
set_batch (const gsl_adq_batch *in, double values[], void *params)
{
  set *s = params;
  for (size_t j = 0; j < SET; j++)
    if (in->active[j])
      {
        s->calls[j] += in->n;
        problem_batch (in, values + j * in->n, &s->problems[j]);
      }
  return 0;
}

static void
sets (gsl_adq_workspace *w, size_t dim, double epsrel)
{
  enum
  {
    CONE = 2,
    COULOMB = 3,
    OSCILLATORY = 6
  };
  set s = { 0 };
  double y[SET], by_rule[SET], worst = 0;
  for (size_t j = 0; j < SET; j++)
    /* 1/r has no integral on a line.  */
    s.problems[j] = draw_problem (
        &main_families[dim == 1 && j == COULOMB ? CONE : j], dim, 7 + j);
  const gsl_adq_batch_function f = { set_batch, dim, SET, &s };
  gsl_adq_domain *D = unit_cube (dim);
  tap_status (gsl_adq_run_batch (&f, D, 0, epsrel, w, y, nullptr), GSL_SUCCESS,
              nullptr, "twelve families at once in %zu dimensions", dim);
  tap_ok (s.calls[OSCILLATORY] < w->neval / 4,
          "a smooth one is sampled at %zu of %zu points", s.calls[OSCILLATORY],
          w->neval);
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  gsl_adq_rule_apply_batch (r, &f, by_rule);
  for (size_t j = 0; j < SET; j++)
    worst = worse (worst, worse (fabs (y[j] / s.problems[j].exact - 1),
                                 fabs (by_rule[j] / s.problems[j].exact - 1)));
  tap_near (worst, 0, epsrel,
            "and the results and the rule are right for all");
  gsl_adq_rule_free (r);
  gsl_adq_domain_free (D);
}

/* Against a search of every point, on a lattice, which is full of ties.  */
static void
point_index (void)
{
  enum
  {
    POINTS = 2000
  };
  static double x[POINTS][3];
  gsl_adq_domain *D = gsl_adq_domain_alloc (3);
  adq_point_index index = { 0 };
  adq_list found = { .stride = sizeof x[0] };
  for (size_t i = 0; i < POINTS; i++)
    {
      for (size_t k = 0; k < 3; k++)
        x[i][k] = floor (uniform (0, 12));
      gsl_adq_domain_add_point (D, x[i]);
    }
  bool right = adq_point_index_build (&index, D);
  for (size_t trial = 0; trial < 200; trial++)
    {
      double lo[3], hi[3];
      size_t inside = 0;
      for (size_t k = 0; k < 3; k++)
        hi[k] = (lo[k] = floor (uniform (-1, 12))) + floor (uniform (0, 5));
      for (size_t i = 0; i < POINTS; i++)
        inside += x[i][0] >= lo[0] && x[i][0] <= hi[0] && x[i][1] >= lo[1]
                  && x[i][1] <= hi[1] && x[i][2] >= lo[2] && x[i][2] <= hi[2];
      found.count = 0;
      right = right && adq_point_index_find (&index, lo, hi, &found)
              && found.count == inside;
    }
  tap_ok (right, "the index finds the known points in a box");
  adq_point_index_release (&index);
  adq_release (&found.buffer);
  gsl_adq_domain_free (D);
}

int
main (void)
{
  tap_start ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  families (w, main_families, MAIN_FAMILIES);
  families (w, further_families, FURTHER_FAMILIES);
  scopes (w);
  sets (w, 1, 1e-10);
  sets (w, 2, 1e-8);
  sets (w, 3, 1e-4);
  point_index ();
  gsl_adq_workspace_free (w);
  return tap_done ();
}
