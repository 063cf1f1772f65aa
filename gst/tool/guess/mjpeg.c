/* Recognises an MJPEG dump.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/guess/mjpeg.h"

#include "format/lookup.h"
#include "tool/input.h"
#include "tool/mjpeg/decoder.h"
#include "tool/mjpeg/splitter.h"

/* A webcam's first frames are often damaged. */
#define MAX_TRIES 16

static guint8 *
decode (const guint8 *data, gsize size, V4l2PixSheetEntry *entry)
{
  g_autofree guint8 *pixels = NULL;
  gboolean has_stray_bytes;
  V4l2PixFrame frame;
  V4l2PixInfo info;

  *entry = (V4l2PixSheetEntry){v4l2pix_format_from_name ("MJPEG")};
  v4l2pix_label_init (&entry->label);
  if (!v4l2pix_jpeg_describe (data, size, &entry->label, NULL) ||
      !v4l2pix_label_resolve (&entry->label, &info, NULL))
    return NULL;
  entry->size = info.layout.size;
  entry->data = pixels = v4l2pix_allocate (entry->size, NULL);
  if (pixels &&
      v4l2pix_frame_from_memory (
          &frame, &info.layout, pixels, entry->size, NULL) &&
      v4l2pix_jpeg_decode (
          data, size, &info.layout, &frame, &has_stray_bytes, NULL))
    return g_steal_pointer (&pixels);
  return NULL;
}

guint8 *
v4l2pix_guess_mjpeg (const V4l2PixFileHead *head, V4l2PixSheetEntry *entry)
{
  V4l2PixFileHead rest = *head;
  gsize start, end, unused;

  for (guint i = 0; i < MAX_TRIES &&
       v4l2pix_jpeg_find_frame (rest.data, rest.size, &start, &end) !=
           V4L2PIX_JPEG_NONE;
       i++) {
    const guint8 *data = rest.data + start;
    gsize size = end - start;
    guint8 *pixels;

    rest = v4l2pix_file_head_skip (&rest, end);
    /* One small JPEG within a file is the thumbnail of something else. */
    if (data > head->data && size < head->size / 4 &&
        v4l2pix_jpeg_find_frame (rest.data, rest.size, &unused, &end) ==
            V4L2PIX_JPEG_NONE)
      return NULL;
    pixels = decode (data, size, entry);
    if (pixels)
      return pixels;
  }
  return NULL;
}
