/* Other libraries' names, against FFmpeg's own account of its formats.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <libavutil/imgutils.h>
#include <libavutil/pixdesc.h>

#include "common/harness.h"
#include "format/frame.h"
#include "format/lookup.h"

#define WIDTH 16
#define HEIGHT 8

static guint
read_sample (const V4l2PixFrame *frame, const V4l2PixFormat *format,
    guint component, guint x, guint y)
{
  const V4l2PixSample *sample;
  const guint8 *bytes;
  V4l2PixGroup group;
  guint plane = 0, value = 0;

  do {
    fail_unless (v4l2pix_group_parse (&group, format->planes, plane++,
        V4L2PIX_OWN_SHIFT, V4L2PIX_PACKING_MIPI));
  } while (group.count[component] == 0);
  sample = v4l2pix_group_sample (&group, component, x % group.count[component]);
  bytes = frame->data[plane - 1] + (gsize) y * frame->stride[plane - 1] +
      (gsize) x / group.count[component] * group.bytes;
  for (guint k = 0; k < sample->depth; k++)
    value = value << 1 | (bytes[sample->bit[k] / 8] >> sample->bit[k] % 8 & 1);
  return value;
}

static void
check_samples (const V4l2PixFrame *frame, const V4l2PixFormat *format,
    const AVPixFmtDescriptor *theirs)
{
  const V4l2PixTraits *traits = v4l2pix_format_traits (format);

  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++) {
    guint width = WIDTH / v4l2pix_format_sample_width (format, c);
    guint y = HEIGHT / v4l2pix_format_sample_height (format, c) - 1;
    guint16 row[WIDTH];

    fail_unless ((c < theirs->nb_components) == (traits->depth[c] > 0), "%s",
        theirs->name);
    if (traits->depth[c] == 0)
      continue;
    av_read_image_line (row, (const guint8 **) frame->data, frame->stride,
        theirs, 0, (gint) y, (gint) c, (gint) width, 0);
    for (guint x = 0; x < width; x++)
      fail_unless (row[x] == read_sample (frame, format, c, x, y), "%s, %u",
          theirs->name, c);
  }
}

static void
check_name (const V4l2PixFormatSpec *spec, const AVPixFmtDescriptor *theirs)
{
  const V4l2PixFormat *format = spec->format;
  enum AVPixelFormat id = av_pix_fmt_desc_get_id (theirs);
  g_autoptr (GRand) random = g_rand_new_with_seed (id);
  guint8 bytes[WIDTH * HEIGHT * 8 + 4];
  V4l2PixLayout layout;
  V4l2PixFrame frame;

  v4l2pix_layout_init (&layout, format, WIDTH, HEIGHT);
  fail_unless (v4l2pix_layout_resolve (&layout, NULL, NULL));
  for (guint p = 0; p < layout.n_planes; p++)
    fail_unless (layout.stride[p] == av_image_get_linesize (id, WIDTH, p), "%s",
        theirs->name);
  fail_unless (
      v4l2pix_format_sample_height (format, 1) == 1u << theirs->log2_chroma_h,
      "%s", theirs->name);
  fail_unless (spec->full_range == g_str_has_prefix (theirs->name, "yuvj"));

  /* FFmpeg's descriptors cannot say a mosaic or the uneven luma of uyyvyy411,
   * and old ones have rgb8's fields wrong. The test of swscale reads rgb8. */
  if (theirs->flags & AV_PIX_FMT_FLAG_BAYER) {
    fail_if (g_ascii_strncasecmp (theirs->name + 6, format->mosaic, 4));
    fail_unless (!(theirs->flags & AV_PIX_FMT_FLAG_BE) ==
        !g_str_has_prefix (format->planes, "be"));
  } else if (id != AV_PIX_FMT_RGB8 && id != AV_PIX_FMT_UYYVYY411) {
    for (guint i = 0; i < sizeof bytes; i++)
      bytes[i] = g_rand_int (random);
    v4l2pix_frame_from_memory (&frame, &layout, bytes, sizeof bytes, NULL);
    check_samples (&frame, format, theirs);
  }
}

/* This also finds a name of FFmpeg's that means something else here. */
GST_START_TEST (test_every_name_that_is_taken)
{
  /* V4L2's codes RGB4 and BGR4, and its palette that is not in the frame. */
  static const gchar *const overruled[] = {"rgb4", "bgr4", "pal8", NULL};
  const AVPixFmtDescriptor *theirs = NULL;
  guint checked = 0;

  while ((theirs = av_pix_fmt_desc_next (theirs))) {
    V4l2PixFormatSpec spec;

    if (g_strv_contains (overruled, theirs->name) ||
        !v4l2pix_format_spec_parse (&spec, theirs->name, NULL))
      continue;
    check_name (&spec, theirs);
    checked++;
  }
  fail_unless (checked > 90, "%u", checked);
}
GST_END_TEST

GST_START_TEST (test_every_name_is_ffmpegs)
{
  static const gchar *const since_6_0[] = {
      "vuya", "vuyx", "y212le", "p012le", NULL};

  for (const V4l2PixOtherName *n = v4l2pix_other_names (); n->name; n++) {
    if (n->library == V4L2PIX_LIBRARY_FFMPEG &&
        (LIBAVUTIL_VERSION_MAJOR >= 58 ||
            !g_strv_contains (since_6_0, n->name)))
      fail_unless (av_get_pix_fmt (n->name) != AV_PIX_FMT_NONE, "%s", n->name);
  }
}
GST_END_TEST

static Suite *
ffmpeg_names_suite (void)
{
  Suite *suite = suite_create ("ffmpeg_names");
  TCase *general = tcase_create ("general");

  suite_add_tcase (suite, general);
  tcase_add_test (general, test_every_name_that_is_taken);
  tcase_add_test (general, test_every_name_is_ffmpegs);
  return suite;
}

GST_CHECK_MAIN (ffmpeg_names)
