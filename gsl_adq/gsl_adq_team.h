/* Runs that several processes share, over any transport.  libgsl_adq_mpi is
   built on this; programs that use MPI need only gsl_adq_mpi.h.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#ifndef GSL_ADQ_TEAM_H
#define GSL_ADQ_TEAM_H

#include <gsl_adq/gsl_adq.h>

GSL_ADQ_BEGIN_DECLS

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/** @defgroup teams Teams of processes
    @{ */

/** How values are combined over the processes.  */
typedef enum
{
  GSL_ADQ_SUM, /**< Their sum.  */
  GSL_ADQ_MAX  /**< The largest.  */
} gsl_adq_reduction;

/** The processes that share a run, and how they communicate.  */
typedef struct
{
  /** Replaces each of the `n` values by its sum or maximum over all the
      processes, the same to the bit on each.  Non-zero means that the
      transport has failed.  It is called on the calling thread.  */
  int (*reduce) (double values[], size_t n, gsl_adq_reduction how,
                 void *params);
  void *params; /**< Passed to `reduce`.  */
  /** NULL if each process has its own domain.  Otherwise all have the same
      one, and this marks the elements that this process takes.  */
  const unsigned char *owned;
} gsl_adq_team;

/** gsl_adq_run_batch(), called by every process of `team`.  All get the same
    totals and status.  `D` may be empty.  Settings that differ between them
    give `GSL_EINVAL`, and a failed transport `GSL_EFAILED`.  */
int gsl_adq_run_team (const gsl_adq_batch_function *f, const gsl_adq_domain *D,
                      double epsabs, double epsrel, gsl_adq_workspace *w,
                      const gsl_adq_team *team, double result[],
                      double abserr[]);

/** Gives each element to one of the `processes`, so that each gets about the
    same work, from a few samples of each element.  Every process calls it with
    the same domain, and its own number from 0 as `process`.  `owner` gets an
    entry for each element, and is the same everywhere.  The team's `owned` is
    ignored, and the last run of `w` is lost.  The errors are those of
    gsl_adq_run_team().  */
int gsl_adq_share_out (const gsl_adq_batch_function *f,
                       const gsl_adq_domain *D, double epsabs, double epsrel,
                       gsl_adq_workspace *w, const gsl_adq_team *team,
                       int process, int processes, int owner[]);

/** gsl_adq_share_out(), then gsl_adq_run_team() on this process's share.
    `owner` may be NULL.  */
int gsl_adq_run_shared (const gsl_adq_batch_function *f,
                        const gsl_adq_domain *D, double epsabs, double epsrel,
                        gsl_adq_workspace *w, const gsl_adq_team *team,
                        int process, int processes, int owner[],
                        double result[], double abserr[]);

/** @} */

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

GSL_ADQ_END_DECLS

#endif
