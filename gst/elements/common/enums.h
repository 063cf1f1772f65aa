/* Enumeration types for properties that come from tables.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* Registers it once: the property "xfer-func" has GstV4l2PixXferFunc. */
GType gst_v4l2pix_enum_type (const gchar *property, const GEnumValue *choices);

G_END_DECLS
