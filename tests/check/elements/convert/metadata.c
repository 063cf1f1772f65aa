/* The flags and metas that v4l2pixconvert keeps, beside videoconvert.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "common/skip.h"
#include "rig.h"

#define INTERLEAVED ", interlace-mode=interleaved"
#define FIELD_FLAGS                                                            \
  (GST_VIDEO_BUFFER_FLAG_INTERLACED | GST_VIDEO_BUFFER_FLAG_TOP_FIELD |        \
      GST_VIDEO_BUFFER_FLAG_RFF)
#define OTHER_FLAGS                                                            \
  (GST_BUFFER_FLAG_LIVE | GST_BUFFER_FLAG_DECODE_ONLY |                        \
      GST_BUFFER_FLAG_RESYNC | GST_BUFFER_FLAG_CORRUPTED |                     \
      GST_BUFFER_FLAG_MARKER | GST_BUFFER_FLAG_HEADER |                        \
      GST_BUFFER_FLAG_DROPPABLE | GST_BUFFER_FLAG_DELTA_UNIT |                 \
      GST_BUFFER_FLAG_SYNC_AFTER | GST_BUFFER_FLAG_NON_DROPPABLE |             \
      GST_VIDEO_BUFFER_FLAG_MULTIPLE_VIEW |                                    \
      GST_VIDEO_BUFFER_FLAG_FIRST_IN_BUNDLE)

static GstHarness *
new_stock (const gchar *in, const gchar *out)
{
  GstHarness *h = harness_new ("videoconvert");

  gst_harness_set_sink_caps_str (h, out);
  rig_set_input (h, in);
  return h;
}

static GstBuffer *
new_flagged (GstHarness *h, guint flags)
{
  GstBuffer *buffer = rig_new_frame (h);

  GST_BUFFER_FLAG_SET (buffer, flags);
  return buffer;
}

/* Takes @buffer. */
static guint
flags_of (GstBuffer *buffer)
{
  guint flags = GST_BUFFER_FLAGS (buffer) & (FIELD_FLAGS | OTHER_FLAGS);

  gst_buffer_unref (buffer);
  return flags;
}

GST_START_TEST (test_flags_as_videoconvert)
{
  static const gchar *const inputs[] = {RAW "I420", RAW "I420" INTERLEAVED,
      RAW "I420" INTERLEAVED ", field-order=top-field-first",
      RAW "I420" INTERLEAVED ", field-order=bottom-field-first",
      RAW "I420, interlace-mode=mixed"};
  static const gchar *const outputs[] = {RAW "YUY2", RAW "I420"};

  for (guint i = 0; i < 2 * G_N_ELEMENTS (inputs); i++) {
    GstHarness *ours = rig_new ("", inputs[i / 2], outputs[i % 2]);
    GstHarness *stock = new_stock (inputs[i / 2], outputs[i % 2]);

    /* Every combination of the four field flags. */
    for (guint bits = 0; bits < 16; bits++) {
      guint flags = bits * GST_VIDEO_BUFFER_FLAG_INTERLACED |
          (bits % 2 ? OTHER_FLAGS : 0);

      fail_unless_equals_int_hex (
          flags_of (rig_convert (ours, new_flagged (ours, flags))),
          flags_of (rig_convert (stock, new_flagged (stock, flags))));
    }
    harness_free (ours);
    harness_free (stock);
  }
}
GST_END_TEST

GST_START_TEST (test_flags_that_stay)
{
  static const struct
  {
    const gchar *in, *out;
    guint flags;
  } cases[] = {
      {V4L2 "YUYV, field=interlaced-tb", RAW "YUY2", FIELD_FLAGS},
      {V4L2 "YUYV, field=seq-tb", RAW "I420", FIELD_FLAGS},
      {RAW "YUY2" INTERLEAVED, V4L2 "YUYV", FIELD_FLAGS},
      {ALTERNATE "YUY2, interlace-mode=alternate", ALTERNATE "I420",
          GST_VIDEO_BUFFER_FLAG_TOP_FIELD | GST_VIDEO_BUFFER_FLAG_RFF},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = rig_new ("", cases[i].in, cases[i].out);
    guint flags = cases[i].flags | OTHER_FLAGS;

    fail_unless_equals_int_hex (
        flags_of (rig_convert (h, new_flagged (h, flags))), flags);
    harness_free (h);
  }
}
GST_END_TEST

static GstBuffer *
add_metas (GstBuffer *buffer)
{
  GstBuffer *pixels = new_counting_buffer (4);
  GstVideoOverlayComposition *composition;
  GstVideoOverlayRectangle *rectangle;

  gst_buffer_add_video_meta (
      pixels, 0, GST_VIDEO_OVERLAY_COMPOSITION_FORMAT_RGB, 1, 1);
  rectangle = gst_video_overlay_rectangle_new_raw (pixels, 2, 3, 1, 1, 0);
  composition = gst_video_overlay_composition_new (rectangle);
  gst_buffer_add_video_overlay_composition_meta (buffer, composition);
  gst_video_overlay_composition_unref (composition);
  gst_video_overlay_rectangle_unref (rectangle);
  gst_buffer_unref (pixels);

  gst_buffer_add_video_caption_meta (
      buffer, GST_VIDEO_CAPTION_TYPE_CEA608_RAW, BYTES (0x80, 0x80));
  gst_buffer_add_video_region_of_interest_meta (buffer, "face", 1, 2, 3, 4);
  gst_buffer_add_video_affine_transformation_meta (buffer);
  gst_buffer_add_video_afd_meta (
      buffer, 0, GST_VIDEO_AFD_SPEC_DVB_ETSI, GST_VIDEO_AFD_16_9_TOP_ALIGNED);
  gst_buffer_add_video_time_code_meta_full (
      buffer, 25, 1, NULL, 0, 1, 2, 3, 4, 0);
  return buffer;
}

