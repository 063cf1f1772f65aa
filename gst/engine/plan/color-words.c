/* Plans curves and linear light in 16-bit words, for outputs of 8 bits.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/plan/color-ways.h"

#include "engine/stages/curve.h"
#include "format/transfer.h"

/* How far a fitted curve may stray. An error in light grows up to thirty times,
 * through the gamut's matrix and the steep start of the output's curve. */
#define CODED_TOLERANCE (0.25 / 255)
#define LIGHT_TOLERANCE (1.0 / 8000)

static gboolean
output_fits_words (const V4l2PixPlanBuilder *builder)
{
  return builder->ranges[0].depth <= 8 &&
      !v4l2pix_color_is_extended (&builder->to);
}

gboolean
v4l2pix_plan_fit_encoding (
    const V4l2PixPlanBuilder *builder, V4l2PixPieces *pieces)
{
  return output_fits_words (builder) &&
      builder->to.color.transfer != V4L2PIX_TRANSFER_SMPTE2084 &&
      v4l2pix_curve_fit (pieces, v4l2pix_transfer_encode_func,
          &builder->to.color.transfer, CODED_TOLERANCE);
}

static V4l2PixStage *
finish_with_curve (V4l2PixPlanBuilder *builder, const gchar *step,
    const V4l2PixChannel in[3], const V4l2PixMatrix *matrix,
    const V4l2PixPieces *pieces)
{
  V4l2PixChannel rgb[3];
  V4l2PixStage *stage =
      v4l2pix_curve_add (builder->graph, step, in, matrix, pieces, rgb);

  v4l2pix_plan_matrix (builder, rgb, &v4l2pix_identity);
  return stage;
}

void
v4l2pix_plan_encoding (V4l2PixPlanBuilder *builder,
    const V4l2PixChannel light[3], const V4l2PixPieces *pieces)
{
  finish_with_curve (builder, "from linear light", light, NULL, pieces);
}

/* Returns whether the words still need the input's matrix to RGB, which also
 * changes their range and clips them. */
static gboolean
read_pixels (V4l2PixPlanBuilder *builder, V4l2PixChannel words[3])
{
  gboolean needs_matrix = v4l2pix_color_has_luma (&builder->from);

  for (guint c = 0; c < 3; c++) {
    const V4l2PixChannel unpacked =
        v4l2pix_channel_unpack (builder->graph, &builder->in[c]);

    words[c] = v4l2pix_plan_resample (builder, &unpacked, FALSE);
    needs_matrix |= !v4l2pix_curve_reads (&words[c].range);
  }
  return needs_matrix;
}

/* Decoding and encoding together are one gentle curve. */
static gboolean
plan_one_curve (V4l2PixPlanBuilder *builder)
{
  const V4l2PixMatrix to_rgb = v4l2pix_color_to_rgb (&builder->from);
  V4l2PixChannel words[3];
  V4l2PixPieces pieces;

  if (!v4l2pix_curve_fit (
          &pieces, v4l2pix_plan_change_curve, builder, CODED_TOLERANCE))
    return FALSE;
  finish_with_curve (builder, "curve", words,
      read_pixels (builder, words) ? &to_rgb : NULL, &pieces);
  return TRUE;
}

/* Full-range linear RGB has nothing to decode, and nothing to clip. */
static gboolean
is_light_already (const V4l2PixColorDescription *from)
{
  return from->color.transfer == V4L2PIX_TRANSFER_LINEAR &&
      !from->color.limited_range && !v4l2pix_color_has_luma (from);
}

static gboolean
plan_two_curves (V4l2PixPlanBuilder *builder)
{
  const V4l2PixMatrix to_rgb = v4l2pix_color_to_rgb (&builder->from),
                      gamut = v4l2pix_plan_gamut (builder);
  const gboolean decodes = !is_light_already (&builder->from),
                 has_matrix = builder->treatment->has_matrix;
  V4l2PixPieces decoding, encoding;
  V4l2PixChannel words[3], light[3];
  V4l2PixStage *stage;
  gboolean needs_matrix;

  if (builder->from.color.transfer == V4L2PIX_TRANSFER_SMPTE2084 ||
      v4l2pix_plan_maps_tones (builder) ||
      !v4l2pix_plan_fit_encoding (builder, &encoding) ||
      (decodes &&
          !v4l2pix_curve_fit (&decoding, v4l2pix_transfer_decode_func,
              &builder->from.color.transfer, LIGHT_TOLERANCE)))
    return FALSE;

  needs_matrix = read_pixels (builder, words);
  if (decodes)
    v4l2pix_curve_add (builder->graph, "to linear light", words,
        needs_matrix ? &to_rgb : NULL, &decoding, light);
  stage = finish_with_curve (builder,
      has_matrix ? "colour matrix and curve" : "gamut and curve",
      decodes ? light : words, &gamut, &encoding);
  if (has_matrix)
    builder->matrix_control =
        (V4l2PixMatrixControl){stage, v4l2pix_curve_set_matrix, gamut};
  return TRUE;
}

gboolean
v4l2pix_plan_words (V4l2PixPlanBuilder *builder)
{
  /* Grey, and chroma without luma, have no three rows to read. */
  for (guint c = 0; c < 3; c++) {
    if (!builder->in[c].link.stage)
      return FALSE;
  }
  if (!output_fits_words (builder) ||
      v4l2pix_color_is_extended (&builder->from))
    return FALSE;
  return v4l2pix_plan_mixes_light (builder) ? plan_two_curves (builder)
                                            : plan_one_curve (builder);
}
