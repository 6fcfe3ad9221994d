/* Samples a cell, and finds each function's integral and error on it.  */

#ifndef HP_ESTIMATE_H
#define HP_ESTIMATE_H

#include "gsl_adq/methods/hp/core/mesh/evaluator.h"

/* The most points that hp_estimate_cell samples.  */
size_t hp_estimate_cost (const hp_mesh *mesh, const hp_cell *cell);

/* hp_estimate_cost for a plain cell on which every function is active.  */
size_t hp_plain_cost (size_t dim, size_t nf, size_t order);

/* CELL is the evaluator's.  Its roles and inherited outliers are set.  False
   if the evaluator fails.  */
bool hp_estimate_cell (hp_evaluator *ev, hp_cell *cell);

/* What is left of a function's error if that is all noise, as a factor.  */
double hp_noise_discount (const hp_mesh *mesh, const hp_cell *cell,
                          const hp_estimate *estimate);

/* Applies it, if the error is within the function's level of noise.  */
void hp_discount_noise (const hp_mesh *mesh, const hp_cell *cell,
                        hp_estimate *estimate);

#endif
