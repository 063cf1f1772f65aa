/* Finds the sections and entries in pasted v4l2-ctl output.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

typedef enum
{
  V4L2PIX_KEY_SIZE,
  V4L2PIX_KEY_PIXEL_FORMAT,
  V4L2PIX_KEY_FIELD,
  V4L2PIX_KEY_COLORSPACE,
  V4L2PIX_KEY_TRANSFER,
  V4L2PIX_KEY_ENCODING,
  V4L2PIX_KEY_QUANTIZATION,
  V4L2PIX_KEY_FLAGS,
  V4L2PIX_KEY_PLANE_COUNT,
  V4L2PIX_KEY_BYTES_PER_LINE,
  V4L2PIX_KEY_SIZE_IMAGE,
  V4L2PIX_KEY_PLANE,
  V4L2PIX_KEY_FRAME_RATE,
  /* These start a section. */
  V4L2PIX_KEY_CAPTURE,
  V4L2PIX_KEY_OUTPUT,
  V4L2PIX_KEY_OTHER_SECTION,
  V4L2PIX_KEY_COUNT,
} V4l2PixKey;

/* "Bytes per Line : 1280", with its texts in trimmed ASCII. */
typedef struct
{
  V4l2PixKey key;
  gchar *name, *value;
  guint line;
} V4l2PixEntry;

/* An array of V4l2PixEntry, in the order of the text. */
GArray *v4l2pix_report_scan (const guint8 *data, gsize size);

G_END_DECLS
