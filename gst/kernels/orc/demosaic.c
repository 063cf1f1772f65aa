/* The ORC set's bilinear demosaic of 8-bit samples, which stay bytes throughout.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "kernels/orc/fused.h"

#include <orc/orc.h>
#include <string.h>

#include "kernels/orc/pixels.h"

/* A chunk as pairs of samples, with room for its neighbours on both sides. */
typedef guint16 Pairs[CHUNK / 2 + 4];

/* Copies @n samples to byte 2 + @odd, and the two on each side. Past the ends of
 * the row, the nearest sample of the same colour repeats. */
static void
copy_with_edges (
    guint8 *to, guint odd, const guint8 *row, gsize x, gsize n, gsize width)
{
  /* These bytes reach only pixels that are not written. */
  to[0] = to[n + 4] = to[n + 5] = 0;
  to += odd;
  memcpy (to, row + (x ? x - 2 : 0), 2);
  orc_memcpy (to + 2, row + x, (gint) n);
  memcpy (to + 2 + n, row + MIN (x + n, width - 2), 2);
}

void
v4l2pix_orc_fused_bayer_bytes_to_rgb (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  /* The kernels' pairs start with red or blue, so a row that starts with green
   * is moved by one sample. */
  const guint odd = fusion->mosaic.odd, own = fusion->mosaic.last ? 2 : 0;
  Pairs in[3], out[3];

  EACH_CHUNK (x, end, n) {
    const gint pairs = n / 2 + (gint) odd;

    for (guint row = 0; row < 3; row++)
      copy_with_edges (
          (guint8 *) in[row], odd, rows->in[row], x, n, fusion->width);
    v4l2pix_orc_demosaic_own_colour (out[own], in[1] + 1, in[1] + 2, pairs);
    v4l2pix_orc_demosaic_other_colours (out[1], out[2 - own], in[0] + 1, in[0],
        in[1] + 1, in[1], in[2] + 1, in[2], pairs);
    (fusion->pixels_out == V4L2PIX_PIXELS_FILL_FIRST
            ? v4l2pix_orc_fill_then_planes
            : v4l2pix_orc_planes_then_fill) ((guint32 *) rows->out[0] + x,
        (guint8 *) out[0] + odd, (guint8 *) out[1] + odd,
        (guint8 *) out[2] + odd, fusion->fill, n);
  }
}
