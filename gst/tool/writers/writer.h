/* The kinds of file that pictures are written to.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "tool/output.h"

G_BEGIN_DECLS

typedef struct
{
  /* The name for --to, which is also the usual file extension. */
  const gchar *name;
  const gchar *other_extension;
  /* The pixel formats that it holds, the smallest first; NULL for any. */
  const gchar *const *formats;
  gboolean holds_many_frames;
  /* Set for still-image files, which hold only full-range samples. */
  gboolean is_picture;
  /* @data is laid out as @info says, and has no padding unless `formats` is
   * NULL. @first is set for the first frame in @output. */
  gboolean (*write) (V4l2PixOutput *output, const V4l2PixInfo *info,
      const guint8 *data, gboolean first, GError **error);
} V4l2PixWriter;

extern const V4l2PixWriter v4l2pix_png_writer;
extern const V4l2PixWriter v4l2pix_jpeg_writer;
extern const V4l2PixWriter v4l2pix_y4m_writer;

G_END_DECLS
