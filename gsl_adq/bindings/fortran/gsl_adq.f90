! gsl_adq for Fortran 2008.  Programs use this module, and no other.
! SPDX-License-Identifier: GPL-3.0-or-later
module gsl_adq
  use gsl_adq_callbacks, only: gsl_adq_batch, gsl_adq_batch_function, gsl_adq_function, &
    gsl_adq_function_set, gsl_adq_limits, gsl_adq_point_function, gsl_adq_progress, &
    gsl_adq_report, gsl_adq_solid, gsl_adq_solid_function, gsl_adq_team, GSL_ADQ_MAX, GSL_ADQ_SUM
  use gsl_adq_domains
  use gsl_adq_errors, only: GSL_SUCCESS, GSL_EINVAL, GSL_EFAILED, GSL_ENOMEM, GSL_EBADFUNC, &
    GSL_EMAXITER, GSL_EBADTOL, GSL_ELOSS, GSL_EROUND, GSL_ESING, GSL_EDIVERGE, GSL_EUNSUP, GSL_EOF
  use gsl_adq_rules
  use gsl_adq_runs
  use gsl_adq_stand_ins
  use gsl_adq_streams
  use gsl_adq_workspaces
  implicit none

  integer, parameter :: GSL_ADQ_MAX_DIM = 10, GSL_ADQ_MAX_MULTILINEAR_DIM = 5, &
    GSL_ADQ_MAX_LEVEL_SET_DIM = 5, GSL_ADQ_MAX_LEVEL_SETS = 1024, &
    GSL_ADQ_MAX_FUNCTIONS = 100000, GSL_ADQ_MAX_ORDER = 1024, GSL_ADQ_MAX_DEGREE = 20, &
    GSL_ADQ_MAX_MOMENTS = 4096, GSL_ADQ_MAX_THREADS = 1024, GSL_ADQ_MAX_RULE_SIZE = 1000000000
end module
