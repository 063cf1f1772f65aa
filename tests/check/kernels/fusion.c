/* The expected pairs get fused plans, which give the staged plan's bytes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "sets.h"
#include "support/sweep.h"

typedef struct
{
  const gchar *from, *to;
  /* With a vector set; and with ORC, if it fuses this too. */
  const gchar *plan, *orc_plan;
} Pair;

#define BOTH(plan) plan, plan
#define TO_RGB "fused matrix to RGB"
#define TO_YUV "fused matrix to Y'CbCr"
#define UP "unpack, chroma up (linear), "
#define RESAMPLE "fused chroma resample, copy"
#define BYTES_TO_RGB "fused demosaic (bilinear) to RGB"
#define DEMOSAIC "unpack, fused demosaic (bilinear) to "

static const Pair pairs[] = {
    {"YUYV", "XBGR32", BOTH (TO_RGB)},
    {"UYVY", "ARGB32", BOTH (TO_RGB)},
    {"YYUV", "BGR24", BOTH (TO_RGB)},
    {"VYUY", "RGBA32", BOTH (TO_RGB)},
    {"NV12", "XBGR32", BOTH (TO_RGB)},
    {"NV21", "RGB24", BOTH (TO_RGB)},
    {"NV16", "BGRX32", BOTH (TO_RGB)},
    {"YUV420", "RGBA32", BOTH (TO_RGB)},
    {"YUV422P", "RGB24", BOTH (TO_RGB)},
    {"P010", "XBGR32", BOTH (UP TO_RGB)},
    {"NV15", "RGB24", BOTH (UP TO_RGB)},
    {"Y41P", "XBGR32", BOTH (UP TO_RGB)},
    {"VUYA32", "ARGB32", BOTH ("unpack, " TO_RGB)},
    {"AYUV32", "ABGR32", TO_RGB, "unpack, " TO_RGB},
    {"YUVA32", "RGBX32", TO_RGB, "unpack, " TO_RGB},
    {"YVU444M", "BGR24", TO_RGB, "unpack, " TO_RGB},
    {"RGB565", "XBGR32", BOTH ("fused widen to RGB")},
    {"XRGB444", "RGB24", BOTH ("fused widen to RGB")},
    {"XBGR32", "NV12", BOTH (TO_YUV)},
    {"XRGB32", "YVYU", BOTH (TO_YUV)},
    {"RGB24", "YUV420", BOTH (TO_YUV)},
    {"BGR24", "NV61", BOTH (TO_YUV)},
    {"YUYV", "YUV420", BOTH ("fused repack")},
    {"VYUY", "YUV420", BOTH ("fused repack")},
    {"VYUY", "NV12", BOTH ("fused repack")},
    {"YUYV", "VYUY", "pack", "fused repack"},
    {"NV21", "UYVY", BOTH ("fused repack")},
    {"YUV420", "YYUV", BOTH ("fused repack")},
    {"NV16", "YVU420", BOTH ("fused repack")},
    {"NV12", "YUV420", BOTH ("fused split, copy")},
    {"YUV420", "NV21", BOTH ("fused merge, copy")},
    {"YUV420", "YVU410", RESAMPLE},
    {"YUV422P", "YUV411P", RESAMPLE},
    {"YUV422P", "YVU420", RESAMPLE},
    {"YUV420", "YUV422P", RESAMPLE},
    {"YUV410", "YUV411P", RESAMPLE},
    {"YUV411P", "YUV410", RESAMPLE},
    {"YUV444M", "YUV420", RESAMPLE},
    {"YUV422P", "YUV410", RESAMPLE},
    {"YUV444M", "YUV410", RESAMPLE},
    {"YUV444M", "YUV411P", RESAMPLE},
    {"P010", "NV12", BOTH ("fused requantize")},
    {"Y210", "YUYV", BOTH ("fused requantize")},
    {"Y16_BE", "GREY", BOTH ("fused requantize")},
    {"Y10", "XBGR32", BOTH ("fused requantize, pack")},
    {"RGB48", "XBGR32", BOTH ("fused requantize, pack")},
    {"Y10P", "GREY", BOTH ("unpack, fused pack")},
    {"RGBA1010102", "ABGR32", BOTH ("unpack, fused pack")},
    {"XBGR32", "VUYX32", BOTH ("unpack, matrix, fused pack")},
    {"v210", "UYVY", BOTH ("unpack, fused requantize")},
    {"NV15", "NV21", BOTH ("unpack, fused pack, fused requantize")},
    {"AYUV64", "Y412_BE", BOTH ("unpack, requantize, pack")},
    {"Y412_BE", "ARGB32", BOTH ("unpack, requantize, " TO_RGB)},
    {"GBRA_10LE", "ARGB64", "unpack, pack", "pack"},
    {"Y10P", "Y16", BOTH ("pack")},
    {"NV12", "GREY", "fused requantize"},
    {"XBGR32", "RGB565", "unpack, fused pack"},
    {"P010", "XRGB555", UP "matrix, fused pack"},
    {"YUYV", "XRGB555", TO_RGB},
    {"YVU420", "RGB565", TO_RGB},
    {"NV21", "BGRX444", TO_RGB},
    {"A420", "ABGR32", TO_RGB, UP TO_RGB},
    {"AV12", "ARGB32", TO_RGB, UP TO_RGB},
    {"A422", "RGBA32", TO_RGB, UP TO_RGB},
    {"XRGB555", "GBR", "fused widen to RGB"},
    {"XRGB555", "ARGB64", "fused widen to RGB"},
    {"RGB565", "BGRA64_LE", "fused widen to RGB"},
    {"XBGR444", "RGBA64_LE", "fused widen to RGB"},
    {"ARGB555", "GBRA", "fused widen to RGB, pack"},
    {"BGR24", "RGBP", "fused split"},
    {"VUYA32", "YUV444M", "fused split"},
    {"AYUV32", "NV24", "fused split"},
    {"YUV24", "NV42", "fused split"},
    {"YUV422P", "A420", RESAMPLE ", fill"},
    {"AYUV64", "AYUV32", "fused requantize"},
    {"Y412_BE", "VUYA32", "fused requantize, pack"},
    {"YUYV", "GREY", BOTH ("fused pack")},
    {"VYUY", "GREY", BOTH ("fused pack")},
    {"YYUV", "GREY", BOTH ("unpack, fused pack")},
    {"NV24", "NV16", "unpack, chroma down (linear), requantize, copy, pack"},
    {"AYUV32", "IYU1", "unpack, chroma down (linear), requantize, pack"},
    {"YUV444M", "VYUY", "fused chroma down"},
    {"YUYV", "YUVA32", "fused chroma up"},
    {"YUYV", "YUV24", "fused chroma up"},
    {"UYVY", "YUV444M", "fused chroma up"},
    {"YVYU", "AYUV32", "fused chroma up"},
    {"YUV420", "AYUV32", "fused chroma up"},
    {"NV12", "YUV24", "fused chroma up"},
    {"YVU444M", "NV21", "fused chroma down"},
    {"AYUV32", "YUYV", "fused chroma down"},
    {"SRGGB8", "XBGR32", BOTH (BYTES_TO_RGB)},
    {"SGRBG8", "XRGB32", BOTH (BYTES_TO_RGB)},
    {"SGBRG8", "RGBA32", BOTH (BYTES_TO_RGB)},
    {"SBGGR8", "BGR24", BOTH (BYTES_TO_RGB)},
    {"SGBRG10P", "BGR24", DEMOSAIC "RGB"},
    {"SBGGR10", "XRGB32", DEMOSAIC "RGB"},
    {"SRGGB12", "NV12", DEMOSAIC "Y'CbCr"},
    {"SGRBG10P", "YUYV", DEMOSAIC "Y'CbCr"},
    {"SGBRG12", "RGB48", "unpack, fused demosaic (bilinear), requantize, pack"},
    {"SBGGR16", "P010",
        "unpack, fused demosaic (bilinear), chroma down (linear), matrix, "
        "pack"},
    {"RGB48", "NV12", "unpack, " TO_YUV},
    {"RGB565", "UYVY", "unpack, " TO_YUV},
    {"GBR", "YUV420", "unpack, " TO_YUV},
    {"RBGA", "NV12", BOTH (TO_YUV)},
    {"RGB565", "RBGA", BOTH ("fused widen to RGB")},
    {"YUYV", "RBGA", BOTH (UP "matrix, fused pack")},
    {"SRGGB8", "RBGA", "unpack, fused demosaic (bilinear), fused pack"},
};

