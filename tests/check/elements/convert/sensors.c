/* Sensors' samples into v4l2pixconvert: industrial names, and high bits.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "rig.h"

#define SIDE 32
#define SIZE ", width=32, height=32"

/* Each holds 0xABC 0x123 0x456 0x789 or their top 10 bits, in one row. */
static const struct
{
  const gchar *caps;
  guint depth, size;
  guint8 bytes[8];
} industrial[] = {
    {"rggb10", 10, 8, {0xaf, 2, 0x48, 0, 0x15, 1, 0xe2, 1}},
    {"rggb12", 12, 8, {0xbc, 0xa, 0x23, 1, 0x56, 4, 0x89, 7}},
    {"rggb16", 12, 8, {0xc0, 0xab, 0x30, 0x12, 0x60, 0x45, 0x90, 0x78}},
    {"rggb16, bpp=12, endianness=1234", 12, 8,
        {0xbc, 0xa, 0x23, 1, 0x56, 4, 0x89, 7}},
    {"rggb16, bpp=12, endianness=4321", 12, 8,
        {0xa, 0xbc, 1, 0x23, 4, 0x56, 7, 0x89}},
    {"rggb10m", 10, 5, {0xab, 0x12, 0x45, 0x78, 0x93}},
    {"rggb12m", 12, 6, {0xab, 0x12, 0x3c, 0x45, 0x78, 0x96}},
    {"rggb12p", 12, 6, {0xab, 0x3c, 0x12, 0x45, 0x96, 0x78}},
    {"rggb10sp", 10, 5, {0xaf, 0x22, 0x51, 0x91, 0x78}},
    {"rggb12sp", 12, 6, {0xbc, 0x3a, 0x12, 0x56, 0x94, 0x78}},
};

GST_START_TEST (test_industrial_names)
{
  static const guint samples[] = {0xabc, 0x123, 0x456, 0x789};
  guint depth = industrial[__i__].depth, size = industrial[__i__].size;
  g_autofree gchar *caps =
      g_strdup_printf (BAYER "%s, width=4, height=2", industrial[__i__].caps);
  g_autofree gchar *wanted = g_strdup_printf (V4L2 "SRGGB%u", depth);
  GstHarness *h = rig_new ("", caps, wanted);
  g_autoptr (GstBuffer) out = rig_convert (h,
      gst_buffer_append (new_buffer (industrial[__i__].bytes, size),
          new_buffer (industrial[__i__].bytes, size)));

  for (gsize i = 0; i < 8; i++) {
    gint sample = byte_at (out, 2 * i) | byte_at (out, 2 * i + 1) << 8;

    /* Sixteen bits are scaled, not cut. */
    fail_unless (ABS (sample - (gint) (samples[i % 4] >> (12 - depth))) <=
            g_str_equal (industrial[__i__].caps, "rggb16"),
        "%s: sample %d is %x", caps, (gint) i, sample);
  }
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_industrial_names_are_not_written)
{
  GstHarness *h = rig_new ("", BAYER "gbrg12m", NULL);
  g_autoptr (GstCaps) name = gst_caps_from_string (BAYER "rggb12m");
  g_autoptr (GstCaps) outputs = gst_pad_peer_query_caps (h->sinkpad, name);

  fail_unless (gst_caps_is_empty (outputs));
  gst_harness_set_sink_caps_str (h, BAYER "{rggb, bggr, gbrg, grbg}");
  gst_buffer_unref (rig_convert (h, rig_new_frame (h)));
  harness_assert_caps (h, BAYER "gbrg");
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_industrial_fields_stay_behind)
{
  GstHarness *h =
      rig_new ("", BAYER "rggb16, bpp=12, endianness=1234", BAYER "rggb");
  g_autoptr (GstCaps) caps = NULL;

  gst_buffer_unref (rig_convert (h, rig_new_frame (h)));
  caps = gst_pad_get_current_caps (h->sinkpad);
  fail_if (gst_structure_has_field (gst_caps_get_structure (caps, 0), "bpp"));
  harness_free (h);
}
GST_END_TEST

