/* Seeded sums and products of one to three features on the unit cube, with
   their exact values.  */

#ifndef SUMS_H
#define SUMS_H

#include <gsl_adq/gsl_adq.h>

enum
{
  SUM_TOP_DIM = 4,
  SUM_MOST_FEATURES = 3,
  /* A set of features, as bits, names their product.  */
  SUM_PRODUCTS = 1 << SUM_MOST_FEATURES
};

typedef enum
{
  /* Of u, the sum of a[k] (x[k] - c[k]).  */
  RIDGE, /* exp (-u^2) */
  FRONT, /* 1 + tanh u */
  WAVE,  /* 1.5 + cos u */
  /* Of r, the distance to c.  */
  PEAK,       /* exp (-s r^2) */
  LORENTZIAN, /* s^2 / (s^2 + r^2) */
  CUSP,       /* exp (-s r) */
  POWER,      /* r^s */
  LOGARITHM,  /* 1 - ln r */
  /* Of d = x[axis] - c[axis].  A face has c[axis] at 0 or 1.  */
  KINK,       /* exp (-s |d|) */
  JUMP,       /* 1 for d < 0, else s */
  POWER_FACE, /* |d|^s */
  LOG_FACE,   /* 1 - ln |d| */
  /* Fronts that are not aligned.  They are only added to the rest.  */
  SLANT, /* u^s where u > 0 */
  STEEP, /* (1 + erf (u / s)) / 2 */
  BALL,  /* (1 - r^2 / a[0]^2)^s within that radius; the face x[0] = 0 may cut
            it */
  FEATURE_KINDS
} feature_kind;

typedef struct
{
  feature_kind kind;
  size_t axis;
  double s, a[SUM_TOP_DIM], c[SUM_TOP_DIM];
} feature;

static inline bool
is_planar (const feature *f)
{
  return f->kind <= WAVE;
}

static inline bool
is_aligned (const feature *f)
{
  return f->kind >= KINK && f->kind < SLANT;
}

static inline bool
is_front (const feature *f)
{
  return f->kind >= SLANT;
}

static inline bool
is_radial (const feature *f)
{
  return !is_planar (f) && !is_aligned (f) && !is_front (f);
}

typedef enum
{
  ONE_BOX,
  BOX_MESH,
  SIMPLEX_MESH
} sum_layout;

typedef struct
{
  size_t dim, count;
  feature feature[SUM_MOST_FEATURES];
  double height[SUM_PRODUCTS]; /* of each product in the sum */
  double epsrel;
  sum_layout layout;
  size_t degree;
  bool gives_points;
} sum_case;

extern const char *const feature_names[FEATURE_KINDS];

sum_case sum_draw (unsigned long seed);

/* The same in 2 to 4 dimensions, with one or two features turned into fronts.
 */
sum_case sum_draw_with_fronts (unsigned long seed);

/* The value of an aligned feature at D.  */
double aligned_value (const feature *f, double d);

/* PARAMS is a sum_case.  */
int sum_batch (const gsl_adq_batch *in, double values[], void *params);

gsl_adq_domain *sum_domain (const sum_case *c);

double sum_exact (const sum_case *c);

typedef struct
{
  int status;
  double miss[2]; /* the true error over the tolerance: result, and rule */
  size_t points, rule_size;
  bool has_volume; /* the rule integrates 1 */
  bool is_bounded; /* the true error is within abserr */
} sum_outcome;

sum_outcome sum_run (sum_case *c, gsl_adq_workspace *w);

#endif
