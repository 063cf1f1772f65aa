/* Recognises the groups that fused kernels can read and write.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/graph/image-access.h"
#include "kernels/fusion.h"

G_BEGIN_DECLS

typedef struct
{
  V4l2PixPixelShape shape;
  /* The component of each colour byte, and its plane. */
  guint order[3], plane[3];
} V4l2PixPixelMatch;

typedef struct
{
  V4l2PixYuvBytes bytes;
  /* The planes of luma, and of the two chromas in the order asked for. */
  guint plane[3];
} V4l2PixYuvMatch;

/* Three colours of 8 bits: side by side in 3 or 4 bytes, or a plane each. */
gboolean v4l2pix_match_pixels (
    const V4l2PixImageAccess *image, V4l2PixPixelMatch *match);

/* Pixels of four whole little-endian words, with alpha first or last. */
gboolean v4l2pix_match_word_pixels (
    const V4l2PixImageAccess *image, V4l2PixPixelMatch *match);

/* 8-bit Y'CbCr with chroma of half the width; @first is the chroma component
 * to list first. */
gboolean v4l2pix_match_yuv (
    const V4l2PixImageAccess *image, guint first, V4l2PixYuvMatch *match);

/* The plane that holds just the bytes of @component, or -1. */
gint v4l2pix_find_byte_plane (const V4l2PixImageAccess *image, guint component);

/* The chroma component that comes first in memory. */
guint v4l2pix_first_chroma (const V4l2PixImageAccess *image);

/* The byte that is all of a sample, or -1. */
gint v4l2pix_sample_byte (const V4l2PixSample *sample);

/* The shift that takes a sample to the top of its 16-bit word, read in this
 * byte order, or -1 if it is not in one piece there. */
gint v4l2pix_sample_shift_in_word (
    const V4l2PixSample *sample, gboolean big_endian);

G_END_DECLS
