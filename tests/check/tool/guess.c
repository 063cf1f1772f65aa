/* Tests guessing a dump's layout, and its stride alone.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <gst/check/gstcheck.h>
#include <math.h>

#include "format/lookup.h"
#include "tool/guess/guess.h"
#include "tool/guess/stride.h"

#define WIDTH 120
#define HEIGHT 80

/* Soft shapes with a little grain, tinted differently in each component. */
static gdouble
scene (
    const V4l2PixFormat *format, guint component, gint x, gint y, GRand *rand)
{
  static const gchar colours[] = "RGB";
  gdouble light = 0.45 + 0.2 * sin (x / 9.0 + 2 * sin (y / 13.0)) +
      0.2 * cos (y / 7.0 + x * x / 900.0) + g_rand_double (rand) / 80;

  if (format->mosaic)
    component = strchr (colours, format->mosaic[y % 2 * 2 + x % 2]) - colours;
  if (format->model == V4L2PIX_MODEL_YUV && component > 0)
    return 0.35 + 0.1 * component + 0.05 * sin (x / 11.0 + y / 8.0 + component);
  return light * (1.1 - 0.25 * component);
}

static void
draw_row (
    guint8 *row, const V4l2PixLayout *layout, guint plane, gint y, GRand *rand)
{
  const V4l2PixFormat *format = layout->format;
  const V4l2PixTraits *traits = v4l2pix_format_traits (format);
  guint pixels = traits->plane[plane].group_pixels;
  V4l2PixGroup group;

  v4l2pix_group_parse (
      &group, format->planes, plane, layout->sample_shift, layout->packing);
  for (guint x = 0; x < WIDTH; x += pixels, row += group.bytes) {
    guint seen[V4L2PIX_MAX_COMPONENTS] = {0};

    memcpy (row, group.fill, group.bytes);
    for (guint s = 0; s < group.n_samples; s++) {
      const V4l2PixSample *sample = &group.samples[s];
      guint value =
          (guint) ldexp (scene (format, sample->component,
                             (gint) (x + seen[sample->component]++),
                             y * (gint) traits->plane[plane].row_height, rand),
              sample->depth);

      for (guint k = 0; k < sample->depth; k++)
        row[sample->bit[k] / 8] |= (value >> (sample->depth - 1 - k) & 1)
            << sample->bit[k] % 8;
    }
  }
}

/* Padding is noise. The caller frees the data. */
static V4l2PixFileHead
make_file (const gchar *name, gint stride, gint shift, guint frames)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  V4l2PixLayout layout;
  guint8 *data;
  gsize size;

  v4l2pix_layout_init (&layout, v4l2pix_format_from_name (name), WIDTH, HEIGHT);
  layout.sample_shift = shift;
  fail_unless (
      v4l2pix_layout_resolve (&layout, &(V4l2PixPlaneLayout){stride}, NULL));
  size = frames * layout.size;
  data = g_malloc (size);
  for (gsize i = 0; i < size; i++)
    data[i] = g_rand_int (rand);
  for (guint8 *frame = data; frame < data + size; frame += layout.size) {
    for (guint p = 0; p < layout.n_planes; p++) {
      for (gint y = 0; y < v4l2pix_layout_rows (&layout, p); y++)
        draw_row (frame + layout.offset[p] + (gsize) y * layout.stride[p],
            &layout, p, y, rand);
    }
  }
  return (V4l2PixFileHead){data, size, size};
}

