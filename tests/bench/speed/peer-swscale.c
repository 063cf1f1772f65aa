/* The race's conversions in swscale.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <libavutil/imgutils.h>
#include <libswscale/swscale.h>

#include "cases.h"

typedef struct
{
  struct SwsContext *context;
  enum AVPixelFormat from, to;
} Scaler;

static void
run (gpointer data, const Frames *frames, guint8 *in, guint8 *out)
{
  const Scaler *scaler = data;
  guint8 *in_planes[4], *out_planes[4];
  gint in_strides[4], out_strides[4];

  av_image_fill_arrays (in_planes, in_strides, in, scaler->from, frames->width,
      frames->height, 1);
  av_image_fill_arrays (out_planes, out_strides, out, scaler->to, frames->width,
      frames->height, 1);
  sws_scale (scaler->context, (const guint8 *const *) in_planes, in_strides, 0,
      frames->height, out_planes, out_strides);
}

static void
free_scaler (gpointer data)
{
  sws_freeContext (((Scaler *) data)->context);
  g_free (data);
}

Contender
swscale_contender (const Case *race_case, const Frames *frames)
{
  Scaler *scaler;

  if (!race_case->in->swscale || !race_case->out->swscale)
    return (Contender){NULL};
  av_log_set_level (AV_LOG_QUIET);
  scaler = g_new (Scaler, 1);
  scaler->from = av_get_pix_fmt (race_case->in->swscale);
  scaler->to = av_get_pix_fmt (race_case->out->swscale);
  scaler->context = sws_getContext (frames->width, frames->height, scaler->from,
      frames->width, frames->height, scaler->to, SWS_FAST_BILINEAR, NULL, NULL,
      NULL);
  return (Contender){run, scaler, free_scaler};
}
