/* Completes a dump's description from the dump itself.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/fit.h"

#include "tool/console.h"
#include "tool/guess/sample-statistics.h"
#include "tool/guess/stride.h"

/* Enough is read to compare a frame with the next, within these limits. */
#define HEAD_FRAMES 4
#define MIN_HEAD_SIZE (4 << 20)
#define MAX_HEAD_SIZE (64 << 20)
/* Fewer samples say too little about their packing. */
#define MIN_PACKED_SIZE 4096

static gboolean
has_plane_layout_args (const V4l2PixArgs *args)
{
  return v4l2pix_args_get (args, "bytesperline") ||
      v4l2pix_args_get (args, "plane-strides") ||
      v4l2pix_args_get (args, "plane-offsets") ||
      v4l2pix_args_get (args, "sizeimage");
}

static gboolean
fit_planes (V4l2PixLabel *label, const V4l2PixFileHead *head, const gchar *name,
    const V4l2PixArgs *args, GError **error)
{
  g_autofree gchar *note = NULL;

  if (!has_plane_layout_args (args))
    note = v4l2pix_drop_unsaved_padding (head, label);
  if (!note && !v4l2pix_infer_stride (head, label, &note, error)) {
    g_prefix_error (error, "%s: ", name);
    return FALSE;
  }
  if (note)
    v4l2pix_note ("%s: %s", name, note);
  return TRUE;
}

/* A packing that only the correction of a report gave is a guess, which the
 * data may overrule. One that a format's name implies is kept. */
static void
fit_packing (V4l2PixLabel *label, const V4l2PixFileHead *head,
    const gchar *name, const V4l2PixArgs *args)
{
  V4l2PixPacking packing;
  V4l2PixInfo info;

  if (v4l2pix_args_get (args, "packing") || head->size < MIN_PACKED_SIZE ||
      !v4l2pix_format_traits (label->format)->is_mipi ||
      !v4l2pix_label_resolve (label, &info, NULL))
    return;
  packing = v4l2pix_likeliest_packing (head, &info.layout);
  if (label->packing != V4L2PIX_UNSET && v4l2pix_args_get (args, "from")) {
    label->packing = packing;
    v4l2pix_note ("%s: the samples suggest --packing %s, so that is used", name,
        v4l2pix_packing_name (packing));
  } else if (packing != info.layout.packing) {
    v4l2pix_note ("%s: the samples suggest --packing %s; add that if the "
                  "picture has fine stripes",
        name, v4l2pix_packing_name (packing));
  }
}

/* Frames of a stated size may hide a stored height, which a pipe cannot show. */
static void
note_unseen_rows (const V4l2PixLabel *label, const gchar *name)
{
  V4l2PixFileHead unseen = {.file_size = label->plane_layout.sizeimage};
  V4l2PixLabel copy = *label;
  g_autofree gchar *note = NULL;

  if (unseen.file_size > 0 &&
      v4l2pix_infer_stride (&unseen, &copy, &note, NULL) && note)
    v4l2pix_note ("%s: %s", name, note);
}

gboolean
v4l2pix_fit_label (V4l2PixLabel *label, V4l2PixInput *input,
    const V4l2PixArgs *args, gboolean may_wait, GError **error)
{
  V4l2PixFileHead head = {0};
  g_autoptr (GBytes) bytes = NULL;
  V4l2PixInfo info;

  if (!v4l2pix_label_resolve (label, &info, NULL) || info.layout.n_planes == 0)
    return TRUE;
  if (input->remaining < 0 && may_wait && info.layout.size <= MAX_HEAD_SIZE &&
      !v4l2pix_input_read_ahead (
          input, info.layout.min_size, HEAD_FRAMES * info.layout.size, error))
    return FALSE;
  if (input->remaining < 0)
    note_unseen_rows (label, input->name);
  if (input->remaining <= 0)
    return TRUE;
  bytes = v4l2pix_input_peek (input,
      CLAMP (HEAD_FRAMES * (guint64) info.layout.size, MIN_HEAD_SIZE,
          MAX_HEAD_SIZE),
      error);
  if (!bytes)
    return FALSE;
  head.file_size = input->remaining;
  head.data = g_bytes_get_data (bytes, &head.size);
  if (!fit_planes (label, &head, input->name, args, error))
    return FALSE;
  fit_packing (label, &head, input->name, args);
  return TRUE;
}
