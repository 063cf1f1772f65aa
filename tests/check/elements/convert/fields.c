/* The nine field modes through v4l2pixconvert.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <string.h>

#include "rig.h"
#include "vivid/vivid.h"

#define INTERLACED GST_VIDEO_BUFFER_FLAG_INTERLACED
#define TFF GST_VIDEO_BUFFER_FLAG_TFF
#define TOP (INTERLACED | GST_VIDEO_BUFFER_FLAG_TOP_FIELD)
#define BOTTOM (INTERLACED | GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD)

#define PERIOD (20 * GST_MSECOND)
#define COLUMN V4L2 "GREY, width=1, "

static const gchar *const nicks[] = {
    [V4L2_FIELD_TOP] = "top",
    [V4L2_FIELD_BOTTOM] = "bottom",
    [V4L2_FIELD_INTERLACED] = "interlaced",
    [V4L2_FIELD_SEQ_TB] = "seq-tb",
    [V4L2_FIELD_SEQ_BT] = "seq-bt",
    [V4L2_FIELD_ALTERNATE] = "alternate",
    [V4L2_FIELD_INTERLACED_TB] = "interlaced-tb",
    [V4L2_FIELD_INTERLACED_BT] = "interlaced-bt",
};

static guint
field_flags (GstBuffer *buffer)
{
  return GST_BUFFER_FLAGS (buffer) & TOP;
}

static GstBuffer *
flagged (GstBuffer *buffer, guint flags)
{
  GST_BUFFER_FLAG_SET (buffer, flags);
  return buffer;
}

GST_START_TEST (test_to_and_from_stock_caps)
{
  static const struct
  {
    const gchar *in, *out, *expected;
    guint flags;
  } cases[] = {
      {V4L2 "YUYV", RAW "I420", RAW "I420, interlace-mode=progressive", 0},
      {V4L2 "YUYV, field=top", RAW "I420",
          RAW "I420, interlace-mode=progressive, height=8", 0},
      {V4L2 "YUYV, field=interlaced", RAW "I420",
          RAW "I420, interlace-mode=interleaved", INTERLACED | TFF},
      {V4L2 "YUYV, field=interlaced-bt", RAW "YUY2",
          RAW
          "YUY2, interlace-mode=interleaved, field-order=bottom-field-first",
          INTERLACED},
      {V4L2 "YUYV, field=seq-tb", RAW "YUY2",
          RAW "YUY2, interlace-mode=interleaved, field-order=top-field-first",
          INTERLACED | TFF},
      {V4L2 "YUYV, field=seq-bt", RAW "I420",
          RAW
          "I420, interlace-mode=interleaved, field-order=bottom-field-first",
          INTERLACED},
      {V4L2 "YUYV, field=seq-tb", RAW "I420, interlace-mode=mixed",
          RAW "I420, interlace-mode=mixed", INTERLACED | TFF},
      {V4L2 "YUYV, field=alternate", RAW "YUY2; " ALTERNATE "I420",
          ALTERNATE "I420, interlace-mode=alternate, height=16", TOP},
      {RAW "YUY2, interlace-mode=interleaved, field-order=top-field-first",
          V4L2 "NV12", V4L2 "NV12, field=interlaced-tb", INTERLACED | TFF},
      {RAW "YUY2, interlace-mode=interleaved", V4L2 "NV12",
          V4L2 "NV12, field=interlaced", INTERLACED},
      {RAW "YUY2, interlace-mode=mixed", RAW "NV12",
          RAW "NV12, interlace-mode=mixed", 0},
      {ALTERNATE "YUY2, interlace-mode=alternate", V4L2 "NV12",
          V4L2 "NV12, field=alternate, height=4", TOP},
      {RAW "YUY2", V4L2 "NV12, field=bottom", V4L2 "NV12, height=8", BOTTOM},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = rig_new ("", cases[i].in, cases[i].out);
    GstBuffer *out = rig_convert (h, rig_new_frame (h));

    harness_assert_caps (h, cases[i].expected);
    fail_unless (field_flags (out) == cases[i].flags, "%s has flags %x",
        cases[i].in, field_flags (out));
    gst_buffer_unref (out);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_rows_move_between_modes)
{
  static const struct
  {
    const gchar *field;
    guint8 rows[4];
    gsize size;
  } modes[] = {
      {"none", {0, 1, 2, 3}, 4},
      {"interlaced", {0, 1, 2, 3}, 4},
      {"interlaced-tb", {0, 1, 2, 3}, 4},
      {"interlaced-bt", {0, 1, 2, 3}, 4},
      {"seq-tb", {0, 2, 1, 3}, 4},
      {"seq-bt", {1, 3, 0, 2}, 4},
      {"top", {0, 2}, 2},
      {"bottom", {1, 3}, 2},
  };

  for (guint a = 0; modes[a].size == 4; a++) {
    for (guint b = 1; b < G_N_ELEMENTS (modes); b++) {
      g_autofree gchar *in =
          g_strconcat (COLUMN "height=4, field=", modes[a].field, NULL);
      g_autofree gchar *out =
          g_strconcat (V4L2 "GREY, field=", modes[b].field, NULL);
      /* A progressive picture is taken for the field as a whole. */
      guint expected = a == 0 && modes[b].size == 2 ? a : b;
      GstHarness *h = rig_new ("", in, out);

      rig_expect (h, new_buffer (modes[a].rows, 4), modes[expected].rows,
          modes[expected].size);
      harness_free (h);
    }
  }
}
GST_END_TEST

