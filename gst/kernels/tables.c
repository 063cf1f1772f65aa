/* Look-ups, which no vector instruction set does faster than C.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "kernels/tables.h"

#define LOOK_UP(shift)                                                         \
  _Pragma ("GCC unroll 8") for (gsize i = 0; i < n; i++) out[i] =              \
      table[in[i] >> (shift)]

void
v4l2pix_look_up_words (
    guint16 *out, const guint16 *in, const guint16 *table, guint shift, gsize n)
{
  LOOK_UP (shift);
}

void
v4l2pix_look_up_word_to_byte (
    guint8 *out, const guint16 *in, const guint8 *table, guint shift, gsize n)
{
  LOOK_UP (shift);
}

void
v4l2pix_look_up_bytes (
    guint8 *out, const guint8 *in, const guint8 *table, gsize n)
{
  LOOK_UP (0);
}

void
v4l2pix_look_up_byte_to_word (
    guint16 *out, const guint8 *in, const guint16 *table, gsize n)
{
  LOOK_UP (0);
}

/* With restrict, the compiler joins several entries into one store. */
void
v4l2pix_look_up_byte_to_long (
    guint32 *restrict out, const guint8 *in, const guint32 *table, gsize n)
{
  LOOK_UP (0);
}
