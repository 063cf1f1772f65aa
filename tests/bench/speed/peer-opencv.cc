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
    {"SRGGB8>BGR", cv::COLOR_BayerBG2BGR_EA, 1, 3},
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

/* Develops with fixed levels and a fixed matrix, and applies the curve at 8 bits,
 * which is OpenCV's quickest way. */
struct Developer
{
  cv::Mat matrix, curve, sensor, light, bytes;
};

static void
develop (gpointer data, const Frames *frames, guint8 *in, guint8 *out)
{
  Developer *own = static_cast<Developer *> (data);
  cv::Mat to (frames->height, frames->width, CV_8UC3, out);

  cv::cvtColor (cv::Mat (frames->height, frames->width, CV_16UC1, in),
      own->sensor, cv::COLOR_BayerBG2BGR);
  cv::transform (own->sensor, own->light, own->matrix);
  own->light.convertTo (own->bytes, CV_8U, 0.25);
  cv::LUT (own->bytes, own->curve, to);
}

static Contender
new_developer ()
{
  Developer *own = new Developer;

  own->matrix = cv::Mat::eye (3, 4, CV_32F) * 2 - 0.25;
  own->curve.create (1, 256, CV_8U);
  for (int i = 0; i < 256; i++)
    own->curve.at<uchar> (i) =
        cv::saturate_cast<uchar> (255 * std::pow (i / 255.0, 1 / 2.2));
  return {develop, own,
      [] (gpointer data) { delete static_cast<Developer *> (data); }};
}

Contender
opencv_contender (const Case *race_case, const Frames * /* frames */)
{
  cv::setNumThreads (0);
  if (g_strcmp0 (race_case->name, "SRGGB10>BGR") == 0)
    return new_developer ();
  for (const Call &call : calls) {
    if (g_strcmp0 (call.name, race_case->name) == 0)
      return {run, const_cast<Call *> (&call), nullptr};
  }
  return {nullptr, nullptr, nullptr};
}
