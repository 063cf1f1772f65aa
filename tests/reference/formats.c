/* The reference's own list of formats, independent of the product's table.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "formats.h"

#include <string.h>

#define MIPI10                                                                 \
  "Y0[9:2] Y1[9:2] Y2[9:2] Y3[9:2] le8{Y3[1:0] Y2[1:0] Y1[1:0] Y0[1:0]}"
#define MIPI12 "Y0[11:4] Y1[11:4] le8{Y1[3:0] Y0[3:0]}"
#define MIPI14                                                                 \
  "Y0[13:6] Y1[13:6] Y2[13:6] Y3[13:6] le24{Y3[5:0] Y2[5:0] Y1[5:0] Y0[5:0]}"
/* Allied Vision's viewer finds the top 8 bits 6 up on TX2, and 7 up on Xavier. */
#define TX2_10 "le16{0:2 Y:10 0:4}"
#define TX2_12 "le16{0:2 Y:12 0:2}"
#define XAVIER_10 "le16{0:1 Y:10 0:5}"
#define XAVIER_12 "le16{0:1 Y:12 0:3}"
#define LE10_PLANES                                                            \
  "le40{Y3:10 Y2:10 Y1:10 Y0:10}|le40{V1:10 U1:10 V0:10 U0:10}"
#define BE10_PLANES                                                            \
  "be40{Y0:10 Y1:10 Y2:10 Y3:10}|be40{U0:10 V0:10 U1:10 V1:10}"
#define P010_PLANES "le16{Y:10 0:6}|le16{U:10 0:6} le16{V:10 0:6}"
#define WORD_OF_THREE_PLANES                                                   \
  "le32{0:2 Y2:10 Y1:10 Y0:10}|"                                               \
  "le32{0:2 U1:10 V0:10 U0:10} le32{0:2 V2:10 U2:10 V1:10}"
#define SPLIT_PLANES                                                           \
  "Y[9:2] le8{-:6 Y[1:0]}|U[9:2] le8{-:6 U[1:0]} V[9:2] le8{-:6 V[1:0]}"

/* Names are separated by spaces and planes by bars. With a depth, each letter
 * of the planes stands for a 16-bit word. */
typedef struct
{
  const gchar *names, *planes;
  gint depth;
  enum
  {
    LOW,
    HIGH,
  } end;
} Row;

static const Row rgb[] = {
    {"RGB332", "le8{R:3 G:3 B:2}"},
    {"ARGB444", "le16{A:4 R:4 G:4 B:4}"},
    {"XRGB444 RGB444", "le16{X:4 R:4 G:4 B:4}"},
    {"RGBA444", "le16{R:4 G:4 B:4 A:4}"},
    {"RGBX444", "le16{R:4 G:4 B:4 X:4}"},
    {"ABGR444", "le16{A:4 B:4 G:4 R:4}"},
    {"XBGR444", "le16{X:4 B:4 G:4 R:4}"},
    {"BGRA444", "le16{B:4 G:4 R:4 A:4}"},
    {"BGRX444", "le16{B:4 G:4 R:4 X:4}"},
    {"ARGB555", "le16{A:1 R:5 G:5 B:5}"},
    {"XRGB555 RGB555", "le16{X:1 R:5 G:5 B:5}"},
    {"RGBA555", "le16{R:5 G:5 B:5 A:1}"},
    {"RGBX555", "le16{R:5 G:5 B:5 X:1}"},
    {"ABGR555", "le16{A:1 B:5 G:5 R:5}"},
    {"XBGR555", "le16{X:1 B:5 G:5 R:5}"},
    {"BGRA555", "le16{B:5 G:5 R:5 A:1}"},
    {"BGRX555", "le16{B:5 G:5 R:5 X:1}"},
    {"ARGB555X", "be16{A:1 R:5 G:5 B:5}"},
    {"XRGB555X RGB555X", "be16{X:1 R:5 G:5 B:5}"},
    {"RGB565", "le16{R:5 G:6 B:5}"},
    {"RGB565X", "be16{R:5 G:6 B:5}"},
    {"BGR666", "be32{B:6 G:6 R:6 X:14}"},
    {"RGB24", "R G B"},
    {"BGR24", "B G R"},
    {"ARGB32", "A R G B"},
    {"XRGB32 RGB32", "X R G B"},
    {"RGBA32", "R G B A"},
    {"RGBX32", "R G B X"},
    {"ABGR32", "B G R A"},
    {"XBGR32 BGR32", "B G R X"},
    {"BGRA32", "A B G R"},
    {"BGRX32", "X B G R"},
    {"RGBA1010102", "le32{R:10 G:10 B:10 A:2}"},
    {"RGBX1010102", "le32{R:10 G:10 B:10 X:2}"},
    {"ARGB2101010", "le32{A:2 R:10 G:10 B:10}"},
    {"RGB48", "R G B", 16},
    {"BGR48", "B G R", 16},
    {"BGR48_12", "B G R", 12, HIGH},
    {"ABGR64_12", "B G R A", 12, HIGH},
    /* GStreamer's. */
    {"BGR16", "ne16{B:5 G:6 R:5}"},
#if G_BYTE_ORDER == G_BIG_ENDIAN
    {"BGR15", "be16{X:1 B:5 G:5 R:5}"},
#endif
    {"RBGA", "R B G A"},
    {"RGB10A2_LE", "le32{A:2 B:10 G:10 R:10}"},
    {"ARGB64", "ne16{A:16} ne16{R:16} ne16{G:16} ne16{B:16}"},
    {"ARGB64_LE ARGB64_BE", "A R G B", 16},
    {"RGBA64_LE RGBA64_BE", "R G B A", 16},
    {"BGRA64_LE BGRA64_BE", "B G R A", 16},
    {"ABGR64_LE ABGR64_BE", "A B G R", 16},
    {"GBR", "G|B|R"},
    {"RGBP", "R|G|B"},
    {"BGRP", "B|G|R"},
    {"GBRA", "G|B|R|A"},
    {"GBR_10LE GBR_10BE", "G|B|R", 10},
    {"GBR_12LE", "G|B|R", 12},
    {"GBR_16LE GBR_16BE", "G|B|R", 16},
    {"GBRA_10LE", "G|B|R|A", 10},
    {"GBRA_12BE", "G|B|R|A", 12},
    {NULL},
};