GST_START_TEST (test_split_in_the_order_of_time)
{
  GstHarness *h = rig_new (
      "", COLUMN "height=4, field=seq-bt", V4L2 "GREY, field=alternate");
  GstBuffer *in = new_buffer (BYTES (1, 3, 0, 2));

  in->pts = GST_SECOND;
  in->dts = GST_SECOND / 2;
  in->duration = 2 * PERIOD;
  GST_BUFFER_FLAG_SET (in, GST_BUFFER_FLAG_DISCONT);
  fail_unless_equals_int (gst_harness_push (h, in), GST_FLOW_OK);
  harness_assert_caps (h, V4L2 "GREY, height=2, framerate=25/1");
  for (guint i = 0; i < 2; i++) {
    GstBuffer *out = gst_harness_pull (h);

    fail_unless_equals_int (field_flags (out), i == 0 ? BOTTOM : TOP);
    fail_unless_equals_uint64 (out->pts, GST_SECOND + i * PERIOD);
    fail_unless_equals_int (GST_BUFFER_IS_DISCONT (out), i == 0);
    fail_unless_equals_uint64 (out->dts, GST_SECOND / 2 + i * PERIOD);
    fail_unless_equals_uint64 (out->duration, PERIOD);
    assert_bytes (out, BYTES (1 - i, 3 - i));
  }
  harness_free (h);
}
GST_END_TEST

typedef enum
{
  PLAIN,
  TIMED,
  NUMBERED,
} Stamps;

/* @fields has a word for each: T or B (t or b without flags, s if short), then
 * the digit that it holds. Gives each frame as its top and bottom digits, with
 * ^ if the top is first. */
static gchar *
weave (const gchar *in, const gchar *fields, Stamps stamps)
{
  GstHarness *h = rig_new ("", in, V4L2 "GREY, field=interlaced");
  g_auto (GStrv) words = g_strsplit (fields, " ", -1);
  GString *frames = g_string_new (NULL);
  GstBuffer *buffer;

  for (GStrv word = words; *word; word++) {
    gchar kind = (*word)[0], digit = (*word)[1];

    buffer = new_buffer (BYTES (digit, 0, 0, 0));
    flagged (buffer, kind == 'T' ? TOP : kind == 'B' ? BOTTOM : 0);
    if (kind == 's')
      gst_buffer_set_size (buffer, 0);
    if (stamps == TIMED)
      buffer->pts = (2 * (digit - '0') + (kind == 'B')) * PERIOD;
    if (stamps == NUMBERED)
      buffer->offset = g_ascii_digit_value (digit);
    fail_unless_equals_int (gst_harness_push (h, buffer), GST_FLOW_OK);
  }
  while ((buffer = gst_harness_try_pull (h))) {
    g_string_append_printf (frames, "%s%c%c%s", frames->len ? " " : "",
        byte_at (buffer, 0), byte_at (buffer, 1),
        field_flags (buffer) & TFF ? "^" : "");
    gst_buffer_unref (buffer);
  }
  if (strchr (fields, 's'))
    harness_expect (h, GST_MESSAGE_WARNING, "*too short*");
  harness_free (h);
  return g_string_free (frames, FALSE);
}

