/* Transfer functions, in real numbers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/transfer.h"

#include <math.h>

#define PQ_PEAK 100.0
#define PQ_M1 (2610.0 / 16384)
#define PQ_M2 (2523.0 / 32)
#define PQ_C1 (3424.0 / 4096)
#define PQ_C2 (2413.0 / 128)
#define PQ_C3 (2392.0 / 128)

#define HLG_A 0.17883277
#define HLG_B 0.28466892
#define HLG_C 0.55991073

/* slope * light below the knee, then (1 + lift) * light ^ power - lift. */
typedef struct
{
  gdouble power, lift, slope, light_knee, coded_knee;
  /* For the logarithmic curves, the powers of ten that they span. */
  gdouble decades;
} Curve;

#define BT709                                                                  \
  {                                                                            \
    0.45, 0.099, 4.5, 0.018, 0.081                                             \
  }

static const Curve curves[V4L2PIX_TRANSFER_COUNT] = {
    [V4L2PIX_TRANSFER_UNKNOWN] = BT709,
    [V4L2PIX_TRANSFER_LINEAR] = {1},
    [V4L2PIX_TRANSFER_BT709] = BT709,
    [V4L2PIX_TRANSFER_BT601] = BT709,
    [V4L2PIX_TRANSFER_BT2020_10] = BT709,
    [V4L2PIX_TRANSFER_BT2020_12] = {0.45, 0.0993, 4.5, 0.0181, 0.08145},
    [V4L2PIX_TRANSFER_SRGB] = {1 / 2.4, 0.055, 12.92, 0.0031308, 0.04045},
    [V4L2PIX_TRANSFER_OPRGB] = {1 / 2.19921875},
    [V4L2PIX_TRANSFER_SMPTE240M] = {0.45, 0.1115, 4, 0.0228, 0.0913},
    [V4L2PIX_TRANSFER_DCI_P3] = {1 / 2.6},
    [V4L2PIX_TRANSFER_GAMMA18] = {1 / 1.8},
    [V4L2PIX_TRANSFER_GAMMA20] = {1 / 2.0},
    [V4L2PIX_TRANSFER_GAMMA22] = {1 / 2.2},
    [V4L2PIX_TRANSFER_GAMMA28] = {1 / 2.8},
    [V4L2PIX_TRANSFER_LOG100] = {.decades = 2},
    [V4L2PIX_TRANSFER_LOG316] = {.decades = 2.5},
};

gdouble
v4l2pix_transfer_decode (V4l2PixTransfer transfer, gdouble coded)
{
  const Curve *curve = &curves[transfer];

  if (transfer == V4L2PIX_TRANSFER_SMPTE2084) {
    /* The formula has a pole just below 2, and tables run past their end. */
    gdouble root = pow (MIN (coded, 1.5), 1 / PQ_M2);

    return PQ_PEAK *
        pow (MAX (root - PQ_C1, 0) / (PQ_C2 - PQ_C3 * root), 1 / PQ_M1);
  }
  if (transfer == V4L2PIX_TRANSFER_HLG)
    return coded > 0.5 ? (exp ((coded - HLG_C) / HLG_A) + HLG_B) / 12
                       : coded * coded / 3;
  if (curve->decades > 0)
    return coded > 0 ? pow (10, curve->decades * (coded - 1)) : 0;
  if (coded < curve->coded_knee)
    return coded / curve->slope;
  return pow ((coded + curve->lift) / (1 + curve->lift), 1 / curve->power);
}

gdouble
v4l2pix_transfer_encode (V4l2PixTransfer transfer, gdouble light)
{
  const Curve *curve = &curves[transfer];

  if (transfer == V4L2PIX_TRANSFER_SMPTE2084) {
    gdouble power = pow (light / PQ_PEAK, PQ_M1);

    return pow ((PQ_C1 + PQ_C2 * power) / (1 + PQ_C3 * power), PQ_M2);
  }
  if (transfer == V4L2PIX_TRANSFER_HLG)
    return light > 1.0 / 12 ? HLG_A * log (12 * light - HLG_B) + HLG_C
                            : sqrt (3 * light);
  if (curve->decades > 0)
    return light > 0 ? MAX (1 + log10 (light) / curve->decades, 0) : 0;
  if (light < curve->light_knee)
    return light * curve->slope;
  return (1 + curve->lift) * pow (light, curve->power) - curve->lift;
}

gdouble
v4l2pix_transfer_decode_func (gdouble coded, gconstpointer transfer)
{
  return v4l2pix_transfer_decode (*(const V4l2PixTransfer *) transfer, coded);
}

gdouble
v4l2pix_transfer_encode_func (gdouble light, gconstpointer transfer)
{
  return v4l2pix_transfer_encode (*(const V4l2PixTransfer *) transfer, light);
}

gdouble
v4l2pix_transfer_peak (V4l2PixTransfer transfer)
{
  return transfer == V4L2PIX_TRANSFER_SMPTE2084 ? PQ_PEAK : 1;
}

static V4l2PixTransfer
first_name (V4l2PixTransfer transfer, guint depth)
{
  if (transfer == V4L2PIX_TRANSFER_BT601 ||
      transfer == V4L2PIX_TRANSFER_BT2020_10 ||
      (transfer == V4L2PIX_TRANSFER_BT2020_12 && depth < 12))
    return V4L2PIX_TRANSFER_BT709;
  return transfer;
}

gboolean
v4l2pix_transfers_differ (V4l2PixTransfer a, V4l2PixTransfer b, guint depth)
{
  return a != V4L2PIX_TRANSFER_UNKNOWN && b != V4L2PIX_TRANSFER_UNKNOWN &&
      first_name (a, depth) != first_name (b, depth);
}