static const Row grey[] = {
    {"GREY TU08 INVI RELI", "Y"},
    {"Y4", "le8{Y:4 0:4}"},
    {"Y6", "le8{Y:6 0:2}"},
    {"Y10 NANO_Y10", "Y", 10},
    {"Y12 NANO_Y12", "Y", 12},
    {"Y14", "Y", 14},
    {"Y012", "Y", 12, HIGH},
    {"Y16 Y16_BE Z16 TU16 RW16 INVZ INVR", "Y", 16},
    {"Y10BPACK", "be40{Y0:10 Y1:10 Y2:10 Y3:10}"},
    {"Y10P W10", MIPI10},
    {"Y12P GREY12P", MIPI12},
    {"Y14P", MIPI14},
    {"RAW_CRU10", "le64{0:4 Y5:10 Y4:10 Y3:10 Y2:10 Y1:10 Y0:10}"},
    {"RAW_CRU12", "le64{0:4 Y4:12 Y3:12 Y2:12 Y1:12 Y0:12}"},
    {"RAW_CRU14", "le64{0:8 Y3:14 Y2:14 Y1:14 Y0:14}"},
    {"RAW_CRU20", "le64{0:4 Y2:20 Y1:20 Y0:20}"},
    {"Y8I", "Y Z"},
    {"Y12I", "le24{Z:12 Y:12}"},
    {"Y16I", "Y Z", 16},
    {"INZI", "le16{0:6 Y:10}|le16{Z:16}"},
    {"INRI", "le24{Y:8 Z:16}"},
    {"CNF4 CONFIDENCE_MAP", "le8{Y1:4 Y0:4}"},
    {"TX2_Y10", TX2_10},
    {"TX2_Y12", TX2_12},
    {"XAVIER_Y10", XAVIER_10},
    {"XAVIER_Y12", XAVIER_12},
    /* GStreamer's. */
    {"GRAY10_LE32", "le32{0:2 Y2:10 Y1:10 Y0:10}"},
    {NULL},
};

static const Row signed_grey[] = {
    {"DELTA_TD08", "Y"}, {"DELTA_TD16", "Y", 16}, {NULL}};

static const Row hsv[] = {{"HSV24", "H S V"}, {"HSV32", "X H S V"}, {NULL}};

