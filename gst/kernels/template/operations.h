/* The vector operations that a kernel set must define, and their contracts.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* A set's file defines the following, includes this header, defines every
 * operation below, and then includes set.h.
 *
 *   V                the vector type
 *   VECTOR_BYTES     its size: 16, 32 or 64
 *   WINDOW_BYTES     the input that one byte shuffle reaches: a vector, or 16
 *   STREAMS          the places in a frame that the processor reads best at once
 *   SET, SET_NAME    v4l2pix_kernels_NAME and "NAME"
 *
 * Vectors hold unsigned, little-endian 16-bit words unless an operation says
 * otherwise, and v[i] is element i in memory order. No address needs to be
 * aligned. tests/check/kernels/operations.c checks each contract against C.
 */

#include "kernels/arithmetic.h"
#include "kernels/fusion.h"
#include "kernels/inline.h"
#include "kernels/shuffles.h"

#define VECTOR_WORDS (VECTOR_BYTES / 2)

/* Constants that are prepared before a loop. A set defines these two structs as
 * it likes, and also chooses how the weights of a VMatrixRow are scaled. */
typedef struct _VBitField VBitField;
typedef struct _VMacropixelOrder VMacropixelOrder;

typedef struct
{
  V weight[3], bias;
} VMatrixRow;

/*** Memory ***/

INLINE V v_load (const void *from);
INLINE void v_store (void *to, V v);
/* Hints, which may do nothing, and must not fault on any address. The second
 * fetches only as far as the second-level cache. */
INLINE void v_prefetch (guintptr address);
INLINE void v_prefetch_far (guintptr address);

/* Byte i is byte i % 16 of @from. */
INLINE V v_load_repeated (const void *from);

/* Word i is from[i] << 8. Reads half a vector. */
INLINE V v_load_bytes_as_words (const guint8 *from);

/* Byte 2 i is even[i] and byte 2 i + 1 is odd[i], for half a vector of each. */
INLINE V v_load_two_planes (const guint8 *even, const guint8 *odd);
INLINE void v_store_two_planes (guint8 *even, guint8 *odd, V pairs);

/* Word i is (3 * near[i] + far[i] - 512) * @quarter, which is at most 32. The
 * second does that for the even bytes of a whole vector, and for the odd ones. */
INLINE V v_load_blended (
    const guint8 *near, const guint8 *far, guint16 quarter);
INLINE void v_load_blended_pairs (
    const guint8 *near, const guint8 *far, guint16 quarter, V out[2]);

/* VECTOR_BYTES pixels of 3 or 4 bytes. Byte i of vector c is byte c of pixel i.
 * For @unsorted, see v_load_macropixels(). */
INLINE void v_load_pixels24 (const guint8 *from, V out[3]);
INLINE void v_store_pixels24 (guint8 *to, const V in[3]);
INLINE void v_load_pixels32 (const guint8 *from, V out[4]);
INLINE void v_store_pixels32 (
    guint8 *to, gboolean unsorted, V a, V b, V c, V d);

/* Splits VECTOR_BYTES pixels of packed 4:2:2 into luma bytes and chroma pairs.
 * The order gives the place of each in the four bytes of a macropixel: UYVY has
 * luma {1, 3} and chroma {0, 2}.
 *
 * With @unsorted, the words of both results may come in any one order that
 * v_store_pixels32() undoes when it is also given @unsorted. That saves moves
 * between lanes. A set may ignore the flag in all the operations that take it. */
INLINE VMacropixelOrder v_macropixel_load_order (
    const guint8 luma[2], const guint8 chroma[2]);
INLINE void v_load_macropixels (const guint8 *from,
    const VMacropixelOrder *order, gboolean unsorted, V *luma, V *chroma);

/* The same, sorted, for loops so short that the compiler copies them for each
 * branch. A set may therefore branch on the order. */
INLINE void v_split_macropixels (
    const guint8 *from, const VMacropixelOrder *order, V *luma, V *chroma);

/* The reverse. @role says what each byte of a macropixel holds: 0 and 1 are its
 * lumas, and 2 and 3 its chroma pair. UYVY is {2, 0, 3, 1}. */
INLINE VMacropixelOrder v_macropixel_store_order (const guint8 role[4]);
INLINE void v_store_macropixels (
    guint8 *to, const VMacropixelOrder *order, V luma, V chroma);

