/* Expands the Raspberry Pi 5's compressed samples to 16 bits.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define V4L2PIX_PISP_BLOCK 128

/* From @n bytes, a multiple of the block, to as many little-endian words, each
 * with @offset added and clipped. Both may lie at any address. */
typedef void (*V4l2PixPispKernel) (
    guint8 *out, const guint8 *in, guint16 offset, gsize n);

/* In mode 1, a 32-bit word holds four levels for alternate pixels, and in its
 * low two bits one of four scales. A level is worth its scale's step, and twice
 * that above the knee. */
#define V4L2PIX_PISP_MODE1_STEPS 16, 64, 128, 256
#define V4L2PIX_PISP_MODE1_KNEES 320 * 16, 65535, 65535, 94 * 256
/* Scale 2 codes the levels from here up in another way. */
#define V4L2PIX_PISP_BRIGHT 384

/* In mode 2, a code is first worth 16. The slope doubles at each of these. */
#define V4L2PIX_PISP_MODE2_KNEES 256, 512, 2048, 8192, 32768

/* Plain C, since mode 1 is too long for ORC. */
void v4l2pix_pisp_mode1 (
    guint8 *out, const guint8 *in, guint16 offset, gsize n);
void v4l2pix_pisp_mode2 (
    guint8 *out, const guint8 *in, guint16 offset, gsize n);

G_END_DECLS