static const Row yuv444[] = {
    {"YUV444", "le16{X:4 Y:4 U:4 V:4}"},
    {"YUV555", "le16{X:1 Y:5 U:5 V:5}"},
    {"YUV565", "le16{Y:5 U:6 V:5}"},
    {"YUV24", "Y U V"},
    {"AYUV32", "A Y U V"},
    {"XYUV32 YUV32", "X Y U V"},
    {"VUYA32", "V U Y A"},
    {"VUYX32", "V U Y X"},
    {"YUVA32", "Y U V A"},
    {"YUVX32", "Y U V X"},
    {"YUV48_12", "Y U V", 12, HIGH},
    {"YUV444M", "Y|U|V"},
    {"YVU444M", "Y|V|U"},
    {"NV24", "Y|U V"},
    {"NV42", "Y|V U"},
    /* GStreamer's. */
    {"AYUV64", "ne16{A:16} ne16{Y:16} ne16{U:16} ne16{V:16}"},
    {"Y410", "le32{A:2 V:10 Y:10 U:10}"},
    {"Y444_10LE Y444_10BE", "Y|U|V", 10},
    {"Y444_12LE", "Y|U|V", 12},
    {"Y444_16LE", "Y|U|V", 16},
    {"Y416_LE Y416_BE", "U Y V A", 16},
    {"A444", "Y|U|V|A"},
    {"A444_12LE A444_12BE", "Y|U|V|A", 12},
    {"A444_16LE A444_16BE", "Y|U|V|A", 16},
    {NULL},
};

static const Row yuv422[] = {
    {"YUYV", "Y0 U Y1 V"},
    {"YVYU", "Y0 V Y1 U"},
    {"UYVY", "U Y0 V Y1"},
    {"VYUY", "V Y0 U Y1"},
    {"YYUV", "Y0 Y1 U V"},
    {"Y210", "Y0 U Y1 V", 10, HIGH},
    {"Y212", "Y0 U Y1 V", 12, HIGH},
    {"Y216", "Y0 U Y1 V", 16},
    {"YUV422P YUV422M", "Y|U|V"},
    {"YVU422M", "Y|V|U"},
    {"NV16 NV16M", "Y|U V"},
    {"NV61 NV61M", "Y|V U"},
    {"NV20", LE10_PLANES},
    {"UV8", "U V"},
    /* GStreamer's. */
    {"v210",
        "le32{0:2 V0:10 Y0:10 U0:10} le32{0:2 Y2:10 U1:10 Y1:10} "
        "le32{0:2 U2:10 Y3:10 V1:10} le32{0:2 Y5:10 V2:10 Y4:10}"},
    {"UYVP", "be40{U:10 Y0:10 V:10 Y1:10}"},
    {"I422_10LE", "Y|U|V", 10},
    {"I422_12LE", "Y|U|V", 12},
    {"Y216_BE", "Y0 U Y1 V", 16},
    {"A422", "Y|U|V|A"},
    {"A422_10BE", "Y|U|V|A", 10},
    {"A422_12LE A422_12BE", "Y|U|V|A", 12},
    {"A422_16LE A422_16BE", "Y|U|V|A", 16},
    {NULL},
};

static const Row yuv420[] = {
    {"YUV420 YUV420M", "Y|U|V"},
    {"YVU420 YVU420M", "Y|V|U"},
    {"NV12 NV12M", "Y|U V"},
    {"NV21 NV21M", "Y|V U"},
    {"P010", P010_PLANES},
    {"P012 P012M", "Y|U V", 12, HIGH},
    {"NV15", LE10_PLANES},
    /* GStreamer's. */
    {"I420_10LE I420_10BE", "Y|U|V", 10},
    {"I420_12LE", "Y|U|V", 12},
    {"P016_LE P016_BE", "Y|U V", 16},
    {"A420", "Y|U|V|A"},
    {"A420_12LE A420_12BE", "Y|U|V|A", 12},
    {"A420_16LE A420_16BE", "Y|U|V|A", 16},
    {"AV12", "Y|U V|A"},
    {NULL},
};

static const Row yuv411[] = {
    {"YUV411P", "Y|U|V"},
    {"Y41P", "U0 Y0 V0 Y1 U1 Y2 V1 Y3 Y4 Y5 Y6 Y7"},
    {NULL},
};

static const Row yuv410[] = {{"YUV410", "Y|U|V"}, {"YVU410", "Y|V|U"}, {NULL}};

