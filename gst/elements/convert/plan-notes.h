/* What v4l2pixconvert tells its user about a new plan.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/convert/processor.h"

G_BEGIN_DECLS

/* What has been said since the stream started. It starts as zeros. */
typedef struct
{
  gboolean told_of_transfer;
  /* The notes on options that do nothing, as of the last plan. */
  gchar **idle_options;
} V4l2PixPlanNotes;

/* Logs the plan, and posts an info message for each thing about it that is new
 * and may surprise the user. */
void v4l2pix_plan_notes_post (V4l2PixPlanNotes *notes, GstElement *element,
    const V4l2PixProcessor *processor);

/* The same where buffers can only pass through. */
void v4l2pix_plan_notes_post_opaque (V4l2PixPlanNotes *notes,
    GstElement *element, const V4l2PixSettings *settings);

void v4l2pix_plan_notes_clear (V4l2PixPlanNotes *notes);

G_END_DECLS
