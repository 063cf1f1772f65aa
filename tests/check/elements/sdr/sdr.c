/* The v4l2pixsdr element.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <math.h>

#include "common/harness.h"
#include "pipeline.h"

#define FLOATS "audio/x-raw, format=F32LE, layout=interleaved"

typedef struct
{
  const gchar *name;
  guint channels, bytes, bits;
  gboolean is_signed;
  /* The values -1, 0, 0.5 and the largest. */
  guint8 vector[16];
} Radio;

static const Radio radios[] = {
    {"CU8", 2, 1, 8, FALSE, {0x00, 0x80, 0xc0, 0xff}},
    {"CS8", 2, 1, 8, TRUE, {0x80, 0x00, 0x40, 0x7f}},
    {"CU16LE", 2, 2, 16, FALSE, {0, 0, 0, 0x80, 0, 0xc0, 0xff, 0xff}},
    {"CS14LE", 2, 2, 14, TRUE, {0, 0x20, 0, 0, 0, 0x10, 0xff, 0x1f}},
    {"RU12LE", 1, 2, 12, FALSE, {0, 0, 0, 0x08, 0, 0x0c, 0xff, 0x0f}},
    {"PCU16BE", 2, 4, 14, FALSE,
        {0, 3, 0, 0, 0xc0, 3, 0, 0, 0x80, 3, 0, 0, 0xff, 0xff, 0, 0}},
    {"PCU18BE", 2, 4, 16, FALSE,
        {0, 0, 0xc0, 0, 0xc0, 0, 0xc0, 0, 0x80, 0, 0xc0, 0, 0xff, 0xff, 0xc0,
            0}},
    {"PCU20BE", 2, 4, 18, FALSE,
        {0, 0, 0x30, 0, 0xc0, 0, 0x30, 0, 0x80, 0, 0x30, 0, 0xff, 0xff, 0xf0,
            0}},
};

static GstHarness *
new_converter (const Radio *radio, gboolean to_floats)
{
  GstHarness *h = harness_new ("v4l2pixsdr");
  g_autofree gchar *samples = g_strdup_printf (
      "application/x-v4l2-sdr, format=%s, rate=1000", radio->name);
  g_autofree gchar *floats =
      g_strdup_printf (FLOATS ", channels=%u, rate=1000", radio->channels);

  if (!to_floats)
    gst_harness_set_sink_caps_str (h, samples);
  gst_harness_set_src_caps_str (h, to_floats ? samples : floats);
  harness_assert_caps (h, to_floats ? floats : samples);
  return h;
}

/* At an odd address. */
static GstBuffer *
new_buffer (gconstpointer data, gsize size)
{
  GstBuffer *buffer = gst_buffer_new_allocate (NULL, size + 1, NULL);

  gst_buffer_resize (buffer, 1, (gssize) size);
  gst_buffer_fill (buffer, 0, data, size);
  return buffer;
}

static GBytes *
convert (const Radio *radio, gboolean to_floats, gconstpointer data, gsize size)
{
  GstHarness *h = new_converter (radio, to_floats);
  GBytes *bytes;

  fail_unless_equals_int (
      gst_harness_push (h, new_buffer (data, size)), GST_FLOW_OK);
  bytes = gst_harness_take_all_data_as_bytes (h);
  harness_free (h);
  return bytes;
}

static void
assert_bytes (GBytes *bytes, gconstpointer data, gsize size)
{
  g_assert_cmpmem (
      g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), data, size);
  g_bytes_unref (bytes);
}

static void
write_floats (guint8 *to, const gfloat *values, gsize count)
{
  for (gsize i = 0; i < count; i++)
    GST_WRITE_FLOAT_LE (to + 4 * i, values[i]);
}

GST_START_TEST (test_byte_vectors)
{
  const Radio *radio = &radios[__i__];
  gsize size = 4L * radio->bytes;
  const gfloat exact[] = {-1, 0, 0.5f, 1 - ldexpf (1, 1 - (gint) radio->bits)};
  const gfloat wild[][4] = {{-7, -0.0f, 0.5f, 1},
      {-INFINITY, NAN, 0.5f, INFINITY}, {-1e30f, -NAN, 0.5f, 1e30f},
      {-1, 1e-42f, 0.5f, 1.0001f}};
  guint8 floats[16];

  write_floats (floats, exact, 4);
  assert_bytes (convert (radio, TRUE, radio->vector, size), floats, 16);
  assert_bytes (convert (radio, FALSE, floats, 16), radio->vector, size);
  for (guint i = 0; i < G_N_ELEMENTS (wild); i++) {
    write_floats (floats, wild[i], 4);
    assert_bytes (convert (radio, FALSE, floats, 16), radio->vector, size);
  }
}
GST_END_TEST;

