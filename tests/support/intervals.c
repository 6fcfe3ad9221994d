/* The values are closed forms, or else 40-digit quadratures by mpmath.  */

#include "intervals.h"

#include <gsl/gsl_math.h>

/* clang-format off */
#define PROBLEMS(X) \
  X (0, "smooth", 0, 1, 1.7182818284590452, exp (x)) \
  X (1, "smooth", -1, 1, 0.47942822668880176, 0.92 * cosh (x) - cos (x)) \
  X (2, "smooth", 0, 1, 0.69314718055994531, 1 / (1 + x)) \
  X (3, "smooth", 0, 1, 0.37988549304172248, 1 / (1 + exp (x))) \
  X (4, "smooth", 0, 3, 1.9899924966004455, sin (x)) \
  X (5, "smooth", 0, 1, 0.74682413281242703, exp (-x * x)) \
  X (6, "rational", -1, 1, 1.5822329637296729, 1 / (pow (x, 4) + x * x + \
     0.9)) \
  X (7, "rational", -1, 1, 0.54936030677800634, 1 / (1 + 25 * x * x)) \
  X (8, "rational", -1, 1, 1.5643964440690499, 1 / (x * x + 1.005)) \
  X (9, "cancelling", 0, 1, 0.77750463411224828, x / (exp (x) - 1)) \
  X (10, "cancelling", 0, 2, 0.89733955852912366, (1 - cos (x)) / (x * x)) \
  X (11, "oscillatory", 0, 1, 1.1547005383792515, 2 / (2 + sin (10 * M_PI * \
     x))) \
  X (12, "oscillatory", 0.1, 1, 0.0090986375391668429, sin (100 * M_PI * x) \
     / (M_PI * x)) \
  X (13, "oscillatory", 0.01, 1, 0.11213930374163741, 50 * pow (sin (50 * \
     M_PI * x) / (50 * M_PI * x), 2)) \
  X (14, "oscillatory", 0, 1, -0.63466518254339257, 4 * M_PI * M_PI * x * \
     sin (20 * M_PI * x) * cos (2 * M_PI * x)) \
  X (15, "oscillatory", 0, 3, 0.31201043989001753, cos (cos (x) + 3 * sin \
     (x) + 2 * cos (2 * x) + 3 * cos (3 * x))) \
  X (16, "oscillatory", 0, M_PI, 0.062787400491492696, cos (100 * sin (x))) \
  X (17, "end power", 0, 1, 0.66666666666666667, sqrt (x)) \
  X (18, "end power", 0, 1, 0.4, pow (x, 1.5)) \
  X (19, "end power", 0, 1, 2.0, 1 / sqrt (x)) \
  X (20, "end power", 0, 1, 10.000000000000002, pow (x, -0.9)) \
  X (21, "end power", 0, 2, 0.71108574607130123, pow (x, 0.3) * exp (-x)) \
  X (22, "end power", 0, 1, 4.0, pow (1 - x, -0.75)) \
  X (23, "end power", -1, 1, 3.1415926535897932, 1 / sqrt (1 - x * x)) \
  X (24, "end power", 2, 3, 1.2684949411931147, pow (x - 2, -1.0 / 3) * pow \
     (3 - x, 0.25)) \
  X (25, "end logarithm", 0, 1, -1.0, log (x)) \
  X (26, "end logarithm", 0, 1, -4.0, log (x) / sqrt (x)) \
  X (27, "end logarithm", 0, 1, 2.0, pow (log (x), 2)) \
  X (28, "end logarithm", 0, 1, 0.35506593315177356, log (x) * log (1 - x)) \
  X (29, "end logarithm", 0, M_PI_2, -1.0887930451518011, log (sin (x))) \
  X (30, "kink", 0, 1, 1.2974441901216644, exp (fabs (x - 0.499))) \
  X (31, "kink", 0, 2, 1.2591917938186608, fabs (sin (10 * x))) \
  X (32, "kink", 0, 1, 0.49998585721693515, sqrt (fabs (x - 0.3))) \
  X (33, "kink", 0, 1, 2.7876937002347036, 1 / sqrt (fabs (x - 1.0 / 3))) \
  X (34, "kink", 0, 1, -1.6108643020548935, log (fabs (x - 0.7))) \
  X (35, "jump", 0, 1, 0.70000000000000001, x >= 0.3) \
  X (36, "jump", 0, 5, 7.5, x < 1 ? x + 1 : x <= 3 ? 3 - x : 2) \
  X (37, "jump", 0.997, 2, 23.612689592547043, x < 1 ? exp (x) : exp (2 * \
     x)) \
  X (38, "staircase", 0, 3, 17.664383539246515, floor (exp (x))) \
  X (39, "staircase", 0, 1, 2.894906582931826, floor (10 * x * x)) \
  X (40, "peak", 0, 10, 0.5, M_SQRT2 * 5 * exp (-50 * M_PI * x * x)) \
  X (41, "peak", 0, 10, 1.0, 25 * exp (-25 * x)) \
  X (42, "peak", 0, 10, 0.49936338107645674, 50 / (M_PI * (2500 * x * x + \
     1))) \
  X (43, "peak", 0, 1, 0.013492485649467773, 1 / (1 + pow (230 * x - 30, \
     2))) \
  X (44, "several peaks", 0, 1, 0.16349494301863723, 1 / cosh (20 * (x - \
     0.2)) + 1 / cosh (400 * (x - 0.4)) + 1 / cosh (8000 * (x - 0.6))) \
  X (45, "several peaks", 0, 1, 0.21080273550054928, pow (cosh (10 * (x - \
     0.2)), -2) + pow (cosh (100 * (x - 0.4)), -4) + pow (cosh (1000 * (x - \
     0.6)), -6)) \
  X (46, "several peaks", 0, 1, 5.8184083929266619, 0.1 / (0.01 + pow (x - \
     0.3, 2)) + 2e-4 / (4e-8 + pow (x - 0.77, 2))) \
  X (47, "several peaks", 0, 1, 0.17795240891159013, exp (-pow ((x - 0.3) / \
     0.1, 2)) + exp (-pow ((x - 0.83) / 4e-4, 2)))

#define DEFINE(i, kind, a, b, exact, formula) \
  static double f##i (double x) { return formula; }
#define LIST(i, kind, a, b, exact, formula) \
  { kind, #formula, f##i, a, b, exact },

PROBLEMS (DEFINE)

const interval_problem interval_problems[] = { PROBLEMS (LIST) };
/* clang-format on */

const size_t interval_problem_count
    = sizeof interval_problems / sizeof *interval_problems;
