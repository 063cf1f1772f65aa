/* Works out the stride from the size of a file.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/guess/stride.h"

/* Drivers may pad a narrow row up to this many bytes. Wider rows are padded to
 * less than twice their length. */
#define WIDEST_ALIGNMENT 256
#define MAX_STRIDE (8 * V4L2PIX_MAX_SIDE)
/* One stride is clearly better than another if the difference between its rows
 * is less than this share of the other's. */
#define CLEARLY_LESS 0.7

typedef struct
{
  gint stride;
  guint64 frames;
  gdouble difference;
} Candidate;

static gboolean
resolve_layout (const V4l2PixLabel *label,
    const V4l2PixPlaneLayout *plane_layout, V4l2PixLayout *layout)
{
  V4l2PixLabel changed = *label;
  V4l2PixInfo info;

  changed.plane_layout = *plane_layout;
  if (!v4l2pix_label_resolve (&changed, &info, NULL))
    return FALSE;
  *layout = info.layout;
  return layout->n_planes > 0;
}

static gboolean
clearly_less (gdouble difference, gdouble other)
{
  return difference >= 0 && difference < CLEARLY_LESS * other;
}

/* Appends each padded stride at which the file is a whole number of frames.
 * With @last_row_unpadded, looks instead for a single frame whose last row
 * lacks its padding. */
static void
find_candidates (const V4l2PixFileHead *head, const V4l2PixLayout *unpadded,
    gboolean last_row_unpadded, GArray *candidates)
{
  V4l2PixLayout layout = *unpadded;
  guint64 rows = v4l2pix_layout_rows (unpadded, 0);

  for (gint stride = unpadded->stride[0] + 1; stride <= MAX_STRIDE &&
       stride * (rows - last_row_unpadded) <= head->file_size;
       stride++) {
    if (v4l2pix_layout_resolve (&layout, &(V4l2PixPlaneLayout){stride}, NULL) &&
        (last_row_unpadded ? head->file_size == layout.min_size
                           : head->file_size % layout.size == 0)) {
      Candidate candidate = {stride,
          last_row_unpadded ? 1 : head->file_size / layout.size,
          v4l2pix_row_difference (head, stride)};

      g_array_append_val (candidates, candidate);
    }
  }
}

static gboolean
is_usual (gint stride, gint min_stride)
{
  return stride < 2 * min_stride ||
      (stride <= WIDEST_ALIGNMENT && (stride & (stride - 1)) == 0);
}

/* Any N frames are also one with rows N times as long, so a very wide stride
 * counts only if nothing narrower explains the rows as well. */
static void
drop_wide_candidates (GArray *candidates, gint min_stride)
{
  gdouble best = G_MAXDOUBLE;

  for (guint i = 0; i < candidates->len;) {
    const Candidate *candidate = &g_array_index (candidates, Candidate, i);

    if (i == 0 || is_usual (candidate->stride, min_stride) ||
        clearly_less (candidate->difference, best)) {
      best = MIN (best, candidate->difference);
      i++;
    } else
      g_array_remove_index (candidates, i);
  }
}

/* Returns NULL if no candidate has a row difference clearly less than
 * @difference. */
static const Candidate *
best_candidate (const GArray *candidates, gdouble difference)
{
  const Candidate *best = NULL;

  for (guint i = 0; i < candidates->len; i++) {
    const Candidate *candidate = &g_array_index (candidates, Candidate, i);

    if (clearly_less (candidate->difference, difference)) {
      best = candidate;
      difference = candidate->difference;
    }
  }
  return best;
}

static gboolean
fail_with_candidates (const V4l2PixFileHead *head, const GArray *candidates,
    gdouble unpadded_difference, GError **error)
{
  g_autoptr (GString) list = g_string_new (NULL);
  const Candidate *best = best_candidate (candidates, unpadded_difference);

  for (guint i = 0; i < candidates->len; i++) {
    const Candidate *candidate = &g_array_index (candidates, Candidate, i);

    g_string_append_printf (list,
        "\n  --bytesperline %d  (%" G_GUINT64_FORMAT " frame%s%s)",
        candidate->stride, candidate->frames, candidate->frames == 1 ? "" : "s",
        candidate == best ? "; the rows line up best" : "");
  }
  return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
      "%" G_GUINT64_FORMAT " bytes fit several strides; give one of:%s",
      head->file_size, list->str);
}

