# The parts of the fused kernels, for little-endian processors.
#
# SPDX-License-Identifier: LGPL-2.1-or-later
#
# ORC sizes its loops by the widest variable, so pixels travel as two rows of
# words: "low" has the first two colours, and "high" the third and the fill.


.function v4l2pix_orc_split_bytes
.dest 1 even guint8
.dest 1 odd guint8
.source 2 in guint16

splitwb odd, even, in


.function v4l2pix_orc_merge_bytes
.dest 2 out guint16
.source 1 even guint8
.source 1 odd guint8

mergebw out, even, odd


.function v4l2pix_orc_swap_bytes
.dest 2 out guint16
.source 2 in guint16

swapw out, in


.function v4l2pix_orc_split_words
.dest 2 even guint16
.dest 2 odd guint16
.source 4 in guint32

splitlw odd, even, in


.function v4l2pix_orc_split_fill_first
.dest 2 low guint16
.dest 2 high guint16
.source 4 in guint32
.temp 4 pixel

shrul pixel, in, 8
splitlw high, low, pixel


.function v4l2pix_orc_merge_fill_first
.dest 4 out guint32
.source 2 low guint16
.source 2 high guint16
.temp 4 pixel
.temp 4 fill

mergewl pixel, low, high
shrul fill, pixel, 24
shll pixel, pixel, 8
orl out, pixel, fill


.function v4l2pix_orc_mean_bytes
.dest 1 out guint8
.source 1 in0 guint8
.source 1 in1 guint8

avgub out, in0, in1


# Rounding down and then up is exactly (3 own + other + 2) / 4.
.function v4l2pix_orc_blend_bytes
.dest 1 out guint8
.source 1 own guint8
.source 1 other guint8
.const 1 one 1
.temp 1 half
.temp 1 excess

avgub half, own, other
xorb excess, own, other
andb excess, excess, one
subb half, half, excess
avgub out, half, own


# Two rows of packed 4:2:2 to planar 4:2:0.
.function v4l2pix_orc_luma_first_to_planes
.dest 2 luma0 guint16
.dest 2 luma1 guint16
.dest 1 first guint8
.dest 1 second guint8
.source 4 in0 guint32
.source 4 in1 guint32
.temp 2 upper
.temp 2 lower

x2 splitwb upper, luma0, in0
x2 splitwb lower, luma1, in1
x2 avgub upper, upper, lower
splitwb second, first, upper


.function v4l2pix_orc_chroma_first_to_planes
.dest 2 luma0 guint16
.dest 2 luma1 guint16
.dest 1 first guint8
.dest 1 second guint8
.source 4 in0 guint32
.source 4 in1 guint32
.temp 2 upper
.temp 2 lower

x2 splitwb luma0, upper, in0
x2 splitwb luma1, lower, in1
x2 avgub upper, upper, lower
splitwb second, first, upper


.function v4l2pix_orc_round_words
.dest 1 out guint8
.source 2 in guint16
.param 2 offset
.temp 2 x

addusw x, in, offset
convhwb out, x


.function v4l2pix_orc_narrow_words
.dest 1 out guint8
.source 2 in guint16
.param 2 to_top
.param 2 bits
.param 2 gain
.param 2 offset
.const 2 middle 0x8000
.temp 2 x
.temp 2 change

mullw x, in, to_top
andw x, x, bits
xorw x, x, middle
mulhsw change, x, gain
addw change, change, offset
addssw x, x, change
xorw x, x, middle
convhwb out, x


.function v4l2pix_orc_gain_offset_to_pixels
.dest 2 low guint16
.dest 2 high guint16
.source 2 in0 guint16
.source 2 in1 guint16
.source 2 in2 guint16
.param 2 gain
.param 2 offset
.param 2 fill
.const 2 middle 0x8000
.const 2 top 0xff00
.temp 2 x
.temp 2 change
.temp 2 first

