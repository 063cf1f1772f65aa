/* One guess at what a dump holds, and its score.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/layout.h"
#include "tool/guess/row-statistics.h"

G_BEGIN_DECLS

/* The most rows that are looked for below a picture. */
#define V4L2PIX_MAX_PADDING_ROWS 256

typedef struct
{
  /* Has its strides, offsets and size filled in. */
  V4l2PixLayout layout;
  /* 0 if the layout follows from its height. */
  gint stored_height;
  /* The bytes of a header. */
  gsize skip;
  /* For people: "packed Y'CbCr 4:2:2". */
  const gchar *family;
  /* The format with red and blue swapped, which fits equally well, or NULL. */
  const V4l2PixFormat *swapped;
  gdouble bits_per_byte;
  /* The natural logarithm of the bits per byte, plus penalties. Lower is
   * likelier, and adding 0.1 is like needing a tenth more bits. */
  gdouble score;
} V4l2PixGuess;

/* The tallest stored height that is worth trying for @height rows. */
static inline gint
v4l2pix_max_stored_height (gint height)
{
  return height + MIN ((height - 1) / 2, V4L2PIX_MAX_PADDING_ROWS);
}

/* Places the planes for the format and packing that the layout has. @stride
 * and @stored_height may be 0. */
gboolean v4l2pix_guess_place (V4l2PixGuess *guess, gint width, gint64 height,
    gint stride, gint stored_height);

/* Makes the picture smaller and moves no plane. Where the format does not
 * allow that, it returns FALSE and changes nothing. */
gboolean v4l2pix_guess_crop (V4l2PixGuess *guess, gint width, gint height);

/* Sets the bits per byte and adds to the score, for a layout of plain rows.
 * @head starts at the first frame. A row has @used_bytes before its padding. */
void v4l2pix_guess_score (V4l2PixGuess *guess, const V4l2PixFileHead *head,
    gint used_bytes, gboolean is_size_known);

/* Adds @guess to an array that holds the best of each family. */
void v4l2pix_guess_offer (GArray *guesses, const V4l2PixGuess *guess);

G_END_DECLS
