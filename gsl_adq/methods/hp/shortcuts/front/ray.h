/* A line through the cube, and what is known of a front on it.  */

#ifndef HP_RAY_H
#define HP_RAY_H

#include "volume.h"

/* The points FROM + t WAY.  The largest entry of WAY is 1 in size.  */
typedef struct
{
  double from[ADQ_FRONT_DIM], way[ADQ_FRONT_DIM];
} hp_ray;

typedef enum
{
  HP_NO_FRONT,
  HP_SHARP, /* a jump, kink or singularity */
  HP_STEP,  /* smooth, and centred where it is steepest */
  HP_RIDGE, /* smooth, and centred on its crest */
  HP_TROUGH
} hp_profile;

/* How the values on two sides meet.  */
typedef enum
{
  HP_CONTINUOUS,
  HP_JUMP,
  HP_POLE
} hp_seam;

/* Lengths are in t.  */
typedef struct
{
  hp_profile profile;
  double at;
  double location_error; /* how well it is known */
  double tolerance;      /* and how well it need be */
  double width;          /* of a smooth one: its height over its slope */
  double height;         /* of a smooth one, about; 0 until it is centred */
  bool is_measured;      /* that width, on this line */
  hp_seam seam;          /* of a sharp one */
} hp_crossing;

static const hp_crossing HP_NO_CROSSING = { .profile = HP_NO_FRONT };

/* A difference of rounded samples is up to this many of their roundings.  */
static constexpr double HP_RAY_ROUNDINGS = 32;

/* A smooth front whose width differs by more than this factor is another.  */
static constexpr double HP_MOST_CHANGE = 6;

/* How far the ray runs towards SIDE before it leaves the cube.  */
double hp_room_on (const hp_volume *v, const hp_ray *ray, double side);

/* Samples T[i * STEP] into G[i * STEP], for each i below N.  */
bool hp_sample_ray (const hp_volume *v, const hp_ray *ray, size_t n,
                    const double t[], size_t step, double g[]);

/* Sets T to N places from FIRST on, and samples them.  */
bool hp_sample_evenly (const hp_volume *v, const hp_ray *ray, size_t n,
                       double first, double step, double t[], double g[]);

#endif
