/* TM6000: puts YUYV frames together from the chip's raw USB packets.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "codecs/codec.h"

#include <string.h>

#define HEADER_SIZE 4
#define BLOCK_SIZE 180
#define PACKET_SIZE (HEADER_SIZE + BLOCK_SIZE)
#define SYNC_BYTE 0x47
#define KIND_VIDEO 1
#define LAST_KIND 5

/* The limits of the header's 4-bit block number and 9-bit line number. */
#define MAX_WIDTH (16 * BLOCK_SIZE / 2)
#define MAX_HEIGHT (511 * 2)

#define NO_BLOCK (-1)

typedef struct
{
  guint row_bytes, blocks_per_row, n_blocks;

  GByteArray *stream;
  /* The next byte to look at. */
  guint position;
  /* Whether a packet ended there. That packet is still in the stream. */
  gboolean in_step;

  /* One flag for each block of the picture, in row order. */
  guint8 *received;
  guint n_received;
  /* The block that came last, and its field. */
  gint last_block;
  gboolean in_second_field;
  /* While sync is lost: where the packet of that block was assumed to end. */
  guint suspect_end;
  /* How many bytes have been skipped since sync was lost. */
  guint64 n_skipped;
} Tm6000;

static gboolean
is_header (guint32 header)
{
  guint kind = header >> 21 & 7;

  return header >> 24 == SYNC_BYTE && kind >= KIND_VIDEO && kind <= LAST_KIND;
}

static guint
block_size (const Tm6000 *self, gint block)
{
  guint start = block % self->blocks_per_row * BLOCK_SIZE;

  return MIN (BLOCK_SIZE, self->row_bytes - start);
}

/* The block of the picture that a packet fills, if any. */
static gint
header_block (const Tm6000 *self, guint32 header)
{
  gint valid_bytes = 4 * (gint) (header >> 1 & 63) - HEADER_SIZE;
  guint column = header >> 7 & 15;
  gint row = 2 * (gint) (header >> 12 & 511) - (gint) (header >> 11 & 1) - 1;
  gint block = row * (gint) self->blocks_per_row + (gint) column;

  if (!is_header (header) || (header >> 21 & 7) != KIND_VIDEO || row < 0 ||
      column >= self->blocks_per_row || block >= (gint) self->n_blocks ||
      valid_bytes < (gint) block_size (self, block))
    return NO_BLOCK;
  return block;
}

/* Blocks come in order: the even rows, then the odd ones. */
static gint
expected_block (const Tm6000 *self)
{
  guint next = self->last_block + 1;

  if (next % self->blocks_per_row != 0 || self->last_block == NO_BLOCK)
    return (gint) next;
  next += self->blocks_per_row;
  if (next < self->n_blocks)
    return (gint) next;
  return self->in_second_field ? 0 : (gint) self->blocks_per_row;
}

static guint32
header_at (const Tm6000 *self, guint position)
{
  return v4l2pix_read_le32 (self->stream->data + position);
}

static gboolean
has_bytes (const Tm6000 *self, guint count)
{
  return self->stream->len - self->position >= count;
}

/* Searches for the next header, and fails if the stream ends first. Pixels can
 * look like a header, so one counts only if it is the expected header, or if a
 * different header follows one packet later. An equal one could be the pixels
 * of a flat picture. */
static gboolean
resync (Tm6000 *self)
{
  for (; has_bytes (self, HEADER_SIZE); self->position++, self->n_skipped++) {
    guint32 header = header_at (self, self->position), following;

    if (!is_header (header))
      continue;
    if (header_block (self, header) == expected_block (self))
      return TRUE;
    if (!has_bytes (self, PACKET_SIZE + HEADER_SIZE))
      return FALSE;
    following = header_at (self, self->position + PACKET_SIZE);
    if (is_header (following) && following != header)
      return TRUE;
  }
  return FALSE;
}

/* Marks the last block as missing, so that its frame is never completed. */
static void
invalidate_frame (Tm6000 *self)
{
  if (self->n_received > 0 && self->received[self->last_block]) {
    self->received[self->last_block] = FALSE;
    self->n_received--;
  }
}

/* Moves on to the start of a whole packet, if the stream has one. */
static gboolean
find_packet (Tm6000 *self)
{
  if (self->in_step && has_bytes (self, HEADER_SIZE) &&
      !is_header (header_at (self, self->position))) {
    /* The packet before may have been cut short, and hold the next one. */
    guint32 before = header_at (self, self->position - PACKET_SIZE);

    self->in_step = FALSE;
    self->suspect_end =
        header_block (self, before) != NO_BLOCK ? self->position : 0;
    self->position -= BLOCK_SIZE;
  }
  if (!self->in_step) {
    if (!resync (self))
      return FALSE;
    /* After a long gap, a block that fits this frame may belong to a later
     * one. */
    if (self->position < self->suspect_end ||
        self->n_skipped >
            BLOCK_SIZE + (guint64) self->n_blocks * PACKET_SIZE / 2)
      invalidate_frame (self);
    self->n_skipped = self->suspect_end = 0;
  }
  return has_bytes (self, PACKET_SIZE);
}

