/* Makes a kernel set from one instruction set's vector operations.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* The includer defines SET, SET_NAME, VECTOR_BYTES, WINDOW_BYTES, the vector
 * type V, and the v_* operations that the files below use. Those work on
 * unsigned words unless their names say otherwise. The less obvious ones:
 *
 *   v_weigh (x, v_weight (w))     x * w >> 16, signed, for an even w
 *   v_clip_narrow (sum, shift)    a narrow dot's sum as a word; the bits below
 *                                 its top byte are left open
 *   v_narrow_to_bytes (even, odd) two such sums as interleaved bytes
 *   v_narrow_halves (a, b)        the same as bytes that follow each other
 *   v_high_bytes (even, odd)      the top bytes of two vectors, interleaved
 *   v_add_pairs (a, b)            the sum of the four bytes at each word
 *   v_dot_of_bytes                a narrow dot of bytes, with no negative weight
 *   v_dot_of_sums                 a narrow dot of sums << shift
 *   v_widen_field (a, b, field)   4 to 8 bits of each word, repeated to a byte
 *   v_shuffle_pairs (v, order)    picks each word's bytes, or NO_BYTE for zero
 *   v_shift_in (before, v)        moves words up by one, taking before's last
 *   v_shift_out (v, after)        moves them down, taking after's first
 *   v_zip_*, v_unzip_*            the half or parity named by the last argument;
 *                                 v_zip_pairs moves two words at a time
 *   v_prefetch (address)          asks for a cache line, where that helps
 *   v_load_quads, v_store_quads   4:2:2 quads, as luma bytes and chroma pairs
 *
 * v_load_quads and v_store_fours may agree on a cheaper order of the pixels in
 * a block if both are told that it may stay unsorted.
 *
 * A block is VECTOR_BYTES pixels. As words it takes two vectors, the even
 * pixels and the odd ones, which suits 2:1 chroma and mosaics alike.
 */

#define VECTOR_WORDS (VECTOR_BYTES / 2)
#define NO_BYTE 0x80

/* How far ahead of its place in a frame a kernel asks for memory. */
#define PREFETCH_BYTES 2048
#define CACHE_LINE 64

#include "kernels/template/floats.h"
#include "kernels/template/rows.h"
#include "kernels/template/shuffle.h"
#include "kernels/template/blocks.h"
#include "kernels/template/from-yuv.h"
#include "kernels/template/to-pixels.h"
#include "kernels/template/to-yuv.h"
#include "kernels/template/repack.h"
#include "kernels/template/planes.h"
#include "kernels/template/pisp.h"

static const V4l2PixFusedKernel fused[V4L2PIX_FUSED_COUNT] = {
    [V4L2PIX_FUSED_YUV_TO_RGB] = yuv_to_rgb,
    [V4L2PIX_FUSED_444_TO_RGB] = yuv_444_to_rgb,
    [V4L2PIX_FUSED_BAYER_TO_RGB] = bayer_to_rgb,
    [V4L2PIX_FUSED_RGB16_TO_RGB] = rgb16_to_rgb,
    [V4L2PIX_FUSED_YUV_WORDS_TO_RGB] = yuv_words_to_rgb,
    [V4L2PIX_FUSED_WORDS_TO_PIXELS] = words_to_pixels,
    [V4L2PIX_FUSED_WORDS_TO_RGB16] = words_to_rgb16,
    [V4L2PIX_FUSED_RGB_TO_YUV] = rgb_to_yuv,
    [V4L2PIX_FUSED_BAYER_TO_YUV] = bayer_to_yuv,
    [V4L2PIX_FUSED_YUV_TO_YUV] = yuv_to_yuv,
    [V4L2PIX_FUSED_YUV_TO_444] = yuv_to_444,
    [V4L2PIX_FUSED_444_TO_YUV] = yuv_from_444,
    [V4L2PIX_FUSED_SPLIT_PIXELS] = split_pixels,
    [V4L2PIX_FUSED_SPLIT_PAIRS] = split_pairs,
    [V4L2PIX_FUSED_MERGE_PAIRS] = merge_pairs,
    [V4L2PIX_FUSED_SPLIT_MOSAIC] = split_mosaic,
    [V4L2PIX_FUSED_WORDS_TO_BYTES] = words_to_bytes,
    [V4L2PIX_FUSED_BYTES_TO_BYTES] = bytes_to_bytes,
};

const V4l2PixKernels SET = {
    .name = SET_NAME,
    .mean = {mean2, mean4, mean8},
    .zip = zip,
    .pick = pick,
    .gain_offset = gain_offset_row,
    .levels = levels_row,
    .narrow_matrix_row = narrow_matrix_row,
    .wide_matrix_row = wide_matrix_row,
    .floats = &float_kernels,
    .pisp = {pisp_mode1, pisp_mode2},
    .fused = fused,
    .block = VECTOR_BYTES,
    .row_alignment = 1,
    .vector_bytes = VECTOR_BYTES,
    .window_bytes = WINDOW_BYTES,
    .shuffle = shuffle_row,
    .upsample = upsample,
#ifdef HAS_WORD_TABLES
    .segments = segments_row,
#endif
};
