/* The palette that an RGB8P output carries.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/output/palette.h"

#include <string.h>

void
v4l2pix_output_write_palette (
    V4l2PixFrame *in, V4l2PixFrame *out, const V4l2PixSettings *settings)
{
  if (!out->palette)
    return;
  memcpy ((gpointer) out->palette,
      in->palette ? in->palette : settings->palette, sizeof settings->palette);
  in->palette = out->palette = NULL;
}
