/* gsl_adq: adaptive quadrature for sets of functions with cusps and fronts.
   SPDX-License-Identifier: GPL-3.0-or-later

   Functions that return int give GSL_SUCCESS or a GSL error code; those that
   allocate give NULL on failure.  Either way the cause goes once to the GSL
   error handler, on the calling thread.  Arrays that are passed in are copied
   or used during the call only.  A NULL argument gives GSL_EINVAL unless it is
   said to be allowed, and whatever takes memory may give GSL_ENOMEM.

   The manual's reference is made from the comments below.  */

#ifndef GSL_ADQ_H
#define GSL_ADQ_H

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_math.h>
#include <gsl/gsl_monte.h>
#include <stdio.h>

/* clang-format off */
#ifdef __cplusplus
#define GSL_ADQ_BEGIN_DECLS extern "C" {
#define GSL_ADQ_END_DECLS }
#else
#define GSL_ADQ_BEGIN_DECLS
#define GSL_ADQ_END_DECLS
#endif
/* clang-format on */

GSL_ADQ_BEGIN_DECLS

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/** @defgroup limits Limits
    @{ */

/** The most dimensions.  */
#define GSL_ADQ_MAX_DIM 10
/** The most dimensions of a multilinear element.  */
#define GSL_ADQ_MAX_MULTILINEAR_DIM 5
/** The most dimensions of a domain with a level set.  */
#define GSL_ADQ_MAX_LEVEL_SET_DIM 5
/** The most level sets in a domain.  */
#define GSL_ADQ_MAX_LEVEL_SETS 1024
/** The most functions in a set.  */
#define GSL_ADQ_MAX_FUNCTIONS 100000
/** The most Gauss points on an axis.  */
#define GSL_ADQ_MAX_ORDER 1024
/** The highest degree of polynomials.  */
#define GSL_ADQ_MAX_DEGREE 20
/** The most moments that compression keeps in an element.  */
#define GSL_ADQ_MAX_MOMENTS 4096
/** The most threads.  */
#define GSL_ADQ_MAX_THREADS 1024
/** The most points in one rule.  */
#define GSL_ADQ_MAX_RULE_SIZE 1000000000

/** @} */

/** @defgroup errors Errors
    @{ */

/** While `quiet` is not zero, errors on the calling thread are only returned,
    and do not go to GSL's handler.  That includes the calls that callbacks
    make on this thread.  Returns the setting before, which at first is 0.  */
int gsl_adq_set_quiet (int quiet);

/** The cause of the calling thread's latest error, in a string that is never
    freed.  It is NULL before any, and after a callback's own value or a clean
    end of a stream.  A refused MPI communicator does not set it.  */
const char *gsl_adq_last_reason (void);

/** @} */

/** @defgroup workspaces Workspaces
    @{ */

/** The settings and the memory of runs, for any dimension and functions.  It
    serves one run at a time.  */
typedef struct
{
  size_t limit; /**< The most cells that one element may be cut into.  */
  size_t size;  /**< The cells at the end of the last run.  */
  size_t neval; /**< The points sampled by the last run.  */
  void *state;  /**< Private.  */
} gsl_adq_workspace;

/** A method of integration.  */
typedef struct gsl_adq_type gsl_adq_type;
/** The default method: cells and their orders adapt.  */
extern const gsl_adq_type *const gsl_adq_hp;
/** The method for many dimensions.  It gives no rule.  */
extern const gsl_adq_type *const gsl_adq_cross;
/** The paper's method.  Its tolerance bounds each cell, not the total.  */
extern const gsl_adq_type *const gsl_adq_octree;

/** What a tolerance applies to.  */
typedef enum
{
  GSL_ADQ_WHOLE_DOMAIN, /**< The sum over the elements.  */
  GSL_ADQ_EACH_ELEMENT  /**< Each element's own integral.  */
} gsl_adq_scope;

/** What hp may look for by itself.  Each is a bit, and they may be or-ed.  */
typedef enum
{
  GSL_ADQ_FIND_POINTS = 1,  /**< Cusps and singular points.  */
  GSL_ADQ_FIND_BREAKS = 2,  /**< Aligned kinks and jumps, and singular ends. */
  GSL_ADQ_FOLLOW_FRONTS = 4 /**< Fronts that are slanted or curved.  */
} gsl_adq_shortcut;