/* A ramp of @depth bits, moved up by @shift, but black from row @rows on. */
static GstBuffer *
new_ramp (guint depth, guint shift, guint rows)
{
  guint16 words[SIDE * SIDE] = {0};

  for (guint i = 0; i < rows * SIDE; i++)
    words[i] = GUINT16_TO_LE (i * 397 % (1u << depth) << shift);
  return new_buffer ((const guint8 *) words, sizeof words);
}

static void
push_ramps (GstHarness *h, guint count, guint depth, guint shift, guint rows)
{
  for (guint i = 0; i < count; i++)
    gst_buffer_unref (rig_convert (h, new_ramp (depth, shift, rows)));
}

GST_START_TEST (test_high_bits_get_one_warning)
{
  static const struct
  {
    const gchar *in, *out;
    guint depth, shift;
    const gchar *advice;
  } cases[] = {
      {V4L2 "SRGGB10" SIZE, RAW "RGB", 10, 6, "*; set sample-shift=6."},
      {V4L2 "Y12" SIZE, RAW "GRAY8", 12, 2, "*; set sample-shift=2."},
      {BAYER "bggr10le" SIZE, RAW "RGB", 12, 0, "*call the format SBGGR12."},
      {V4L2 "Y10" SIZE, RAW "GRAY8", 11, 1, "*call the format Y12."},
      /* Frames that only pass through are checked too. */
      {V4L2 "Y10" SIZE, NULL, 10, 4, "*; set sample-shift=4."},
  };
  GstHarness *h = rig_new ("", cases[__i__].in, cases[__i__].out);

  /* A camera's first frames are often black. */
  push_ramps (h, 3, 10, 0, 0);
  push_ramps (h, 20, cases[__i__].depth, cases[__i__].shift, SIDE);
  harness_expect (h, GST_MESSAGE_WARNING, cases[__i__].advice);
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_each_label_is_checked)
{
  GstHarness *h = rig_new ("", V4L2 "Y10" SIZE, RAW "GRAY8");

  push_ramps (h, 1, 10, 6, SIDE);
  harness_expect (h, GST_MESSAGE_WARNING, "*sample-shift=6*");
  rig_set_input (h, V4L2 "Y10, sample-shift=6" SIZE);
  push_ramps (h, 9, 10, 6, SIDE);
  rig_set_input (h, V4L2 "Y12" SIZE);
  push_ramps (h, 1, 12, 4, SIDE);
  harness_expect (h, GST_MESSAGE_WARNING, "*sample-shift=4*");
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_cropped_rows_may_use_every_bit)
{
  GstHarness *h = rig_new ("crop-top=12", V4L2 "Y10" SIZE, RAW "GRAY8");

  push_ramps (h, 9, 16, 0, 12);
  g_object_set (rig_element (h), "crop-top", 0, NULL);
  push_ramps (h, 9, 16, 0, 12);
  harness_expect (
      h, GST_MESSAGE_WARNING, "*bits set above the 10 bits of Y10*");
  harness_free (h);
}
GST_END_TEST

static Suite *
convert_sensors_suite (void)
{
  Suite *suite = suite_create ("convert-sensors");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_loop_test (
      tcase, test_industrial_names, 0, G_N_ELEMENTS (industrial));
  tcase_add_test (tcase, test_industrial_names_are_not_written);
  tcase_add_test (tcase, test_industrial_fields_stay_behind);
  tcase_add_loop_test (tcase, test_high_bits_get_one_warning, 0, 5);
  tcase_add_test (tcase, test_each_label_is_checked);
  tcase_add_test (tcase, test_cropped_rows_may_use_every_bit);
  return suite;
}

GST_CHECK_MAIN (convert_sensors)
