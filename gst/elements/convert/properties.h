/* The properties of v4l2pixconvert that stand for the engine's settings.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/options.h"

G_BEGIN_DECLS

/* The element's object lock guards all of it. */
typedef struct
{
  /* As last set, and as the stream uses them. A change of the caps must see
   * the same values from start to end, so the streaming thread hands them
   * over. */
  V4l2PixSettings settings, in_use;
  gboolean is_streaming;
  gboolean changed;
  /* The settings could not be used, but may with other caps. */
  gboolean postponed;
  /* For each option, why its last value was refused, or NULL. */
  GError **errors;
} V4l2PixProperties;

/* Gives each row of v4l2pix_options a property, with IDs from @first_id on. */
void v4l2pix_properties_install (GObjectClass *object_class, guint first_id);

void v4l2pix_properties_init (V4l2PixProperties *properties);
void v4l2pix_properties_clear (V4l2PixProperties *properties);

/* GObject gives a setter no way to fail, so a refusal is kept for later. */
void v4l2pix_properties_set (
    V4l2PixProperties *properties, guint option, const GValue *value);

/* Copies the settings, and gives the first refusal, if any. With @forget, that
 * one is not given again. */
GError *v4l2pix_properties_take (
    V4l2PixProperties *properties, V4l2PixSettings *settings, gboolean forget);

/* What the pad opposite to that of @direction can have. Upstream is asked for
 * what suits the newest settings, and downstream is told of those in use. */
GstCaps *v4l2pix_properties_transform_caps (const V4l2PixProperties *properties,
    GstCaps *caps, GstPadDirection direction, GstCaps *filter);

G_END_DECLS
