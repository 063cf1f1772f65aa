/* No kernel set touches a byte outside a plane. Sanitizers cannot see into
 * generated code, so the planes lie against unreadable pages.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "kernels/kernels.h"
#include "support/sweep.h"

#include <signal.h>
#include <string.h>
#include <sys/mman.h>

#define MAX_WIDTH 130
/* Room for a plane, and a whole number of pages on any system. */
#define ROOM (1 << 17)
#define CANARY 0xc3
#define CANARY_BYTES 128

/* For the input and the output. */
static guint8 *rooms[2][V4L2PIX_MAX_PLANES];

static struct
{
  const Image *in, *out;
  const V4l2PixSettings *settings;
} running;

/* The process is lost anyway, so this may call what a handler should not. */
static void
name_the_culprit (int number)
{
  /* NOLINTBEGIN(bugprone-signal-handler,cert-sig30-c) */
  g_printerr ("%s: touched a guard page\n",
      describe (running.in, running.out, running.settings));
  /* NOLINTEND(bugprone-signal-handler,cert-sig30-c) */
  signal (number, SIG_DFL);
}

static void
map_rooms (void)
{
  guint8 *next = mmap (NULL, (4 * V4L2PIX_MAX_PLANES + 1) * ROOM, PROT_NONE,
      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

  fail_if (next == MAP_FAILED);
  FOR_EACH (side, rooms)
    FOR_EACH (room, *side) {
      *room = next + ROOM;
      next += 2 * ROOM;
      fail_if (mprotect (*room, ROOM, PROT_READ | PROT_WRITE));
    }
  signal (SIGSEGV, name_the_culprit);
}

/* Each plane lacks its last row's padding. An odd stride misaligns the rows
 * that follow the first, and at a page's end the first as well. */
static V4l2PixFrame
place (const Image *image, guint8 *const *room, gboolean at_end)
{
  V4l2PixFrame frame = image_frame (image);

  for (guint p = 0; p < image->layout.n_planes; p++) {
    gsize size = v4l2pix_layout_extent (&image->layout, p, frame.stride[p]);
    guint8 *data = at_end ? room[p] + ROOM - size : room[p];

    g_assert_cmpuint (size + CANARY_BYTES, <=, ROOM);
    memcpy (data, frame.data[p], size);
    memset (at_end ? data - CANARY_BYTES : data + size, CANARY, CANARY_BYTES);
    frame.data[p] = data;
    frame.size[p] = size;
  }
  return frame;
}

static gboolean
holds (const V4l2PixFrame *frame, const Image *image, gboolean at_end)
{
  guint8 canary[CANARY_BYTES];

  memset (canary, CANARY, sizeof canary);
  for (guint p = 0; p < image->layout.n_planes; p++) {
    const guint8 *data = frame->data[p];

    if (memcmp (data, image->data + image->layout.offset[p], frame->size[p]) ||
        memcmp (at_end ? data - CANARY_BYTES : data + frame->size[p], canary,
            CANARY_BYTES))
      return FALSE;
  }
  return TRUE;
}

static void
run_guarded (V4l2PixConverter *converter, gboolean at_end)
{
  const Image *in = running.in, *out = running.out;
  V4l2PixFrame from = place (in, rooms[0], at_end);
  V4l2PixFrame to = place (out, rooms[1], at_end);

  for (guint p = 0; p < out->layout.n_planes; p++)
    memset (to.data[p], at_end ? 0xff : 0x5a, to.size[p]);
  if (!v4l2pix_converter_convert (converter, &from, &to, NULL))
    report (in, out, running.settings, "refused");
  else if (!holds (&from, in, at_end))
    report (in, out, running.settings, "changed its input");
  else if (!holds (&to, out, at_end))
    report (in, out, running.settings, "wrote other bytes than ORC did");
}

static void
check_guards (const gchar *from, const gchar *to, gint width, gint height,
    guint variation)
{
  static const gint paddings[] = {0, 1, 0, 3, 2};
  V4l2PixSettings settings =
      variation / 2 % 2 ? box_settings () : default_settings ();
  g_autoptr (Image) in = NULL;
  g_autoptr (Image) out = NULL;

  fit_size (from, to, &width, &height);
  running.in = in = image_new (from, width, height, paddings[variation % 5]);
  running.out = out =
      image_new (to, width, height, paddings[variation / 5 % 5]);
  running.settings = &settings;
  fill_random (in->data, in->layout.size, variation);
  if (variation % 7 < 2)
    settings.demosaic = V4L2PIX_DEMOSAIC_SHARP;
  if (variation % 11 < 3)
    in->color.chroma_site = out->color.chroma_site =
        GST_VIDEO_CHROMA_SITE_MPEG2;

  for (guint set = 0; v4l2pix_kernels_nth (set); set++) {
    V4l2PixConverter *converter;

    settings.kernels = v4l2pix_kernels_nth (set)->name;
    converter = configure (in, out, &settings);
    if (set == 0)
      run (converter, in, out);
    run_guarded (converter, FALSE);
    run_guarded (converter, TRUE);
  }
}

/* What users convert most, and so what has fused kernels. */
static const gchar *const common[] = {"XBGR32", "RGB24", "YUYV", "UYVY", "NV12",
    "YUV420", "GREY", "P010", "RGB48", "SRGGB8", "SGRBG10P"};

/* Not in step with the width. */
static guint
next_variation (void)
{
  static guint32 state;

  state = state * 1664525 + 1013904223;
  return state >> 8;
}

static gint
few_rows (void)
{
  return 1 + (gint) (next_variation () % 4);
}

GST_START_TEST (test_every_format_at_every_width)
{
  g_autoptr (GPtrArray) names = list_formats (FALSE);

  map_rooms ();
  for (guint i = 0; i < names->len; i++)
    for (gint width = 1; width <= MAX_WIDTH; width++) {
      const gchar *other = common[(i + width) % G_N_ELEMENTS (common)];

      if (thinned_out ())
        continue;
      check_guards (
          names->pdata[i], other, width, few_rows (), next_variation ());
      check_guards (
          other, names->pdata[i], width, few_rows (), next_variation ());
    }
}
GST_END_TEST;

GST_START_TEST (test_common_pairs_at_every_width)
{
  map_rooms ();
  FOR_EACH (from, common)
    FOR_EACH (to, common)
      for (gint width = 1; width <= MAX_WIDTH; width++)
        if (!thinned_out ())
          check_guards (*from, *to, width, few_rows (), next_variation ());
}
GST_END_TEST;

/* Only rows far enough from the end of their plane are read where they lie. */
GST_START_TEST (test_every_format_in_tall_frames)
{
  g_autoptr (GPtrArray) names = list_formats (FALSE);

  map_rooms ();
  for (guint i = 0; i < names->len; i++)
    FOR_EACH (to, common)
      if (!thinned_out ())
        check_guards (names->pdata[i], *to, MAX_WIDTH - (gint) (i % 4), 72,
            next_variation ());
}
GST_END_TEST;

static Suite *
guards_suite (void)
{
  Suite *suite = suite_create ("guards");
  TCase *tcase = add_sweep_case (suite);

  tcase_add_test (tcase, test_every_format_at_every_width);
  tcase_add_test (tcase, test_common_pairs_at_every_width);
  tcase_add_test (tcase, test_every_format_in_tall_frames);
  return suite;
}

GST_CHECK_MAIN (guards);
