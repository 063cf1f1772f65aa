/* Look-ups, which no vector instruction set does faster than C.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "kernels/kernels.h"

G_BEGIN_DECLS

/* out = table[in >> shift] */
void v4l2pix_look_up_words (guint16 *out, const guint16 *in,
    const guint16 *table, guint shift, gsize n);
void v4l2pix_look_up_word_to_byte (
    guint8 *out, const guint16 *in, const guint8 *table, guint shift, gsize n);

/* out = table[in] */
void v4l2pix_look_up_bytes (
    guint8 *out, const guint8 *in, const guint8 *table, gsize n);
void v4l2pix_look_up_byte_to_word (
    guint16 *out, const guint8 *in, const guint16 *table, gsize n);
void v4l2pix_look_up_byte_to_long (
    guint32 *out, const guint8 *in, const guint32 *table, gsize n);

G_END_DECLS
