# The portable kernels, which define what every kernel set computes.
#
# SPDX-License-Identifier: LGPL-2.1-or-later
#
# They keep to the opcodes that docs/architecture.md lists as safe.


.function v4l2pix_orc_mean2
.dest 2 out guint16
.source 2 in0 guint16
.source 2 in1 guint16

avguw out, in0, in1


.function v4l2pix_orc_mean4
.dest 2 out guint16
.source 2 in0 guint16
.source 2 in1 guint16
.source 2 in2 guint16
.source 2 in3 guint16
.temp 2 a
.temp 2 b

avguw a, in0, in1
avguw b, in2, in3
avguw out, a, b


# Turns the mean of four rows into that of eight. One kernel for all eight would
# have too many arrays.
.function v4l2pix_orc_mean4_more
.dest 2 out guint16
.source 2 in0 guint16
.source 2 in1 guint16
.source 2 in2 guint16
.source 2 in3 guint16
.temp 2 a
.temp 2 b

avguw a, in0, in1
avguw b, in2, in3
avguw a, a, b
avguw out, out, a


.function v4l2pix_orc_interleave
.dest 4 out guint32
.source 2 even guint16
.source 2 odd guint16

mergewl out, even, odd


.function v4l2pix_orc_deinterleave_even
.dest 2 out guint16
.source 4 in guint32

select0lw out, in


.function v4l2pix_orc_deinterleave_odd
.dest 2 out guint16
.source 4 in guint32

select1lw out, in


.function v4l2pix_orc_gain_offset
.dest 2 out guint16
.source 2 in guint16
.param 2 gain
.param 2 offset
.const 2 middle 0x8000
.temp 2 x
.temp 2 change

xorw x, in, middle
mulhsw change, x, gain
addw change, change, offset
addssw x, x, change
xorw out, x, middle


.function v4l2pix_orc_levels
.dest 2 out guint16
.source 2 in guint16
.param 2 black
.param 2 whole
.param 2 fraction
.const 2 zero 0
.const 2 ones 0xffff
.temp 2 x
.temp 2 part
.temp 2 over

subusw x, in, black
mulhuw over, x, whole
cmpeqw over, over, zero
xorw over, over, ones
mulhuw part, x, fraction
mullw x, x, whole
addusw x, x, part
orw out, x, over


.function v4l2pix_orc_narrow_matrix_row1
.dest 2 out guint16
.source 2 in0 guint16
.param 2 weight0
.param 2 bias
.param 2 most
.param 2 left
.const 2 middle 0x8000
.const 2 zero 0
.temp 2 sum

xorw sum, in0, middle
mulhsw sum, sum, weight0
addw sum, sum, bias
maxsw sum, sum, zero
minsw sum, sum, most
shlw out, sum, left


.function v4l2pix_orc_narrow_matrix_row2
.dest 2 out guint16
.source 2 in0 guint16
.source 2 in1 guint16
.param 2 weight0
.param 2 weight1
.param 2 bias
.param 2 most
.param 2 left
.const 2 middle 0x8000
.const 2 zero 0
.temp 2 sum
.temp 2 x

xorw sum, in0, middle
mulhsw sum, sum, weight0
addw sum, sum, bias
xorw x, in1, middle
mulhsw x, x, weight1
addw sum, sum, x
maxsw sum, sum, zero
minsw sum, sum, most
shlw out, sum, left


.function v4l2pix_orc_narrow_matrix_row3
.dest 2 out guint16
.source 2 in0 guint16
.source 2 in1 guint16
.source 2 in2 guint16
.param 2 weight0
.param 2 weight1
.param 2 weight2
.param 2 bias
.param 2 most
.param 2 left
.const 2 middle 0x8000
.const 2 zero 0
.temp 2 sum
.temp 2 x

