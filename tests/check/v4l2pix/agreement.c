/* The element, the library and the command give the same bytes for open outputs.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <glib/gstdio.h>
#include <gst/v4l2pix/v4l2pix.h>

#include "common/harness.h"
#include "common/skip.h"

/* Tall enough for GStreamer to assume BT.709. */
#define SIZE ", width=32, height=720, framerate=25/1"
#define RAW "video/x-raw, format="
#define V4L2 "video/x-v4l2, format="

static const struct
{
  const gchar *in, *out;
  /* The same for the command, which reads and writes only V4L2's labels. */
  const gchar *arguments;
  const gchar *color_mode;
} cases[] = {
    {RAW "RGB", RAW "NV12"},
    {RAW "RGB, colorimetry=sRGB", RAW "NV12"},
    {RAW "RGB", RAW "NV12, colorimetry=bt601"},
    {RAW "RGB", V4L2 "NV12"},
    {RAW "YUY2", RAW "I420"},
    {RAW "YUY2", RAW "GRAY8"},
    {RAW "YUY2, colorimetry=bt709", RAW "GRAY8"},
    {RAW "YUY2, colorimetry=bt709", RAW "GRAY8", NULL, "matrix"},
    {RAW "Y444, colorimetry=1:4:0:0", RAW "I420"},
    {RAW "NV12, chroma-site=cosited", RAW "YUY2"},
    {RAW "RGB", RAW "RGB8P"},
    {RAW "RGB8P", RAW "BGRA"},
    {V4L2 "RGB24", RAW "NV12"},
    {V4L2 "YUYV, colorspace=dcip3", RAW "RGB"},
    {V4L2 "YUYV, field=seq-bt", RAW "I420"},
    {V4L2 "RGB24", V4L2 "NV12", "--format RGB24 --to NV12"},
    {V4L2 "RGB24, colorspace=bt2020", V4L2 "YUYV",
        "--format RGB24 --colorspace bt2020 --to YUYV"},
    {V4L2 "YUYV, colorspace=jpeg", V4L2 "NV12",
        "--format YUYV --colorspace jpeg --to NV12"},
    {V4L2 "YUYV", V4L2 "NV12, colorspace=rec709",
        "--format YUYV --to NV12,colorspace=rec709"},
    {V4L2 "YUYV, chroma-site=mpeg2", V4L2 "NV12, quantization=full",
        "--format YUYV --chroma-site mpeg2 --to NV12,quantization=full"},
    {V4L2 "NV12, field=interlaced-tb", V4L2 "YUYV",
        "--format NV12 --field interlaced-tb --to YUYV"},
    {V4L2 "YUYV, colorspace=rec709", V4L2 "GREY",
        "--format YUYV --colorspace rec709 --to GREY"},
    {V4L2 "ARGB32, premultiplied-alpha=true", V4L2 "ABGR32",
        "--format ARGB32 --premultiplied-alpha --to ABGR32"},
    {V4L2 "SRGGB10, colorspace=raw", V4L2 "PAL8",
        "--format SRGGB10 --colorspace raw --to PAL8"},
};

static GstV4l2PixInfo *
new_info (const gchar *description)
{
  g_autofree gchar *text = g_strconcat (description, SIZE, NULL);
  g_autoptr (GstCaps) caps = gst_caps_from_string (text);

  return gst_v4l2pix_info_new_from_caps (caps, NULL);
}

static GstBuffer *
convert_with_element (guint index, const gchar *color_mode, GstBuffer *frame)
{
  g_autofree gchar *in = g_strconcat (cases[index].in, SIZE, NULL);
  GstHarness *h = harness_new ("v4l2pixconvert color-mode=%s", color_mode);
  GstBuffer *out;

  gst_harness_set_sink_caps_str (h, cases[index].out);
  gst_harness_set_src_caps_str (h, in);
  out = gst_harness_push_and_pull (h, gst_buffer_ref (frame));
  harness_free (h);
  return out;
}

static GstBuffer *
convert_with_command (const gchar *arguments, GstBuffer *frame)
{
  g_autofree gchar *folder = g_dir_make_tmp (NULL, NULL);
  g_autofree gchar *in = g_build_filename (folder, "in", NULL);
  g_autofree gchar *out = g_build_filename (folder, "out", NULL);
  g_autofree gchar *command = g_shell_quote (COMMAND);
  g_autofree gchar *line = g_strdup_printf (
      "%s convert --size 32x720 %s '%s' '%s'", command, arguments, in, out);
  gchar *bytes;
  GstMapInfo map;
  gint status;
  gsize size;

  fail_unless (gst_buffer_map (frame, &map, GST_MAP_READ));
  fail_unless (
      g_file_set_contents (in, (gchar *) map.data, (gssize) map.size, NULL));
  gst_buffer_unmap (frame, &map);
  fail_unless (g_spawn_command_line_sync (line, NULL, NULL, &status, NULL));
  fail_unless_equals_int (status, 0);
  fail_unless (g_file_get_contents (out, &bytes, &size, NULL));
  g_unlink (in);
  g_unlink (out);
  g_rmdir (folder);
  return gst_buffer_new_wrapped (bytes, size);
}

/* Takes @other. */
static void
assert_same_bytes (GstBuffer *element, GstBuffer *other, const gchar *who)
{
  GstMapInfo map;

  fail_unless (other && gst_buffer_map (other, &map, GST_MAP_READ));
  fail_unless (gst_buffer_get_size (element) == map.size &&
          gst_buffer_memcmp (element, 0, map.data, map.size) == 0,
      "%s differs from the element", who);
  gst_buffer_unmap (other, &map);
  gst_buffer_unref (other);
}

GST_START_TEST (test_open_output)
{
  const gchar *color_mode =
      cases[__i__].color_mode ? cases[__i__].color_mode : "full";
  g_autoptr (GstV4l2PixInfo) in = new_info (cases[__i__].in);
  g_autoptr (GstV4l2PixInfo) out = new_info (cases[__i__].out);
  g_autoptr (GstStructure) options = gst_structure_new (
      "options", "color-mode", G_TYPE_STRING, color_mode, NULL);
  g_autoptr (GstV4l2PixConverter) converter =
      gst_v4l2pix_converter_new (in, out, options, NULL);
  g_autoptr (GstBuffer) frame = strstr (cases[__i__].in, "SRGGB10")
      ? new_counting_words (gst_v4l2pix_info_get_size (in))
      : new_counting_buffer (gst_v4l2pix_info_get_size (in));
  g_autoptr (GstBuffer) expected =
      convert_with_element (__i__, color_mode, frame);

  assert_same_bytes (expected,
      gst_v4l2pix_converter_convert_buffer (converter, frame, NULL),
      "the library");
  if (cases[__i__].arguments && *COMMAND)
    assert_same_bytes (expected,
        convert_with_command (cases[__i__].arguments, frame), "the command");
}
GST_END_TEST

static Suite *
agreement_suite (void)
{
  Suite *suite = suite_create ("agreement");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_loop_test (tcase, test_open_output, 0, G_N_ELEMENTS (cases));
  if (!*COMMAND)
    skip_test ("test_open_output with the command", "this is a cross build");
  return suite;
}

GST_CHECK_MAIN (agreement)