static const gchar *
steps_of (const Image *in, const Image *out, const V4l2PixSettings *settings)
{
  const gchar *plan =
      v4l2pix_converter_get_plan (configure (in, out, settings));

  return strstr (plan, ": read, ") + strlen (": read, ");
}

GST_START_TEST (test_plans)
{
  FOR_EACH (pair, pairs) {
    g_autoptr (Image) in = image_new (pair->from, 640, 16, 0);
    g_autoptr (Image) out = image_new (pair->to, 640, 16, 0);

    FOR_EACH_SET (set) {
      const gchar *wanted = set->vector_bytes ? pair->plan : pair->orc_plan;

      plan_with (set);
      if (wanted && G_BYTE_ORDER == G_LITTLE_ENDIAN &&
          strcmp (steps_of (in, out, NULL), wanted) != 0)
        report (in, out, NULL, "%s plans '%s', not '%s'", set->name,
            steps_of (in, out, NULL), wanted);
    }
  }
}
GST_END_TEST;

GST_START_TEST (test_sensor_settings_stay_in_the_one_pass)
{
  g_autoptr (Image) in = image_new ("SRGGB10P", 640, 16, 0);
  g_autoptr (Image) rgb = image_new ("XBGR32", 640, 16, 0);
  g_autoptr (Image) yuv = image_new ("NV12", 640, 16, 0);
  V4l2PixSettings settings = default_settings ();

  settings.black_level = 64;
  settings.auto_white_balance = TRUE;
  FOR_EACH_SET (set) {
    plan_with (set);
    if (set->vector_bytes == 0)
      continue;
    assert_equals_string (steps_of (in, rgb, &settings),
        "unpack, levels, fused demosaic (bilinear) to RGB");
    assert_equals_string (steps_of (in, yuv, &settings),
        "unpack, levels, fused demosaic (bilinear) to Y'CbCr");
  }
}
GST_END_TEST;

