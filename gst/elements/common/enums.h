/* Enumeration types for properties that come from tables.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* Returns the type for @property, and registers it on first use. For example,
 * "xfer-func" has the type GstV4l2PixXferFunc. */
GType gst_v4l2pix_enum_type (const gchar *property, const GEnumValue *choices);

G_END_DECLS
