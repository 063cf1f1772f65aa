/* The state of v4l2pixconvert, shared by its parts.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/convert/gstv4l2pixconvert.h"
#include "elements/convert/properties.h"
#include "elements/convert/stream.h"

G_BEGIN_DECLS

GST_DEBUG_CATEGORY_EXTERN (v4l2pix_convert_debug);
#define GST_CAT_DEFAULT v4l2pix_convert_debug

struct _GstV4l2PixConvert
{
  GstBaseTransform parent;

  /* Under the object lock. */
  V4l2PixSettings settings;
  gboolean settings_changed;
  /* Why the last value of each property was refused, if it was. */
  GError **faults;
  gchar *plan;
  guint64 dropped;
  GstClockTime latency;

  /* For the streaming thread. */
  V4l2PixStream stream;
  /* The caps are none that can be read, and only pass through. */
  gboolean opaque;
  /* The last caps were refused, and may have left their marks on the task. */
  gboolean stale;
  gboolean has_stock_caps;
  guint published_revision;
  /* Each failure to negotiate is reported once, and so is a change of curve. */
  gboolean explained, told_of_curves;
  /* Why negotiation is failing, where the caps alone do not tell. */
  GError *refusal;
  /* Why the frame that was warned of was dropped. */
  GError *shortage;
  gboolean has_output;
};

G_END_DECLS
