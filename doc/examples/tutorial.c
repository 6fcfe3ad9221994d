/* The mass matrix of a small enriched mesh, from a compressed, stored rule.
   An argument names a file in which to put the points of both rules.  */

#include <gsl/gsl_spline.h>
#include <gsl_adq/gsl_adq.h>
#include <stdlib.h>

/* [mesh] */
enum
{
  VERTICES = 6,
  ELEMENTS = 3,
  BASIS = VERTICES + 1,
  NONE = -1
};

static const double vertex[VERTICES][2]
    = { { 0, 0 }, { 1, 0 }, { 0, 1 }, { 1, 1 }, { 2, 0 }, { 2, 1 } };

/* A square and two triangles.  */
static const int corners[ELEMENTS][4]
    = { { 0, 1, 2, 3 }, { 1, 4, 3, NONE }, { 5, 3, 4, NONE } };

static const double nucleus[2] = { 0.8, 0.35 };

static gsl_adq_domain *
make_mesh (void)
{
  gsl_adq_domain *D = gsl_adq_domain_alloc (2);
  for (size_t e = 0; e < ELEMENTS; e++)
    {
      double rows[8];
      for (size_t i = 0; i < 8 && corners[e][i / 2] != NONE; i++)
        rows[i] = vertex[corners[e][i / 2]][i % 2];
      if (corners[e][3] == NONE)
        gsl_adq_domain_add_simplex (D, rows);
      else
        gsl_adq_domain_add_multilinear (D, rows);
    }
  gsl_adq_domain_add_point (D, nucleus);
  return D;
}
/* [/mesh] */

/* [enrichment] */
static gsl_spline *
make_table (void)
{
  enum
  {
    ROWS = 400
  };
  double r[ROWS], psi[ROWS];
  for (size_t i = 0; i < ROWS; i++)
    {
      r[i] = 1.5 * gsl_pow_2 ((double)i / (ROWS - 1));
      psi[i] = exp (-8 * r[i]); /* stands for an atomic solver's output */
    }
  gsl_spline *table = gsl_spline_alloc (gsl_interp_cspline, ROWS);
  gsl_spline_init (table, r, psi, ROWS);
  return table;
}

static double
enrichment (const gsl_spline *table, double x, double y)
{
  return gsl_spline_eval (table, hypot (x - nucleus[0], y - nucleus[1]), NULL);
}

/* The matrix needs psi times a shape function, and psi squared.  */
static int
integrands (const gsl_adq_batch *in, double values[], void *table)
{
  for (size_t i = 0; i < in->n; i++)
    {
      values[i] = enrichment (table, in->x[i], in->x[in->n + i]);
      values[in->n + i] = values[i] * values[i];
    }
  return 0;
}
/* [/enrichment] */

/* The shape functions of an element at X, and 0 for the other vertices.  */
static void
shape_functions (size_t e, const double x[2], double value[])
{
  const int *own = corners[e];
  const double u = fabs (x[0] - vertex[own[0]][0]),
               v = fabs (x[1] - vertex[own[0]][1]);
  const double both = own[3] == NONE ? 0 : u * v,
               local[] = { 1 - u - v + both, u - both, v - both, both };
  for (size_t i = 0; i < VERTICES; i++)
    value[i] = 0;
  for (size_t i = 0; i < 4 && own[i] != NONE; i++)
    value[own[i]] = local[i];
}

/* [assemble] */
static void
assemble (const gsl_adq_rule *rule, const gsl_spline *table,
          double mass[BASIS][BASIS])
{
  const size_t *offsets = gsl_adq_rule_offsets (rule);
  for (size_t e = 0; e < ELEMENTS; e++)
    for (size_t i = offsets[e]; i < offsets[e + 1]; i++)
      {
        const double *x = gsl_adq_rule_nodes (rule) + 2 * i;
        double value[BASIS];
        shape_functions (e, x, value);
        value[VERTICES] = enrichment (table, x[0], x[1]);
        for (size_t a = 0; a < BASIS; a++)
          for (size_t b = 0; b < BASIS; b++)
            mass[a][b] += gsl_adq_rule_weights (rule)[i] * value[a] * value[b];
      }
}
/* [/assemble] */

static void
plot (FILE *picture, const gsl_adq_rule *rule)
{
  if (picture == NULL)
    return;
  gsl_adq_rule_write_csv (picture, rule);
  fputs ("\n\n", picture);
}

int
main (int argc, char *argv[])
{
  FILE *picture = argc > 1 ? fopen (argv[1], "w") : NULL, *file = tmpfile ();
  if (file == NULL || (argc > 1 && picture == NULL))
    {
      perror ("tutorial");
      exit (EXIT_FAILURE);
    }
  gsl_spline *table = make_table ();
  gsl_adq_domain *D = make_mesh ();

  /* [build] */
  const gsl_adq_batch_function f = { integrands, 2, 2, table };
  double integrals[2];
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  gsl_adq_set_degree (w, 2); /* two linear shape functions */
  gsl_adq_run_batch (&f, D, 1e-9, 0, w, integrals, NULL);
  gsl_adq_rule *rule = gsl_adq_rule_alloc (w);
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
  /* [/build] */
  plot (picture, rule);

  /* [store] */
  gsl_adq_rule_compress (rule, &f, 2);
  gsl_adq_rule_fwrite (file, rule);
  gsl_adq_rule_free (rule);

  rewind (file);
  rule = gsl_adq_rule_fread (file);
  /* [/store] */
  plot (picture, rule);

  double mass[BASIS][BASIS] = { { 0 } };
  assemble (rule, table, mass);
  printf ("%zu points\n", gsl_adq_rule_size (rule));
  for (size_t a = 0; a < BASIS; a++)
    for (size_t b = 0; b < BASIS; b++)
      printf ("%.6f%c", mass[a][b], b + 1 < BASIS ? ' ' : '\n');
  gsl_adq_rule_free (rule);
  gsl_spline_free (table);
  fclose (file);
  return picture != NULL && fclose (picture) != 0;
}