/*** Arithmetic on each word ***/

/* Every word is the low 16 bits of @word. */
INLINE V v_splat (guint word);

INLINE V v_and (V a, V b);
INLINE V v_or (V a, V b);
INLINE V v_xor (V a, V b);
INLINE V v_min (V a, V b);
/* test == 0 ? zero : other */
INLINE V v_select_zero (V test, V zero, V other);

/* These wrap round. */
INLINE V v_add (V a, V b);
INLINE V v_subtract (V a, V b);
INLINE V v_multiply_low (V a, V b);

/* These stop at 0 and 65535, or if signed at -32768 and 32767. */
INLINE V v_add_saturated (V a, V b);
INLINE V v_subtract_saturated (V a, V b);
INLINE V v_add_signed_saturated (V a, V b);

/* (a + b + 1) >> 1, without overflow. */
INLINE V v_mean (V a, V b);

/* a * b >> 16. The signed one is never given -32768 for both. */
INLINE V v_multiply_high (V a, V b);
INLINE V v_multiply_high_signed (V a, V b);

/* (a * b + 0x4000) >> 15 for signed words, which are never both -32768. */
INLINE V v_multiply_rounded (V a, V b);

/* v_multiply_weight (x, v_weight (w)) is x * w >> 16, for a signed x and an
 * even, signed 16-bit w. It may be cheaper than v_multiply_high_signed(). */
INLINE V v_weight (gint weight);
INLINE V v_multiply_weight (V x, V weight);

/* Logical shifts by a constant from 1 to 15. A set may define both as macros
 * before it includes this header. */
#ifndef v_shift_left
INLINE V v_shift_left (V v, gint bits);
INLINE V v_shift_right (V v, gint bits);
#endif

/* Logical shifts of all words by v_shift_count (bits), for 0 to 15 bits. */
INLINE V v_shift_count (guint bits);
INLINE V v_shift_left_by (V words, V bits);
INLINE V v_shift_right_by (V words, V bits);

/* v_rotate (words, v_rotation (bits)) rotates word i left by bits[i], which is
 * from 0 to 7. */
INLINE V v_rotation (V bits);
INLINE V v_rotate (V words, V rotation);

/*** Arithmetic on bytes ***/

/* (a + b + 1) >> 1 and (a + b) >> 1 for each byte, without overflow. */
INLINE V v_mean_bytes (V a, V b);
INLINE V v_mean_bytes_down (V a, V b);
INLINE V v_min_bytes (V a, V b);

/* Word i is the sum of bytes 2 i and 2 i + 1. The second adds that to @sums. */
INLINE V v_sum_byte_pairs (V bytes);
INLINE V v_add_byte_pairs (V sums, V bytes);

/* Word i is the signed sum (byte[2 i] - 128) * even + (byte[2 i + 1] - 128) * odd.
 * The weights add up to 128 at most. */
INLINE V v_weigh_byte_pairs (V bytes, guint16 even, guint16 odd);

/*** Moving elements ***/

/* Every word is words[0]. */
INLINE V v_splat_first (V words);

/* Word i is words[i - 1], and the first is the last of @before. */
INLINE V v_previous_words (V before, V words);

/* The sequence even[0], odd[0], even[1], odd[1] ... fills two vectors. These
 * return the first if @second is 0, and the second if it is 1. The elements
 * have 8, 16 or 32 bits. */
INLINE V v_interleave_bytes (V even, V odd, guint8 second);
INLINE V v_interleave_words (V even, V odd, guint8 second);
INLINE V v_interleave_longs (V even, V odd, guint8 second);

/* The even elements of @first and then of @second if @odd is 0, or the odd
 * elements if it is 1. */
INLINE V v_deinterleave_bytes (V first, V second, guint8 odd);
INLINE V v_deinterleave_words (V first, V second, guint8 odd);

/* The even bytes of @even with the odd bytes of @odd, each in its place. */
INLINE V v_join_bytes (V even, V odd);

/* Byte 2 i is even[i] >> 8 and byte 2 i + 1 is odd[i] >> 8. */
INLINE V v_high_bytes (V even, V odd);

/* The first gives the high bytes of both vectors' words, in any order. The second
 * takes two such vectors back to the words of @first if @second is 0, or of
 * @second if it is 1. The free order saves moves between lanes. */
