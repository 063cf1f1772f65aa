/* Fuzzes guessing a dump's layout, and its stride alone.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "fuzz.h"
#include "tool/guess/guess.h"
#include "tool/guess/stride.h"

#define MAX_GUESSES 4

static void
fit_padding (const V4l2PixDump *dump, V4l2PixLabel *label)
{
  g_autofree gchar *dropped = v4l2pix_drop_unsaved_padding (dump, label);
  g_autofree gchar *note = NULL;
  V4l2PixInfo info;

  if (v4l2pix_infer_stride (dump, label, &note, NULL) && (note || dropped))
    g_assert_true (v4l2pix_label_resolve (label, &info, NULL));
}

void
fuzz_one (FuzzInput *input)
{
  V4l2PixGuess guesses[MAX_GUESSES];
  V4l2PixLabel label;
  V4l2PixDump dump;
  gint known = (gint) fuzz_pick (input, 2);
  guint count;

  v4l2pix_label_init (&label);
  label.format = &v4l2pix_formats[fuzz_pick (input, v4l2pix_n_formats)];
  label.width = 1 + (gint) fuzz_pick (input, 64);
  label.height = 1 + (gint) fuzz_pick (input, 64);
  label.plane_layout.bytesperline = fuzz_pick (input, 128);
  /* The file may go on far past what is in memory. */
  dump.file_size = fuzz_take (input, 1);
  dump.file_size <<= fuzz_pick (input, 48);
  dump.data = input->data;
  dump.size = input->size;
  dump.file_size += dump.size;

  count = v4l2pix_guess (
      &dump, known * label.width, known * label.height, guesses, MAX_GUESSES);
  for (guint i = 0; i < count; i++) {
    V4l2PixLayout *layout = &guesses[i].layout;

    g_assert_true (v4l2pix_layout_resolve (
        layout, &(V4l2PixPlaneLayout){layout->stride[0]}, NULL));
    g_assert_cmpuint (layout->min_size, <=, dump.file_size);
  }
  /* Trying every stride for a huge file is slow, and finds nothing new. */
  if (dump.file_size < 4 * (guint64) dump.size)
    fit_padding (&dump, &label);
}
