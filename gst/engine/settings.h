/* The choices that a conversion leaves to its user.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/frame.h"

G_BEGIN_DECLS

#define V4L2PIX_ALAW_TABLE_SIZE 256
#define V4L2PIX_MAX_GAIN 64.0
#define V4L2PIX_MAX_THREADS 64

typedef enum
{
  V4L2PIX_CHROMA_FILTER_LINEAR,
  V4L2PIX_CHROMA_FILTER_BOX,
} V4l2PixChromaFilter;

typedef enum
{
  V4L2PIX_COLOR_MODE_FULL,
  V4L2PIX_COLOR_MODE_MATRIX,
} V4l2PixColorMode;

typedef enum
{
  V4L2PIX_DEMOSAIC_BILINEAR,
  V4L2PIX_DEMOSAIC_SHARP,
  V4L2PIX_DEMOSAIC_HALF,
} V4l2PixDemosaic;

typedef enum
{
  V4L2PIX_LOOK_EXACT,
  V4L2PIX_LOOK_NATURAL,
} V4l2PixLook;

typedef enum
{
  V4L2PIX_TONE_MAP_CLIP,
  V4L2PIX_TONE_MAP_BT2390,
} V4l2PixToneMap;

typedef enum
{
  V4L2PIX_FALSE_COLOR_NONE,
  V4L2PIX_FALSE_COLOR_IRON,
  V4L2PIX_FALSE_COLOR_RAINBOW,
  V4L2PIX_FALSE_COLOR_PALETTE,
} V4l2PixFalseColor;

typedef enum
{
  V4L2PIX_VIEW_FIRST,
  V4L2PIX_VIEW_SECOND,
} V4l2PixView;

/* Named and meant as the properties of v4l2pixconvert. */
typedef struct
{
  V4l2PixLook look;
  guint n_threads;
  V4l2PixChromaFilter chroma_filter;
  V4l2PixColorMode color_mode;
  V4l2PixDemosaic demosaic;
  V4l2PixView view;
  gdouble alpha;
  gint black_level, white_level;
  gboolean auto_levels, auto_white_balance;
  gdouble red_gain, blue_gain;
  /* Row by row; all zeros if there is none. */
  gdouble color_matrix[9];
  const gchar *tuning_file;
  V4l2PixToneMap tone_map;
  V4l2PixFalseColor false_color;
  guint crop_left, crop_right, crop_top, crop_bottom;
  /* 0xAARRGGBB. */
  guint32 palette[V4L2PIX_PALETTE_SIZE];
  /* The 10-bit sample that each byte stands for. */
  guint16 alaw_table[V4L2PIX_ALAW_TABLE_SIZE];
  /* Caps the kernel set as V4L2PIX_KERNELS does; NULL leaves it to that. */
  const gchar *kernels;
  /* One bit for each byte above, set at the members that the user stated. */
  guint8 stated[256];
} V4l2PixSettings;

/* A stated member wins over `look`, even if it has its default value. */
#define V4L2PIX_IS_STATED(settings, member)                                    \
  v4l2pix_settings_is_stated (settings, offsetof (V4l2PixSettings, member))

gboolean v4l2pix_settings_is_stated (
    const V4l2PixSettings *settings, gsize offset);
void v4l2pix_settings_mark_stated (V4l2PixSettings *settings, gsize offset);
void v4l2pix_settings_mark_unstated (V4l2PixSettings *settings, gsize offset);

/* The defaults, which keep sample values exact. */
void v4l2pix_settings_init (V4l2PixSettings *settings);

G_END_DECLS
