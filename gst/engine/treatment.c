/* What `look` and the other settings come to for one input.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/treatment.h"

#include "format/colorimetry.h"

gboolean
v4l2pix_settings_have_color_matrix (const V4l2PixSettings *settings)
{
  for (guint i = 0; i < G_N_ELEMENTS (settings->color_matrix); i++) {
    if (settings->color_matrix[i] != 0)
      return TRUE;
  }
  return FALSE;
}

static gboolean
is_depth (const V4l2PixFormat *format, V4l2PixView view)
{
  return format->has_distances &&
      (!v4l2pix_format_traits (format)->is_stereo ||
          view == V4L2PIX_VIEW_SECOND);
}

static void
set_primaries_to_srgb (V4l2PixColor *color)
{
  color->primaries = GST_VIDEO_COLOR_PRIMARIES_BT709;
  color->assumed.primaries = color->assumed.transfer = FALSE;
}

static void
choose_levels (V4l2PixTreatment *treatment, gboolean by_default)
{
  V4l2PixSettings *settings = &treatment->settings;

  if (by_default && !V4L2PIX_IS_STATED (settings, auto_levels))
    settings->auto_levels = TRUE;
  treatment->automatic.black_level = settings->auto_levels &&
      settings->black_level == 0 && !V4L2PIX_IS_STATED (settings, black_level);
  treatment->automatic.white_level =
      settings->auto_levels && settings->white_level < 0;
}

/* Stated gains replace the balance that `look` brings, but trim one that was
 * asked for by name. */
static void
choose_balance (V4l2PixTreatment *treatment, gboolean by_default)
{
  const V4l2PixSettings *settings = &treatment->settings;

  by_default &= !V4L2PIX_IS_STATED (settings, auto_white_balance);
  treatment->automatic.red_gain = settings->auto_white_balance ||
      (by_default && settings->red_gain == 1 &&
          !V4L2PIX_IS_STATED (settings, red_gain));
  treatment->automatic.blue_gain = settings->auto_white_balance ||
      (by_default && settings->blue_gain == 1 &&
          !V4L2PIX_IS_STATED (settings, blue_gain));
}

static void
treat_bayer (V4l2PixTreatment *treatment, const V4l2PixFormat *out)
{
  V4l2PixSettings *settings = &treatment->settings;
  const gboolean stays_bayer = out && out->model == V4L2PIX_MODEL_BAYER;
  gboolean natural;

  if (stays_bayer)
    settings->look = V4L2PIX_LOOK_EXACT;
  if (stays_bayer && settings->demosaic == V4L2PIX_DEMOSAIC_HALF)
    settings->demosaic = V4L2PIX_DEMOSAIC_BILINEAR;
  natural = settings->look == V4L2PIX_LOOK_NATURAL;
  choose_levels (treatment, natural);
  choose_balance (treatment, natural);
  treatment->has_matrix = !stays_bayer &&
      (natural || settings->tuning_file ||
          v4l2pix_settings_have_color_matrix (settings));
  treatment->needs_color = treatment->has_matrix;
  if (treatment->has_matrix)
    set_primaries_to_srgb (&treatment->color);
  if (natural) {
    treatment->color.transfer = V4L2PIX_TRANSFER_LINEAR;
    treatment->color.limited_range = FALSE;
  }
  treatment->preferred = treatment->color;
}

