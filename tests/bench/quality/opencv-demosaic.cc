/* OpenCV's edge-aware demosaic, callable from C.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "opencv-demosaic.h"

#include <opencv2/imgproc.hpp>

void
opencv_demosaic (guint8 *mosaic, guint8 *rgb, gint width, gint height)
{
  cv::Mat out (height, width, CV_8UC3, rgb);

  /* OpenCV names a mosaic by its second row, from the second pixel. */
  cv::demosaicing (
      cv::Mat (height, width, CV_8UC1, mosaic), out, cv::COLOR_BayerBG2RGB_EA);
}
