/* What each layout is checked against.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "evidence.h"

#define LE10_BYTES "00 04 24 E0 FF"
#define TEN_BIT_SAMPLES "000 101 202 3FF"

const ByteVector byte_vectors[] = {
    {"RGB555X XRGB555X", 1, 1, "FC 00", {"1F"}},
    {"BGR666", 1, 1, "FC 18 3F FF", {"20", "01", "3F"}},
    {"RGBA1010102", 1, 1, "01 18 C0 FF", {"3FF", "001", "200", "1"}},
    {"RGBX1010102", 1, 1, "03 18 C0 FF", {"3FF", "001", "200"}},
    {"BGR48_12", 1, 1, "10 32 40 65 70 98", {"987", "654", "321"}},
    {"ABGR64_12", 1, 1, "10 32 40 65 70 98 A0 CB",
        {"987", "654", "321", "CBA"}},
    {"HI240", 3, 1, "10 DD F0", {"00 40 FF", "00 FF FF", "00 00 FF"}},
    {"PAL8", 2, 1, "E1 1E", {"FF 00", "00 FF", "55 AA", "FF FF"}},

    {"Y4", 1, 1, "A0", {"A"}},
    {"Y6", 1, 1, "A4", {"29"}},
    {"Y012", 1, 1, "C0 AB", {"ABC"}},
    {"Y14 S????14", 1, 1, "BC 3A", {"3ABC"}},
    {"????10be", 1, 1, "03 45", {"345"}},
    {"????12be", 1, 1, "0A BC", {"ABC"}},
    {"????14be", 1, 1, "3A BC", {"3ABC"}},
    {"????16be", 1, 1, "AB CD", {"ABCD"}},
    {"Y10BPACK", 4, 1, "00 10 18 0B FF", {TEN_BIT_SAMPLES}},
    {"Y10P W10 S????10P", 4, 1, "00 40 80 FF E4", {TEN_BIT_SAMPLES}},
    {"Y12P GREY12P S????12P", 2, 1, "AB 12 3C", {"ABC 123"}},
    {"Y14P S????14P", 4, 1, "FF 00 80 41 81 30 FC", {"3FC1 0002 2003 107F"}},
    {"IPU3_Y10 IPU3_S????10", 26, 1, LE10_BYTES " @30 A5 02 C3 01",
        {TEN_BIT_SAMPLES " @24,0 2A5 1C3"}},
    {"RAW_CRU10", 7, 1, LE10_BYTES " 00 FC 0F 55 01",
        {TEN_BIT_SAMPLES " 000 3FF 155"}},
    {"RAW_CRU12", 5, 1, "BC 3A 12 00 00 00 ED 0F", {"ABC 123 000 000 FED"}},
    {"RAW_CRU14", 4, 1, "FF 7F 00 00 00 04 80 00", {"3FFF 0001 0000 2001"}},
    {"RAW_CRU20", 3, 1, "DE BC 5A 34 12 CB ED 0F", {"ABCDE 12345 FEDCB"}},
    {"Y8I", 2, 1, "10 20 30 40", {"10 30", "20 40"}},
    {"Y12I", 1, 1, "BC 3A 12", {"ABC", "123"}},
    {"Y16I", 1, 1, "34 12 CD AB", {"1234", "ABCD"}},
    {"INZI", 1, 2, "45 03 00 00 CD AB", {"345", "ABCD"}},
    {"CNF4 CONFIDENCE_MAP", 2, 1, "5A", {"A 5"}},
    {"INRI", 1, 1, "CD AB 12", {"12", "ABCD"}},
    {"TU08 INVI RELI", 1, 1, "A5", {"A5"}},
    {"TU16 RW16 INVZ INVR", 1, 1, "CD AB", {"ABCD"}},
    {"DELTA_TD08", 4, 1, "80 FF 00 7F", {"00 7F 80 FF"}},
    {"DELTA_TD16", 4, 1, "00 80 FF FF 80 00 FF 7F", {"0000 7FFF 8080 FFFF"}},
    {"NANO_*10", 1, 1, "45 03", {"345"}},
    {"NANO_*12", 1, 1, "BC 0A", {"ABC"}},
    {"TX2_*10", 1, 1, "50 34", {"345"}},
    {"TX2_*12", 1, 1, "F0 2A", {"ABC"}},
    {"XAVIER_*10", 1, 1, "A0 68", {"345"}},
    {"XAVIER_*12", 1, 1, "E0 55", {"ABC"}},
    {"S????10DPCM8", 8, 1, "40 80 05 25 43 72 E4 8A",
        {"102 202 107 1FD 12D 1B4 323 054"}},
    {"S????10ALAW8", 5, 1, "00 01 20 80 FF", {"000 001 020 0A2 3FF"}},

    {"UV8", 4, 1, "10 20 30 40", {NULL, "10 30", "20 40"}},
    {"YYUV", 2, 1, "10 20 30 40", {"10 20", "30", "40"}},
    {"Y41P", 8, 1, "A0 10 B0 11 A4 12 B4 13 14 15 16 17",
        {"10 11 12 13 14 15 16 17", "A0 A4", "B0 B4"}},
    {"YUV48_12", 1, 1, "10 32 40 65 70 98", {"321", "654", "987"}},
    {"Y216", 2, 1, "01 10 02 20 03 30 04 40", {"1001 3003", "2002", "4004"}},
    {"NV20", 4, 2, LE10_BYTES " @15 " LE10_BYTES,
        {TEN_BIT_SAMPLES, "@0,1 000 202", "@0,1 101 3FF"}},
    {"NV15_4L4", 8, 8, "@25 " LE10_BYTES " @90 " LE10_BYTES,
        {"@4,1 " TEN_BIT_SAMPLES, "@0,2 000 202", "@0,2 101 3FF"}},
    {"P010_4L4", 8, 8, "@114 C0 FF @170 40 00", {"@5,6 3FF", NULL, "@2,1 001"}},
    {"NV12MT_16X16", 32, 32, "@801 AB @1424 CD", {"@17,18 AB", "@8,9 CD"}},
    {"MT2110T", 32, 32, "@725 30 @773 A9 @1601 04 @1633 40",
        {"@21,6 2A7", NULL, "@8,1 101"}},
    {"MT2110R", 32, 32, "@729 0C @773 A9 @1604 04 @1633 40",
        {"@21,6 2A7", NULL, "@8,1 101"}},
    /* Columns of 12 lines, and of 8 with their chroma apart. */
    {"NV12_COL128", 256, 8, "@1793 AB @2691 CD",
        {"@129,2 AB", NULL, "@65,1 CD"}},
    {"NV12MT_COL128", 256, 8, "@1281 AB @2691 CD",
        {"@129,2 AB", NULL, "@65,1 CD"}},
    {"NV12_10_COL128", 192, 8, "@1796 01 08 F0 3F @2692 01 08 F0 3F",
        {"@99,2 001 002 3FF", "@50,1 002", "@49,1 001 3FF"}},
    {"NV12MT_10_COL128", 192, 8, "@1284 01 08 F0 3F @2692 01 08 F0 3F",
        {"@99,2 001 002 3FF", "@50,1 002", "@49,1 001 3FF"}},
    {NULL},
};