/* Value @i of @count, in codes from the zero level. */
static gint
read_level (const Radio *radio, const guint8 *data, gsize i, gsize count)
{
  gint half = 1 << (radio->bits - 1);
  guint code = radio->bytes == 1 ? data[i]
      : radio->bytes == 2
      ? GST_READ_UINT16_LE (data + 2 * i) % (2 * half)
      : GST_READ_UINT32_BE (data + i % 2 * 2 * count + i / 2 * 4) >>
          (32 - radio->bits);

  if (radio->is_signed)
    return (gint) code - ((gint) code >= half ? 2 * half : 0);
  return (gint) code - half;
}

/* Several blocks and a ragged end, with noise in the spare bits. */
#define N_VALUES 5006

GST_START_TEST (test_random_codes)
{
  const Radio *radio = &radios[__i__];
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  static guint8 codes[4 * N_VALUES], expected[4 * N_VALUES];

  for (gsize i = 0; i < sizeof codes; i++)
    codes[i] = g_rand_int (random);
  for (gsize i = 0; i < N_VALUES; i++)
    GST_WRITE_FLOAT_LE (expected + 4 * i,
        (gfloat) ldexp (
            read_level (radio, codes, i, N_VALUES), 1 - (gint) radio->bits));
  assert_bytes (convert (radio, TRUE, codes, (gsize) N_VALUES * radio->bytes),
      expected, sizeof expected);
}
GST_END_TEST;

GST_START_TEST (test_random_floats_are_rounded)
{
  const Radio *radio = &radios[__i__];
  gint half = 1 << (radio->bits - 1);
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  g_autoptr (GBytes) codes = NULL;
  static guint8 floats[4 * N_VALUES];

  /* Eighths of a code, so that there are ties. */
  for (gsize i = 0; i < N_VALUES; i++)
    GST_WRITE_FLOAT_LE (floats + 4 * i,
        (gfloat) (g_rand_int_range (random, -9 * half, 9 * half) /
            (8.0 * half)));
  codes = convert (radio, FALSE, floats, sizeof floats);
  fail_unless_equals_int (g_bytes_get_size (codes), N_VALUES * radio->bytes);
  for (gsize i = 0; i < N_VALUES; i++) {
    glong nearest = lrint ((gdouble) GST_READ_FLOAT_LE (floats + 4 * i) * half);

    g_assert_cmpint (
        read_level (radio, g_bytes_get_data (codes, NULL), i, N_VALUES), ==,
        CLAMP (nearest, -half, half - 1));
  }
}
GST_END_TEST;

GST_START_TEST (test_partial_samples_are_carried)
{
  const Radio *radio = &radios[__i__ / 2];
  gboolean to_floats = __i__ % 2;
  GstHarness *h = new_converter (radio, to_floats);
  g_autoptr (GBytes) whole = NULL;
  guint8 input[120];

  for (gsize i = 0; i < sizeof input / 4; i++)
    GST_WRITE_FLOAT_LE (input + 4 * i, sinf ((gfloat) i));
  whole = convert (radio, to_floats, input, sizeof input);
  for (gsize at = 0, size = 1; at < sizeof input; at += size++)
    gst_harness_push (h, new_buffer (input + at, size));
  assert_bytes (gst_harness_take_all_data_as_bytes (h),
      g_bytes_get_data (whole, NULL), g_bytes_get_size (whole));
  harness_free (h);
}
GST_END_TEST;

static void
check_times (GstHarness *h, gsize size, GstClockTime in_pts, guint pts_ms,
    guint duration_ms)
{
  GstBuffer *in = new_counting_buffer (size);
  g_autoptr (GstBuffer) out = NULL;

  GST_BUFFER_PTS (in) = in_pts;
  out = gst_harness_push_and_pull (h, in);
  fail_unless_equals_uint64 (GST_BUFFER_PTS (out), pts_ms * GST_MSECOND);
  fail_unless_equals_uint64 (
      GST_BUFFER_DURATION (out), duration_ms * GST_MSECOND);
}

