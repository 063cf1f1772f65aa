/* What stored heights and other libraries' names make of a label.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/caps.h"
#include "caps/label-properties.h"
#include "common/harness.h"

#define V4L2 "video/x-v4l2, width=480, height=270, format="
#define RAW "video/x-raw, width=480, height=270, format="
#define BAYER "video/x-bayer, width=6, height=2, format="

/* Reads @caps, if any, and corrects them with "name=value name=value". */
static V4l2PixLabel
make_label (const gchar *caps_text, const gchar *properties)
{
  g_auto (GStrv) words = g_strsplit_set (properties, "= ", -1);
  V4l2PixLabel label, changes;

  v4l2pix_label_init (&label);
  v4l2pix_label_init (&changes);
  if (caps_text) {
    g_autoptr (GstCaps) caps = gst_caps_from_string (caps_text);

    fail_unless (v4l2pix_label_from_caps (&label, caps, NULL), "%s", caps_text);
  }
  for (guint i = 0; words[i]; i += 2)
    fail_unless (
        v4l2pix_label_set_text (&changes, words[i], words[i + 1], NULL));
  v4l2pix_label_merge (&label, &changes);
  return label;
}

/* The label's video/x-v4l2 caps must have just these fields about the bytes, and
 * must mean the same when they are read again. */
static void
assert_says (const V4l2PixLabel *label, const gchar *fields)
{
  g_autofree gchar *text = g_strconcat ("video/x-v4l2, format=", fields, NULL);
  g_autoptr (GstCaps) wanted = gst_caps_from_string (text);
  g_autoptr (GstCaps) caps = NULL;
  g_autoptr (GError) error = NULL;
  g_autofree gchar *got = NULL;
  V4l2PixInfo info, again;

  v4l2pix_label_resolve (label, &info, &error);
  g_assert_no_error (error);
  caps = v4l2pix_info_to_v4l2_caps (&info);
  fail_unless (v4l2pix_info_from_caps (&again, caps, NULL));
  fail_unless (v4l2pix_layout_same_planes (&info.layout, &again.layout));
  gst_structure_remove_fields (gst_caps_get_structure (caps, 0), "width",
      "height", "framerate", "pixel-aspect-ratio", "colorspace", "xfer-func",
      "ycbcr-enc", "quantization", "chroma-site", "field", NULL);
  got = gst_caps_to_string (caps);
  fail_unless (gst_caps_is_equal (caps, wanted), "%s, not %s", got, fields);
}

