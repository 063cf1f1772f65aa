/* Plans a matrix to the output's components, with its chroma filters.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/plan/color-ways.h"

#include <math.h>

#include "engine/stages/arithmetic.h"
#include "engine/stages/resample.h"

V4l2PixChannel
v4l2pix_plan_resample (V4l2PixPlanBuilder *builder,
    const V4l2PixChannel *channel, gboolean to_chroma)
{
  V4l2PixChannel rows = v4l2pix_resample_rows (builder->graph, channel,
      to_chroma ? &builder->to.chroma_y : &builder->y, builder->filter_y);

  return v4l2pix_resample_columns (builder->graph, &rows,
      to_chroma ? &builder->to.chroma_x : &builder->x, builder->filter_x);
}

/* The channel that @weights pass on unchanged, or -1. Clears the weights that
 * are only rounding errors. */
static gint
find_unchanged_input (gdouble weights[3], const V4l2PixChannel in[3])
{
  gint unchanged = -1, count = 0;

  for (gint i = 0; i < 3; i++) {
    if (fabs (weights[i]) < 1e-9 || (!in[i].link.stage && in[i].value == 0))
      weights[i] = 0;
    if (weights[i] != 0) {
      unchanged = i;
      count++;
    }
  }
  return count == 1 && fabs (weights[unchanged] - 1) < 1e-9 ? unchanged : -1;
}

/* Each output resamples its inputs to its own grid first. Chroma is
 * therefore computed from averaged colours, and clipped only once. */
void
v4l2pix_plan_matrix (V4l2PixPlanBuilder *builder, const V4l2PixChannel in[3],
    const V4l2PixMatrix *to_rgb)
{
  const V4l2PixMatrix from_rgb = v4l2pix_color_from_rgb (&builder->to);
  V4l2PixMatrix matrix = v4l2pix_matrix_chain (to_rgb, &from_rgb);
  const guint shift = v4l2pix_color_has_luma (&builder->to)
      ? V4L2PIX_TO_YUV_SHIFT
      : V4L2PIX_TO_RGB_SHIFT;
  const gboolean subsampled =
      builder->to.chroma_x.step * builder->to.chroma_y.step > 1;
  V4l2PixChannel words[3], placed[2][3];

  for (guint i = 0; i < 3; i++) {
    words[i] = v4l2pix_channel_unpack (builder->graph, &in[i]);
    placed[FALSE][i] = v4l2pix_plan_resample (builder, &words[i], FALSE);
    placed[TRUE][i] = subsampled
        ? v4l2pix_plan_resample (builder, &words[i], TRUE)
        : placed[FALSE][i];
  }
  for (guint c = 0; c < 3; c++) {
    const V4l2PixChannel *inputs = placed[c > 0];
    gint unchanged = find_unchanged_input (matrix.at[c], in);

    if (unchanged < 0) {
      builder->out[c] = v4l2pix_channels_mix (builder->graph, "matrix", inputs,
          matrix.at[c], &builder->ranges[c], shift);
    } else {
      /* What needs no resampling may not need unpacking either. */
      V4l2PixChannel channel =
          inputs[unchanged].link.stage == words[unchanged].link.stage
          ? in[unchanged]
          : inputs[unchanged];

      channel.x = inputs[unchanged].x;
      channel.y = inputs[unchanged].y;
      builder->out[c] = v4l2pix_channel_requantize (
          builder->graph, &channel, &builder->ranges[c]);
    }
  }
}
