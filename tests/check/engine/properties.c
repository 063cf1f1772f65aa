/* Seeded random conversions whose bytes must not depend on how they are run.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "kernels/kernels.h"
#include "support/sweep.h"

#include <string.h>

#define N_TRIALS 1500

typedef struct
{
  GRand *rand;
  Image *in, *out;
  V4l2PixSettings settings;
} Trial;

static gint
pick (const Trial *trial, gint n)
{
  return g_rand_int_range (trial->rand, 0, n);
}

/* Half the time a format that has fused kernels. */
static const gchar *
pick_format (const Trial *trial, const GPtrArray *names)
{
  static const gchar *const common[] = {"XBGR32", "RGBA32", "BGR24", "YUYV",
      "UYVY", "NV12", "NV21", "YUV420", "NV16", "GREY", "P010", "SRGGB8",
      "SGRBG10", "SBGGR10P", "SGBRG12P"};

  return pick (trial, 2) ? common[pick (trial, G_N_ELEMENTS (common))]
                         : names->pdata[pick (trial, names->len)];
}

static void
pick_color (const Trial *trial, Image *image)
{
  const RefFormat *format = image->geometry.format;
  V4l2PixColor *color = &image->color;

  if (format->model == REF_YUV && pick (trial, 2))
    color->encoding = V4L2PIX_ENCODING_BT601 + pick (trial, 8);
  if (format->model != REF_HSV && pick (trial, 4) == 0)
    color->limited_range = format->model != REF_YUV;
  if (pick (trial, 3) == 0)
    color->chroma_site = 2 * pick (trial, 4);
  if (pick (trial, 24) == 0)
    color->transfer = pick (trial, V4L2PIX_TRANSFER_COUNT);
  if (pick (trial, 24) == 0)
    color->primaries = pick (trial, GST_VIDEO_COLOR_PRIMARIES_EBU3213 + 1);
  color->premultiplied = format->depth[REF_ALPHA] && pick (trial, 6) == 0;
}

static void
pick_settings (Trial *trial)
{
  V4l2PixSettings *settings = &trial->settings;

  *settings = pick (trial, 2) ? box_settings () : default_settings ();
  settings->demosaic = pick (trial, 2);
  settings->view = pick (trial, 2);
  settings->alpha = pick (trial, 2) ? 1 : 0.3;
  settings->auto_levels = pick (trial, 8) == 0;
  settings->auto_white_balance = pick (trial, 8) == 0;
  if (pick (trial, 4) == 0) {
    settings->black_level = pick (trial, 8);
    settings->red_gain = 1.7;
  }
  settings->kernels = "orc";
  settings->n_threads = 1;
}

static void
start_trial (Trial *trial, guint32 seed, const GPtrArray *names)
{
  const gchar *from, *to;
  gint width, height, in_width, in_height;

  trial->rand = g_rand_new_with_seed (seed);
  from = pick_format (trial, names);
  to = pick_format (trial, names);
  width = (1 + pick (trial, 100)) * (1 + pick (trial, 2));
  height = 1 + pick (trial, 48);
  fit_size (from, to, &width, &height);
  in_width = width + (pick (trial, 4) ? 0 : pick (trial, 40));
  in_height = height + (in_width > width ? pick (trial, 9) : 0);
  fit_size (from, from, &in_width, &in_height);

  trial->in = image_new (from, in_width, in_height, 0);
  trial->out = image_new (to, width, height, 0);
  trial->out->crop_x = pick (trial, in_width - width + 1);
  trial->out->crop_y = pick (trial, in_height - height + 1);
  if (in_height == height && height > 1 && pick (trial, 6) == 0) {
    image_set_field (trial->in, V4L2PIX_FIELD_INTERLACED);
    image_set_field (trial->out, V4L2PIX_FIELD_INTERLACED);
  }
  pick_color (trial, trial->in);
  pick_color (trial, trial->out);
  pick_settings (trial);
  fill_random (trial->in->data, trial->in->layout.size, seed);
}

/* Each run is the first frame that the automatic settings see. */
static void
run_afresh (const Trial *trial, const Image *in, Image *out)
{
  if (trial->settings.auto_levels || trial->settings.auto_white_balance)
    drop_converter ();
  convert (in, out, &trial->settings);
}

static void
run_trials (void (*check) (Trial *trial), guint32 first_seed)
{
  g_autoptr (GPtrArray) names = list_formats (TRUE);

  for (guint32 i = 0; i < N_TRIALS; i++) {
    Trial trial;

    if (thinned_out ())
      continue;
    start_trial (&trial, first_seed + i, names);
    run_afresh (&trial, trial.in, trial.out);
    check (&trial);
    image_free (trial.in);
    image_free (trial.out);
    g_rand_free (trial.rand);
  }
}

static Image *
new_like (const Image *model, gint padding)
{
  const V4l2PixLayout *layout = &model->layout;
  Image *image =
      image_new (layout->format->name, layout->width, layout->height, padding);

  image_set_field (image, layout->field);
  image->color = model->color;
  image->crop_x = model->crop_x;
  image->crop_y = model->crop_y;
  return image;
}

