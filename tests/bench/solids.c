/* Level sets as real codes have them: how often hp is wrong on seeded sets,
   and what planes, many balls and smooth surfaces cost.  No fix has seen the
   seeds.  Arguments give another first seed and a number of runs, and list
   the runs that are false or give up.  */

#include "tests/support/solids.h"
#include "clock.h"
#include "curved.h"
#include "tests/support/balls.h"

#include <sys/wait.h>
#include <unistd.h>

enum
{
  FIRST_SEED = 800000000,
  RUNS = 5000,
  PLANE_GRID = 8,
  MOMENTS = 10, /* of total degree 2 */
  HIGHEST_ORDER = 8,
  BALL_GRID = 16,
  BALL_SEED = 1,
  FINE_GRID = 32,
  SAMPLED_CELLS = 100
};

static constexpr double SPAN = 0.3; /* seconds of repeats */
static constexpr double ELEMENT_TOLERANCE = 1e-6;
static constexpr double BALL_TOLERANCE = 1e-8;
static constexpr double ROUNDING = 1e-10; /* of a sliver's moments */

static const gsl_adq_batch_function ONE = { one, 3, 1, nullptr };

typedef struct
{
  const char *name;
  bool is_solid;
  size_t runs, gave_up, wrong[2];
  double worst, seconds;
  geometric_mean points, rule_size;
} score;

static void
add_run (score *s, const solid_outcome *o, double seconds)
{
  s->runs++;
  s->seconds += seconds;
  s->gave_up += o->status != GSL_SUCCESS;
  if (o->status != GSL_SUCCESS)
    return;
  mean_add (&s->points, fmax (1, (double)o->points));
  mean_add (&s->rule_size, fmax (1, (double)o->rule_size));
  for (size_t i = 0; i < 2; i++)
    {
      s->wrong[i] += !(o->miss[i] <= 1);
      s->worst = worse (s->worst, o->miss[i]);
    }
}

static void
print_score (const score *s, const char *part)
{
  if (s->runs > 0)
    printf ("%-14s %-5s %-7s %5zu %8zu %6zu %12zu %8.2g %7.0f %6.0f %7.1f\n",
            s->name, s->is_solid ? "solid" : "", part, s->runs, s->gave_up,
            s->wrong[0], s->wrong[1], s->worst, mean_of (s->points),
            mean_of (s->rule_size), 1e3 * s->seconds / (double)s->runs);
}

static void
honesty (unsigned long first, unsigned long runs, bool lists)
{
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (SOLID_LIMIT);
  score scores[SOLID_ROWS][2] = {}, all = { .name = "ALL" };
  for (unsigned long seed = first; seed < first + runs; seed++)
    {
      const solid_case c = solid_draw (seed);
      const double start = seconds_now ();
      const solid_outcome o = solid_run (&c, w);
      const double seconds = seconds_now () - start;
      score *s = &scores[c.row][c.is_surface];
      s->name = solid_names[c.kind];
      s->is_solid = c.is_solid;
      add_run (s, &o, seconds);
      add_run (&all, &o, seconds);
      if (lists && !solid_is_right (&o))
        {
          solid_describe (&c, stdout);
          printf (": status %d, misses %.2g and %.2g\n", o.status, o.miss[0],
                  o.miss[1]);
          fflush (stdout);
        }
    }
  printf ("%-28s %5s %8s %6s %12s %8s %7s %6s %7s\n", "Set", "Runs", "Gave up",
          "False", "False rules", "Worst", "Points", "Rule", "ms");
  for (size_t i = 0; i < 2 * (size_t)SOLID_ROWS; i++)
    print_score (&scores[i / 2][i % 2], i % 2 ? "surface" : "volume");
  print_score (&all, "");
  fflush (stdout);
  gsl_adq_workspace_free (w);
}

typedef struct
{
  gsl_adq_workspace *w;
  gsl_adq_domain *D;
  double epsrel;
  size_t order;       /* of a tensor rule; 0 for a run and its rule */
  gsl_adq_rule *rule; /* the latest */
  double result;      /* NaN if the run gave up */
} job;

static void
make_rule (void *context)
{
  job *j = context;
  gsl_adq_rule_free (j->rule);
  if (j->order == 0
      && gsl_adq_run_batch (&ONE, j->D, 0, j->epsrel, j->w, &j->result,
                            nullptr)
             != GSL_SUCCESS)
    j->result = NAN;
  j->rule = j->order == 0 ? gsl_adq_rule_alloc (j->w)
                          : gsl_adq_rule_alloc_tensor (j->D, j->order);
}

static double
time_each (job *j)
{
  return best_time (make_rule, j, SPAN) / (double)gsl_adq_domain_size (j->D);
}

