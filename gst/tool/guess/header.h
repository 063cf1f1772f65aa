/* Finds a header before the first row of a dump.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "tool/guess/row-statistics.h"

G_BEGIN_DECLS

/* What speaks for a header, from the strongest down. At any stride, some header
 * makes the rows fill the file. */
typedef enum
{
  V4L2PIX_HEADER_SEAM,
  V4L2PIX_HEADER_ODD_BYTES,
  V4L2PIX_HEADER_WHOLE_FRAMES,
  V4L2PIX_HEADER_WHOLE_ROWS,
} V4l2PixHeaderEvidence;

typedef struct
{
  /* In bytes; 0 if there seems to be none. */
  gsize size;
  V4l2PixHeaderEvidence evidence;
  /* The rows visibly start with the file, so spare bytes follow them. */
  gboolean has_trailer;
} V4l2PixHeader;

/* @height is that of the picture, or 0 if it is not known. */
V4l2PixHeader v4l2pix_find_header (
    const V4l2PixFileHead *head, gint stride, gint height);

G_END_DECLS