/* libv4lconvert cuts bits off where it narrows or takes a mean. */
const PeerCase v4lconvert_cases[] = {
    {"M420 NV12_16L16 SPCA50? CIT_YYVYUY KONICA420 SN9C20X_I420", "YUV420", 0},
    {"Y10BPACK", "RGB24", 1},
    {"STV0680 S????10P", "RGB24", 1},
    {NULL},
};

/* swscale widens by shifts or whole steps. Each allowance is less than one
 * code of the input. */
const PeerCase swscale_cases[] = {
    {"RGB332", "RGB24", 3},
    {"RGB444 XRGB444 XBGR444", "RGB24", 15},
    {"RGB555X XRGB555X RGB565X", "RGB24", 1},
    {"RGB48 BGR48", "RGBA64_LE", 0},
    {"Y10 Y12 Y14", "Y16", 1},
    {"NV42", "YUV444M", 0},
    {NULL},
};

gboolean
format_matches (const gchar *patterns, const gchar *name)
{
  g_auto (GStrv) each = g_strsplit (patterns, " ", -1);

  for (gint i = 0; each[i]; i++)
    if (g_pattern_match_simple (each[i], name))
      return TRUE;
  return FALSE;
}

guint
find_stock_unpacker (const V4l2PixFormat *format)
{
  static const gchar newer[] =
      "A422 A444 A4??_12?E A4??_16?E GBR_16?E GRAY10_LE16 MT2110? "
      "NV12_10LE40_4L4 RBGA Y216_?E Y416_?E";

  /* That these have a stock format's bytes rests on their description. */
  static const gchar described[] = "TU08 TU16 RW16 INV? RELI";

  if (format->support != V4L2PIX_SUPPORT_CONVERT || !format->stock ||
      format_matches (described, format->name) ||
      format->model == V4L2PIX_MODEL_BAYER ||
      g_str_equal (format->stock, "NV16_10LE40"))
    return 0;
  return format_matches (newer, format->stock) ? 26 : 22;
}
