/* Every layout that the running GStreamer has, against its unpack function.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "support/evidence.h"
#include "check/common/skip.h"
#include "support/sweep.h"

#include <string.h>

/* A frame as GStreamer lays it out by default. */
typedef struct
{
  GstVideoInfo info;
  /* With the strides and offsets of the info. */
  Image *image;
} Stock;

/* In bytes for each row, where GStreamer counts tiles. */
static gint
stride_of (const Stock *stock, guint plane)
{
  gint stride = stock->info.stride[plane];

  if (!GST_VIDEO_FORMAT_INFO_IS_TILED (stock->info.finfo))
    return stride;
  return GST_VIDEO_TILE_X_TILES (stride) *
      stock->image->geometry.format->tile_bytes;
}

static gboolean
stock_init (Stock *stock, const V4l2PixFormat *format, gint width, gint height)
{
  Image *image = stock->image = image_new (format->name, width, height, 0);
  V4l2PixPlaneLayout plane_layout = {
      .n_strides = image->layout.n_planes, .n_offsets = image->layout.n_planes};
  g_autoptr (GError) error = NULL;

  gst_video_info_set_format (&stock->info,
      gst_video_format_from_string (format->stock), width, height);
  for (guint p = 0; p < plane_layout.n_strides; p++) {
    plane_layout.strides[p] = stride_of (stock, p);
    plane_layout.offsets[p] = stock->info.offset[p];
  }
  plane_layout.sizeimage = stock->info.size;
  if (!v4l2pix_layout_resolve (&image->layout, &plane_layout, &error)) {
    report (image, image, NULL, "GStreamer's own layout: %s", error->message);
    return FALSE;
  }
  /* Some unpackers read a little past a row. */
  g_free (image->data);
  image->data = g_malloc0 (stock->info.size + 64);
  /* Limited range widens by a shift, as the unpackers can. */
  image->color.limited_range = TRUE;
  return TRUE;
}

