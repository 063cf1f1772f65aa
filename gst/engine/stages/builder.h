/* The state of a plan while it is being built, shared by plan/ and fuse/.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/conversion.h"
#include "engine/measure/meter.h"
#include "engine/stages/bayer.h"
#include "engine/stages/matrix-control.h"
#include "engine/treatment.h"
#include "format/matrix.h"

G_BEGIN_DECLS

/* The colour model, colorimetry and chroma positions of the input or the
 * output. */
typedef struct
{
  V4l2PixModel model;
  /* Unknown parts are filled in from the other picture. */
  V4l2PixColor color;
  /* Where the chroma samples lie. Without subsampling, where the pixels lie. */
  V4l2PixGrid chroma_x, chroma_y;
} V4l2PixColorDescription;

typedef struct
{
  const V4l2PixConversion *conversion;
  const V4l2PixTreatment *treatment;
  /* The treatment's. */
  const V4l2PixSettings *settings;
  const V4l2PixTuning *tuning;
  V4l2PixGraph *graph;
  V4l2PixMeter *meter;
  /* NULL if levels and gains change nothing. */
  V4l2PixLevelControl *level_control;
  /* Set with the colours. It starts with the stated matrix, or the identity. */
  V4l2PixMatrixControl matrix_control;
  V4l2PixColorDescription from, to;

  /* Where the pixels lie, and the chroma filter for each axis. */
  V4l2PixGrid x, y;
  V4l2PixChromaFilter filter_x, filter_y;
  gboolean changes_curve, changes_gamut;
  gboolean uses_linear_light;
  /* Colours go through one matrix and nothing else. */
  gboolean is_matrix_only;
  /* Bayer goes to Bayer without a demosaic. */
  gboolean keeps_mosaic;

  /* The input's components while still packed, and the four sites of a Bayer
   * input. */
  V4l2PixChannel packed[V4L2PIX_MAX_COMPONENTS];
  V4l2PixBayerSites bayer;
  /* The input of the colour conversion, after levels and demosaicing. Grey
   * is luma with constant chroma. */
  V4l2PixChannel in[V4L2PIX_MAX_COMPONENTS];
  /* The range that each output component must have, and the channel that
   * gives it. */
  V4l2PixRange ranges[V4L2PIX_MAX_COMPONENTS];
  V4l2PixChannel out[V4L2PIX_MAX_COMPONENTS];
  /* The groups of input planes once their samples are made bytes in place. */
  V4l2PixGroup narrowed[V4L2PIX_MAX_PLANES];
} V4l2PixPlanBuilder;

G_END_DECLS