INLINE V v_pack_high_bytes (V first, V second);
INLINE V v_unpack_bytes (V low, V high, guint8 second);

/* Byte i is the one that index[i], from 0 to 15, selects within the same 16
 * bytes. Adding V4L2PIX_NO_BYTE to an index gives zero instead. */
INLINE V v_shuffle_bytes (V bytes, V index);

/* The index with which each word takes its new @low and @high bytes from its own
 * byte 0 or 1, or gets zero for V4L2PIX_NO_BYTE. (1, 0) swaps the bytes. */
INLINE V v_word_shuffle (guint low, guint high);

/* Byte i is from[window[i / WINDOW_BYTES] + index[i]], for an index below
 * WINDOW_BYTES. The whole of each window may be read.
 *
 * An index of V4L2PIX_NO_BYTE may give any byte. v_clear_unused() makes those
 * zero, given a @mask that is 0 for just those bytes and 0xff for the rest. */
INLINE V v_shuffle_windows (
    const guint8 *from, const gssize window[V4L2PIX_MAX_WINDOWS], V index);
INLINE V v_clear_unused (V shuffled, V mask);

/* Loads VECTOR_BYTES words in the order from which v_widen_bit_field() gives their
 * bytes in order. For @unsorted, see v_load_macropixels(). */
INLINE void v_load_for_widening (
    const guint8 *from, gboolean unsorted, V words[2]);

/* Takes the top @depth bits, from 4 to 8, of each word << @shift, and repeats
 * them to fill a byte: 10110 becomes 10110101. */
INLINE VBitField v_bit_field (guint shift, guint depth);
INLINE V v_widen_bit_field (const V words[2], const VBitField *field);

/*** Matrix rows, as V4l2PixMatrixRow defines them ***/

/* These take the signed sums of a narrow row to codes, as CLAMP (sum >> shift,
 * 0, 255). @shift is V4L2PIX_TO_RGB_SHIFT or V4L2PIX_TO_YUV_SHIFT. */

/* The code is the top byte of each word. The low byte may be anything. */
INLINE V v_clip_narrow (V sum, gint shift);
/* Byte 2 i is the code of even[i] and byte 2 i + 1 that of odd[i]. */
INLINE V v_narrow_to_bytes (V even, V odd, gint shift);
/* The codes of @first and then those of @second. */
INLINE V v_narrow_and_join (V first, V second, gint shift);
/* Stores the codes of each vector in its own place, for V4L2PIX_TO_YUV_SHIFT. */
INLINE void v_store_codes (
    guint8 *first_to, guint8 *second_to, V first, V second);

/* Word i of sums[odd] is the bias plus the first term of a narrow row, for the
 * word bytes[2 i + odd] << 8. That term's weight is not negative. */
INLINE void v_start_matrix_row (
    V bytes, const VMatrixRow *matrix_row, V sums[2]);

/* (bias + sum (x[c] * weight[c])) >> shift for signed words, saturated to a
 * signed word. The sum fits 32 bits. With one input, x[1] is zero. */
INLINE V v_wide_matrix_row (const V x[3], const V4l2PixMatrixRow *matrix_row);

/* Prepares a narrow row of three inputs for v_matrix_row_of_bytes() if
 * @of_bytes, and otherwise for v_matrix_row_of_sums(). Neither centres its
 * inputs, so the bias is v4l2pix_matrix_row_uncentred_bias(). */
INLINE VMatrixRow v_uncentred_matrix_row (
    const V4l2PixMatrixRow *matrix_row, gboolean of_bytes);

/* Byte i is the row's code for the words bytes[c][i] << 8. No weight is
 * negative, and the shift is V4L2PIX_TO_YUV_SHIFT. */
INLINE V v_matrix_row_of_bytes (const V bytes[3], const VMatrixRow *matrix_row);

/* Word i is the row's unclipped sum for the words sums[c][i] << @shift, which
 * fit 16 bits. @shift is from 5 to 7, and the weights lie within +-16382. */
INLINE V v_matrix_row_of_sums (
    const V sums[3], gint shift, const VMatrixRow *matrix_row);

#ifdef V_FILTERS_MACROPIXELS
#include "kernels/template/filter-operations.h"
#endif