static void
stock_clear (Stock *stock)
{
  g_clear_pointer (&stock->image, image_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Stock, stock_clear)

/* Alpha and three more components for each pixel, at the top of 16 bits. */
static guint16 *
unpack (const Stock *stock)
{
  const GstVideoInfo *info = &stock->info;
  const GstVideoFormatInfo *finfo = info->finfo;
  gboolean deep = gst_video_format_get_info (finfo->unpack_format)->bits > 8;
  guint16 *samples = g_new (guint16, 4 * info->width * info->height);
  g_autofree guint16 *row = g_new0 (guint16, 4 * info->width + 64);
  gpointer planes[GST_VIDEO_MAX_PLANES];

  for (gint p = 0; p < GST_VIDEO_MAX_PLANES; p++)
    planes[p] = stock->image->data + info->offset[p];
  for (gint y = 0; y < info->height; y++) {
    finfo->unpack_func (finfo, GST_VIDEO_PACK_FLAG_NONE, row, planes,
        info->stride, 0, y, info->width);
    for (gint i = 0; i < 4 * info->width; i++)
      samples[4 * info->width * y + i] =
          deep ? row[i] : ((guint8 *) row)[i] << 8;
  }
  return samples;
}

/* Compares the bits that the format stores. */
static void
compare (const Stock *stock, const Image *wide, const guint16 *wanted,
    const guint16 *got, const gchar *direction)
{
  const V4l2PixFormat *format = stock->image->layout.format;
  const guint *depths = v4l2pix_format_traits (format)->depth;
  gint width = stock->info.width;

  for (gint i = 0; i < 4 * width * stock->info.height; i++) {
    gint c = (i + 3) % 4;
    /* GStreamer's depth, unless it has alpha where V4L2 has spare bits. */
    gint depth = depths[c] ? stock->info.finfo->depth[c] : 0;

    /* For a palette it counts an index and an entry, not components. */
    if (depths[c] && GST_VIDEO_FORMAT_INFO_HAS_PALETTE (stock->info.finfo))
      depth = 8;
    if (depth && (wanted[i] ^ got[i]) >> (16 - depth)) {
      report (stock->image, wide, NULL,
          "%s: component %d at %d,%d is %04x, and GStreamer has %04x",
          direction, c, i / 4 % width, i / 4 / width, got[i], wanted[i]);
      return;
    }
  }
}

static void
check_format (const V4l2PixFormat *format, gint width, gint height)
{
  gboolean rgb = format->model == V4L2PIX_MODEL_RGB;
  g_autoptr (Image) wide =
      image_new (rgb ? "ARGB64" : "AYUV64", width, height, 0);
  V4l2PixSettings settings = box_settings ();
  g_auto (Stock) stock = {0};
  g_autofree guint16 *before = NULL;
  g_autofree guint16 *after = NULL;
  guint8 *palette;

  if (!stock_init (&stock, format, width, height))
    return;
  wide->color.limited_range = TRUE;
  fill_random (stock.image->data, stock.info.size, width);
  palette = GST_VIDEO_FORMAT_INFO_HAS_PALETTE (stock.info.finfo)
      ? stock.image->data + stock.info.offset[1]
      : NULL;
  if (palette)
    memcpy (settings.palette, palette, sizeof settings.palette);

  before = unpack (&stock);
  convert (stock.image, wide, &settings);
  compare (&stock, wide, before, (const guint16 *) wide->data, "reading");

  convert (wide, stock.image, &settings);
  if (palette)
    memcpy (palette, settings.palette, sizeof settings.palette);
  after = unpack (&stock);
  compare (&stock, wide, before, after, "writing");
}

static gboolean
is_in_running_gstreamer (const V4l2PixFormat *format)
{
  gboolean found = format->support == V4L2PIX_SUPPORT_CONVERT &&
      format->stock &&
      gst_video_format_from_string (format->stock) != GST_VIDEO_FORMAT_UNKNOWN;

  /* What docs/formats.md says must be so. */
  if (find_stock_unpacker (format) > 0 &&
      find_stock_unpacker (format) <= GST_VERSION_MINOR)
    fail_unless (found, "GStreamer has no %s", format->stock);
  return found;
}

/* In these, GStreamer's stride has no room for the whole last group. */
static gboolean
has_short_rows (const V4l2PixFormat *format, gint width)
{
  return (width % 2 && format_matches ("UYVP NV1?_10LE32", format->stock)) ||
      (width % 4 && format_matches ("NV12_10BE_8L128", format->stock));
}

/* GStreamer swaps Cb and Cr in the last pixel of an odd row of VYUY, and reads
 * only the whole tiles of MT2110. */
static gint
usable_width (const V4l2PixFormat *format, gint width)
{
  if (format_matches ("MT2110?", format->stock))
    return GST_ROUND_UP_16 (width);
  return strcmp (format->stock, "VYUY") == 0 ? GST_ROUND_UP_2 (width) : width;
}

static void
skip_if_too_new (const V4l2PixFormat *format)
{
  g_autofree gchar *name = g_strconcat ("test_unpackers/", format->name, NULL);

  if (find_stock_unpacker (format) > GST_VERSION_MINOR)
    skip_test (name, "needs a newer GStreamer");
}

GST_START_TEST (test_unpackers)
{
  static const gint sizes[][2] = {{24, 8}, {132, 6}, {13, 7}, {264, 132}};

  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];

    if (!is_in_running_gstreamer (format)) {
      skip_if_too_new (format);
      continue;
    }
    FOR_EACH (size, sizes)
      if (((*size)[1] < 100 || format->storage) &&
          !has_short_rows (format, (*size)[0]))
        check_format (format, usable_width (format, (*size)[0]), (*size)[1]);
  }
}
GST_END_TEST;

GST_START_TEST (test_default_layouts_are_accepted)
{
  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    if (!is_in_running_gstreamer (&v4l2pix_formats[i]))
      continue;
    for (gint width = 1; width <= 50; width++) {
      g_auto (Stock) stock = {0};

      if (!has_short_rows (&v4l2pix_formats[i], width))
        stock_init (&stock, &v4l2pix_formats[i], width, 1 + width % 9);
    }
  }
}
GST_END_TEST;

static Suite *
peer_gstreamer_suite (void)
{
  Suite *suite = suite_create ("peer_gstreamer");
  TCase *tcase = add_sweep_case (suite);

  tcase_add_test (tcase, test_unpackers);
  tcase_add_test (tcase, test_default_layouts_are_accepted);
  return suite;
}

GST_CHECK_MAIN (peer_gstreamer);
