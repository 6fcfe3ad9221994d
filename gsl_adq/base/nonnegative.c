/* The active-set method of Lawson and Hanson.  A column is ranked by its part
   orthogonal to those chosen, since the columns here are nearly parallel.  */

#include "nonnegative.h"

#include "numeric.h"
#include <float.h>
#include <string.h>

enum
{
  MOST_STEPS = 80
};

/* A column with less than this left of it depends on those chosen.  */
static constexpr double DEPENDENT = 8 * DBL_EPSILON;

typedef struct
{
  const double *a, *b;
  size_t rows;
  double *basis, *residual, *trial;
  adq_choice choice;
} solver;

static double
dot (const double x[], const double y[], size_t n)
{
  double sum = 0;
  for (size_t i = 0; i < n; i++)
    sum += x[i] * y[i];
  return sum;
}

/* Copies FROM to V and takes off its PARTS along the first COUNT basis
   vectors, twice over for accuracy.  Returns the length that is left.  */
static double
orthogonalise (const solver *s, size_t count, const double from[], double v[],
               double parts[])
{
  memcpy (v, from, s->rows * sizeof *v);
  memset (parts, 0, count * sizeof *parts);
  for (int pass = 0; pass < 2; pass++)
    for (size_t k = 0; k < count; k++)
      {
        const double *q = s->basis + k * s->rows, part = dot (q, v, s->rows);
        parts[k] += part;
        for (size_t i = 0; i < s->rows; i++)
          v[i] -= part * q[i];
      }
  return sqrt (dot (v, v, s->rows));
}

/* The unconstrained solution Z on the chosen columns, and its residual.  */
static double
solve_chosen (const solver *s, double z[])
{
  const size_t count = s->choice.count;
  double r[ADQ_MOST_CHOSEN][ADQ_MOST_CHOSEN];
  for (size_t k = 0; k < count; k++)
    {
      double *q = s->basis + k * s->rows;
      r[k][k]
          = orthogonalise (s, k, s->a + s->choice.column[k] * s->rows, q, r[k])
            + DBL_MIN;
      for (size_t i = 0; i < s->rows; i++)
        q[i] /= r[k][k];
    }
  const double left = orthogonalise (s, count, s->b, s->residual, z);
  for (size_t k = count; k-- > 0;)
    {
      for (size_t later = k + 1; later < count; later++)
        z[k] -= r[later][k] * z[later];
      z[k] /= r[k][k];
    }
  return left;
}

static size_t
best_column (const solver *s, size_t columns)
{
  size_t best = columns;
  double gain = 0, parts[ADQ_MOST_CHOSEN];
  for (size_t c = 0; c < columns; c++)
    {
      const double *column = s->a + c * s->rows;
      const double left
          = orthogonalise (s, s->choice.count, column, s->trial, parts);
      const double along = dot (s->trial, s->residual, s->rows);
      if (left > DEPENDENT * sqrt (dot (column, column, s->rows))
          && along > gain * left)
        {
          gain = along / left;
          best = c;
        }
    }
  return best;
}

/* Moves the weights towards Z as far as they stay positive, and drops the one
   that does not.  Returns whether they got there.  */
static bool
move_towards (adq_choice *choice, const double z[])
{
  size_t blocker = choice->count;
  double step = 1;
  for (size_t k = 0; k < choice->count; k++)
    if (z[k] <= 0 && choice->weight[k] <= step * (choice->weight[k] - z[k]))
      {
        step = choice->weight[k] == 0
                   ? 0
                   : choice->weight[k] / (choice->weight[k] - z[k]);
        blocker = k;
      }
  const bool arrived = blocker == choice->count;
  for (size_t k = 0; k < choice->count; k++)
    choice->weight[k]
        = arrived ? z[k]
                  : adq_max (0, choice->weight[k]
                                    + step * (z[k] - choice->weight[k]));
  if (!arrived)
    {
      choice->count--;
      choice->weight[blocker] = choice->weight[choice->count];
      choice->column[blocker] = choice->column[choice->count];
    }
  return arrived;
}

adq_choice
adq_nonnegative_fit (const double a[], size_t rows, size_t columns,
                     const double b[], double enough, double work[])
{
  solver s = { a, b, rows, work + 2 * rows, work, work + rows, { 0 } };
  double z[ADQ_MOST_CHOSEN], left = solve_chosen (&s, z);
  for (int step = 0;
       step < MOST_STEPS && left > enough && s.choice.count < ADQ_MOST_CHOSEN;
       step++)
    {
      const size_t column = best_column (&s, columns);
      if (column == columns)
        break;
      s.choice.column[s.choice.count] = column;
      s.choice.weight[s.choice.count++] = 0;
      do
        left = solve_chosen (&s, z);
      while (!move_towards (&s.choice, z));
    }
  return s.choice;
}
