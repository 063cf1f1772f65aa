/* Frames from v4l2pixsrc against v4l2-ctl's, and against the driver's RGB.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <gst/allocators/allocators.h>
#include <math.h>
#include <sys/mman.h>

#include "format/lookup.h"
#include "suite.h"
#include "vivid/vivid.h"

#define N_FORMATS 93
#define N_BARS 8
#define TO_RGB " ! v4l2pixconvert ! video/x-raw, format=RGB"

static GBytes *rgb_frame;

static GBytes *
capture_with_v4l2_ctl (guint node, const gchar *settings)
{
  g_autofree gchar *path = g_build_filename (g_get_tmp_dir (), "frame", NULL);
  gchar *data;
  gsize size;

  v4l2_ctl ("-d %u -v '%s' --stream-mmap --stream-count=1 --stream-to=%s", node,
      settings, path);
  fail_unless (g_file_get_contents (path, &data, &size, NULL));
  return g_bytes_new_take (data, size);
}

static void
capture_rgb_frame (void)
{
  g_clear_pointer (&rgb_frame, g_bytes_unref);
  rgb_frame = capture_with_v4l2_ctl (0, "pixelformat=RGB3");
}

/* Returns the first frame, whose caps must have @fields. */
static GstBuffer *
capture_first (guint node, const gchar *line, const gchar *fields)
{
  g_autoptr (Rig) rig =
      rig_new (PATIENT "num-buffers=1 device=/dev/video%u %s", node, line);
  GstBuffer *buffer = rig_pull (rig_play (rig));

  assert_caps_have (rig->caps, fields);
  return buffer;
}

static void
assert_same_bytes (GstBuffer *buffer, GBytes *expected)
{
  gsize size;
  gconstpointer data = g_bytes_get_data (expected, &size);

  fail_unless_equals_int (gst_buffer_get_size (buffer), size);
  fail_unless (gst_buffer_memcmp (buffer, 0, data, size) == 0, "other bytes");
}

/* The driver cuts bits off, which costs up to one step of the coarsest
 * component. Blue takes 1.16 of luma's error and 2.11 of chroma's, a step of
 * hue is 6 of 255 at most, and the conversion may add a code. */
static gdouble
tolerance (const V4l2PixFormat *format)
{
  const guint *depth = v4l2pix_format_traits (format)->depth;
  guint bits = format->model == V4L2PIX_MODEL_GREY ||
          format->model == V4L2PIX_MODEL_BAYER
      ? 8
      : MIN (depth[0], MIN (depth[1], depth[2]));
  gdouble step = 255.0 / ((1 << bits) - 1);

  if (format->model == V4L2PIX_MODEL_HSV)
    return 6 + 1;
  return step * (format->model == V4L2PIX_MODEL_YUV ? 1.16 + 2.11 : 1) + 1;
}

/* The driver widens its 8 bits of grey with zeros, so white falls short. */
static gdouble
driver_grey (const guint8 *rgb, const V4l2PixFormat *format)
{
  guint bits = v4l2pix_format_traits (format)->max_depth;

  return (0.2126 * rgb[0] + 0.7152 * rgb[1] + 0.0722 * rgb[2]) *
      (255 << (bits - 8)) / ((1 << bits) - 1);
}

/* Compares the middle of each bar, where no filter reaches across an edge. */
static void
assert_shows_bars (GstBuffer *buffer, const V4l2PixFormat *format)
{
  const guint8 *reference = g_bytes_get_data (rgb_frame, NULL);
  g_autofree guint8 *picture = g_malloc (g_bytes_get_size (rgb_frame));
  gdouble worst = 0;

  fail_unless_equals_int (
      gst_buffer_extract (buffer, 0, picture, g_bytes_get_size (rgb_frame)),
      WIDTH * HEIGHT * 3);
  for (guint i = 0; i < WIDTH * HEIGHT * 3; i++) {
    const guint8 *rgb = reference + i - i % 3;
    guint x = i / 3 % (WIDTH / N_BARS);
    gdouble expected = format->model == V4L2PIX_MODEL_GREY
        ? driver_grey (rgb, format)
        : reference[i];

    if (x >= 4 && x < WIDTH / N_BARS - 4)
      worst = MAX (worst, fabs (picture[i] - expected));
  }
  fail_unless (worst <= tolerance (format), "%s is %g codes off, past %g",
      format->name, worst, tolerance (format));
}

