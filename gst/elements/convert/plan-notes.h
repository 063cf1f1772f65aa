/* What v4l2pixconvert tells its user about a new plan.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/convert/processor.h"

G_BEGIN_DECLS

/* Logs the plan, and in GST_PERFORMANCE any reason for it to be slow. */
void v4l2pix_plan_notes_log (
    GstElement *element, const V4l2PixProcessor *processor);

/* Posts an info message if the plan changes a curve that videoconvert would
 * leave alone, and says whether it did. */
gboolean v4l2pix_plan_notes_post_transfer (
    GstElement *element, const V4l2PixProcessor *processor);

G_END_DECLS
