/* What the parts of the planner know about the plan in the making.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/converter.h"
#include "engine/stages/bayer.h"
#include "format/matrix.h"

G_BEGIN_DECLS

/* What the colour channels of one side are. */
typedef struct
{
  V4l2PixModel model;
  /* With all that was unknown taken from the other side. */
  V4l2PixColor color;
  /* The grids of chroma; the pixels' where there is none. */
  V4l2PixGrid chroma_x, chroma_y;
} V4l2PixColorDescription;

typedef struct
{
  const V4l2PixConversion *conversion;
  const V4l2PixSettings *settings;
  V4l2PixGraph *graph;
  V4l2PixSensor *sensor;
  V4l2PixColorDescription from, to;

  /* The grids of pixels, and how chroma moves along each. */
  V4l2PixGrid x, y;
  V4l2PixChromaFilter filter_x, filter_y;
  gboolean changes_curve, changes_gamut;
  gboolean uses_linear_light;
  /* Colours go through one matrix and nothing else. */
  gboolean is_plain;

  /* The input as it is packed, and a Bayer input's sites. */
  V4l2PixChannel packed[V4L2PIX_MAX_COMPONENTS];
  V4l2PixMosaic mosaic;
  /* The colours and alpha so far. Grey is luma with constant chroma. */
  V4l2PixChannel in[V4L2PIX_MAX_COMPONENTS];
  /* What is to be written. */
  V4l2PixRange ranges[V4L2PIX_MAX_COMPONENTS];
  V4l2PixChannel out[V4L2PIX_MAX_COMPONENTS];
  /* The groups of input planes once their samples are made bytes in place. */
  V4l2PixGroup narrowed[V4L2PIX_MAX_PLANES];
} V4l2PixPlanBuilder;

G_END_DECLS
