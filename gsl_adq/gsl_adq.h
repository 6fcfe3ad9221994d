/* gsl_adq: adaptive quadrature for sets of functions with cusps and fronts.
   SPDX-License-Identifier: GPL-3.0-or-later

   Functions that return int give GSL_SUCCESS or a GSL error code; those that
   allocate give NULL on failure.  Either way the cause goes once to the GSL
   error handler, on the calling thread.  Arrays that are passed in are copied
   or used during the call only.  Every _free accepts NULL.  */

#ifndef GSL_ADQ_H
#define GSL_ADQ_H

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_math.h>
#include <gsl/gsl_monte.h>
#include <stdio.h>

#define GSL_ADQ_MAX_DIM 10
#define GSL_ADQ_MAX_MULTILINEAR_DIM 5
#define GSL_ADQ_MAX_LEVEL_SET_DIM 5
#define GSL_ADQ_MAX_LEVEL_SETS 8
#define GSL_ADQ_MAX_FUNCTIONS 100000
#define GSL_ADQ_MAX_ORDER 1024
#define GSL_ADQ_MAX_DEGREE 20
#define GSL_ADQ_MAX_MOMENTS 4096
#define GSL_ADQ_MAX_THREADS 1024
#define GSL_ADQ_MAX_RULE_SIZE 1000000000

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

/* ---- Workspace: one per thread, for any dimension and functions ---- */

typedef struct
{
  size_t limit; /* most cells that one element may be cut into */
  size_t size;  /* cells at the end of the last run */
  size_t neval; /* points sampled by the last run */
  void *state;  /* private */
} gsl_adq_workspace;

typedef struct gsl_adq_type gsl_adq_type;
extern const gsl_adq_type *const gsl_adq_octree; /* the paper's method */
extern const gsl_adq_type *const gsl_adq_hp;     /* the default */
extern const gsl_adq_type *const gsl_adq_cross;  /* for many dimensions */

typedef enum
{
  GSL_ADQ_WHOLE_DOMAIN,
  GSL_ADQ_EACH_ELEMENT
} gsl_adq_scope;

typedef struct /* may grow at its end */
{
  size_t neval, cells, elements_done, elements;
  double error_ratio; /* the worst estimated error over its tolerance */
} gsl_adq_progress;

gsl_adq_workspace *gsl_adq_workspace_alloc (size_t limit);
void gsl_adq_workspace_free (gsl_adq_workspace *w);

int gsl_adq_set_method (gsl_adq_workspace *w, const gsl_adq_type *T);
/* Octree's two Gauss orders, low < high; 5 and 8 by default.  */
int gsl_adq_set_orders (gsl_adq_workspace *w, size_t low, size_t high);
/* 1 by default; 0 means all cores, or OMP_NUM_THREADS if that is set.
   Integrands must then be thread-safe.  */
int gsl_adq_set_threads (gsl_adq_workspace *w, size_t n);
/* The most points that a run may sample; 0 restores the default.  The first
   cell of each element is sampled whatever the cap.  */
int gsl_adq_set_max_evals (gsl_adq_workspace *w, size_t n);
/* What hp's tolerance applies to; the whole domain by default.  */
int gsl_adq_set_scope (gsl_adq_workspace *w, gsl_adq_scope scope);
/* Makes hp's rule meet the tolerance for each function times polynomials of
   this degree in an element's reference coordinates; 0 by default.  */
int gsl_adq_set_degree (gsl_adq_workspace *w, size_t degree);
/* REPORT, which may be NULL, is called on the calling thread.  A non-zero
   value stops the run, which returns it.  */
int gsl_adq_set_progress (gsl_adq_workspace *w,
                          int (*report) (const gsl_adq_progress *, void *),
                          void *params);

/* ---- Domain: a list of elements ---- */

typedef struct gsl_adq_domain gsl_adq_domain;

gsl_adq_domain *gsl_adq_domain_alloc (size_t dim);
void gsl_adq_domain_free (gsl_adq_domain *D);
/* Removes the elements, the known points and the level sets.  */
void gsl_adq_domain_clear (gsl_adq_domain *D);
size_t gsl_adq_domain_size (const gsl_adq_domain *D);

/* Each reversed axis negates the integral.  Limits may be infinite.  */
int gsl_adq_domain_add_box (gsl_adq_domain *D, const double xl[],
                            const double xu[]);