static void
assert_converts (guint node, const gchar *line, const gchar *format)
{
  g_autofree gchar *longer = g_strconcat (line, TO_RGB, NULL);
  g_autoptr (GstBuffer) buffer = capture_first (node, longer, "video/x-raw");

  assert_shows_bars (buffer, v4l2pix_format_from_name (format));
}

/* The stored frames serve as a list of the driver's formats. */
static const VividFrame *
nth_format (guint index)
{
  guint n_frames;
  const VividFrame *frames = vivid_frames (&n_frames);

  for (guint i = 0; i < n_frames; i++) {
    if (g_str_has_prefix (frames[i].file, "formats/cscbars-") && index-- == 0)
      return &frames[i];
  }
  g_assert_not_reached ();
}

GST_START_TEST (each_format_is_captured_and_converted)
{
  const VividFrame *frame = nth_format (__i__);
  guint node = frame->n_buffers > 1;
  gchar code[V4L2PIX_FOURCC_SIZE];
  /* Unless it is asked for one, the driver misreports the scale of its hue. */
  g_autofree gchar *line = g_strdup_printf ("pixelformat=%s%s", frame->format,
      g_str_has_prefix (frame->format, "HSV") ? " hsv-enc=hsv256" : "");
  g_autofree gchar *settings = g_strconcat ("pixelformat=",
      v4l2pix_fourcc_to_string (frame->pix.pixelformat, code), NULL);
  g_autoptr (GstBuffer) buffer = capture_first (node, line, "ANY");
  g_autoptr (GBytes) expected = capture_with_v4l2_ctl (node, settings);

  assert_same_bytes (buffer, expected);
  assert_converts (node, line, frame->format);
}
GST_END_TEST

#define BOTH_FIELDS GST_VIDEO_BUFFER_FLAG_INTERLACED
#define TOP_FIRST (BOTH_FIELDS | GST_VIDEO_BUFFER_FLAG_TFF)
#define TOP_ONLY (BOTH_FIELDS | GST_VIDEO_BUFFER_FLAG_TOP_FIELD)
#define BOTTOM_ONLY (BOTH_FIELDS | GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD)

static const struct
{
  const gchar *field, *caps;
  guint flags;
} fields[] = {
    {"top", "video/x-v4l2, field=top", TOP_ONLY},
    {"bottom", "video/x-v4l2, field=bottom", BOTTOM_ONLY},
    /* NTSC sends the bottom field first. */
    {"interlaced", "video/x-raw, interlace-mode=interleaved", BOTH_FIELDS},
    {"interlaced-tb", "video/x-raw, field-order=top-field-first", TOP_FIRST},
    {"interlaced-bt", "video/x-raw, field-order=bottom-field-first",
        BOTH_FIELDS},
    {"seq-tb", "video/x-v4l2, field=seq-tb", TOP_FIRST},
    {"seq-bt", "video/x-v4l2, field=seq-bt", BOTH_FIELDS},
    {"alternate", "video/x-raw(format:Interlaced), height=192", 0},
};

/* The machine may be too slow for every field, but the numbering must tell. */
static void
assert_fields_alternate (Rig *rig)
{
  g_autoptr (GstBuffer) last = rig_pull (rig);

  for (guint n_pairs = 0; n_pairs < 4;) {
    GstBuffer *next = rig_pull (rig);
    guint flags = GST_BUFFER_FLAGS (next) & TOP_ONLY;

    fail_unless (flags == TOP_ONLY || flags == BOTTOM_ONLY);
    if (!GST_BUFFER_IS_DISCONT (next)) {
      fail_if (flags == (GST_BUFFER_FLAGS (last) & TOP_ONLY));
      n_pairs++;
    }
    gst_buffer_unref (last);
    last = next;
  }
}

