/* What a method is given, and where it puts its results.  */

#ifndef ADQ_JOB_H
#define ADQ_JOB_H

#include "gsl_adq/geometry/leaves.h"
#include "gsl_adq/gsl_adq_team.h"
#include "gsl_adq/sampler/sampler.h"

/* How an element ended.  Of two endings, the later one is reported.  */
typedef enum
{
  ADQ_CONVERGED,
  ADQ_ROUND_OFF,
  ADQ_CELL_TOO_SMALL,
  ADQ_SINGULAR_LEVEL_SET,
  ADQ_CELL_LIMIT,
  ADQ_TOO_MANY_PIECES,
  ADQ_TOO_MANY_PEAKS,
  ADQ_OUT_OF_REACH,
  ADQ_EVALUATION_CAP,
  ADQ_DIVERGENT,
  ADQ_NOT_FINITE,
  ADQ_STOPPED,
  ADQ_NO_MEMORY
} adq_ending;

enum
{
  ADQ_ALL_SHORTCUTS
  = GSL_ADQ_FIND_POINTS | GSL_ADQ_FIND_BREAKS | GSL_ADQ_FOLLOW_FRONTS
};

static constexpr double ADQ_DEFAULT_RESOLUTION = 0.01;

typedef struct
{
  const gsl_adq_type *method;
  size_t limit, low_order, high_order, threads, max_evals, degree;
  gsl_adq_scope scope;
  unsigned shortcuts; /* a set of gsl_adq_shortcut */
  double resolution;  /* a fraction of the domain, or 0 */
  FILE *trace;
  bool wants_cells; /* the value and error of each cell, in place of a lean
                       rule */
  int (*report) (const gsl_adq_progress *, void *);
  void *report_params;
} adq_settings;

typedef struct
{
  adq_settings settings;
  double epsabs, epsrel;
  const gsl_adq_domain *domain;
  size_t dim; /* of a cell, which on a surface is not the domain's */
  size_t nf;
  size_t all_elements; /* counting those of other processes */
  double all_volume;   /* and theirs; for the resolution alone */
  adq_sampler sampler;
  /* Points that refinement may still spend, in all and on any one element.
     First cells are paid for in advance.  */
  size_t evals_left, element_evals;
  bool out_of_memory;

  const gsl_adq_team *team; /* NULL in a run of one process */
  /* Processes that share a tolerance swap one message each round, until all
     are done or one has halted.  */
  bool in_rounds, abandoned;
  adq_list message; /* doubles: the method's, then whether it has halted */

  adq_leaves leaves;
  adq_buffer values, errors; /* double [element * nf + j] */
  adq_list cell_results; /* the first function's value and error, by leaf */
  adq_buffer endings;    /* an adq_ending in a byte, by element */
} adq_job;

enum
{
  ADQ_MOST_BUFFERS = 28
};

struct gsl_adq_type
{
  size_t state_size; /* the state starts as zeros, and lasts across runs */
  /* The points in an element's first cell.  */
  size_t (*first_cost) (const adq_job *job);
  /* Finishes one or more elements, from the first that has no leaves on.
     Each gets its values, errors, ending and leaves, even if the run stops. */
  void (*advance) (void *state, adq_job *job);
  /* The doubles that it sends a team each round; NULL if it sends none.  */
  size_t (*message_length) (const adq_job *job);
  /* Lists the buffers of STATE, at most ADQ_MOST_BUFFERS and then NULL.  */
  void (*list_buffers) (void *state, adq_buffer *buffers[]);
  /* Frees whatever else it holds; may be NULL.  */
  void (*release) (void *state);
};

static inline double *
adq_job_values (const adq_job *job, size_t element)
{
  return (double *)job->values.data + element * job->nf;
}

static inline double *
adq_job_errors (const adq_job *job, size_t element)
{
  return (double *)job->errors.data + element * job->nf;
}

static inline adq_ending
adq_job_ending (const adq_job *job, size_t element)
{
  return ((const unsigned char *)job->endings.data)[element];
}

/* Records ENDING, unless the element has a worse one.  */
void adq_job_end (adq_job *job, size_t element, adq_ending ending);

/* Whether a callback, a lack of memory or another process has ended the run.
 */
static inline bool
adq_job_halted (const adq_job *job)
{
  return job->out_of_memory || job->abandoned
         || adq_sampler_stopped (&job->sampler) != 0;
}

/* Passes on the outcome of an allocation, and halts the job if it failed.  */
static inline bool
adq_job_got (adq_job *job, bool allocated)
{
  job->out_of_memory |= !allocated;
  return allocated;
}

static inline adq_atlas
adq_job_atlas (adq_job *job)
{
  return adq_leaves_atlas (&job->leaves, &job->sampler.halt);
}

/* An element that another process owns counts as empty.  */
void adq_job_element (const adq_job *job, size_t index, adq_element *element);

/* False if the transport fails.  */
bool adq_team_reduce (const gsl_adq_team *team, double values[], size_t n,
                      gsl_adq_reduction how);

/* Sums the message over the team.  If any process has halted, that ends the
   rounds, and halts this one too.  */
void adq_job_exchange (adq_job *job);

/* Closes the next element, which a stopped run never reached.  */
void adq_job_skip_element (adq_job *job);

/* The points that an element can still pay for, having SPENT some.  */
size_t adq_job_affordable (const adq_job *job, size_t spent);

/* Takes POINTS from the budgets if both can pay; *SPENT is the element's
   account.  */
bool adq_job_spend (adq_job *job, size_t *spent, size_t points);
void adq_job_refund (adq_job *job, size_t *spent, size_t points);

/* Calls the progress callback.  CELLS are those that are not leaves yet.  */
void adq_job_report (adq_job *job, size_t cells, double error_ratio);

/* max (epsabs, epsrel |VALUE|).  */
static inline double
adq_job_tolerance (const adq_job *job, double value)
{
  const double relative = job->epsrel * fabs (value);
  return relative > job->epsabs ? relative : job->epsabs;
}

/* A point a short way from U in the cell SPAN.  A function that is not finite
   at both is so on more than a point.  */
void adq_step_off_fault (const adq_span span[], size_t dim, const double u[],
                         double beside[]);

#endif
