/* Choosing the output's colour from what downstream allows.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/output/color.h"

#include "caps/caps.h"
#include "caps/value-list.h"
#include "engine/converter.h"

/* What each difference from the ideal colour costs. Each outweighs all of those
 * after it together. */
enum
{
  COST_HDR = 32,
  COST_LINEAR_LIGHT = 16,
  COST_RANGE = 8,
  COST_ENCODING = 4,
  COST_NAMES = 2,
  COST_TIE_BREAK = 1,
};

static guint
distance (const V4l2PixColor *ideal, const V4l2PixColor *color)
{
  return COST_HDR *
      (v4l2pix_transfer_is_hdr (color->transfer) &&
          !v4l2pix_transfer_is_hdr (ideal->transfer)) +
      COST_LINEAR_LIGHT * v4l2pix_color_needs_linear_light (ideal, color) +
      COST_RANGE * (!ideal->limited_range != !color->limited_range) +
      COST_ENCODING * (ideal->encoding != color->encoding) +
      COST_NAMES *
      (ideal->transfer != color->transfer ||
          ideal->primaries != color->primaries);
}

/* The input's colour, as far as a format of that @model can keep it. */
static V4l2PixColor
ideal_color (
    const V4l2PixLabel *in, V4l2PixModel model, const V4l2PixColor *defaults)
{
  V4l2PixColor own = v4l2pix_label_color (in);
  V4l2PixModel from = in->format->model;
  V4l2PixColor color = v4l2pix_color_carry (&own, from, model);

  /* Only Y'CbCr has an encoding to hand on: grey is its luma as it stands. */
  if (model != from && from != V4L2PIX_MODEL_YUV)
    color.encoding = defaults->encoding;
  return color;
}

static gint
height_of (const GstStructure *structure)
{
  gint height = 0;

  gst_structure_get_int (structure, "height", &height);
  return height;
}

static V4l2PixColor
read_stock_color (const gchar *text, V4l2PixModel model, gint height)
{
  GstVideoColorimetry colorimetry;
  gboolean stated =
      text && gst_video_colorimetry_from_string (&colorimetry, text);

  return v4l2pix_color_from_gst (stated ? &colorimetry : NULL, model, height);
}

/* Whether it can be read, and is not an RGB colorimetry on Y'CbCr or the other
 * way round. */
static gboolean
suits_model (const gchar *text, V4l2PixModel model)
{
  GstVideoColorimetry colorimetry;

  return gst_video_colorimetry_from_string (&colorimetry, text) &&
      (colorimetry.matrix == GST_VIDEO_COLOR_MATRIX_RGB) ==
      (model == V4L2PIX_MODEL_RGB || model == V4L2PIX_MODEL_BAYER);
}

/* The entry of @allowed that is nearest to @ideal. Without an @ideal it is the
 * first that suits the model, which is what videoconvert takes: v4l2sink lists
 * the driver's own first, and after it some that the driver will refuse. */
static const gchar *
pick_stock_colorimetry (const GValue *allowed, const V4l2PixColor *ideal,
    V4l2PixModel model, gint height)
{
  const gchar *best = NULL;
  guint least = G_MAXUINT;

  for (guint i = 0; i < v4l2pix_value_count (allowed); i++) {
    const gchar *text = v4l2pix_value_nth_string (allowed, i);
    V4l2PixColor color = read_stock_color (text, model, height);
    guint cost = (ideal ? distance (ideal, &color) : 0) +
        COST_TIE_BREAK * !suits_model (text, model);

    if (cost < least) {
      least = cost;
      best = text;
    }
  }
  return best;
}

static gchar *
nearest_stock_colorimetry (const V4l2PixColor *ideal, V4l2PixModel model)
{
  V4l2PixColor nearest = v4l2pix_color_nearest_gst (ideal);
  GstVideoColorimetry colorimetry;

  v4l2pix_color_to_gst (&nearest, model, &colorimetry);
  return gst_video_colorimetry_to_string (&colorimetry);
}

static gboolean
states_curve_or_primaries (const V4l2PixColor *color)
{
  V4l2PixColor stated = v4l2pix_color_as_stated (color);

  return stated.transfer != V4L2PIX_TRANSFER_UNKNOWN ||
      stated.primaries != GST_VIDEO_COLOR_PRIMARIES_UNKNOWN;
}