/** The state of a run.  It may grow at its end.  */
typedef struct
{
  size_t neval;         /**< The points sampled so far.  */
  size_t cells;         /**< The cells so far.  */
  size_t elements_done; /**< The elements that are finished.  */
  size_t elements;      /**< The elements in all.  */
  double error_ratio;   /**< The worst estimated error over its tolerance.  */
} gsl_adq_progress;

/** Makes a workspace that cuts each element into at most `limit` cells.  The
    caller frees it.  A `limit` of 0 gives `GSL_EINVAL`.  */
gsl_adq_workspace *gsl_adq_workspace_alloc (size_t limit);

/** Frees `w`, which may be NULL.  Rules taken from it stay valid.  */
void gsl_adq_workspace_free (gsl_adq_workspace *w);

/** Makes later runs of `w` use the method `T`.  */
int gsl_adq_set_method (gsl_adq_workspace *w, const gsl_adq_type *T);

/** Sets octree's two Gauss orders, 5 and 8 by default.  Gives `GSL_EINVAL`
    unless 1 <= `low` < `high` <= #GSL_ADQ_MAX_ORDER.  */
int gsl_adq_set_orders (gsl_adq_workspace *w, size_t low, size_t high);

/** Makes runs use `n` threads, 1 by default.  0 means all cores, or
    `OMP_NUM_THREADS` if that is set.  Callbacks must then be thread-safe.
    Gives `GSL_EINVAL` past #GSL_ADQ_MAX_THREADS.  */
int gsl_adq_set_threads (gsl_adq_workspace *w, size_t n);

/** Lets a run sample at most `n` points; 0 restores the default.  The first
    cell of each element is sampled whatever the cap.  */
int gsl_adq_set_max_evals (gsl_adq_workspace *w, size_t n);

/** Sets what the tolerance applies to, the whole domain by default.  Octree
    ignores it.  Gives `GSL_EINVAL` for a value that is no #gsl_adq_scope.  */
int gsl_adq_set_scope (gsl_adq_workspace *w, gsl_adq_scope scope);

/** Makes hp's rule meet the tolerance for each function times polynomials of
    this `degree` in an element's reference coordinates; 0 by default.  Gives
    `GSL_EINVAL` past #GSL_ADQ_MAX_DEGREE.  */
int gsl_adq_set_degree (gsl_adq_workspace *w, size_t degree);

/** Lets hp take only these `shortcuts`, which are or-ed from
    #gsl_adq_shortcut; all by default.  Known points and level sets are used
    whatever this is.  Gives `GSL_EINVAL` if any other bit is set.  */
int gsl_adq_set_shortcuts (gsl_adq_workspace *w, unsigned shortcuts);

/** Makes hp sample every ball in the domain that holds this `fraction` of its
    volume before it reports success, at any tolerance; 0.01 by default, and 0
    turns it off.  That takes about 1.5 / `fraction` samples, which count
    against the cap, and none on a mesh that is finer.  Balls are round in the
    coordinates that make an element a unit cube.  The promise is for finite
    domains in one to three dimensions; elsewhere as many samples are spread
    evenly.  Gives `GSL_EINVAL` unless `fraction` is from 0 to 1.  */
int gsl_adq_set_resolution (gsl_adq_workspace *w, double fraction);

/** Makes hp write a line to `stream` for each cell that it refines: where the
    cell is, its error, what was done and why.  NULL, the default, is for none.
    The stream stays the caller's, and is written on the calling thread.  A
    write that fails does not stop the run.  */
int gsl_adq_set_trace (gsl_adq_workspace *w, FILE *stream);

/** Makes runs call `report`, which may be NULL, from time to time on the
    calling thread.  A non-zero value stops the run, which returns it.
    `params` is passed on, and stays the caller's.  */
int gsl_adq_set_progress (gsl_adq_workspace *w,
                          int (*report) (const gsl_adq_progress *, void *),
                          void *params);

/** @} */

/** @defgroup domains Domains
    @{ */

/** A list of elements, numbered from 0, with known points and level sets.  */
typedef struct gsl_adq_domain gsl_adq_domain;

/** Makes an empty domain in `dim` dimensions.  The caller frees it.  Gives
    `GSL_EINVAL` unless `dim` is from 1 to #GSL_ADQ_MAX_DIM.  */
gsl_adq_domain *gsl_adq_domain_alloc (size_t dim);

/** Frees `D`, which may be NULL.  Workspaces and rules keep what they need. */
void gsl_adq_domain_free (gsl_adq_domain *D);