static void
end_job (job *j)
{
  gsl_adq_rule_free (j->rule);
  gsl_adq_domain_free (j->D);
}

static size_t
points_in (const gsl_adq_rule *r, size_t e)
{
  return r == nullptr
             ? 0
             : gsl_adq_rule_offsets (r)[e + 1] - gsl_adq_rule_offsets (r)[e];
}

static double
plane (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return 0.36 * x[0] + 0.48 * x[1] + 0.8 * x[2] - 0.8137;
}

/* The tetrahedra that the plane cuts, or those wholly below it.  */
static nodal_mesh
tetrahedra (bool are_cut)
{
  nodal_mesh m = nodal_alloc (GRID_OF_SIMPLICES, 3, PLANE_GRID, NO_AXIS);
  size_t kept = 0;
  for (size_t e = 0; e < m.elements; e++)
    {
      size_t below = 0;
      memmove (m.vertices + 4 * kept, m.vertices + 4 * e,
               4 * sizeof *m.vertices);
      for (size_t i = 4 * kept; i < 4 * kept + 4; i++)
        {
          m.values[i] = plane (m.vertices[i], 3, nullptr);
          below += m.values[i] < 0;
        }
      kept += are_cut ? below % 4 != 0 : below == 4;
    }
  m.elements = kept;
  return m;
}

static gsl_adq_domain *
below_plane (const nodal_mesh *m, bool is_nodal)
{
  gsl_adq_domain *D = nodal_domain (m);
  if (is_nodal)
    gsl_adq_domain_add_level_set_nodal (D, m->values, 0, GSL_ADQ_BELOW);
  else
    gsl_adq_domain_add_level_set (
        D, &(gsl_monte_function){ plane, 3, nullptr }, 0, GSL_ADQ_BELOW);
  return D;
}

typedef struct
{
  const nodal_mesh *m;
  double (*x)[3], *weights;
  size_t *offsets;
} textbook;

static void
split_all (void *context)
{
  const textbook *t = context;
  for (size_t e = 0, n = 0; e < t->m->elements; e++)
    {
      n += split_rule (3, t->m->vertices + 4 * e, t->m->values + 4 * e,
                       t->x + n, t->weights + n);
      t->offsets[e + 1] = n;
    }
}

/* In coordinates that make a box of the grid a unit cube.  */
static void
add_moments (const double x[3], const double origin[3], double weight,
             double sums[MOMENTS])
{
  double y[4] = { 1 };
  for (size_t k = 0; k < 3; k++)
    y[k + 1] = PLANE_GRID * (x[k] - origin[k]);
  for (size_t a = 0, i = 0; a < 4; a++)
    for (size_t b = 0; b <= a; b++)
      sums[i++] += weight * y[a] * y[b];
}

/* Each element's are relative to the volume that it keeps.  */
static double
worst_moment (const gsl_adq_rule *r, const textbook *t)
{
  double worst = r == nullptr ? NAN : 0;
  for (size_t e = 0; r != nullptr && e < t->m->elements; e++)
    {
      const double *origin = t->m->vertices[4 * e];
      double got[MOMENTS] = {}, wanted[MOMENTS] = {};
      for (size_t i = gsl_adq_rule_offsets (r)[e];
           i < gsl_adq_rule_offsets (r)[e + 1]; i++)
        add_moments (gsl_adq_rule_nodes (r) + 3 * i, origin,
                     gsl_adq_rule_weights (r)[i], got);
      for (size_t i = t->offsets[e]; i < t->offsets[e + 1]; i++)
        add_moments (t->x[i], origin, t->weights[i], wanted);
      for (size_t i = 0; i < MOMENTS; i++)
        worst = worse (worst, fabs (got[i] - wanted[i]) / wanted[0]);
    }
  return worst;
}

static void
print_plane (const char *name, job *j, const textbook *t, double other)
{
  const double each = time_each (j);
  size_t most = 0;
  for (size_t e = 0; e < t->m->elements; e++)
    most = GSL_MAX (most, points_in (j->rule, e));
  printf ("%-30s %8.1e %11zu %8.2f %8.3f %6.1f\n", name,
          j->order == 0 && isnan (j->result) ? NAN : worst_moment (j->rule, t),
          most, 1e6 * each, 1e6 * other, each / other);
}