xorw x, in0, middle
mulhsw change, x, gain
addw change, change, offset
addssw x, x, change
xorw first, x, middle
shruw first, first, 8
xorw x, in1, middle
mulhsw change, x, gain
addw change, change, offset
addssw x, x, change
xorw x, x, middle
andw x, x, top
orw low, first, x
xorw x, in2, middle
mulhsw change, x, gain
addw change, change, offset
addssw x, x, change
xorw x, x, middle
shruw x, x, 8
orw high, x, fill


.function v4l2pix_orc_round_to_pixels
.dest 2 low guint16
.dest 2 high guint16
.source 2 in0 guint16
.source 2 in1 guint16
.source 2 in2 guint16
.param 2 offset
.param 2 fill
.const 2 top 0xff00
.temp 2 x
.temp 2 first

addusw first, in0, offset
shruw first, first, 8
addusw x, in1, offset
andw x, x, top
orw low, first, x
addusw x, in2, offset
shruw x, x, 8
orw high, x, fill


.function v4l2pix_orc_put_alpha
.dest 2 high guint16
.source 2 alpha guint16
.const 2 top 0xff00
.const 2 bottom 0x00ff
.temp 2 x
.temp 2 colour

andw x, alpha, top
andw colour, high, bottom
orw high, colour, x


.function v4l2pix_orc_yuv_words_to_pixels
.dest 2 low guint16
.dest 2 high guint16
.source 2 luma guint16
.source 2 first guint16
.source 2 second guint16
.param 2 luma_weight
.param 2 bias
.param 2 to_first
.param 2 first_weight
.param 2 second_weight
.param 2 to_last
.param 1 fill
.const 2 middle 0x8000
.temp 2 grey
.temp 2 x
.temp 2 sum
.temp 1 a
.temp 1 b

xorw grey, luma, middle
mulhsw grey, grey, luma_weight
addw grey, grey, bias
xorw x, first, middle
mulhsw sum, x, to_first
addw sum, sum, grey
shrsw sum, sum, 5
convsuswb a, sum
mulhsw sum, x, first_weight
addw sum, sum, grey
xorw x, second, middle
mulhsw x, x, second_weight
addw sum, sum, x
shrsw sum, sum, 5
convsuswb b, sum
mergebw low, a, b
xorw x, second, middle
mulhsw x, x, to_last
addw x, x, grey
shrsw x, x, 5
convsuswb a, x
mergebw high, a, fill


# Chroma comes centred. Luma does not: the bias makes up for that.
.function v4l2pix_orc_yuv_to_pixels
.dest 2 low guint16
.dest 2 high guint16
.source 1 luma guint8
.source 2 first guint16
.source 2 second guint16
.param 2 luma_weight
.param 2 bias
.param 2 to_first
.param 2 first_weight
.param 2 second_weight
.param 2 to_last
.param 1 fill
.const 1 zero 0
.temp 2 grey
.temp 2 x
.temp 2 sum
.temp 1 a
.temp 1 b

mergebw grey, zero, luma
mulhuw grey, grey, luma_weight
addw grey, grey, bias
mulhsw sum, first, to_first
addw sum, sum, grey
shrsw sum, sum, 5
convsuswb a, sum
mulhsw sum, first, first_weight
addw sum, sum, grey
mulhsw x, second, second_weight
addw sum, sum, x
shrsw sum, sum, 5
convsuswb b, sum
mergebw low, a, b
mulhsw x, second, to_last
addw x, x, grey
shrsw x, x, 5
convsuswb a, x
mergebw high, a, fill


# These three give a quarter of each chroma word, so that upsampling needs only sums.
.function v4l2pix_orc_widen_semi_planar
.dest 2 first guint16
.dest 2 second guint16
.source 2 pairs guint16
.const 2 sample 0x3fc0
.temp 2 x

shlw x, pairs, 6
andw first, x, sample
shruw x, pairs, 2
andw second, x, sample


.function v4l2pix_orc_blend_semi_planar
.dest 2 first guint16
.dest 2 second guint16
.source 2 near guint16
.source 2 far guint16
.const 2 top 0xff00
.temp 2 own
.temp 2 x

