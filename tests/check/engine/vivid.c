/* Every frame from the kernel's vivid driver, against the driver's own RGB.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/colorimetry.h"
#include "support/sweep.h"
#include "vivid/vivid.h"

#include <math.h>
#include <string.h>

/* The driver cuts bits off at several steps. In codes of at most 8 bits. */
#define DRIVER_ERROR 2.0
#define DEEP_GREY_ERROR 2.6

static Image *
new_like (const VividFrame *frame)
{
  const struct v4l2_pix_format *pix = &frame->pix;
  V4l2PixColorimetry colorimetry = {pix->colorspace, pix->xfer_func,
      pix->ycbcr_enc, pix->hsv_enc, pix->quantization};
  gint least = ref_format (frame->format)->group[0].bytes * pix->width /
      ref_format (frame->format)->group[0].samples[0];
  Image *image = image_new (
      frame->format, pix->width, pix->height, pix->bytesperline - least);
  V4l2PixModel model = image->layout.format->model;

  assert_equals_int_hex (image->layout.format->fourcc, pix->pixelformat);
  if (frame->n_buffers > 1)
    image_set_strides (image, frame->stride);
  image_set_field (image, pix->field);
  image->color = v4l2pix_color_from_v4l2 (&colorimetry, model);
  /* Whatever the driver says of it. */
  if (model == V4L2PIX_MODEL_GREY) {
    image->color.encoding = V4L2PIX_ENCODING_BT709;
    image->color.limited_range = FALSE;
  }
  return image;
}

static Image *
load (const VividFrame *frame)
{
  g_autoptr (GBytes) bytes = vivid_load (frame);
  Image *image = new_like (frame);

  assert_equals_int (g_bytes_get_size (bytes), image->layout.size);
  memcpy (image->data, g_bytes_get_data (bytes, NULL), image->layout.size);
  return image;
}

static gboolean
is_flat (const RefPicture *scene, gint x, gint y, gint reach)
{
  for (gint c = 0; c < 3; c++)
    for (gint i = -reach; i <= reach; i++) {
      const RefPlane *plane = &scene->plane[c];
      gint column = CLAMP (x + i, 0, plane->width - 1);
      gint row = CLAMP (y + i, 0, plane->height - 1);

      if (*ref_at (plane, column, y) != *ref_at (plane, x, y) ||
          *ref_at (plane, x, row) != *ref_at (plane, x, y))
        return FALSE;
    }
  return TRUE;
}

typedef struct
{
  const Image *scene, *in, *ours, *drivers;
  /* In codes of at most 8 bits. */
  gdouble allowed;
  /* How far from the scene's edges to stay. */
  gint reach;
} Comparison;

static void
compare_part (const Comparison *test, Part part)
{
  g_autoptr (RefPicture) scene = read_part (test->scene, part, NULL);
  g_autoptr (RefPicture) ours = read_part (test->ours, part, NULL);
  g_autoptr (RefPicture) drivers = read_part (test->drivers, part, NULL);
  gint hues = reference_color (&test->ours->color).encoding.hues;
  gint n_close = 0, n_at_edges = 0;
  gdouble worst = 0;

  for (gint c = 0; c < REF_COMPONENTS; c++) {
    const RefPlane *plane = &ours->plane[c];
    gdouble scale = ldexp (1, MIN (8 - plane->depth, 0));

    for (gint i = 0; i < ref_plane_length (plane); i++) {
      gdouble error = plane->values[i] - drivers->plane[c].values[i];

      if (hues && c == 0)
        error = remainder (error, hues);
      error = fabs (error) * scale;
      if (error <= test->allowed)
        n_close++;
      else if (is_flat (scene, i % plane->width * scene->width / plane->width,
                   i / plane->width * scene->height / plane->height,
                   test->reach))
        worst = MAX (worst, error);
      else
        n_at_edges++;
    }
  }
  if (worst > 0 || n_at_edges > n_close / 2)
    report (test->in, test->ours, NULL,
        "up to %g from the driver's, not %g; %d more differ at edges", worst,
        test->allowed, n_at_edges);
}

static void
compare (const Comparison *test)
{
  if (image_has_two_fields (test->ours)) {
    compare_part (test, PART_TOP_FIELD);
    compare_part (test, PART_BOTTOM_FIELD);
  } else {
    compare_part (test, PART_ALL);
  }
}

static void
check_writing (
    const VividFrame *frame, const Image *scene, const Image *drivers)
{
  const RefFormat *format = drivers->geometry.format;
  g_autoptr (Image) ours = new_like (frame);
  V4l2PixSettings settings = box_settings ();

  settings.alpha = frame->alpha / 255.0;
  convert (scene, ours, &settings);
  compare (&(Comparison){scene, scene, ours, drivers,
      format->model == REF_GREY && format->depth[0] > 8 ? DEEP_GREY_ERROR
                                                        : DRIVER_ERROR,
      image_has_two_fields (ours) && format->down > 1 ? 3 : 0});
}

/* What one code that the driver cut off becomes in RGB, and our rounding. */
static gdouble
reading_error (const RefFormat *format)
{
  gint step = 1 << MAX (8 - MIN (format->depth[0], 8), 0);

  if (format->model == REF_YUV)
    return step * (255 / 219.0 + 2 * 255 / 224.0) + 1;
  /* A hue code is up to a thirtieth of the way between two primaries. */
  if (format->model == REF_HSV)
    return DRIVER_ERROR * 255 / 30;
  return format->depth[2] ? 255.0 / ((1 << MIN (format->depth[2], 8)) - 1) + 1
                          : 1;
}

static void
check_reading (
    const VividFrame *frame, const Image *scene, const Image *drivers)
{
  const RefFormat *format = drivers->geometry.format;
  g_autoptr (Image) ours = new_like (vivid_find (frame->reference));

  check_conversion (drivers, ours, NULL);
  /* Grey has lost the colour, and other light has lost the shadows. */
  if (format->model != REF_GREY &&
      !v4l2pix_color_needs_linear_light (&drivers->color, &ours->color))
    compare (&(Comparison){scene, drivers, ours, scene, reading_error (format),
        format->across > 1 || format->model == REF_BAYER ? 3 : 0});
}

static void
check_set (const gchar *set, guint n_expected)
{
  guint n_frames, n_found = 0;
  const VividFrame *frames = vivid_frames (&n_frames);

  for (const VividFrame *frame = frames; frame < frames + n_frames; frame++) {
    g_autoptr (Image) scene = NULL;
    g_autoptr (Image) drivers = NULL;

    if (strcmp (frame->set, set) != 0)
      continue;
    n_found++;
    if (thinned_out ())
      continue;
    scene = load (vivid_find (frame->reference));
    drivers = load (frame);
    check_writing (frame, scene, drivers);
    check_reading (frame, scene, drivers);
  }
  assert_equals_int (n_found, n_expected);
}

GST_START_TEST (test_formats)
{
  check_set ("format", 186);
}
GST_END_TEST;

GST_START_TEST (test_colorimetry)
{
  check_set ("colorimetry", 240);
}
GST_END_TEST;

GST_START_TEST (test_fields)
{
  check_set ("field", 54);
}
GST_END_TEST;

static Suite *
vivid_suite (void)
{
  Suite *suite = suite_create ("vivid");
  TCase *tcase = add_sweep_case (suite);

  tcase_add_test (tcase, test_formats);
  tcase_add_test (tcase, test_colorimetry);
  tcase_add_test (tcase, test_fields);
  return suite;
}

GST_CHECK_MAIN (vivid);
