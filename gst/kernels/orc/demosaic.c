/* The ORC set's bilinear demosaic of 8-bit samples, which stay bytes throughout.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "kernels/orc/fused.h"

#include "kernels/orc/pixels.h"

/* A chunk of each colour, in pairs of pixels. */
typedef struct
{
  guint16 own[CHUNK / 2], green[CHUNK / 2], other[CHUNK / 2];
} Colours;

/* Demosaics @n pairs from the row's pair @first, to the chunk's pair @place. The
 * pairs beside each are @before and @after it, by 1 or 0. */
static void
demosaic_pairs (const V4l2PixRows *rows, gboolean odd, gsize first, gint n,
    gint before, gint after, Colours *out, gsize place)
{
  const guint16 *above = WORDS (rows->in[0]) + first,
                *own = WORDS (rows->in[1]) + first,
                *below = WORDS (rows->in[2]) + first;

  if (odd) {
    v4l2pix_orc_demosaic_own_colour_odd (
        out->own + place, own, own - before, n);
    v4l2pix_orc_demosaic_other_colours_odd (out->green + place,
        out->other + place, above, above + after, own, own + after, below,
        below + after, n);
  } else {
    v4l2pix_orc_demosaic_own_colour (out->own + place, own, own + after, n);
    v4l2pix_orc_demosaic_other_colours (out->green + place, out->other + place,
        above, above - before, own, own - before, below, below - before, n);
  }
}

static void
write_colours (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    const Colours *in, gint n)
{
  const gboolean swaps = fusion->mosaic.last;
  const guint8 *first = (const guint8 *) (swaps ? in->other : in->own),
               *green = (const guint8 *) in->green,
               *last = (const guint8 *) (swaps ? in->own : in->other);
  V4l2PixOrcPixels pixels;

  if (fusion->pixels_out == V4L2PIX_PIXELS_FILL_FIRST) {
    v4l2pix_orc_fill_then_planes (
        (guint32 *) rows->out[0] + x, first, green, last, fusion->fill, n);
  } else if (fusion->pixels_out == V4L2PIX_PIXELS_FILL_LAST) {
    v4l2pix_orc_planes_then_fill (
        (guint32 *) rows->out[0] + x, first, green, last, fusion->fill, n);
  } else {
    v4l2pix_orc_merge_bytes (pixels.low, first, green, n);
    v4l2pix_orc_merge_bytes (pixels.high, last, last, n);
    v4l2pix_orc_write_pixels (fusion, rows, x, &pixels, n);
  }
}

void
v4l2pix_orc_fused_bayer_bytes_to_rgb (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  const gboolean odd = fusion->mosaic.odd;
  Colours out;

  EACH_CHUNK (x, end, n) {
    /* At the ends of the row, a pair is its own neighbour. */
    const gint starts = x == 0, ends = x + n == fusion->width;
    const gint inner = n / 2 - starts - ends;

    if (starts)
      demosaic_pairs (rows, odd, 0, 1, 0, inner >= 0, &out, 0);
    if (inner > 0)
      demosaic_pairs (rows, odd, x / 2 + starts, inner, 1, 1, &out, starts);
    if (ends && inner >= 0)
      demosaic_pairs (rows, odd, (x + n) / 2 - 1, 1, 1, 0, &out, n / 2 - 1);
    write_colours (fusion, rows, x, &out, n);
  }
}