static void
check_sets_and_threads (Trial *trial)
{
  g_autoptr (Image) other = new_like (trial->out, 0);

  /* A set that the processor lacks falls back. */
  for (guint rank = 0; v4l2pix_kernels_nth_name (rank); rank++) {
    trial->settings.kernels = v4l2pix_kernels_nth_name (rank);
    trial->settings.n_threads = pick (trial, 8);
    run_afresh (trial, trial->in, other);
    if (!image_equal (other, trial->out))
      report (
          trial->in, other, &trial->settings, "differs from one ORC thread");
  }
}

GST_START_TEST (test_any_kernel_set_and_thread_count)
{
  run_trials (check_sets_and_threads, 0);
}
GST_END_TEST;

/* The same codes in padded rows, with zeros between them. */
static Image *
restride (const Image *image, gint padding)
{
  g_autoptr (RefPicture) codes = ref_read (&image->geometry, image->data);
  Image *padded = new_like (image, padding);

  ref_write (&padded->geometry, codes, padded->data);
  return padded;
}

static void
check_strides (Trial *trial)
{
  g_autoptr (Image) in = restride (trial->in, 1 + pick (trial, 70));
  g_autoptr (Image) out = new_like (trial->out, 1 + pick (trial, 70));
  g_autoptr (RefPicture) wanted = image_read (trial->out);
  g_autoptr (RefPicture) got = NULL;

  trial->settings.kernels = NULL;
  run_afresh (trial, in, out);
  got = image_read (out);
  check_same_samples (in, out, got, wanted, 0);
}

GST_START_TEST (test_any_stride)
{
  run_trials (check_strides, N_TRIALS);
}
GST_END_TEST;

static gboolean
hold_the_same (const RefFormat *a, const RefFormat *b)
{
  return a->model == b->model && a->across == b->across && a->down == b->down &&
      a->coding == b->coding && !memcmp (a->depth, b->depth, sizeof a->depth) &&
      !memcmp (&a->mosaic, &b->mosaic, sizeof a->mosaic);
}

/* A frame goes through every format that can hold it, illegal codes and all. */
GST_START_TEST (test_repacking_is_exact)
{
  g_autoptr (GPtrArray) names = list_formats (TRUE);

  for (guint i = 0; i < names->len; i++) {
    g_autoptr (Image) image = image_new (names->pdata[i], 80, 16, i % 4);
    g_autoptr (RefPicture) wanted = NULL;

    image_randomize (image, i);
    wanted = image_read (image);
    for (guint j = 1; j <= names->len; j++) {
      const gchar *name = names->pdata[(i + j) % names->len];
      g_autoptr (RefPicture) got = NULL;
      Image *next;

      if (!hold_the_same (ref_format (name), wanted->format) || thinned_out ())
        continue;
      next = image_new (name, 80, 16, j % 4);
      convert (image, next, NULL);
      got = image_read (next);
      check_same_samples (image, next, got, wanted, 0);
      image_free (image);
      image = next;
    }
  }
}
GST_END_TEST;

/* MT2110T keeps bits of four rows in one byte, and a second field can start
 * among those rows. The race is too rare to see, so this reads the plan. */
GST_START_TEST (test_threads_never_share_a_byte)
{
  static const struct
  {
    const gchar *format;
    V4l2PixField field;
    const gchar *threads;
  } cases[] = {{"MT2110T", V4L2PIX_FIELD_SEQ_TB, " 1 thread:"},
      {"MT2110T", V4L2PIX_FIELD_SEQ_BT, " 1 thread:"},
      {"MT2110T", V4L2PIX_FIELD_INTERLACED, " 4 threads:"},
      {"MT2110T", V4L2PIX_FIELD_NONE, " 4 threads:"},
      {"MT2110R", V4L2PIX_FIELD_SEQ_TB, " 4 threads:"}};
  V4l2PixSettings settings = default_settings ();

  settings.n_threads = 4;
  FOR_EACH (test, cases) {
    g_autoptr (Image) in = image_new ("P010", 32, 132, 0);
    g_autoptr (Image) out = image_new (test->format, 32, 132, 0);
    const gchar *plan;

    image_set_field (in, test->field);
    image_set_field (out, test->field);
    plan = v4l2pix_converter_get_plan (configure (in, out, &settings));
    fail_unless (strstr (plan, test->threads), "%s", plan);
    check_random (in, out, &settings);
  }
}
GST_END_TEST;

static Suite *
properties_suite (void)
{
  Suite *suite = suite_create ("properties");
  TCase *tcase = add_sweep_case (suite);

  tcase_add_test (tcase, test_any_kernel_set_and_thread_count);
  tcase_add_test (tcase, test_any_stride);
  tcase_add_test (tcase, test_repacking_is_exact);
  tcase_add_test (tcase, test_threads_never_share_a_byte);
  return suite;
}

GST_CHECK_MAIN (properties);