GST_START_TEST (test_guess)
{
  static const struct
  {
    const gchar *format;
    gint stride, shift;
    guint frames;
  } cases[] = {
      {"YUYV", 250, V4L2PIX_OWN_SHIFT, 1},
      {"UYVY", 240, V4L2PIX_OWN_SHIFT, 2},
      {"NV12", 128, V4L2PIX_OWN_SHIFT, 2},
      {"YUV420", 160, V4L2PIX_OWN_SHIFT, 1},
      {"RGB24", 367, V4L2PIX_OWN_SHIFT, 1},
      {"RGB565", 256, V4L2PIX_OWN_SHIFT, 1},
      {"GREY", 133, V4L2PIX_OWN_SHIFT, 1},
      {"Y12", 256, V4L2PIX_OWN_SHIFT, 1},
      {"SRGGB10", 256, 6, 1},
      {"SGRBG10P", 160, V4L2PIX_OWN_SHIFT, 1},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    V4l2PixFileHead head = make_file (
        cases[i].format, cases[i].stride, cases[i].shift, cases[i].frames);

    for (gint known = 0; known < 2; known++) {
      V4l2PixGuess guess;

      fail_unless (
          v4l2pix_guess (&head, known * WIDTH, known * HEIGHT, &guess, 1));
      assert_equals_string (guess.layout.format->name, cases[i].format);
      assert_equals_int (guess.layout.stride[0], cases[i].stride);
      assert_equals_int (guess.layout.sample_shift, cases[i].shift);
      assert_equals_int (guess.layout.width, WIDTH);
      assert_equals_int (guess.layout.height, HEIGHT);
    }
    g_free ((gpointer) head.data);
  }
}
GST_END_TEST;

GST_START_TEST (test_nothing_to_guess)
{
  static const guint8 blank[4096];
  V4l2PixFileHead head = {blank, sizeof blank, sizeof blank};
  V4l2PixGuess guess;

  assert_equals_int (v4l2pix_guess (&head, 0, 0, &guess, 1), 0);
  assert_equals_int (v4l2pix_guess (&head, 640, 480, &guess, 1), 0);
  assert_equals_int (v4l2pix_guess (&(V4l2PixFileHead){0}, 1, 1, &guess, 1), 0);
}
GST_END_TEST;

/* @size is what is left of the frames, or 0 for all. @said is part of the note
 * or error, if there should be one. Returns the stride, or -1. */
static gint
infer (gint stride, guint frames, gsize size, const gchar *said)
{
  V4l2PixFileHead head = make_file ("GREY", stride, V4L2PIX_OWN_SHIFT, frames);
  g_autoptr (GError) error = NULL;
  g_autofree gchar *note = NULL;
  const gchar *message;
  V4l2PixLabel label;

  v4l2pix_label_init (&label);
  label.format = v4l2pix_format_from_name ("GREY");
  label.width = WIDTH;
  label.height = HEIGHT;
  if (size)
    head.file_size = head.size = size;
  v4l2pix_infer_stride (&head, &label, &note, &error);
  message = error ? error->message : note;
  fail_unless (said ? message && strstr (message, said) : !message, "%s",
      GST_STR_NULL (message));
  g_free ((gpointer) head.data);
  return error ? -1 : (gint) label.plane_layout.bytesperline;
}

GST_START_TEST (test_infer_stride)
{
  assert_equals_int (infer (120, 6, 0, NULL), 0);
  assert_equals_int (infer (136, 1, 0, "using --bytesperline 136"), 136);
  /* Two frames with a stride of 204 are as long, but their rows do not match. */
  assert_equals_int (infer (136, 3, 0, "3 frames with padded rows"), 136);
  assert_equals_int (infer (137, 3, 0, "3 frames"), 137);
  assert_equals_int (infer (293, 1, 0, "293"), 293);
  /* The last row lacks its padding. */
  assert_equals_int (infer (137, 1, 137 * 79 + 120, "137"), 137);
  /* One and a half frames are not one with a stride of 180. */
  assert_equals_int (infer (120, 2, 14400, NULL), 0);
  /* Four padded frames are as long as five without padding. */
  assert_equals_int (infer (150, 4, 0, "using --bytesperline 150"), 150);
}
GST_END_TEST;

static Suite *
guess_suite (void)
{
  Suite *suite = suite_create ("guess");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_guess);
  tcase_add_test (tcase, test_nothing_to_guess);
  tcase_add_test (tcase, test_infer_stride);
  return suite;
}

GST_CHECK_MAIN (guess);
