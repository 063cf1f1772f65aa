/* What may become of a stream's fields, and how caps say it.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

#include "format/layout.h"

G_BEGIN_DECLS

/* What going from one mode to another does, best first. */
typedef enum
{
  V4L2PIX_FIELDS_KEPT,
  V4L2PIX_FIELDS_MOVED,
  V4L2PIX_FIELDS_ORDER_UNSTATED,
  /* Woven or split. */
  V4L2PIX_FIELDS_REGROUPED,
  V4L2PIX_FIELDS_RELABELLED,
  V4L2PIX_FIELDS_HALVED,
  /* It takes more than moving rows. */
  V4L2PIX_FIELDS_IMPOSSIBLE,
} V4l2PixFieldChange;

/* A set of field modes. */
typedef guint V4l2PixFieldSet;

#define V4L2PIX_FIELD_BIT(field) (1u << (field))

#define V4L2PIX_FIELDS_ALL                                                     \
  (2 * V4L2PIX_FIELD_BIT (V4L2PIX_FIELD_INTERLACED_BT) -                       \
      V4L2PIX_FIELD_BIT (V4L2PIX_FIELD_NONE))
/* Progressive, or with the rows of the two fields taking turns. */
#define V4L2PIX_FIELDS_OF_FRAMES                                               \
  (V4L2PIX_FIELD_BIT (V4L2PIX_FIELD_NONE) |                                    \
      V4L2PIX_FIELD_BIT (V4L2PIX_FIELD_INTERLACED) |                           \
      V4L2PIX_FIELD_BIT (V4L2PIX_FIELD_INTERLACED_TB) |                        \
      V4L2PIX_FIELD_BIT (V4L2PIX_FIELD_INTERLACED_BT))

/* The field modes that a structure allows. One that names none allows all that
 * its media type has. */
V4l2PixFieldSet v4l2pix_field_set_from_structure (
    const GstStructure *structure, const GstCapsFeatures *features);

/* Allows at least those modes, in the terms of the structure's media type. */
void v4l2pix_field_set_to_structure (
    V4l2PixFieldSet fields, GstStructure *structure);

V4l2PixFieldChange v4l2pix_field_change (V4l2PixField from, V4l2PixField to);

/* The base-2 logarithm of what that change does to the height in caps. Only
 * video/x-v4l2 counts the rows of one field. */
gint v4l2pix_field_height_shift (
    V4l2PixField from, gboolean from_v4l2, V4l2PixField to, gboolean to_v4l2);

static inline gboolean
v4l2pix_field_has_both (V4l2PixField field)
{
  return field != V4L2PIX_FIELD_NONE && !v4l2pix_field_is_single (field);
}

static inline gboolean
v4l2pix_field_is_bottom_first (V4l2PixField field)
{
  return field == V4L2PIX_FIELD_INTERLACED_BT || field == V4L2PIX_FIELD_SEQ_BT;
}

G_END_DECLS
