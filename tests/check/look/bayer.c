/* look=natural on rendered scenes, through model sensors.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <math.h>

#include "reference/color.h"
#include "reference/light.h"
#include "rig.h"

#define NATURAL "look=natural"
/* The side of the square that is read in each patch. */
#define SPOT 11

static const Sensor sensors[] = {
    {"RGGB", 12, 256, 4095, 0.7, 1.9, 1.6, 0.3, 8000},
    /* A lamp, and shade. */
    {"GRBG", 10, 64, 1023, 0.6, 1.25, 2.7, 0.33, 6000},
    {"BGGR", 12, 168, 4095, 0.8, 2.4, 1.3, 0.28, 12000},
    /* No pedestal, and a high one. */
    {"GBRG", 10, 0, 1023, 0.7, 1.6, 1.5, 0.3, 8000},
    {"RGGB", 14, 2048, 15500, 0.7, 2.0, 1.5, 0.3, 20000},
    /* Three stops too dark. */
    {"BGGR", 16, 3200, 65535, 0.1, 1.7, 1.9, 0.32, 20000},
};
static const gdouble walls[][3] = {
    {0.5, 0.5, 0.5}, {0.2, 0.45, 0.1}, {0.55, 0.4, 0.25}, {0.5, 0.1, 0.1}};

static gdouble
to_light (guint8 code)
{
  return ref_to_light (ref_curve ("srgb"), code / 255.0);
}

static void
to_lab (const gdouble rgb[3], gdouble scale, gdouble lab[3])
{
  /* sRGB to XYZ, as shares of white. */
  static const gdouble rows[3][3] = {{0.4339, 0.3762, 0.1899},
      {0.2126, 0.7152, 0.0722}, {0.0177, 0.1095, 0.8728}};
  gdouble f[3];

  for (gint i = 0; i < 3; i++) {
    const gdouble t = scale *
        (rows[i][0] * rgb[0] + rows[i][1] * rgb[1] + rows[i][2] * rgb[2]);

    f[i] = t > 0.008856 ? cbrt (t) : 7.787 * t + 16 / 116.0;
  }
  lab[0] = 116 * f[1] - 16;
  lab[1] = 500 * (f[0] - f[1]);
  lab[2] = 200 * (f[1] - f[2]);
}

/* The middle of one of the chart's patches, in the scene and in a picture. */
typedef struct
{
  gdouble wanted[3], got[3];
} Patch;

static Patch
read_patch (const Scene *scene, const guint8 *picture, gint index)
{
  const gint middle = scene_find_patch (scene, index);
  Patch patch = {{0}};

  for (gint i = 0; i < SPOT * SPOT; i++) {
    const gint at =
        middle + (i / SPOT - SPOT / 2) * scene->width + i % SPOT - SPOT / 2;

    for (gint c = 0; c < 3; c++) {
      patch.wanted[c] += scene->rgb[at][c] / (SPOT * SPOT);
      patch.got[c] += to_light (picture[3 * at + c]) / (SPOT * SPOT);
    }
  }
  return patch;
}

/* The mean CIE76 error of the colours, their chroma as a share of the true one,
 * and the largest chroma of a grey, all after exposure is taken out. */
typedef struct
{
  gdouble error, chroma, cast, stops;
} Score;

static Score
score_chart (const Scene *scene, const guint8 *picture)
{
  const Patch grey = read_patch (scene, picture, SCENE_COLORS + 2);
  Score score = {.stops = log2 (grey.got[1] / grey.wanted[1])};
  gdouble true_chroma = 0;

  for (gint i = 0; i < SCENE_PATCHES; i++) {
    const Patch patch = read_patch (scene, picture, i);
    gdouble got[3], wanted[3];

    to_lab (patch.got, exp2 (-score.stops), got);
    to_lab (patch.wanted, 1, wanted);
    /* The white patch may clip. */
    if (i == SCENE_COLORS)
      continue;
    if (i > SCENE_COLORS) {
      score.cast = MAX (score.cast, hypot (got[1], got[2]));
      continue;
    }
    score.error += hypot (got[0] - wanted[0],
                       hypot (got[1] - wanted[1], got[2] - wanted[2])) /
        SCENE_COLORS;
    score.chroma += hypot (got[1], got[2]);
    true_chroma += hypot (wanted[1], wanted[2]);
  }
  score.chroma /= true_chroma;
  return score;
}

static guint8 *
develop (GstV4l2PixConverter *converter, const Sensor *sensor,
    const Scene *scene, guint32 seed)
{
  g_autofree guint16 *codes = sensor_capture (sensor, scene, seed);

  return convert (converter, codes, (gsize) scene->width * scene->height);
}