GST_START_TEST (test_a_lost_field_costs_one_frame)
{
  static const gchar *const v4l2 = COLUMN "height=1, field=alternate";
  static const gchar *const ntsc =
      ALTERNATE "GRAY8, width=1, height=2, interlace-mode=alternate, "
                "field-order=bottom-field-first";
  const struct
  {
    const gchar *in, *fields;
    Stamps stamps;
    const gchar *frames;
  } cases[] = {
      {v4l2, "T0 B0 T1 B1", PLAIN, "00^ 11^"},
      {v4l2, "t0 b0 t1 b1", PLAIN, "00^ 11^"},
      {v4l2, "T0 B0 T1 T2 B2 T3 B3", PLAIN, "00^ 22^ 33^"},
      {v4l2, "T0 B0 B1 T2 B2 T3 B3", PLAIN, "00^ 22^ 33^"},
      {v4l2, "B0 T1 B1", PLAIN, "11^"},
      {v4l2, "T0 s0 s1 B1 T2 B2", PLAIN, "22^"},
      {v4l2, "t0 s0 t1 b1", PLAIN, "11^"},
      {v4l2, "T0 B0 T1 B2 T3 B3", TIMED, "00^ 33^"},
      {v4l2, "T0 B0 T1 B2 T3 B3", NUMBERED, "00^ 33^"},
      {v4l2, "B0 T0 B1 B2 T2 T3 B4 T4", NUMBERED, "00 22 44"},
      {ntsc, "B0 T0 T1 B2 T2", PLAIN, "00 22"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree gchar *frames =
        weave (cases[i].in, cases[i].fields, cases[i].stamps);

    fail_unless (g_str_equal (frames, cases[i].frames), "%s gave %s",
        cases[i].fields, frames);
  }
}
GST_END_TEST

static GstBuffer *
new_field (guint index)
{
  GstBuffer *field = new_buffer (BYTES (index));

  field->pts = index * PERIOD;
  field->duration = PERIOD;
  return flagged (field, index % 2 ? BOTTOM : TOP);
}

GST_START_TEST (test_weaving_in_time)
{
  GstHarness *h = rig_new ("", COLUMN "height=1, field=alternate", RAW "GRAY8");
  GstSegment segment;
  GstBuffer *out;

  harness_assert_caps (h, RAW "GRAY8, height=2, interlace-mode=interleaved");
  fail_unless_equals_uint64 (gst_harness_query_latency (h), PERIOD);

  gst_harness_push (h, new_field (0));
  gst_harness_push_event (h, gst_event_new_flush_start ());
  gst_harness_push_event (h, gst_event_new_flush_stop (TRUE));
  gst_segment_init (&segment, GST_FORMAT_TIME);
  gst_harness_push_event (h, gst_event_new_segment (&segment));
  gst_harness_push (h, new_field (1));
  gst_harness_push (h, new_field (2));
  out = new_field (3);
  out->offset_end = 4;
  out = rig_convert (h, out);
  fail_unless_equals_uint64 (out->offset_end, 4);
  fail_unless_equals_uint64 (out->pts, 2 * PERIOD);
  fail_unless_equals_uint64 (out->duration, 2 * PERIOD);
  fail_unless (GST_BUFFER_IS_DISCONT (out));
  assert_bytes (out, BYTES (2, 0, 0, 0, 3, 0, 0, 0));

  gst_harness_set_sink_caps_str (h, V4L2 "GREY, field=bottom");
  gst_harness_push (h, new_field (4));
  out = rig_convert (h, new_field (5));
  fail_unless_equals_uint64 (out->duration, 2 * PERIOD);
  assert_bytes (out, BYTES (5));
  fail_unless_equals_uint64 (gst_harness_query_latency (h), 0);
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_mixed_chroma_follows_the_flag)
{
  GstHarness *h = rig_new ("chroma-filter=box",
      RAW "NV12, width=2, height=4, interlace-mode=mixed", RAW "YUY2");

  for (guint i = 0; i < 4; i++) {
    gboolean interlaced = i % 2;
    GstBuffer *out = rig_convert (
        h, flagged (rig_new_frame (h), interlaced ? INTERLACED : 0));

    /* The two rows of Cb are 16 and 20. */
    fail_unless_equals_int (byte_at (out, 4 + 1), interlaced ? 20 : 16);
    fail_unless_equals_int (byte_at (out, 8 + 1), interlaced ? 16 : 20);
    gst_buffer_unref (out);
  }
  harness_free (h);
}
GST_END_TEST

static GstBuffer *
load (const gchar *file)
{
  const VividFrame *frame = vivid_find (file);
  g_autoptr (GBytes) bytes = vivid_load (frame);

  return flagged (gst_buffer_new_wrapped_bytes (bytes),
      frame->buffer_field == V4L2_FIELD_TOP          ? TOP
          : frame->buffer_field == V4L2_FIELD_BOTTOM ? BOTTOM
                                                     : 0);
}

static GstHarness *
new_vivid_rig (const VividFrame *frame, const gchar *out)
{
  g_autofree gchar *in = g_strdup_printf (V4L2
      "%s, width=%u, height=%u, field=%s, colorspace=smpte170m",
      frame->format, frame->pix.width, frame->pix.height,
      nicks[frame->pix.field]);

  return rig_new ("", in, out);
}

/* Takes @out. Beside the edges of the squares, which are 15 rows high, the
 * driver's modes differ in 4:2:0 chroma and in a lone bottom field. */
static void
assert_same_picture (GstBuffer *out, GBytes *expected, const VividFrame *frame)
{
  gboolean is_top = frame->pix.field == V4L2_FIELD_TOP;
  gboolean is_packed = g_str_equal (frame->format, "YUYV");
  gboolean has_edges = strstr (frame->file, "squares") != NULL;
  gsize size, wrong = 0;
  const guint8 *data = g_bytes_get_data (expected, &size);
  gsize luma = is_packed ? size : size * 2 / 3,
        chroma_rows = luma / frame->pix.width / 2;
  gsize stride =
      frame->pix.width / (g_str_equal (frame->format, "NV12") ? 1 : 2);
  GstMapInfo map;

  fail_unless (out && gst_buffer_map (out, &map, GST_MAP_READ));
  fail_unless_equals_int (map.size, size);
  g_assert (chroma_rows > 0 && stride > 0);
  for (gsize i = 0; i < size; i++) {
    /* The first of four rows of the frame. */
    gsize y = i < luma
        ? i / frame->pix.bytesperline / 4 * 4
        : (i - luma) / stride % chroma_rows / (is_top ? 1 : 2) * 4;
    gboolean may_differ =
        has_edges && (i >= luma || frame->pix.field == V4L2_FIELD_ALTERNATE);

    if (!may_differ || y / 15 == (y + 3) / 15)
      wrong += map.data[i] != data[i];
  }
  fail_unless (
      wrong == 0, "%s: %" G_GSIZE_FORMAT " bytes differ", frame->file, wrong);
  gst_buffer_unmap (out, &map);
  gst_buffer_unref (out);
}

/* The driver drew one picture in every mode, so only the rows can differ. */
GST_START_TEST (test_vivid_frames)
{
  guint count, checked = 0;
  const VividFrame *frames = vivid_frames (&count);

  for (const VividFrame *f = frames; f < frames + count; f++) {
    const gchar *pattern = strstr (f->file, "hlines") ? "hlines" : "squares";
    gboolean is_alternate = f->pix.field == V4L2_FIELD_ALTERNATE;
    g_autofree gchar *whole = NULL, *out = NULL, *partner = NULL;
    g_autoptr (GBytes) expected = NULL;
    GstHarness *h;

    if (!g_str_equal (f->set, "field") || f->buffer_field == V4L2_FIELD_BOTTOM)
      continue;
    whole =
        g_strdup_printf ("fields/%s-interlaced_tb-%s.raw", pattern, f->format);
    out = g_strdup_printf (V4L2 "%s, field=%s", f->format,
        f->pix.field == V4L2_FIELD_TOP ? "top" : "interlaced-tb");
    partner = g_strdup_printf (
        "fields/%s-alternate-bottom-%s.raw", pattern, f->format);

    if (f->pix.field == V4L2_FIELD_TOP) {
      h = new_vivid_rig (vivid_find (whole), out);
      gst_harness_push (h, load (whole));
      expected = vivid_load (f);
    } else {
      h = new_vivid_rig (f, out);
      gst_harness_push (h, load (f->file));
      if (is_alternate)
        gst_harness_push (h, load (partner));
      expected = vivid_load (vivid_find (whole));
    }
    assert_same_picture (gst_harness_try_pull (h), expected, f);
    harness_free (h);
    checked++;
  }
  fail_unless_equals_int (checked, 2 * 7 * 3);
}
GST_END_TEST

static Suite *
convert_fields_suite (void)
{
  Suite *suite = suite_create ("convert-fields");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_to_and_from_stock_caps);
  tcase_add_test (tcase, test_rows_move_between_modes);
  tcase_add_test (tcase, test_split_in_the_order_of_time);
  tcase_add_test (tcase, test_a_lost_field_costs_one_frame);
  tcase_add_test (tcase, test_weaving_in_time);
  tcase_add_test (tcase, test_mixed_chroma_follows_the_flag);
  tcase_add_test (tcase, test_vivid_frames);
  return suite;
}

GST_CHECK_MAIN (convert_fields)
