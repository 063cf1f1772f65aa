/* Setting a node's controls by name.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "device/node.h"

G_BEGIN_DECLS

typedef struct
{
  /* The node, or the sub-device on its media path that has the control. */
  const V4l2PixNode *device;
  struct v4l2_queryctrl info;
} V4l2PixControl;

/* A control's number, of 32 or 64 bits. Setting returns 0 or an errno. */
gboolean v4l2pix_node_get_control (
    const V4l2PixNode *node, guint32 id, gint64 *value);
gint v4l2pix_node_set_control (
    const V4l2PixNode *node, guint32 id, gint64 value);

/* An array of V4l2PixControl: those that the fields of @values name, and all of
 * the sensor's. @values may be NULL. */
GArray *v4l2pix_node_list_affected_controls (
    const V4l2PixNode *node, const GstStructure *values);

/* Sets a control for each field of @values, in their order, under the names
 * that v4l2-ctl and v4l2src use. One that the node lacks is looked for along its
 * media path, from the sensor on. Buttons and other controls that act instead
 * of holding a value are left out unless @with_actions. One that fails does not
 * stop the others, and @error tells of them all. */
gboolean v4l2pix_node_set_controls (const V4l2PixNode *node,
    const GstStructure *values, gboolean with_actions, GError **error);

/* Whether @values would change a control that selects the format, which cannot
 * be done while streaming. */
gboolean v4l2pix_node_controls_change_format (
    const V4l2PixNode *node, const GstStructure *values);

G_END_DECLS
