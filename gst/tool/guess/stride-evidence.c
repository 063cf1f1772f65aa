/* What a dump's bytes say for or against a stride and a stored height.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/guess/stride-evidence.h"

#include <math.h>

#include "tool/guess/candidate.h"
#include "tool/guess/tiles.h"

#define FRAMES 3
/* v4l2pix_boundary_strength() reads this many rows above a boundary. */
#define ROWS_ABOVE 3
#define CLEAR_BOUNDARY 3.0
#define NEUTRAL_CHROMA 0x80

gdouble
v4l2pix_layout_row_difference (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout)
{
  if (v4l2pix_storage_is_tiled (layout->format->storage))
    return v4l2pix_tile_difference (head, layout);
  return v4l2pix_row_difference (head, layout->stride[0]);
}

/* The evidence for a boundary @row rows after the byte at @offset. */
static gdouble
boundary_at (const V4l2PixFileHead *head, const V4l2PixLayout *layout,
    guint64 offset, gint row)
{
  const V4l2PixStorage *storage = layout->format->storage;
  /* A column is a narrow picture of its own. */
  gint stride = storage && v4l2pix_storage_has_columns (storage)
      ? (gint) storage->tile_bytes
      : layout->stride[0];
  guint64 above = (guint64) ROWS_ABOVE * stride;
  V4l2PixFileHead rest;

  if (offset < above || offset > head->size)
    return 0;
  rest = v4l2pix_file_head_skip (head, offset - above);
  return fmin (
      log (fmax (v4l2pix_boundary_strength (&rest, stride,
                     MIN (v4l2pix_layout_plain_row_bytes (layout, 0), stride),
                     ROWS_ABOVE + row),
          1)) /
          log (CLEAR_BOUNDARY),
      1);
}

/* Padding rows start with a boundary too, but another follows where they end.
 * One also follows the black bar above a film, whose chroma is neutral. */
static gdouble
chroma_evidence (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout, guint64 offset)
{
  gdouble evidence = boundary_at (head, layout, offset, 0);
  gint rows = MIN (layout->height / 5, V4L2PIX_MAX_PADDING_ROWS);

  if (evidence == 0 || head->data[offset + 1] == NEUTRAL_CHROMA)
    return evidence;
  for (gint row = 2; row < rows; row++) {
    if (boundary_at (head, layout, offset, row) == 1)
      return 0;
  }
  return evidence;
}

/* Returns 0 if the format has no chroma plane whose start can be seen. */
static gsize
chroma_offset (const V4l2PixLayout *layout)
{
  const V4l2PixStorage *storage = layout->format->storage;
  V4l2PixRun runs[V4L2PIX_MAX_RUNS];

  if (layout->n_planes > 1)
    return storage ? 0 : layout->offset[1];
  if (!v4l2pix_storage_has_columns (storage))
    return 0;
  v4l2pix_layout_locate_row (layout, 1, layout->stride[0], 0, runs);
  return runs[0].stored_offset;
}

gdouble
v4l2pix_layout_start_evidence (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout)
{
  gsize chroma = chroma_offset (layout);
  gdouble sum = 0;
  guint count = 0;

  for (guint64 frame = 0; frame < FRAMES; frame++) {
    guint64 start = frame * layout->size;

    /* A few rows at the end of the file may as well be padding. */
    if (start + layout->size / 2 > head->size)
      break;
    if (frame > 0 && !layout->format->storage) {
      sum += boundary_at (head, layout, start, 0);
      count++;
    }
    if (chroma > 0 && start + chroma < head->size) {
      sum += chroma_evidence (head, layout, start + chroma);
      count++;
    }
  }
  return sum / MAX (count, 1);
}