xorw sum, in0, middle
mulhsw sum, sum, weight0
addw sum, sum, bias
xorw x, in1, middle
mulhsw x, x, weight1
addw sum, sum, x
xorw x, in2, middle
mulhsw x, x, weight2
addw sum, sum, x
maxsw sum, sum, zero
minsw sum, sum, most
shlw out, sum, left


.function v4l2pix_orc_wide_matrix_row1
.dest 2 out guint16
.source 2 in0 guint16
.param 2 weight0
.param 4 bias
.param 4 right
.const 2 middle 0x8000
.temp 2 x
.temp 4 sum

xorw x, in0, middle
mulswl sum, x, weight0
addl sum, sum, bias
shrsl sum, sum, right
convssslw x, sum
xorw out, x, middle


.function v4l2pix_orc_wide_matrix_row2
.dest 2 out guint16
.source 2 in0 guint16
.source 2 in1 guint16
.param 2 weight0
.param 2 weight1
.param 4 bias
.param 4 right
.const 2 middle 0x8000
.temp 2 x
.temp 4 sum
.temp 4 product

xorw x, in0, middle
mulswl sum, x, weight0
addl sum, sum, bias
xorw x, in1, middle
mulswl product, x, weight1
addl sum, sum, product
shrsl sum, sum, right
convssslw x, sum
xorw out, x, middle


.function v4l2pix_orc_wide_matrix_row3
.dest 2 out guint16
.source 2 in0 guint16
.source 2 in1 guint16
.source 2 in2 guint16
.param 2 weight0
.param 2 weight1
.param 2 weight2
.param 4 bias
.param 4 right
.const 2 middle 0x8000
.temp 2 x
.temp 4 sum
.temp 4 product

xorw x, in0, middle
mulswl sum, x, weight0
addl sum, sum, bias
xorw x, in1, middle
mulswl product, x, weight1
addl sum, sum, product
xorw x, in2, middle
mulswl product, x, weight2
addl sum, sum, product
shrsl sum, sum, right
convssslw x, sum
xorw out, x, middle


.function v4l2pix_orc_take_byte
.dest 2 out guint16
.source 1 in guint8
.param 2 right
.param 2 left
.param 2 mask
.param 2 fill
.temp 2 x

convubw x, in
shruw x, x, right
shlw x, x, left
andw x, x, mask
orw out, x, fill


.function v4l2pix_orc_add_byte
.dest 2 out guint16
.source 1 in guint8
.param 2 right
.param 2 left
.param 2 mask
.temp 2 x

convubw x, in
shruw x, x, right
shlw x, x, left
andw x, x, mask
orw out, out, x


.function v4l2pix_orc_take_word
.dest 2 out guint16
.source 2 in guint16
.param 2 right
.param 2 left
.param 2 mask
.param 2 fill
.temp 2 x

shruw x, in, right
shlw x, x, left
andw x, x, mask
orw out, x, fill


.function v4l2pix_orc_add_word
.dest 2 out guint16
.source 2 in guint16
.param 2 right
.param 2 left
.param 2 mask
.temp 2 x

shruw x, in, right
shlw x, x, left
andw x, x, mask
orw out, out, x


.function v4l2pix_orc_take_long
.dest 2 out guint16
.source 4 in guint32
.param 4 right
.param 2 left
.param 2 mask
.param 2 fill
.temp 2 x
.temp 4 wide

shrul wide, in, right
convlw x, wide
shlw x, x, left
andw x, x, mask
orw out, x, fill


.function v4l2pix_orc_add_long
.dest 2 out guint16
.source 4 in guint32
.param 4 right
.param 2 left
.param 2 mask
.temp 2 x
.temp 4 wide

shrul wide, in, right
convlw x, wide
shlw x, x, left
andw x, x, mask
orw out, out, x


.function v4l2pix_orc_low_byte
.dest 1 out guint8
.source 2 in guint16

convwb out, in


.function v4l2pix_orc_flip_sign
.dest 1 bytes guint8
.const 1 sign 0x80

xorb bytes, bytes, sign
