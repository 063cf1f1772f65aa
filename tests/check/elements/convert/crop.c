/* The crop-* properties of v4l2pixconvert.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/caps.h"
#include "caps/high-bits.h"
#include "caps/stock.h"
#include "rig.h"

/* More than one tile or column each way, for most formats. */
#define WIDTH 144
#define HEIGHT 48
#define GREY_4X4 RAW "GRAY8, width=4, height=4"

typedef struct
{
  guint left, right, top, bottom;
} Crop;

static void
set_crop (GstHarness *h, Crop crop)
{
  g_object_set (rig_element (h), "crop-left", crop.left, "crop-right",
      crop.right, "crop-top", crop.top, "crop-bottom", crop.bottom, NULL);
}

/* Caps with one plane that hold every sample of @format. */
static const gchar *
wide_caps (const V4l2PixFormat *format)
{
  switch (format->model) {
    case V4L2PIX_MODEL_BAYER:
      return V4L2 "{SRGGB16, SGRBG16, SGBRG16, SBGGR16}";
    case V4L2PIX_MODEL_GREY:
      return V4L2 "Y16";
    case V4L2PIX_MODEL_YUV:
      return RAW "AYUV64";
    default:
      return RAW "ARGB64";
  }
}

static V4l2PixLayout
current_layout (GstPad *pad)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  g_autoptr (GError) error = NULL;
  V4l2PixInfo info;

  if (!v4l2pix_info_from_caps (&info, caps, &error))
    fail ("%s", error->message);
  return info.layout;
}

static void
assert_window (GstHarness *h, GstBuffer *in, GstBuffer *whole,
    const V4l2PixLayout *all, Crop crop)
{
  const gchar *name = current_layout (h->srcpad).format->name;
  gsize pixel = all->stride[0] / WIDTH;
  g_autoptr (GstBuffer) out = NULL;
  V4l2PixLayout part;
  GstMapInfo map;

  set_crop (h, crop);
  out = rig_convert (h, gst_buffer_ref (in));
  part = current_layout (h->sinkpad);
  fail_unless_equals_int (part.width, WIDTH - crop.left - crop.right);
  fail_unless_equals_int (part.height, HEIGHT - crop.top - crop.bottom);
  fail_unless (!all->format->mosaic ||
          (part.format->mosaic[0] ==
                  all->format->mosaic[crop.top % 2 * 2 + crop.left % 2] &&
              part.format->mosaic[1] ==
                  all->format->mosaic[crop.top % 2 * 2 + 1 - crop.left % 2]),
      "%s at %u,%u became %s", name, crop.left, crop.top, part.format->name);

  fail_unless (gst_buffer_map (out, &map, GST_MAP_READ));
  for (gsize y = 0; y < (gsize) part.height; y++) {
    if (gst_buffer_memcmp (whole,
            (y + crop.top) * all->stride[0] + crop.left * pixel,
            map.data + y * part.stride[0], part.width * pixel) != 0)
      fail (
          "row %d of %s differs at %u,%u", (gint) y, name, crop.left, crop.top);
  }
  gst_buffer_unmap (out, &map);
}

/* With the box filter no pixel depends on its neighbours. */
static void
check_format (const V4l2PixFormat *format)
{
  static const Crop crops[] = {
      {1, 0, 0, 3}, {0, 5, 1, 0}, {131, 2, 33, 1}, {6, 137, 18, 21}};
  g_autofree gchar *caps = g_strdup_printf ("%s%s, width=%d, height=%d",
      format->fourcc       ? V4L2
          : format->mosaic ? BAYER
                           : RAW,
      format->fourcc ? format->name : format->stock, WIDTH, HEIGHT);
  GstHarness *h = rig_new ("chroma-filter=box", caps, wide_caps (format));
  V4l2PixLayout stored = current_layout (h->srcpad), all;
  g_autoptr (GstBuffer) in = new_counting_buffer (stored.size);
  g_autoptr (GstBuffer) whole = rig_convert (h, gst_buffer_ref (in));

  if (v4l2pix_layout_has_high_bits (&stored))
    harness_expect (h, GST_MESSAGE_WARNING, "*bits set above*");
  all = current_layout (h->sinkpad);
  for (guint i = 0; i < G_N_ELEMENTS (crops); i++)
    assert_window (h, in, whole, &all, crops[i]);
  harness_free (h);
}