static void
planes (gsl_adq_workspace *w)
{
  nodal_mesh cut = tetrahedra (true), whole = tetrahedra (false);
  const size_t room = (cut.elements + 1) * MOST_SPLIT_POINTS;
  textbook t
      = { &cut, calloc (room, sizeof *t.x), calloc (room, sizeof *t.weights),
          calloc (cut.elements + 1, sizeof *t.offsets) };
  if (t.x == nullptr || t.weights == nullptr || t.offsets == nullptr)
    abort ();
  const double split = best_time (split_all, &t, SPAN) / (double)cut.elements;
  gsl_adq_set_degree (w, 2);
  printf ("\n%-30s %8s %11s %8s %8s %6s\n", "A plane through tetrahedra",
          "Error", "Most points", "us", "Other us", "Ratio");
  for (size_t i = 0; i < 2; i++)
    {
      const char *form = i == 0 ? "nodal" : "callback";
      job j = { .w = w,
                .D = below_plane (&cut, i == 0),
                .epsrel = ELEMENT_TOLERANCE },
          uncut = j;
      uncut.D = below_plane (&whole, i == 0);
      char name[64];
      snprintf (name, sizeof name, "%s, run and rule", form);
      print_plane (name, &j, &t, time_each (&uncut));
      do
        {
          j.order++;
          make_rule (&j);
        }
      while (j.order < HIGHEST_ORDER
             && !(worst_moment (j.rule, &t) < ROUNDING));
      snprintf (name, sizeof name, "%s, tensor of order %zu", form, j.order);
      print_plane (name, &j, &t, split);
      end_job (&j);
      end_job (&uncut);
    }
  printf ("The other is an uncut element for a run, and the textbook split "
          "for a tensor rule\n");
  fflush (stdout);
  free (t.x);
  free (t.weights);
  free (t.offsets);
  nodal_free (&cut);
  nodal_free (&whole);
}

static job
run_balls (const balls *b, size_t cuts, gsl_adq_part part,
           gsl_adq_workspace *w)
{
  job j = { .w = w, .D = cube_mesh (3, cuts), .epsrel = BALL_TOLERANCE };
  balls_cut (b, j.D, part);
  make_rule (&j);
  return j;
}

/* Timed on the cells that the surface passes through, alone.  Stores the
   errors on the whole grid.  Index 0 is the volume, and 1 the surface.  */
static size_t
measure_balls (const balls *b, gsl_adq_workspace *w, double errors[2],
               double each[2])
{
  nodal_mesh m = nodal_alloc (GRID_OF_BOXES, 3, BALL_GRID, NO_AXIS);
  job whole[] = { run_balls (b, BALL_GRID, GSL_ADQ_BELOW, w),
                  run_balls (b, BALL_GRID, GSL_ADQ_ON, w) };
  size_t cells = 0;
  for (size_t i = 0; i < 2; i++)
    {
      const double exact = balls_measure (b, i == 1);
      errors[i] = worse (fabs (whole[i].result / exact - 1),
                         fabs (weight_sum (whole[i].rule) / exact - 1));
      job j = { .w = w,
                .D = gsl_adq_domain_alloc (3),
                .epsrel = BALL_TOLERANCE };
      for (size_t e = 0; e < m.elements; e++)
        if (points_in (whole[1].rule, e) > 0)
          nodal_add_element (&m, e, j.D);
      cells = gsl_adq_domain_size (j.D);
      balls_cut (b, j.D, i == 1 ? GSL_ADQ_ON : GSL_ADQ_BELOW);
      each[i] = time_each (&j);
      end_job (&j);
      end_job (&whole[i]);
    }
  nodal_free (&m);
  return cells;
}

/* In a process of its own, whose peak is not that of the tables before.  */
static void
print_memory (const balls *b, size_t cuts)
{
  const pid_t child = fork ();
  if (child == 0)
    {
      const double before = peak_megabytes ();
      gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
      job j = run_balls (b, cuts, GSL_ADQ_BELOW, w);
      printf ("Their volume and its rule on %zu^3 boxes: peak %.0f MB, from "
              "%.0f%s\n",
              cuts, peak_megabytes (), before,
              isnan (j.result) ? "; gave up" : "");
      end_job (&j);
      gsl_adq_workspace_free (w);
      exit (EXIT_SUCCESS);
    }
  int status;
  if (child < 0 || waitpid (child, &status, 0) < 0 || status != 0)
    printf ("The memory on %zu^3 boxes could not be measured\n", cuts);
  fflush (stdout);
}

static void
unions (void)
{
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  const balls many = balls_draw (MOST_BALLS, BALL_SEED),
              lone = balls_draw (1, BALL_SEED);
  double errors[2], each[2], lone_each[2];
  measure_balls (&lone, w, errors, lone_each);
  const size_t cells = measure_balls (&many, w, errors, each);
  gsl_adq_workspace_free (w);
  printf ("\n%-18s %8s %9s %9s %11s %6s\n", "200 balls at 1e-8", "Error",
          "Cut cells", "us each", "In one ball", "Ratio");
  for (size_t i = 0; i < 2; i++)
    printf ("%-18s %8.1e %9zu %9.0f %11.0f %6.1f\n",
            i == 1 ? "surface" : "volume", errors[i], cells, 1e6 * each[i],
            1e6 * lone_each[i], each[i] / lone_each[i]);
  fflush (stdout);
  print_memory (&many, BALL_GRID);
  print_memory (&many, FINE_GRID);
}

