/* The all-electron Coulomb energy of diamond, by enriched finite elements.  */

#include "common.h"
#include "poisson.h"
#include <errno.h>
#include <string.h>

enum
{
  MOST_MESH = 64
};

static const char HELP[]
    = "usage: diamond --mesh M [OPTION]...\n"
      "Prints the Coulomb energy of diamond, in hartree an atom.\n\n"
      "  --mesh M                 M^3 cubic serendipity elements, M from 1 to "
      "64\n"
      "  --atom slater|lda        the atomic density (slater)\n"
      "  --basis enriched|plain   with or without the enrichments (enriched)\n"
      "  --rule octree|hp|tensor  how each element's rule is made (hp)\n"
      "  --tol T                  octree's or hp's absolute tolerance (one "
      "that\n"
      "                           keeps within 5% of the discretisation "
      "error)\n"
      "  --order N                a tensor rule's points on each axis (5)\n"
      "  --nucleus-order N        the same, in elements that hold a nucleus "
      "(N)\n"
      "  --rc R                   the neutralising radius, up to 1.4614 "
      "(1.4)\n"
      "  --taper on|off           off makes the enrichments exact (on)\n"
      "  --threads N              from 1 to 1024, or 0 for all cores (1)\n";

typedef struct
{
  quadrature q;
  atom_kind atom;
  bool plain, untapered;
  double rc;
} options;

static double
number_in (const char *name, const char *text, double lo, double hi)
{
  char *end;
  errno = 0;
  const double value = strtod (text, &end);
  if (end == text || *end != '\0' || errno != 0
      || !(value >= lo && value <= hi))
    fail ("%s needs a number from %g to %g, not '%s'", name, lo, hi, text);
  return value;
}

static size_t
count_in (const char *name, const char *text, double lo, double hi)
{
  const double value = number_in (name, text, lo, hi);
  if (value != floor (value))
    fail ("%s needs a whole number, not '%s'", name, text);
  return (size_t)value;
}

/* The place of TEXT among CHOICES, which are separated by bars.  */
static int
choice_of (const char *name, const char *text, const char *choices)
{
  const char *word = choices;
  for (int place = 0; *word != '\0'; place++)
    {
      const size_t length = strcspn (word, "|");
      if (strlen (text) == length && strncmp (word, text, length) == 0)
        return place;
      word += length + (word[length] == '|');
    }
  fail ("%s needs one of %s, not '%s'", name, choices, text);
}

static void
set_option (options *o, const char *name, const char *text)
{
  if (strcmp (name, "--mesh") == 0)
    o->q.m = count_in (name, text, 1, MOST_MESH);
  else if (strcmp (name, "--atom") == 0)
    o->atom = (atom_kind)choice_of (name, text, "slater|lda");
  else if (strcmp (name, "--basis") == 0)
    o->plain = choice_of (name, text, "enriched|plain");
  else if (strcmp (name, "--rule") == 0)
    o->q.kind = (rule_kind)choice_of (name, text, "hp|octree|tensor");
  else if (strcmp (name, "--tol") == 0)
    o->q.tolerance = number_in (name, text, 1e-15, 1e3);
  else if (strcmp (name, "--order") == 0)
    o->q.order = count_in (name, text, 1, 400);
  else if (strcmp (name, "--nucleus-order") == 0)
    o->q.nucleus_order = count_in (name, text, 1, 400);
  else if (strcmp (name, "--rc") == 0)
    o->rc = number_in (name, text, 0.1, LARGEST_RC);
  else if (strcmp (name, "--taper") == 0)
    o->untapered = choice_of (name, text, "on|off");
  else if (strcmp (name, "--threads") == 0)
    o->q.threads = count_in (name, text, 0, GSL_ADQ_MAX_THREADS);
  else
    fail ("unknown option '%s'; try --help", name);
}

static options
read_options (int argc, char *argv[])
{
  options o = { .q = { .threads = 1, .kind = HP_RULE }, .rc = DEFAULT_RC };
  for (int i = 1; i < argc; i++)
    {
      if (strcmp (argv[i], "--help") == 0 || strcmp (argv[i], "-h") == 0)
        exit (fputs (HELP, stdout) < 0 ? EXIT_FAILURE : EXIT_SUCCESS);
      char *name = argv[i], *equals = strchr (name, '=');
      if (equals != nullptr)
        *equals = '\0';
      set_option (&o, name,
                  equals != nullptr ? equals + 1
                  : i + 1 < argc    ? argv[++i]
                                    : "");
    }
  if (o.q.m == 0)
    fail ("--mesh is required; try --help");
  if (o.q.kind == TENSOR_RULE && o.q.tolerance > 0)
    fail ("--tol needs --rule octree or hp");
  if (o.q.kind != TENSOR_RULE && o.q.order + o.q.nucleus_order > 0)
    fail ("--order and --nucleus-order need --rule tensor");
  if (o.q.tolerance == 0)
    o.q.tolerance = default_tolerance (o.q.kind, o.q.m);
  if (o.q.order == 0)
    o.q.order = PAPER_ORDER;
  if (o.q.nucleus_order == 0)
    o.q.nucleus_order = o.q.order;
  if (o.q.threads == 0)
    o.q.threads = count_cores ();
  return o;
}

static void
stop (const char *reason, const char *file, int line, int code)
{
  (void)file;
  (void)line;
  fail ("%s: %s", gsl_strerror (code), reason);
}

int
main (int argc, char *argv[])
{
  options o = read_options (argc, argv);
  gsl_set_error_handler (stop);
  atom a = atom_make (o.atom);
  crystal c = crystal_make (&a, o.rc, !o.untapered);
  o.q.crystal = &c;
  const solution s = solve_with (o.q);
  const double smooth = o.plain ? s.plain : s.enriched,
               local = local_energy (&c);
  printf ("energy_per_atom %#.15g\n", local + smooth);
  printf ("smooth_energy %#.15g\n", smooth);
  printf ("local_energy %#.15g\n", local);
  printf ("points %zu\n", s.points);
  printf ("unknowns %zu\n", SLOTS * cube_of (o.q.m) + (o.plain ? 0 : ATOMS));
  printf ("net_charge %.3g\n", s.net_charge);
  if (o.q.kind != TENSOR_RULE)
    printf ("tolerance %.3g\n", o.q.tolerance);
  for (int i = 0; i < ATOMS && !o.plain; i++)
    printf ("enrichment_%d %.9f\n", i + 1, s.coefficient[i]);
  if (o.atom == LDA_ATOM)
    printf ("atom_energy %.9f\neigenvalue_1s %.9f\neigenvalue_2s %.9f\n"
            "eigenvalue_2p %.9f\n",
            a.total_energy, a.eigenvalue[0], a.eigenvalue[1], a.eigenvalue[2]);
  crystal_free (&c);
  atom_free (&a);
  if (fflush (stdout) != 0)
    fail ("could not write the results");
  return EXIT_SUCCESS;
}
