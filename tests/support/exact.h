/* Integrals over the unit cube in any dimension, by methods that share nothing
   with the library's.  */

#ifndef EXACT_H
#define EXACT_H

#include <stddef.h>

/* Functions of r, where r^2 is the sum of (a[k] (x[k] - c[k]))^2.  */
typedef enum
{
  RADIAL_GAUSSIAN,    /* exp (-s r^2) */
  RADIAL_EXPONENTIAL, /* exp (-s r) */
  RADIAL_POWER,       /* r^s, for -dim < s < 2 */
  RADIAL_LORENTZIAN,  /* 1 / (s^2 + r^2) */
  RADIAL_LOGARITHM    /* log r */
} radial_kind;

double exact_radial (radial_kind kind, double s, size_t dim, const double a[],
                     const double c[]);

/* The integral of u^POWER exp (-t u^2) from 0 to B, for an even power.  */
double gaussian_moment (double t, double b, double power);

/* The integral of something times exp (-t r^2), and times r^2 if SQUARED.  */
typedef double gaussian_transform (double t, bool squared,
                                   const void *context);

/* The integral of that same thing times a radial function.  */
double exact_mixture (radial_kind kind, double s,
                      gaussian_transform *transform, const void *context);

/* The paper's regularised Heaviside function.  */
double smooth_step (double phi, double eps);

/* Functions of y, the sum of a[k] (x[k] - c[k]), with every a[k] > 0.  */
typedef enum
{
  RIDGE_SMOOTH_STEP, /* smooth_step (y, s) */
  RIDGE_ERF,         /* (1 + erf (y / s)) / 2 */
  RIDGE_POWER        /* y^s for y > 0, else 0 */
} ridge_kind;

double exact_ridge (ridge_kind kind, double s, size_t dim, const double a[],
                    const double c[]);

/* smooth_step (radius - r, eps) over all space.  */
double exact_shell (double radius, double eps, size_t dim);

/* (1 - (r / radius)^2)^s within a ball, less what lies over GAP to one side of
   its centre.  */
double exact_ball (double s, double radius, double gap, size_t dim);

/* The volume of the unit ball.  */
double ball_volume (size_t dim);

#endif
