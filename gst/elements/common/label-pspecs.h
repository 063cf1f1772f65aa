/* The labelling properties that several elements share.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"

G_BEGIN_DECLS

/* Guarded by the lock of the element that holds it. */
typedef struct
{
  /* As it was given; it is looked up when the label is read. */
  gchar *pixelformat;
  V4l2PixLabel label;
} GstV4l2PixLabelProps;

/* An element numbers its own properties below this, and hands every other
 * number to the two functions below. */
#define GST_V4L2PIX_LABEL_PROPS_FIRST 100

/* @flags says in which states they may change: GST_PARAM_MUTABLE_*. */
void gst_v4l2pix_label_props_install (GObjectClass *klass, GParamFlags flags);

void gst_v4l2pix_label_props_init (GstV4l2PixLabelProps *props);
void gst_v4l2pix_label_props_clear (GstV4l2PixLabelProps *props);

/* These take the object's lock, and warn of an unknown @id. */
void gst_v4l2pix_label_props_set (GstV4l2PixLabelProps *props, GObject *object,
    guint id, const GValue *value, GParamSpec *pspec);
void gst_v4l2pix_label_props_get (GstV4l2PixLabelProps *props, GObject *object,
    guint id, GValue *value, GParamSpec *pspec);

/* What the properties say now. Fails with the look-up's message on a bad
 * `pixelformat`; if @any_fourcc, a code that the table lacks is let through. */
gboolean gst_v4l2pix_label_props_read (GstV4l2PixLabelProps *props,
    GstElement *element, gboolean any_fourcc, V4l2PixLabel *label,
    GError **error);

G_END_DECLS
