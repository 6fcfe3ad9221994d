/* What hp knows about a cell.  */

#ifndef HP_CELL_H
#define HP_CELL_H

#include "curve.h"
#include "gsl_adq/geometry/axes.h"
#include "gsl_adq/geometry/cut/survey.h"
#include "gsl_adq/methods/job.h"

#define HP_NONE UINT32_MAX

/* Beyond this dimension, the faces of a grid have more points than it has.  */
enum
{
  HP_TOP_FACE_DIM = 4
};

enum
{
  HP_MOST_SHORTCUTS = 3
};

/* Below this order a line has too few coefficients to judge.  */
enum
{
  HP_LOWEST_ORDER = 3
};

/* Roughness over this much of a line, in 255ths, is no single feature.  */
enum
{
  HP_WIDE_SPREAD = 85
};

/* In 255ths: errors that disagree enough to suggest a slanted front, and that
   agree enough to rule one out.  */
enum
{
  HP_LOW_COHERENCE = 180,
  HP_FULL_COHERENCE = 250
};

/* Once a function has converged on a cell, its value there is banked with the
   element.  The rule must still serve it, so the cell's children either keep
   orders that are known to do so, or monitor their own on a few lines.  */
typedef enum
{
  HP_ACTIVE,
  HP_MONITORED,
  HP_RETIRED
} hp_role;

/* Why a function's error on a cell may exceed the sum over its axes.  */
typedef enum
{
  HP_EXPLAINED,
  HP_UNEXPLAINED,   /* other samples show something that the grid does not */
  HP_TOO_COARSE,    /* a finer neighbour sees detail at their common face */
  HP_BAD_POINT,     /* it is not finite at the outlier */
  HP_NOT_INTEGRABLE /* it is not finite on a region, or diverges */
} hp_diagnosis;

typedef struct
{
  double outlier; /* a coordinate of the sample that stands out most */
  double moment;  /* the integral times this axis's coordinate in [-1, 1] */
  uint32_t line;  /* the grid line with the largest error */
  hp_curve curve;
  hp_level scale;       /* the cell's error over that line's mean error */
  uint8_t focus;        /* where that line is roughest, as an angle */
  uint8_t spread;       /* how much of that line is rough, in 255ths */
  uint8_t coherence;    /* how far the lines' errors agree in sign */
  bool is_aligned;      /* many lines have it, all with one sign */
  bool shows_break;     /* the worst line converges as if it had one */
  bool has_ripple;      /* see estimate/ripple.h */
  hp_level independent; /* the fraction of the error that is left if the lines'
                           errors are independent */
  hp_level rough[2];  /* the top coefficients of the lines beside each face */
  hp_level relief[2]; /* and the range of their values */
} hp_axis_estimate;

/* One function on one cell.  */
typedef struct
{
  double value, magnitude;
  double error; /* what refinement can reduce */
  double noise; /* and what it cannot */

  uint8_t role;      /* an hp_role */
  uint8_t diagnosis; /* an hp_diagnosis */
  bool has_moments;
  bool is_unweighed; /* against its witnesses */
  bool was_faint;    /* it retired with next to nothing, so it can return */
  bool is_compared;  /* its error is from the difference of two grids */
  bool scattered;    /* its error has a sign that no other cell's predicts */
  bool is_noisy;     /* its error is noise, which more samples average out */
  bool has_sliver;   /* its noise includes a thin region that is not finite */
  /* Set by refine/ for a new cell; 0 in a first one.  */
  struct
  {
    hp_level tolerance;   /* the group's */
    hp_level wanted;      /* the error that it was made to reach */
    hp_level noise_level; /* of the function, as a fraction of its magnitude */
  } given;
  /* Set by verify/.  */
  struct
  {
    double shift;           /* the second grid's value, less VALUE */
    uint16_t coarse;        /* the axes on which a neighbour is finer */
    bool is_faint, is_zero; /* over the whole group, so it is searched for */

  } verify;
  hp_axis_estimate axis[];
} hp_estimate;

/* Why a cell is to be refined, whatever its error.  */
typedef enum
{
  HP_NO_REQUEST,
  HP_SAMPLE_DENSELY,
  HP_SAMPLE_FACES,
  HP_WEIGH_WITNESSES,
  HP_ADD_LAYER,
  HP_ASK_SHORTCUTS
} hp_request;

/* How far a cell is through its second grid.  */
typedef enum
{
  HP_UNCHECKED,
  HP_UNAFFORDABLE,
  HP_CHECKED,
  HP_CHECKED_BY_RULE /* that grid is the smaller, and can be the rule */
} hp_check;