GST_START_TEST (test_timestamps)
{
  GstHarness *h = new_converter (&radios[0], TRUE);
  GstSegment bytes;

  check_times (h, 21, GST_SECOND, 1000, 10);
  check_times (h, 21, GST_CLOCK_TIME_NONE, 1010, 11);
  check_times (h, 4, 5 * GST_SECOND, 5000, 2);

  /* A file has no times, so the samples are counted. */
  gst_segment_init (&bytes, GST_FORMAT_BYTES);
  gst_harness_push_event (h, gst_event_new_segment (&bytes));
  check_times (h, 20, 0, 0, 10);
  check_times (h, 20, GST_CLOCK_TIME_NONE, 10, 10);
  harness_free (h);
}
GST_END_TEST;

GST_START_TEST (test_partial_sample_does_not_cross_a_gap)
{
  const Radio *radio = &radios[2];
  GstHarness *h = new_converter (radio, TRUE);
  GstBuffer *after = new_buffer (radio->vector, 8);
  g_autoptr (GBytes) alone = convert (radio, TRUE, radio->vector, 8);

  gst_harness_push (h, new_counting_buffer (3));
  GST_BUFFER_FLAG_SET (after, GST_BUFFER_FLAG_DISCONT);
  gst_harness_push (h, after);
  harness_expect (h, GST_MESSAGE_WARNING, "Dropped 3 bytes of a sample*");
  assert_bytes (gst_harness_take_all_data_as_bytes (h),
      g_bytes_get_data (alone, NULL), 16);

  gst_harness_push (h, new_counting_buffer (1));
  gst_harness_push_event (h, gst_event_new_eos ());
  harness_expect (h, GST_MESSAGE_WARNING, "Dropped 1 bytes of a sample*");
  harness_free (h);
}
GST_END_TEST;

GST_START_TEST (test_between_stock_elements)
{
  static const gchar *const cases[][2] = {
      {"audio/x-raw, channels=2, rate=8000 ! v4l2pixsdr",
          "application/x-v4l2-sdr, format=CU16LE, rate=8000"},
      {"audio/x-raw, channels=1, rate=8000 ! v4l2pixsdr",
          "application/x-v4l2-sdr, format=RU12LE, rate=8000"},
      {"v4l2pixsdr ! application/x-v4l2-sdr, format=PCU18BE, rate=300000 ! "
       "v4l2pixsdr ! audioconvert ! audio/x-raw, format=S16LE",
          "audio/x-raw, channels=2, rate=300000"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Outcome) outcome = run_pipeline (
        NULL, "audiotestsrc num-buffers=2 ! audioconvert ! %s", cases[i][0]);

    g_assert_cmpstr (outcome->error, ==, NULL);
    fail_unless_equals_int (outcome->buffers->len, 2);
    assert_caps_have (outcome->caps, cases[i][1]);
  }
}
GST_END_TEST;

GST_START_TEST (test_flags_are_kept)
{
  static const gfloat silence[4];
  const guint flags = GST_BUFFER_FLAG_GAP | GST_BUFFER_FLAG_MARKER;
  GstHarness *h = new_converter (&radios[0], FALSE);
  GstBuffer *in = new_buffer (silence, sizeof silence);
  g_autoptr (GstBuffer) out = NULL;

  GST_BUFFER_FLAG_SET (in, flags);
  out = gst_harness_push_and_pull (h, in);
  fail_unless_equals_int (GST_BUFFER_FLAGS (out) & flags, flags);
  harness_free (h);
}
GST_END_TEST;

static Suite *
sdr_suite (void)
{
  Suite *suite = suite_create ("sdr");
  TCase *tc = tcase_create ("general");
  const gint n_all = G_N_ELEMENTS (radios), n_interleaved = 5;

  suite_add_tcase (suite, tc);
  tcase_add_loop_test (tc, test_byte_vectors, 0, n_all);
  tcase_add_loop_test (tc, test_random_codes, 0, n_all);
  tcase_add_loop_test (tc, test_random_floats_are_rounded, 0, n_all);
  tcase_add_loop_test (
      tc, test_partial_samples_are_carried, 0, 2 * n_interleaved);
  tcase_add_test (tc, test_timestamps);
  tcase_add_test (tc, test_partial_sample_does_not_cross_a_gap);
  tcase_add_test (tc, test_between_stock_elements);
  tcase_add_test (tc, test_flags_are_kept);
  return suite;
}

GST_CHECK_MAIN (sdr);
