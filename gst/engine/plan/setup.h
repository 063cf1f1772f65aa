/* Starts a plan: describes the input and the output, and reads the input.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/stages/builder.h"

G_BEGIN_DECLS

/* Takes a @builder with only its conversion, treatment and settings, and gives
 * it a graph with a read stage for each input plane. With @keeps_codes, palette
 * indices, A-law and DPCM bytes are copied instead of being decoded and
 * encoded. */
void v4l2pix_plan_setup (V4l2PixPlanBuilder *builder,
    const V4l2PixKernels *kernels, gboolean keeps_codes);

/* How @component is coded in samples of @depth bits. */
V4l2PixRange v4l2pix_plan_component_range (
    const V4l2PixColorDescription *description, guint component, guint depth);

/* The first row that the crop keeps. When two fields are woven, this counts the
 * rows of both. */
gint v4l2pix_plan_crop_row (const V4l2PixPlanBuilder *builder);

/* Whether each buffer holds two fields, interleaved or one after the other. */
gboolean v4l2pix_layout_has_both_fields (const V4l2PixLayout *layout);

G_END_DECLS