/** Removes the elements, known points, level sets and solid of `D`, if not
 * NULL.  */
void gsl_adq_domain_clear (gsl_adq_domain *D);

/** The number of elements in `D`; 0 if it is NULL.  */
size_t gsl_adq_domain_size (const gsl_adq_domain *D);

/** Adds the box from `xl` to `xu`, of dim numbers each.  Each reversed axis
    negates the integral.  Limits may be infinite.  A NaN, or a volume that
    overflows or underflows, gives `GSL_EINVAL`.  */
int gsl_adq_domain_add_box (gsl_adq_domain *D, const double xl[],
                            const double xu[]);

/** Adds a parallelepiped.  `vertices` has dim + 1 rows of dim numbers: one
    vertex, then those that share an edge with it.  A number that is not
    finite, or a volume that overflows or underflows, gives `GSL_EINVAL`.  */
int gsl_adq_domain_add_parallelepiped (gsl_adq_domain *D,
                                       const double vertices[]);

/** Adds a simplex.  `vertices` has dim + 1 rows, in any order.  The errors are
    those of a parallelepiped.  */
int gsl_adq_domain_add_simplex (gsl_adq_domain *D, const double vertices[]);

/** Adds a quadrilateral, a hexahedron or the like.  `vertices` has 2^dim rows;
    bit k of a row's number is that vertex's k-th reference coordinate.  A
    tangled element, or more than #GSL_ADQ_MAX_MULTILINEAR_DIM dimensions,
    gives `GSL_EINVAL`, as do the faults of a parallelepiped.  */
int gsl_adq_domain_add_multilinear (gsl_adq_domain *D,
                                    const double vertices[]);

/** The limits of a nest of integrals.  */
typedef struct
{
  /** Stores the limits of axis `k`, given `x[0]` to `x[k - 1]`.  They may be
      infinite.  A non-zero value stops the run.  */
  int (*f) (size_t k, const double x[], double *lower, double *upper,
            void *params);
  void *params; /**< Passed to `f`.  */
} gsl_adq_limits;

/** Adds one element, as a nest of integrals describes it.  Each reversed axis
    negates.  `limits` is copied, but what its `params` points to must last
    until the last rule has been taken from the run.  */
int gsl_adq_domain_add_region (gsl_adq_domain *D,
                               const gsl_adq_limits *limits);

/** Names `x` as a cusp, peak or integrable singularity, in, on or near any
    element.  It is never sampled; octree makes no other use of it.  A
    coordinate that is not finite gives `GSL_EINVAL`.  */
int gsl_adq_domain_add_point (gsl_adq_domain *D, const double x[]);

/** @} */

/** @defgroup batches Batch functions
    @{ */

/** Points at which values are wanted.  Its arrays belong to the library, and
    last for the one call.  It may grow at its end.  */
typedef struct
{
  size_t n;        /**< The number of points.  */
  const double *x; /**< `x[k * n + i]` is coordinate k of point i.  */
  /** Function j is wanted if `active[j]` is not 0.  */
  const unsigned char *active;
  size_t element; /**< The element that holds all these points.  */
  /** On a surface, `normal[k * n + i]`, of unit length, toward larger phi;
      on a solid's boundary, outward; otherwise NULL.  */
  const double *normal;
  /** For each level set, whether all these points are below it.  NULL if there
      are none; and for #gsl_adq_octree, a rule that was read from a stream,
      and a level set's own function.  */
  const unsigned char *below;
} gsl_adq_batch;

/** A set of functions that takes many points at once.  */
typedef struct
{
  /** Fills `values[j * n + i]` for function j at point i.  A non-zero value
      stops the run, which returns it.  */
  int (*f) (const gsl_adq_batch *in, double values[], void *params);
  size_t dim;   /**< The number of coordinates.  */
  size_t nf;    /**< The number of functions.  */
  void *params; /**< Passed to `f`.  */
} gsl_adq_batch_function;

/** @} */

/** @defgroup level_sets Level sets
    @{ */

/** What a level set keeps.  */
typedef enum
{
  GSL_ADQ_BELOW,  /**< Where phi < level.  */
  GSL_ADQ_ABOVE,  /**< Where phi > level.  */
  GSL_ADQ_ACROSS, /**< Both sides; the integrand may break at the level.  */
  GSL_ADQ_ON      /**< The surface phi = level; at most one in a domain.  */
} gsl_adq_part;

