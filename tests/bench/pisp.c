/* Times PiSP decoding against MIPI 10-bit unpacking, for each kernel set.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "codecs/decoder.h"
#include "engine/converter.h"
#include "format/colorimetry.h"
#include "format/lookup.h"
#include "kernels/kernels.h"

#define WIDTH 1920
#define HEIGHT 1080
#define ROUNDS 200
#define ALIGNMENT 4096

typedef struct
{
  V4l2PixLayout layout;
  V4l2PixFrame frame;
  guint8 *memory;
} Picture;

/* Random bytes, which mix PiSP's scales as badly as can be. Like a driver's
 * buffers, they start on a page. They last as long as the program. */
static Picture
new_picture (const gchar *format)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  Picture picture;
  guint8 *bytes;

  v4l2pix_layout_init (
      &picture.layout, v4l2pix_format_from_name (format), WIDTH, HEIGHT);
  v4l2pix_layout_resolve (&picture.layout, NULL, NULL);
  picture.memory = g_malloc (picture.layout.size + ALIGNMENT);
  bytes = picture.memory + -(guintptr) picture.memory % ALIGNMENT;
  for (gsize i = 0; i < picture.layout.size; i++)
    bytes[i] = g_rand_int (random);
  v4l2pix_frame_from_memory (
      &picture.frame, &picture.layout, bytes, picture.layout.size, NULL);
  return picture;
}

static V4l2PixConverter *
new_unpacker (const Picture *in, const Picture *out)
{
  V4l2PixColor color =
      v4l2pix_color_from_v4l2 (&(V4l2PixColorimetry){0}, V4L2PIX_MODEL_GREY);
  V4l2PixConverter *converter = v4l2pix_converter_new ();
  V4l2PixSettings settings;

  v4l2pix_settings_init (&settings);
  settings.n_threads = 1;
  if (!v4l2pix_converter_configure (converter,
          &(V4l2PixConversion){in->layout, out->layout, color, color},
          &settings, NULL))
    g_error ("cannot unpack Y10P");
  return converter;
}

/* In microseconds. */
static gint64
time_unpacking (
    V4l2PixConverter *converter, const Picture *in, const Picture *out)
{
  gint64 start = g_get_monotonic_time ();

  if (!v4l2pix_converter_convert (converter, &in->frame, &out->frame, NULL))
    g_error ("cannot unpack Y10P");
  return g_get_monotonic_time () - start;
}

static gint64
time_decoding (V4l2PixDecoder *decoder, const Picture *in, const Picture *out)
{
  gint64 start = g_get_monotonic_time ();

  v4l2pix_decoder_feed (
      decoder, &(V4l2PixPacket){in->frame.data[0], in->layout.size});
  if (v4l2pix_decoder_next (decoder, &out->frame, NULL) !=
      V4L2PIX_DECODED_PICTURE)
    g_error ("cannot decode %s", in->layout.format->name);
  return g_get_monotonic_time () - start;
}

static void
race (const gchar *kernels, const Picture *packed, const Picture coded[2],
    const Picture *out)
{
  g_autoptr (V4l2PixConverter) unpacker = new_unpacker (packed, out);
  g_autoptr (V4l2PixDecoder) mode1 =
      v4l2pix_decoder_new (&coded[0].layout, NULL);
  g_autoptr (V4l2PixDecoder) mode2 =
      v4l2pix_decoder_new (&coded[1].layout, NULL);
  gdouble best[3] = {G_MAXDOUBLE, G_MAXDOUBLE, G_MAXDOUBLE};

  for (guint round = 0; round < ROUNDS; round++) {
    const gint64 times[] = {time_unpacking (unpacker, packed, out),
        time_decoding (mode1, &coded[0], out),
        time_decoding (mode2, &coded[1], out)};

    for (guint i = 0; i < G_N_ELEMENTS (best); i++)
      best[i] = MIN (best[i], (gdouble) times[i] / 1000);
  }
  g_print ("%-8s %8.3f %8.3f %6.2f %8.3f %6.2f\n", kernels, best[0], best[1],
      best[1] / best[0], best[2], best[2] / best[0]);
}

int
main (void)
{
  static Picture packed, out, coded[2];
  const V4l2PixKernels *set;

  packed = new_picture ("Y10P");
  out = new_picture ("Y10");
  coded[0] = new_picture ("PISP_COMP1_MONO");
  coded[1] = new_picture ("PISP_COMP2_MONO");

  g_print ("Milliseconds for %dx%d on one thread, the best of %d, and ratios "
           "to Y10P\n",
      WIDTH, HEIGHT, ROUNDS);
  g_print ("%-8s %8s %8s %6s %8s %6s\n", "kernels", "Y10P", "mode 1", "ratio",
      "mode 2", "ratio");
  for (guint i = 0; (set = v4l2pix_kernels_nth (i)); i++) {
    g_setenv ("V4L2PIX_KERNELS", set->name, TRUE);
    race (set->name, &packed, coded, &out);
  }
  return 0;
}
