/* Descriptions of streams, made from a fuzzer's bytes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/layout.h"
#include "fuzz.h"

G_BEGIN_DECLS

/* video/x-v4l2 with a format, a size and some more fields, any of which may be
 * out of range, at odds with another or of the wrong type. */
GstStructure *fuzz_v4l2_structure (FuzzInput *input);

/* The same, or the like of it as video/x-raw or video/x-bayer. */
GstCaps *fuzz_caps (FuzzInput *input);

/* Whether frames of @layout are small enough to be worth a fuzzer's time. */
static inline gboolean
fuzz_is_small (const V4l2PixLayout *layout)
{
  return layout->size <= 1 << 18 && layout->width * layout->height <= 1 << 15;
}

G_END_DECLS