static V4l2PixColor
choose_stock (GstStructure *out, V4l2PixModel model, const V4l2PixLabel *in,
    V4l2PixColorMode mode, V4l2PixColor *ideal)
{
  const GValue *allowed = gst_structure_get_value (out, "colorimetry");
  gboolean like_videoconvert = mode == V4L2PIX_COLOR_MODE_MATRIX;
  gboolean is_untagged = in->stock.color && !v4l2pix_label_states_color (in);
  gint height = height_of (out);
  V4l2PixColor defaults = read_stock_color (NULL, model, height);
  g_autofree gchar *text = NULL;

  *ideal = is_untagged ? defaults : ideal_color (in, model, &defaults);
  if (like_videoconvert && model != in->format->model)
    ideal->encoding = defaults.encoding;

  if (allowed)
    text = g_strdup (pick_stock_colorimetry (allowed,
        !like_videoconvert && states_curve_or_primaries (ideal) ? ideal : NULL,
        model, height));
  else if (!is_untagged)
    text = nearest_stock_colorimetry (ideal, model);
  if (text)
    gst_structure_set (out, "colorimetry", G_TYPE_STRING, text, NULL);
  return read_stock_color (text, model, height);
}

/* Sets @part, one of the values in @stated, to the best that @out allows. */
static void
choose_part (GstStructure *out, const gchar *field, gint *part,
    V4l2PixColorimetry *stated, const V4l2PixColor *ideal, V4l2PixModel model)
{
  const GValue *allowed = gst_structure_get_value (out, field);
  g_autofree gchar *best = NULL;
  gint preferred = *part;
  guint least = G_MAXUINT;

  for (guint i = 0; i < v4l2pix_value_count (allowed); i++) {
    const gchar *nick = v4l2pix_value_nth_string (allowed, i);
    V4l2PixColor color;
    guint cost;

    *part = v4l2pix_nick_number (field, nick);
    color = v4l2pix_color_from_v4l2 (stated, model);
    cost = distance (ideal, &color) + COST_TIE_BREAK * (*part != preferred);
    if (cost < least) {
      least = cost;
      g_free (best);
      best = g_strdup (nick);
    }
  }
  if (best) {
    *part = v4l2pix_nick_number (field, best);
    gst_structure_set (out, field, G_TYPE_STRING, best, NULL);
  }
}

static void
state_if_absent (GstStructure *out, const gchar *field, gint number)
{
  if (number != 0 && !gst_structure_has_field (out, field))
    gst_structure_set (
        out, field, G_TYPE_STRING, v4l2pix_nick (field, number), NULL);
}

/* Keeps the input's own name for its colorspace, where it has one. */
static V4l2PixColorimetry
nearest_v4l2 (
    const V4l2PixLabel *in, const V4l2PixColor *ideal, V4l2PixModel model)
{
  V4l2PixColor nearest = v4l2pix_color_nearest_v4l2 (ideal);
  V4l2PixColorimetry stated;

  v4l2pix_color_to_v4l2 (&nearest, model, &stated);
  if (in->colorimetry.colorspace)
    stated.colorspace = in->colorimetry.colorspace;
  else if (!stated.colorspace || !in->stock.color)
    stated.colorspace = V4L2PIX_COLORSPACE_SRGB;
  return stated;
}

/* xvYCC has no full range. */
static void
allow_full_range (V4l2PixColorimetry *stated)
{
  if (stated->ycbcr_enc == V4L2PIX_YCBCR_ENC_XV601)
    stated->ycbcr_enc = V4L2PIX_YCBCR_ENC_601;
  if (stated->ycbcr_enc == V4L2PIX_YCBCR_ENC_XV709)
    stated->ycbcr_enc = V4L2PIX_YCBCR_ENC_709;
}

