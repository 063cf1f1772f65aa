/* Runs conversions and holds them against the reference.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "judge.h"

#include <string.h>

#include "engine/treatment.h"

#define JUNK 0xa5
/* Through linear light, one sample in OUTLIER_RATE may pass its allowed error,
 * since a steep curve magnifies rounding near black. Even that one must stay
 * within OUTLIER_FACTOR times the allowed error. */
#define OUTLIER_RATE 1000
#define OUTLIER_FACTOR 8

static V4l2PixConverter *shared_converter;

V4l2PixSettings
default_settings (void)
{
  static V4l2PixSettings settings;
  static gboolean ready;

  if (!ready)
    v4l2pix_settings_init (&settings);
  ready = TRUE;
  return settings;
}

V4l2PixSettings
box_settings (void)
{
  V4l2PixSettings settings = default_settings ();

  settings.chroma_filter = V4L2PIX_CHROMA_FILTER_BOX;
  return settings;
}

static V4l2PixSettings
or_defaults (const V4l2PixSettings *settings)
{
  return settings ? *settings : default_settings ();
}

static const gchar *const primaries_names[] = {
    [GST_VIDEO_COLOR_PRIMARIES_BT709] = "709",
    [GST_VIDEO_COLOR_PRIMARIES_BT470M] = "470m",
    [GST_VIDEO_COLOR_PRIMARIES_BT470BG] = "470bg",
    [GST_VIDEO_COLOR_PRIMARIES_SMPTE170M] = "170m",
    [GST_VIDEO_COLOR_PRIMARIES_SMPTE240M] = "170m",
    [GST_VIDEO_COLOR_PRIMARIES_FILM] = "film",
    [GST_VIDEO_COLOR_PRIMARIES_BT2020] = "2020",
    [GST_VIDEO_COLOR_PRIMARIES_ADOBERGB] = "oprgb",
    [GST_VIDEO_COLOR_PRIMARIES_SMPTEST428] = "xyz",
    [GST_VIDEO_COLOR_PRIMARIES_SMPTERP431] = "dci",
    [GST_VIDEO_COLOR_PRIMARIES_SMPTEEG432] = "p3-d65",
    [GST_VIDEO_COLOR_PRIMARIES_EBU3213] = "3213",
};

static const gchar *const curve_names[V4L2PIX_TRANSFER_COUNT] = {
    [V4L2PIX_TRANSFER_LINEAR] = "linear",
    [V4L2PIX_TRANSFER_BT709] = "709",
    [V4L2PIX_TRANSFER_BT601] = "709",
    [V4L2PIX_TRANSFER_BT2020_10] = "709",
    [V4L2PIX_TRANSFER_BT2020_12] = "2020-12",
    [V4L2PIX_TRANSFER_SRGB] = "srgb",
    [V4L2PIX_TRANSFER_OPRGB] = "oprgb",
    [V4L2PIX_TRANSFER_SMPTE240M] = "240m",
    [V4L2PIX_TRANSFER_DCI_P3] = "dci",
    [V4L2PIX_TRANSFER_SMPTE2084] = "2084",
    [V4L2PIX_TRANSFER_HLG] = "hlg",
    [V4L2PIX_TRANSFER_GAMMA18] = "1.8",
    [V4L2PIX_TRANSFER_GAMMA20] = "2.0",
    [V4L2PIX_TRANSFER_GAMMA22] = "2.2",
    [V4L2PIX_TRANSFER_GAMMA28] = "2.8",
    [V4L2PIX_TRANSFER_LOG100] = "log100",
    [V4L2PIX_TRANSFER_LOG316] = "log316",
};

static const gchar *const encoding_names[V4L2PIX_ENCODING_COUNT] = {
    [V4L2PIX_ENCODING_NONE] = "rgb",
    [V4L2PIX_ENCODING_BT601] = "601",
    [V4L2PIX_ENCODING_BT709] = "709",
    [V4L2PIX_ENCODING_XV601] = "xv601",
    [V4L2PIX_ENCODING_XV709] = "xv709",
    [V4L2PIX_ENCODING_BT2020] = "2020",
    [V4L2PIX_ENCODING_BT2020_CONSTANT] = "2020c",
    [V4L2PIX_ENCODING_SMPTE240M] = "240m",
    [V4L2PIX_ENCODING_FCC] = "fcc",
    [V4L2PIX_ENCODING_HSV180] = "hsv180",
    [V4L2PIX_ENCODING_HSV256] = "hsv256",
};

