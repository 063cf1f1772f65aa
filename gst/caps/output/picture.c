/* The picture that the options make of an input, before an output is chosen.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/output/picture.h"

#include "caps/output/loss.h"
#include "caps/stock.h"
#include "engine/treatment.h"

/* What screens and all encoders take. */
#define NATURAL_DEPTH 8
/* GStreamer counts a mastering display's luminance in 0.0001 cd/m2. */
#define MASTERING_UNITS 10000.0

/* The format of that @model that loses least of @in. It has the @mosaic, or
 * else a stock name and at most @depth bits. */
static const V4l2PixFormat *
nearest_format (const V4l2PixFormat *in, V4l2PixModel model,
    const gchar *mosaic, guint depth)
{
  const V4l2PixFormat *best = NULL;
  V4l2PixLoss least = {0};

  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];
    V4l2PixLoss loss = {0};

    if (format->support != V4L2PIX_SUPPORT_CONVERT || format->model != model ||
        g_strcmp0 (format->mosaic, mosaic) != 0 ||
        v4l2pix_format_traits (format)->max_depth > depth ||
        !(mosaic || v4l2pix_stock_has_format (format)))
      continue;
    if (mosaic && format->coding == in->coding &&
        g_str_equal (format->planes, in->planes))
      return format;
    v4l2pix_loss_add_formats (&loss, in, format);
    if (!best || v4l2pix_loss_compare (&loss, &least) < 0) {
      best = format;
      least = loss;
    }
  }
  return best ? best : in;
}

/* The input's strides and offsets say nothing about a picture made from it. */
static void
forget_layout (V4l2PixLabel *picture)
{
  picture->plane_layout = (V4l2PixPlaneLayout){0};
  picture->sample_shift = picture->packing = V4L2PIX_UNSET;
}

static void
state_color (V4l2PixLabel *picture, const V4l2PixColor *color)
{
  V4l2PixModel model = picture->format->model;

  if (picture->stock.color) {
    picture->colorimetry = (V4l2PixColorimetry){0};
    picture->stock.has_colorimetry = TRUE;
    v4l2pix_color_to_gst (color, model, &picture->stock.colorimetry);
  } else {
    v4l2pix_color_to_v4l2 (color, model, &picture->colorimetry);
  }
}

/* Cropping */

static gboolean
crop_side (gint *side, guint before, guint after, const gchar *const names[3],
    GError **error)
{
  if ((guint64) before + after >= (guint64) *side)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "%s=%u and %s=%u leave nothing of the input's %d %s; together they "
        "must be less",
        names[0], before, names[1], after, *side, names[2]);
  *side -= (gint) (before + after);
  return TRUE;
}

static void
shift_mosaic (V4l2PixLabel *picture, guint x, guint y)
{
  const V4l2PixFormat *format = picture->format;
  /* Fields that are stored apart each have a whole mosaic. */
  guint row = v4l2pix_field_is_sequential (picture->field) ? y / 2 : y;
  guint shift = row % 2 * 2 + x % 2;
  gchar mosaic[5] = "";

  if (!format->mosaic || shift == 0)
    return;
  for (guint i = 0; i < 4; i++)
    mosaic[i] = format->mosaic[i ^ shift];
  picture->format = nearest_format (format, format->model, mosaic, G_MAXUINT);
}

static V4l2PixField
swap_fields (V4l2PixField field)
{
  switch (field) {
    case V4L2PIX_FIELD_SEQ_TB:
      return V4L2PIX_FIELD_SEQ_BT;
    case V4L2PIX_FIELD_SEQ_BT:
      return V4L2PIX_FIELD_SEQ_TB;
    case V4L2PIX_FIELD_INTERLACED_TB:
      return V4L2PIX_FIELD_INTERLACED_BT;
    case V4L2PIX_FIELD_INTERLACED_BT:
      return V4L2PIX_FIELD_INTERLACED_TB;
    default:
      return field;
  }
}

gboolean
v4l2pix_output_crop (V4l2PixLabel *picture, const V4l2PixLabel *in,
    const V4l2PixSettings *settings, GError **error)
{
  static const gchar *const across[] = {"crop-left", "crop-right", "columns"};
  static const gchar *const down[] = {"crop-top", "crop-bottom", "rows"};
  V4l2PixColor color = v4l2pix_label_color (in);

  *picture = *in;
  if (!v4l2pix_settings_crop (settings))
    return TRUE;
  if (!crop_side (&picture->width, settings->crop_left, settings->crop_right,
          across, error) ||
      !crop_side (&picture->height, settings->crop_top, settings->crop_bottom,
          down, error))
    return FALSE;
  forget_layout (picture);
  shift_mosaic (picture, settings->crop_left, settings->crop_top);
  if (settings->crop_top % 2 != 0)
    picture->field = swap_fields (picture->field);
  /* GStreamer would assume another matrix for the smaller height. */
  if (v4l2pix_label_color (picture).encoding != color.encoding)
    state_color (picture, &color);
  return TRUE;
}

/* Developing */

static gboolean
has_same_light (const V4l2PixColor *a, const V4l2PixColor *b)
{
  V4l2PixColor one = v4l2pix_color_as_stated (a);
  V4l2PixColor other = v4l2pix_color_as_stated (b);

  return one.transfer == other.transfer && one.primaries == other.primaries;
}