/* dim + 1 rows of dim numbers: one vertex, then the dim vertices that share
   an edge with it.  */
int gsl_adq_domain_add_parallelepiped (gsl_adq_domain *D,
                                       const double vertices[]);
/* dim + 1 rows.  */
int gsl_adq_domain_add_simplex (gsl_adq_domain *D, const double vertices[]);
/* 2^dim rows; bit k of a row's number is that vertex's k-th reference
   coordinate.  A tangled element is refused.  */
int gsl_adq_domain_add_multilinear (gsl_adq_domain *D,
                                    const double vertices[]);

typedef struct
{
  /* The limits of axis k, given x[0] to x[k - 1].  They may be infinite.  A
     non-zero value stops the run.  */
  int (*f) (size_t k, const double x[], double *lower, double *upper,
            void *params);
  void *params;
} gsl_adq_limits;

/* One element, as a nest of integrals describes it.  Each reversed axis
   negates.  LIMITS is copied, but what its params points to must last until
   the last rule has been taken from the run.  */
int gsl_adq_domain_add_region (gsl_adq_domain *D,
                               const gsl_adq_limits *limits);

/* A known cusp, peak or integrable singularity, in, on or near any element.
   It is never sampled; octree makes no other use of it.  */
int gsl_adq_domain_add_point (gsl_adq_domain *D, const double x[]);

/* ---- Integrands that take many points at once ---- */

typedef struct /* may grow at its end */
{
  size_t n;                    /* number of points */
  const double *x;             /* x[k * n + i] is coordinate k of point i */
  const unsigned char *active; /* function j is wanted if active[j] != 0 */
  size_t element;              /* the element that holds all these points */
  /* On a surface, normal[k * n + i], of unit length, toward larger phi;
     otherwise NULL.  */
  const double *normal;
} gsl_adq_batch;

typedef struct
{
  /* Fills values[j * n + i].  A non-zero value stops the run.  */
  int (*f) (const gsl_adq_batch *in, double values[], void *params);
  size_t dim;
  size_t nf;
  void *params;
} gsl_adq_batch_function;

/* ---- Level sets: each applies to every element, and they intersect.  PHI
   is copied, but what its params points to must last until the last rule has
   been taken from the run. ---- */

typedef enum
{
  GSL_ADQ_BELOW,  /* keep phi < level */
  GSL_ADQ_ABOVE,  /* keep phi > level */
  GSL_ADQ_ACROSS, /* keep both sides; the integrand may break at the level */
  GSL_ADQ_ON      /* integrate over phi = level; at most one in a domain */
} gsl_adq_part;

/* PHI is continuous, and is asked for only within an element's closure.  */
int gsl_adq_domain_add_level_set (gsl_adq_domain *D,
                                  const gsl_monte_function *phi, double level,
                                  gsl_adq_part part);
/* phi->nf is 1.  The batch names the element, so PHI may be a finite-element
   field.  */
int gsl_adq_domain_add_level_set_batch (gsl_adq_domain *D,
                                        const gsl_adq_batch_function *phi,
                                        double level, gsl_adq_part part);

/* ---- Running: result[] and abserr[] hold nf entries; abserr may be NULL.
   A run that fails part way still stores its best result. ---- */

int gsl_adq_run (const gsl_function f[], size_t nf, double a, double b,
                 double epsabs, double epsrel, gsl_adq_workspace *w,
                 double result[], double abserr[]);
int gsl_adq_run_box (const gsl_monte_function f[], size_t nf,
                     const double xl[], const double xu[], double epsabs,
                     double epsrel, gsl_adq_workspace *w, double result[],
                     double abserr[]);
int gsl_adq_run_domain (const gsl_monte_function f[], size_t nf,
                        const gsl_adq_domain *D, double epsabs, double epsrel,
                        gsl_adq_workspace *w, double result[],
                        double abserr[]);
int gsl_adq_run_batch (const gsl_adq_batch_function *f,
                       const gsl_adq_domain *D, double epsabs, double epsrel,
                       gsl_adq_workspace *w, double result[], double abserr[]);

/* One element's share of the last run.  Returns that element's own status,
   without calling the handler.  */
int gsl_adq_element_result (const gsl_adq_workspace *w, size_t element,
                            double result[], double abserr[]);

/* ---- Stand-ins for the gsl_integration_ routines of the same names.  Each
   begins as GSL does, audits the answer, and turns to gsl_adq_hp if it must.
   See also gsl_adq_compat.h. ---- */