/** Cuts every element of `D` where `phi` equals `level`, and keeps `part`.
    Several level sets intersect.  `phi` is continuous, and is asked for only
    within an element's closure.  It is copied, but what its `params` points to
    must last until the last rule has been taken from the run.

    Gives `GSL_EINVAL` if the dimensions differ, if `level` is not finite, for
    a second #GSL_ADQ_ON, and past #GSL_ADQ_MAX_LEVEL_SETS or
    #GSL_ADQ_MAX_LEVEL_SET_DIM.  */
int gsl_adq_domain_add_level_set (gsl_adq_domain *D,
                                  const gsl_monte_function *phi, double level,
                                  gsl_adq_part part);

/** As gsl_adq_domain_add_level_set(), for a batch function whose `nf` is 1.
    The batch names the element, so `phi` may be a finite-element field.  */
int gsl_adq_domain_add_level_set_batch (gsl_adq_domain *D,
                                        const gsl_adq_batch_function *phi,
                                        double level, gsl_adq_part part);

/** As gsl_adq_domain_add_level_set(), for a phi that is linear or multilinear
    in each element.  `values` has, for each element in turn, phi at each
    vertex: dim + 1 values for a simplex, and else 2^dim in the order of a
    multilinear element's.  Vertex 0 of a box is `xl`.  They are copied.

    Add every element first: a run gives `GSL_EINVAL` if one came later.  So do
    a region and a value that is not finite.  */
int gsl_adq_domain_add_level_set_nodal (gsl_adq_domain *D,
                                        const double values[], double level,
                                        gsl_adq_part part);

/** A union, difference or other combination of level sets.  */
typedef struct
{
  /** Whether a point is in the solid, where `below[i]` is not 0 if it is below
      level set i.  It may be asked about combinations that no point has.  */
  int (*f) (const unsigned char below[], void *params);
  void *params; /**< Passed to `f`.  */
} gsl_adq_solid;

/** Combines the #GSL_ADQ_ACROSS level sets of `D` into a solid, in place of
    any before; NULL is for none.  #GSL_ADQ_BELOW keeps the solid,
    #GSL_ADQ_ABOVE the rest, #GSL_ADQ_ACROSS both, and #GSL_ADQ_ON its
    boundary, with outward normals.  Other level sets intersect it.  With more
   than 8 level sets, what is kept is not cut where a curved one passes through
   it without bounding it.  `solid` is copied, but what its `params` points to
   must last while `D` is used.

    Gives `GSL_EINVAL` for a second #GSL_ADQ_ON.  A run gives it if `D` has no
    level set.  */
int gsl_adq_domain_set_solid (gsl_adq_domain *D, const gsl_adq_solid *solid,
                              gsl_adq_part part);

/** @} */

/** @defgroup runs Runs
    @{ */

/** Integrates the `nf` functions `f` over `D`, each to within the larger of
    `epsabs` and `epsrel` times the size of its integral.  Stores the `nf`
    integrals in `result`, and their estimated errors in `abserr`, which may be
    NULL.  `w` keeps the cells, for rules, until its next run.

    Bad arguments give `GSL_EINVAL` or `GSL_EBADTOL`.  A run that falls short
    gives `GSL_EMAXITER`, `GSL_EROUND`, `GSL_ESING`, `GSL_EDIVERGE` or
    `GSL_EBADFUNC`, and still stores its best result.  */
int gsl_adq_run_domain (const gsl_monte_function f[], size_t nf,
                        const gsl_adq_domain *D, double epsabs, double epsrel,
                        gsl_adq_workspace *w, double result[],
                        double abserr[]);

/** As gsl_adq_run_domain(), over the interval from `a` to `b`.  */
int gsl_adq_run (const gsl_function f[], size_t nf, double a, double b,
                 double epsabs, double epsrel, gsl_adq_workspace *w,
                 double result[], double abserr[]);

/** As gsl_adq_run_domain(), over the box from `xl` to `xu`.  */
int gsl_adq_run_box (const gsl_monte_function f[], size_t nf,
                     const double xl[], const double xu[], double epsabs,
                     double epsrel, gsl_adq_workspace *w, double result[],
                     double abserr[]);

/** As gsl_adq_run_domain(), for the functions of the batch function `f`.  */
int gsl_adq_run_batch (const gsl_adq_batch_function *f,
                       const gsl_adq_domain *D, double epsabs, double epsrel,
                       gsl_adq_workspace *w, double result[], double abserr[]);