shlw own, near, 8
shlw x, far, 8
avguw x, x, own
avguw x, x, own
shruw first, x, 2
andw own, near, top
andw x, far, top
avguw x, x, own
avguw x, x, own
shruw second, x, 2


.function v4l2pix_orc_blend_planar
.dest 2 out guint16
.source 1 near guint8
.source 1 far guint8
.temp 2 own
.temp 2 x

convubw own, near
convubw x, far
addw x, x, own
addw own, own, own
addw x, x, own
shlw out, x, 4


# These three take such quarters, and give centred words.
.function v4l2pix_orc_upsample_box
.dest 4 out guint32
.source 2 own guint16
.const 2 middle 0x8000
.temp 2 even

shlw even, own, 2
xorw even, even, middle
mergewl out, even, even


.function v4l2pix_orc_upsample_cosited
.dest 4 out guint32
.source 2 own guint16
.source 2 after guint16
.const 2 middle 0x8000
.temp 2 even
.temp 2 odd

shlw even, own, 2
xorw even, even, middle
addw odd, own, after
shlw odd, odd, 1
xorw odd, odd, middle
mergewl out, even, odd


.function v4l2pix_orc_upsample_centred
.dest 4 out guint32
.source 2 before guint16
.source 2 own guint16
.source 2 after guint16
.const 2 middle 0x8000
.const 2 three 3
.temp 2 even
.temp 2 odd

mullw odd, own, three
xorw odd, odd, middle
addw even, odd, before
addw odd, odd, after
mergewl out, even, odd


.function v4l2pix_orc_widen_to_low
.dest 2 low guint16
.source 2 in guint16
.param 2 to_top0
.param 2 bits0
.param 2 repeat0
.param 2 to_top1
.param 2 bits1
.param 2 repeat1
.temp 2 a
.temp 2 b

mullw a, in, to_top0
andw a, a, bits0
mulhuw a, a, repeat0
mullw b, in, to_top1
andw b, b, bits1
mulhuw b, b, repeat1
shlw b, b, 8
orw low, a, b


.function v4l2pix_orc_widen_to_high
.dest 2 high guint16
.source 2 in guint16
.param 2 to_top
.param 2 bits
.param 2 repeat
.param 2 fill
.temp 2 x

mullw x, in, to_top
andw x, x, bits
mulhuw x, x, repeat
orw high, x, fill


# The weights are not negative, so the colours need no centring.
.function v4l2pix_orc_pixels_to_luma
.dest 1 out guint8
.source 2 low guint16
.source 2 high guint16
.param 2 weight0
.param 2 weight1
.param 2 weight2
.param 2 bias
.const 2 top 0xff00
.temp 2 sum
.temp 2 x

shlw sum, low, 8
mulhuw sum, sum, weight0
addw sum, sum, bias
andw x, low, top
mulhuw x, x, weight1
addw sum, sum, x
shlw x, high, 8
mulhuw x, x, weight2
addw sum, sum, x
shrsw sum, sum, 6
convsuswb out, sum


.function v4l2pix_orc_mean_of_pixels
.dest 2 out0 guint16
.dest 2 out1 guint16
.dest 2 out2 guint16
.source 2 low0 guint16
.source 2 high0 guint16
.source 2 low1 guint16
.source 2 high1 guint16
.const 2 top 0xff00
.temp 2 a
.temp 2 b

shlw a, low0, 8
shlw b, low1, 8
avguw out0, a, b
andw a, low0, top
andw b, low1, top
avguw out1, a, b
shlw a, high0, 8
shlw b, high1, 8
avguw out2, a, b


.function v4l2pix_orc_downsample
.dest 2 out guint16
.source 4 in guint32
.temp 2 even
.temp 2 odd

splitlw odd, even, in
avguw out, even, odd


.function v4l2pix_orc_downsample_cosited
.dest 2 out guint16
.source 4 in guint32
.source 4 before guint32
.temp 2 even
.temp 2 odd
.temp 2 x

splitlw odd, even, in
select1lw x, before
avguw x, x, odd
avguw out, x, even


