/* What the conversion tests share: checks that let a sweep go on, and thinning.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "sweep.h"

#include <math.h>

#define MAX_PRINTED_FAULTS 40

static guint n_faults;

void
fail_on_faults (void)
{
  guint reported = n_faults;

  n_faults = 0;
  fail_unless (reported == 0, "%u faults", reported);
}

TCase *
add_sweep_case (Suite *suite)
{
  TCase *tcase = tcase_create ("general");

  tcase_add_checked_fixture (tcase, NULL, fail_on_faults);
  tcase_add_checked_fixture (tcase, NULL, drop_converter);
  suite_add_tcase (suite, tcase);
  return tcase;
}

static guint
number_from_environment (const gchar *variable, guint fallback)
{
  const gchar *text = g_getenv (variable);

  return text ? MAX (g_ascii_strtoull (text, NULL, 10), 1) : fallback;
}

void
report (const Image *in, const Image *out, const V4l2PixSettings *settings,
    const gchar *format, ...)
{
  g_autofree gchar *conversion = describe (in, out, settings);
  g_autofree gchar *fault = NULL;
  va_list arguments;

  va_start (arguments, format);
  fault = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  if (n_faults++ <
      number_from_environment ("V4L2PIX_TEST_FAULTS", MAX_PRINTED_FAULTS))
    g_printerr ("%s: %s\n", conversion, fault);
}

gboolean
thinned_out (void)
{
  static guint32 calls;
  /* Steps of the golden ratio fall into step with no loop. */
  guint32 turn = calls++ * 0x9e3779b9U;

  return turn > G_MAXUINT32 / number_from_environment ("V4L2PIX_TEST_THIN", 1);
}

void
check_part (const Image *in, Part in_part, const Image *out, Part out_part,
    const V4l2PixSettings *settings)
{
  g_autofree gchar *fault = find_fault (in, in_part, out, out_part, settings);

  if (fault)
    report (in, out, settings, "%s", fault);
}

void
check_conversion (const Image *in, Image *out, const V4l2PixSettings *settings)
{
  convert (in, out, settings);
  if (image_has_two_fields (in) && image_has_two_fields (out)) {
    check_part (in, PART_TOP_FIELD, out, PART_TOP_FIELD, settings);
    check_part (in, PART_BOTTOM_FIELD, out, PART_BOTTOM_FIELD, settings);
  } else {
    check_part (in, PART_ALL, out, PART_ALL, settings);
  }
}

void
check_random (Image *in, Image *out, const V4l2PixSettings *settings)
{
  static guint32 seed;

  image_randomize (in, seed++);
  check_conversion (in, out, settings);
}

void
check_same_samples (const Image *in, const Image *out, const RefPicture *got,
    const RefPicture *wanted, gdouble allowed)
{
  for (gint c = 0; c < REF_COMPONENTS; c++) {
    const RefPlane *a = &got->plane[c], *b = &wanted->plane[c];

    for (gint i = 0; b->values && i < ref_plane_length (a); i++)
      if (fabs (a->values[i] - b->values[i]) > allowed) {
        report (in, out, NULL, "component %d at %d,%d is %g, not %g", c,
            i % a->width, i / a->width, a->values[i], b->values[i]);
        return;
      }
  }
}

void
check_pixels (
    const Image *in, const Image *out, const gint *codes, gint n_components)
{
  g_autoptr (RefPicture) got = image_read (out);
  g_autoptr (RefPicture) wanted = image_read (out);

  ref_picture_set_pixels (wanted, codes, n_components);
  check_same_samples (in, out, got, wanted, 0);
}
