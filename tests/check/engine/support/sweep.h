/* What the conversion tests share: checks that let a sweep go on, and thinning.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "judge.h"

#include <gst/check/gstcheck.h>

G_BEGIN_DECLS

/* Adds a test case whose tests fail at their end if they reported a fault. */
TCase *add_sweep_case (Suite *suite);

/* Prints a fault. Seeing many at once shows what they have in common. */
void report (const Image *in, const Image *out, const V4l2PixSettings *settings,
    const gchar *format, ...) G_GNUC_PRINTF (4, 5);
void fail_on_faults (void);

/* TRUE for all but one call in V4L2PIX_TEST_THIN, and never for the first. */
gboolean thinned_out (void);

/* Reports what find_fault() finds. */
void check_part (const Image *in, Part in_part, const Image *out, Part out_part,
    const V4l2PixSettings *settings);

/* Converts and checks, field by field if both sides have two. */
void check_conversion (
    const Image *in, Image *out, const V4l2PixSettings *settings);

/* The same for new random input. */
void check_random (Image *in, Image *out, const V4l2PixSettings *settings);

/* Reports unless @out holds these codes, as for image_set_pixels(). */
void check_pixels (
    const Image *in, const Image *out, const gint *codes, gint n_components);

/* Reports unless the samples of both agree within @allowed codes, where both
 * have the component. */
void check_same_samples (const Image *in, const Image *out,
    const RefPicture *got, const RefPicture *wanted, gdouble allowed);

#define FOR_EACH(item, array)                                                  \
  for (__typeof__ (&(array)[0]) (item) = (array);                              \
       (item) < (array) + G_N_ELEMENTS (array); (item)++)

G_END_DECLS