static void
develop (V4l2PixLabel *picture, const V4l2PixTreatment *treatment)
{
  const V4l2PixSettings *settings = &treatment->settings;
  const V4l2PixFormat *format = picture->format;
  V4l2PixColor color = v4l2pix_label_color (picture);
  gboolean is_recolored = treatment->model != format->model ||
      !has_same_light (&color, &treatment->preferred);
  gboolean is_natural = settings->look == V4L2PIX_LOOK_NATURAL &&
      (is_recolored ||
          (format->model == V4L2PIX_MODEL_GREY &&
              v4l2pix_format_traits (format)->max_depth > NATURAL_DEPTH) ||
          format->model == V4L2PIX_MODEL_BAYER);
  gboolean needs_color =
      treatment->needs_color || settings->demosaic == V4L2PIX_DEMOSAIC_HALF;

  if (!is_recolored && !is_natural && !needs_color)
    return;
  forget_layout (picture);
  picture->format = nearest_format (format,
      needs_color ? V4L2PIX_MODEL_RGB : format->model, NULL,
      is_natural || treatment->model != format->model ? NATURAL_DEPTH
                                                      : G_MAXUINT);
  if (is_recolored)
    state_color (picture, &treatment->preferred);
}

gboolean
v4l2pix_output_can_show (const V4l2PixLabel *picture, const V4l2PixLabel *in,
    V4l2PixModel model, V4l2PixTransfer transfer)
{
  V4l2PixModel from = in->format->model;

  return from != picture->format->model ? model != from
                                        : !v4l2pix_transfer_is_hdr (transfer);
}

gboolean
v4l2pix_output_picture (V4l2PixLabel *picture, const V4l2PixLabel *in,
    const V4l2PixLabel *out, const V4l2PixSettings *settings, GError **error)
{
  V4l2PixTreatment treatment;
  V4l2PixLabel developed;
  V4l2PixColor color;

  if (!v4l2pix_output_crop (picture, in, settings, error))
    return FALSE;
  developed = *picture;
  color = v4l2pix_label_color (picture);
  v4l2pix_treatment_init (&treatment, settings, in->format, &color, NULL);
  develop (&developed, &treatment);
  if (out &&
      !v4l2pix_output_can_show (&developed, in,
          out->format ? out->format->model : V4L2PIX_MODEL_NONE,
          v4l2pix_label_color (out).transfer))
    return TRUE;
  *picture = developed;
  if (treatment.settings.demosaic == V4L2PIX_DEMOSAIC_HALF) {
    picture->width = MAX (picture->width / 2, 1);
    picture->height = MAX (picture->height / 2, 1);
  }
  return TRUE;
}

gboolean
v4l2pix_pictures_are_alike (const V4l2PixLabel *a, const V4l2PixLabel *b)
{
  V4l2PixColor one = v4l2pix_label_color (a), other = v4l2pix_label_color (b);

  return a->format == b->format && a->width == b->width &&
      a->height == b->height && a->field == b->field &&
      has_same_light (&one, &other);
}

void
v4l2pix_conversion_crop (V4l2PixConversion *conversion, gint x, gint y,
    const V4l2PixLayout *picture, const V4l2PixSettings *settings)
{
  V4l2PixLayout *in = &conversion->in;
  const V4l2PixStorage *storage = in->format->storage;

  conversion->crop_x = x + (gint) settings->crop_left;
  conversion->crop_y = y + (gint) settings->crop_top;
  /* Filters must not blend in what is stored past the picture. In some layouts,
   * though, the stored size says where the rows are. */
  if ((storage && storage->kind != V4L2PIX_STORAGE_TILES) ||
      v4l2pix_field_is_sequential (in->field))
    return;
  in->width = MIN (in->width, x + picture->width - (gint) settings->crop_right);
  in->height =
      MIN (in->height, y + picture->height - (gint) settings->crop_bottom);
}

V4l2PixConversion
v4l2pix_output_conversion (const V4l2PixInfo *in, const V4l2PixInfo *out,
    const V4l2PixSettings *settings)
{
  V4l2PixConversion conversion = {
      in->layout, out->layout, in->color, out->color};

  v4l2pix_conversion_crop (&conversion, 0, 0, &in->layout, settings);
  return conversion;
}

gboolean
v4l2pix_conversions_read_alike (
    const V4l2PixConversion *a, const V4l2PixConversion *b)
{
  return a->in.format == b->in.format && a->in.width == b->in.width &&
      a->in.height == b->in.height &&
      a->in.stored_height == b->in.stored_height &&
      a->in.field == b->in.field && a->crop_x == b->crop_x &&
      a->crop_y == b->crop_y;
}

gdouble
v4l2pix_caps_get_peak (const GstCaps *caps)
{
  GstVideoMasteringDisplayInfo display;
  GstVideoContentLightLevel level;

  if (gst_video_content_light_level_from_caps (&level, caps) &&
      level.max_content_light_level > 0)
    return level.max_content_light_level;
  if (gst_video_mastering_display_info_from_caps (&display, caps))
    return display.max_display_mastering_luminance / MASTERING_UNITS;
  return 0;
}
