/* The ORC set's repacker, which shifts and masks 16-bit words.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* ORC has no byte shuffle. So a row is seen as a table with one period on each
 * line, and the output is built one 16-bit column at a time. ORC reads and
 * writes periods of 1, 2 and 4 bytes directly, as its array elements. For other
 * periods, C gathers and scatters the columns. */

#include "kernels/orc/repacker.h"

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

struct _V4l2PixOrcRepacker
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
column_bytes (const V4l2PixOrcRepacker *repacker, guint column)
{
  return MIN (repacker->out_bytes - 2 * column, 2);
}

static guint
bit_in_column (const V4l2PixOrcRepacker *repacker, guint out_byte)
{
  return bit_of_byte (out_byte % 2, column_bytes (repacker, out_byte / 2));
}

static void
add_bit_field (V4l2PixOrcRepacker *repacker, const V4l2PixBitField *bit_field)
{
  guint period = repacker->in_bytes[bit_field->source];
  guint element = is_element (period) ? period : 2,
        inside = bit_field->in_byte % element;
  guint out_bit = bit_in_column (repacker, bit_field->out_byte);
  const Term term = {bit_field->out_byte / 2, bit_field->source,
      bit_field->in_byte - inside, element,
      bit_field->shift + (gint) out_bit - (gint) bit_of_byte (inside, element),
      bit_field->mask << out_bit};

  for (guint i = repacker->terms->len; i > 0; i--) {
    Term *other = &g_array_index (repacker->terms, Term, i - 1);

    if (other->column != term.column)
      break;
    if (other->source == term.source && other->in_byte == term.in_byte &&
        other->shift == term.shift) {
      other->mask |= term.mask;
      return;
    }
  }
  g_array_append_val (repacker->terms, term);
}

V4l2PixOrcRepacker *
v4l2pix_orc_repacker_new (const V4l2PixRepackMap *map)
{
  V4l2PixOrcRepacker *repacker = g_new0 (V4l2PixOrcRepacker, 1);

  repacker->out_bytes = map->out_bytes;
  memcpy (repacker->in_bytes, map->in_bytes, sizeof (map->in_bytes));
  repacker->n_columns = (map->out_bytes + 1) / 2;
  repacker->fill = g_new0 (guint16, repacker->n_columns);
  for (guint i = 0; i < map->out_bytes; i++)
    repacker->fill[i / 2] |= map->fill[i] << bit_in_column (repacker, i);
  repacker->terms = g_array_new (FALSE, FALSE, sizeof (Term));
  for (guint i = 0; i < map->bit_fields->len; i++)
    add_bit_field (
        repacker, &g_array_index (map->bit_fields, V4l2PixBitField, i));
  return repacker;
}

void
v4l2pix_orc_repacker_free (V4l2PixOrcRepacker *repacker)
{
  g_array_unref (repacker->terms);
  g_free (repacker->fill);
  g_free (repacker);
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
build_column (const V4l2PixOrcRepacker *repacker, guint index, guint next,
    guint16 *column, const guint8 *const *in, gsize first, gint n)
{
  const guint16 *fill = &repacker->fill[index];
  guint16 fetched[STRIP];

  for (; next < repacker->terms->len; next++, fill = NULL) {
    const Term *term = &g_array_index (repacker->terms, Term, next);
    guint period = repacker->in_bytes[term->source];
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
run_strip (const V4l2PixOrcRepacker *repacker, guint8 *out,
    const guint8 *const *in, gsize first, gint n)
{
  guint16 column[2][STRIP];
  guint next = 0;

  if (repacker->out_bytes == 2) {
    build_column (repacker, 0, next, (guint16 *) out, in, first, n);
    return;
  }
  for (guint i = 0; i < repacker->n_columns; i++) {
    next = build_column (repacker, i, next, column[i % 2], in, first, n);
    if (!is_element (repacker->out_bytes))
      place_column (out + (gsize) 2 * i, column[i % 2], repacker->out_bytes,
          column_bytes (repacker, i), n);
  }
  if (repacker->out_bytes == 1)
    v4l2pix_orc_low_byte (out, column[0], n);
  else if (repacker->out_bytes == 4)
    v4l2pix_orc_interleave ((guint32 *) out, column[0], column[1], n);
}

void
v4l2pix_orc_repacker_run (const V4l2PixOrcRepacker *repacker, guint8 *out,
    const guint8 *const *in, guint row_bytes)
{
  const gsize period = repacker->out_bytes;
  guint32 staged[STRIP];

  for (gsize first = 0; first * period < row_bytes;) {
    gsize left = row_bytes - first * period;
    gsize n = CLAMP (left / period, 1, STRIP);

    if (left >= period) {
      run_strip (repacker, out + first * period, in, first, (gint) n);
    } else {
      run_strip (repacker, (guint8 *) staged, in, first, (gint) n);
      memcpy (out + first * period, staged, left);
    }
    first += n;
  }
}