/** Stores one element's share of the last run in `result` and `abserr`; either
    may be NULL.  Returns that element's own status, without calling the
    handler.  Gives `GSL_EINVAL` if there is no such run or element.  */
int gsl_adq_element_result (const gsl_adq_workspace *w, size_t element,
                            double result[], double abserr[]);

/** @} */

/** @defgroup stand_ins Stand-ins for GSL's routines
    @{ */

/** Integrates `f` from `a` to `b` with the Gauss-Kronrod rule that `key`
    names, in up to `limit` intervals.  Like every stand-in, it takes the
    arguments of its `gsl_integration_` namesake, begins as that does, audits
    the answer, and turns to #gsl_adq_hp if it must.  `workspace` is GSL's own,
    and stays the caller's.  The errors are those of gsl_adq_run_domain(), and
    `GSL_EINVAL` if `limit` exceeds the workspace's.  */
int gsl_adq_qag (const gsl_function *f, double a, double b, double epsabs,
                 double epsrel, size_t limit, int key,
                 gsl_integration_workspace *workspace, double *result,
                 double *abserr);

/** As gsl_adq_qag(), with extrapolation towards singular points.  */
int gsl_adq_qags (const gsl_function *f, double a, double b, double epsabs,
                  double epsrel, size_t limit,
                  gsl_integration_workspace *workspace, double *result,
                  double *abserr);

/** As gsl_adq_qags(), from the first of the `npts` points `pts` to the last.
    The others are known breaks.  They must ascend, or it gives `GSL_EINVAL`.
 */
int gsl_adq_qagp (const gsl_function *f, double *pts, size_t npts,
                  double epsabs, double epsrel, size_t limit,
                  gsl_integration_workspace *workspace, double *result,
                  double *abserr);

/** As gsl_adq_qags(), over the whole line.  */
int gsl_adq_qagi (gsl_function *f, double epsabs, double epsrel, size_t limit,
                  gsl_integration_workspace *workspace, double *result,
                  double *abserr);

/** As gsl_adq_qags(), from `a` to infinity.  */
int gsl_adq_qagiu (gsl_function *f, double a, double epsabs, double epsrel,
                   size_t limit, gsl_integration_workspace *workspace,
                   double *result, double *abserr);

/** As gsl_adq_qags(), from minus infinity to `b`.  */
int gsl_adq_qagil (gsl_function *f, double b, double epsabs, double epsrel,
                   size_t limit, gsl_integration_workspace *workspace,
                   double *result, double *abserr);

/** As gsl_adq_qag(), beginning as `gsl_integration_cquad` does, in `ws`.
    Stores the number of calls in `nevals`.  That and `abserr` may be NULL.  */
int gsl_adq_cquad (const gsl_function *f, double a, double b, double epsabs,
                   double epsrel, gsl_integration_cquad_workspace *ws,
                   double *result, double *abserr, size_t *nevals);

/** @} */

/** @defgroup rules Rules
    @{ */

/** Points and weights, by element.  It outlives its workspace and domain.  */
typedef struct gsl_adq_rule gsl_adq_rule;

/** Makes the rule of the last run of `w`.  The caller frees it.  Level sets
    and limits are called again.  Gives `GSL_EINVAL` if there was no run, if it
    was by #gsl_adq_cross, or past #GSL_ADQ_MAX_RULE_SIZE.  */
gsl_adq_rule *gsl_adq_rule_alloc (const gsl_adq_workspace *w);

/** As gsl_adq_rule_alloc(), for the part that lies in `element`, as a rule of
    one element.  Gives `GSL_EINVAL` if there is no such element.  */
gsl_adq_rule *gsl_adq_rule_alloc_element (const gsl_adq_workspace *w,
                                          size_t element);

/** As gsl_adq_rule_alloc(), for the points that are #GSL_ADQ_BELOW or
    #GSL_ADQ_ABOVE the level set of that number.  Gives `GSL_EINVAL` for any
    other `part`, unless that level set is #GSL_ADQ_ACROSS, if the run was not
   by #gsl_adq_hp, and if it was left uncut inside a solid.  */
gsl_adq_rule *gsl_adq_rule_alloc_side (const gsl_adq_workspace *w,
                                       size_t level_set, gsl_adq_part part);

