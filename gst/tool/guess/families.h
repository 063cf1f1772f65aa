/* The families of formats that a guess is chosen from.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "tool/guess/candidate.h"

G_BEGIN_DECLS

typedef struct
{
  const gchar *description;
  /* The format's name; for Bayer, only the part after SRGGB or the like. A *
   * stands for the depth of samples that may lie anywhere in a 16-bit word. */
  const gchar *format;
  const gchar *swapped;
  /* A penalty for families that are less common. */
  gdouble rarity;
  gboolean is_mosaic;
} V4l2PixFamily;

extern const V4l2PixFamily v4l2pix_families[];
extern const guint v4l2pix_n_families;

/* Any member. All have rows of the same length. */
const V4l2PixFormat *v4l2pix_family_example (const V4l2PixFamily *family);

/* Gives @guess the member that suits the data: its depth, shift and mosaic. */
void v4l2pix_family_choose_member (const V4l2PixFamily *family,
    const V4l2PixFileHead *head, V4l2PixGuess *guess);

/* The same, once @guess is final. It then prefers a plain name to a shift that
 * gives the same picture. */
void v4l2pix_family_settle_member (const V4l2PixFamily *family,
    const V4l2PixFileHead *head, V4l2PixGuess *guess);

G_END_DECLS
