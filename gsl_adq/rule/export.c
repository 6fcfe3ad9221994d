/* Rules as text, the same in every locale.  */

#include "rule.h"

#include <ctype.h>

/* VTK's points have three coordinates; any others become point data.  */
enum
{
  VTK_DIM = 3,
  VTK_VERTEX = 1
};

/* Seventeen digits give back the same double.  A locale's decimal mark may be
   several bytes, none of which is a digit.  */
static void
put_number (FILE *stream, double x, char after)
{
  char text[64];
  const char *c = text;
  snprintf (text, sizeof text, "%.17g", x);
  while (*c == '-' || isdigit ((unsigned char)*c))
    putc (*c++, stream);
  if (*c != '\0' && *c != 'e' && isfinite (x))
    {
      putc ('.', stream);
      while (!isdigit ((unsigned char)*c))
        c++;
    }
  fprintf (stream, "%s%c", c, after);
}

void
adq_rule_write_csv (FILE *stream, const gsl_adq_rule *r)
{
  const size_t dim = r->domain.dim, *offsets = gsl_adq_rule_offsets (r);
  fputs ("element,", stream);
  for (size_t k = 0; k < dim; k++)
    fprintf (stream, "x%zu,", k);
  fputs ("weight", stream);
  for (size_t k = 0; r->is_surface && k < dim; k++)
    fprintf (stream, ",n%zu", k);
  putc ('\n', stream);
  for (size_t e = 0; e < gsl_adq_rule_elements (r); e++)
    for (size_t i = offsets[e]; i < offsets[e + 1] && !ferror (stream); i++)
      {
        fprintf (stream, "%zu,", r->first_element + e);
        for (size_t k = 0; k < dim; k++)
          put_number (stream, gsl_adq_rule_nodes (r)[i * dim + k], ',');
        put_number (stream, gsl_adq_rule_weights (r)[i],
                    r->is_surface ? ',' : '\n');
        for (size_t k = 0; r->is_surface && k < dim; k++)
          put_number (stream, gsl_adq_rule_normals (r)[i * dim + k],
                      k + 1 < dim ? ',' : '\n');
      }
}

static void
put_column (FILE *stream, const double x[], size_t count, size_t stride)
{
  for (size_t i = 0; i < count && !ferror (stream); i++)
    put_number (stream, x[i * stride], '\n');
}

static void
put_vectors (FILE *stream, const double x[], size_t count, size_t dim)
{
  for (size_t i = 0; i < count && !ferror (stream); i++)
    for (size_t k = 0; k < VTK_DIM; k++)
      put_number (stream, k < dim ? x[i * dim + k] : 0,
                  k + 1 < VTK_DIM ? ' ' : '\n');
}

void
adq_rule_write_vtk (FILE *stream, const gsl_adq_rule *r)
{
  const size_t dim = r->domain.dim, n = r->size,
               *offsets = gsl_adq_rule_offsets (r);
  const double *nodes = gsl_adq_rule_nodes (r);
  fprintf (stream,
           "# vtk DataFile Version 3.0\ngsl_adq quadrature rule\nASCII\n"
           "DATASET UNSTRUCTURED_GRID\nPOINTS %zu double\n",
           n);
  put_vectors (stream, nodes, n, dim);
  fprintf (stream, "CELLS %zu %zu\n", n, 2 * n);
  for (size_t i = 0; i < n && !ferror (stream); i++)
    fprintf (stream, "1 %zu\n", i);
  fprintf (stream, "CELL_TYPES %zu\n", n);
  for (size_t i = 0; i < n && !ferror (stream); i++)
    fprintf (stream, "%d\n", VTK_VERTEX);
  fprintf (stream,
           "POINT_DATA %zu\nSCALARS weight double 1\nLOOKUP_TABLE default\n",
           n);
  put_column (stream, gsl_adq_rule_weights (r), n, 1);
  if (r->is_surface)
    {
      fputs ("VECTORS normal double\n", stream);
      put_vectors (stream, gsl_adq_rule_normals (r), n, dim);
    }
  /* VTK's own reader drops any further SCALARS.  */
  fprintf (stream, "FIELD rest %zu\nelement 1 %zu long\n",
           1 + (r->is_surface ? 2 : 1) * (adq_larger (dim, VTK_DIM) - VTK_DIM),
           n);
  for (size_t e = 0; e < gsl_adq_rule_elements (r); e++)
    for (size_t i = offsets[e]; i < offsets[e + 1] && !ferror (stream); i++)
      fprintf (stream, "%zu\n", r->first_element + e);
  for (size_t k = VTK_DIM; k < dim; k++)
    {
      fprintf (stream, "x%zu 1 %zu double\n", k, n);
      put_column (stream, nodes + k, n, dim);
      if (!r->is_surface)
        continue;
      fprintf (stream, "n%zu 1 %zu double\n", k, n);
      put_column (stream, gsl_adq_rule_normals (r) + k, n, dim);
    }
}
