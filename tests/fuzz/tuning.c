/* Fuzzes the reader of tuning files, and the use of what it accepts.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <math.h>

#include "engine/tuning/parser.h"
#include "fuzz.h"

static void
check_usable (const V4l2PixTuning *tuning)
{
  g_assert_true (tuning->black_level >= 0 && tuning->black_level <= 32768);
  for (gint warmth = -2; warmth <= 2; warmth++) {
    const V4l2PixLight light = v4l2pix_tuning_find_light (
        tuning, &(V4l2PixChromaticity){warmth, -0.8});
    V4l2PixMatrix matrix;

    g_assert_true (light.temperature > 0 && isfinite (light.color.warmth) &&
        isfinite (light.color.tint));
    if (tuning->n_matrices == 0)
      continue;
    matrix = v4l2pix_tuning_get_matrix (tuning, light.temperature);
    for (guint i = 0; i < 9; i++)
      g_assert_true (fabs (matrix.at[i / 3][i % 3]) < 16.001);
  }
}

void
fuzz_one (FuzzInput *input)
{
  g_autoptr (GError) error = NULL;
  V4l2PixTuning tuning = {0};
  FILE *stream = fmemopen ((gpointer) input->data, input->size, "r");
  gboolean done;

  /* Some C libraries refuse an empty buffer. */
  if (!stream)
    return;
  done = v4l2pix_tuning_parse (&tuning, stream, &error);
  (void) fclose (stream);
  g_assert_true (done == (error == NULL));
  if (error)
    g_assert_true (g_utf8_validate (error->message, -1, NULL));
  else
    check_usable (&tuning);
}
