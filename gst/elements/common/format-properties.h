/* The format properties that v4l2pixlabel, v4l2pixparse and v4l2pixsrc share.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"

G_BEGIN_DECLS

/* Guarded by the lock of the element that holds it. */
typedef struct
{
  /* The text that the user set. It is looked up when the label is read. */
  gchar *pixelformat;
  V4l2PixLabel label;
} GstV4l2PixFormatProperties;

/* An element's own property IDs lie below this. It passes every other ID to the
 * set and get functions here. */
#define GST_V4L2PIX_FORMAT_PROPERTIES_FIRST_ID 100

/* @flags says in which states they may change: GST_PARAM_MUTABLE_*. */
void gst_v4l2pix_format_properties_install (
    GObjectClass *klass, GParamFlags flags);

void gst_v4l2pix_format_properties_init (GstV4l2PixFormatProperties *props);
void gst_v4l2pix_format_properties_clear (GstV4l2PixFormatProperties *props);

/* These take the object's lock, and warn of an unknown @id. */
void gst_v4l2pix_format_properties_set (GstV4l2PixFormatProperties *props,
    GObject *object, guint id, const GValue *value, GParamSpec *pspec);
void gst_v4l2pix_format_properties_get (GstV4l2PixFormatProperties *props,
    GObject *object, guint id, GValue *value, GParamSpec *pspec);

/* Fills @label with the current values. Fails if `pixelformat` names no known
 * format, unless @any_fourcc is set and it is a valid FourCC. */
gboolean gst_v4l2pix_format_properties_read (GstV4l2PixFormatProperties *props,
    GstElement *element, gboolean any_fourcc, V4l2PixLabel *label,
    GError **error);

G_END_DECLS