/* The wall is half of the picture, so a coloured one would mislead grey world.
 * A pale blue one is left out: under a lamp, it looks like grey in daylight. */
GST_START_TEST (test_colors_come_back)
{
  g_autofree Scene *scene = scene_render (2 * WIDTH, 2 * HEIGHT, walls[__i__]);

  FOR_EACH (sensor, sensors) {
    g_autofree gchar *format = g_strdup_printf (
        "S%s%d, width=384, height=256", sensor->mosaic, sensor->depth);
    g_autoptr (GstV4l2PixConverter) converter =
        new_converter (format, "RGB24, width=384, height=256", NATURAL);
    g_autofree guint8 *picture = develop (converter, sensor, scene, 1);
    const Score score = score_chart (scene, picture);


    fail_unless (score.error <= 8 && fabs (score.chroma - 1) <= 0.15 &&
            score.cast <= 6 && fabs (score.stops) <= 1,
        "%s: error %.1f, chroma %.2f, cast %.1f, %.2f stops", format,
        score.error, score.chroma, score.cast, score.stops);
  }
}
GST_END_TEST;

/* A percentile of the samples would lie above it, and tint the shadows. */
GST_START_TEST (test_auto_levels_find_the_pedestal)
{
  FOR_EACH (sensor, sensors) {
    g_autoptr (GstV4l2PixConverter) converter =
        measure_scene (sensor, "auto-levels=true, auto-white-balance=true");
    const gdouble span =
        sensor->exposure * (sensor->saturation - sensor->pedestal);
    const gdouble error =
        (measured (converter, "black-level") - sensor->pedestal) / span;

    /* The black ball reflects at least 0.0045. */
    fail_unless (error > -0.01 && error < 0.002, "%d is off by %g",
        sensor->pedestal, error);
  }
}
GST_END_TEST;

/* In a red flower, the darkest cells still have blue above the pedestal. */
GST_START_TEST (test_colored_shadows_are_not_black)
{
  g_autofree Scene *scene = scene_render (WIDTH, HEIGHT, grey_wall);
  g_autoptr (GstV4l2PixConverter) converter =
      new_converter ("SRGGB12", "RGB24", NATURAL);
  Sensor sensor = usual_sensor;

  sensor.pedestal = 100;
  sensor.electrons = 100000;
  for (gint i = 0; i < PIXELS; i++) {
    for (gint c = 0; c < 3; c++)
      scene->rgb[i][c] =
          i < PIXELS / 4 ? (c == 0) * 0.3 : MAX (scene->rgb[i][c], 0.2);
  }
  g_free (develop (converter, &sensor, scene, 1));
  /* Blue is at 138 there. */
  assert_near (measured (converter, "black-level"), 100, 15);
}
GST_END_TEST;

/* Green saturates first, so the gains would make highlights pink. */
GST_START_TEST (test_clipped_highlights_are_white)
{
  static const gdouble gains[][2] = {{1.9, 1.6}, {0.85, 3.2}};
  static const gint saturations[] = {4095, 3500};
  g_autofree Scene *scene = scene_render (WIDTH, HEIGHT, grey_wall);
  Sensor sensor = usual_sensor;

  /* A window. */
  for (gint i = 0; i < 3 * 30 * WIDTH; i++)
    scene->rgb[i / 3][i % 3] = 2.5;
  FOR_EACH (gain, gains)
    FOR_EACH (saturation, saturations) {
      g_autoptr (GstV4l2PixConverter) converter =
          new_converter ("SRGGB12", "RGB24", NATURAL);
      g_autofree guint8 *picture = NULL;

      sensor.red_gain = (*gain)[0];
      sensor.blue_gain = (*gain)[1];
      sensor.saturation = *saturation;
      picture = develop (converter, &sensor, scene, 1);
      for (gint i = 0; i < 3 * 28 * WIDTH; i++)
        assert_near (picture[i], 255, 1);
    }
}
GST_END_TEST;

GST_START_TEST (test_edges_that_are_not_picture)
{
  g_autoptr (GstV4l2PixConverter) clean =
      measure_scene (&usual_sensor, NATURAL);
  g_autoptr (GstV4l2PixConverter) spoilt =
      new_converter ("SRGGB12", "RGB24", NATURAL);
  g_autofree Scene *scene = scene_render (WIDTH, HEIGHT, grey_wall);
  g_autofree guint16 *codes = sensor_capture (&usual_sensor, scene, 1);

  for (gint i = 0; i < PIXELS; i++) {
    if (i < 4 * WIDTH)
      codes[i] = i % 3 ? 0 : 4095;
    if (i % WIDTH >= WIDTH - 6)
      codes[i] = 0;
  }
  g_free (convert (spoilt, codes, PIXELS));
  assert_near (
      measured (spoilt, "black-level"), measured (clean, "black-level"), 0);
  assert_near (
      measured (spoilt, "white-level"), measured (clean, "white-level"), 0);
}
GST_END_TEST;

