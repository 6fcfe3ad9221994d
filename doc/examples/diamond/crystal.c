#include "crystal.h"

#include "common.h"
#include <gsl/gsl_integration.h>
#include <gsl/gsl_math.h>
#include <gsl/gsl_poly.h>

static constexpr double TAPER_RADIUS = 4;

/* Pieces of this length are good to 1e-12 beyond the inner radius.  The tables
   reach from any point of the cell to any site.  */
static constexpr double TABLE_FROM = 1.5;
static constexpr double TABLE_TO = 30;
static constexpr double PIECES_PER_BOHR = 256;

void
to_cartesian (const double lattice[3], double x[3])
{
  for (int k = 0; k < 3; k++)
    x[k]
        = LATTICE_CONSTANT / 2 * (lattice[(k + 1) % 3] + lattice[(k + 2) % 3]);
}

void
to_lattice (const double x[3], double lattice[3])
{
  for (int k = 0; k < 3; k++)
    lattice[k]
        = (x[(k + 1) % 3] + x[(k + 2) % 3] - x[k]) * (1 / LATTICE_CONSTANT);
}

static double
distance (const double a[3], const double b[3])
{
  return sqrt ((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])
               + (a[2] - b[2]) * (a[2] - b[2]));
}

/* Counts the sites within RADIUS of CENTRE, and lists the first ROOM.  */
static size_t
find_sites (const double centre[3], double radius, site sites[], size_t room)
{
  const int most = 2 + (int)(radius * M_SQRT3 / LATTICE_CONSTANT),
            across = 2 * most + 1;
  size_t count = 0;
  for (int code = 0; code < ATOMS * across * across * across; code++)
    {
      site s = { .atom = code % ATOMS };
      double lattice[3];
      for (int k = 0, rest = code / ATOMS; k < 3; k++, rest /= across)
        lattice[k] = rest % across - most + s.atom / 4.0;
      to_cartesian (lattice, s.x);
      if (distance (s.x, centre) > radius)
        continue;
      if (count < room)
        sites[count] = s;
      count++;
    }
  return count;
}

static site *
sites_near (const double centre[3], double radius, size_t *count)
{
  *count = find_sites (centre, radius, nullptr, 0);
  site *sites = allocate (*count + 1, sizeof *sites);
  find_sites (centre, radius, sites, *count);
  return sites;
}

static void
tabulate (crystal *c)
{
  static const double nodes[4] = { 0, 0.25, 0.75, 1 };
  const size_t pieces = (size_t)((TABLE_TO - TABLE_FROM) * PIECES_PER_BOHR);
  c->density = allocate (3 * pieces, sizeof (cubic));
  c->potential = c->density + pieces;
  c->field = c->potential + pieces;
  for (size_t i = 0; i < pieces; i++)
    {
      double values[3][4], differences[4], work[4];
      for (size_t k = 0; k < 4; k++)
        {
          const double r
              = TABLE_FROM + ((double)i + nodes[k]) / PIECES_PER_BOHR;
          const atom_values v = atom_at (c->atom, r);
          values[0][k] = v.density;
          values[1][k] = NUCLEAR_CHARGE / r - v.potential;
          values[2][k] = NUCLEAR_CHARGE / (r * r) - v.field;
        }
      for (size_t table = 0; table < 3; table++)
        {
          gsl_poly_dd_init (differences, nodes, values[table], 4);
          gsl_poly_dd_taylor (c->density[table * pieces + i].c, 0, differences,
                              nodes, 4, work);
        }
    }
}

static double
look_up (const cubic table[], double r)
{
  const double place = (r - TABLE_FROM) * PIECES_PER_BOHR,
               t = place - (int)place;
  const double *c = table[(int)place].c;
  return c[0] + t * (c[1] + t * (c[2] + t * c[3]));
}

crystal
crystal_make (const atom *a, double rc, bool tapered)
{
  crystal c = { .atom = a,
                .rc = rc,
                .tapered = tapered,
                .range = tapered ? TAPER_RADIUS : a->reach };
  double centre[3];
  to_cartesian ((double[]){ 0.5, 0.5, 0.5 }, centre);
  c.sites = sites_near (centre, a->reach + CELL_RADIUS, &c.count);
  tabulate (&c);
  return c;
}

void
crystal_free (crystal *c)
{
  free (c->sites);
  free (c->density);
}

/* The unit charge of Pask, Sukumar and Mousavi, with its potential and field.
 */
static atom_values
neutralising_charge (double rc, double r)
{
  const double t = r / rc;
  if (t >= 1)
    return (atom_values){ 0, 1 / r, 1 / (r * r) };
  return (atom_values){
    21 / (5 * M_PI * gsl_pow_3 (rc)) * gsl_pow_3 (1 - t)
        * (1 + t * (3 + 6 * t)),
    (12 + t * t * (-14 + t * t * t * (28 + t * (-30 + 9 * t)))) / (5 * rc),
    t * (28 - t * t * t * (140 + t * (-180 + 63 * t))) / (5 * rc * rc)
  };
}

