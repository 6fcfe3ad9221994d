/* Cut cells: how often hp is wrong on seeded curved sets, the size of its
   rules, and its time.  No fix has seen the seeds.  Arguments give another
   first seed and a number of runs.  */

#include "tests/support/cuts.h"
#include "clock.h"
#include "curved.h"

enum
{
  FIRST_SEED = 700000000,
  RUNS = 2400,
  GRID = 16
};

typedef struct
{
  size_t runs, gave_up, wrong[2], strays;
  double worst;
  geometric_mean points, rule_size;
} score;

static void
add_run (score *s, const cut_outcome *o)
{
  s->runs++;
  s->gave_up += o->status != GSL_SUCCESS;
  s->strays += o->strays;
  if (o->status != GSL_SUCCESS)
    return;
  mean_add (&s->points, (double)o->points);
  mean_add (&s->rule_size, (double)o->rule_size);
  for (size_t i = 0; i < 2; i++)
    {
      s->wrong[i] += o->miss[i] > 1;
      s->worst = fmax (s->worst, o->miss[i]);
    }
}

static void
print_score (const char *name, const char *part, const score *s)
{
  printf ("%-9s %-8s %5zu %8zu %6zu %12zu %6.2g %7zu %8.0f %7.0f\n", name,
          part, s->runs, s->gave_up, s->wrong[0], s->wrong[1], s->worst,
          s->strays, mean_of (s->points), mean_of (s->rule_size));
}

static void
honesty (gsl_adq_workspace *w, unsigned long first, unsigned long runs)
{
  score scores[CUT_KINDS][2] = { 0 }, all = { 0 };
  for (unsigned long seed = first; seed < first + runs; seed++)
    {
      cut_case c = cut_draw (seed);
      const cut_outcome o = cut_run (&c, w);
      add_run (&scores[c.kind][c.is_surface], &o);
      add_run (&all, &o);
    }
  printf ("%-18s %5s %8s %6s %12s %6s %7s %8s %7s\n", "Set", "Runs", "Gave up",
          "False", "False rules", "Worst", "Strays", "Points", "Rule");
  for (size_t i = 0; i < 2 * (size_t)CUT_KINDS; i++)
    print_score (cut_names[i / 2], i % 2 ? "surface" : "volume",
                 &scores[i / 2][i % 2]);
  print_score ("ALL", "", &all);
}

typedef struct
{
  const char *name;
  gsl_monte_function phi;
  gsl_adq_part part;
  double exact;
} shape;

static gsl_adq_domain *
grid_for (const shape *s, size_t cuts, gsl_adq_part part)
{
  const bool periodic = s->phi.f == gyroid;
  gsl_adq_domain *D = grid_of (GRID_OF_BOXES, s->phi.dim, cuts,
                               periodic ? 0 : -1.1, periodic ? 2 * M_PI : 1.1);
  gsl_adq_domain_add_level_set (D, &s->phi, 0, part);
  return D;
}

/* Marks the elements that the surface passes through, and counts them.  */
static size_t
find_cut_cells (const shape *s, bool is_cut[])
{
  gsl_adq_domain *D = grid_for (s, GRID, GSL_ADQ_ON);
  gsl_adq_rule *r = gsl_adq_rule_alloc_tensor (D, 1);
  size_t count = 0;
  for (size_t e = 0; e < gsl_adq_domain_size (D); e++)
    count += is_cut[e]
        = gsl_adq_rule_offsets (r)[e + 1] > gsl_adq_rule_offsets (r)[e];
  gsl_adq_rule_free (r);
  gsl_adq_domain_free (D);
  return count;
}

static const shape SHAPES[] = {
  { "ellipsoid", { ellipsoid, 3, nullptr }, GSL_ADQ_BELOW, 2 * M_PI / 9 },
  { "its surface", { ellipsoid, 3, nullptr }, GSL_ADQ_ON, 4.400809564664970 },
  { "ellipse", { ellipsoid, 2, nullptr }, GSL_ADQ_BELOW, M_PI / 2 },
  { "its perimeter",
    { ellipsoid, 2, nullptr },
    GSL_ADQ_ON,
    4.844224110273838 },
  { "torus",
    { torus, 3, nullptr },
    GSL_ADQ_BELOW,
    2 * M_PI * M_PI * 0.7 * 0.09 },
  { "its surface",
    { torus, 3, nullptr },
    GSL_ADQ_ON,
    4 * M_PI * M_PI * 0.7 * 0.3 },
  { "gyroid", { gyroid, 3, nullptr }, GSL_ADQ_BELOW, 148.017531029091 }
};

