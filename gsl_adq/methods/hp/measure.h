/* Samples a cell, and finds each function's integral and error on it.  */

#ifndef HP_MEASURE_H
#define HP_MEASURE_H

#include "line.h"

/* The most points that hp_measure samples.  */
size_t hp_measure_cost (const hp_mesh *mesh, const hp_cell *cell);

/* Those of a second grid, which it may want besides.  Without them the cell
   may be left with a large error.  */
size_t hp_second_grid_cost (const hp_mesh *mesh, const hp_cell *cell);

/* hp_measure_cost for a plain cell on which every function is live.  */
size_t hp_plain_cost (size_t dim, size_t nf, size_t order);

/* CELL is the site's.  Its roles and inherited witnesses are set.  False if
   the site fails.  */
bool hp_measure (hp_site *site, hp_cell *cell);

/* What is left of a function's error if that is all noise, as a factor.  */
double hp_noise_discount (const hp_mesh *mesh, const hp_cell *cell,
                          const hp_figures *figures);

/* Applies it, if the error is within the function's level of noise.  */
void hp_discount_noise (const hp_mesh *mesh, const hp_cell *cell,
                        hp_figures *figures);

/* ---- Shared by the files that do it ---- */

/* The part for the functions in site->mask, by a grid and lines through it. */
bool hp_measure_grid (hp_site *site, hp_cell *cell);

/* The most lines that it probes along an axis of a grid with LINES of them. */
size_t hp_most_probes (size_t lines, size_t nf);

/* The most points that telling a sliver from a region takes.  */
enum
{
  HP_FAULT_COST = 10
};

/* Notes that function J, whose finite values on the cell have about this
   MAGNITUDE, is not finite at U.  Returns whether such values count as zero.
 */
bool hp_note_fault (hp_site *site, hp_figures *figures, size_t j,
                    const double u[], double magnitude);

/* Deals with values that are not finite among G, function J's samples on LINE.
   Returns whether they can be read.  */
bool hp_screen_line (hp_site *site, hp_cell *cell, const hp_line *line,
                     const double through[], size_t j, double g[]);

/* Far out on an infinite axis, formulas such as e^x / (1 + e^x)^2 give NaN.
   Where the COUNT values, STRIDE apart, have already died away towards SIDE,
   this takes those as zero.  Returns whether there were any.  */
bool hp_forgive_overflow (double g[], size_t count, size_t stride,
                          adq_side side);

/* Makes the sample that stands out most on a line the witness, unless the line
   is resolved.  G includes the factor STRETCH from the other axes.  */
void hp_choose_witness (const hp_line *line, const hp_reading *reading,
                        const double g[], const double through[],
                        double stretch, size_t dim, hp_figures *figures);

/* Where the witness lies on AXIS, in [-1, 1]; multiplies *VALUE by the stretch
   there.  */
double hp_witness_place (const hp_cell *cell, const hp_figures *figures,
                         size_t axis, double *value);

#endif
