/* A bit map as shifts and masks on columns of words, for ORC.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* ORC has no byte shuffle. So each word of the output's period is built as a
 * column, with one entry for each period, from the inputs' columns. Periods of
 * 1, 2 and 4 bytes are ORC's elements; C fetches and places the others. */

#include "kernels/orc/columns.h"

#include <string.h>

#include "kernels/orc/rows.h"

#define STRIP 1024

typedef struct
{
  guint column, source;
  /* The element that holds the bits, and its size. */
  guint in_byte, element;
  /* To the left, or if negative to the right. */
  gint shift;
  guint16 mask;
} Term;

struct _V4l2PixColumns
{
  guint out_bytes, in_bytes[V4L2PIX_MAX_REPACK_SOURCES];
  guint n_columns;
  guint16 *fill;
  /* In the order of their columns. */
  GArray *terms;
};

static gboolean
is_element (guint bytes)
{
  return bytes == 1 || bytes == 2 || bytes == 4;
}

/* The lowest bit of a byte, within an integer of @size bytes. */
static guint
bit_of_byte (guint byte, guint size)
{
  return 8 * (G_BYTE_ORDER == G_LITTLE_ENDIAN ? byte : size - 1 - byte);
}

static guint
column_bytes (const V4l2PixColumns *columns, guint column)
{
  return MIN (columns->out_bytes - 2 * column, 2);
}

static guint
bit_in_column (const V4l2PixColumns *columns, guint out_byte)
{
  return bit_of_byte (out_byte % 2, column_bytes (columns, out_byte / 2));
}

static void
add_piece (V4l2PixColumns *columns, const V4l2PixPiece *piece)
{
  guint period = columns->in_bytes[piece->source];
  guint element = is_element (period) ? period : 2,
        inside = piece->in_byte % element;
  guint out_bit = bit_in_column (columns, piece->out_byte);
  const Term term = {piece->out_byte / 2, piece->source,
      piece->in_byte - inside, element,
      piece->shift + (gint) out_bit - (gint) bit_of_byte (inside, element),
      piece->mask << out_bit};

  for (guint i = columns->terms->len; i > 0; i--) {
    Term *other = &g_array_index (columns->terms, Term, i - 1);

    if (other->column != term.column)
      break;
    if (other->source == term.source && other->in_byte == term.in_byte &&
        other->shift == term.shift) {
      other->mask |= term.mask;
      return;
    }
  }
  g_array_append_val (columns->terms, term);
}

V4l2PixColumns *
v4l2pix_columns_new (const V4l2PixBitMap *map)
{
  V4l2PixColumns *columns = g_new0 (V4l2PixColumns, 1);

  columns->out_bytes = map->out_bytes;
  memcpy (columns->in_bytes, map->in_bytes, sizeof (map->in_bytes));
  columns->n_columns = (map->out_bytes + 1) / 2;
  columns->fill = g_new0 (guint16, columns->n_columns);
  for (guint i = 0; i < map->out_bytes; i++)
    columns->fill[i / 2] |= map->fill[i] << bit_in_column (columns, i);
  columns->terms = g_array_new (FALSE, FALSE, sizeof (Term));
  for (guint i = 0; i < map->pieces->len; i++)
    add_piece (columns, &g_array_index (map->pieces, V4l2PixPiece, i));
  return columns;
}

void
v4l2pix_columns_free (V4l2PixColumns *columns)
{
  g_array_unref (columns->terms);
  g_free (columns->fill);
  g_free (columns);
}

static void
fetch_column (
    guint16 *restrict out, const guint8 *restrict in, gsize period, gsize n)
{
#pragma GCC unroll 8
  for (gsize i = 0; i < n; i++)
    memcpy (out + i, in + i * period, sizeof (*out));
}

static void
place_column (guint8 *restrict out, const guint16 *restrict in, gsize period,
    guint bytes, gsize n)
{
  if (bytes == 2) {
#pragma GCC unroll 8
    for (gsize i = 0; i < n; i++)
      memcpy (out + i * period, in + i, sizeof (*in));
  } else {
#pragma GCC unroll 8
    for (gsize i = 0; i < n; i++)
      out[i * period] = (guint8) in[i];
  }
}

/* Starts the column from @fill, or adds to it if @fill is NULL. */
static void
apply_term (guint16 *column, const Term *term, const guint8 *in,
    const guint16 *fill, gint n)
{
  gint left = MAX (term->shift, 0), right = MAX (-term->shift, 0);

  if (term->element == 1 && fill)
    v4l2pix_orc_take_byte (column, in, right, left, term->mask, *fill, n);
  else if (term->element == 1)
    v4l2pix_orc_add_byte (column, in, right, left, term->mask, n);
  else if (term->element == 2 && fill)
    v4l2pix_orc_take_word (
        column, (const guint16 *) in, right, left, term->mask, *fill, n);
  else if (term->element == 2)
    v4l2pix_orc_add_word (
        column, (const guint16 *) in, right, left, term->mask, n);
  else if (fill)
    v4l2pix_orc_take_long (
        column, (const guint32 *) in, right, left, term->mask, *fill, n);
  else
    v4l2pix_orc_add_long (
        column, (const guint32 *) in, right, left, term->mask, n);
}

/* Returns the index of the first term of the next column. */
static guint
build_column (const V4l2PixColumns *columns, guint index, guint next,
    guint16 *column, const guint8 *const *in, gsize first, gint n)
{
  const guint16 *fill = &columns->fill[index];
  guint16 fetched[STRIP];

  for (; next < columns->terms->len; next++, fill = NULL) {
    const Term *term = &g_array_index (columns->terms, Term, next);
    guint period = columns->in_bytes[term->source];
    const guint8 *source = in[term->source] + first * period + term->in_byte;

    if (term->column != index)
      break;
    if (!is_element (period)) {
      fetch_column (fetched, source, period, n);
      source = (const guint8 *) fetched;
    }
    apply_term (column, term, source, fill, n);
  }
  for (gint i = 0; fill && i < n; i++)
    column[i] = *fill;
  return next;
}

static void
run_strip (const V4l2PixColumns *columns, guint8 *out, const guint8 *const *in,
    gsize first, gint n)
{
  guint16 column[2][STRIP];
  guint next = 0;

  if (columns->out_bytes == 2) {
    build_column (columns, 0, next, (guint16 *) out, in, first, n);
    return;
  }
  for (guint i = 0; i < columns->n_columns; i++) {
    next = build_column (columns, i, next, column[i % 2], in, first, n);
    if (!is_element (columns->out_bytes))
      place_column (out + (gsize) 2 * i, column[i % 2], columns->out_bytes,
          column_bytes (columns, i), n);
  }
  if (columns->out_bytes == 1)
    v4l2pix_orc_low_byte (out, column[0], n);
  else if (columns->out_bytes == 4)
    v4l2pix_orc_zip ((guint32 *) out, column[0], column[1], n);
}

void
v4l2pix_columns_run (const V4l2PixColumns *columns, guint8 *out,
    const guint8 *const *in, guint row_bytes)
{
  const gsize period = columns->out_bytes;
  guint32 staged[STRIP];

  for (gsize first = 0; first * period < row_bytes;) {
    gsize left = row_bytes - first * period;
    gsize n = CLAMP (left / period, 1, STRIP);

    if (left >= period) {
      run_strip (columns, out + first * period, in, first, (gint) n);
    } else {
      run_strip (columns, (guint8 *) staged, in, first, (gint) n);
      memcpy (out + first * period, staged, left);
    }
    first += n;
  }
}
