/* Fused stages that write RGB and 4:4:4.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/fuse/build.h"
#include "engine/stages/arithmetic.h"

#define ALPHA_TAP 3

static gboolean
has_alpha_rows (const V4l2PixDraft *draft)
{
  return draft->graph->out.plane[0].group.count[V4L2PIX_ALPHA] > 0 &&
      draft->out[V4L2PIX_ALPHA].tap.stage;
}

static gboolean
start (V4l2PixBuild *build, V4l2PixDraft *draft, V4l2PixFusedFamily family,
    const V4l2PixPixelMatch *pixels)
{
  const V4l2PixChannel *alpha = &draft->out[V4L2PIX_ALPHA];

  if (!v4l2pix_build_start (build, draft, family, draft->x.count))
    return FALSE;
  build->fusion.pixels_out = pixels->shape;
  build->fusion.fill = 0xff;
  if (draft->graph->out.plane[0].group.count[V4L2PIX_ALPHA] > 0)
    build->fusion.fill =
        v4l2pix_range_quantize (&alpha->range, alpha->value) >> 8;
  return TRUE;
}

static guint
aim (V4l2PixStage *stage, const V4l2PixPixelMatch *pixels)
{
  guint written = 0;

  for (guint c = 0; c < (pixels->shape == V4L2PIX_PIXELS_PLANES ? 3 : 1); c++) {
    v4l2pix_stage_set_target (stage, c, pixels->plane[c], (V4l2PixRowMap){0});
    written |= 1 << pixels->plane[c];
  }
  return written;
}

static guint
finish (const V4l2PixBuild *build, const gchar *step,
    const V4l2PixPixelMatch *pixels)
{
  return aim (v4l2pix_build_add_stage (build, step), pixels);
}

static guint
finish_from_yuv (V4l2PixBuild *build, guint first_chroma, const gchar *step,
    const V4l2PixPixelMatch *pixels)
{
  V4l2PixStage *stages[2];
  guint count = 0, written = 0;

  if (v4l2pix_build_read_yuv (build, first_chroma))
    count = v4l2pix_build_add_yuv_stages (build, first_chroma, step, stages);
  for (guint i = 0; i < count; i++)
    written = aim (stages[i], pixels);
  return written;
}

/* Cr feeds red, and Cb blue. */
static guint
chroma_for_first_colour (const V4l2PixPixelMatch *pixels)
{
  return pixels->order[0] == 0 ? 2 : 1;
}

static gboolean
take_yuv_matrix (V4l2PixBuild *build, const V4l2PixPixelMatch *pixels)
{
  const V4l2PixDraft *draft = build->draft;
  const guint first = chroma_for_first_colour (pixels);
  const V4l2PixDot *dot = build->fusion.dot;

  return draft->is_plain && draft->from.model == V4L2PIX_MODEL_YUV &&
      draft->to.model == V4L2PIX_MODEL_RGB &&
      v4l2pix_build_take_matrix (
          build, pixels->order, (const guint[]){0, first, 3 - first}) &&
      dot[0].bias == dot[1].bias && dot[2].bias == dot[1].bias;
}

static guint
yuv_to_rgb (V4l2PixDraft *draft, const V4l2PixPixelMatch *pixels)
{
  V4l2PixBuild build;

  if (!start (&build, draft, V4L2PIX_FUSED_YUV_TO_RGB, pixels) ||
      !take_yuv_matrix (&build, pixels))
    return 0;
  return finish_from_yuv (
      &build, chroma_for_first_colour (pixels), "fused matrix to RGB", pixels);
}

static guint
yuv_to_444 (V4l2PixDraft *draft, const V4l2PixPixelMatch *pixels)
{
  V4l2PixBuild build;

  if (!start (&build, draft, V4L2PIX_FUSED_YUV_TO_444, pixels) ||
      pixels->order[0] != 0)
    return 0;
  return finish_from_yuv (&build, pixels->order[1], "fused chroma up", pixels);
}

