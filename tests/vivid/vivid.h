/* The frames captured from the kernel's vivid driver.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>
#include <linux/videodev2.h>

G_BEGIN_DECLS

#define VIVID_MAX_BUFFERS 3

/* One row of frames.tsv. Frames live as long as the process. */
typedef struct
{
  /* Such as "formats/squares-NV12.raw", and the same from the root. */
  const gchar *file, *path;
  /* "format", "colorimetry", "field" or "reference". */
  const gchar *set;
  /* V4L2's name without its prefix. */
  const gchar *format;
  /* What the driver reported; bytesperline and sizeimage are the first
   * buffer's. */
  struct v4l2_pix_format pix;
  /* For V4L2_FIELD_ALTERNATE, which field this is. */
  guint32 buffer_field;
  /* More than one for the multi-planar formats. */
  guint n_buffers;
  gint stride[VIVID_MAX_BUFFERS];
  gsize offset[VIVID_MAX_BUFFERS];
  /* What the driver was told to write, from 0 to 255. */
  guint alpha;
  /* The file of the driver's RGB24 frame of the same picture, or NULL. */
  const gchar *reference;
} VividFrame;

/* Every frame, in the order of frames.tsv. */
const VividFrame *vivid_frames (guint *n_frames);

/* These abort if the file is missing. */
const VividFrame *vivid_find (const gchar *file);
GBytes *vivid_load (const VividFrame *frame);

G_END_DECLS
