/* What hp knows about a cell.  */

#ifndef HP_CELL_H
#define HP_CELL_H

#include "curve.h"
#include "gsl_adq/methods/job.h"

#define HP_NONE UINT32_MAX

/* Beyond this dimension, the faces of a grid have more points than it has.  */
enum
{
  HP_TOP_FACE_DIM = 4
};

/* Roughness over this much of a line, in 255ths, is no single feature.  */
enum
{
  HP_WIDE_SPREAD = 85
};

/* A faint spike between an interval's samples can hold this many times what
   they show of it.  In one dimension the extra digit is cheap.  */
static const double HP_INTERVAL_MARGIN = 10;

enum
{
  HP_CROWD_UNIT = 16
};

/* In 255ths: errors that disagree enough to suggest a slanted front, and that
   agree enough to rule one out.  */
enum
{
  HP_LOW_COHERENCE = 180,
  HP_FULL_COHERENCE = 250
};

/* A set of axes, or of the ends of axes.  */
typedef uint32_t hp_set;

static inline bool
hp_has (hp_set set, size_t member)
{
  return set >> member & 1U;
}
static inline hp_set
hp_only (size_t member)
{
  return (hp_set)1 << member;
}
static inline size_t
hp_end (size_t axis, adq_side side)
{
  return 2 * axis + side;
}

/* Once a function has converged on a cell, its value there is banked with the
   element.  The rule must still serve it, so the cell's children either keep
   orders that are known to do so, or check their own on a few lines.  */
typedef enum
{
  HP_LIVE,
  HP_WATCHED,
  HP_ASLEEP
} hp_role;

/* Why a function's error on a cell may exceed the sum over its axes.  */
typedef enum
{
  HP_NO_SURPRISE,
  HP_UNSEEN,    /* the grid does not account for the value at the witness */
  HP_OUTGROWN,  /* a neighbour sees detail at their common face */
  HP_BAD_POINT, /* it is not finite at the witness */
  HP_HOPELESS   /* it is not finite on a region, or diverges */
} hp_surprise;

typedef struct
{
  double witness; /* a coordinate of the most remarkable sample */
  uint32_t line;  /* the grid line with the largest error */
  hp_curve curve;
  hp_level scale;     /* the cell's error over that line's mean error */
  uint8_t focus;      /* where that line is roughest, as an angle */
  uint8_t spread;     /* how much of that line is rough, in 255ths */
  uint8_t crowd;      /* how many lines are, in HP_CROWD_UNITs */
  uint8_t coherence;  /* how far their errors agree in sign */
  hp_level rough[2];  /* the top coefficients of the lines beside each face */
  hp_level relief[2]; /* and the range of their values */
} hp_axis_figures;

/* One function on one cell.  */
typedef struct
{
  double value, magnitude;
  double error; /* what refinement can reduce */
  double noise; /* and what it cannot */
  double witness_value;
  uint8_t role;     /* an hp_role */
  uint8_t surprise; /* an hp_surprise */
  bool has_witness;
  bool scattered;  /* its error has a sign that no other cell's predicts */
  uint16_t coarse; /* the axes on which it is outgrown */
  /* An error up to this part of the magnitude is the function's own noise.  */
  hp_level noise_level;
  bool is_noisy;      /* so it is here, and more samples average it out */
  bool has_sliver;    /* its noise includes a thin region that is not finite */
  hp_level tolerance; /* the group's, when it was made; 0 in a first cell */
  hp_level wanted; /* the error that it was made to reach; 0 in a first cell */
  hp_axis_figures axis[];
} hp_figures;

/* Followed in memory by the figures of each function.  */
typedef struct
{
  uint32_t element; /* in the block */
  uint32_t next;    /* the element's next cell */
  adq_patch_id patch;
  uint32_t point; /* the known point that it must not sample */
  /* A pyramid whose apex was found by search: this cell is to tell others of
     it or, if it is to be explored, has been told.  */
  adq_patch_id news;
  hp_set apexes;                  /* ends at the tip of a pyramid */
  hp_set unsafe;                  /* ends where the formula breaks down */
  hp_set faulty;                  /* ends where it is not finite */
  hp_level standoff;              /* how near to those it may be sampled */
  float share;                    /* of the element's tolerance */
  uint8_t stuck;                  /* the adq_ending that bars refinement */
  uint8_t patience;               /* refinements until the next point search */
  bool to_explore;                /* to be refined whatever its error */
  uint8_t least[GSL_ADQ_MAX_DIM]; /* the orders that sleeping functions need */
  bool swept;                     /* it was made in order to explore */
  bool audited;                   /* against its neighbours */
  bool trimmed;                   /* it has had an order lowered */
  bool beside_front;   /* it descends from a cell with a slanted front */
  bool needs_faces;    /* it is to be explored by sampling them */
  bool has_neighbours; /* in its patch */
  bool overflows;      /* the formula fails far out in its tail */
  adq_span span[];
} hp_cell;