GST_START_TEST (test_sharp_demosaic_writes_rgb_itself)
{
  g_autoptr (Image) in = image_new ("SRGGB8", 640, 16, 0);
  g_autoptr (Image) out = image_new ("BGR24", 640, 16, 0);
  V4l2PixSettings settings = default_settings ();

  settings.demosaic = V4L2PIX_DEMOSAIC_SHARP;
  FOR_EACH_SET (set) {
    plan_with (set);
    if (set->vector_bytes > 0)
      assert_equals_string (steps_of (in, out, &settings),
          "unpack, fused demosaic (sharp) to RGB");
  }
}
GST_END_TEST;

static void
compare_with_staged (
    const Image *in, Image *out, const V4l2PixSettings *settings)
{
  static const V4l2PixFusedKernel none[V4L2PIX_FUSED_COUNT];
  static V4l2PixKernels staged;
  g_autoptr (GBytes) wanted = NULL;

  staged = v4l2pix_kernels_orc;
  staged.fused = none;
  plan_with (&staged);
  convert (in, out, settings);
  wanted = g_bytes_new (out->data, out->layout.size);
  FOR_EACH_SET (set) {
    plan_with (set);
    convert (in, out, settings);
    if (memcmp (g_bytes_get_data (wanted, NULL), out->data, out->layout.size) !=
        0)
      report (in, out, settings, "%s differs from the staged plan", set->name);
  }
}

/* Each bit of @variant turns one thing on. */
static void
check_variant (const Pair *pair, gint width, guint variant)
{
  V4l2PixSettings settings =
      variant & 1 ? box_settings () : default_settings ();
  const gint crop = variant & 2 ? 6 : 0, padding = variant & 4 ? 3 : 0;
  /* The rows in the middle of a tall picture are found in another way. */
  const gint height = width < 100 ? 44 : 8;
  g_autoptr (Image) in = image_new (pair->from, width + crop, height, padding);
  g_autoptr (Image) out = image_new (pair->to, width, height, padding);

  out->crop_x = crop / 3;
  /* A mosaic has no chroma to filter, so there these bits mean other things. */
  if (in->layout.format->model == V4L2PIX_MODEL_BAYER && variant & 1) {
    out->crop_x /= 2;
    settings.black_level = 9;
    settings.demosaic = variant >> 3 & 1;
  }
  if (variant & 4 && out->layout.format->model == V4L2PIX_MODEL_GREY)
    out->color.encoding = V4L2PIX_ENCODING_BT709;
  if (variant & 8)
    in->color.chroma_site = out->color.chroma_site =
        GST_VIDEO_CHROMA_SITE_MPEG2;
  if (variant & 16) {
    image_set_field (in, V4L2PIX_FIELD_INTERLACED);
    image_set_field (out, V4L2PIX_FIELD_INTERLACED);
  }
  fill_random (in->data, in->layout.size, variant);
  compare_with_staged (in, out, &settings);
}

GST_START_TEST (test_fused_plans_give_the_staged_bytes)
{
  /* Around one block and two, and around the chunks of ORC's chains. */
  static const gint widths[] = {64, 66, 126, 128, 131, 1024, 1026, 1100, 2110};
  guint n = 0;

  FOR_EACH (pair, pairs)
    for (guint variant = 0; variant < 32; variant++, n++) {
      if (!thinned_out ())
        check_variant (pair,
            widths[(n + n / 8 + n / 32) % G_N_ELEMENTS (widths)], variant);
    }
}
GST_END_TEST;

/* Bands of several threads start amid the picture, and the widest rows do not fit
 * a band kernel's. */
