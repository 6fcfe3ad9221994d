/* A surface that hp has learnt from an integrand, as the zero set of a
   function of the physical point.  It cuts cells as a user's level set does.
 */

#ifndef ADQ_FRONT_H
#define ADQ_FRONT_H

#include <stddef.h>
#include <stdint.h>

enum
{
  ADQ_FRONT_DIM = 4,
  ADQ_FRONT_DEGREE = 18,
  ADQ_FRONT_TERMS = 91
};

/* In the coordinates z = frame (x - origin), its function is z[0] less the
   terms; or for an ellipsoid, the length of z less RADIUS.  Either is about
   the distance from the surface.  */
typedef struct
{
  size_t dim, terms, degree;
  double origin[ADQ_FRONT_DIM], frame[ADQ_FRONT_DIM][ADQ_FRONT_DIM];
  double radius; /* 0 unless it is an ellipsoid */
  double level;  /* taken from the function */
  double noise;  /* of its values */
  double margin; /* the true front is within this of the level */
  double coefficient[ADQ_FRONT_TERMS];
  uint8_t power[ADQ_FRONT_TERMS][ADQ_FRONT_DIM];
} adq_front;

/* At N points, x[k * n + i].  */
void adq_front_values (const adq_front *front, size_t n, const double x[],
                       double values[]);

/* The coordinates Z of the point x[k * stride].  */
void adq_front_frame (const adq_front *front, const double x[], size_t stride,
                      double z[]);

/* Each term at Z, without its coefficient.  */
void adq_front_terms (const adq_front *front, const double z[],
                      double terms[]);

/* The work of one value, with that of a plane as the unit.  */
static inline float
adq_front_cost (const adq_front *front)
{
  return 1 + (float)front->terms / 12;
}

#endif
