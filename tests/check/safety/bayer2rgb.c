/* Each video/x-bayer name means to us what it means to the running GStreamer,
 * which from 1.24 on has the deep ones too.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "common/harness.h"
#include "format/format.h"

/* No multiple of four, so that GStreamer pads each row. */
#define WIDTH 70
#define HEIGHT 8
#define ARGB                                                                   \
  "video/x-raw,format=ARGB,framerate=30/1,width=" G_STRINGIFY (                \
      WIDTH) ",height=" G_STRINGIFY (HEIGHT)

/* In 1.26 it sizes its output wrongly unless downstream has a pool. */
#define BAYER2RGB "bayer2rgb ! video/x-raw,format=BGRA ! videoconvert"

/* A flat colour survives any demosaic, but no mistake in order, depth or
 * stride. */
static const guint8 color[] = {255, 200, 100, 50};

static void
check_color_survives (
    const gchar *writer, const gchar *name, const gchar *reader)
{
  GstHarness *harness =
      harness_new ("%s ! video/x-bayer,format=%s ! %s", writer, name, reader);
  guint8 pixels[4 * WIDTH * HEIGHT];
  g_autoptr (GstBuffer) out = NULL;
  GstBuffer *in = gst_buffer_new_allocate (NULL, sizeof pixels, NULL);

  for (gsize i = 0; i < sizeof pixels; i += sizeof color)
    gst_buffer_fill (in, i, color, sizeof color);
  gst_harness_set_caps_str (harness, ARGB, ARGB);
  fail_unless_equals_int (gst_harness_push (harness, in), GST_FLOW_OK);
  out = gst_harness_pull (harness);
  fail_unless_equals_int (
      gst_buffer_extract (out, 0, pixels, sizeof pixels), sizeof pixels);

  for (guint i = 0; i < sizeof pixels; i++)
    fail_unless (ABS (pixels[i] - color[i % 4]) <= 1,
        "%s from %s: byte %u is %u, not %u", name, writer, i, pixels[i],
        color[i % 4]);
  harness_free (harness);
}

GST_START_TEST (test_names_mean_the_same)
{
  gboolean has_deep = gst_registry_check_feature_version (
      gst_registry_get (), "bayer2rgb", 1, 24, 0);
  guint n_checked = 0;

  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];

    if (format->model != V4L2PIX_MODEL_BAYER || !format->stock ||
        (!has_deep && strlen (format->stock) > strlen ("rggb")))
      continue;
    check_color_survives ("v4l2pixconvert", format->stock, BAYER2RGB);
    check_color_survives ("rgb2bayer", format->stock, "v4l2pixconvert");
    n_checked++;
  }
  g_print ("%u names checked\n", n_checked);
  fail_unless (n_checked >= (has_deep ? 20 : 4));
}
GST_END_TEST;

static Suite *
bayer2rgb_suite (void)
{
  Suite *suite = suite_create ("bayer2rgb");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  if (gst_registry_check_feature_version (
          gst_registry_get (), "bayer2rgb", 1, 0, 0))
    tcase_add_test (tcase, test_names_mean_the_same);
  else
    g_print ("Leaving out a test that needs bayer2rgb\n");
  return suite;
}

GST_CHECK_MAIN (bayer2rgb);