GST_START_TEST (test_bands_give_the_staged_bytes)
{
  static const gchar *const inputs[] = {
      "UYVY", "NV21", "YUV420", "NV16", "YUV422P"};
  static const gchar *const outputs[] = {"XBGR32", "ARGB32", "RGB24"};
  static const gint sizes[][2] = {
      {66, 1}, {64, 2}, {128, 3}, {190, 51}, {4094, 4}, {4096, 4}, {4098, 4}};
  V4l2PixSettings settings = default_settings ();
  guint n = 0;

  settings.n_threads = 2;
  FOR_EACH (from, inputs)
    FOR_EACH (to, outputs)
      for (guint i = 0; i < G_N_ELEMENTS (sizes); i++, n++) {
        const gint width = sizes[i][0], height = sizes[i][1],
                   crop = n % 3 ? 0 : 2;
        g_autoptr (Image) in = image_new (*from, width, height + 2 * crop, 0);
        g_autoptr (Image) out = image_new (*to, width, height, n % 2 ? 4 : 0);

        out->crop_y = crop;
        fill_random (in->data, in->layout.size, n);
        compare_with_staged (in, out, &settings);
      }
}
GST_END_TEST;

/* Planes without padding are run as one row, and long rows in streams. */
GST_START_TEST (test_streams_give_the_staged_bytes)
{
  static const gchar *const names[][2] = {{"YUYV", "UYVY"}, {"RGB24", "XBGR32"},
      {"YUV444M", "AYUV32"}, {"YUV420", "YVU420"}, {"NV12", "YUV420"},
      {"NV12", "NV21"}, {"P010", "NV12"}, {"UYVY", "GREY"}, {"YUYV", "GREY"},
      {"Y10", "Y16"}, {"Y10P", "Y16"}, {"AYUV64", "AYUV32"}};
  V4l2PixSettings settings = default_settings ();

  for (guint i = 0; i < 2 * G_N_ELEMENTS (names); i++) {
    g_autoptr (Image) in = image_new (names[i / 2][0], 724, 406, 0);
    g_autoptr (Image) out = image_new (names[i / 2][1], 724, 406, 0);

    settings.n_threads = 1 + i % 2;
    fill_random (in->data, in->layout.size, i);
    compare_with_staged (in, out, &settings);
  }
}
GST_END_TEST;

/* Everything else, since no other test reaches the emulated set. */
GST_START_TEST (test_every_format_gives_the_staged_bytes)
{
  g_autoptr (GPtrArray) names = list_formats (FALSE);

  for (guint i = 0; i < 2 * names->len; i++) {
    const gchar *from = names->pdata[i / 2],
                *to = names->pdata[(i * 37 + 11) % names->len];
    gint width = 130 + (gint) i % 3, height = 4;
    g_autoptr (Image) in = NULL;
    g_autoptr (Image) out = NULL;

    if (thinned_out ())
      continue;
    fit_size (from, to, &width, &height);
    in = image_new (from, width, height, 0);
    out = image_new (to, width, height, 0);
    if (i % 6 == 0)
      in->color.primaries = GST_VIDEO_COLOR_PRIMARIES_BT2020;
    fill_random (in->data, in->layout.size, i);
    compare_with_staged (in, out, NULL);
  }
}
GST_END_TEST;

GST_START_TEST (test_working_memory_at_4k)
{
  static const gchar *const formats[] = {
      "ARGB64", "A420", "SRGGB10P", "YUV410", "HSV24", "NV12"};
  V4l2PixSettings settings = default_settings ();

  settings.demosaic = V4L2PIX_DEMOSAIC_SHARP;
  settings.auto_levels = TRUE;
  FOR_EACH (from, formats)
    FOR_EACH (to, formats) {
      g_autoptr (Image) in = image_new (*from, 3840, 32, 0);
      g_autoptr (Image) out = image_new (*to, 3840, 32, 0);

      in->color.primaries = GST_VIDEO_COLOR_PRIMARIES_BT2020;
      FOR_EACH_SET (set) {
        gsize size;

        plan_with (set);
        size =
            v4l2pix_converter_get_scratch_size (configure (in, out, &settings));
        if (size >= 1 << 20)
          report (in, out, &settings, "%s needs %d KiB", set->name,
              (gint) (size >> 10));
      }
    }
}
GST_END_TEST;

static Suite *
fusion_suite (void)
{
  Suite *suite = suite_create ("fusion");
  TCase *tcase = add_sweep_case (suite);

  tcase_add_test (tcase, test_plans);
  tcase_add_test (tcase, test_sensor_settings_stay_in_the_one_pass);
  tcase_add_test (tcase, test_sharp_demosaic_writes_rgb_itself);
  tcase_add_test (tcase, test_fused_plans_give_the_staged_bytes);
  tcase_add_test (tcase, test_bands_give_the_staged_bytes);
  tcase_add_test (tcase, test_streams_give_the_staged_bytes);
  tcase_add_test (tcase, test_every_format_gives_the_staged_bytes);
  tcase_add_test (tcase, test_working_memory_at_4k);
  return suite;
}

GST_CHECK_MAIN (fusion);
