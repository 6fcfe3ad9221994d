/* A tensor train: the function as a product of one matrix for each axis, made
   by cross interpolation (Oseledets and Tyrtyshnikov, 2010).  */

#ifndef CROSS_TRAIN_H
#define CROSS_TRAIN_H

#include "mixture.h"

enum
{
  CROSS_TOP_RANK = 80,
  CROSS_MOST_GUIDES = CROSS_MOST_PEAKS + 4
};

/* The points through which the axes on one side of a bond are interpolated. */
typedef struct
{
  size_t rank;
  bool is_full; /* so a higher rank might do better */
  cross_point pivot[CROSS_TOP_RANK];
  double size[CROSS_TOP_RANK]; /* the norm of each one's cardinal function */
} cross_bond;

typedef struct
{
  size_t sweeps;
  size_t axis[GSL_ADQ_MAX_DIM]; /* of each core, in the last sweep's order */
  size_t rank[GSL_ADQ_MAX_DIM + 1];
  adq_buffer core[GSL_ADQ_MAX_DIM]; /* [left][node][right] */
  cross_bond bond[GSL_ADQ_MAX_DIM]; /* before each axis */
  adq_buffer block, work;
} cross_train;

typedef struct
{
  /* What a bond may leave, as the deviation of one sample of the integral; and
     as a fraction of the function's own.  The larger applies.  */
  double absolute, relative;
  size_t guides; /* points that the sweep should pass through */
  cross_point guide[CROSS_MOST_GUIDES];
} cross_aim;

/* Forgets the last function.  */
void cross_train_reset (cross_train *t);
void cross_train_release (cross_train *t);

/* Builds the train anew, from the other end, through the last sweep's pivots
   and more.  It teaches the axes their densities.  False if it cannot finish.
 */
bool cross_sweep (cross_train *t, cross_probe *p, cross_axes *axes,
                  const cross_aim *aim);

/* About how many samples the next sweep would take.  */
double cross_sweep_cost (const cross_train *t, const cross_axes *axes);

/* Whether a bond is full, and could have a higher rank.  */
bool cross_can_grow (const cross_train *t, const cross_axes *axes);

double cross_train_integral (const cross_train *t, const cross_axes *axes);

/* Its value in the parameters of the panels, which includes their stretch.  */
double cross_train_value (const cross_train *t, const cross_axes *axes,
                          const adq_kernels *kernels,
                          const cross_place place[]);

/* The multiplications in that.  */
double cross_value_cost (const cross_train *t, const cross_axes *axes);

#endif
