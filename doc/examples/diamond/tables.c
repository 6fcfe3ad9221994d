/* Prints the manual's tables and plot data for diamond.  The one argument says
   which: energies, lda, vertices, inside or errors.  */

#include "common.h"
#include "poisson.h"
#include <string.h>

#define COUNT(array) (sizeof (array) / sizeof *(array))

/* From lattice sums that use no finite elements.  */
static constexpr double EXACT[]
    = { [SLATER_ATOM] = -69.444967753971, [LDA_ATOM] = -70.323089828 };

/* The paper's counts for its adaptive and tensor rules; 0 where it has none.
 */
static const struct
{
  size_t m;
  double adaptive, tensor;
} PAPER[] = {
  { 1, 48250, 1000e3 },    { 2, 48250, 4096e3 },     { 3, 55875, 1880e3 },
  { 4, 78000, 169e3 },     { 5, 165250, 8000e3 },    { 6, 188875, 27000e3 },
  { 7, 183750, 21952e3 },  { 8, 162000, 624e3 },     { 12, 349000, 1840e3 },
  { 16, 981000, 14020e3 }, { 20, 1549500, 27196e3 }, { 24, 3073750, 46852e3 },
  { 32, 6112000, 0 },
};

static constexpr size_t ORDERS[]
    = { 3,  4,  5,  6,  7,  8,  10, 12, 14,  17,  20, 24,
        28, 34, 40, 48, 56, 68, 80, 96, 112, 136, 160 };

static constexpr double MOST_TENSOR_POINTS = 5e7;
static constexpr double ALLOWED = 0.05;

static quadrature
adaptive (const crystal *c, size_t m, rule_kind kind, double factor)
{
  return (quadrature){ .crystal = c,
                       .m = m,
                       .threads = count_cores (),
                       .kind = kind,
                       .tolerance = factor * default_tolerance (kind, m) };
}

/* Good to about a thousandth of the discretisation error.  */
static solution
converged (const crystal *c, size_t m)
{
  return solve_with (adaptive (c, m, HP_RULE,
                               m < 12   ? 1e-4
                               : m < 24 ? 1e-2
                                        : 1e-1));
}

static void
print_energies (const crystal *c, size_t every)
{
  const double local = local_energy (c), exact = EXACT[c->atom->kind];
  double before[2] = { 0, 0 }, before_m = 0;
  printf ("# %2s %14s %9s %5s %14s %9s %5s\n", "m", "plain", "error", "rate",
          "enriched", "error", "rate");
  for (size_t i = 0; i < COUNT (PAPER); i++)
    {
      if (PAPER[i].m % every != 0)
        continue;
      const solution s = converged (c, PAPER[i].m);
      const double energy[] = { local + s.plain, local + s.enriched },
                   m = (double)PAPER[i].m;
      printf ("%4.0f", m);
      for (size_t b = 0; b < 2; b++)
        {
          printf (" %14.9f %9.2e", energy[b], energy[b] - exact);
          if (before_m == 0)
            printf (" %5s", "-");
          else
            printf (" %5.1f", log (before[b] / (energy[b] - exact))
                                  / log (m / before_m));
          before[b] = energy[b] - exact;
        }
      before_m = m;
      printf ("\n");
    }
}

/* Tensor rules, which keep the integrals of the elements that do not change.
 */
typedef struct
{
  quadrature q;
  element_integrals *integrals;
  double nuclear; /* how many elements hold a nucleus */
} tensor_run;

static tensor_run
start_tensor (const crystal *c, size_t m)
{
  tensor_run t = { adaptive (c, m, TENSOR_RULE, 0),
                   allocate (cube_of (m), sizeof *t.integrals), 0 };
  for (size_t e = 0; e < cube_of (m); e++)
    t.nuclear += element_holds_nucleus (m, e);
  return t;
}

static double
tensor_points (const tensor_run *t, size_t order, size_t nucleus_order)
{
  return ((double)cube_of (t->q.m) - t->nuclear) * (double)cube_of (order)
         + t->nuclear * (double)cube_of (nucleus_order);
}

static double
tensor_energy (tensor_run *t, size_t order, size_t nucleus_order)
{
  const quadrature before = t->q;
  t->q.order = order;
  t->q.nucleus_order = nucleus_order;
  if (order != before.order)
    integrate_elements (&t->q, OTHER_ELEMENTS, t->integrals);
  if (nucleus_order != before.nucleus_order)
    integrate_elements (&t->q, NUCLEAR_ELEMENTS, t->integrals);
  return solve_poisson (t->q.m, t->integrals).enriched;
}

/* The first order, at the nuclei if NUCLEAR and otherwise elsewhere, that is
   within ALLOWED of WANTED, as the next one is; 0 if that takes too many
   points.  FIXED is the other order, or 0 to leave those elements as they are.
 */
static size_t
stable_order (tensor_run *t, bool nuclear, size_t fixed, double wanted,
              double allowed)
{
  bool before = false;
  for (size_t i = 0; i < COUNT (ORDERS); i++)
    {
      const size_t order = nuclear ? fixed : ORDERS[i],
                   nucleus_order = nuclear ? ORDERS[i] : fixed;
      if (!before
          && tensor_points (t, order, nucleus_order) > MOST_TENSOR_POINTS)
        break;
      const bool within
          = fabs (tensor_energy (t, order, nucleus_order) - wanted) <= allowed;
      if (within && before)
        return ORDERS[i - 1];
      before = within;
    }
  return 0;
}

