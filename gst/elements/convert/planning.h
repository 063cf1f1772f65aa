/* Keeping the plan of v4l2pixconvert in step with its properties.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/convert/element.h"

G_BEGIN_DECLS

/* Bad settings keep a stream from starting, but do not stop one that runs. */
gboolean v4l2pix_planning_renew (GstV4l2PixConvert *self, GError **error);

/* Renews the plan if a property has changed by the time of @buffer. */
gboolean v4l2pix_planning_follow (
    GstV4l2PixConvert *self, GstBuffer *buffer, GError **error);

/* Makes a new plan known: to the `plan` property, the log and the base class. */
void v4l2pix_planning_publish (GstV4l2PixConvert *self);

G_END_DECLS
