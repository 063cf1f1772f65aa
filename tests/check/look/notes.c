/* The notes on options that do nothing.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "rig.h"

#define PQ "P010, colorspace=bt2020, xfer-func=smpte2084"
#define MATRIX "color-matrix=<2, -1, 0, 0, 1, 0, 0, 0, 1>"

/* Without a reason, the last option does something. */
static const struct
{
  const gchar *in, *out, *options, *reason;
} cases[] = {
    {"YUYV", "NV12", "look=natural", "left as it is"},
    {"GREY", "RGB24", "look=natural", "left as it is"},
    {"SRGGB10", "SRGGB8", "look=natural", "stays undeveloped"},
    {PQ, PQ, "look=natural", "keeps the input's HDR curve"},
    {PQ, "NV12", "look=natural"},
    {"Y10", "GREY", "look=natural"},
    {"SRGGB10", "NV12", "look=natural"},
    {"RGB24", "BGR24", "chroma-filter=box", "no chroma is resampled"},
    {"NV12", "RGB24", "chroma-filter=box"},
    {"NV12", "RGB24", "color-mode=matrix", "stay the same anyway"},
    {PQ, "NV12, colorspace=rec709", "color-mode=matrix"},
    {"YUYV", "RGB24", "demosaic=half", "for Bayer input"},
    {"SRGGB10", "SRGGB8", "demosaic=sharp", "mosaic is kept"},
    {"SRGGB10", "RGB24", "demosaic=sharp"},
    {"GREY", "RGB24", "view=second", "only one view"},
    {"Y8I", "GREY", "view=second"},
    {"YUYV", "RGB24", "alpha=0.5", "has no alpha"},
    {"ABGR32", "RGBA32", "alpha=0.5", "alpha of its own"},
    {"YUYV", "RGBA32", "alpha=0.5"},
    {"YUYV", "RGB24", "black-level=16", "grey and Bayer"},
    {"RGB24", "GREY", "white-level=200", "grey and Bayer"},
    {"NV12", "GREY", "auto-levels=true", "grey and Bayer"},
    {"Y10", "GREY", "black-level=0, white-level=900, auto-levels=true",
        "both stated"},
    {"Y10", "GREY", "black-level=0, auto-levels=true"},
    {"Y10", "RGB24", "auto-white-balance=true", "for Bayer input"},
    {"RGB24", "NV12", "red-gain=2", "for Bayer input"},
    {"RGB24", "NV12", "blue-gain=2", "for Bayer input"},
    {"SRGGB10", "SRGGB10", "blue-gain=2"},
    {"RGB24", "NV12", MATRIX, "raw colorspace"},
    {"SRGGB10", "SRGGB8", MATRIX, "stays undeveloped"},
    {"RGB24, colorspace=raw", "NV12", MATRIX},
    {"NV12", "RGB24", "tone-map=bt2390", "for PQ and HLG"},
    {PQ, PQ, "tone-map=bt2390", "no less range"},
    {PQ, "RGB24", "tone-map=bt2390"},
    {"YUYV", "RGB24", "false-color=iron", "grey and depth"},
    {"Y16", "GREY", "false-color=iron", "has no colour"},
    {"GREY", "NV12", "false-color=iron"},
    {"YUYV", "NV12", ""},
};

GST_START_TEST (test_idle_options_get_one_note)
{
  FOR_EACH (test, cases) {
    g_autoptr (GstV4l2PixConverter) converter =
        new_converter (test->in, test->out, test->options);
    g_auto (GStrv) notes = gst_v4l2pix_converter_get_notes (converter);
    g_autofree gchar *pattern = NULL, *name = NULL;

    fail_unless (g_strv_length (notes) == (test->reason != NULL),
        "%s to %s with %s: %s", test->in, test->out, test->options,
        GST_STR_NULL (notes[0]));
    if (!test->reason)
      continue;
    name = g_strndup (notes[0], strcspn (notes[0], " "));
    fail_unless (strstr (test->options, name) != NULL, "%s", notes[0]);
    pattern =
        g_strdup_printf ("* does nothing from * to *: *%s*", test->reason);
    assert_matches (notes[0], pattern);
  }
}
GST_END_TEST;

static Suite *
notes_suite (void)
{
  Suite *suite = suite_create ("look-notes");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_idle_options_get_one_note);
  return suite;
}

GST_CHECK_MAIN (notes);
