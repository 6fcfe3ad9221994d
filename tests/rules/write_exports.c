/* Writes one rule in all three forms, in the environment's locale, for
   exports.py.  The arguments are the dimension and the files' stem; a third
   asks for a surface.  Prints
   the locale's decimal mark.  */

#include "tests/support/support.h"
#include <locale.h>

static bool
write_file (const char *stem, const char *extension,
            int (*writer) (FILE *, const gsl_adq_rule *),
            const gsl_adq_rule *r)
{
  char name[FILENAME_MAX];
  snprintf (name, sizeof name, "%s.%s", stem, extension);
  FILE *stream = fopen (name, "wb");
  if (stream == nullptr)
    return false;
  const bool written = writer (stream, r) == GSL_SUCCESS;
  return fclose (stream) == 0 && written;
}

static double
sum (double x[], size_t dim, void *params)
{
  (void)params;
  return x[0] + 0.1 * x[dim - 1];
}

int
main (int argc, char *argv[])
{
  if (argc < 3)
    return EXIT_FAILURE;
  const size_t dim = strtoul (argv[1], nullptr, 10);
  static const double edges[] = { 1, -1e-30, 4, 1e25 };
  setlocale (LC_ALL, "");
  puts (localeconv ()->decimal_point);
  gsl_adq_domain *D = gsl_adq_domain_alloc (dim);
  for (size_t e = 0; e < COUNT (edges); e++)
    {
      double xu[GSL_ADQ_MAX_DIM];
      for (size_t k = 0; k < dim; k++)
        xu[k] = edges[e] * (double)(k + 1);
      gsl_adq_domain_add_box (D, ZEROS, xu);
    }
  if (argc > 3)
    gsl_adq_domain_add_level_set (
        D, &(gsl_monte_function){ sum, dim, nullptr }, 0.7, GSL_ADQ_ON);
  gsl_adq_rule *r = gsl_adq_rule_alloc_tensor (D, 3);
  const bool written
      = write_file (argv[2], "adq", gsl_adq_rule_fwrite, r)
        && write_file (argv[2], "csv", gsl_adq_rule_write_csv, r)
        && write_file (argv[2], "vtk", gsl_adq_rule_write_vtk, r);
  gsl_adq_rule_free (r);
  gsl_adq_domain_free (D);
  return written ? EXIT_SUCCESS : EXIT_FAILURE;
}
