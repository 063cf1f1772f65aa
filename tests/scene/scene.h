/* A still life in linear light, traced ray by ray.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Linear sRGB, where a white surface that faces the lamp is about 1. */
typedef struct
{
  gint width, height;
  gdouble rgb[][3];
} Scene;

/* Glossy balls on a wooden table, one of them black, and a colour chart on a
 * wall of the reflectance @wall. Free it with g_free(). */
Scene *scene_render (gint width, gint height, const gdouble wall[3]);

/* The chart has colours first, and then greys from light to dark. */
#define SCENE_COLORS 16
#define SCENE_PATCHES 24

/* The index of the pixel in the middle of a patch. */
gint scene_find_patch (const Scene *scene, gint patch);

G_END_DECLS
