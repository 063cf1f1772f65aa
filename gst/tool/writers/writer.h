/* The kinds of file that pictures are written to.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "tool/development.h"
#include "tool/output.h"

G_BEGIN_DECLS

typedef struct
{
  const V4l2PixInfo *info;
  /* It has no padding unless the writer's `formats` is NULL. */
  const guint8 *data;
  /* Whether it is the first in its file. */
  gboolean is_first;
  /* Set only for a writer of undeveloped samples. */
  V4l2PixDevelopment development;
} V4l2PixPicture;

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
  /* Set for DNG, which holds a sensor's exact samples and says what to do with
   * them. */
  gboolean is_undeveloped;
  gboolean (*write) (
      V4l2PixOutput *output, const V4l2PixPicture *picture, GError **error);
} V4l2PixWriter;

extern const V4l2PixWriter v4l2pix_png_writer;
extern const V4l2PixWriter v4l2pix_jpeg_writer;
extern const V4l2PixWriter v4l2pix_dng_writer;
extern const V4l2PixWriter v4l2pix_y4m_writer;

G_END_DECLS
