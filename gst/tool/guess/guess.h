/* Works out what a dump may hold.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/layout.h"
#include "tool/guess/row-statistics.h"

G_BEGIN_DECLS

typedef struct
{
  /* Has its strides, offsets and size filled in. */
  V4l2PixLayout layout;
  /* For people: "packed Y'CbCr 4:2:2". */
  const gchar *family;
  /* The format with red and blue swapped, which fits equally well, or NULL. */
  const V4l2PixFormat *swapped;
  gdouble bits_per_byte;
  /* Lower is likelier. */
  gdouble score;
} V4l2PixGuess;

/* Fills in up to @max guesses, the likeliest first, and returns how many.
 * @width and @height are both 0 if they are not known. */
guint v4l2pix_guess (const V4l2PixFileHead *head, gint width, gint height,
    V4l2PixGuess *guesses, guint max);

G_END_DECLS