static gboolean
all_clearly_worse (const GArray *candidates, gdouble unpadded_difference)
{
  for (guint i = 0; i < candidates->len; i++) {
    if (!clearly_less (unpadded_difference,
            g_array_index (candidates, Candidate, i).difference))
      return FALSE;
  }
  return TRUE;
}

gboolean
v4l2pix_infer_stride (const V4l2PixFileHead *head, V4l2PixLabel *label,
    gchar **note, GError **error)
{
  const V4l2PixPlaneLayout *given = &label->plane_layout;
  g_autoptr (GArray) candidates =
      g_array_new (FALSE, FALSE, sizeof (Candidate));
  V4l2PixLayout unpadded;
  gdouble difference;
  const Candidate *candidate;

  *note = NULL;
  if (given->bytesperline || given->n_strides || given->n_offsets ||
      given->sizeimage || !resolve_layout (label, given, &unpadded))
    return TRUE;
  difference = v4l2pix_row_difference (head, unpadded.stride[0]);
  find_candidates (head, &unpadded, FALSE, candidates);

  /* A long file fits many strides by chance, so rows without padding win
   * whenever they fit. */
  if (head->file_size % unpadded.size == 0) {
    candidate = best_candidate (candidates, difference);
    if (candidate)
      *note = g_strdup_printf (
          "reading rows of %d bytes, without padding; but the file also fits "
          "--bytesperline %d, where the rows line up better",
          unpadded.stride[0], candidate->stride);
    return TRUE;
  }
  if (candidates->len == 0)
    find_candidates (head, &unpadded, TRUE, candidates);
  drop_wide_candidates (candidates, unpadded.stride[0]);
  /* A recording that was cut short may fit a stride by chance. */
  if (all_clearly_worse (candidates, difference))
    return TRUE;
  if (candidates->len > 1)
    return fail_with_candidates (head, candidates, difference, error);

  candidate = &g_array_index (candidates, Candidate, 0);
  label->plane_layout.bytesperline = candidate->stride;
  *note = g_strdup_printf ("%" G_GUINT64_FORMAT " bytes are %" G_GUINT64_FORMAT
                           " frame%s with padded rows; using --bytesperline %d",
      head->file_size, candidate->frames, candidate->frames == 1 ? "" : "s",
      candidate->stride);
  return TRUE;
}

gchar *
v4l2pix_drop_unsaved_padding (const V4l2PixFileHead *head, V4l2PixLabel *label)
{
  V4l2PixPlaneLayout choices[2] = {label->plane_layout};
  V4l2PixLayout stated, layout;

  if (!resolve_layout (label, &label->plane_layout, &stated) ||
      head->file_size % stated.size == 0)
    return NULL;
  choices[0].n_offsets = 0;
  choices[0].sizeimage = 0;

  for (guint i = 0; i < G_N_ELEMENTS (choices); i++) {
    if (!resolve_layout (label, &choices[i], &layout) || head->file_size == 0 ||
        head->file_size % layout.size != 0 ||
        clearly_less (v4l2pix_row_difference (head, stated.stride[0]),
            v4l2pix_row_difference (head, layout.stride[0])))
      continue;
    label->plane_layout = choices[i];
    return g_strdup_printf (
        "%" G_GUINT64_FORMAT
        " bytes do not fit the stated frames of %" G_GSIZE_FORMAT
        "; using frames of %" G_GSIZE_FORMAT
        " with --bytesperline %d, saved without their padding",
        head->file_size, stated.size, layout.size, layout.stride[0]);
  }
  return NULL;
}
