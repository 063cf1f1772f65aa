/* The error domain of every layer.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/error.h"

GQuark
v4l2pix_error_quark (void)
{
  return g_quark_from_static_string ("gst-v4l2pix-error-quark");
}

gboolean
v4l2pix_fail (GError **error, V4l2PixError code, const gchar *format, ...)
{
  va_list args;

  va_start (args, format);
  g_propagate_error (
      error, g_error_new_valist (V4L2PIX_ERROR, code, format, args));
  va_end (args);
  return FALSE;
}
