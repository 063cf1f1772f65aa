/* Every decoder of v4l2pixdec, on raw bytes and on spoilt valid frames.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <string.h>

#include "codecs/s5c.h"
#include "coded.h"
#include "fuzz.h"

#define MAX_PACKETS 4

static const V4l2PixFormat *
pick_format (FuzzInput *input)
{
  guint index = fuzz_take (input, 1);

  /* Among all such rows, so that kept inputs mean the same in every build. */
  for (guint i = 0;; i = (i + 1) % v4l2pix_n_formats) {
    if (v4l2pix_formats[i].support == V4L2PIX_SUPPORT_DECODE && index-- == 0)
      return &v4l2pix_formats[i];
  }
}

/* Starting the helper process takes far longer than decoding, so these
 * formats are fuzzed by a program of their own. */
static gboolean
needs_helper (const V4l2PixFormat *format)
{
  return !g_str_has_prefix (format->name, "PISP_") &&
      !g_str_equal (format->name, "HEXTILE") &&
      !g_str_equal (format->name, "TM6000") && !v4l2pix_s5c_is_format (format);
}

/* Overwrites, cuts out and repeats stretches. */
static void
spoil (GByteArray *bytes, FuzzInput *input)
{
  for (guint n = fuzz_pick (input, 16); n > 0 && bytes->len > 0; n--) {
    guint at = fuzz_take (input, 2) % bytes->len;
    guint length = fuzz_take (input, 1) % (bytes->len - at) + 1;
    guint kind = fuzz_pick (input, 4);

    if (kind == 0) {
      g_byte_array_remove_range (bytes, at, length);
    } else if (kind == 1) {
      g_byte_array_set_size (bytes, bytes->len + length);
      memmove (bytes->data + at + length, bytes->data + at,
          bytes->len - length - at);
    } else {
      for (guint i = 0; i < MIN (length, 4); i++)
        bytes->data[at + i] = fuzz_take (input, 1);
    }
  }
}

static GByteArray *
make_bytes (const V4l2PixLayout *layout, gboolean from_valid, FuzzInput *input)
{
  GByteArray *bytes;

  if (from_valid) {
    g_autoptr (Coded) coded = coded_new (layout->format->name, layout->width,
        layout->height, fuzz_take (input, 1));

    bytes = g_byte_array_ref (coded->bytes);
    spoil (bytes, input);
    return bytes;
  }
  bytes = g_byte_array_new ();
  for (guint n = fuzz_take (input, 2); n > 0 && input->size > 0; n--)
    coded_put (bytes, fuzz_take (input, 1), 1);
  return bytes;
}

static void
drain (V4l2PixDecoder *decoder)
{
  const V4l2PixLayout *layout = v4l2pix_decoder_get_output (decoder);
  guint8 *picture = g_malloc (layout->size);
  V4l2PixFrame frame;

  v4l2pix_frame_from_memory (&frame, layout, picture, layout->size, NULL);
  while (!v4l2pix_decoder_is_drained (decoder)) {
    g_autoptr (GError) error = NULL;
    V4l2PixDecoded result = v4l2pix_decoder_next (decoder, &frame, &error);

    g_assert_cmpint (result, !=, V4L2PIX_DECODED_FAILED);
    g_assert_cmpint (result == V4L2PIX_DECODED_DAMAGED, ==, error != NULL);
  }
  g_free (picture);
}

/* From a block of the exact size, so that reading past it is a finding. */
static void
decode (V4l2PixDecoder *decoder, const V4l2PixLayout *layout,
    const GByteArray *bytes, FuzzInput *input)
{
  guint8 *copy = fuzz_fill (&(FuzzInput){bytes->data, bytes->len}, bytes->len);
  V4l2PixPacket packet = {copy, bytes->len};
  guint extra = fuzz_pick (input, 8);

  if (extra == 1)
    packet.stride = fuzz_number (input);
  if (extra == 2)
    packet.second_plane = fuzz_number (input);
  if (extra == 3)
    v4l2pix_decoder_interrupt (decoder, NULL);
  v4l2pix_decoder_feed (decoder, &packet);
  drain (decoder);
  if (v4l2pix_s5c_is_format (layout->format))
    g_bytes_unref (v4l2pix_s5c_extract_jpeg (layout, &packet, NULL));
  g_free (copy);
}

/* Whatever came before, a frame that stands alone gives its picture. */
static void
check_recovery (V4l2PixDecoder *decoder, const V4l2PixLayout *layout)
{
  g_autoptr (Coded) coded =
      coded_new (layout->format->name, layout->width, layout->height, 0);
  guint8 *picture = g_malloc (coded->output.size);
  GError *error = NULL;
  V4l2PixFrame frame;

  v4l2pix_frame_from_memory (
      &frame, &coded->output, picture, coded->output.size, NULL);
  v4l2pix_decoder_interrupt (decoder, NULL);
  v4l2pix_decoder_feed (
      decoder, &(V4l2PixPacket){coded->bytes->data, coded->bytes->len});
  if (v4l2pix_decoder_next (decoder, &frame, &error) != V4L2PIX_DECODED_PICTURE)
    g_error ("no picture: %s", error ? error->message : layout->format->name);
  g_assert_cmpstr (coded_compare (coded, &coded->output, picture), ==, NULL);
  g_free (picture);
}

void
fuzz_one (FuzzInput *input)
{
  const V4l2PixFormat *format = pick_format (input);
  gboolean whole_blocks = fuzz_pick (input, 4) > 0;
  gint width = whole_blocks ? 32 * (1 + (gint) fuzz_pick (input, 4))
                            : 1 + (gint) fuzz_take (input, 1);
  gint height = whole_blocks ? 16 * (1 + (gint) fuzz_pick (input, 2))
                             : 1 + (gint) fuzz_pick (input, 24);
  g_autoptr (V4l2PixDecoder) decoder = NULL;
  V4l2PixLayout layout;

  if (needs_helper (format) != FUZZ_WEBCAM)
    return;
  v4l2pix_layout_init (&layout, format, width, height);
  g_assert_true (v4l2pix_layout_resolve (&layout, NULL, NULL));
  decoder = v4l2pix_decoder_new (&layout, NULL);
  if (!decoder)
    return;

  for (guint i = 0; i < MAX_PACKETS && input->size > 0; i++) {
    g_autoptr (GByteArray) bytes =
        make_bytes (&layout, whole_blocks && fuzz_pick (input, 4) > 0, input);

    decode (decoder, &layout, bytes, input);
  }
  if (whole_blocks)
    check_recovery (decoder, &layout);
}
