/* Makes a kernel set from one instruction set's vector operations.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* A set's file includes this last, after the operations that operations.h lists.
 * The test of those operations leaves the kernels out, to compile quickly.
 *
 * A block is VECTOR_BYTES pixels. As words it takes two vectors, the even
 * pixels and the odd ones, which suits 2:1 chroma and mosaics alike.
 */
#ifndef V4L2PIX_OPERATIONS_ONLY

#include "kernels/set-table.h"

/* Whether the simplest kernels gain on ORC's. With AVX2 they do even if ORC has it. */
#define OUTRUNS_ORC (VECTOR_BYTES > MIN (V4L2PIX_ORC_VECTOR_BYTES, 16))

#include "kernels/template/memory.h"
#include "kernels/template/floats.h"
#include "kernels/template/rows.h"
#include "kernels/template/resample-words.h"
#include "kernels/template/curve.h"
#include "kernels/template/shuffle.h"
#include "kernels/template/blocks.h"
#include "kernels/template/edges.h"
#include "kernels/template/demosaic.h"
#include "kernels/template/demosaic-bytes.h"
#include "kernels/template/from-packed.h"
#include "kernels/template/yuv-reader.h"
#include "kernels/template/from-yuv.h"
#include "kernels/template/from-yuv-band.h"
#include "kernels/template/to-pixels.h"
#include "kernels/template/to-rgb16.h"
#include "kernels/template/to-yuv.h"
#include "kernels/template/yuv-to-yuv.h"
#include "kernels/template/planes.h"
#include "kernels/template/resample.h"
#include "kernels/template/pisp.h"

/* A kernel belongs here only if some whole conversion is a tenth faster with it
 * than with ORC's, as tests/bench/speed/overrides.c measures. */
static const V4l2PixFusedKernel fused[V4L2PIX_FUSED_COUNT] = {
    [V4L2PIX_FUSED_YUV_TO_RGB] = yuv_to_rgb,
    [V4L2PIX_FUSED_YUVA_TO_RGB] = yuva_to_rgb,
    [V4L2PIX_FUSED_YUV_TO_RGB16] = yuv_to_rgb16,
    [V4L2PIX_FUSED_444_TO_RGB] = yuv_444_to_rgb,
    [V4L2PIX_FUSED_BAYER_TO_RGB] = bayer_to_rgb,
    [V4L2PIX_FUSED_BAYER_BYTES_TO_RGB] = bayer_bytes_to_rgb,
    [V4L2PIX_FUSED_RGB16_TO_RGB] = rgb16_to_rgb,
    [V4L2PIX_FUSED_RGB16_TO_PLANES] = rgb16_to_planes,
    [V4L2PIX_FUSED_RGB16_TO_WORD_PIXELS] = rgb16_to_word_pixels,
    [V4L2PIX_FUSED_YUV_WORDS_TO_RGB] = yuv_words_to_rgb,
    [V4L2PIX_FUSED_WORDS_TO_PIXELS] = words_to_pixels,
    [V4L2PIX_FUSED_WORDS_TO_RGB16] = words_to_rgb16,
    [V4L2PIX_FUSED_RGB_TO_YUV] = rgb_to_yuv,
    [V4L2PIX_FUSED_BAYER_TO_YUV] = bayer_to_yuv,
    [V4L2PIX_FUSED_WORDS_TO_YUV] = words_to_yuv,
    [V4L2PIX_FUSED_YUV_TO_YUV] = yuv_to_yuv,
    [V4L2PIX_FUSED_YUV_TO_444] = yuv_to_444,
    [V4L2PIX_FUSED_YUV_TO_GREY] = yuv_to_grey,
    [V4L2PIX_FUSED_444_TO_YUV] = yuv_from_444,
    [V4L2PIX_FUSED_SPLIT_PIXELS] = split_pixels,
#if V4L2PIX_ORC_VECTOR_BYTES < 32
    [V4L2PIX_FUSED_SPLIT_CHROMA] = split_chroma,
#endif
#if V4L2PIX_ORC_VECTOR_BYTES < 16
    [V4L2PIX_FUSED_MERGE_CHROMA] = merge_chroma,
#endif
    [V4L2PIX_FUSED_RESAMPLE_CHROMA] = resample_chroma,
    [V4L2PIX_FUSED_SPLIT_TO_WORDS] = split_to_words,
    [V4L2PIX_FUSED_SPLIT_MOSAIC] = split_mosaic,
    [V4L2PIX_FUSED_BAYER_TO_WORDS] = bayer_to_words,
#if OUTRUNS_ORC
    [V4L2PIX_FUSED_WORDS_TO_BYTES] = words_to_bytes,
#endif
    [V4L2PIX_FUSED_WORD_PIXELS_TO_BYTES] = word_pixels_to_bytes,
    [V4L2PIX_FUSED_BYTES_TO_BYTES] = bytes_to_bytes,
};

const V4l2PixKernels SET = {
    .name = SET_NAME,
    .base = &v4l2pix_kernels_orc,
#if OUTRUNS_ORC
    .mean = {NULL, mean4},
    .interleave = interleave,
    .gain_offset = gain_offset_row,
    .levels = levels_row,
    .narrow_matrix_row = narrow_matrix_row,
#endif
    .wide_matrix_row = wide_matrix_row,
    .wide_matrix = wide_matrix,
    .floats = &float_kernels,
    .pisp = {pisp_mode1, pisp_mode2},
    .fused = fused,
    .block = VECTOR_BYTES,
    .row_alignment = 1,
    .vector_bytes = VECTOR_BYTES,
    .window_bytes = WINDOW_BYTES,
#if STREAMS > 1
    .copy = copy_bytes,
#endif
    .shuffle = shuffle_row,
#ifdef V_FILTERS_MACROPIXELS
    .yuv_band_to_rgb = yuv_band_to_rgb,
#endif
    .curve = curve_row,
    .upsample = upsample,
    .downsample = downsample,
};

#endif /* V4L2PIX_OPERATIONS_ONLY */
