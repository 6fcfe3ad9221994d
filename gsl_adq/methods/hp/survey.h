/* What a cell's Gauss samples alone show about one function.  */

#ifndef HP_SURVEY_H
#define HP_SURVEY_H

#include "site.h"

typedef struct
{
  adq_grid grid;
  adq_axis_store store[GSL_ADQ_MAX_DIM];
  const adq_kernels *kernels;
  size_t dim;
  adq_view view[GSL_ADQ_MAX_DIM];         /* of the samples, along each axis */
  const double *weights[GSL_ADQ_MAX_DIM]; /* of the lines along each axis */
  double *spare[3];                       /* each half as long as the grid */
} hp_grid;

/* The roughness of a line is the size of its top two coefficients.  */
typedef struct
{
  /* The mean roughness that counts, given how errors of either sign cancel. */
  double roughness;
  double roughest; /* of any line */
  double leading;  /* the largest roughness times weight */
  size_t line;     /* the line that has it */
  /* A smooth function's roughness varies smoothly from line to line.  Where it
     ripples most, a fainter feature may lie under the bulk.  */
  double ripple;
  size_t suspect;
} hp_axis_survey;

/* Sets up the site's grid, samples it for site->mask, and returns the values.
   NULL if the site fails.  */
double *hp_grid_sample (hp_site *site, hp_grid *grid);

/* The sum of VALUES times the product of one vector for each axis.  */
double hp_grid_sum (const hp_grid *grid, const double values[],
                    const double *const vectors[], bool magnitudes);

/* That sum with the grid's own weights.  */
double hp_grid_mean (const hp_grid *grid, const double values[],
                     bool magnitudes);

/* hp_grid_sum for two vectors on each axis, in all 2^dim ways.  */
void hp_grid_corners (const hp_grid *grid, const double values[],
                      const double *vectors[][2], double corners[]);

/* Surveys AXIS.  Sets the crowd and coherence in FIGURES, and if FACES, raises
   the roughness of the faces that its lines lie beside.  */
hp_axis_survey hp_survey_axis (const hp_grid *grid, const double values[],
                               size_t axis, bool cancels, bool faces,
                               hp_figures *figures);

/* Sets the relief of every face in FIGURES.  */
void hp_survey_relief (const hp_grid *grid, const double values[],
                       hp_figures *figures);

/* The mean of the lines along AXIS.  */
void hp_grid_profile (const hp_grid *grid, const double values[], size_t axis,
                      double profile[]);

/* The index of the first sample of a line along AXIS.  */
static inline size_t
hp_line_start (const hp_grid *grid, size_t axis, size_t line)
{
  const adq_view view = grid->view[axis];
  return line / view.inner * view.inner * view.n + line % view.inner;
}

#endif