GST_START_TEST (test_stated_values_win)
{
  static const struct
  {
    const gchar *options, *name;
    gdouble value;
  } cases[] = {
      {NATURAL ", black-level=0", "black-level", 0},
      {"auto-levels=true, black-level=100", "black-level", 100},
      {"auto-levels=true, white-level=2000", "white-level", 2000},
      {NATURAL ", auto-levels=false", "white-level", 4095},
      {NATURAL ", red-gain=1", "red-gain", 1},
      {NATURAL ", blue-gain=3", "blue-gain", 3},
      {NATURAL ", auto-white-balance=false", "blue-gain", 1},
  };

  FOR_EACH (test, cases) {
    g_autoptr (GstV4l2PixConverter) converter =
        measure_scene (&usual_sensor, test->options);

    assert_near (measured (converter, test->name), test->value, 0);
  }
}
GST_END_TEST;

GST_START_TEST (test_the_label_does_not_matter)
{
  static const gchar *const labels[] = {"SRGGB12, colorspace=raw",
      "SRGGB12, colorspace=rec709, quantization=limited"};
  g_autofree Scene *scene = scene_render (WIDTH, HEIGHT, grey_wall);
  g_autoptr (GstV4l2PixConverter) plain =
      new_converter ("SRGGB12", "RGB24", NATURAL);
  g_autofree guint8 *wanted = develop (plain, &usual_sensor, scene, 1);

  FOR_EACH (label, labels) {
    g_autoptr (GstV4l2PixConverter) converter =
        new_converter (*label, "RGB24", NATURAL);
    g_autofree guint8 *got = develop (converter, &usual_sensor, scene, 1);

    fail_if (memcmp (got, wanted, 3UL * PIXELS), "%s differs", *label);
  }
}
GST_END_TEST;

static gboolean
values_change (GstV4l2PixConverter *converter, const Sensor *sensor,
    const Scene *scene, guint32 seed)
{
  g_autoptr (GstStructure) before =
      gst_v4l2pix_converter_get_measured (converter);
  g_autoptr (GstStructure) after = NULL;

  g_free (develop (converter, sensor, scene, seed));
  after = gst_v4l2pix_converter_get_measured (converter);
  return !gst_structure_is_equal (before, after);
}

GST_START_TEST (test_a_still_scene_does_not_pump)
{
  g_autofree Scene *scene = scene_render (WIDTH, HEIGHT, walls[__i__]);
  g_autoptr (GstV4l2PixConverter) converter =
      new_converter ("SRGGB12", "RGB24", NATURAL);
  Sensor noisy = usual_sensor;

  noisy.electrons = 1000;
  for (guint frame = 0; frame < 100; frame++)
    fail_if (values_change (converter, &noisy, scene, frame) && frame >= 40,
        "frame %u moves", frame);
}
GST_END_TEST;

GST_START_TEST (test_values_follow_the_light_smoothly)
{
  static const gchar *const names[] = {"white-level", "red-gain", "blue-gain"};
  static const Sensor evening = {
      "RGGB", 12, 256, 4095, 0.3, 1.3, 2.6, 0.3, 8000};
  g_autofree Scene *scene = scene_render (WIDTH, HEIGHT, grey_wall);
  g_autoptr (GstV4l2PixConverter) goal = measure_scene (&evening, NATURAL);

  FOR_EACH (name, names) {
    g_autoptr (GstV4l2PixConverter) converter =
        measure_scene (&usual_sensor, NATURAL);
    const gdouble way = measured (converter, *name) - measured (goal, *name);
    gdouble left = 1;

    for (guint frame = 0; frame < 30; frame++) {
      const gdouble before = left;

      g_free (develop (converter, &evening, scene, 1));
      left = (measured (converter, *name) - measured (goal, *name)) / way;
      fail_unless (left <= before && before - left < 0.3,
          "%s goes from %g to %g of the way", *name, before, left);
    }
    assert_near (left, 0, 0.02);
  }
}
GST_END_TEST;

GST_START_TEST (test_a_lost_frame_changes_nothing)
{
  static const Sensor dead = {"RGGB", 12, 0, 0, 0, 1, 1, 0, 1};
  g_autofree Scene *scene = scene_render (WIDTH, HEIGHT, grey_wall);
  g_autoptr (GstV4l2PixConverter) converter =
      measure_scene (&usual_sensor, NATURAL);

  fail_if (values_change (converter, &dead, scene, 1));
}
GST_END_TEST;