static V4l2PixColor
choose_v4l2 (GstStructure *out, V4l2PixModel model, const V4l2PixLabel *in,
    V4l2PixColor *ideal)
{
  gboolean is_named = gst_structure_get_string (out, "colorspace") != NULL;
  V4l2PixColor color = v4l2pix_label_color (in);
  V4l2PixColorimetry stated = nearest_v4l2 (in, &color, in->format->model);
  gint own = stated.colorspace, colorspace;

  choose_part (out, "colorspace", &stated.colorspace, &stated, &color,
      in->format->model);
  colorspace = stated.colorspace;
  color = v4l2pix_color_from_v4l2 (&(V4l2PixColorimetry){colorspace}, model);
  *ideal = ideal_color (in, model, &color);
  stated = nearest_v4l2 (in, ideal, model);
  /* A colorspace that is not the input's brings its own defaults for the rest. */
  if (is_named && colorspace != own)
    stated = (V4l2PixColorimetry){.hsv_enc = stated.hsv_enc};
  stated.colorspace = colorspace;

  if (!v4l2pix_structure_allows (out, "quantization", "limited"))
    allow_full_range (&stated);
  choose_part (out, "xfer-func", &stated.xfer_func, &stated, ideal, model);
  choose_part (out, "ycbcr-enc", &stated.ycbcr_enc, &stated, ideal, model);
  choose_part (out, "hsv-enc", &stated.hsv_enc, &stated, ideal, model);
  choose_part (
      out, "quantization", &stated.quantization, &stated, ideal, model);

  color = v4l2pix_color_from_v4l2 (&stated, model);
  v4l2pix_color_to_v4l2 (&color, model, &stated);
  state_if_absent (out, "colorspace", colorspace);
  state_if_absent (out, "xfer-func", stated.xfer_func);
  state_if_absent (out, "ycbcr-enc", stated.ycbcr_enc);
  state_if_absent (out, "hsv-enc", stated.hsv_enc);
  state_if_absent (out, "quantization", stated.quantization);
  return color;
}

V4l2PixColor
v4l2pix_choose_colorimetry (GstStructure *out, V4l2PixModel model,
    const V4l2PixLabel *in, V4l2PixColorMode mode, V4l2PixLoss *loss)
{
  V4l2PixColor own = v4l2pix_label_color (in), ideal;
  V4l2PixColor color = gst_structure_has_name (out, V4L2PIX_MEDIA_V4L2)
      ? choose_v4l2 (out, model, in, &ideal)
      : choose_stock (out, model, in, mode, &ideal);

  /* This mode only relabels them, which loses nothing. */
  if (mode == V4L2PIX_COLOR_MODE_MATRIX) {
    color.transfer = own.transfer;
    color.primaries = own.primaries;
  }
  loss->of[V4L2PIX_LOSS_LINEAR_LIGHT] =
      v4l2pix_color_needs_linear_light (&own, &color);
  loss->of[V4L2PIX_LOSS_COLORIMETRY] =
      distance (&ideal, &color) % COST_LINEAR_LIGHT / COST_ENCODING;
  return color;
}

void
v4l2pix_choose_color_details (
    GstStructure *out, const V4l2PixFormat *format, const V4l2PixLabel *in)
{
  gboolean is_v4l2 = gst_structure_has_name (out, V4L2PIX_MEDIA_V4L2);
  V4l2PixColor color = v4l2pix_label_color (in);
  GstVideoChromaSite site = color.chroma_site;
  const gchar *nick;
  gboolean is_needed;

  if (in->format->chroma_width <= 1 && !is_v4l2)
    site = read_stock_color (NULL, format->model, height_of (out)).chroma_site;
  nick = v4l2pix_nick ("chroma-site", v4l2pix_chroma_site_named (site));
  /* Between stock caps, a siting that nobody stated stays unstated. */
  is_needed = is_v4l2 || !color.assumed.chroma_site ||
      gst_structure_has_field (out, "chroma-site");
  if (format->chroma_width > 1 && is_needed &&
      v4l2pix_structure_allows (out, "chroma-site", nick))
    gst_structure_set (out, "chroma-site", G_TYPE_STRING, nick, NULL);

  if (gst_structure_has_field (out, "premultiplied-alpha"))
    gst_structure_fixate_field_boolean (
        out, "premultiplied-alpha", color.premultiplied);
  else if (is_v4l2 && color.premultiplied &&
      v4l2pix_format_traits (format)->has_alpha)
    gst_structure_set (out, "premultiplied-alpha", G_TYPE_BOOLEAN, TRUE, NULL);
}
