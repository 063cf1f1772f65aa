/* The race's conversions in OpenCV.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#include <opencv2/imgproc.hpp>

#include "cases.h"

struct Call
{
  const char *name;
  int code, in_channels, out_channels;
};

static const Call calls[] = {
    {"YUYV>BGRx", cv::COLOR_YUV2BGRA_YUY2, 2, 4},
    {"YUYV>BGR", cv::COLOR_YUV2BGR_YUY2, 2, 3},
    {"NV12>BGRx", cv::COLOR_YUV2BGRA_NV12, 1, 4},
    {"NV12>RGB", cv::COLOR_YUV2RGB_NV12, 1, 3},
    {"I420>BGRx", cv::COLOR_YUV2BGRA_I420, 1, 4},
    {"RGB565>BGRx", cv::COLOR_BGR5652BGRA, 2, 4},
    {"SRGGB8>BGRx", cv::COLOR_BayerBG2BGRA, 1, 4},
};

static void
run (gpointer data, const Frames *frames, guint8 *in, guint8 *out)
{
  const Call *call = static_cast<const Call *> (data);
  const int rows =
      static_cast<int> (frames->in_size) / frames->width / call->in_channels;
  cv::Mat to (frames->height, frames->width, CV_8UC (call->out_channels), out);

  cv::cvtColor (cv::Mat (rows, frames->width, CV_8UC (call->in_channels), in),
      to, call->code);
}

Contender
opencv_contender (const Case *race_case, const Frames * /* frames */)
{
  cv::setNumThreads (0);
  for (const Call &call : calls) {
    if (g_strcmp0 (call.name, race_case->name) == 0)
      return {run, const_cast<Call *> (&call), nullptr};
  }
  return {nullptr, nullptr, nullptr};
}
