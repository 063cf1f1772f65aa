/* Between rows of one-byte codes and rows of plain samples.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/settings.h"

G_BEGIN_DECLS

typedef enum
{
  V4L2PIX_CODER_DECODE,
  V4L2PIX_CODER_ENCODE,
  /* Input and output are coded alike, and the codes stay as they are. */
  V4L2PIX_CODER_KEEP,
} V4l2PixCoderMode;

typedef struct _V4l2PixCoder V4l2PixCoder;

/* Returns NULL if the rows need no work in this @mode. */
V4l2PixCoder *v4l2pix_coder_new (V4l2PixCoding coding, V4l2PixCoderMode mode,
    const V4l2PixSettings *settings);
void v4l2pix_coder_free (V4l2PixCoder *coder);

/* The layout of the decoded rows, in the notation of format/group.h. */
const gchar *v4l2pix_coder_get_notation (const V4l2PixCoder *coder);

/* Gives the input's own palette, or NULL for that of the settings. */
void v4l2pix_coder_set_palette (V4l2PixCoder *coder, gconstpointer palette);

void v4l2pix_coder_run (
    const V4l2PixCoder *coder, gpointer out, gconstpointer in, gsize pixels);

G_END_DECLS