static void
sizes (gsl_adq_workspace *w)
{
  static bool is_cut[GRID * GRID * GRID];
  geometric_mean mean[3] = { 0 };
  double worst = 0;
  printf ("\n%-24s %7s %7s %7s\n", "Points in a cut cell at", "1e-6", "1e-8",
          "1e-10");
  for (const shape *s = SHAPES; s < SHAPES + COUNT (SHAPES); s++)
    {
      const gsl_adq_batch_function f = { one, s->phi.dim, 1, nullptr };
      const size_t cut_cells = find_cut_cells (s, is_cut);
      gsl_adq_domain *D = grid_for (s, GRID, s->part);
      printf ("%-24s", s->name);
      for (size_t i = 0; i < 3; i++)
        {
          const double epsrel = pow (100, -3.0 - (double)i);
          double y, points = 0;
          const int status
              = gsl_adq_run_batch (&f, D, 0, epsrel, w, &y, nullptr);
          gsl_adq_rule *r = gsl_adq_rule_alloc (w);
          const size_t *offsets = gsl_adq_rule_offsets (r);
          for (size_t e = 0; e < gsl_adq_domain_size (D); e++)
            points += is_cut[e] ? (double)(offsets[e + 1] - offsets[e]) : 0;
          worst = worse (worst,
                         status != GSL_SUCCESS
                             ? INFINITY
                             : fabs (weight_sum (r) / s->exact - 1) / epsrel);
          mean_add (&mean[i], points / (double)cut_cells);
          printf (" %7.1f", points / (double)cut_cells);
          gsl_adq_rule_free (r);
        }
      printf ("\n");
      gsl_adq_domain_free (D);
    }
  printf (
      "%-24s %7.1f %7.1f %7.1f\nThe worst rule has %.2g of its tolerance\n",
      "geometric mean", mean_of (mean[0]), mean_of (mean[1]),
      mean_of (mean[2]), worst);
}

static int
smooth (const gsl_adq_batch *in, double values[], void *params)
{
  const double *x = in->x, *y = x + in->n, *z = y + in->n;
  (void)params;
  for (size_t i = 0; i < in->n; i++)
    values[i] = 1 / (4 + x[i] + y[i] * z[i]);
  return 0;
}

typedef struct
{
  gsl_adq_workspace *w;
  gsl_adq_domain *D;
} timed;

static void
run_smooth (void *context)
{
  const timed *t = context;
  double y;
  if (gsl_adq_run_batch (&(gsl_adq_batch_function){ smooth, 3, 1, nullptr },
                         t->D, 0, 1e-8, t->w, &y, nullptr)
      != GSL_SUCCESS)
    printf ("The timed run gave up\n");
}

/* Each is timed on a domain of such elements alone.  */
static void
cell_times (gsl_adq_workspace *w)
{
  static bool is_cut[GRID * GRID * GRID];
  const size_t cut_cells = find_cut_cells (SHAPES, is_cut);
  timed plain = { w, grid_of (GRID_OF_BOXES, 3, GRID, -1.1, 1.1) },
        cut = { w, gsl_adq_domain_alloc (3) };
  for (size_t e = 0; e < COUNT (is_cut); e++)
    {
      double lo[3], hi[3];
      for (size_t k = 0, rest = e; k < 3; k++, rest /= GRID)
        {
          lo[k] = -1.1 + 2.2 * ((double)(rest % GRID) / GRID);
          hi[k] = -1.1 + 2.2 * ((double)(rest % GRID + 1) / GRID);
        }
      if (is_cut[e])
        gsl_adq_domain_add_box (cut.D, lo, hi);
    }
  gsl_adq_domain_add_level_set (cut.D, &SHAPES->phi, 0, GSL_ADQ_BELOW);
  const double uncut
      = best_time (run_smooth, &plain, 1) / (GRID * GRID * GRID),
      each = best_time (run_smooth, &cut, 1) / (double)cut_cells;
  printf ("\nA cut cell of the ellipsoid at 1e-8 takes %.1f us, and an uncut "
          "one %.2f: %.1f times\n",
          1e6 * each, 1e6 * uncut, each / uncut);
  gsl_adq_domain_free (plain.D);
  gsl_adq_domain_free (cut.D);
}

static void
growth (void)
{
  for (size_t cuts = 25; cuts <= 100; cuts *= 2)
    {
      timed t = { gsl_adq_workspace_alloc (ROOMY_LIMIT),
                  grid_for (SHAPES, cuts, GSL_ADQ_ACROSS) };
      const double elements = (double)gsl_adq_domain_size (t.D),
                   start = seconds_now ();
      run_smooth (&t);
      printf ("Across it, on %7.0f elements: %5.2f us each; peak %4.0f MB\n",
              elements, 1e6 * (seconds_now () - start) / elements,
              peak_megabytes ());
      gsl_adq_domain_free (t.D);
      gsl_adq_workspace_free (t.w);
    }
}

int
main (int argc, char *argv[])
{
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  gsl_set_error_handler_off ();
  honesty (w, argc > 1 ? strtoul (argv[1], nullptr, 10) : FIRST_SEED,
           argc > 2 ? strtoul (argv[2], nullptr, 10) : RUNS);
  sizes (w);
  cell_times (w);
  gsl_adq_workspace_free (w);
  growth ();
  return EXIT_SUCCESS;
}
