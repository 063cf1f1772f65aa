/* The error domain of every layer.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define V4L2PIX_ERROR (v4l2pix_error_quark ())

/* The library publishes these numbers: append only. */
typedef enum
{
  V4L2PIX_ERROR_UNKNOWN_FORMAT,
  /* A value is missing, out of range or at odds with another. */
  V4L2PIX_ERROR_INVALID,
  V4L2PIX_ERROR_TOO_LARGE,
  V4L2PIX_ERROR_SHORT_FRAME,
  /* Well described, but not something that can be converted. */
  V4L2PIX_ERROR_UNSUPPORTED,
  /* Compressed data that breaks its own rules. */
  V4L2PIX_ERROR_DAMAGED,
} V4l2PixError;

GQuark v4l2pix_error_quark (void);

/* Sets @error and returns FALSE. */
gboolean v4l2pix_fail (GError **error, V4l2PixError code, const gchar *format,
    ...) G_GNUC_PRINTF (3, 4);

G_END_DECLS