static guint
yuv_444_to_rgb (V4l2PixDraft *draft, const V4l2PixPixelMatch *in,
    const V4l2PixPixelMatch *pixels)
{
  V4l2PixBuild build;

  if (!start (&build, draft, V4L2PIX_FUSED_444_TO_RGB, pixels) ||
      in->order[0] != 0 || !take_yuv_matrix (&build, pixels) ||
      (has_alpha_rows (draft) && in->shape == V4L2PIX_PIXELS_PLANES))
    return 0;
  build.fusion.keeps_alpha = has_alpha_rows (draft);
  build.fusion.yuv_in.chroma[0] =
      in->order[1] != chroma_for_first_colour (pixels);
  v4l2pix_build_read_pixels (&build, in, 0, (V4l2PixRowMap){0});
  return finish (&build, "fused matrix to RGB", pixels);
}

static guint
split_pixels (V4l2PixDraft *draft, const V4l2PixPixelMatch *in,
    const V4l2PixPixelMatch *planes)
{
  V4l2PixPixelMatch ordered = *planes;
  V4l2PixBuild build;

  if (!start (&build, draft, V4L2PIX_FUSED_SPLIT_PIXELS, planes) ||
      in->shape == V4L2PIX_PIXELS_PLANES)
    return 0;
  for (guint c = 0; c < 3; c++) {
    if (!draft->out[c].group || draft->out[c].component != c)
      return 0;
    ordered.plane[c] = planes->plane[in->order[c]];
  }
  v4l2pix_build_read_pixels (&build, in, 0, (V4l2PixRowMap){0});
  return finish (&build, "fused split", &ordered);
}

static guint
bayer_to_rgb (V4l2PixDraft *draft, const V4l2PixPixelMatch *pixels)
{
  const V4l2PixScale *scale = v4l2pix_channel_get_scale (&draft->out[0]);
  V4l2PixBuild build;

  if (!scale || !start (&build, draft, V4L2PIX_FUSED_BAYER_TO_RGB, pixels))
    return 0;
  build.fusion.scale[0] = *scale;
  for (guint row = 0; row < 2; row++) {
    V4l2PixStage *stage;

    build.fusion.mosaic.last =
        v4l2pix_build_read_mosaic (&build, row, 1) == pixels->order[2];
    stage =
        v4l2pix_build_add_stage (&build, "fused demosaic (bilinear) to RGB");
    stage->row_mask = 1;
    stage->row_match = row;
    aim (stage, pixels);
  }
  return 1;
}

/* Whether @component is one piece of a little-endian word that is the group. */
static gboolean
take_field (V4l2PixBuild *build, guint index, const V4l2PixGroup *group,
    guint component)
{
  const V4l2PixSample *sample = v4l2pix_group_sample (group, component, 0);
  const gint shift = v4l2pix_sample_shift_in_word (sample, FALSE);

  build->fusion.shift[index] = shift;
  build->fusion.depth[index] = sample->depth;
  return shift >= 0 && group->bytes == 2;
}

static guint
rgb16_to_rgb (V4l2PixDraft *draft, const V4l2PixPixelMatch *pixels)
{
  V4l2PixBuild build;

  if (!start (&build, draft, V4L2PIX_FUSED_RGB16_TO_RGB, pixels))
    return 0;
  for (guint c = 0; c < 3; c++) {
    const V4l2PixChannel *out = &draft->out[pixels->order[c]];

    if (!out->group || !out->repeats_bits ||
        !take_field (&build, c, out->group, out->component))
      return 0;
  }
  build.taps[0] = v4l2pix_build_tap_packed (&build, 0, (V4l2PixRowMap){0});
  return finish (&build, "fused widen to RGB", pixels);
}