/* Followed in memory by the estimate of each function.  */
typedef struct
{
  uint32_t element; /* in the block */
  uint32_t next;    /* the element's next cell */
  adq_patch_id patch;
  adq_record_id sides;
  uint32_t point;     /* the known point that it must not sample */
  uint32_t trial;     /* the latest proposal that it descends from */
  uint32_t memo;      /* the shortcuts' own; children inherit it */
  uint32_t witnesses; /* the first; see witness.h */
  /* What is known of its ends.  Children inherit the outer ones.  */
  struct
  {
    adq_set apexes;    /* at the tip of a pyramid */
    adq_set known;     /* at a known point of an interval */
    adq_set unsafe;    /* where the formula breaks down */
    adq_set faulty;    /* where it is not finite */
    hp_level standoff; /* how near to those it may be sampled */
    bool is_traced;    /* they may lie on a jump that was only fitted */
    bool overflows;    /* the formula fails far out in its tail */
  } ends;
  /* Set by refine/.  */
  struct
  {
    float share;                      /* of the element's tolerance */
    uint8_t stuck;                    /* the adq_ending that bars refinement */
    uint8_t delay[HP_MOST_SHORTCUTS]; /* refinements until each is asked */
    uint8_t before[GSL_ADQ_MAX_DIM];  /* the orders of its last grid, or 0 */
    uint8_t
        least[GSL_ADQ_MAX_DIM]; /* the orders that retired functions need */
    bool is_rough;       /* it was halved at something that is not aligned */
    bool has_neighbours; /* in its patch */
    bool from_fault;     /* its parent was cut at a value that is not finite */
    bool from_search;    /* it was made on request */
    bool is_centred;     /* its infinite spans have been fitted to a peak */

  } refine;
  /* Set by verify/, and zero in a new cell.  */
  struct
  {
    uint32_t subject; /* of HP_ASK_SHORTCUTS, for their own use */
    float amount;    /* points to sweep an interval with, or a layer's share */
    uint8_t end;     /* for HP_ADD_LAYER */
    uint8_t request; /* an hp_request */
    uint8_t check;   /* an hp_check */
    bool compared;   /* with its neighbours */
    bool is_searched;
    bool is_sparse; /* its interpolant is too poor to test the lattice */
    uint8_t order[GSL_ADQ_MAX_DIM]; /* of the second grid */
  } verify;
  adq_span span[];
} hp_cell;

typedef struct
{
  uint32_t head, cells;
  uint32_t first_point, points; /* its known points */
  size_t spent;
  uint32_t memo;                       /* the shortcuts' own */
  float work, lost[HP_MOST_SHORTCUTS]; /* in all; and by each shortcut */
  float finest_peak; /* in one dimension; a fraction of the element, or 0 */

  /* What the cutter left out, over what it kept; and the adq_ending if that is
     too much.  */
  float doubt;
  uint8_t doubt_ending;

  bool is_refined;    /* beyond the first cell, which is paid for in advance */
  bool is_cut;        /* by level sets */
  bool is_incomplete; /* the limits left no room for its known points or pieces
                       */
} hp_element;

/* See refine/shortcut.h.  */
typedef struct hp_shortcut hp_shortcut;

/* One function on one element, in the round when its error was least.  */
typedef struct
{
  double value, error;
} hp_record;

/* The state of a run.  Elements are taken in blocks, and the elements that
   share a tolerance form a group.  */
typedef struct
{
  adq_job *job;
  size_t dim, nf;
  size_t first, count; /* the block */
  size_t estimates_offset, estimate_stride;
  adq_list elements;  /* hp_element */
  adq_list cells;     /* hp_cell */
  adq_list new_cells; /* hp_cell: yet to be estimated */
  adq_list points;    /* known points, element by element */

  adq_list witnesses, witness_values; /* hp_witness, and double */
  adq_list lattice;                   /* of the element that is being seeded */

  adq_buffer records; /* hp_record [element * nf + j] */
  size_t shortcuts;   /* that this run may take, in order of preference */
  const hp_shortcut *shortcut[HP_MOST_SHORTCUTS];
  void *shortcut_state;

  double unreported;  /* the work since the last report of progress */
  double error_ratio; /* for those reports */
} hp_mesh;

static inline hp_estimate *
hp_estimate_of (const hp_mesh *mesh, const hp_cell *cell, size_t j)
{
  return (hp_estimate *)((char *)cell + mesh->estimates_offset
                         + j * mesh->estimate_stride);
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

static inline hp_record *
hp_record_of (const hp_mesh *mesh, size_t element, size_t j)
{
  return (hp_record *)mesh->records.data + element * mesh->nf + j;
}

static inline hp_cell *
hp_next_cell (const hp_mesh *mesh, const hp_cell *cell)
{
  return cell->next == HP_NONE ? nullptr : hp_cell_at (mesh, cell->next);
}

static inline hp_cell *
hp_first_cell (const hp_mesh *mesh, size_t element)
{
  const uint32_t head = hp_element_at (mesh, element)->head;
  return head == HP_NONE ? nullptr : hp_cell_at (mesh, head);
}

/* Whether AXIS runs outward from the apex of a pyramid.  */
static inline bool
hp_is_radial (const hp_cell *cell, size_t axis)
{
  return adq_has (cell->ends.apexes, adq_end (axis, ADQ_LOW));
}

static inline bool
hp_may_sample_faces (const hp_cell *cell)
{
  return cell->refine.is_rough || cell->ends.is_traced;
}

/* How near the cell may be sampled to an end of AXIS.  */
static inline double
hp_standoff (const hp_cell *cell, size_t axis, adq_side side)
{
  return adq_has (cell->ends.unsafe, adq_end (axis, side))
             ? hp_value_of (cell->ends.standoff)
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

adq_box hp_box_of (const hp_mesh *mesh, const hp_cell *cell);

/* The work of one of the cell's samples, which counts its placing.  */
double hp_sample_work (const hp_mesh *mesh, const hp_cell *cell);

size_t hp_grid_points (const hp_mesh *mesh, const hp_cell *cell);

adq_set hp_infinite_axes (const hp_mesh *mesh, const hp_cell *cell);

/* The order of an element's first cell.  */
size_t hp_first_order (const adq_job *job);

/* The order of a new piece about which nothing is known.  */
size_t hp_fresh_order (const adq_job *job);

/* Roughly how many digits the run asks for.  */
double hp_digits (const adq_job *job);

/* Level sets give so many values for the work of one sample.  */
static constexpr double HP_VALUES_PER_SAMPLE = 2;

/* Adds an ERROR that a sample at U shows and the cell's lines do not.  */
void hp_add_unexplained (hp_estimate *estimate, size_t dim, const double u[],
                         double error);

/* Values below this have lost digits to underflow, and count as zero.  */
static constexpr double HP_UNDERFLOW = DBL_MIN / DBL_EPSILON;

#endif
