#include <gsl_adq/gsl_adq_mpi.h>
#include <gsl_adq/gsl_adq_team.h>

/* MPI counts in ints.  */
enum
{
  LONGEST_MESSAGE = 1 << 26
};

typedef struct
{
  MPI_Comm comm;
  int rank, size;
} group;

/* MPI_Allreduce need not give every rank the same bits, and ranks that
   disagreed on whether to go on would wait for ever.  */
static int
reduce (double values[], size_t n, gsl_adq_reduction how, void *params)
{
  const group *g = params;
  for (size_t first = 0; first < n; first += LONGEST_MESSAGE)
    {
      const int count
          = n - first < LONGEST_MESSAGE ? (int)(n - first) : LONGEST_MESSAGE;
      double *part = values + first;
      if (MPI_Reduce (g->rank == 0 ? MPI_IN_PLACE : part,
                      g->rank == 0 ? part : nullptr, count, MPI_DOUBLE,
                      how == GSL_ADQ_SUM ? MPI_SUM : MPI_MAX, 0, g->comm)
              != MPI_SUCCESS
          || MPI_Bcast (part, count, MPI_DOUBLE, 0, g->comm) != MPI_SUCCESS)
        return GSL_EFAILED;
    }
  return GSL_SUCCESS;
}

static int
refuse (const char *reason)
{
  const int is_quiet = gsl_adq_set_quiet (0);
  gsl_adq_set_quiet (is_quiet);
  if (!is_quiet)
    GSL_ERROR (reason, GSL_EINVAL);
  return GSL_EINVAL;
}

static int
join (group *g, MPI_Comm comm)
{
  int started, finished, between = 0;
  MPI_Initialized (&started);
  MPI_Finalized (&finished);
  if (!started || finished)
    return refuse ("MPI is not running");
  if (comm == MPI_COMM_NULL
      || MPI_Comm_test_inter (comm, &between) != MPI_SUCCESS || between)
    return refuse ("the communicator is null or an intercommunicator");
  g->comm = comm;
  MPI_Comm_rank (comm, &g->rank);
  MPI_Comm_size (comm, &g->size);
  return GSL_SUCCESS;
}

int
gsl_adq_mpi_run (const gsl_adq_batch_function *f, const gsl_adq_domain *D,
                 double epsabs, double epsrel, gsl_adq_workspace *w,
                 MPI_Comm comm, double result[], double abserr[])
{
  group g;
  const gsl_adq_team team = { reduce, &g, nullptr };
  const int status = join (&g, comm);
  return status != GSL_SUCCESS ? status
                               : gsl_adq_run_team (f, D, epsabs, epsrel, w,
                                                   &team, result, abserr);
}

int
gsl_adq_mpi_run_shared (const gsl_adq_batch_function *f,
                        const gsl_adq_domain *D, double epsabs, double epsrel,
                        gsl_adq_workspace *w, MPI_Comm comm, int owner[],
                        double result[], double abserr[])
{
  group g;
  const gsl_adq_team team = { reduce, &g, nullptr };
  const int status = join (&g, comm);
  return status != GSL_SUCCESS
             ? status
             : gsl_adq_run_shared (f, D, epsabs, epsrel, w, &team, g.rank,
                                   g.size, owner, result, abserr);
}
