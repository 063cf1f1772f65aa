/* Checks a stream now and then for bits above its depth.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/conversion.h"
#include "format/frame.h"

G_BEGIN_DECLS

/* It starts as zeros. */
typedef struct
{
  guint frames;
  /* What was found, or NULL. */
  gchar *warning;
} V4l2PixHighBitsWatch;

/* Counts a frame, and says whether it is one to check. */
gboolean v4l2pix_high_bits_watch_is_due (
    V4l2PixHighBitsWatch *watch, const V4l2PixLayout *layout);

/* Looks at what @conversion reads of @frame, and says whether that has set the
 * warning. */
gboolean v4l2pix_high_bits_watch_check (V4l2PixHighBitsWatch *watch,
    const V4l2PixConversion *conversion, const V4l2PixFrame *frame);

void v4l2pix_high_bits_watch_clear (V4l2PixHighBitsWatch *watch);

G_END_DECLS
