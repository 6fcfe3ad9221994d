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

typedef enum
{
  GSL_ADQ_SUM,
  GSL_ADQ_MAX
} gsl_adq_reduction;

typedef struct
{
  /* Replaces each value by its sum or maximum over all the processes, the same
     to the bit on each.  Non-zero means that the transport has failed.  It is
     called on the calling thread.  */
  int (*reduce) (double values[], size_t n, gsl_adq_reduction how,
                 void *params);
  void *params;
  /* NULL if each process has its own domain.  Otherwise all have the same one,
     and this marks the elements that this process takes.  */
  const unsigned char *owned;
} gsl_adq_team;

/* gsl_adq_run_batch, called by every process.  All get the same totals and
   status.  D may be empty.  */
int gsl_adq_run_team (const gsl_adq_batch_function *f, const gsl_adq_domain *D,
                      double epsabs, double epsrel, gsl_adq_workspace *w,
                      const gsl_adq_team *team, double result[],
                      double abserr[]);

/* Collective, for a domain that every process has.  Gives each element to one
   of the PROCESSES, so that each gets about the same work, from a few samples
   of each element.  OWNER has an entry for each, and is the same everywhere.
   TEAM's OWNED is ignored, and W's last run is lost.  */
int gsl_adq_share_out (const gsl_adq_batch_function *f,
                       const gsl_adq_domain *D, double epsabs, double epsrel,
                       gsl_adq_workspace *w, const gsl_adq_team *team,
                       int process, int processes, int owner[]);

/* gsl_adq_share_out, then gsl_adq_run_team on this process's share.  OWNER may
   be NULL.  */
int gsl_adq_run_shared (const gsl_adq_batch_function *f,
                        const gsl_adq_domain *D, double epsabs, double epsrel,
                        gsl_adq_workspace *w, const gsl_adq_team *team,
                        int process, int processes, int owner[],
                        double result[], double abserr[]);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

GSL_ADQ_END_DECLS

#endif
