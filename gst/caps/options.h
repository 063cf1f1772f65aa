/* The engine's settings by name: one table for element, library and command.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

#include "engine/settings.h"

G_BEGIN_DECLS

#define V4L2PIX_N_OPTIONS 14

typedef enum
{
  V4L2PIX_OPTION_INT,
  V4L2PIX_OPTION_UINT,
  V4L2PIX_OPTION_DOUBLE,
  V4L2PIX_OPTION_BOOLEAN,
  V4L2PIX_OPTION_CHOICE,
  /* Arrays of 256 numbers. An empty one stands for the default. */
  V4L2PIX_OPTION_PALETTE,
  V4L2PIX_OPTION_ALAW_TABLE,
} V4l2PixOptionKind;

typedef struct
{
  const gchar *name, *title, *description;
  V4l2PixOptionKind kind;
  /* In V4l2PixSettings. */
  gsize offset;
  /* For numbers, and for the entries of arrays. */
  gdouble least, most;
  const GEnumValue *choices;
} V4l2PixOption;

extern const V4l2PixOption v4l2pix_options[V4L2PIX_N_OPTIONS];

const V4l2PixOption *v4l2pix_option_find (const gchar *name, GError **error);

/* Takes numbers of any type, and choices as enumerations or strings. A failure
 * changes nothing. */
gboolean v4l2pix_option_set (const V4l2PixOption *option,
    V4l2PixSettings *settings, const GValue *value, GError **error);

/* @value has the type of the option's kind. */
void v4l2pix_option_get (const V4l2PixOption *option,
    const V4l2PixSettings *settings, GValue *value);

/* Sets the option that each field of @options names. */
gboolean v4l2pix_settings_read (
    V4l2PixSettings *settings, const GstStructure *options, GError **error);

G_END_DECLS
