/* S5C_UYVY_JPG: a UYVY picture and a JPEG stream, shuffled together.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "codecs/s5c.h"

#include <gst/gst.h>
#include <stdlib.h>
#include <string.h>

#include "codecs/codec.h"

/* The size of the metadata plane, and the offsets of the two fields that we
 * read. */
#define METADATA_SIZE 4096
#define TABLE_OFFSET_AT 4084
#define TABLE_SIZE_AT 4088
#define NUMBER_SIZE 4

/* Where the UYVY rows lie in the first plane. */
typedef struct
{
  /* The table of row offsets, which follows the rows and the JPEG data. */
  const guint8 *table;
  gsize row_bytes;
  /* The table's entries in rising order. */
  guint32 *sorted;
} Rows;

static void
rows_clear (Rows *rows)
{
  g_free (rows->sorted);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Rows, rows_clear)

static guint32
row_offset (const Rows *rows, gint y)
{
  return v4l2pix_read_be32 (rows->table + (gsize) y * NUMBER_SIZE);
}

static const guint8 *
find_table (const V4l2PixPacket *packet, gint height, GError **error)
{
  gsize split = packet->second_plane
      ? MIN (packet->second_plane, packet->size)
      : packet->size - MIN (packet->size, METADATA_SIZE);
  guint32 offset, size;

  if (packet->size - split < TABLE_SIZE_AT + NUMBER_SIZE) {
    v4l2pix_fail (error, V4L2PIX_ERROR_SHORT_FRAME,
        "the second plane of S5C_UYVY_JPG has %" G_GSIZE_FORMAT
        " bytes instead of %d",
        packet->size - split, METADATA_SIZE);
    return NULL;
  }
  offset = v4l2pix_read_be32 (packet->data + split + TABLE_OFFSET_AT);
  size = v4l2pix_read_be32 (packet->data + split + TABLE_SIZE_AT);

  if (size != (guint32) height * NUMBER_SIZE)
    v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED,
        "the row table of S5C_UYVY_JPG has %u bytes, but %d rows take %d", size,
        height, height * NUMBER_SIZE);
  else if ((guint64) offset + size > split)
    v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED,
        "the row table of S5C_UYVY_JPG, %u bytes from offset %u, leaves the "
        "first plane of %" G_GSIZE_FORMAT " bytes",
        size, offset, split);
  else
    return packet->data + offset;
  return NULL;
}

static int
compare_offsets (const void *a, const void *b)
{
  guint32 first = *(const guint32 *) a, second = *(const guint32 *) b;

  return (first > second) - (first < second);
}

static gboolean
find_rows (Rows *rows, const V4l2PixLayout *input, const V4l2PixPacket *packet,
    GError **error)
{
  rows->table = find_table (packet, input->height, error);
  if (!rows->table)
    return FALSE;
  rows->row_bytes = (gsize) GST_ROUND_UP_2 (input->width) * 2;
  rows->sorted = g_new (guint32, input->height);
  for (gint y = 0; y < input->height; y++)
    rows->sorted[y] = row_offset (rows, y);
  qsort (rows->sorted, input->height, sizeof (guint32), compare_offsets);

  for (gint i = 0; i < input->height; i++) {
    gboolean last = i + 1 == input->height;
    guint32 limit =
        last ? (guint32) (rows->table - packet->data) : rows->sorted[i + 1];

    if ((guint64) rows->sorted[i] + rows->row_bytes > limit)
      return v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED,
          "a row of S5C_UYVY_JPG, %" G_GSIZE_FORMAT
          " bytes from offset %u, does not end before the %s at %u",
          rows->row_bytes, rows->sorted[i], last ? "row table" : "next row",
          limit);
  }
  return TRUE;
}

GBytes *
v4l2pix_s5c_extract_jpeg (
    const V4l2PixLayout *input, const V4l2PixPacket *packet, GError **error)
{
  g_auto (Rows) rows = {0};
  const guint8 *piece = packet->data;
  GByteArray *jpeg;

  if (!find_rows (&rows, input, packet, error))
    return NULL;

  jpeg = g_byte_array_sized_new (
      rows.table - packet->data - rows.row_bytes * input->height);
  for (gint i = 0; i < input->height; i++) {
    const guint8 *row = packet->data + rows.sorted[i];

    g_byte_array_append (jpeg, piece, row - piece);
    piece = row + rows.row_bytes;
  }
  g_byte_array_append (jpeg, piece, rows.table - piece);
  return g_byte_array_free_to_bytes (jpeg);
}

static V4l2PixDecoded
s5c_decode (V4l2PixDecoder *decoder, const V4l2PixFrame *out, GError **error)
{
  g_auto (Rows) rows = {0};

  if (!find_rows (&rows, &decoder->input, &decoder->packet, error))
    return V4L2PIX_DECODED_DAMAGED;
  for (gint y = 0; y < decoder->input.height; y++)
    memcpy (out->data[0] + (gssize) y * out->stride[0],
        decoder->packet.data + row_offset (&rows, y), rows.row_bytes);
  return V4L2PIX_DECODED_PICTURE;
}

gboolean
v4l2pix_s5c_is_format (const V4l2PixFormat *format)
{
  return g_str_equal (format->name, "S5C_UYVY_JPG");
}

static const gchar *
s5c_output_for (const V4l2PixFormat *format)
{
  return v4l2pix_s5c_is_format (format) ? "UYVY" : NULL;
}

const V4l2PixCodec v4l2pix_s5c_codec = {
    .output_for = s5c_output_for,
    .is_intra_only = TRUE,
    .decode = s5c_decode,
};
