/* Data for the manual's plot of error against points: a block for each of four
   families in 3 dimensions, a row for each tolerance.  */

#include "clock.h"
#include "solvers.h"
#include "tests/support/support.h"

enum
{
  DRAWS = 5,
  FIRST_SEED = 1000
};

int
main (void)
{
  static const size_t shown[] = { 0, 1, 3, 5 };
  static const solver compared[] = { HP, CUHRE, HCUBATURE };
  gsl_set_error_handler_off ();
  for (size_t i = 0; i < COUNT (shown); i++)
    {
      printf ("# %s: points and true error of hp, Cuhre and hcubature\n",
              main_families[shown[i]].name);
      for (int digits = 2; digits <= 8; digits++)
        for (size_t s = 0; s < COUNT (compared); s++)
          {
            geometric_mean points = { 0 }, error = { 0 };
            for (size_t draw = 0; draw < DRAWS; draw++)
              {
                problem p = draw_problem (&main_families[shown[i]], 3,
                                          FIRST_SEED + draw);
                attempt a = { .solver = compared[s],
                              .problem = &p,
                              .epsrel = pow (10, -digits) };
                solve (&a);
                mean_add (&points, (double)a.points);
                mean_add (&error, miss_of (&a) * a.epsrel + GSL_DBL_EPSILON);
              }
            printf ("%.0f %.3g%c", mean_of (points), mean_of (error),
                    s + 1 < COUNT (compared) ? ' ' : '\n');
          }
      printf ("\n\n");
    }
  return EXIT_SUCCESS;
}
