/* Run by mpi.sh on several ranks.  Each check holds if it holds on all.  */

#include "tests/support/exact.h"
#include "tests/support/support.h"
#include <gsl_adq/gsl_adq_mpi.h>

enum
{
  CUTS = 6,
  ELEMENTS = CUTS * CUTS,
  FUNCTIONS = 2,
  STOP = -31
};

static int rank, ranks;
static peak cusp = { 1, 8, { 0.3, 0.4 } }, spike = { 1, 3000, { 0.81, 0.62 } };

/* The library's allocations come here, so that one rank can be denied one.  */
static size_t allocations, failing;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names.  */
void *__real_realloc (void *old, size_t size);
void *__wrap_realloc (void *old, size_t size);

void *
__wrap_realloc (void *old, size_t size)
{
  return ++allocations == failing ? nullptr : __real_realloc (old, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

typedef struct
{
  int stop_at; /* the call that returns STOP */
  bool bad;
} fault;

static int
features (const gsl_adq_batch *in, double values[], void *params)
{
  fault *f = params;
  for (size_t i = 0; i < in->n; i++)
    {
      double x[] = { in->x[i], in->x[in->n + i] };
      values[i] = f != nullptr && f->bad ? NAN : cusp_value (x, 2, &cusp);
      values[in->n + i] = peak_value (x, 2, &spike);
    }
  return f != nullptr && --f->stop_at == 0 ? STOP : 0;
}

static const gsl_adq_batch_function FEATURES
    = { features, 2, FUNCTIONS, nullptr };

/* Elements FIRST to END - 1 of the mesh.  */
static gsl_adq_domain *
part_of_mesh (size_t first, size_t end)
{
  gsl_adq_domain *D = gsl_adq_domain_alloc (2);
  for (size_t e = first; e < end; e++)
    {
      const size_t row = e / CUTS, column = e % CUTS;
      gsl_adq_domain_add_box (
          D, (double[]){ (double)column / CUTS, (double)row / CUTS },
          (double[]){ (double)(column + 1) / CUTS, (double)(row + 1) / CUTS });
    }
  gsl_adq_domain_add_point (D, cusp.centre);
  return D;
}

static size_t
first_of (int r)
{
  return (size_t)(ELEMENTS * r / ranks);
}

static void
check (bool passed, const char *name)
{
  int everywhere = passed;
  MPI_Allreduce (MPI_IN_PLACE, &everywhere, 1, MPI_INT, MPI_LAND,
                 MPI_COMM_WORLD);
  if (rank == 0)
    tap_ok (everywhere, "%d ranks: %s", ranks, name);
}

static bool
same_everywhere (const double y[FUNCTIONS])
{
  double first[FUNCTIONS] = { y[0], y[1] };
  MPI_Bcast (first, FUNCTIONS, MPI_DOUBLE, 0, MPI_COMM_WORLD);
  return same_bits (first, y, FUNCTIONS);
}

static bool
totals_are_right (const double y[], double epsrel)
{
  return same_everywhere (y)
         && fabs (y[0]
                      / exact_radial (RADIAL_EXPONENTIAL, cusp.sharpness, 2,
                                      ONES, cusp.centre)
                  - 1)
                <= epsrel
         && fabs (y[1] / peak_integral (&spike, 2, ZEROS, ONES) - 1) <= epsrel;
}

static bool
same_element (const gsl_adq_workspace *a, size_t in_a,
              const gsl_adq_workspace *b, size_t in_b, bool rules)
{
  double y[2][2 * FUNCTIONS];
  gsl_adq_rule *r[] = { gsl_adq_rule_alloc_element (a, in_a),
                        gsl_adq_rule_alloc_element (b, in_b) };
  const bool same
      = gsl_adq_element_result (a, in_a, y[0], y[0] + FUNCTIONS)
            == gsl_adq_element_result (b, in_b, y[1], y[1] + FUNCTIONS)
        && same_bits (y[0], y[1], COUNT (y[0]))
        && (rules ? same_rules (r[0], r[1]) : gsl_adq_rule_size (r[0]) == 0);
  gsl_adq_rule_free (r[0]);
  gsl_adq_rule_free (r[1]);
  return same;
}

static void
each_element (size_t method)
{
  gsl_adq_workspace *w = workspace_for (method, 1000),
                    *serial = workspace_for (method, 1000);
  gsl_adq_domain *whole = part_of_mesh (0, ELEMENTS),
                 *own = part_of_mesh (first_of (rank), first_of (rank + 1));
  double y[FUNCTIONS];
  int owner[ELEMENTS];
  gsl_adq_set_scope (w, GSL_ADQ_EACH_ELEMENT);
  gsl_adq_set_scope (serial, GSL_ADQ_EACH_ELEMENT);
  gsl_adq_set_threads (w, 2);
  gsl_adq_run_batch (&FEATURES, whole, 1e-14, 1e-9, serial, y, nullptr);

  bool same = gsl_adq_mpi_run (&FEATURES, own, 1e-14, 1e-9, w, MPI_COMM_WORLD,
                               y, nullptr)
              == GSL_SUCCESS;
  for (size_t e = first_of (rank); e < first_of (rank + 1); e++)
    same = same && same_element (w, e - first_of (rank), serial, e, true);
  check (totals_are_right (y, 1e-7) && same,
         method == 0 ? "octree: own elements equal the serial ones"
                     : "hp: own elements equal the serial ones");

  same = gsl_adq_mpi_run_shared (&FEATURES, whole, 1e-14, 1e-9, w,
                                 MPI_COMM_WORLD, owner, y, nullptr)
         == GSL_SUCCESS;
  for (size_t e = 0; e < ELEMENTS; e++)
    same = same && same_element (w, e, serial, e, owner[e] == rank)
           && owner[e] >= 0 && owner[e] < ranks;
  check (totals_are_right (y, 1e-7) && same && w->neval > 0,
         "and so do those of a shared mesh");
  gsl_adq_domain_free (whole);
  gsl_adq_domain_free (own);
  gsl_adq_workspace_free (w);
  gsl_adq_workspace_free (serial);
}

static bool
rules_are_right (const gsl_adq_workspace *w, double epsrel)
{
  double y[FUNCTIONS] = { 0, 0 };
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  gsl_adq_rule_apply_batch (r, &FEATURES, y);
  gsl_adq_rule_free (r);
  MPI_Allreduce (MPI_IN_PLACE, y, FUNCTIONS, MPI_DOUBLE, MPI_SUM,
                 MPI_COMM_WORLD);
  MPI_Bcast (y, FUNCTIONS, MPI_DOUBLE, 0, MPI_COMM_WORLD);
  return totals_are_right (y, epsrel);
}

static void
whole_domain (gsl_adq_workspace *w)
{
  gsl_adq_domain *whole = part_of_mesh (0, ELEMENTS),
                 *none = part_of_mesh (0, 0),
                 *own = part_of_mesh (first_of (rank), first_of (rank + 1));
  double y[FUNCTIONS], error[FUNCTIONS];
  int status = gsl_adq_mpi_run (&FEATURES, own, 0, 1e-10, w, MPI_COMM_WORLD, y,
                                error);
  check (totals_are_right (y, 1e-10) && status == GSL_SUCCESS
             && error[0] <= 1e-10 * y[0],
         "one tolerance for the distributed domain");
  check (rules_are_right (w, 1e-10), "which the ranks' rules meet together");
  status = gsl_adq_mpi_run_shared (&FEATURES, whole, 0, 1e-10, w,
                                   MPI_COMM_WORLD, nullptr, y, nullptr);
  check (totals_are_right (y, 1e-10) && status == GSL_SUCCESS,
         "and for a shared one");
  status = gsl_adq_mpi_run (&FEATURES, rank == ranks - 1 ? whole : none, 0,
                            1e-10, w, MPI_COMM_WORLD, y, nullptr);
  check (totals_are_right (y, 1e-10) && status == GSL_SUCCESS,
         "ranks may have no elements");
  check (gsl_adq_mpi_run (&FEATURES, none, 0, 1e-10, w, MPI_COMM_WORLD, y,
                          nullptr)
                 == GSL_EINVAL
             && tap_take_errors () == 1,
         "but not all of them");
  gsl_adq_domain_free (whole);
  gsl_adq_domain_free (none);
  gsl_adq_domain_free (own);
}

static int
run (bool shared, const gsl_adq_batch_function *f, const gsl_adq_domain *D,
     double epsrel, gsl_adq_workspace *w)
{
  double y[FUNCTIONS];
  return shared ? gsl_adq_mpi_run_shared (f, D, 1e-14, epsrel, w,
                                          MPI_COMM_WORLD, nullptr, y, nullptr)
                : gsl_adq_mpi_run (f, D, 1e-14, epsrel, w, MPI_COMM_WORLD, y,
                                   nullptr);
}

/* The last rank has the trouble.  A hang here ends in mpi.sh's timeout.  */
static void
one_rank_fails (gsl_adq_scope scope, bool shared)
{
  const bool unlucky = rank == ranks - 1;
  gsl_adq_domain *D
      = shared ? part_of_mesh (0, ELEMENTS)
               : part_of_mesh (first_of (rank), first_of (rank + 1));
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  fault trouble = { 0, unlucky };
  const gsl_adq_batch_function f = { features, 2, FUNCTIONS, &trouble };
  gsl_adq_set_scope (w, scope);
  bool agreed = run (shared, &f, D, 1e-9, w) == GSL_EBADFUNC;
  agreed &= run (shared, &FEATURES, D, unlucky ? NAN : 1e-9, w) == GSL_EBADTOL;
  agreed
      &= run (shared, &FEATURES, D, 1e-9, unlucky ? nullptr : w) == GSL_EINVAL;
  agreed
      &= ranks == 1
         || run (shared, &FEATURES, D, unlucky ? 1e-8 : 1e-9, w) == GSL_EINVAL;
  agreed &= tap_take_errors () == (ranks == 1 ? 3 : 4);
  for (int call = 1; call < 60; call += 3)
    {
      trouble = (fault){ unlucky ? call : 0, false };
      agreed
          &= run (shared, &f, D, 1e-9, w) == STOP && tap_take_errors () == 0;
    }
  gsl_adq_workspace_free (w);
  size_t denied = 0;
  for (int status = GSL_ENOMEM; status == GSL_ENOMEM; denied++)
    {
      w = gsl_adq_workspace_alloc (1000);
      gsl_adq_set_scope (w, scope);
      allocations = 0;
      failing = unlucky ? denied + 1 : 0;
      status = run (shared, &FEATURES, D, 1e-9, w);
      failing = 0;
      agreed &= (status == GSL_SUCCESS || status == GSL_ENOMEM)
                && tap_take_errors () == (status != GSL_SUCCESS);
      gsl_adq_workspace_free (w);
    }
  check (agreed && denied > 5, "NaN, bad arguments, a stop or no memory on "
                               "one rank end the run on all");
  gsl_adq_domain_free (D);
}

static void
ranks_that_differ (void)
{
  gsl_adq_domain *D = part_of_mesh (0, ELEMENTS);
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  const int wanted = ranks == 1 ? GSL_SUCCESS : GSL_EINVAL;
  check (run (rank == 0, &FEATURES, D, 1e-6, w) == wanted
             && tap_take_errors () == (ranks > 1),
         "ranks that mix the two calls are refused");
  if (rank == 0)
    gsl_adq_domain_add_point (D, (const double[]){ 0.9, 0.9 });
  check (run (true, &FEATURES, D, 1e-6, w) == wanted
             && tap_take_errors () == (ranks > 1),
         "and so is a known point that one rank alone has");
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
}

static int
stops_at_centre (const gsl_adq_batch *in, double values[], void *params)
{
  (void)params;
  for (size_t i = 0; i < in->n; i++)
    {
      if (in->x[i] == 0.5 && in->x[in->n + i] == 0.5)
        return STOP;
      values[i] = 1;
    }
  return 0;
}

static void
pilot_avoids_points (void)
{
  gsl_adq_domain *D = unit_cube (2);
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  gsl_adq_domain_add_point (D, (const double[]){ 0.5, 0.5 });
  check (run (true,
              &(gsl_adq_batch_function){ stops_at_centre, 2, 1, nullptr }, D,
              1e-6, w)
             == GSL_SUCCESS,
         "the pilot never samples a known point");
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
}

static double
from_centre (double x[], size_t dim, void *params)
{
  (void)params;
  return distance (x, cusp.centre, dim);
}

static int
only_within (const gsl_adq_batch *in, double values[], void *params)
{
  for (size_t i = 0; i < in->n; i++)
    if ((values[i]
         = from_centre ((double[]){ in->x[i], in->x[in->n + i] }, 2, params))
        > 0.25 + 1e-14)
      return STOP;
  return 0;
}

static void
cut_mesh (bool shared, gsl_adq_part part)
{
  const gsl_adq_batch_function f = { only_within, 2, 1, nullptr };
  gsl_adq_domain *D
      = shared ? part_of_mesh (0, ELEMENTS)
               : part_of_mesh (first_of (rank), first_of (rank + 1));
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  double y;
  gsl_adq_domain_add_level_set (
      D, &(gsl_monte_function){ from_centre, 2, nullptr }, 0.25, part);
  const int status
      = shared
            ? gsl_adq_mpi_run_shared (&f, D, 0, 1e-9, w, MPI_COMM_WORLD,
                                      nullptr, &y, nullptr)
            : gsl_adq_mpi_run (&f, D, 0, 1e-9, w, MPI_COMM_WORLD, &y, nullptr);
  check (status == GSL_SUCCESS
             && fabs (y / (M_PI / (part == GSL_ADQ_ON ? 8 : 96)) - 1) <= 1e-9,
         "a level set, with no sample outside it");
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
}

static void
cross_over_ranks (bool shared)
{
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  gsl_adq_domain *D
      = shared ? part_of_mesh (0, ELEMENTS)
               : part_of_mesh (first_of (rank), first_of (rank + 1));
  double y[FUNCTIONS];
  gsl_adq_set_method (w, gsl_adq_cross);
  const int status
      = shared ? gsl_adq_mpi_run_shared (&FEATURES, D, 0, 1e-5, w,
                                         MPI_COMM_WORLD, nullptr, y, nullptr)
               : gsl_adq_mpi_run (&FEATURES, D, 0, 1e-5, w, MPI_COMM_WORLD, y,
                                  nullptr);
  check (totals_are_right (y, 1e-5) && status == GSL_SUCCESS,
         "cross meets one tolerance");
  fault stops = { rank == ranks - 1 ? 40 : 0, false };
  check (run (shared,
              &(gsl_adq_batch_function){ features, 2, FUNCTIONS, &stops }, D,
              1e-5, w)
             == STOP,
         "and all stop if one does");
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
}

int
main (int argc, char *argv[])
{
  int provided;
  MPI_Init_thread (&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank (MPI_COMM_WORLD, &rank);
  MPI_Comm_size (MPI_COMM_WORLD, &ranks);
  tap_start ();
  check (argc > 1 && strtol (argv[1], nullptr, 10) == ranks,
         "the launcher belongs to this MPI");
  ranks_that_differ ();
  pilot_avoids_points ();
  cross_over_ranks (false);
  cross_over_ranks (true);
  for (int kind = 0; kind < 4; kind++)
    cut_mesh (kind % 2, kind < 2 ? GSL_ADQ_BELOW : GSL_ADQ_ON);
  for (size_t method = 0; method < METHODS; method++)
    each_element (method);
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  whole_domain (w);
  gsl_adq_workspace_free (w);
  for (int kind = 0; kind < 4; kind++)
    one_rank_fails (kind % 2 == 0 ? GSL_ADQ_WHOLE_DOMAIN
                                  : GSL_ADQ_EACH_ELEMENT,
                    kind >= 2);
  MPI_Finalize ();
  return rank == 0 ? tap_done () : EXIT_SUCCESS;
}
