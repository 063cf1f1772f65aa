/* Hands a whole band of rows to a graph's band kernel.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/run/runner-private.h"

/* FALSE unless all the rows that the kernel reads can stay in the frame. */
static gboolean
find_inputs (const V4l2PixRunner *runner, V4l2PixBand *band)
{
  for (guint t = 0; t < G_N_ELEMENTS (band->in); t++) {
    const V4l2PixLink *link = &runner->graph->band.stage->links[t];
    const DirectRows *plain;

    if (!link->stage)
      continue;
    plain = &runner->in[link->stage->plane];
    if (link->stage->kind != V4L2PIX_STAGE_READ ||
        plain->rows < link->stage->rows)
      return FALSE;
    band->in[t] = plain->start + link->offset;
    band->in_stride[t] = plain->stride;
    if (t == V4L2PIX_ROW_CHROMA)
      band->chroma_rows = link->stage->rows;
  }
  return TRUE;
}

gboolean
v4l2pix_runner_write_band (const V4l2PixRunner *runner, gint first, gint end)
{
  const V4l2PixGraph *graph = runner->graph;
  V4l2PixBand band = {.out = runner->out->start,
      .out_stride = runner->out->stride,
      .first = first,
      .end = end};

  if (!graph->band.kernel || !band.out || !find_inputs (runner, &band) ||
      !graph->band.kernel (&graph->band.fusion, &band))
    return FALSE;
  for (gint y = first;
       y < end && band.out_stride != graph->out.plane->row_bytes; y++)
    v4l2pix_image_finish_row (
        &graph->out, runner->frames.out, 0, y, band.out + y * band.out_stride);
  return TRUE;
}