RefColor
reference_color (const V4l2PixColor *color)
{
  return (RefColor){
      ref_primaries (primaries_names[color->primaries]),
      ref_curve (curve_names[color->transfer]),
      ref_encoding (encoding_names[color->encoding]),
      color->limited_range,
      {!!(color->chroma_site & GST_VIDEO_CHROMA_SITE_H_COSITED),
          !!(color->chroma_site & GST_VIDEO_CHROMA_SITE_V_COSITED)},
      color->premultiplied,
  };
}

static void
describe_image (GString *text, const Image *image)
{
  const V4l2PixLayout *layout = &image->layout;
  const V4l2PixColor *color = &image->color;

  g_string_append_printf (text, "%s %dx%d stride %d (%s/%s/%s/%s",
      layout->format->name, layout->width, layout->height, layout->stride[0],
      color->primaries ? primaries_names[color->primaries] : "any",
      color->transfer ? curve_names[color->transfer] : "any",
      encoding_names[color->encoding],
      color->limited_range ? "limited" : "full");
  if (color->chroma_site)
    g_string_append_printf (text, " site %d", color->chroma_site);
  if (image->peak > 0)
    g_string_append_printf (text, " peak %g", image->peak);
  if (color->premultiplied)
    g_string_append (text, " premultiplied");
  if (layout->field != V4L2PIX_FIELD_NONE)
    g_string_append_printf (text, " field %d", layout->field);
  if (image->variant)
    g_string_append_printf (
        text, " shift %d packing %d", layout->sample_shift, layout->packing);
  if (image->crop_x || image->crop_y)
    g_string_append_printf (text, " from %d,%d", image->crop_x, image->crop_y);
  g_string_append_c (text, ')');
}

gchar *
describe (const Image *in, const Image *out, const V4l2PixSettings *settings)
{
  V4l2PixSettings s = or_defaults (settings);
  GString *text = g_string_new (NULL);

  describe_image (text, in);
  g_string_append (text, " to ");
  describe_image (text, out);
  if (s.chroma_filter == V4L2PIX_CHROMA_FILTER_BOX)
    g_string_append (text, " box");
  if (s.demosaic == V4L2PIX_DEMOSAIC_SHARP)
    g_string_append (text, " sharp");
  if (s.black_level || s.white_level >= 0 || s.red_gain != 1)
    g_string_append_printf (text, " levels %d to %d, gains %g and %g",
        s.black_level, s.white_level, s.red_gain, s.blue_gain);
  if (s.kernels)
    g_string_append_printf (text, " %s, %u threads", s.kernels, s.n_threads);
  return g_string_free (text, FALSE);
}

V4l2PixConverter *
configure (const Image *in, const Image *out, const V4l2PixSettings *settings)
{
  V4l2PixConversion conversion = {in->layout, out->layout, in->color,
      out->color, out->crop_x, out->crop_y, in->peak};
  V4l2PixSettings chosen = or_defaults (settings);
  g_autoptr (GError) error = NULL;

  if (!shared_converter)
    shared_converter = v4l2pix_converter_new ();
  if (!v4l2pix_converter_configure (
          shared_converter, &conversion, &chosen, &error))
    g_error ("%s: %s", describe (in, out, settings), error->message);
  return shared_converter;
}

void
drop_converter (void)
{
  g_clear_pointer (&shared_converter, v4l2pix_converter_free);
}

void
run (V4l2PixConverter *converter, const Image *in, Image *out)
{
  V4l2PixFrame from = image_frame (in), to = image_frame (out);
  g_autoptr (GError) error = NULL;

  memset (out->data, JUNK, out->layout.size);
  v4l2pix_converter_convert (converter, &from, &to, &error);
  g_assert_no_error (error);
}

