/* What `look` and the other settings come to for one input.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/settings.h"
#include "format/color.h"

G_BEGIN_DECLS

typedef struct
{
  /* The settings with the defaults that `look` picks. Those that do not apply
   * are off: there is no tone map for SDR, no false colour for Bayer, and no
   * `half` for anything else. */
  V4l2PixSettings settings;
  /* What is taken from the picture. */
  struct
  {
    gboolean black_level, white_level, red_gain, blue_gain;
  } automatic;
  /* Samples of 0 are holes in a depth map. */
  gboolean is_depth;
  /* Sensor RGB goes through a colour matrix: the stated one, a tuning file's
   * or the generic one. */
  gboolean has_matrix;
  /* The output should be neither grey nor Bayer. */
  gboolean needs_color;
  /* sRGB's curve and that of BT.601, BT.709 and BT.2020 count as one. */
  gboolean merges_sdr_curves;
  /* The model and colour that the samples have after levels, colour matrix and
   * false colours. */
  V4l2PixModel model;
  V4l2PixColor color;
  /* In the same model, what an output that is left open should be. It has
   * sRGB's curve for a natural picture of linear light, and is SDR after a tone
   * map. */
  V4l2PixColor preferred;
} V4l2PixTreatment;

/* @out is NULL while the output is open. Bayer output turns `look=natural`, the
 * matrix and `half` off for Bayer, and grey output turns false colours off. This
 * reads no file and cannot fail. */
void v4l2pix_treatment_init (V4l2PixTreatment *treatment,
    const V4l2PixSettings *settings, const V4l2PixFormat *in,
    const V4l2PixColor *in_color, const V4l2PixFormat *out);

gboolean v4l2pix_settings_have_color_matrix (const V4l2PixSettings *settings);

G_END_DECLS
