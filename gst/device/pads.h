/* Formats on the pads of a media path, and how they pass along it.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "device/media.h"

G_BEGIN_DECLS

typedef struct v4l2_mbus_framefmt V4l2PixPadFormat;

typedef enum
{
  V4L2PIX_BUS_RGB = 1,
  V4L2PIX_BUS_YUV,
  V4L2PIX_BUS_BAYER,
} V4l2PixBusFamily;

/* The kernel numbers each family of MEDIA_BUS_FMT_* codes in a block. */
static inline V4l2PixBusFamily
v4l2pix_bus_family (guint32 code)
{
  return (V4l2PixBusFamily) (code >> 12);
}

/* A bus code and a size to ask of a pad. A part that is 0 is left alone. */
typedef struct
{
  guint32 code, width, height;
} V4l2PixPadRequest;

/* What to ask of the sensor, and of the last stage, which may convert or
 * scale. All zeros is the present mode. */
typedef struct
{
  V4l2PixPadRequest sensor, last;
  /* If not 0, the code to ask of every stage after the sensor. It makes an ISP
   * in the middle of the path convert, or stop converting. */
  guint32 common_code;
} V4l2PixMediaMode;

/* The active format. Its code is 0 if the pad has none. */
V4l2PixPadFormat v4l2pix_pad_get_format (const V4l2PixNode *device, guint pad);
V4l2PixPadFormat v4l2pix_media_get_sensor_format (const V4l2PixMedia *media);

/* The bus codes of an entity's source pad, as guint32. */
GArray *v4l2pix_entity_list_codes (const V4l2PixEntity *entity);

/* Fills @result with what would reach the node in @mode, and changes nothing.
 * FALSE if a sub-device would not take that mode. */
gboolean v4l2pix_media_try_mode (V4l2PixMedia *media,
    const V4l2PixMediaMode *mode, V4l2PixPadFormat *result);

/* If a branch refuses @mode, the command that cuts it off, or else NULL. @result
 * is what would reach the node then; its code is 0 if even that would not do. */
const gchar *v4l2pix_media_try_without_branches (V4l2PixMedia *media,
    const V4l2PixMediaMode *mode, V4l2PixPadFormat *result);

/* Sets only the pads that do not fit @mode yet, so the others keep their crop
 * and scale. For that reason @result may differ from what trying gave. */
gboolean v4l2pix_media_set_mode (V4l2PixMedia *media,
    const V4l2PixMediaMode *mode, V4l2PixPadFormat *result, GError **error);

G_END_DECLS
