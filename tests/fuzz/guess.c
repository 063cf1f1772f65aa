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
fit_stride_to_file (const V4l2PixFileHead *head, V4l2PixLabel *label)
{
  g_autofree gchar *dropped = v4l2pix_drop_unsaved_padding (head, label);
  g_autofree gchar *note = NULL;
  V4l2PixInfo info;

  if (v4l2pix_infer_stride (head, label, &note, NULL) && (note || dropped))
    g_assert_true (v4l2pix_label_resolve (label, &info, NULL));
}

void
fuzz_one (FuzzInput *input)
{
  V4l2PixGuess guesses[MAX_GUESSES];
  V4l2PixLabel label;
  V4l2PixFileHead head;
  gint known = (gint) fuzz_pick (input, 2);
  guint count;

  v4l2pix_label_init (&label);
  label.format = &v4l2pix_formats[fuzz_pick (input, v4l2pix_n_formats)];
  label.width = 1 + (gint) fuzz_pick (input, 64);
  label.height = 1 + (gint) fuzz_pick (input, 64);
  label.plane_layout.bytesperline = fuzz_pick (input, 128);
  /* The file may go on far past what is in memory. */
  head.file_size = fuzz_take (input, 1);
  head.file_size <<= fuzz_pick (input, 48);
  head.data = input->data;
  head.size = input->size;
  head.file_size += head.size;

  count = v4l2pix_guess (
      &head, known * label.width, known * label.height, guesses, MAX_GUESSES);
  for (guint i = 0; i < count; i++) {
    V4l2PixLayout *layout = &guesses[i].layout;

    g_assert_true (v4l2pix_layout_resolve (layout,
        &(V4l2PixPlaneLayout){
            layout->stride[0], .stored_height = guesses[i].stored_height},
        NULL));
    g_assert_cmpuint (guesses[i].skip + layout->min_size, <=, head.file_size);
  }
  /* Trying every stride for a huge file is slow, and finds nothing new. */
  if (head.file_size < 4 * (guint64) head.size)
    fit_stride_to_file (&head, &label);
}
