/* Gamuts and white points against zimg, as a second opinion.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "support/sweep.h"

#include <math.h>
#include <stdlib.h>
#include <zimg.h>

#define WIDTH 4096
#define ALIGNMENT 64

/* zimg takes the 709 curve as a display's, so that one cannot be compared. */
static zimg_transfer_characteristics_e
curve_of (const Image *image)
{
  if (image->color.transfer == V4L2PIX_TRANSFER_SMPTE2084)
    return ZIMG_TRANSFER_ST2084;
  return image->color.transfer == V4L2PIX_TRANSFER_SRGB
      ? ZIMG_TRANSFER_IEC_61966_2_1
      : ZIMG_TRANSFER_LINEAR;
}

static zimg_image_format
format_of (const Image *image)
{
  zimg_image_format format;

  zimg_image_format_default (&format, ZIMG_API_VERSION);
  format.width = WIDTH;
  format.height = 1;
  format.pixel_type = ZIMG_PIXEL_WORD;
  format.depth = 10;
  format.pixel_range = ZIMG_RANGE_FULL;
  format.color_family = ZIMG_COLOR_RGB;
  format.matrix_coefficients = ZIMG_MATRIX_RGB;
  format.transfer_characteristics = curve_of (image);
  format.color_primaries =
      gst_video_color_primaries_to_iso (image->color.primaries);
  return format;
}

/* Replaces the samples of @in by zimg's conversion of them. */
static void
run_zimg (const Image *in, const Image *out, RefPicture *samples)
{
  static _Alignas(ALIGNMENT) guint16 rows[2][3][WIDTH];
  zimg_image_format from = format_of (in), to = format_of (out);
  zimg_image_buffer_const source = {ZIMG_API_VERSION};
  zimg_image_buffer target = {ZIMG_API_VERSION};
  zimg_graph_builder_params parameters;
  zimg_filter_graph *graph;
  gpointer scratch;
  gchar message[256];
  size_t size;

  zimg_graph_builder_params_default (&parameters, ZIMG_API_VERSION);
  parameters.nominal_peak_luminance = 100;
  graph = zimg_filter_graph_build (&from, &to, &parameters);
  zimg_get_last_error (message, sizeof message);
  fail_unless (graph != NULL, "primaries %d to %d: %s", from.color_primaries,
      to.color_primaries, message);
  for (gint c = 0; c < 3; c++) {
    source.plane[c].data = rows[0][c];
    target.plane[c].data = rows[1][c];
    for (gint x = 0; x < WIDTH; x++)
      rows[0][c][x] = (guint16) samples->plane[c].values[x];
  }

  fail_if (zimg_filter_graph_get_tmp_size (graph, &size));
  fail_if (posix_memalign (&scratch, ALIGNMENT, size));
  fail_if (zimg_filter_graph_process (
      graph, &source, &target, scratch, NULL, NULL, NULL, NULL));
  for (gint c = 0; c < 3; c++)
    for (gint x = 0; x < WIDTH; x++)
      samples->plane[c].values[x] = rows[1][c][x];
  free (scratch);
  zimg_filter_graph_free (graph);
}

static void
check_against_zimg (Image *in, Image *out)
{
  g_autoptr (RefPicture) theirs = NULL;
  g_autoptr (RefPicture) ours = NULL;
  gint n_apart = 0;

  image_randomize (in, 1);
  theirs = image_read (in);
  run_zimg (in, out, theirs);
  convert (in, out, NULL);
  ours = image_read (out);
  for (gint c = 0; c < 3; c++)
    for (gint x = 0; x < WIDTH; x++)
      n_apart +=
          fabs (ours->plane[c].values[x] - theirs->plane[c].values[x]) > 2;
  if (n_apart > 3 * WIDTH / 1000)
    report (in, out, NULL, "%d samples are over 2 codes from zimg's", n_apart);
}

GST_START_TEST (test_gamuts)
{
  g_autoptr (Image) in = image_new ("RGBX1010102", WIDTH, 1, 0);
  g_autoptr (Image) out = image_new ("RGBX1010102", WIDTH, 1, 0);
  static const V4l2PixTransfer curves[] = {V4L2PIX_TRANSFER_SRGB,
      V4L2PIX_TRANSFER_LINEAR, V4L2PIX_TRANSFER_SMPTE2084};
  guint n = 0;

  for (gint from = 1; from <= GST_VIDEO_COLOR_PRIMARIES_SMPTEEG432; from++)
    for (gint to = 1; to <= GST_VIDEO_COLOR_PRIMARIES_SMPTEEG432; to++) {
      in->color.primaries = from;
      out->color.primaries = to;
      in->color.transfer = curves[n % 3];
      out->color.transfer = curves[n / 5 % 2];
      n++;
      /* zimg has no opRGB, and 3.0 cannot convert EBU 3213. */
      if (from != GST_VIDEO_COLOR_PRIMARIES_ADOBERGB &&
          to != GST_VIDEO_COLOR_PRIMARIES_ADOBERGB && !thinned_out ())
        check_against_zimg (in, out);
    }
}
GST_END_TEST;

static Suite *
peer_zimg_suite (void)
{
  Suite *suite = suite_create ("peer_zimg");
  TCase *tcase = add_sweep_case (suite);

  tcase_add_test (tcase, test_gamuts);
  return suite;
}

GST_CHECK_MAIN (peer_zimg);