/* The elements without a nucleus get half of the allowance, with an adaptive
   rule standing in at the nuclei.  */
static void
print_tensor_entry (const crystal *c, size_t m, double wanted, double allowed)
{
  tensor_run t = start_tensor (c, m);
  quadrature fine = adaptive (c, m, HP_RULE, 0.01);
  quadrature_build (&fine);
  integrate_elements (&fine, NUCLEAR_ELEMENTS, t.integrals);
  quadrature_free (&fine);
  const size_t order = t.nuclear == (double)cube_of (m)
                           ? ORDERS[0]
                           : stable_order (&t, false, 0, wanted, allowed / 2);
  const size_t nucleus_order
      = order == 0 ? 0 : stable_order (&t, true, order, wanted, allowed);
  if (nucleus_order == 0)
    printf (" %9s %7s", "-", "-");
  else
    printf (" %9.0f %3zu,%3zu", tensor_points (&t, order, nucleus_order),
            t.nuclear == (double)cube_of (m) ? nucleus_order : order,
            nucleus_order);
  free (t.integrals);
}

static void
print_points (const crystal *c, bool at_vertices)
{
  const double exact = EXACT[c->atom->kind] - local_energy (c);
  printf ("# %2s %9s %9s %7s %9s %9s %5s %9s %5s %8s\n", "", "tensor:", "", "",
          "adaptive:", "", "", "", "", "hp over");
  printf ("# %2s %9s %9s %7s %9s %9s %5s %9s %5s %8s\n", "m", "paper", "ours",
          "orders", "paper", "octree", "error", "hp", "error", "paper");
  for (size_t i = 0; i < COUNT (PAPER); i++)
    {
      const size_t m = PAPER[i].m;
      if ((m % 4 == 0) != at_vertices)
        continue;
      const double wanted = converged (c, m).enriched, error = exact - wanted;
      const solution octree = solve_with (adaptive (c, m, OCTREE_RULE, 1)),
                     hp = solve_with (adaptive (c, m, HP_RULE, 1));
      if (PAPER[i].tensor > 0)
        printf ("%4zu %9.0f", m, PAPER[i].tensor);
      else
        printf ("%4zu %9s", m, "-");
      print_tensor_entry (c, m, wanted, ALLOWED * error);
      printf (" %9.0f %9zu %4.1f%% %9zu %4.1f%% %8.2f\n", PAPER[i].adaptive,
              octree.points, 100 * fabs (octree.enriched - wanted) / error,
              hp.points, 100 * fabs (hp.enriched - wanted) / error,
              (double)hp.points / PAPER[i].adaptive);
    }
}

/* A block for each mesh and rule, with a row of points and error for each run.
 */
static void
print_errors (const crystal *c, size_t m)
{
  const double wanted
      = solve_with (adaptive (c, m, HP_RULE, m < 12 ? 1e-5 : 1e-3)).enriched;
  tensor_run t = start_tensor (c, m);
  printf ("# m = %zu: tensor, with three times the order at the nuclei\n", m);
  for (size_t i = 0;
       tensor_points (&t, ORDERS[i], 3 * ORDERS[i]) < MOST_TENSOR_POINTS / 4;
       i++)
    printf ("%.0f %.3g\n", tensor_points (&t, ORDERS[i], 3 * ORDERS[i]),
            fabs (tensor_energy (&t, ORDERS[i], 3 * ORDERS[i]) - wanted));
  free (t.integrals);
  for (rule_kind kind = HP_RULE; kind <= OCTREE_RULE; kind++)
    {
      printf ("\n\n# m = %zu: %s\n", m, kind == HP_RULE ? "hp" : "octree");
      for (int step = 4; step >= (m < 12 ? -5 : -3); step--)
        {
          const solution s
              = solve_with (adaptive (c, m, kind, pow (10, step / 2.0)));
          printf ("%zu %.3g\n", s.points, fabs (s.enriched - wanted));
        }
    }
  printf ("\n\n");
}

int
main (int argc, char *argv[])
{
  const char *table = argc == 2 ? argv[1] : "";
  atom a = atom_make (strcmp (table, "lda") == 0 ? LDA_ATOM : SLATER_ATOM);
  crystal c = crystal_make (&a, DEFAULT_RC, true);
  setvbuf (stdout, nullptr, _IOLBF, 0);
  if (strcmp (table, "energies") == 0 || a.kind == LDA_ATOM)
    print_energies (&c, a.kind == LDA_ATOM ? 4 : 1);
  else if (strcmp (table, "vertices") == 0 || strcmp (table, "inside") == 0)
    print_points (&c, strcmp (table, "vertices") == 0);
  else if (strcmp (table, "errors") == 0)
    {
      print_errors (&c, 4);
      print_errors (&c, 16);
    }
  else
    fail ("usage: tables energies|lda|vertices|inside|errors");
  crystal_free (&c);
  atom_free (&a);
  return EXIT_SUCCESS;
}