/* With the lens covered there is only noise, which must not fill the range. */
GST_START_TEST (test_darkness_stays_dark)
{
  g_autofree Scene *scene = scene_render (WIDTH, HEIGHT, grey_wall);
  g_autoptr (GstV4l2PixConverter) converter =
      new_converter ("SRGGB12", "GREY", NATURAL);
  g_autofree guint8 *picture = NULL;
  Sensor covered = usual_sensor;
  gdouble mean = 0;

  covered.exposure = 0;
  covered.electrons = 1000;
  picture = develop (converter, &covered, scene, 1);
  for (gint i = 0; i < PIXELS; i++)
    mean += picture[i] / (gdouble) PIXELS;
  assert_near (mean, 0, 40);
}
GST_END_TEST;

/* The lamp is 3 % of the picture, and 25 times as bright as the wall. */
GST_START_TEST (test_a_lamp_does_not_darken_the_room)
{
  g_autofree Scene *scene = scene_render (WIDTH, HEIGHT, grey_wall);
  g_autoptr (GstV4l2PixConverter) converter =
      new_converter ("SRGGB12", "GREY", NATURAL);
  g_autofree guint8 *picture = NULL;

  for (gint i = 0; i < PIXELS; i++) {
    const gboolean is_lamp =
        ABS (i % WIDTH - 24) < 14 && ABS (i / WIDTH - 30) < 14;

    for (gint c = 0; c < 3; c++)
      scene->rgb[i][c] = is_lamp ? 1.25 : scene->rgb[i][c] / 10;
  }
  picture = develop (converter, &usual_sensor, scene, 1);
  /* A tenth of white. With the lamp as white, it would be 55. */
  assert_near (picture[WIDTH + 20], 89, 10);
}
GST_END_TEST;

/* Shows grey under two lights. The cold one gets a red gain of 2.7; this tells
 * whether the balance has left it. */
static gboolean
leaves_cold_light (GstV4l2PixConverter *converter, gdouble warm, gint frames)
{
  static const gdouble lights[2][3] = {{0.16, 0.3, 0.5}, {1.9, 1, 0.4}};
  g_autofree Scene *scene = scene_render (WIDTH, HEIGHT, grey_wall);

  for (gint i = 0; i < 3 * PIXELS; i++)
    scene->rgb[i / 3][i % 3] =
        i / 3 % WIDTH < WIDTH / 2 ? lights[0][i % 3] : warm * lights[1][i % 3];
  for (gint frame = 0; frame < frames; frame++)
    g_free (develop (converter, &usual_sensor, scene, 1));
  return measured (converter, "red-gain") < 2.4;
}

GST_START_TEST (test_two_lights_do_not_take_turns)
{
  gdouble below = 0.05, above = 1;
  g_autoptr (GstV4l2PixConverter) video =
      new_converter ("SRGGB12", "RGB24", NATURAL);

  /* Finds the brightness at which a single picture tips over. */
  while (above > 1.02 * below) {
    g_autoptr (GstV4l2PixConverter) still =
        new_converter ("SRGGB12", "RGB24", NATURAL);
    const gdouble middle = sqrt (below * above);

    *(leaves_cold_light (still, middle, 1) ? &above : &below) = middle;
  }
  fail_unless (below > 0.05 && above < 1, "it tips at %g", below);
  fail_if (leaves_cold_light (video, below, 1));
  fail_if (leaves_cold_light (video, above, 30));
}
GST_END_TEST;

static Suite *
bayer_suite (void)
{
  Suite *suite = suite_create ("look-bayer");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_loop_test (tcase, test_colors_come_back, 0, G_N_ELEMENTS (walls));
  tcase_add_test (tcase, test_auto_levels_find_the_pedestal);
  tcase_add_test (tcase, test_colored_shadows_are_not_black);
  tcase_add_test (tcase, test_clipped_highlights_are_white);
  tcase_add_test (tcase, test_edges_that_are_not_picture);
  tcase_add_test (tcase, test_stated_values_win);
  tcase_add_test (tcase, test_the_label_does_not_matter);
  tcase_add_loop_test (tcase, test_a_still_scene_does_not_pump, 0, 2);
  tcase_add_test (tcase, test_values_follow_the_light_smoothly);
  tcase_add_test (tcase, test_a_lost_frame_changes_nothing);
  tcase_add_test (tcase, test_darkness_stays_dark);
  tcase_add_test (tcase, test_a_lamp_does_not_darken_the_room);
  tcase_add_test (tcase, test_two_lights_do_not_take_turns);
  return suite;
}

GST_CHECK_MAIN (bayer);
