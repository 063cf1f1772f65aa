/* A still life in linear light, traced ray by ray.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "scene.h"

#include <math.h>

/* The table is at y = 0 and the wall at this z. */
#define WALL_DISTANCE 7.0
/* What the picture shows of a plane at z = 1. */
#define VIEW_WIDTH 1.1
#define VIEW_HEIGHT 0.72
#define VIEW_TOP 0.28
/* The chart's corner on the wall, and the distance between its patches. */
#define CHART_LEFT (-2.0)
#define CHART_TOP 3.05
#define PATCH 0.5
#define AMBIENT 0.3
#define GLOSS 60
#define GLINT 4.0
/* Rays for a pixel, each way. */
#define RAYS 2

typedef struct
{
  gdouble x, y, z;
} Vector;

typedef struct
{
  Vector center;
  gdouble radius, color[3];
} Ball;

static const Vector eye = {0, 1.6, 0}, to_lamp = {-0.48, 0.6, -0.64};
static const Ball balls[] = {
    {{-2.1, 0.62, 5.6}, 0.62, {0.62, 0.04, 0.03}},
    {{-0.9, 0.38, 4.7}, 0.38, {0.8, 0.55, 0.04}},
    {{0.1, 0.45, 5.5}, 0.45, {0.8, 0.8, 0.8}},
    {{1.0, 0.36, 4.6}, 0.36, {0.04, 0.16, 0.6}},
    {{2.1, 0.62, 5.6}, 0.62, {0.015, 0.015, 0.015}},
};

static gdouble
dot (Vector a, Vector b)
{
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

static Vector
advance (Vector from, Vector way, gdouble far)
{
  return (Vector){
      from.x + way.x * far, from.y + way.y * far, from.z + way.z * far};
}

static Vector
normalize (Vector v)
{
  return advance ((Vector){0}, v, 1 / sqrt (dot (v, v)));
}

/* The first ball that is nearer than *@far, which becomes its distance. */
static const Ball *
hit_ball (Vector from, Vector way, gdouble *far)
{
  const Ball *hit = NULL;

  for (const Ball *ball = balls; ball < balls + G_N_ELEMENTS (balls); ball++) {
    const Vector center = advance (ball->center, from, -1);
    const gdouble along = dot (center, way),
                  inside = ball->radius * ball->radius - dot (center, center) +
        along * along;
    const gdouble entry = inside > 0 ? along - sqrt (inside) : 0;

    if (entry > 1e-6 && entry < *far) {
      *far = entry;
      hit = ball;
    }
  }
  return hit;
}

/* The chart has eight hues, strong and pale, above eight greys. */
static gdouble
paint_wall (Vector at, gdouble wall, gint c)
{
  const gdouble x = (at.x - CHART_LEFT) / PATCH, y = (CHART_TOP - at.y) / PATCH;
  const gdouble column = floor (x), row = floor (y);
  const gdouble hue = (1 + cos (2 * G_PI * (column / 8 - c / 3.0))) / 2;

  if (fabs (x - 4) > 4.1 || fabs (y - 1.5) > 1.6)
    return wall;
  if (fabs (x - column - 0.5) > 0.4 || fabs (y - row - 0.5) > 0.4)
    return 0.02;
  if (row == 2)
    return 0.9 * pow (0.62, column);
  return row == 0 ? 0.04 + 0.55 * hue * hue : 0.22 + 0.45 * hue;
}

static gdouble
paint_table (Vector at, gint c)
{
  static const gdouble wood[] = {0.42, 0.24, 0.11};

  return wood[c] *
      (1 + 0.12 * sin (22 * at.z + 3 * sin (1.7 * at.x + 4 * at.z)));
}

/* Adds the light that comes along one ray to @rgb. */
static void
trace (Vector way, const gdouble wall[3], gdouble rgb[3])
{
  const gdouble to_wall = WALL_DISTANCE / way.z;
  const gboolean is_table = eye.y + way.y * to_wall < 0;
  gdouble far = is_table ? -eye.y / way.y : to_wall, to_shade = G_MAXDOUBLE;
  const Ball *ball = hit_ball (eye, way, &far);
  const Vector at = advance (eye, way, far);
  const Vector normal = ball ? normalize (advance (at, ball->center, -1))
                             : (Vector){0, is_table, is_table - 1};
  const gdouble facing =
      hit_ball (at, to_lamp, &to_shade) ? 0 : MAX (dot (normal, to_lamp), 0);
  const gdouble glint = ball && facing > 0 ? GLINT *
          pow (dot (normal, normalize (advance (to_lamp, way, -1))), 2 * GLOSS)
                                           : 0;

  for (gint c = 0; c < 3; c++) {
    gdouble color =
        is_table ? paint_table (at, c) : paint_wall (at, wall[c], c);

    if (ball)
      color = ball->color[c];
    rgb[c] += (color * (AMBIENT + facing) + glint) / (RAYS * RAYS);
  }
}

Scene *
scene_render (gint width, gint height, const gdouble wall[3])
{
  Scene *scene =
      g_malloc0 (sizeof (Scene) + sizeof (gdouble[3]) * width * height);

  scene->width = width;
  scene->height = height;
  for (gint y = 0; y < RAYS * height; y++) {
    for (gint x = 0; x < RAYS * width; x++) {
      const Vector way = {VIEW_WIDTH * ((x + 0.5) / RAYS / width - 0.5),
          VIEW_TOP - VIEW_HEIGHT * (y + 0.5) / RAYS / height, 1};

      trace (normalize (way), wall, scene->rgb[y / RAYS * width + x / RAYS]);
    }
  }
  return scene;
}

gint
scene_find_patch (const Scene *scene, gint patch)
{
  const gint column = patch % 8, row = patch / 8;
  const gdouble x = (CHART_LEFT + (column + 0.5) * PATCH) / WALL_DISTANCE,
                y = (CHART_TOP - (row + 0.5) * PATCH - eye.y) / WALL_DISTANCE;

  return (gint) ((VIEW_TOP - y) / VIEW_HEIGHT * scene->height) * scene->width +
      (gint) ((x / VIEW_WIDTH + 0.5) * scene->width);
}