int gsl_adq_qag (const gsl_function *f, double a, double b, double epsabs,
                 double epsrel, size_t limit, int key,
                 gsl_integration_workspace *workspace, double *result,
                 double *abserr);
int gsl_adq_qags (const gsl_function *f, double a, double b, double epsabs,
                  double epsrel, size_t limit,
                  gsl_integration_workspace *workspace, double *result,
                  double *abserr);
int gsl_adq_qagp (const gsl_function *f, double *pts, size_t npts,
                  double epsabs, double epsrel, size_t limit,
                  gsl_integration_workspace *workspace, double *result,
                  double *abserr);
int gsl_adq_qagi (gsl_function *f, double epsabs, double epsrel, size_t limit,
                  gsl_integration_workspace *workspace, double *result,
                  double *abserr);
int gsl_adq_qagiu (gsl_function *f, double a, double epsabs, double epsrel,
                   size_t limit, gsl_integration_workspace *workspace,
                   double *result, double *abserr);
int gsl_adq_qagil (gsl_function *f, double b, double epsabs, double epsrel,
                   size_t limit, gsl_integration_workspace *workspace,
                   double *result, double *abserr);
int gsl_adq_cquad (const gsl_function *f, double a, double b, double epsabs,
                   double epsrel, gsl_integration_cquad_workspace *ws,
                   double *result, double *abserr, size_t *nevals);

/* ---- Rules: points and weights that outlive workspace and domain ---- */

typedef struct gsl_adq_rule gsl_adq_rule;

/* The last run's rule.  */
gsl_adq_rule *gsl_adq_rule_alloc (const gsl_adq_workspace *w);
/* The part of it that lies in one element, as a rule of one element.  */
gsl_adq_rule *gsl_adq_rule_alloc_element (const gsl_adq_workspace *w,
                                          size_t element);
/* N Gauss points on each axis of each element, not adapted.  An element
   that a level set cuts has that many in each of its pieces.  */
gsl_adq_rule *gsl_adq_rule_alloc_tensor (const gsl_adq_domain *D, size_t n);
void gsl_adq_rule_free (gsl_adq_rule *r);

/* The arrays belong to the rule.  A NULL rule gives 0 or NULL.  */
size_t gsl_adq_rule_dim (const gsl_adq_rule *r);
size_t gsl_adq_rule_size (const gsl_adq_rule *r);
const double *gsl_adq_rule_nodes (const gsl_adq_rule *r); /* [i * dim + k] */
const double *gsl_adq_rule_weights (const gsl_adq_rule *r);
/* [i * dim + k]; NULL unless it is a surface's rule.  */
const double *gsl_adq_rule_normals (const gsl_adq_rule *r);
size_t gsl_adq_rule_elements (const gsl_adq_rule *r);
/* Element e owns points offsets[e] to offsets[e + 1] - 1.  */
const size_t *gsl_adq_rule_offsets (const gsl_adq_rule *r);

int gsl_adq_rule_apply (const gsl_adq_rule *r, const gsl_monte_function f[],
                        size_t nf, double result[]);
int gsl_adq_rule_apply_batch (const gsl_adq_rule *r,
                              const gsl_adq_batch_function *f,
                              double result[]);

/* Keeps in each element at most (nf + 1) (degree + 1)^dim of its points, with
   new positive weights that integrate the polynomials of that degree, and F
   times them, as before.  On failure the rule is unchanged.  */
int gsl_adq_rule_compress (gsl_adq_rule *r, const gsl_adq_batch_function *f,
                           size_t degree);

/* A portable binary form.  Rules may follow one another in a stream, which
   need not be seekable.  The writers flush it.  */
int gsl_adq_rule_fwrite (FILE *stream, const gsl_adq_rule *r);
/* GSL_SUCCESS and a rule; or GSL_EOF at a clean end, without the handler; or
   an error.  *R is NULL unless it succeeds.  */
int gsl_adq_rule_read (FILE *stream, gsl_adq_rule **r);
/* Likewise, but a clean end goes to the handler too.  */
gsl_adq_rule *gsl_adq_rule_fread (FILE *stream);

int gsl_adq_rule_write_csv (FILE *stream, const gsl_adq_rule *r);
int gsl_adq_rule_write_vtk (FILE *stream, const gsl_adq_rule *r);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

GSL_ADQ_END_DECLS

#endif
