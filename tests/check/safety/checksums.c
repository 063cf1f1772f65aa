/* Prints the checksums of many conversions, or compares them with a file's.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/caps.h"
#include "engine/converter.h"

#include <stdlib.h>
#include <string.h>

/* Past one vector of every kernel set. Some formats need whole blocks. */
static const gchar *const sizes[] = {
    "width=77,height=12", "width=80,height=16"};

static const gchar *const hubs[] = {"XBGR32", "NV12", "YUYV", "Y16"};

static const gchar *const colors[] = {"colorspace=rec709",
    "colorspace=bt2020,xfer-func=smpte2084",
    "colorspace=bt2020,ycbcr-enc=bt2020c", "colorspace=oprgb,quantization=full",
    "colorspace=dcip3", "colorspace=smpte240m,chroma-site=mpeg2",
    "colorspace=470m,field=seq-bt", "colorspace=rec709,ycbcr-enc=xv709",
    "field=interlaced-tb"};

static gboolean
describe (V4l2PixInfo *info, const gchar *format, const gchar *size)
{
  g_autofree gchar *text =
      g_strdup_printf ("video/x-v4l2,%s,format=(string)%s", size, format);
  g_autoptr (GstCaps) caps = gst_caps_from_string (text);

  return v4l2pix_info_from_caps (info, caps, NULL);
}

/* GRand gives the same numbers on every machine. */
static guint8 *
new_noise (gsize size)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  guint8 *bytes = g_malloc (size);

  for (gsize i = 0; i < size; i++)
    bytes[i] = g_rand_int (random);
  return bytes;
}

static void
add_line (GString *lines, const gchar *from, const gchar *to,
    const V4l2PixSettings *settings)
{
  g_autoptr (V4l2PixConverter) converter = v4l2pix_converter_new ();
  g_autoptr (GError) error = NULL;
  V4l2PixFrame in_frame, out_frame;
  V4l2PixInfo in, out;

  if (!(describe (&in, from, sizes[0]) && describe (&out, to, sizes[0])) &&
      !(describe (&in, from, sizes[1]) && describe (&out, to, sizes[1])))
    g_error ("%s to %s: no size suits both", from, to);

  V4l2PixConversion conversion = {in.layout, out.layout, in.color, out.color};
  g_autofree guint8 *in_bytes = new_noise (in.layout.size);
  g_autofree guint8 *out_bytes = g_malloc0 (out.layout.size);

  if (!v4l2pix_converter_configure (converter, &conversion, settings, &error) ||
      !v4l2pix_frame_from_memory (
          &in_frame, &in.layout, in_bytes, in.layout.size, &error) ||
      !v4l2pix_frame_from_memory (
          &out_frame, &out.layout, out_bytes, out.layout.size, &error) ||
      !v4l2pix_converter_convert (converter, &in_frame, &out_frame, &error))
    g_error ("%s to %s: %s", from, to, error->message);

  g_autofree gchar *sum =
      g_compute_checksum_for_data (G_CHECKSUM_MD5, out_bytes, out.layout.size);
  g_string_append_printf (lines, "%s %s to %s\n", sum, from, to);
}

static void
add_formats (GString *lines, const V4l2PixSettings *settings)
{
  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];

    /* Some of GStreamer's own formats are in the host's byte order. */
    if (format->support != V4L2PIX_SUPPORT_CONVERT || !format->fourcc)
      continue;
    for (guint hub = 0; hub < G_N_ELEMENTS (hubs); hub++) {
      add_line (lines, format->name, hubs[hub], settings);
      add_line (lines, hubs[hub], format->name, settings);
    }
  }
}

static void
add_colors (GString *lines, const V4l2PixSettings *settings)
{
  for (guint i = 0; i < G_N_ELEMENTS (colors); i++) {
    g_autofree gchar *shallow = g_strconcat ("YUYV,", colors[i], NULL);
    g_autofree gchar *deep = g_strconcat ("P010,", colors[i], NULL);

    add_line (lines, shallow, "RGB24", settings);
    add_line (lines, deep, "RGB48", settings);
    add_line (lines, "RGB48", deep, settings);
    add_line (lines, deep, "YUV420,colorspace=smpte170m", settings);
  }
}

static gchar *
make_lines (void)
{
  GString *lines = g_string_new (NULL);
  V4l2PixSettings settings;

  v4l2pix_settings_init (&settings);
  add_formats (lines, &settings);
  add_colors (lines, &settings);

  settings.chroma_filter = V4L2PIX_CHROMA_FILTER_BOX;
  settings.demosaic = V4L2PIX_DEMOSAIC_SHARP;
  settings.auto_levels = settings.auto_white_balance = TRUE;
  settings.view = V4L2PIX_VIEW_SECOND;
  settings.alpha = 0.3;
  add_formats (lines, &settings);
  return g_string_free (lines, FALSE);
}

static gboolean
same_lines (const gchar *text, const gchar *expected_text)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  g_auto (GStrv) expected = g_strsplit (expected_text, "\n", -1);
  guint n_lines = g_strv_length (lines), n_different = 0;

  g_assert_cmpuint (n_lines, ==, g_strv_length (expected));
  for (guint i = 0; i < n_lines; i++) {
    if (strcmp (lines[i], expected[i]) != 0 && n_different++ < 40)
      g_printerr ("here     %s\nexpected %s\n", lines[i], expected[i]);
  }
  g_print ("%u of %u conversions differ\n", n_different, n_lines - 1);
  return n_different == 0;
}

int
main (int argc, char **argv)
{
  gst_init (NULL, NULL);

  g_autofree gchar *lines = make_lines ();
  g_autofree gchar *expected = NULL;

  if (argc < 2) {
    g_print ("%s", lines);
    return EXIT_SUCCESS;
  }
  if (!g_file_get_contents (argv[1], &expected, NULL, NULL))
    g_error ("cannot read %s", argv[1]);
  return same_lines (lines, expected) ? EXIT_SUCCESS : EXIT_FAILURE;
}
