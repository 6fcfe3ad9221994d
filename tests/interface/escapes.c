/* A longjmp out of an integrand or the error handler.  The linker sends the
   library's allocations here, to be counted.  */

#include "tests/support/routines.h"
#include "tests/support/support.h"
#include <pthread.h>
#include <setjmp.h>

static long blocks;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names.  */
void *__real_malloc (size_t size);
void *__wrap_malloc (size_t size);
void *__real_realloc (void *old, size_t size);
void *__wrap_realloc (void *old, size_t size);
void *__real_calloc (size_t count, size_t size);
void *__wrap_calloc (size_t count, size_t size);
void __real_free (void *block);
void __wrap_free (void *block);

void *
__wrap_malloc (size_t size)
{
  blocks++;
  return __real_malloc (size);
}

void *
__wrap_realloc (void *old, size_t size)
{
  blocks += old == nullptr;
  return __real_realloc (old, size);
}

void *
__wrap_calloc (size_t count, size_t size)
{
  blocks++;
  return __real_calloc (count, size);
}

void
__wrap_free (void *block)
{
  blocks -= block != nullptr;
  __real_free (block);
}
/* NOLINTEND(bugprone-reserved-identifier) */

typedef enum
{
  FROM_QAG,
  FROM_CQUAD,
  FROM_HP,
  FROM_OCTREE,
  FROM_APPLY,
  FROM_COMPRESS,
  FROM_LEVEL_SET,
  FROM_HANDLER,
  PLACES
} place;

static const char *const place_names[PLACES]
    = { "qag",      "cquad",       "hp",          "octree",
        "applying", "compressing", "a level set", "the handler" };

static jmp_buf way_out;
static size_t fuse; /* the call that jumps; 0 for none */
static size_t calls;
static gsl_integration_workspace *intervals;
static gsl_integration_cquad_workspace *cquad;
static gsl_adq_workspace *workspace;
static gsl_adq_rule *rule;
static gsl_adq_domain *split_square;

static void
burn (void)
{
  if (++calls == fuse)
    longjmp (way_out, 1);
}

/* Each integrates to 1.  */
static double
pole (double x, void *params)
{
  (void)params;
  burn ();
  return 0.1 * pow (1 - x, -0.9);
}

static double
bump (double x[], size_t dim, void *params)
{
  (void)params;
  burn ();
  return peak_value (x, dim, &paper_peaks[0])
         / peak_integral (&paper_peaks[0], dim, ZEROS, ONES);
}

static int
bumps (const gsl_adq_batch *in, double values[], void *params)
{
  for (size_t i = 0; i < in->n; i++)
    values[i] = bump ((double[]){ in->x[i], in->x[in->n + i] }, 2, params);
  return 0;
}

static void
jumping_handler (const char *reason, const char *file, int line, int code)
{
  (void)reason, (void)file, (void)line, (void)code;
  longjmp (way_out, 1);
}

static double
call (place from)
{
  const gsl_monte_function f = { bump, 2, nullptr };
  double result = NAN, abserr;
  if (from <= FROM_CQUAD)
    integrate_in (BY_STAND_IN,
                  &(interval_call){ from == FROM_QAG ? QAG : CQUAD, 1, 0, 1, 0,
                                    1e-6, 100 },
                  (gsl_function){ pole, nullptr }, intervals, cquad, &result,
                  &abserr);
  else if (from == FROM_APPLY)
    gsl_adq_rule_apply (rule, &f, 1, &result);
  else if (from == FROM_COMPRESS)
    {
      gsl_adq_rule_compress (
          rule, &(gsl_adq_batch_function){ bumps, 2, 1, nullptr }, 2);
      gsl_adq_rule_apply (rule, &f, 1, &result);
    }
  else if (from == FROM_LEVEL_SET)
    {
      gsl_adq_rule *r = gsl_adq_rule_alloc_tensor (split_square, 12);
      result = weight_sum (r);
      gsl_adq_rule_free (r);
    }
  else
    {
      gsl_adq_set_max_evals (workspace,
                             from == FROM_HANDLER && fuse != 0 ? 1 : 0);
      gsl_adq_run_box (&f, 1, ZEROS, ONES, 0, 1e-8, workspace, &result,
                       nullptr);
    }
  return result;
}

static double
call_from_deeper (place from)
{
  volatile char room[20000];
  room[0] = 0;
  return call (from) + room[0];
}

static bool
jumps (place from, size_t at)
{
  calls = 0;
  fuse = at;
  if (setjmp (way_out) != 0)
    return true;
  call (from);
  return false;
}

typedef struct
{
  place from;
  size_t escapes;
  long growth; /* in blocks, from the first escapes to the last */
  double afterwards;
} trial;

static void *
escape_often (void *params)
{
  trial *t = params;
  long first = 0;
  workspace = gsl_adq_workspace_alloc (1000);
  gsl_adq_set_method (workspace,
                      t->from == FROM_OCTREE ? gsl_adq_octree : gsl_adq_hp);
  fuse = 0;
  call (FROM_HP);
  rule = gsl_adq_rule_alloc (workspace);
  for (int round = 0; round < 3; round++)
    {
      for (size_t at = 1; at < 10000; at += 1 + at / 2)
        if (t->from != FROM_COMPRESS || at < 100)
          t->escapes
              += jumps (t->from, t->from == FROM_HANDLER ? SIZE_MAX : at);
      first = round == 0 ? blocks : first;
    }
  t->growth = blocks - first;
  jumps (t->from, t->from == FROM_HANDLER ? SIZE_MAX : 50);
  fuse = 0;
  t->afterwards = call_from_deeper (t->from);
  gsl_adq_rule_free (rule);
  gsl_adq_workspace_free (workspace);
  return nullptr;
}

int
main (void)
{
  tap_start ();
  intervals = gsl_integration_workspace_alloc (100);
  cquad = gsl_integration_cquad_workspace_alloc (100);
  split_square = unit_cube (2);
  gsl_adq_domain_add_level_set (split_square,
                                &(gsl_monte_function){ bump, 2, nullptr },
                                1e-3, GSL_ADQ_ACROSS);
  for (place from = FROM_QAG; from < PLACES; from++)
    {
      trial t = { from, 0, -1, NAN };
      const long before = blocks;
      pthread_t thread;
      if (from == FROM_HANDLER)
        gsl_set_error_handler (jumping_handler);
      if (pthread_create (&thread, nullptr, escape_often, &t) == 0)
        pthread_join (thread, nullptr);
      tap_ok (t.escapes > 20 && t.growth == 0 && blocks == before,
              "%zu jumps out of %s leak nothing", t.escapes,
              place_names[from]);
      tap_near (t.afterwards, 1, 1e-6, "and the next call is right");
    }
  gsl_integration_workspace_free (intervals);
  gsl_integration_cquad_workspace_free (cquad);
  gsl_adq_domain_free (split_square);
  return tap_done ();
}
