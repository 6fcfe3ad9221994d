/* Fortran would define a variable that it binds to, and so hide the library's.
   It reads the methods through this.  */

#include <gsl_adq/gsl_adq.h>

const gsl_adq_type *gsl_adq_fortran_method (int number);

const gsl_adq_type *
gsl_adq_fortran_method (int number)
{
  const gsl_adq_type *const methods[]
      = { gsl_adq_hp, gsl_adq_cross, gsl_adq_octree };
  const int count = (int)(sizeof methods / sizeof (const gsl_adq_type *));
  return number >= 1 && number <= count ? methods[number - 1] : nullptr;
}
