/* Numbers at any address; GST_READ_UINT32_BE() is undefined at odd ones.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

static inline guint16
v4l2pix_read_be16 (const guint8 *bytes)
{
  return bytes[0] << 8 | bytes[1];
}

static inline guint32
v4l2pix_read_be32 (const guint8 *bytes)
{
  return (guint32) v4l2pix_read_be16 (bytes) << 16 |
      v4l2pix_read_be16 (bytes + 2);
}

static inline guint32
v4l2pix_read_le32 (const guint8 *bytes)
{
  return (guint32) bytes[3] << 24 | bytes[2] << 16 | bytes[1] << 8 | bytes[0];
}
