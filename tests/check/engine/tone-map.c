/* The tone map of PQ and HLG.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "support/sweep.h"

#include <math.h>

#define WIDTH 64
#define HEIGHT 32
#define PQ V4L2PIX_TRANSFER_SMPTE2084
#define HLG V4L2PIX_TRANSFER_HLG

static V4l2PixSettings
tone_map (void)
{
  V4l2PixSettings settings = default_settings ();

  settings.tone_map = V4L2PIX_TONE_MAP_BT2390;
  return settings;
}

static Image *
new_hdr (const gchar *format, gint width, gint height, V4l2PixTransfer transfer)
{
  Image *image = image_new (format, width, height, 0);

  image->color.transfer = transfer;
  image->color.primaries = GST_VIDEO_COLOR_PRIMARIES_BT2020;
  if (image->color.encoding == V4L2PIX_ENCODING_BT601)
    image->color.encoding = V4L2PIX_ENCODING_BT2020;
  return image;
}

static gint
pq_code (gdouble candelas)
{
  return (gint) lround (
      G_MAXUINT16 * ref_from_light (ref_curve ("2084"), candelas / 100));
}

GST_START_TEST (test_every_peak_to_every_curve)
{
  static const gdouble peaks[] = {0, 100, 203, 400, 4000, 10000};
  static const gchar *const formats[] = {"RGB24", "RGBX1010102"};
  const V4l2PixSettings settings = tone_map ();
  guint n = 0;

  for (V4l2PixTransfer from = PQ; from <= HLG; from++)
    for (gint to = 0; to < V4L2PIX_TRANSFER_COUNT; to++, n++)
      FOR_EACH (peak, peaks) {
        g_autoptr (Image) in = new_hdr ("RGB48", WIDTH, HEIGHT, from);
        g_autoptr (Image) out = image_new (formats[n++ % 2], WIDTH, HEIGHT, 0);

        in->peak = *peak;
        out->color.transfer = to;
        if (n % 5 == 0)
          out->color.primaries = in->color.primaries;
        if (!thinned_out ())
          check_random (in, out, &settings);
      }
}
GST_END_TEST;

GST_START_TEST (test_every_kind_of_format)
{
  static const gchar *const inputs[] = {
      "P010", "I420_10LE", "YUYV", "RGBA1010102", "Y10", "SRGGB12"};
  static const gchar *const outputs[] = {
      "XBGR32", "RGB565", "RGB48", "NV12", "P010", "GREY", "Y16", "HSV32"};
  const V4l2PixSettings settings = tone_map ();

  for (V4l2PixTransfer transfer = PQ; transfer <= HLG; transfer++)
    FOR_EACH (from, inputs)
      FOR_EACH (to, outputs) {
        g_autoptr (Image) in = new_hdr (*from, WIDTH + 2, HEIGHT, transfer);
        g_autoptr (Image) out = image_new (*to, WIDTH + 2, HEIGHT, 1);

        if (!thinned_out ())
          check_random (in, out, &settings);
      }
}
GST_END_TEST;

/* Up to the knee at 88 cd/m², light is a share of 203. */
GST_START_TEST (test_highlights_stay_apart)
{
  static const gdouble steps[] = {0, 50, 100, 203, 400, 1000, 4000};
  static const gint codes[] = {0, 136, 186, 229, 250, 255, 255};
  const V4l2PixSettings settings = tone_map ();
  gint pixels[G_N_ELEMENTS (steps) * 3], wanted[G_N_ELEMENTS (steps) * 3];

  for (gint n = 1; n <= 3; n += 2) {
    g_autoptr (Image) in =
        new_hdr (n == 1 ? "Y16" : "RGB48", G_N_ELEMENTS (steps), 1, PQ);
    g_autoptr (Image) out =
        image_new (n == 1 ? "GREY" : "RGB24", G_N_ELEMENTS (steps), 1, 0);

    for (guint i = 0; i < n * G_N_ELEMENTS (steps); i++) {
      pixels[i] = pq_code (steps[i / n]);
      wanted[i] = codes[i / n];
    }
    image_set_pixels (in, pixels, n);
    convert (in, out, &settings);
    check_pixels (in, out, wanted, n);
  }
}
GST_END_TEST;

/* BT.2408 puts the reference white, 203 cd/m², at 75 % of HLG. */
GST_START_TEST (test_pq_and_hlg_agree_on_white)
{
  const V4l2PixSettings settings = tone_map ();
  g_autoptr (Image) pq = new_hdr ("Y16", 1, 1, PQ);
  g_autoptr (Image) hlg = new_hdr ("Y10", 1, 1, HLG);
  g_autoptr (Image) sdr = image_new ("GREY", 1, 1, 0);

  image_set_pixels (pq, (gint[]){pq_code (203)}, 1);
  convert (pq, hlg, &settings);
  check_pixels (pq, hlg, (gint[]){767}, 1);
  convert (hlg, sdr, &settings);
  check_pixels (hlg, sdr, (gint[]){229}, 1);
}
GST_END_TEST;

/* Clipping each colour alone would turn a bright orange yellow, then white. */
GST_START_TEST (test_hue_is_kept)
{
  static const gdouble orange[] = {1, 0.4, 0.1};
  static const gdouble levels[] = {50, 203, 400, 1000, 9000};
  const RefMatrix to_2020 =
      ref_gamut (ref_primaries ("709"), ref_primaries ("2020"));
  const V4l2PixSettings settings = tone_map ();
  g_autoptr (Image) in = new_hdr ("RGB48", 1, 1, PQ);
  g_autoptr (Image) out = image_new ("RGB24", 1, 1, 0);

  FOR_EACH (level, levels) {
    gdouble rgb[3];

    for (gint c = 0; c < 3; c++)
      rgb[c] = orange[c] * *level;
    ref_matrix_apply (&to_2020, rgb);
    image_set_pixels (
        in, (gint[]){pq_code (rgb[0]), pq_code (rgb[1]), pq_code (rgb[2])}, 3);
    convert (in, out, &settings);
    for (gint c = 0; c < 3; c++)
      rgb[c] = ref_to_light (ref_curve ("srgb"), out->data[c] / 255.0);
    for (gint c = 1; c < 3; c++)
      fail_unless (fabs (rgb[c] / rgb[0] / orange[c] - 1) < 0.03,
          "colour %d is %g of red at %g cd/m²", c, rgb[c] / rgb[0], *level);
  }
}
GST_END_TEST;

static Suite *
tone_map_suite (void)
{
  Suite *suite = suite_create ("tone-map");
  TCase *tcase = add_sweep_case (suite);

  tcase_add_test (tcase, test_every_peak_to_every_curve);
  tcase_add_test (tcase, test_every_kind_of_format);
  tcase_add_test (tcase, test_highlights_stay_apart);
  tcase_add_test (tcase, test_pq_and_hlg_agree_on_white);
  tcase_add_test (tcase, test_hue_is_kept);
  return suite;
}

GST_CHECK_MAIN (tone_map);