/** Makes a rule that is not adapted, with `n` Gauss points on each axis of
    each element of `D`, or of each piece that a level set cuts.  The caller
    frees it.  Gives `GSL_EINVAL` if `D` is empty or infinite, if `n` is not
   from 1 to #GSL_ADQ_MAX_ORDER, or past #GSL_ADQ_MAX_RULE_SIZE.  */
gsl_adq_rule *gsl_adq_rule_alloc_tensor (const gsl_adq_domain *D, size_t n);

/** Frees `r`, which may be NULL, and its arrays.  */
void gsl_adq_rule_free (gsl_adq_rule *r);

/** The number of coordinates of a point of `r`; 0 if it is NULL.  */
size_t gsl_adq_rule_dim (const gsl_adq_rule *r);

/** The number of points of `r`; 0 if it is NULL.  */
size_t gsl_adq_rule_size (const gsl_adq_rule *r);

/** The points, with coordinate k of point i at `[i * dim + k]`.  The array
    belongs to `r`, and lasts until that is compressed or freed.  It is NULL if
    `r` is.  */
const double *gsl_adq_rule_nodes (const gsl_adq_rule *r);

/** The weight of each point, in an array that is owned as the nodes are.  */
const double *gsl_adq_rule_weights (const gsl_adq_rule *r);

/** The unit normals, laid out and owned as the nodes are.  It is NULL unless
    `r` is a surface's rule.  */
const double *gsl_adq_rule_normals (const gsl_adq_rule *r);

/** The number of elements of `r`; 0 if it is NULL.  */
size_t gsl_adq_rule_elements (const gsl_adq_rule *r);

/** Element e has the points from `offsets[e]` to `offsets[e + 1] - 1`.  The
    array is owned as the nodes are.  */
const size_t *gsl_adq_rule_offsets (const gsl_adq_rule *r);

/** Stores in `result` the weighted sum over `r` of each of the `nf` functions
    `f`.  Gives `GSL_EINVAL` if the dimensions differ.  */
int gsl_adq_rule_apply (const gsl_adq_rule *r, const gsl_monte_function f[],
                        size_t nf, double result[]);

/** As gsl_adq_rule_apply(), for the functions of the batch function `f`.  */
int gsl_adq_rule_apply_batch (const gsl_adq_rule *r,
                              const gsl_adq_batch_function *f,
                              double result[]);

/** Keeps in each element of `r` at most (nf + 1) (degree + 1)^dim of its
    points, with new positive weights that integrate the polynomials of that
    `degree`, and `f` times them, as before.

    Gives `GSL_EINVAL` past #GSL_ADQ_MAX_DEGREE or #GSL_ADQ_MAX_MOMENTS,
    `GSL_EBADFUNC` if `f` is not finite, and `GSL_ELOSS` if a moment moves.  On
    failure the rule is unchanged.  */
int gsl_adq_rule_compress (gsl_adq_rule *r, const gsl_adq_batch_function *f,
                           size_t degree);

/** @} */

/** @defgroup streams Storing rules
    @{ */

/** Writes `r` to `stream` in a portable binary form, and flushes it.  Rules
    may follow one another, and the stream need not be seekable.  Gives
    `GSL_EFAILED` if the stream fails, and `GSL_EINVAL` for a NaN weight or a
    point that is not finite.  */
int gsl_adq_rule_fwrite (FILE *stream, const gsl_adq_rule *r);

/** Reads the next rule of `stream` into `*r`, which the caller frees, and
    which is NULL unless this succeeds.  A clean end gives `GSL_EOF`, without
    the handler.  A newer format gives `GSL_EUNSUP`, and a rule that is
    truncated, damaged or unreadable `GSL_EFAILED`.  */
int gsl_adq_rule_read (FILE *stream, gsl_adq_rule **r);

/** As gsl_adq_rule_read(), but returns the rule, and a clean end goes to the
    handler too.  */
gsl_adq_rule *gsl_adq_rule_fread (FILE *stream);

/** Writes `r` to `stream` as CSV, with a row for each point, and flushes it.
    Gives `GSL_EFAILED` if the stream fails.  */
int gsl_adq_rule_write_csv (FILE *stream, const gsl_adq_rule *r);

/** As gsl_adq_rule_write_csv(), as a legacy VTK grid of vertices.  */
int gsl_adq_rule_write_vtk (FILE *stream, const gsl_adq_rule *r);

/** @} */

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

GSL_ADQ_END_DECLS

#endif