GST_START_TEST (each_field_mode_is_labelled_and_flagged)
{
  g_autofree gchar *settings = g_strdelimit (
      g_strconcat ("field=", fields[__i__].field, NULL), "-", '_');
  g_autoptr (GstBuffer) buffer = NULL;
  g_autoptr (GBytes) expected = NULL;
  g_autoptr (Rig) rig = NULL;

  v4l2_ctl ("-i 2 -s ntsc");
  rig = rig_new (PATIENT "width=%d height=%d field=%s", WIDTH, HEIGHT,
      fields[__i__].field);
  buffer = rig_pull (rig_play (rig));
  assert_caps_have (rig->caps, fields[__i__].caps);
  assert_caps_have (rig->caps,
      "video/x-raw(ANY), framerate=30000/1001; "
      "video/x-v4l2, framerate=30000/1001");
  if (!fields[__i__].flags)
    assert_fields_alternate (rig);
  else
    fail_unless_equals_int (
        GST_BUFFER_FLAGS (buffer) & TOP_ONLY, fields[__i__].flags);
  rig_set_state (rig, GST_STATE_NULL);

  expected = capture_with_v4l2_ctl (0, settings);
  assert_same_bytes (buffer, expected);
}
GST_END_TEST

/* Only the fields' numbers tell that the bottom one comes first. */
GST_START_TEST (ntsc_fields_are_woven_bottom_first)
{
  g_autoptr (Rig) rig = rig_new (PATIENT "width=%d height=%d field=alternate ! "
                                         "v4l2pixconvert ! video/x-raw",
      WIDTH, HEIGHT);

  v4l2_ctl ("-i 2 -s ntsc");
  rig_play (rig);
  for (guint flags = TOP_FIRST; flags != BOTH_FIELDS;) {
    g_autoptr (GstBuffer) frame = rig_pull (rig);

    flags = GST_BUFFER_FLAGS (frame) & TOP_ONLY;
    fail_unless (GST_BUFFER_OFFSET (frame) < 1000);
  }
  assert_caps_have (
      rig->caps, "video/x-raw, height=192, interlace-mode=interleaved");
}
GST_END_TEST

GST_START_TEST (pal_has_its_own_order_and_pixel_aspect)
{
  g_autoptr (GstBuffer) buffer = NULL;

  /* The driver answers VIDIOC_CROPCAP only if it can crop. */
  v4l2_ctl ("-i 2 -c enable_capture_cropping=1");
  buffer = capture_first (0, " ",
      "video/x-raw, width=720, height=576, framerate=25/1, "
      "pixel-aspect-ratio=59/54, interlace-mode=interleaved, "
      "colorimetry=bt601");

  fail_unless_equals_int (GST_BUFFER_FLAGS (buffer) & TOP_ONLY, TOP_FIRST);
}
GST_END_TEST

static guint
first_byte (guint node, const gchar *line, const gchar *caps)
{
  g_autoptr (GstBuffer) buffer = capture_first (node, line, caps);
  guint8 byte = 0;

  gst_buffer_extract (buffer, 0, &byte, 1);
  return byte;
}

/* The first bar is 75 % white, as the driver rounds it down. */
#define LIMITED_LUMA 179
#define FULL_LUMA 190

GST_START_TEST (set_csc_changes_the_caps_and_the_pixels)
{
  const gchar *request = "pixelformat=NV24 colorspace=bt2020 xfer-func=srgb "
                         "ycbcr-enc=bt601 quantization=full";
  g_autofree gchar *line = g_strconcat (request, " ! video/x-v4l2", NULL);

  capture_rgb_frame ();
  fail_unless_equals_int (
      first_byte (__i__, "pixelformat=NV24", "video/x-raw, colorimetry=bt709"),
      LIMITED_LUMA);
  fail_unless_equals_int (
      first_byte (__i__, line,
          "video/x-v4l2, colorspace=bt2020, xfer-func=srgb, "
          "ycbcr-enc=bt601, quantization=full"),
      FULL_LUMA);
  assert_converts (__i__, request, "NV24");
  fail_unless_equals_int (
      first_byte (__i__, "quantization=limited ! video/x-v4l2",
          "video/x-v4l2, quantization=limited"),
      LIMITED_LUMA);
  fail_unless_equals_int (first_byte (__i__, "! video/x-raw, colorimetry=bt709",
                              "video/x-raw, format=NV24"),
      LIMITED_LUMA);
}
GST_END_TEST

