/* The inside of GstV4l2PixInfo.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "v4l2pix/v4l2pix.h"

G_BEGIN_DECLS

struct _GstV4l2PixInfo
{
  /* What was stated, and what that resolves to. */
  V4l2PixLabel label;
  V4l2PixInfo resolved;
  GstCaps *caps;
  /* As V4l2PixConversion.in_peak. */
  gdouble peak;
};

GstV4l2PixInfo *v4l2pix_info_publish (
    const V4l2PixLabel *label, GError **error);

/* The best caps that are true of any buffer without a meta. */
GstCaps *v4l2pix_label_to_best_caps (const V4l2PixLabel *label, GError **error);

G_END_DECLS
