/* What a dump's bytes say for or against a stride and a stored height.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/layout.h"
#include "tool/guess/row-statistics.h"

G_BEGIN_DECLS

/* How unlike neighbouring rows are under @layout. It is least at the right
 * stride, and negative if @head holds too little to tell. */
gdouble v4l2pix_layout_row_difference (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout);

/* How sharply the contents change where @layout starts a plane or a frame: from
 * 0, for not at all or not known, to 1. */
gdouble v4l2pix_layout_start_evidence (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout);

G_END_DECLS
