/* Checks a stream now and then for bits above its depth.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/high-bits-watch.h"

#include "caps/high-bits.h"

/* Dark frames hide the fault, and a camera's first ones often are dark. */
#define FRAMES_FOR_A_CHECK 8
/* Unshifted samples show in any frame that is not flat. The check stops early,
 * since mapping a decoder's P010 can mean a download. */
#define FRAMES_FOR_LOW_BITS (3 * FRAMES_FOR_A_CHECK)

gboolean
v4l2pix_high_bits_watch_is_due (
    V4l2PixHighBitsWatch *watch, const V4l2PixLayout *layout)
{
  return !watch->warning && watch->frames++ % FRAMES_FOR_A_CHECK == 0 &&
      (v4l2pix_layout_has_high_bits (layout) ||
          (watch->frames < FRAMES_FOR_LOW_BITS &&
              v4l2pix_layout_has_low_bits (layout)));
}

gboolean
v4l2pix_high_bits_watch_check (V4l2PixHighBitsWatch *watch,
    const V4l2PixConversion *conversion, const V4l2PixFrame *frame)
{
  const V4l2PixTraits *traits = v4l2pix_format_traits (conversion->in.format);
  gint groups = conversion->crop_x / (gint) traits->plane[0].group_pixels;
  V4l2PixLayout layout = conversion->in;
  V4l2PixFrame part = *frame;

  /* What is cropped away is often data, which may use every bit. */
  layout.width -= groups * (gint) traits->plane[0].group_pixels;
  layout.height -= conversion->crop_y;
  part.data[0] += (gssize) conversion->crop_y * frame->stride[0] +
      (gssize) groups * (gssize) traits->plane[0].group_bytes;
  watch->warning = v4l2pix_frame_check_high_bits (&part, &layout);
  return watch->warning != NULL;
}

void
v4l2pix_high_bits_watch_clear (V4l2PixHighBitsWatch *watch)
{
  g_free (watch->warning);
  *watch = (V4l2PixHighBitsWatch){0};
}