void
convert (const Image *in, Image *out, const V4l2PixSettings *settings)
{
  run (configure (in, out, settings), in, out);
}

static RefTables
tables_of (const V4l2PixSettings *settings)
{
  RefTables tables = *ref_default_tables ();

  if (settings) {
    memcpy (tables.palette, settings->palette, sizeof tables.palette);
    memcpy (tables.alaw, settings->alaw_table, sizeof tables.alaw);
  }
  return tables;
}

static RefPicture *
decode_part (const RefPicture *codes, Part part, const RefTables *tables)
{
  g_autoptr (RefPicture) samples = ref_decode (codes, tables);

  if (part == PART_ALL)
    return g_steal_pointer (&samples);
  return ref_picture_field (samples, part == PART_BOTTOM_FIELD);
}

RefPicture *
read_part (const Image *image, Part part, const V4l2PixSettings *settings)
{
  g_autoptr (RefPicture) codes = ref_read (&image->geometry, image->data);
  RefTables tables = tables_of (settings);

  return decode_part (codes, part, &tables);
}

static gchar *
find_stray_bits (const Image *image, const RefPicture *codes)
{
  gsize size = image->layout.size;
  g_autofree guint8 *clean = g_malloc (size);

  memcpy (clean, image->data, size);
  ref_write (&image->geometry, codes, clean);
  if (memcmp (clean, image->data, size) == 0)
    return NULL;
  for (gsize i = 0;; i++)
    if (clean[i] != image->data[i])
      return g_strdup_printf ("spare bits or padding: byte %" G_GSIZE_FORMAT
                              " is %02x, not %02x",
          i, image->data[i], clean[i]);
}

gchar *
find_fault (const Image *in, Part in_part, const Image *out, Part out_part,
    const V4l2PixSettings *settings)
{
  V4l2PixSettings s = or_defaults (settings);
  RefTables tables = tables_of (settings);
  g_autoptr (RefPicture) source = read_part (in, in_part, settings);
  g_autoptr (RefPicture) codes = ref_read (&out->geometry, out->data);
  g_autoptr (RefPicture) got = decode_part (codes, out_part, &tables);
  RefConversion conversion = {got->format, got->width, got->height,
      .crop = {out->crop_x, out->crop_y / (in_part == PART_ALL ? 1 : 2)},
      .in_color = reference_color (&in->color),
      .out_color = reference_color (&out->color),
      .box = s.chroma_filter == V4L2PIX_CHROMA_FILTER_BOX,
      .sharp = s.demosaic == V4L2PIX_DEMOSAIC_SHARP,
      .relabel_light = s.color_mode == V4L2PIX_COLOR_MODE_MATRIX,
      .second_view = s.view == V4L2PIX_VIEW_SECOND, .alpha = s.alpha,
      .black = s.black_level, .white = s.white_level,
      .gain = {s.red_gain, 1, s.blue_gain}};
  g_auto (RefResult) result = {NULL};
  RefVerdict verdict = {0};
  const RefMiss *worst = &verdict.worst;
  RefMatrix sensor_matrix;

  if (v4l2pix_settings_have_color_matrix (&s)) {
    memcpy (sensor_matrix.at, s.color_matrix, sizeof (sensor_matrix.at));
    conversion.sensor_matrix = &sensor_matrix;
    conversion.in_color.primaries = ref_primaries ("709");
  }
  if (s.tone_map == V4L2PIX_TONE_MAP_BT2390)
    conversion.peak = in->peak > 0 ? in->peak : 1000;
  ref_convert (source, &conversion, &result);
  ref_compare (&result, got, &tables, &verdict);
  if (verdict.n_wrong <=
          (result.through_light ? verdict.n_samples / OUTLIER_RATE : 0) &&
      worst->excess <= (OUTLIER_FACTOR - 1) * worst->allowed)
    return find_stray_bits (out, codes);
  return g_strdup_printf ("%u of %u samples are wrong; component %d at %d,%d "
                          "is %g, not within %g of %.2f",
      verdict.n_wrong, verdict.n_samples, worst->component, worst->x, worst->y,
      worst->got, worst->allowed, worst->wanted);
}