/* One atom's neutralised charge, with its potential and field.  */
static atom_values
neutral_atom (const crystal *c, double r)
{
  if (r >= TABLE_FROM)
    return (atom_values){ -look_up (c->density, r), look_up (c->potential, r),
                          look_up (c->field, r) };
  const atom_values moved = neutralising_charge (c->rc, r),
                    electrons = atom_at (c->atom, r);
  return (atom_values){ NUCLEAR_CHARGE * moved.density - electrons.density,
                        NUCLEAR_CHARGE * moved.potential - electrons.potential,
                        NUCLEAR_CHARGE * moved.field - electrons.field };
}

static void
add_near_site (const crystal *c, const site *s, const double x[3], double r,
               fields *f)
{
  const atom_values v = neutral_atom (c, r);
  const double t = c->tapered ? r / c->range : 0;
  const double taper
      = 1 + t * t * t * t * (-35 + t * (84 + t * (-70 + 20 * t)));
  const double slope
      = -v.field * taper
        - v.potential * 140 * gsl_pow_3 (t * (1 - t)) / c->range;
  f->rho += v.density;
  f->psi[s->atom] += v.potential * taper;
  f->slope[s->atom] += slope;
  for (int k = 0; k < 3 && r > 0; k++)
    f->gradient[s->atom][k] += slope * (x[k] - s->x[k]) / r;
}

void
crystal_fields (const crystal *c, const region *where, double reach, size_t n,
                const double x[], size_t point_stride, size_t axis_stride,
                fields out[])
{
  double axis[3][FIELDS_CHUNK], far[FIELDS_CHUNK] = { 0 };
  for (size_t i = 0; i < n; i++)
    {
      out[i] = (fields){ 0 };
      for (size_t k = 0; k < 3; k++)
        axis[k][i] = x[i * point_stride + k * axis_stride];
    }
  for (const site *s = c->sites; s < c->sites + c->count; s++)
    {
      const double gap = distance (s->x, where->centre) - where->radius;
      if (gap >= reach)
        continue;
      /* Loops of their own, which the compiler can vectorise.  */
      double r[FIELDS_CHUNK];
      for (size_t i = 0; i < n; i++)
        r[i] = distance ((double[]){ axis[0][i], axis[1][i], axis[2][i] },
                         s->x);
      if (gap >= c->range)
        for (size_t i = 0; i < n; i++)
          far[i] += look_up (c->density, r[i]);
      else
        for (size_t i = 0; i < n; i++)
          if (r[i] < c->range)
            add_near_site (c, s,
                           (double[]){ axis[0][i], axis[1][i], axis[2][i] },
                           r[i], &out[i]);
          else
            out[i].rho -= look_up (c->density, r[i]);
    }
  for (size_t i = 0; i < n; i++)
    out[i].rho -= far[i];
}

/* A nucleus, and the electrons of an atom that far from it.  */
typedef struct
{
  const atom *atom;
  const gsl_integration_glfixed_table *gauss;
  double rc, distance;
} overlap;

static double
moment_of_density (double t, void *params)
{
  return t * atom_at (params, t).density;
}

static double
overlap_at (double r, void *params)
{
  const overlap *o = params;
  const gsl_function moment = { moment_of_density, (void *)o->atom };
  const double density
      = o->distance == 0 ? atom_at (o->atom, r).density
                         : gsl_integration_glfixed (&moment, o->distance - r,
                                                    o->distance + r, o->gauss)
                               / (2 * r * o->distance);
  return -NUCLEAR_CHARGE * 4 * M_PI * r * r
         * (1 / r - neutralising_charge (o->rc, r).potential) * density;
}

/* The neutralised nucleus, alone and in the electrons of each atom.  */
double
local_energy (const crystal *c)
{
  enum
  {
    ORDER = 32,
    PANELS = 7,
    SHELLS = 320
  }; /* out to 30 bohr */
  static const double ends[PANELS + 1]
      = { 0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 1 },
      origin[3] = { 0, 0, 0 };
  const double unit = LATTICE_CONSTANT / 4;
  size_t count, members[SHELLS] = { 0 };
  site *sites = sites_near (origin, unit * sqrt (SHELLS - 1), &count);
  for (size_t i = 0; i < count; i++)
    members[lround (gsl_pow_2 (distance (sites[i].x, origin) / unit))]++;
  free (sites);
  gsl_integration_glfixed_table *gauss
      = gsl_integration_glfixed_table_alloc (ORDER);
  double energy
      = gsl_pow_2 (NUCLEAR_CHARGE) / 2 * (10976.0 / 17875 - 12.0 / 5) / c->rc;
  for (size_t shell = 0; shell < SHELLS; shell++)
    {
      overlap o = { c->atom, gauss, c->rc, unit * sqrt ((double)shell) };
      for (size_t p = 0; p < PANELS && members[shell] > 0; p++)
        energy += (double)members[shell]
                  * gsl_integration_glfixed (&(gsl_function){ overlap_at, &o },
                                             c->rc * ends[p],
                                             c->rc * ends[p + 1], gauss);
    }
  gsl_integration_glfixed_table_free (gauss);
  return energy;
}
