/* gsl_adq over MPI.  Build with pkg-config --cflags --libs gsl_adq_mpi.
   SPDX-License-Identifier: GPL-3.0-or-later

   Both calls are gsl_adq_run_batch made collective over COMM.  Every rank
   gives the same tolerances, method, scope, dimension and number of functions,
   and gets the same totals and status, also after an error on only one.  MPI
   is called on the calling thread alone.  */

#ifndef GSL_ADQ_MPI_H
#define GSL_ADQ_MPI_H

#include <gsl_adq/gsl_adq.h>
#include <mpi.h>

GSL_ADQ_BEGIN_DECLS

/** @defgroup mpi MPI
    @{ */

/** gsl_adq_run_batch(), called by every rank of `comm`.  `D` holds this rank's
    own elements, if any, and the known points near them.  `w` is left with
    their results and their rule.  Gives `GSL_EINVAL` if MPI is not running, if
    `comm` is no intracommunicator, or if the ranks' settings differ.  */
int gsl_adq_mpi_run (const gsl_adq_batch_function *f, const gsl_adq_domain *D,
                     double epsabs, double epsrel, gsl_adq_workspace *w,
                     MPI_Comm comm, double result[], double abserr[]);

/** As gsl_adq_mpi_run(), but `D` is the same on every rank, and its elements
    are shared out by their estimated cost.  `owner`, which may be NULL, gets
    each element's rank.  `w` is left with the results of all elements, and a
    rule that has points in this rank's only.  */
int gsl_adq_mpi_run_shared (const gsl_adq_batch_function *f,
                            const gsl_adq_domain *D, double epsabs,
                            double epsrel, gsl_adq_workspace *w, MPI_Comm comm,
                            int owner[], double result[], double abserr[]);

/** @} */

GSL_ADQ_END_DECLS

#endif