guint
v4l2pix_fuse_bytes_to_pixels (V4l2PixDraft *draft)
{
  V4l2PixPixelMatch in, pixels;

  if (!v4l2pix_match_pixels (&draft->graph->out, &pixels))
    return 0;
  if (v4l2pix_match_pixels (&draft->graph->in, &in))
    return pixels.shape == V4L2PIX_PIXELS_PLANES
        ? split_pixels (draft, &in, &pixels)
        : yuv_444_to_rgb (draft, &in, &pixels);
  if (!v4l2pix_draft_has_plain_pairs (draft) || has_alpha_rows (draft))
    return 0;
  if (v4l2pix_draft_keeps_yuv (draft))
    return yuv_to_444 (draft, &pixels);
  if (draft->to.model != V4L2PIX_MODEL_RGB ||
      pixels.shape == V4L2PIX_PIXELS_PLANES)
    return 0;
  if (draft->from.model == V4L2PIX_MODEL_YUV)
    return yuv_to_rgb (draft, &pixels);
  if (draft->from.model == V4L2PIX_MODEL_BAYER)
    return bayer_to_rgb (draft, &pixels);
  return draft->from.model == V4L2PIX_MODEL_RGB ? rgb16_to_rgb (draft, &pixels)
                                                : 0;
}

static guint
finish_from_words (
    V4l2PixBuild *build, const gchar *step, const V4l2PixPixelMatch *pixels)
{
  V4l2PixDraft *draft = build->draft;

  if (has_alpha_rows (draft))
    build->taps[ALPHA_TAP] =
        v4l2pix_channel_unpack (draft->graph, &draft->out[V4L2PIX_ALPHA]).tap;
  return finish (build, step, pixels);
}

static guint
yuv_words_to_rgb (V4l2PixDraft *draft, const V4l2PixPixelMatch *pixels)
{
  /* Green is made from all that the matrix takes. */
  const V4l2PixStage *green = draft->out[1].tap.stage;
  const guint first = chroma_for_first_colour (pixels);
  V4l2PixBuild build;

  if (!start (&build, draft, V4L2PIX_FUSED_YUV_WORDS_TO_RGB, pixels) ||
      !take_yuv_matrix (&build, pixels) || green->n_taps != 3)
    return 0;
  build.taps[0] = green->taps[0];
  build.taps[1] = green->taps[first];
  build.taps[2] = green->taps[3 - first];
  return finish_from_words (&build, "fused matrix to RGB", pixels);
}

static guint
words_to_pixels (V4l2PixDraft *draft, const V4l2PixPixelMatch *pixels)
{
  V4l2PixBuild build;
  V4l2PixScale *scale = build.fusion.scale;

  if (!start (&build, draft, V4L2PIX_FUSED_WORDS_TO_PIXELS, pixels))
    return 0;
  for (guint c = 0; c < 3; c++)
    v4l2pix_build_take_scaled (&build, c, &draft->out[pixels->order[c]]);
  if (!v4l2pix_scale_is_same (&scale[0], &scale[1]) ||
      !v4l2pix_scale_is_same (&scale[0], &scale[2])) {
    scale[0] = (V4l2PixScale){0};
    for (guint c = 0; c < 3; c++)
      build.taps[c] = draft->out[pixels->order[c]].tap;
  }
  return finish_from_words (&build, "fused pack", pixels);
}

static guint
words_to_rgb16 (V4l2PixDraft *draft)
{
  const V4l2PixGroup *group = &draft->graph->out.plane[0].group;
  V4l2PixBuild build;

  if (!v4l2pix_build_start (
          &build, draft, V4L2PIX_FUSED_WORDS_TO_RGB16, draft->x.count) ||
      group->n_samples != 3)
    return 0;
  for (guint c = 0; c < 3; c++) {
    if (group->count[c] != 1 || !take_field (&build, c, group, c))
      return 0;
    v4l2pix_build_take_scaled (&build, c, &draft->out[c]);
  }
  build.fusion.spare_bits = group->fill[0] | group->fill[1] << 8;
  return finish (&build, "fused pack", &(V4l2PixPixelMatch){0});
}

guint
v4l2pix_fuse_words_to_pixels (V4l2PixDraft *draft)
{
  V4l2PixPixelMatch pixels;
  guint written;

  for (guint c = 0; c < 3; c++) {
    if (!v4l2pix_channel_is_words (&draft->out[c]))
      return 0;
  }
  if (!v4l2pix_match_pixels (&draft->graph->out, &pixels))
    return words_to_rgb16 (draft);
  if (pixels.shape == V4L2PIX_PIXELS_PLANES)
    return 0;
  written = yuv_words_to_rgb (draft, &pixels);
  return written ? written : words_to_pixels (draft, &pixels);
}