.function v4l2pix_orc_colours_to_chroma
.dest 1 out guint8
.source 2 in0 guint16
.source 2 in1 guint16
.source 2 in2 guint16
.param 2 weight0
.param 2 weight1
.param 2 weight2
.param 2 bias
.const 2 middle 0x8000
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
shrsw sum, sum, 6
convsuswb out, sum


# A word of a mosaic's row holds its red or blue, and then a green. This gives
# that colour for both pixels.
.function v4l2pix_orc_demosaic_own_colour
.dest 2 out guint16
.source 2 own guint16
.source 2 after guint16
.const 2 bottom 0x00ff
.temp 2 x
.temp 2 between

x2 avgub between, own, after
shlw between, between, 8
andw x, own, bottom
orw out, x, between


# The first pixel needs two means of four: of the greens beside it, and of the
# colours at its corners. They are taken together, in the low and the high byte.
# A mean of means is one too high where two roundings went up.
.function v4l2pix_orc_demosaic_other_colours
.dest 2 green guint16
.dest 2 other guint16
.source 2 above guint16
.source 2 above_before guint16
.source 2 own guint16
.source 2 before guint16
.source 2 below guint16
.source 2 below_before guint16
.const 2 top 0xff00
.const 2 ones 0x0101
.temp 2 a
.temp 2 b
.temp 2 x
.temp 2 vertical
.temp 2 excess

shruw a, before, 8
andw x, above_before, top
orw a, a, x
shruw b, own, 8
andw x, below_before, top
orw b, b, x
xorw excess, a, b
x2 avgub a, a, b
xorw x, above, below
orw excess, excess, x
x2 avgub vertical, above, below
xorw x, a, vertical
andw excess, excess, x
andw excess, excess, ones
x2 avgub a, a, vertical
subw a, a, excess
xorw x, a, own
andw x, x, top
xorw green, a, x
shruw a, a, 8
andw vertical, vertical, top
orw other, a, vertical


# The mirror images of those two, for rows whose words start with the green.
.function v4l2pix_orc_demosaic_own_colour_odd
.dest 2 out guint16
.source 2 own guint16
.source 2 before guint16
.const 2 top 0xff00
.temp 2 x
.temp 2 between

x2 avgub between, own, before
shruw between, between, 8
andw x, own, top
orw out, x, between


.function v4l2pix_orc_demosaic_other_colours_odd
.dest 2 green guint16
.dest 2 other guint16
.source 2 above guint16
.source 2 above_after guint16
.source 2 own guint16
.source 2 after guint16
.source 2 below guint16
.source 2 below_after guint16
.const 2 bottom 0x00ff
.const 2 ones 0x0101
.temp 2 a
.temp 2 b
.temp 2 x
.temp 2 vertical
.temp 2 excess

shlw a, after, 8
andw x, above_after, bottom
orw a, a, x
shlw b, own, 8
andw x, below_after, bottom
orw b, b, x
xorw excess, a, b
x2 avgub a, a, b
xorw x, above, below
orw excess, excess, x
x2 avgub vertical, above, below
xorw x, a, vertical
andw excess, excess, x
andw excess, excess, ones
x2 avgub a, a, vertical
subw a, a, excess
xorw x, a, own
andw x, x, bottom
xorw green, a, x
shlw a, a, 8
andw vertical, vertical, bottom
orw other, a, vertical


.function v4l2pix_orc_planes_then_fill
.dest 4 out guint32
.source 1 in0 guint8
.source 1 in1 guint8
.source 1 in2 guint8
.param 1 fill
.temp 2 low
.temp 2 high

mergebw low, in0, in1
mergebw high, in2, fill
mergewl out, low, high


.function v4l2pix_orc_fill_then_planes
.dest 4 out guint32
.source 1 in0 guint8
.source 1 in1 guint8
.source 1 in2 guint8
.param 1 fill
.temp 2 low
.temp 2 high

mergebw low, fill, in0
mergebw high, in1, in2
mergewl out, low, high