static void
start_frame (Tm6000 *self)
{
  memset (self->received, FALSE, self->n_blocks);
  self->n_received = 0;
}

static gboolean
abandon_frame (Tm6000 *self, GError **error)
{
  guint n_received = self->n_received;

  start_frame (self);
  return n_received == 0 ||
      v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED,
          "only %u of the %u packets of a TM6000 frame arrived", n_received,
          self->n_blocks);
}

static gboolean
is_in_second_field (const Tm6000 *self, gint block)
{
  return block / self->blocks_per_row % 2 == 1;
}

static gboolean
belongs_to_later_frame (const Tm6000 *self, gint block)
{
  return self->received[block] ||
      (self->in_second_field && !is_in_second_field (self, block));
}

static void
store_block (Tm6000 *self, gint block, guint8 *canvas)
{
  gsize row = block / self->blocks_per_row;
  gsize column = block % self->blocks_per_row;

  memcpy (canvas + row * self->row_bytes + column * BLOCK_SIZE,
      self->stream->data + self->position + HEADER_SIZE,
      block_size (self, block));
  self->received[block] = TRUE;
  self->n_received++;
  self->last_block = block;
  self->in_second_field = is_in_second_field (self, block);
}

static V4l2PixDecoded
tm6000_decode (V4l2PixDecoder *decoder, const V4l2PixFrame *out, GError **error)
{
  Tm6000 *self = decoder->state;

  while (find_packet (self)) {
    gint block = header_block (self, header_at (self, self->position));

    if (block != NO_BLOCK) {
      if (belongs_to_later_frame (self, block) && !abandon_frame (self, error))
        return V4L2PIX_DECODED_DAMAGED;
      store_block (self, block, decoder->canvas);
    }
    self->position += PACKET_SIZE;
    self->in_step = TRUE;
    if (self->n_received == self->n_blocks) {
      start_frame (self);
      return V4L2PIX_DECODED_PICTURE;
    }
  }
  return V4L2PIX_DECODED_EMPTY;
}

static void
tm6000_feed (V4l2PixDecoder *decoder)
{
  Tm6000 *self = decoder->state;
  guint used = self->position - (self->in_step ? PACKET_SIZE : 0);

  if (used > 0)
    g_byte_array_remove_range (self->stream, 0, used);
  self->position -= used;
  self->suspect_end -= MIN (used, self->suspect_end);
  g_byte_array_append (self->stream, decoder->packet.data,
      MIN (decoder->packet.size, V4L2PIX_MAX_FRAME_SIZE));
}

static gboolean
tm6000_interrupt (V4l2PixDecoder *decoder, GError **error)
{
  Tm6000 *self = decoder->state;

  g_byte_array_set_size (self->stream, 0);
  self->n_skipped = self->position = self->suspect_end = 0;
  self->in_step = self->in_second_field = FALSE;
  self->last_block = NO_BLOCK;
  return abandon_frame (self, error);
}

static gboolean
tm6000_open (V4l2PixDecoder *decoder, GError **error)
{
  const V4l2PixLayout *layout = &decoder->output;
  Tm6000 *self = decoder->state;

  self->stream = g_byte_array_new ();
  if (layout->width > MAX_WIDTH || layout->height > MAX_HEIGHT)
    return v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE,
        "TM6000 packets describe pictures of up to %dx%d, not %dx%d", MAX_WIDTH,
        MAX_HEIGHT, layout->width, layout->height);

  self->row_bytes = layout->stride[0];
  self->blocks_per_row = (self->row_bytes + BLOCK_SIZE - 1) / BLOCK_SIZE;
  self->n_blocks = self->blocks_per_row * layout->height;
  self->received = g_malloc0 (self->n_blocks);
  self->last_block = NO_BLOCK;
  return TRUE;
}

static void
tm6000_close (V4l2PixDecoder *decoder)
{
  Tm6000 *self = decoder->state;

  g_byte_array_unref (self->stream);
  g_free (self->received);
}

static const gchar *
tm6000_output_for (const V4l2PixFormat *format)
{
  return g_str_equal (format->name, "TM6000") ? "YUYV" : NULL;
}

const V4l2PixCodec v4l2pix_tm6000_codec = {
    .output_for = tm6000_output_for,
    .state_size = sizeof (Tm6000),
    .uses_canvas = TRUE,
    .open = tm6000_open,
    .close = tm6000_close,
    .feed = tm6000_feed,
    .decode = tm6000_decode,
    .interrupt = tm6000_interrupt,
};