static void
treat_grey (V4l2PixTreatment *treatment, const V4l2PixFormat *in,
    const V4l2PixFormat *out)
{
  V4l2PixSettings *settings = &treatment->settings;
  const gboolean natural = settings->look == V4L2PIX_LOOK_NATURAL;

  treatment->is_depth = is_depth (in,
      out && v4l2pix_format_traits (out)->is_stereo ? V4L2PIX_VIEW_FIRST
                                                    : settings->view);
  choose_levels (treatment,
      natural && v4l2pix_format_traits (in)->max_depth > 8 &&
          !v4l2pix_transfer_is_hdr (treatment->color.transfer));
  if (natural && treatment->is_depth &&
      settings->false_color == V4L2PIX_FALSE_COLOR_NONE &&
      !V4L2PIX_IS_STATED (settings, false_color))
    settings->false_color = V4L2PIX_FALSE_COLOR_RAINBOW;
  if (out && out->model == V4L2PIX_MODEL_GREY)
    settings->false_color = V4L2PIX_FALSE_COLOR_NONE;
  if (settings->false_color == V4L2PIX_FALSE_COLOR_NONE)
    return;

  treatment->needs_color = TRUE;
  treatment->model = V4L2PIX_MODEL_RGB;
  treatment->color = treatment->preferred = v4l2pix_color_from_v4l2 (
      &(V4l2PixColorimetry){V4L2PIX_COLORSPACE_SRGB}, V4L2PIX_MODEL_RGB);
}

static void
treat_rgb (V4l2PixTreatment *treatment)
{
  const V4l2PixColor stated = v4l2pix_color_as_stated (&treatment->color);

  treatment->has_matrix =
      v4l2pix_settings_have_color_matrix (&treatment->settings) &&
      stated.primaries == GST_VIDEO_COLOR_PRIMARIES_UNKNOWN &&
      stated.transfer != V4L2PIX_TRANSFER_UNKNOWN;
  if (treatment->has_matrix)
    set_primaries_to_srgb (&treatment->color);
  treatment->preferred = treatment->color;
}

static void
choose_tone_map (V4l2PixTreatment *treatment)
{
  V4l2PixSettings *settings = &treatment->settings;
  V4l2PixColor *preferred = &treatment->preferred;

  if (settings->look == V4L2PIX_LOOK_NATURAL &&
      !V4L2PIX_IS_STATED (settings, tone_map))
    settings->tone_map = V4L2PIX_TONE_MAP_BT2390;
  if (!v4l2pix_transfer_is_hdr (treatment->color.transfer) ||
      settings->color_mode == V4L2PIX_COLOR_MODE_MATRIX)
    settings->tone_map = V4L2PIX_TONE_MAP_CLIP;
  if (settings->tone_map == V4L2PIX_TONE_MAP_CLIP)
    return;

  set_primaries_to_srgb (preferred);
  preferred->transfer = V4L2PIX_TRANSFER_SRGB;
  if (treatment->model == V4L2PIX_MODEL_YUV) {
    preferred->transfer = V4L2PIX_TRANSFER_BT709;
    preferred->encoding = V4L2PIX_ENCODING_BT709;
  }
}

void
v4l2pix_treatment_init (V4l2PixTreatment *treatment,
    const V4l2PixSettings *settings, const V4l2PixFormat *in,
    const V4l2PixColor *in_color, const V4l2PixFormat *out)
{
  *treatment = (V4l2PixTreatment){.settings = *settings,
      .merges_sdr_curves = settings->look == V4L2PIX_LOOK_NATURAL,
      .model = in->model,
      .color = *in_color,
      .preferred = *in_color};
  if (in->model == V4L2PIX_MODEL_BAYER)
    treat_bayer (treatment, out);
  else
    treatment->settings.demosaic = V4L2PIX_DEMOSAIC_BILINEAR;
  if (in->model == V4L2PIX_MODEL_GREY)
    treat_grey (treatment, in, out);
  else
    treatment->settings.false_color = V4L2PIX_FALSE_COLOR_NONE;
  if (in->model == V4L2PIX_MODEL_RGB)
    treat_rgb (treatment);
  choose_tone_map (treatment);
  if (treatment->settings.look == V4L2PIX_LOOK_NATURAL &&
      !treatment->is_depth &&
      treatment->color.transfer == V4L2PIX_TRANSFER_LINEAR)
    treatment->preferred.transfer = V4L2PIX_TRANSFER_SRGB;
}
