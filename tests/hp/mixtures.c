/* Two kinds of feature at once, where the cure for one harms or hides the
   other.  */

#include "tests/support/families.h"
#include "tests/support/support.h"

typedef struct
{
  problem part[2];
  bool summed; /* into one function, or else a set of two */
} mixture;

static int
mixture_values (const gsl_adq_batch *in, double values[], void *params)
{
  const mixture *m = params;
  for (size_t i = 0; i < in->n; i++)
    {
      const double x[] = { in->x[i], in->x[in->n + i] };
      double part[2];
      for (size_t j = 0; j < 2; j++)
        part[j] = m->part[j].family->value (x, &m->part[j]) / m->part[j].exact;
      values[i] = m->summed ? (part[0] + part[1]) / 2 : part[0];
      if (!m->summed)
        values[in->n + i] = part[1];
    }
  return 0;
}

static const family *
family_named (const char *name)
{
  for (size_t i = 0; i < MAIN_FAMILIES + FURTHER_FAMILIES; i++)
    {
      const family *f = i < MAIN_FAMILIES
                            ? &main_families[i]
                            : &further_families[i - MAIN_FAMILIES];
      if (strcmp (f->name, name) == 0)
        return f;
    }
  abort ();
}

/* Every integral is 1.  The second family's point is given in half the runs.
 */
static void
mix (gsl_adq_workspace *w, const char *first, const char *second, size_t runs)
{
  static const double epsrel = 1e-7;
  size_t misses = 0;
  for (unsigned long run = 0; run < runs; run++)
    {
      mixture m = { { draw_problem (family_named (first), 2, run),
                      draw_problem (family_named (second), 2, run) },
                    run % 2 == 0 };
      const gsl_adq_batch_function f
          = { mixture_values, 2, m.summed ? 1 : 2, &m };
      gsl_adq_domain *D = problem_domain (&m.part[1], run % 4 < 2);
      double y[4] = { 1, 1, 1, 1 };
      bool right
          = gsl_adq_run_batch (&f, D, 0, epsrel, w, y, nullptr) == GSL_SUCCESS
            && fabs (covered_volume (w) - 1) <= epsrel;
      gsl_adq_rule *r = gsl_adq_rule_alloc (w);
      gsl_adq_rule_apply_batch (r, &f, y + 2);
      for (size_t i = 0; i < COUNT (y); i++)
        right = right && fabs (y[i] - 1) <= epsrel;
      misses += !right;
      gsl_adq_rule_free (r);
      gsl_adq_domain_free (D);
    }
  tap_ok (misses == 0, "%s with %s: %zu of %zu runs miss", first, second,
          misses, runs);
}

/* Wherever a limit falls, before or after a fresh start, the rule is whole. */
static void
limits (void)
{
  mixture m = { { draw_problem (family_named ("jump"), 2, 1),
                  draw_problem (family_named ("cusp"), 2, 1) },
                false };
  const gsl_adq_batch_function f = { mixture_values, 2, 2, &m };
  gsl_adq_domain *D = problem_domain (&m.part[1], true);
  bool sound = true;
  for (size_t step = 1; step <= 120; step++)
    {
      gsl_adq_workspace *w
          = gsl_adq_workspace_alloc (step % 2 == 0 ? step / 2 : ROOMY_LIMIT);
      const size_t cap = 300 + (step % 2 == 0 ? 50000 : 100 * step);
      double y[2];
      gsl_adq_set_max_evals (w, cap);
      const int status = gsl_adq_run_batch (&f, D, 0, 1e-7, w, y, nullptr);
      sound = sound && w->size <= w->limit && w->neval <= cap
              && fabs (covered_volume (w) - 1) < 1e-9
              && (status == GSL_SUCCESS ? fabs (y[0] - 1) < 1e-7
                                        : status == GSL_EMAXITER);
      gsl_adq_workspace_free (w);
    }
  tap_take_errors ();
  tap_ok (sound, "a jump and a known point under every limit");
  gsl_adq_domain_free (D);
}

int
main (void)
{
  tap_start ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  /* Too few to follow a kink or a jump as a slanted front.  */
  gsl_adq_set_max_evals (w, 200000);
  mix (w, "jump", "cusp", 24);
  mix (w, "kink", "coulomb", 24);
  mix (w, "fast wave", "log r", 400);
  gsl_adq_workspace_free (w);
  limits ();
  return tap_done ();
}