static guint
count_overlays (GstBuffer *buffer)
{
  return gst_buffer_get_n_meta (
      buffer, GST_VIDEO_OVERLAY_COMPOSITION_META_API_TYPE);
}

static guint
count_captions (GstBuffer *buffer)
{
  return gst_buffer_get_n_meta (buffer, GST_VIDEO_CAPTION_META_API_TYPE);
}

GST_START_TEST (test_metas_as_videoconvert)
{
  GstHarness *ours = rig_new ("", RAW "I420", RAW "RGB");
  GstHarness *stock = new_stock (RAW "I420", RAW "RGB");
  GstBuffer *out = rig_convert (ours, add_metas (rig_new_frame (ours)));
  GstBuffer *expected = rig_convert (stock, add_metas (rig_new_frame (stock)));
  gpointer state = NULL;
  GstMeta *meta;

  while ((meta = gst_buffer_iterate_meta (expected, &state))) {
    GType api = meta->info->api;

    fail_unless (
        api == GST_VIDEO_META_API_TYPE || gst_buffer_get_n_meta (out, api) == 1,
        "%s", g_type_name (api));
  }
  fail_unless_equals_int (count_overlays (out), 1);
  gst_buffer_unref (out);
  gst_buffer_unref (expected);
  harness_free (ours);
  harness_free (stock);
}
GST_END_TEST

GST_START_TEST (test_weaving)
{
  const guint both = OTHER_FLAGS & ~GST_BUFFER_FLAG_MARKER;
  GstHarness *h =
      rig_new ("", V4L2 "YUYV, field=alternate", RAW "I420" INTERLEAVED);
  GstBuffer *out;

  gst_harness_push (
      h, add_metas (new_flagged (h, both | GST_VIDEO_BUFFER_FLAG_TOP_FIELD)));
  out = rig_convert (h,
      add_metas (new_flagged (h,
          (OTHER_FLAGS & ~GST_BUFFER_FLAG_DROPPABLE) |
              GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD)));
  fail_unless_equals_int (count_overlays (out), 1);
  fail_unless_equals_int (count_captions (out), 2);
  fail_unless_equals_int_hex (
      flags_of (out) & OTHER_FLAGS, OTHER_FLAGS & ~GST_BUFFER_FLAG_DROPPABLE);
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_splitting)
{
  GstHarness *h =
      rig_new ("", RAW "I420" INTERLEAVED, V4L2 "YUYV, field=alternate");

  gst_harness_push (h, add_metas (new_flagged (h, OTHER_FLAGS)));
  for (guint field = 0; field < 2; field++) {
    GstBuffer *out = gst_harness_pull (h);

    fail_unless_equals_int (count_overlays (out), 1);
    fail_unless_equals_int (count_captions (out), field == 0);
    fail_unless_equals_int_hex (flags_of (out) & OTHER_FLAGS, OTHER_FLAGS);
  }
  harness_free (h);
}
GST_END_TEST

/* An element between videocrop and us must get the cropped frame. */
GST_START_TEST (test_videocrop_has_to_crop)
{
  GstHarness *h =
      harness_new ("videocrop left=4 top=2 ! identity name=filter ! "
                   "v4l2pixconvert");
  g_autoptr (GstElement) filter =
      gst_bin_get_by_name (GST_BIN (h->element), "filter");
  g_autofree gchar *seen = NULL;
  GstBuffer *out;

  g_object_set (filter, "silent", FALSE, NULL);
  gst_harness_set_sink_caps_str (h, RAW "RGB");
  rig_set_input (h, RAW "BGRx");
  out = rig_convert (h, rig_new_frame (h));
  g_object_get (filter, "last-message", &seen, NULL);
  assert_matches (seen, "*(288 bytes*");
  fail_unless_equals_int (byte_at (out, 2), 2 * 64 + 4 * 4);
  gst_buffer_unref (out);
  harness_free (h);
}
GST_END_TEST

static Suite *
convert_metadata_suite (void)
{
  Suite *suite = suite_create ("convert-metadata");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_flags_as_videoconvert);
  tcase_add_test (tcase, test_flags_that_stay);
  tcase_add_test (tcase, test_metas_as_videoconvert);
  tcase_add_test (tcase, test_weaving);
  tcase_add_test (tcase, test_splitting);
  if (gst_registry_check_feature_version (
          gst_registry_get (), "videocrop", 1, 0, 0))
    tcase_add_test (tcase, test_videocrop_has_to_crop);
  else
    skip_test ("test_videocrop_has_to_crop", "needs videocrop");
  return suite;
}

GST_CHECK_MAIN (convert_metadata)
