/* The shapes that users' problems are made of, and the tools they share.  */

#ifndef USERS_SHAPES_H
#define USERS_SHAPES_H

#include "tests/support/users.h"
#include <gsl/gsl_math.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>

typedef enum
{
  USER_BOX,
  USER_ROUND_BOX,     /* One unit on all axes, so that r is a distance.  */
  USER_BOX_AT_ORIGIN, /* Doubles come close to a singular end only at 0.  */
  USER_ORTHANT,
  USER_ALL_SPACE
} user_range;

/* The worst that a shape has.  */
typedef enum
{
  USER_SMOOTH,
  USER_SINGULAR, /* At points or ends.  */
  USER_BROKEN    /* Jumps in the value or a derivative, along surfaces.  */
} user_texture;

struct user_shape
{
  /* Draws the parameters, and returns the integral over u.  */
  double (*draw) (user_function *f, gsl_rng *rng);
  double (*value) (const user_function *f, const double u[]);
  user_range range;
  user_texture texture;
  size_t most_dim;
};

extern const user_shape user_polytope, user_polygon, user_star, user_simplex,
    user_triangle, user_nearest_squared, user_nearest, user_highest_plane;
extern const user_shape user_octahedron, user_ellipsoid, user_superellipse,
    user_bent_ball, user_discs, user_wendland, user_epanechnikov,
    user_radial_spline;
extern const user_shape user_under_graph, user_abs_gap, user_max_of_two,
    user_min_of_two, user_rectified_wave;
extern const user_shape user_histogram, user_linear_table, user_cubic_table,
    user_tensor_spline;
extern const user_shape user_gaussian, user_lorentzian, user_radial_wave,
    user_cusp, user_coulomb, user_logarithm;
extern const user_shape user_polynomial, user_plane_wave, user_mixture,
    user_likelihood, user_fermi, user_spectral, user_beta, user_log_end;
extern const user_shape user_last_arrival, user_gamma, user_bose, user_call,
    user_digital, user_basket, user_slater, user_moment, user_student,
    user_banana;

/* An integer from LO to HI, both included.  */
size_t user_integer (gsl_rng *rng, size_t lo, size_t hi);

double user_log_uniform (gsl_rng *rng, double lo, double hi);

/* A point that is MARGIN times the side, or more, from each face.  */
void user_draw_point (const user_function *f, gsl_rng *rng, double margin,
                      double point[]);

/* Makes the rows of the frame orthogonal, with lengths from 1 / WIDEST to
   1 / NARROWEST.  Returns the volume of u for each unit volume in the frame.
 */
double user_draw_frame (user_function *f, gsl_rng *rng, double narrowest,
                        double widest);

double user_box_volume (const user_function *f);

/* The volume where the sum of |y_k|^POWER is under 1.  */
double user_ball_volume (size_t dim, double power);

/* Nested Gauss-Kronrod quadrature of a smooth G to about 1e-12, or NaN.  An
   axis whose limits are equal is held at that value.  */
double user_quadrature (double (*g) (const user_function *, const double[]),
                        const user_function *f, size_t dim, const double lo[],
                        const double hi[]);

/* The integral of cos (PHASE + MULTIPLE slope . u) over the box.  */
double user_wave_integral (const user_function *f, double multiple,
                           double phase);

static inline double
user_dot (const double a[], const double b[], size_t dim)
{
  double sum = 0;
  for (size_t k = 0; k < dim; k++)
    sum += a[k] * b[k];
  return sum;
}

static inline double
user_squared_distance (const double a[], const double b[], size_t dim)
{
  double sum = 0;
  for (size_t k = 0; k < dim; k++)
    sum += (a[k] - b[k]) * (a[k] - b[k]);
  return sum;
}

/* Coordinate I of frame (u - centre).  */
static inline double
user_in_frame (const user_function *f, const double u[], size_t i)
{
  double sum = 0;
  for (size_t k = 0; k < f->dim; k++)
    sum += f->frame[i][k] * (u[k] - f->centre[k]);
  return sum;
}

/* |frame (u - centre)|^2.  */
static inline double
user_quadric (const user_function *f, const double u[])
{
  double sum = 0;
  for (size_t i = 0; i < f->dim; i++)
    {
      const double y = user_in_frame (f, u, i);
      sum += y * y;
    }
  return sum;
}

#endif
