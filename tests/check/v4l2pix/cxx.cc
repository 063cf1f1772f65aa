/* The public header compiles and links as C++.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#include <gst/v4l2pix/v4l2pix.h>

int
main ()
{
  gst_init (nullptr, nullptr);
  g_autoptr (GstV4l2PixInfo) info =
      gst_v4l2pix_info_new ("Y10P", 8, 2, 0, nullptr);

  return gst_v4l2pix_info_get_size (info) == 20 ? 0 : 1;
}
