/* The matrices of encodings and primaries, in real numbers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/matrix.h"

#include <math.h>

const V4l2PixMatrix v4l2pix_identity = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

V4l2PixMatrix
v4l2pix_matrix_chain (const V4l2PixMatrix *first, const V4l2PixMatrix *second)
{
  V4l2PixMatrix product = {{{0}}};

  for (guint i = 0; i < 9; i++) {
    for (guint k = 0; k < 3; k++)
      product.at[i / 3][i % 3] += second->at[i / 3][k] * first->at[k][i % 3];
  }
  return product;
}

static gdouble
cofactor (const V4l2PixMatrix *m, guint row, guint column)
{
  guint r1 = (row + 1) % 3, r2 = (row + 2) % 3, c1 = (column + 1) % 3,
        c2 = (column + 2) % 3;

  return m->at[r1][c1] * m->at[r2][c2] - m->at[r1][c2] * m->at[r2][c1];
}

V4l2PixMatrix
v4l2pix_matrix_invert (const V4l2PixMatrix *matrix)
{
  V4l2PixMatrix inverse;
  gdouble determinant = 0;

  for (guint k = 0; k < 3; k++)
    determinant += matrix->at[0][k] * cofactor (matrix, 0, k);
  for (guint i = 0; i < 9; i++)
    inverse.at[i / 3][i % 3] = cofactor (matrix, i % 3, i / 3) / determinant;
  return inverse;
}

V4l2PixMatrix
v4l2pix_matrix_of_encoding (V4l2PixEncoding encoding)
{
  static const gdouble red_and_blue[V4L2PIX_ENCODING_COUNT][2] = {
      [V4L2PIX_ENCODING_BT601] = {0.299, 0.114},
      [V4L2PIX_ENCODING_XV601] = {0.299, 0.114},
      [V4L2PIX_ENCODING_BT709] = {0.2126, 0.0722},
      [V4L2PIX_ENCODING_XV709] = {0.2126, 0.0722},
      [V4L2PIX_ENCODING_BT2020] = {0.2627, 0.0593},
      [V4L2PIX_ENCODING_BT2020_CONSTANT] = {0.2627, 0.0593},
      [V4L2PIX_ENCODING_SMPTE240M] = {0.2122, 0.0865},
      [V4L2PIX_ENCODING_FCC] = {0.30, 0.11},
  };
  const gdouble r = red_and_blue[encoding][0], b = red_and_blue[encoding][1],
                g = 1 - r - b;
  const V4l2PixMatrix matrix = {{
      {r, g, b},
      {-r / (2 - 2 * b), -g / (2 - 2 * b), 0.5},
      {0.5, -g / (2 - 2 * r), -b / (2 - 2 * r)},
  }};

  return r > 0 ? matrix : v4l2pix_identity;
}

gboolean
v4l2pix_primaries_differ (GstVideoColorPrimaries a, GstVideoColorPrimaries b)
{
  V4l2PixMatrix gamut;
  gdouble change = 0;

  if (a == b || a == GST_VIDEO_COLOR_PRIMARIES_UNKNOWN ||
      b == GST_VIDEO_COLOR_PRIMARIES_UNKNOWN)
    return FALSE;
  gamut = v4l2pix_matrix_of_gamut (a, b);
  for (guint i = 0; i < 9; i++)
    change += fabs (gamut.at[i / 3][i % 3] - v4l2pix_identity.at[i / 3][i % 3]);
  return change > 1e-9;
}

/* The matrix that multiplies each component by what @matrix makes of the white
 * of @primaries. */
static V4l2PixMatrix
weigh_by_white (const V4l2PixMatrix *matrix, GstVideoColorPrimaries primaries)
{
  /* GStreamer gives D65 and Illuminant C to more places than V4L2 does. */
  static const gdouble v4l2_whites[][2] = {{0.3127, 0.3290}, {0.310, 0.316}};
  const GstVideoColorPrimariesInfo *info =
      gst_video_color_primaries_get_info (primaries);
  V4l2PixMatrix diagonal = {{{0}}};
  /* GStreamer's table has zeros for the equal-energy white, because it
   * computes 1 / 3 in integers. */
  gdouble x = info->Wy > 0 ? info->Wx : 1.0 / 3,
          y = info->Wy > 0 ? info->Wy : 1.0 / 3;

  for (guint i = 0; i < G_N_ELEMENTS (v4l2_whites); i++) {
    if (fabs (x - v4l2_whites[i][0]) + fabs (y - v4l2_whites[i][1]) < 1e-3) {
      x = v4l2_whites[i][0];
      y = v4l2_whites[i][1];
    }
  }
  for (guint c = 0; c < 3; c++)
    diagonal.at[c][c] = (matrix->at[c][0] * x + matrix->at[c][1] * y +
                            matrix->at[c][2] * (1 - x - y)) /
        y;
  return diagonal;
}

/* Linear RGB to cone responses, each relative to that of the white. */
static V4l2PixMatrix
to_adapted_cones (GstVideoColorPrimaries primaries)
{
  static const V4l2PixMatrix bradford = {{
      {0.8951, 0.2664, -0.1614},
      {-0.7502, 1.7135, 0.0367},
      {0.0389, -0.0685, 1.0296},
  }};
  const GstVideoColorPrimariesInfo *p =
      gst_video_color_primaries_get_info (primaries);
  const V4l2PixMatrix corners = {{
      {p->Rx, p->Gx, p->Bx},
      {p->Ry, p->Gy, p->By},
      {1 - p->Rx - p->Ry, 1 - p->Gx - p->Gy, 1 - p->Bx - p->By},
  }};
  const V4l2PixMatrix from_xyz = v4l2pix_matrix_invert (&corners);
  const V4l2PixMatrix white_cones = weigh_by_white (&bradford, primaries);
  const V4l2PixMatrix adapt = v4l2pix_matrix_invert (&white_cones);
  V4l2PixMatrix all = weigh_by_white (&from_xyz, primaries);

  all = v4l2pix_matrix_chain (&all, &corners);
  all = v4l2pix_matrix_chain (&all, &bradford);
  return v4l2pix_matrix_chain (&all, &adapt);
}

V4l2PixMatrix
v4l2pix_matrix_of_gamut (GstVideoColorPrimaries from, GstVideoColorPrimaries to)
{
  const V4l2PixMatrix in = to_adapted_cones (from), out = to_adapted_cones (to);
  const V4l2PixMatrix back = v4l2pix_matrix_invert (&out);

  return v4l2pix_matrix_chain (&in, &back);
}
