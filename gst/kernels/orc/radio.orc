# Radio samples between their codes and floats, by way of 32-bit codes.
#
# SPDX-License-Identifier: LGPL-2.1-or-later
#
# Adding or subtracting a float whose last bit is worth one code does both the
# scaling and the rounding. Unlike ORC's conversions and float comparisons, that
# gives the same bits on every processor.


.function v4l2pix_orc_radio_swap16
.dest 2 values guint16

swapw values, values


.function v4l2pix_orc_radio_swap32
.dest 4 values guint32

swapl values, values


.function v4l2pix_orc_radio_widen8
.dest 4 codes guint32
.source 1 in guint8
.temp 2 word

convubw word, in
convuwl codes, word


.function v4l2pix_orc_radio_widen16
.dest 4 codes guint32
.source 2 in guint16

convuwl codes, in


.function v4l2pix_orc_radio_interleave
.dest 8 codes guint32
.source 4 in_i guint32
.source 4 in_q guint32
.param 4 shift
.temp 4 first
.temp 4 second

shrul first, in_i, shift
shrul second, in_q, shift
mergelq codes, first, second


.function v4l2pix_orc_radio_to_float
.dest 4 values guint32
.param 4 mask
.param 4 flip
.param 4 middle
.temp 4 bits

andl bits, values, mask
xorl bits, bits, flip
subf values, bits, middle


# NaN becomes 0, and all else is clipped to -1..1, as integers. As one kernel
# with the next, ORC 0.4.41 compiles it to wrong AVX2 code.
.function v4l2pix_orc_radio_clip
.dest 4 values guint32
.const 4 magnitude_bits 0x7fffffff
.const 4 lowest_nan 0x7f800001
.const 4 one 0x3f800000
.temp 4 bits
.temp 4 magnitude
.temp 4 is_number

andl magnitude, values, magnitude_bits
xorl bits, values, magnitude
cmpgtsl is_number, lowest_nan, magnitude
minsl magnitude, magnitude, one
orl bits, bits, magnitude
andl values, bits, is_number


.function v4l2pix_orc_radio_from_float
.dest 4 values guint32
.param 4 mask
.param 4 flip
.param 4 middle
.param 4 largest
.temp 4 bits

addf bits, values, middle
minsl bits, bits, largest
xorl bits, bits, flip
andl values, bits, mask


.function v4l2pix_orc_radio_narrow8
.dest 1 out guint8
.source 4 codes guint32
.temp 2 word

convlw word, codes
convwb out, word


.function v4l2pix_orc_radio_narrow16
.dest 2 out guint16
.source 4 codes guint32

convlw out, codes


.function v4l2pix_orc_radio_deinterleave
.dest 4 out_i guint32
.dest 4 out_q guint32
.source 8 codes guint32
.param 4 shift
.param 4 spare_bits
.temp 4 first
.temp 4 second

splitql second, first, codes
shll first, first, shift
shll second, second, shift
orl out_i, first, spare_bits
orl out_q, second, spare_bits