static const struct
{
  Row row;
  RefOrder order;
  gint tile_bytes, luma_rows, chroma_rows;
} reordered420[] = {
    {{"NV12_4L4", "Y|U V"}, REF_TILES, 4, 4, 4},
    {{"NV12_16L16", "Y|U V"}, REF_TILES, 16, 16, 16},
    {{"NV12_32L32", "Y|U V"}, REF_TILES, 32, 32, 32},
    {{"NV12MT_16X16", "Y|U V"}, REF_TILES, 16, 16, 8},
    {{"NV12MT", "Y|U V"}, REF_Z_TILES, 64, 32, 32},
    {{"MM21", "Y|U V"}, REF_TILES, 16, 32, 16},
    {{"NV12_8L128 NV12M_8L128", "Y|U V"}, REF_TILES, 8, 128, 128},
    {{"NV12_10BE_8L128 NV12M_10BE_8L128", BE10_PLANES}, REF_TILES, 8, 128, 128},
    {{"NV15_4L4", LE10_PLANES}, REF_TILES, 5, 4, 4},
    {{"P010_4L4", P010_PLANES}, REF_TILES, 8, 4, 4},
    {{"MT2110T", SPLIT_PLANES}, REF_MT2110T, 20, 32, 16},
    {{"MT2110R", SPLIT_PLANES}, REF_MT2110R, 20, 32, 16},
    {{"NV12MT_COL128", "Y|U V"}, REF_COLUMNS, 128},
    {{"NV12MT_10_COL128", WORD_OF_THREE_PLANES}, REF_COLUMNS, 128},
    {{"NV12_COL128", "Y|U V"}, REF_JOINT_COLUMNS, 128},
    {{"NV12_10_COL128", WORD_OF_THREE_PLANES}, REF_JOINT_COLUMNS, 128},
    {{"M420", "Y|U V"}, REF_M420},
    {{"SPCA501", "Y|U|V"}, REF_SPCA501},
    {{"SPCA505", "Y|U|V"}, REF_SPCA505},
    {{"SPCA508", "Y|U|V"}, REF_SPCA508},
    {{"CIT_YYVYUY", "Y|U|V"}, REF_CIT},
    {{"KONICA420", "Y|U|V"}, REF_KONICA},
    {{"SN9C20X_I420", "Y|U|V"}, REF_SN9C20X},
};

static void
parse_plane (
    RefGroup *group, const Row *row, const gchar *plane, gboolean big_endian)
{
  g_auto (GStrv) samples = g_strsplit (plane, " ", -1);
  g_autoptr (GString) words = g_string_new (NULL);
  gint spare = 16 - row->depth;

  for (gint i = 0; row->depth && samples[i]; i++)
    g_string_append_printf (words, "%s16{0:%d %s:%d 0:%d}",
        big_endian ? "be" : "le", row->end == LOW ? spare : 0, samples[i],
        row->depth, row->end == LOW ? 0 : spare);
  ref_group_parse (group, row->depth ? words->str : plane);
}

/* Adds a format like @family for each of the row's names. */
static void
add (GPtrArray *formats, const RefFormat *family, const Row *row)
{
  g_auto (GStrv) names = g_strsplit (row->names, " ", -1);
  g_auto (GStrv) planes = g_strsplit (row->planes, "|", -1);

  for (gint i = 0; names[i]; i++) {
    RefFormat *format = g_new (RefFormat, 1);
    gboolean big_endian =
        g_str_has_suffix (names[i], "BE") || g_str_has_suffix (names[i], "be");

    *format = *family;
    format->name = g_intern_string (names[i]);
    format->across = MAX (format->across, 1);
    format->down = MAX (format->down, 1);
    for (; planes[format->n_planes]; format->n_planes++) {
      RefGroup *group = &format->group[format->n_planes];

      parse_plane (group, row, planes[format->n_planes], big_endian);
      for (gint c = 0; c < REF_COMPONENTS; c++)
        format->depth[c] += group->depth[c];
    }
    g_ptr_array_add (formats, format);
  }
}

static void
add_all (GPtrArray *formats, const RefFormat *family, const Row *rows)
{
  for (; rows->names; rows++)
    add (formats, family, rows);
}

