/* What more ranks gain on a mesh whose cost sits in a few elements, and what
   they say to each other.  */

#include "clock.h"
#include "tests/support/support.h"
#include <gsl_adq/gsl_adq_mpi.h>

enum
{
  CUTS = 4,
  PEAKS = 6,
  COSTLY_ROUNDS = 400,
  REPEATS = 3
};

static size_t reductions, bytes;

/* MPI's profiling interface lets this count the library's calls.  */
int
MPI_Reduce (const void *sendbuf, void *recvbuf, int count,
            MPI_Datatype datatype, MPI_Op op, int root, MPI_Comm comm)
{
  reductions++;
  bytes += (size_t)count * sizeof (double);
  return PMPI_Reduce (sendbuf, recvbuf, count, datatype, op, root, comm);
}

/* All six lie in even elements of the first half, so that dealing in blocks or
   in turn would give them to one rank.  */
static constexpr size_t HOSTS[PEAKS] = { 0, 2, 8, 10, 20, 30 };
static double centres[PEAKS][3];

static int
shells (const gsl_adq_batch *in, double values[], void *params)
{
  (void)params;
  for (size_t i = 0; i < in->n; i++)
    {
      const double x[] = { in->x[i], in->x[in->n + i], in->x[2 * in->n + i] };
      values[i] = 1 + busy_work (x[0], COSTLY_ROUNDS);
      for (size_t p = 0; p < PEAKS; p++)
        values[i] += gsl_pow_6 (
            fmax (0, 1 - gsl_pow_2 (distance (x, centres[p], 3) / 0.1)));
    }
  return 0;
}

static double
time_on (MPI_Comm comm, const gsl_adq_domain *D, gsl_adq_workspace *w)
{
  const gsl_adq_batch_function f = { shells, 3, 1, nullptr };
  double best = INFINITY, y;
  for (int i = 0; i < REPEATS; i++)
    {
      MPI_Barrier (comm);
      const double start = seconds_now ();
      reductions = bytes = 0;
      gsl_adq_mpi_run_shared (&f, D, 0, 1e-8, w, comm, nullptr, &y, nullptr);
      best = fmin (best, seconds_now () - start);
    }
  return best;
}

int
main (int argc, char *argv[])
{
  int rank, ranks;
  MPI_Init (&argc, &argv);
  MPI_Comm_rank (MPI_COMM_WORLD, &rank);
  MPI_Comm_size (MPI_COMM_WORLD, &ranks);
  gsl_adq_domain *D = cube_mesh (3, CUTS);
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  for (size_t p = 0; p < PEAKS; p++)
    for (size_t k = 0, rest = HOSTS[p]; k < 3; k++, rest /= CUTS)
      centres[p][k] = ((double)(rest % CUTS) + uniform (0.42, 0.58)) / CUTS;
  for (gsl_adq_scope scope = GSL_ADQ_WHOLE_DOMAIN;
       scope <= GSL_ADQ_EACH_ELEMENT; scope++)
    {
      gsl_adq_set_scope (w, scope);
      const double alone = rank == 0 ? time_on (MPI_COMM_SELF, D, w) : 0,
                   together = time_on (MPI_COMM_WORLD, D, w);
      if (rank == 0)
        printf ("%s: %.2f s on one rank, %.2f times as fast on %d; %zu "
                "reductions, %zu bytes in all\n",
                scope == GSL_ADQ_WHOLE_DOMAIN ? "whole domain"
                                              : "each element",
                alone, alone / together, ranks, reductions, bytes);
    }
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
  MPI_Finalize ();
  return EXIT_SUCCESS;
}