GST_START_TEST (test_any_format_at_any_offset)
{
  const gchar *text = g_getenv ("V4L2PIX_TEST_THIN");
  guint thin = text ? MAX (g_ascii_strtoull (text, NULL, 10), 1) : 1;

  for (guint i = 0; i < v4l2pix_n_formats; i += thin) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];

    if (format->support == V4L2PIX_SUPPORT_CONVERT &&
        (format->fourcc || v4l2pix_stock_has_format (format)))
      check_format (format);
  }
}
GST_END_TEST

/* A filter that read past the crop would blend telemetry into the picture. */
GST_START_TEST (test_removed_pixels_leave_no_trace)
{
  static const struct
  {
    const gchar *properties, *format;
    gint bytes_in_a_pixel, rows;
  } cases[] = {
      {"", "SRGGB8", 1, 16},
      {"demosaic=sharp", "SRGGB8", 1, 16},
      {"auto-levels=true auto-white-balance=true", "SGRBG8", 1, 16},
      {"", "YUYV", 2, 16},
      {"", "NV12", 1, 24},
      {"", "NV12MT_COL128", 1, 24},
  };
  const gint row_bytes = 128 * cases[__i__].bytes_in_a_pixel;
  g_autofree gchar *caps =
      g_strdup_printf (V4L2 "%s, width=128, height=16", cases[__i__].format);
  GstHarness *h = rig_new (cases[__i__].properties, caps, V4L2 "RGB24");
  g_autoptr (GstBuffer) clean = NULL;
  GstMapInfo map;

  set_crop (h, (Crop){4, 4, 4, 4});
  clean = rig_convert (h, rig_new_frame (h));
  fail_unless (gst_buffer_map (clean, &map, GST_MAP_READ));
  /* The left, right, top and bottom margins in turn. */
  for (gint side = 0; side < 4; side++) {
    GstBuffer *in = rig_new_frame (h);

    for (gint row = 0; row < cases[__i__].rows; row++) {
      gint y = row < 16 ? row : 2 * (row - 16), margin = row_bytes / 32;

      if (side < 2)
        gst_buffer_memset (
            in, (row + side) * row_bytes - side * margin, 0xff, margin);
      else if (side == 2 ? y < 4 : y >= 12)
        gst_buffer_memset (in, (gsize) row * row_bytes, 0xff, row_bytes);
    }
    GST_INFO ("side %d", side);
    rig_expect (h, in, map.data, map.size);
  }
  gst_buffer_unmap (clean, &map);
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_changes_while_playing)
{
  GstHarness *h = rig_new ("crop-top=3", GREY_4X4, NULL);
  g_autoptr (GstBuffer) in = new_counting_buffer (16);
  g_autoptr (GstBuffer) out = NULL;

  rig_expect (h, gst_buffer_ref (in), BYTES (12, 13, 14, 15));
  /* The window moves, and the caps stay. */
  set_crop (h, (Crop){0, 0, 1, 2});
  rig_expect (h, gst_buffer_ref (in), BYTES (4, 5, 6, 7));
  harness_assert_caps (h, RAW "GRAY8, width=4, height=1");

  set_crop (h, (Crop){0, 0, 2, 2});
  rig_expect (h, gst_buffer_ref (in), BYTES (4, 5, 6, 7));
  harness_expect (h, GST_MESSAGE_WARNING,
      "*crop-top=2 and crop-bottom=2 leave nothing of the input's 4 rows*");

  set_crop (h, (Crop){0});
  out = rig_convert (h, gst_buffer_ref (in));
  fail_unless (first_byte (out) == first_byte (in));
  harness_assert_caps (h, GREY_4X4);
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_a_size_that_downstream_refuses)
{
  GstHarness *h = rig_new ("crop-top=3", GREY_4X4, RAW "GRAY8, height=1");

  rig_expect (h, new_counting_buffer (16), BYTES (12, 13, 14, 15));
  set_crop (h, (Crop){0, 0, 1, 0});
  rig_expect (h, new_counting_buffer (16), BYTES (12, 13, 14, 15));
  harness_expect (h, GST_MESSAGE_WARNING, "*earlier settings*4x3*");
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_nothing_left_is_an_error)
{
  GstHarness *h = harness_new ("v4l2pixconvert crop-left=4");

  gst_harness_set_src_caps_str (h, GREY_4X4 ", framerate=25/1");
  fail_unless_equals_int (
      gst_harness_push (h, new_counting_buffer (16)), GST_FLOW_NOT_NEGOTIATED);
  harness_expect (h, GST_MESSAGE_ERROR, "*crop-left=4*4 columns*");
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_upstream_is_asked_for_the_larger_size)
{
  GstHarness *h = harness_new ("v4l2pixconvert crop-left=1 crop-bottom=2");
  g_autoptr (GstCaps) sizes = gst_caps_from_string (RAW "GRAY8");
  g_autoptr (GstCaps) caps = NULL;

  gst_harness_set_sink_caps_str (h, RAW "RGB, width=16, height=8");
  caps = gst_caps_fixate (gst_pad_peer_query_caps (h->srcpad, sizes));
  assert_caps_have (caps, RAW "GRAY8, width=17, height=10");
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_what_follows_from_the_offset)
{
  static const gchar *const cases[][3] = {
      {"crop-left=1", BAYER "rggb", BAYER "grbg, width=15"},
      {"crop-top=1", V4L2 "SRGGB10P", V4L2 "SGBRG10P, height=7"},
      {"crop-top=1",
          RAW "YUY2, interlace-mode=interleaved, field-order=top-field-first",
          RAW "YUY2, field-order=bottom-field-first"},
      /* Each of these fields has a whole mosaic, and loses one row of it. */
      {"crop-top=2", V4L2 "SRGGB8, field=seq-tb", V4L2 "SGBRG8, height=6"},
      /* Below 577 rows GStreamer would assume BT.601. */
      {"crop-top=200", RAW "YUY2, width=16, height=720",
          RAW "YUY2, height=520, colorimetry=2:3:0:0"},
  };
  GstHarness *h = rig_new (cases[__i__][0], cases[__i__][1], NULL);

  gst_buffer_unref (rig_convert (h, rig_new_frame (h)));
  harness_assert_caps (h, cases[__i__][2]);
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_regions_move_with_the_picture)
{
  GstHarness *h = rig_new ("crop-left=4 crop-top=2", RAW "GRAY8", NULL);
  GstBuffer *in = rig_new_frame (h);
  g_autoptr (GstBuffer) out = NULL;
  const GstVideoRegionOfInterestMeta *region;

  gst_buffer_add_video_region_of_interest_meta (in, "gone", 0, 0, 4, 8);
  gst_buffer_add_video_region_of_interest_meta (in, "face", 2, 3, 5, 4)->id = 1;
  out = rig_convert (h, in);
  fail_unless_equals_int (
      gst_buffer_get_n_meta (out, GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE),
      1);
  region = gst_buffer_get_video_region_of_interest_meta_id (out, 1);
  fail_unless (
      region->x == 0 && region->y == 1 && region->w == 3 && region->h == 4);
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_an_odd_top_swaps_the_flag_of_field_order)
{
  GstHarness *h =
      rig_new ("crop-top=1", RAW "YUY2, interlace-mode=mixed", NULL);
  GstBuffer *in = rig_new_frame (h);
  g_autoptr (GstBuffer) out = NULL;

  GST_BUFFER_FLAG_SET (
      in, GST_VIDEO_BUFFER_FLAG_INTERLACED | GST_VIDEO_BUFFER_FLAG_TFF);
  out = rig_convert (h, in);
  fail_unless (GST_BUFFER_FLAG_IS_SET (out, GST_VIDEO_BUFFER_FLAG_INTERLACED));
  fail_if (GST_BUFFER_FLAG_IS_SET (out, GST_VIDEO_BUFFER_FLAG_TFF));
  harness_free (h);
}
GST_END_TEST

static Suite *
convert_crop_suite (void)
{
  Suite *suite = suite_create ("convert-crop");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_any_format_at_any_offset);
  tcase_add_loop_test (tcase, test_removed_pixels_leave_no_trace, 0, 6);
  tcase_add_test (tcase, test_changes_while_playing);
  tcase_add_test (tcase, test_a_size_that_downstream_refuses);
  tcase_add_test (tcase, test_nothing_left_is_an_error);
  tcase_add_test (tcase, test_upstream_is_asked_for_the_larger_size);
  tcase_add_loop_test (tcase, test_what_follows_from_the_offset, 0, 5);
  tcase_add_test (tcase, test_regions_move_with_the_picture);
  tcase_add_test (tcase, test_an_odd_top_swaps_the_flag_of_field_order);
  return suite;
}

GST_CHECK_MAIN (convert_crop)