static void
add_bayer (GPtrArray *formats, const gchar *order, const gchar *ipu3)
{
  const struct
  {
    const gchar *prefix, *suffix, *planes;
    gint depth;
    RefCoding coding;
  } storages[] = {
      {"S", "8", "Y"},
      {"S", "10", "Y", 10},
      {"S", "12", "Y", 12},
      {"S", "14", "Y", 14},
      {"S", "16", "Y", 16},
      {"S", "10P", MIPI10},
      {"S", "12P", MIPI12},
      {"S", "14P", MIPI14},
      {"IPU3_S", "10", ipu3},
      {"NANO_S", "10", "Y", 10},
      {"NANO_S", "12", "Y", 12},
      {"TX2_S", "10", TX2_10},
      {"TX2_S", "12", TX2_12},
      {"XAVIER_S", "10", XAVIER_10},
      {"XAVIER_S", "12", XAVIER_12},
      {"S", "10DPCM8", "Y", 0, REF_DPCM},
      {"S", "10ALAW8", "Y", 0, REF_ALAW},
  };
  RefFormat family = {.model = REF_BAYER};
  g_autofree gchar *lower = g_ascii_strdown (order, -1);

  for (gint i = 0; i < 4; i++)
    family.mosaic.at[i / 2][i % 2] = order[i] == 'R' ? 0
        : order[i] == 'G'                            ? 1
                                                     : 2;

  for (gint depth = 10; depth <= 16; depth += 2) {
    g_autofree gchar *name = g_strdup_printf ("%s%dbe", lower, depth);

    add (formats, &family, &(Row){name, "Y", depth});
  }
  if (strcmp (order, "RGGB") == 0) {
    RefFormat split = family;

    split.order = REF_STV0680;
    add (formats, &split, &(Row){"STV0680", "Y"});
  }
  for (guint i = 0; i < G_N_ELEMENTS (storages); i++) {
    g_autofree gchar *name =
        g_strconcat (storages[i].prefix, order, storages[i].suffix, NULL);

    family.coding = storages[i].coding;
    add (formats, &family, &(Row){name, storages[i].planes, storages[i].depth});
  }
}

static void
add_yuv (GPtrArray *formats)
{
  add_all (formats, &(RefFormat){NULL, REF_YUV, 1, 1}, yuv444);
  add_all (formats, &(RefFormat){NULL, REF_YUV, 2, 1}, yuv422);
  add_all (formats, &(RefFormat){NULL, REF_YUV, 2, 2}, yuv420);
  add_all (formats, &(RefFormat){NULL, REF_YUV, 4, 1}, yuv411);
  add_all (formats, &(RefFormat){NULL, REF_YUV, 4, 4}, yuv410);
  add (formats, &(RefFormat){NULL, REF_YUV, 2, 2, .ends_at_word = TRUE},
      &(Row){"XV15 XV15M", WORD_OF_THREE_PLANES});
  add (formats, &(RefFormat){NULL, REF_YUV, 2, 1, .ends_at_word = TRUE},
      &(Row){"XV20 XV20M", WORD_OF_THREE_PLANES});
  for (guint i = 0; i < G_N_ELEMENTS (reordered420); i++) {
    RefFormat family = {NULL, REF_YUV, 2, 2, .order = reordered420[i].order,
        .tile_bytes = reordered420[i].tile_bytes,
        .tile_rows = {reordered420[i].luma_rows, reordered420[i].chroma_rows}};

    family.is_signed =
        family.order >= REF_SPCA501 && family.order <= REF_SPCA508;
    add (formats, &family, &reordered420[i].row);
  }
}

static gpointer
list_formats (gpointer unused)
{
  static const gchar *const orders[] = {"BGGR", "GBRG", "GRBG", "RGGB"};
  g_autofree gchar *ipu3 = ref_bit_stream (256, 25, 10, FALSE);
  GPtrArray *formats = g_ptr_array_new ();

  add_all (formats, &(RefFormat){.model = REF_RGB}, rgb);
  add (formats, &(RefFormat){.coding = REF_PALETTE}, &(Row){"PAL8", "R"});
  add (formats, &(RefFormat){.coding = REF_CUBE}, &(Row){"HI240", "R"});
  add_all (formats, &(RefFormat){.model = REF_GREY}, grey);
  add (formats, &(RefFormat){.model = REF_GREY}, &(Row){"IPU3_Y10", ipu3});
  add_all (
      formats, &(RefFormat){.model = REF_GREY, .is_signed = TRUE}, signed_grey);
  add_all (formats, &(RefFormat){.model = REF_HSV}, hsv);
  add_yuv (formats);
  for (guint i = 0; i < G_N_ELEMENTS (orders); i++)
    add_bayer (formats, orders[i], ipu3);
  return formats;
}

const GPtrArray *
ref_formats (void)
{
  static GOnce once = G_ONCE_INIT;

  return g_once (&once, list_formats, NULL);
}

const RefFormat *
ref_format (const gchar *name)
{
  const GPtrArray *formats = ref_formats ();

  for (guint i = 0; i < formats->len; i++) {
    const RefFormat *format = g_ptr_array_index (formats, i);

    if (strcmp (format->name, name) == 0)
      return format;
  }
  return NULL;
}
