/* v4l2pixconvert between the stock v4l2src and v4l2sink, on vivid.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "suite.h"

#define HD "videotestsrc num-buffers=2 ! video/x-raw, width=1280, height=720, "
#define OUTPUT "v4l2sink device=/dev/video2"
#define TO_YUY2 "video/x-raw, format=YUY2 ! " OUTPUT

static const gchar *const lines[] = {
    "v4l2src num-buffers=2 ! video/x-bayer, format=rggb, width=640, height=360 "
    "! v4l2pixconvert ! video/x-raw, format=BGRx ! fakesink",
    "v4l2pixsrc timeout=0 num-buffers=2 pixelformat=SRGGB10 width=1280 "
    "height=720 ! v4l2pixconvert ! " OUTPUT,
    HD "format=RGB ! v4l2pixconvert ! " TO_YUY2,
    HD "format=I420 ! jpegenc ! jpegdec ! v4l2pixconvert ! " TO_YUY2,
    HD "format=UYVY, colorimetry=2:4:7:1 ! v4l2pixconvert color-mode=matrix "
       "! " TO_YUY2,
};

GST_START_TEST (converts_for_the_stock_elements)
{
  g_autoptr (GstElement) pipeline = gst_parse_launch (lines[__i__], NULL);
  g_autoptr (GstMessage) message = NULL;

  /* The webcam input, and the HDMI output. */
  v4l2_ctl ("-i 0");
  v4l2_ctl ("-d 2 --set-output=1");
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  message = gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (pipeline),
      GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  fail_unless (GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS, "%s",
      gst_structure_to_string (gst_message_get_structure (message)));
}
GST_END_TEST

void
add_stock_tests (TCase *tcase)
{
  tcase_add_loop_test (
      tcase, converts_for_the_stock_elements, 0, G_N_ELEMENTS (lines));
}
