/* Noticing that v4l2pixconvert cannot be negotiated, and posting why.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/convert/element.h"

G_BEGIN_DECLS

/* For a caps or accept-caps query that the base class has answered. */
void v4l2pix_negotiation_review_query (
    GstV4l2PixConvert *self, GstPadDirection direction, GstQuery *query);

/* For input @caps that could not be set. Posts nothing unless it finds a cause,
 * which a flush is not. */
void v4l2pix_negotiation_explain_failure (
    GstV4l2PixConvert *self, GstCaps *caps);

/* For a buffer that came before any caps. */
void v4l2pix_negotiation_explain_missing_caps (GstV4l2PixConvert *self);

G_END_DECLS
