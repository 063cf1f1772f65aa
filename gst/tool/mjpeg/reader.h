/* Reads the pictures of an MJPEG dump, one after another.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "format/frame.h"
#include "tool/input.h"

G_BEGIN_DECLS

typedef struct _V4l2PixMjpegReader V4l2PixMjpegReader;

/* Reads up to the first frame, and changes @label to describe its picture.
 * @input must outlive the reader. */
V4l2PixMjpegReader *v4l2pix_mjpeg_reader_new (
    V4l2PixInput *input, V4l2PixLabel *label, GError **error);
void v4l2pix_mjpeg_reader_free (V4l2PixMjpegReader *self);

/* Passes over damaged frames with a note. Returns FALSE at the end of the
 * input, which is an error only if it held no picture. */
gboolean v4l2pix_mjpeg_reader_next (V4l2PixMjpegReader *self,
    const V4l2PixLayout *layout, const V4l2PixFrame *frame, GError **error);

/* Reads to the end without decoding, and returns the number of frames. */
gint64 v4l2pix_mjpeg_reader_count_rest (V4l2PixMjpegReader *self);

G_END_DECLS
