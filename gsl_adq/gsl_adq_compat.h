/* Sends calls of GSL's seven general adaptive integrators to gsl_adq, and
   leaves the rest of GSL alone.  Include it anywhere, or compile with
   -include gsl_adq/gsl_adq_compat.h.
   SPDX-License-Identifier: GPL-3.0-or-later

   It includes no system header first, so it can precede a program's feature
   macros, such as _GNU_SOURCE.  If GSL's header comes later, that declares the
   stand-ins, whose signatures are the same.  */

#ifndef GSL_ADQ_COMPAT_H
#define GSL_ADQ_COMPAT_H

#ifdef __GSL_INTEGRATION_H__
#include <gsl_adq/gsl_adq.h>
#endif

#define gsl_integration_qag gsl_adq_qag
#define gsl_integration_qags gsl_adq_qags
#define gsl_integration_qagp gsl_adq_qagp
#define gsl_integration_qagi gsl_adq_qagi
#define gsl_integration_qagiu gsl_adq_qagiu
#define gsl_integration_qagil gsl_adq_qagil
#define gsl_integration_cquad gsl_adq_cquad

#endif