static const struct
{
  guint node;
  const gchar *format, *request, *settings;
} paddings[] = {
    {0, "YUYV", "bytesperline=389", "pixelformat=YUYV,bytesperline=389"},
    {0, "YUV420", "bytesperline=256", "pixelformat=YU12,bytesperline=256"},
    {1, "NV12M", "plane-strides=\"<256,320>\"",
        "pixelformat=NM12,bytesperline=256,bytesperline=320"},
    {1, "NV16M", "bytesperline=200",
        "pixelformat=NM16,bytesperline=200,bytesperline=200"},
};

GST_START_TEST (padded_rows_are_kept_or_copied_out)
{
  guint node = paddings[__i__].node;
  g_autofree gchar *plain =
      g_strconcat ("pixelformat=", paddings[__i__].format, NULL);
  g_autofree gchar *line =
      g_strjoin (" ", plain, paddings[__i__].request, NULL);
  g_autofree gchar *stock = g_strconcat (line, " ! video/x-raw", NULL);
  g_autoptr (GstBuffer) tight = capture_first (node, plain, "video/x-raw");
  g_autoptr (GstBuffer) padded = capture_first (node, line, "video/x-v4l2");
  g_autoptr (GstBuffer) copied = capture_first (node, stock, "video/x-raw");
  g_autoptr (GBytes) expected =
      capture_with_v4l2_ctl (node, paddings[__i__].settings);
  gpointer data;
  gsize size;

  assert_same_bytes (padded, expected);
  g_bytes_unref (expected);
  gst_buffer_extract_dup (tight, 0, G_MAXINT, &data, &size);
  expected = g_bytes_new_take (data, size);
  assert_same_bytes (copied, expected);

  capture_rgb_frame ();
  assert_converts (node, line, paddings[__i__].format);
}
GST_END_TEST

/* Reads the planes as an importer would, after the element has gone. NV61M has
 * a data_offset in its second plane. */
GST_START_TEST (each_plane_is_a_dmabuf)
{
  g_autoptr (GstBuffer) buffer =
      capture_first (1, "pixelformat=NV61M", "video/x-raw, format=NV61");
  g_autoptr (GBytes) expected = capture_with_v4l2_ctl (1, "pixelformat=NM61");
  const guint8 *bytes = g_bytes_get_data (expected, NULL);

  fail_unless_equals_int (gst_buffer_n_memory (buffer), 2);
  for (guint p = 0; p < 2; p++) {
    GstMemory *memory = gst_buffer_peek_memory (buffer, p);
    guint8 *mapped;

    fail_unless (gst_is_dmabuf_memory (memory));
    fail_unless_equals_int (memory->offset, p * 128);
    mapped = mmap (NULL, memory->maxsize, PROT_READ, MAP_SHARED,
        gst_dmabuf_memory_get_fd (memory), 0);
    fail_if (mapped == MAP_FAILED);
    fail_if (memcmp (
        mapped + memory->offset, bytes + p * WIDTH * HEIGHT, WIDTH * HEIGHT));
    munmap (mapped, memory->maxsize);
  }
}
GST_END_TEST

void
add_format_tests (TCase *tcase)
{
  tcase_add_unchecked_fixture (tcase, capture_rgb_frame, NULL);
  tcase_add_loop_test (
      tcase, each_format_is_captured_and_converted, 0, N_FORMATS);
}

void
add_picture_tests (TCase *tcase)
{
  tcase_add_loop_test (
      tcase, each_field_mode_is_labelled_and_flagged, 0, G_N_ELEMENTS (fields));
  tcase_add_test (tcase, ntsc_fields_are_woven_bottom_first);
  tcase_add_test (tcase, pal_has_its_own_order_and_pixel_aspect);
  tcase_add_loop_test (tcase, set_csc_changes_the_caps_and_the_pixels, 0, 2);
  tcase_add_loop_test (
      tcase, padded_rows_are_kept_or_copied_out, 0, G_N_ELEMENTS (paddings));
  tcase_add_test (tcase, each_plane_is_a_dmabuf);
}