typedef struct
{
  const char *name;
  double (*phi) (double[], size_t, void *);
  double lo, hi;
  size_t calls;
} counted;

static double
count_phi (double x[], size_t dim, void *params)
{
  counted *s = params;
  s->calls++;
  return s->phi (x, dim, nullptr);
}

/* An even sample of the cells that have points of SURFACE, or of the rest.  */
static gsl_adq_domain *
sample_cells (const counted *s, const gsl_adq_rule *surface, bool are_cut)
{
  const size_t elements = gsl_adq_rule_elements (surface);
  gsl_adq_domain *D = gsl_adq_domain_alloc (3);
  size_t count = 0, seen = 0;
  for (size_t e = 0; e < elements; e++)
    count += (points_in (surface, e) > 0) == are_cut;
  for (size_t e = 0; e < elements; e++)
    if ((points_in (surface, e) > 0) == are_cut
        && seen++ * SAMPLED_CELLS >= gsl_adq_domain_size (D) * count)
      {
        double v[3 * MOST_CORNERS];
        grid_element (GRID_OF_BOXES, 3, FINE_GRID, e, v);
        for (size_t i = 0; i < COUNT (v); i++)
          v[i] = s->lo + (s->hi - s->lo) * v[i];
        gsl_adq_domain_add_box (D, v, v + COUNT (v) - 3);
      }
  return D;
}

static void
print_calls (counted *s, const gsl_adq_rule *surface, gsl_adq_part part,
             gsl_adq_workspace *w)
{
  double calls[2], points = 0;
  for (size_t is_cut = 0; is_cut < 2; is_cut++)
    {
      job j = { .w = w,
                .D = sample_cells (s, surface, is_cut),
                .epsrel = ELEMENT_TOLERANCE };
      const double cells = (double)gsl_adq_domain_size (j.D);
      gsl_adq_domain_add_level_set (
          j.D, &(gsl_monte_function){ count_phi, 3, s }, 0, part);
      s->calls = 0;
      make_rule (&j);
      calls[is_cut] = isnan (j.result) ? NAN : (double)s->calls / cells;
      points = (double)gsl_adq_rule_size (j.rule) / cells;
      end_job (&j);
    }
  printf (" %11.0f %13.0f %7.0f\n", calls[1], calls[0], points);
}

static void
smooth_surfaces (gsl_adq_workspace *w)
{
  counted sets[] = { { "ellipsoid", ellipsoid, -1.1, 1.1, 0 },
                     { "torus", torus, -1.1, 1.1, 0 },
                     { "gyroid", gyroid, 0, 2 * M_PI, 0 } };
  printf ("\n%-18s %6s %11s %13s %7s\n", "For a cell of 32^3", "Degree",
          "Phi, if cut", "Phi, if uncut", "Points");
  for (counted *s = sets; s < sets + COUNT (sets); s++)
    {
      job all = { .D = grid_of (GRID_OF_BOXES, 3, FINE_GRID, s->lo, s->hi),
                  .order = 1 };
      gsl_adq_domain_add_level_set (
          all.D, &(gsl_monte_function){ s->phi, 3, nullptr }, 0, GSL_ADQ_ON);
      make_rule (&all);
      for (size_t is_surface = 0; is_surface < 2; is_surface++)
        for (size_t degree = 2; degree <= 6; degree += 2)
          {
            gsl_adq_set_degree (w, degree);
            printf ("%-9s %-8s %6zu", s->name,
                    is_surface ? "surface" : "volume", degree);
            print_calls (s, all.rule, is_surface ? GSL_ADQ_ON : GSL_ADQ_BELOW,
                         w);
          }
      end_job (&all);
    }
  fflush (stdout);
}

int
main (int argc, char *argv[])
{
  gsl_set_error_handler_off ();
  honesty (argc > 1 ? strtoul (argv[1], nullptr, 10) : FIRST_SEED,
           argc > 2 ? strtoul (argv[2], nullptr, 10) : RUNS, argc > 1);
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  gsl_adq_set_scope (w, GSL_ADQ_EACH_ELEMENT);
  planes (w);
  unions ();
  smooth_surfaces (w);
  gsl_adq_workspace_free (w);
  return EXIT_SUCCESS;
}
