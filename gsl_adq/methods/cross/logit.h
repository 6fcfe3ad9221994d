/* Coordinates t = log (s / (1 - s)), where s is the fraction of a whole axis.
   They open out the faces: a tail event of any depth has a width near 1.  */

#ifndef CROSS_LOGIT_H
#define CROSS_LOGIT_H

#include "probe.h"

typedef struct
{
  double t[GSL_ADQ_MAX_DIM];
} cross_logits;

/* On axis K, and in *SLOPE du / dt.  */
double cross_logit (const cross_probe *p, size_t k, double u, double *slope);

/* The scale of the volume on a finite axis, and else of a feature of size 1.
 */
double cross_unit_scale (const cross_probe *p, size_t k);

/* Whether all the logits are within the probe's depths.  */
bool cross_is_within_depth (const cross_probe *p, const cross_logits *at);

/* A logit that is not is moved until it is.  */
double cross_coordinate (const cross_probe *p, size_t k, double t);
cross_point cross_point_at (const cross_probe *p, const cross_logits *at);

/* The density of t for which ROOT (t - centre) are independent standard
   logistic variables.  Its tails are exponential, as the volume's are.  */
typedef struct
{
  cross_logits centre;
  adq_matrix root; /* upper triangular; column[i] is row i */
  bool is_diagonal;
  double scale[GSL_ADQ_MAX_DIM]; /* of each marginal */
} cross_bump;

void cross_diagonal_bump (cross_bump *b, size_t dim,
                          const cross_logits *centre, const double scale[]);

/* The image of the chances Q.  */
cross_logits cross_bump_draw (const cross_bump *b, size_t dim,
                              const double q[]);

/* Of the axes in the set WHICH; approximate unless that is all of them.  */
double cross_bump_density (const cross_bump *b, size_t dim,
                           const cross_logits *at, unsigned which);

/* Weighted sums of 1, t and t t', with t measured from a bump's centre.  */
typedef struct
{
  double mass, largest; /* the sum of the weights, and the largest one */
  double first[GSL_ADQ_MAX_DIM];
  adq_matrix second; /* the upper triangle */
} cross_moments;

void cross_add_moments (cross_moments *m, const cross_bump *b, size_t dim,
                        const cross_logits *at, double weight);

/* Moves a bump towards the mean and covariance of those points.  */
void cross_match_moments (cross_bump *b, size_t dim, const cross_moments *m);

#endif
