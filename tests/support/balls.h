/* A seeded union of balls within the unit cube, and its volume and area.  */

#ifndef BALLS_H
#define BALLS_H

#include "nodal.h"

enum
{
  MOST_BALLS = 200
};

typedef struct
{
  double centre[3], radius;
} ball;

typedef struct
{
  size_t count;
  ball at[MOST_BALLS];
} balls;

/* Their radii are from 0.05 to 0.1, and they overlap freely.  */
balls balls_draw (size_t count, unsigned long seed);

/* The signed distance.  PARAMS is a ball.  */
double ball_phi (double x[], size_t dim, void *params);

/* Adds a level set for each ball, and their union as a solid.  */
void balls_cut (const balls *b, gsl_adq_domain *D, gsl_adq_part part);

double balls_measure (const balls *b, bool is_surface);

#endif
