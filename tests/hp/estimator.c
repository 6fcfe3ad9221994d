/* hp's estimate and second grid on one cell, with no loop round them.  */

#include "gsl_adq/driver/driver.h"
#include "gsl_adq/methods/hp/core/estimate/estimate.h"
#include "gsl_adq/methods/hp/core/refine/seed.h"
#include "gsl_adq/methods/hp/core/verify/second_grid.h"
#include "tests/support/exact.h"
#include "tests/support/families.h"
#include "tests/support/support.h"

typedef struct
{
  double value, error, checked_error;
  size_t points, most_points;
} findings;

/* On the unit cube at that ORDER, and then at one more.  */
static findings
examine (const gsl_adq_batch_function *f, size_t order)
{
  static adq_driver driver;
  hp_mesh mesh = { 0 };
  hp_seeder seeder = { 0 };
  hp_scratch scratch = { 0 };
  hp_evaluator ev;
  gsl_adq_domain *D = unit_cube (f->dim);
  adq_job *job = &driver.job;
  adq_driver_init (&driver, adq_default_settings (1));
  adq_driver_prepare (&driver, &driver.settings, f, D, nullptr, 0, 1e-8);
  if (!hp_mesh_start (&mesh, job, 0, 1) || !hp_seed (&seeder, &mesh, 0, true))
    abort ();
  hp_cell *cell = adq_list_at (&mesh.new_cells, 0);
  for (size_t k = 0; k < f->dim; k++)
    adq_span_set_order (&cell->span[k],
                        cell->verify.order[k] = (uint8_t)order);
  const hp_estimate *e = hp_estimate_of (&mesh, cell, 0);
  if (!hp_evaluator_open (&ev, &mesh, cell, &scratch,
                          (adq_worker){ &job->sampler, 0, false }, SIZE_MAX)
      || !hp_estimate_cell (&ev, cell))
    abort ();
  findings found
      = { e->value, e->error + e->noise, 0, adq_sampler_neval (&job->sampler),
          hp_estimate_cost (&mesh, cell) };
  hp_make_orders_differ (&mesh, cell, cell->verify.order);
  hp_check_cell (&ev, cell);
  found.checked_error = e->error + e->noise;
  hp_scratch_release (&scratch);
  hp_seeder_release (&seeder);
  adq_release_all ((adq_buffer *[]){
      &mesh.elements.buffer, &mesh.new_cells.buffer, &mesh.records, nullptr });
  adq_driver_release (&driver);
  gsl_adq_domain_free (D);
  return found;
}

static void
on_families (void)
{
  for (size_t i = 0; i < MAIN_FAMILIES; i++)
    {
      size_t runs = 0, bounded = 0;
      bool affordable = true;
      double log_excess = 0;
      for (size_t dim = 2; dim <= 3; dim++)
        for (size_t order = 6; order <= 9; order++)
          for (unsigned long seed = 0; seed < 10; seed++, runs++)
            {
              problem p = draw_problem (&main_families[i], dim, seed);
              const findings f = examine (
                  &(gsl_adq_batch_function){ problem_batch, dim, 1, &p },
                  order);
              const double miss = fabs (f.value - p.exact) + 1e-15;
              bounded += f.error + 1e-15 >= miss;
              log_excess += log10 (f.error / miss);
              affordable &= f.points <= f.most_points;
            }
      const double excess = pow (10, log_excess / (double)runs);
      tap_ok (10 * bounded >= 9 * runs && excess < 1000 && affordable,
              "%s: %zu of %zu estimates bound the error, by a factor of %.1f",
              main_families[i].name, bounded, runs, excess);
    }
}

typedef struct
{
  unsigned degree;
  double height, centre[2];
} plane_case;

/* A polynomial and a wave that the grid integrates, and a weak cone.  */
static int
plane_values (const gsl_adq_batch *in, double values[], void *params)
{
  const plane_case *c = params;
  for (size_t i = 0; i < in->n; i++)
    {
      const double x[] = { in->x[i], in->x[in->n + i] };
      values[i]
          = gsl_pow_uint (x[0] * x[1], c->degree)
            + (c->height == 0 ? 0
                              : cos (24 * x[0] + 18 * x[1])
                                    + c->height * distance (x, c->centre, 2));
    }
  return 0;
}

static void
on_polynomials (void)
{
  plane_case c = { 11, 0, { 0, 0 } };
  const gsl_adq_batch_function f = { plane_values, 2, 1, &c };
  findings found = examine (&f, 8);
  tap_ok (fabs (found.value - 1.0 / 144) < 1e-16
              && found.checked_error < 1e-13,
          "eight nodes are seen to integrate degree 11");
  c.degree = 12;
  found = examine (&f, 6);
  const double miss = fabs (found.value - 1.0 / 169);
  tap_ok (miss > 1e-9 && found.error >= miss && found.error < 50 * miss,
          "and six to miss degree 12");
}

static void
under_a_wave (void)
{
  const double wave = (cos (24) + cos (18) - cos (42) - 1) / (24 * 18);
  size_t missed = 0, still_missed = 0;
  for (size_t trial = 0; trial < 300; trial++)
    {
      plane_case c = { 0, 1e-3, { uniform (0.1, 0.9), uniform (0.1, 0.9) } };
      const findings f
          = examine (&(gsl_adq_batch_function){ plane_values, 2, 1, &c }, 16);
      const double miss = fabs (
          f.value - 1 - wave
          - c.height * exact_radial (RADIAL_POWER, 1, 2, ONES, c.centre));
      missed += !(miss <= f.error);
      still_missed += !(miss <= f.checked_error);
    }
  tap_ok (missed >= 20 && 5 * still_missed <= missed,
          "of %zu cones that the lines underrate, the second grid leaves %zu",
          missed, still_missed);
}

int
main (void)
{
  tap_start ();
  on_families ();
  on_polynomials ();
  under_a_wave ();
  return tap_done ();
}