/* How far an element has been searched for breaks; see breaks.h.  */
typedef enum
{
  HP_NO_SEARCH,
  HP_SEARCH_DUE,
  HP_SEARCH_DONE
} hp_search;

typedef struct
{
  uint32_t head, cells;
  uint32_t first_point, points; /* its known points */
  size_t spent;
  float finest_peak; /* in one dimension; a fraction of the element, or 0 */
  hp_search search;
} hp_element;

/* The state of a run.  Elements are taken in blocks, and the elements that
   share a tolerance form a group.  */
typedef struct
{
  adq_job *job;
  size_t dim, nf;
  size_t first, count; /* the block */
  size_t figures_offset, figures_stride;
  adq_list elements; /* hp_element */
  adq_list cells;    /* hp_cell */
  adq_list trials;   /* hp_cell: new ones, to be measured */
  adq_list points;   /* known points, element by element */
} hp_mesh;

static inline hp_figures *
hp_figures_of (const hp_mesh *mesh, const hp_cell *cell, size_t j)
{
  return (hp_figures *)((char *)cell + mesh->figures_offset
                        + j * mesh->figures_stride);
}

static inline hp_cell *
hp_cell_at (const hp_mesh *mesh, size_t index)
{
  return adq_list_at (&mesh->cells, index);
}

static inline hp_element *
hp_element_at (const hp_mesh *mesh, size_t index)
{
  return adq_list_at (&mesh->elements, index);
}

static inline hp_cell *
hp_next_cell (const hp_mesh *mesh, const hp_cell *cell)
{
  return cell->next == HP_NONE ? NULL : hp_cell_at (mesh, cell->next);
}

static inline hp_cell *
hp_first_cell (const hp_mesh *mesh, size_t element)
{
  const uint32_t head = hp_element_at (mesh, element)->head;
  return head == HP_NONE ? NULL : hp_cell_at (mesh, head);
}

/* Whether AXIS runs outward from the apex of a pyramid.  */
static inline bool
hp_is_radial (const hp_cell *cell, size_t axis)
{
  return hp_has (cell->apexes, hp_end (axis, ADQ_LOW));
}

/* How near the cell may be sampled to an end of AXIS.  */
static inline double
hp_standoff (const hp_cell *cell, size_t axis, adq_side side)
{
  return hp_has (cell->unsafe, hp_end (axis, side))
             ? hp_value_of (cell->standoff)
             : 0;
}

/* Whether function J has been given up on an element of the block.  */
static inline bool
hp_is_lost (const hp_mesh *mesh, size_t element, size_t j)
{
  return isinf (adq_job_errors (mesh->job, mesh->first + element)[j]);
}

/* What is asked of one function's cells in a group, in this round.  */
typedef struct
{
  double threshold; /* a cell with more error is refined */
  double target;    /* and should end up with this much */
  double spare;     /* the error that an element may bank */
  double tolerance;
} hp_goal;

/* Sizes the lists for COUNT elements from FIRST on, with no cells yet.  */
bool hp_mesh_start (hp_mesh *mesh, adq_job *job, size_t first, size_t count);

void hp_chart_of (const hp_mesh *mesh, const hp_cell *cell, adq_chart *chart);

size_t hp_grid_points (const hp_mesh *mesh, const hp_cell *cell);

hp_set hp_infinite_axes (const hp_mesh *mesh, const hp_cell *cell);

/* The lowest order on AXIS at which the weights sum to the volume.  */
size_t hp_volume_order (const adq_chart *chart, const adq_span *span,
                        size_t axis);

/* The order of an element's first cell.  */
size_t hp_first_order (const adq_job *job);

/* The order of a new piece about which nothing is known.  */
size_t hp_fresh_order (const adq_job *job);

/* Roughly how many digits the run asks for.  */
double hp_digits (const adq_job *job);

#endif