GST_START_TEST (test_stored_height)
{
  static const gchar *const cases[][3] = {
      {V4L2 "NV12", "stored-height=270", "NV12"},
      {V4L2 "NV12", "stored-height=288",
          "NV12, plane-offsets=<0,138240>, sizeimage=207360"},
      {RAW "NV12", "stored-height=288",
          "NV12, plane-offsets=<0,138240>, sizeimage=207360"},
      {RAW "I420", "stored-height=288 bytesperline=512",
          "YUV420, bytesperline=512, plane-offsets=<0,147456,184320>, "
          "sizeimage=221184"},
      /* GStreamer's own strides stay. */
      {RAW "I420", "width=476 stored-height=288",
          "YUV420, plane-strides=<476,240,240>, "
          "plane-offsets=<0,137088,171648>, sizeimage=206208"},
      {RAW "YUY2", "stored-height=288", "YUYV, sizeimage=276480"},
      {V4L2 "MM21", "stored-height=288", "MM21"},
      {V4L2 "MM21", "stored-height=320",
          "MM21, plane-offsets=<0,153600>, sizeimage=230400"},
      /* It replaces old offsets, and an old size unless that is larger. */
      {V4L2 "NV12M, plane-offsets=<0,130000>, sizeimage=205000",
          "stored-height=288",
          "NV12M, plane-offsets=<0,138240>, sizeimage=207360"},
      {V4L2 "NV12, sizeimage=208896", "stored-height=288",
          "NV12, plane-offsets=<0,138240>, sizeimage=208896"},
      {V4L2 "NV12", "stored-height=288 plane-offsets=0,140000",
          "NV12, plane-offsets=<0,140000>, sizeimage=209120"},
      {V4L2 "GREY, stored-height=288", "height=300", "GREY"},
      /* Where offsets cannot say it, caps do. */
      {V4L2 "NV12MT", "stored-height=288", "NV12MT"},
      {V4L2 "NV12MT", "stored-height=320", "NV12MT, stored-height=320"},
      {V4L2 "YUYV", "field=seq-tb stored-height=288",
          "YUYV, stored-height=288"},
      {V4L2 "NV12_COL128", "stored-height=288",
          "NV12_COL128, stored-height=288"},
      {V4L2 "NV12MT_COL128", "field=seq-tb", "NV12MT_COL128"},
      {V4L2 "NV12MT_COL128", "stored-height=288",
          "NV12MT_COL128, plane-offsets=<0,147456>"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    V4l2PixLabel label = make_label (cases[i][0], cases[i][1]);

    assert_says (&label, cases[i][2]);
  }
}
GST_END_TEST

GST_START_TEST (test_stock_caps_cannot_say_moved_rows)
{
  V4l2PixLabel label = make_label (RAW "NV12_64Z32", "stored-height=320");
  g_autoptr (GstCaps) caps = v4l2pix_label_to_caps (&label, TRUE, NULL);

  fail_unless_equals_int (gst_caps_get_size (caps), 1);
  fail_unless (gst_structure_has_name (
      gst_caps_get_structure (caps, 0), V4L2PIX_MEDIA_V4L2));
}
GST_END_TEST

GST_START_TEST (test_names_bring_their_packing)
{
  static const gchar *const cases[][2] = {
      {"pixelformat=BayerRG12p", "SRGGB12P, packing=lsb-first"},
      {"pixelformat=Mono10Packed", "Y10P, packing=gige"},
      {"pixelformat=BGR12", "BGR48_12, sample-shift=0"},
      /* What the user states wins, in either order. */
      {"pixelformat=Mono12p packing=msb-first", "Y12P, packing=msb-first"},
      {"packing=mipi pixelformat=Mono12p", "Y12P"},
  };
  V4l2PixLabel label;

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    label = make_label (V4L2 "GREY", cases[i][0]);
    assert_says (&label, cases[i][1]);
  }
  /* GigE's 10 bits take more room than MIPI's. */
  label = make_label (V4L2 "Y10P, bytesperline=608", "packing=gige");
  assert_says (&label, "Y10P, packing=gige");

  label = make_label (NULL, "pixelformat=yuvj420p");
  fail_if (v4l2pix_label_color (&label).limited_range);
}
GST_END_TEST

/* Their rows of 6 pixels are not padded to 8, as stock Bayer's are. */
GST_START_TEST (test_industrial_bayer_caps)
{
  static const gchar *const cases[][2] = {
      {BAYER "rggb16", "SRGGB16"},
      {BAYER "gbrg10", "SGBRG10"},
      {BAYER "bggr12", "SBGGR12"},
      {BAYER "rggb10m", "SRGGB10P"},
      {BAYER "rggb12m", "SRGGB12P"},
      {BAYER "grbg12p", "SGRBG12P, packing=gige"},
      {BAYER "grbg12sp", "SGRBG12P, packing=lsb-first"},
      {BAYER "rggb16, bpp=12, endianness=1234", "SRGGB12"},
  };
  g_autoptr (GstCaps) all = v4l2pix_caps_new_industrial_bayer ();
  V4l2PixLabel label;

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GstCaps) caps = gst_caps_from_string (cases[i][0]);

    fail_unless (gst_caps_can_intersect (caps, all));
    label = make_label (cases[i][0], "");
    assert_says (&label, cases[i][1]);
  }
  label = make_label (BAYER "bggr16, bpp=10, endianness=4321", "");
  fail_unless_equals_string (label.format->name, "bggr10be");
}
GST_END_TEST

static Suite *
labels_suite (void)
{
  Suite *suite = suite_create ("labels");
  TCase *general = tcase_create ("general");

  suite_add_tcase (suite, general);
  tcase_add_test (general, test_stored_height);
  tcase_add_test (general, test_stock_caps_cannot_say_moved_rows);
  tcase_add_test (general, test_names_bring_their_packing);
  tcase_add_test (general, test_industrial_bayer_caps);
  return suite;
}

GST_CHECK_MAIN (labels)
