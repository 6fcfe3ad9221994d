/* Each rank owns some slabs of the unit cube, and keeps their rules.  */

#include <gsl_adq/gsl_adq_mpi.h>

enum
{
  SLABS = 12
};

static const double nucleus[] = { 0.5, 0.5, 0.5 };

static int
coulomb (const gsl_adq_batch *in, double values[], void *params)
{
  const double *x = in->x, *y = x + in->n, *z = y + in->n;
  for (size_t i = 0; i < in->n; i++)
    values[i] = 1
                / gsl_hypot3 (x[i] - nucleus[0], y[i] - nucleus[1],
                              z[i] - nucleus[2]);
  return 0;
}

int
main (int argc, char *argv[])
{
  int rank, ranks;
  MPI_Init (&argc, &argv);
  MPI_Comm_rank (MPI_COMM_WORLD, &rank);
  MPI_Comm_size (MPI_COMM_WORLD, &ranks);

  gsl_adq_domain *D = gsl_adq_domain_alloc (3);
  for (int slab = rank; slab < SLABS; slab += ranks)
    {
      const double xl[] = { (double)slab / SLABS, 0, 0 },
                   xu[] = { (slab + 1.0) / SLABS, 1, 1 };
      gsl_adq_domain_add_box (D, xl, xu);
    }
  gsl_adq_domain_add_point (D, nucleus);

  const gsl_adq_batch_function f = { coulomb, 3, 1, NULL };
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  double total;
  gsl_adq_mpi_run (&f, D, 0, 1e-10, w, MPI_COMM_WORLD, &total, NULL);
  if (rank == 0)
    printf ("%.8f\n", total);

  for (size_t e = 0; e < gsl_adq_domain_size (D); e++)
    {
      gsl_adq_rule *rule = gsl_adq_rule_alloc_element (w, e);
      /* Assemble element e here.  */
      gsl_adq_rule_free (rule);
    }
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
  MPI_Finalize ();
  return 0;
}
