/* Makes docs/formats.md from the table and the tests' lists of evidence.
 *
 * With a path it fails if that file is stale; `ninja update-formats-page`
 * adds --write.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/lookup.h"
#include "format/storage.h"
#include "support/evidence.h"
#include "vivid/vivid.h"

#include <string.h>

#define EXIT_SKIPPED 77

static const gchar introduction[] =
    "# Formats\n"
    "\n"
    "<!-- Generated: run `ninja update-formats-page` instead of editing. -->\n"
    "\n"
    "`v4l2pixconvert` reads and writes %u uncompressed V4L2 formats and %u\n"
    "that only GStreamer has, in any pairing. A name here is a value for\n"
    "`pixelformat` and for the `format` field of `video/x-v4l2`. *Stock* is\n"
    "the `video/x-raw` or `video/x-bayer` format with the same samples on a\n"
    "little-endian machine; it is offered where the running GStreamer has it.\n"
    "\n"
    "## Names from other libraries\n"
    "\n"
    "`pixelformat`, the library and the command also take the name that you\n"
    "have from GStreamer, libcamera, DRM, FFmpeg, GenICam or tiscamera. Caps\n"
    "take only the names on this page. `v4l2pix info NAME` shows what a name\n"
    "means here, and the format's other names.\n"
    "\n"
    "| From | Examples | Mean |\n"
    "|---|---|---|\n"
    "| GStreamer | `YUY2`, `rggb10le` | YUYV, SRGGB10 |\n"
    "| libcamera | `SRGGB10_CSI2P`, `BGGR_PISP_COMP1` | SRGGB10P, "
    "PISP_COMP1_BGGR |\n"
    "| DRM, libcamera | `XRGB8888`, `RGB888` | XBGR32 and BGR24, since blue "
    "is first in memory |\n"
    "| FFmpeg | `yuyv422`, `yuvj420p` | YUYV; YUV420 with `quantization=full` "
    "|\n"
    "| GenICam | `BayerRG12p`, `Mono12Packed` | SRGGB12P with "
    "`packing=lsb-first`; Y12P with `packing=gige` |\n"
    "| tiscamera | `rggb12m`, `rggb12sp`, `rggb12p` | SRGGB12P with the "
    "`packing` `mipi`, `lsb-first` and `gige` |\n"
    "\n"
    "A property that you set wins over what a name implies. Case matters only\n"
    "where it tells formats apart, as in `NC12` and `Nc12`, or GenICam's\n"
    "`RGB8` and FFmpeg's `rgb8`.\n"
    "\n"
    "Where a name clashes, V4L2's meaning wins, and then GStreamer's. That\n"
    "concerns `AYUV`, `YUV444`, `Y444`, `RGBP`, `RGB16` and `BGR16`. To get\n"
    "the other meaning, add the library's prefix: `DRM_FORMAT_`, `formats::`,\n"
    "`GST_VIDEO_FORMAT_`, `AV_PIX_FMT_` or `PFNC_`.\n"
    "\n"
    "## Raspberry Pi's columns\n"
    "\n"
    "The Pi's HEVC decoder writes columns 128 bytes wide. Give the height and\n"
    "`bytesperline` that the driver reports. For a smaller picture, give its\n"
    "own height, and the driver's as `stored-height`.\n"
    "\n"
    "| FourCC | A column holds | `bytesperline` counts | At 1920x1080 |\n"
    "|---|---|---|---|\n"
    "| `NC12`, `NC30` | Its luma, then its chroma | The lines from one column "
    "to the next | 1620 |\n"
    "| `Nc12`, `Nc30` | Luma or chroma, in separate planes | The bytes across "
    "all columns | 1920, 2560 |\n"
    "\n"
    "`NC12` and `NC30` count as one plane, whose `rows` in `v4l2pix info` are\n"
    "the bytes across all columns. In `Nc12` and `Nc30`, `plane-offsets` can\n"
    "also say how high the columns are: the luma's size over its stride.\n"
    "\n"
    "## Reading a layout\n"
    "\n"
    "A layout is the group of bytes that repeats along a row, lowest address\n"
    "first, with `/` between planes.\n"
    "\n"
    "| Notation | Meaning |\n"
    "|---|---|\n"
    "| `Y U Y V` | One byte each |\n"
    "| `le16{R5 G6 B5}` | A little-endian word, its fields from the top bit "
    "down. `be` is big-endian and `ne` the machine's order |\n"
    "| `mipi40{Y10 ...}` | The top byte of each sample, then all their low "
    "bits |\n"
    "| `...` | Repeats until the word is full. The leftmost pixel is at the "
    "low end of a little-endian word and at the high end of the others |\n"
    "| `A`, `Z`, `P` | Alpha; a second view; a photosite or palette index |\n"
    "| `X`, `_` | Ignored on reading, and written as ones and as zeros. "
    "Without a width they take the rest of the word |\n"
    "\n"
    "A partial chroma sample or group at the end of a row counts as a whole\n"
    "one. [Colorimetry](colorimetry.md) covers what the samples mean, and the\n"
    "default palette and A-law table.\n"
    "\n"
    "## What the layouts were checked against\n"
    "\n"
    "Every V4L2 format is tested against a real-number reference that was\n"
    "written separately from the same descriptions. That cannot find a "
    "mistake\n"
    "in a description, so the last column lists the outside evidence in the\n"
    "tests. They hold no frames from real hardware.\n"
    "\n"
    "| Evidence | Meaning |\n"
    "|---|---|\n"
    "| vivid | Frames that the kernel's test driver wrote |\n"
    "| GStreamer | Its unpack function, in release 1.22 unless named |\n"
    "| libv4lconvert, swscale | That library's reading of the same bytes |\n"
    "| **text only** | Nothing but a few bytes worked out from the "
    "description |\n"
    "\n"
    "Some codes are not in the mainline kernel. They follow Raspberry Pi's\n"
    "kernel (COL128), Xilinx's (XV15, XV20), Allied Vision's viewer (GREY12P,\n"
    "NANO, TX2, XAVIER) and librealsense (RW16 to INRI). For these formats,\n"
    "the description is silent or disputed:\n"
    "\n"
    "| Format | What is assumed |\n"
    "|---|---|\n"
    "| Y4 | A byte for each pixel, as in the manual; the imx-pxp driver packs "
    "two |\n"
    "| YYUV | The order that its name suggests |\n"
    "| UV8 | The width counts bytes; luma reads as mid-grey |\n"
    "| INZI | `bytesperline` is that of one plane |\n"
    "| HI240 | The colour cube that xawtv's `fbtv` loads |\n"
    "| NV12MT_16X16 | Chroma tiles of 8 rows, where the manual has 16 |\n"
    "| RAW_CRU | Little-endian words; grey, since the code names no colour "
    "filter; 20 bits are converted at 16 |\n"
    "| TX2, XAVIER | The shifts with which Allied Vision's viewer shows them. "
    "Bits below a sample are ignored, and written as zeros |\n"
    "| NANO | No shift, as that viewer reads the Nano's standard codes |\n"
    "| RW16 | Grey, since the code names no colour filter |\n"
    "| DELTA_TD08, DELTA_TD16 | No change reads as mid-grey |\n"
    "| DPCM8 | MIPI CSI-2's 10-8-10 scheme with the simple predictor |\n"
    "| ALAW8 | The textbook curve, unless `alaw-table` is set |\n";

static gboolean
is_in_vivid (const V4l2PixFormat *format)
{
  guint n_frames;
  const VividFrame *frames = vivid_frames (&n_frames);

  for (guint i = 0; i < n_frames; i++)
    if (frames[i].pix.pixelformat == format->fourcc)
      return TRUE;
  return FALSE;
}

static gboolean
is_in_cases (const V4l2PixFormat *format, const PeerCase *cases)
{
  while (cases->formats && !format_matches (cases->formats, format->name))
    cases++;
  return cases->formats != NULL;
}

static void
append_evidence (GString *page, const V4l2PixFormat *format)
{
  const gchar *sources[] = {is_in_vivid (format) ? "vivid" : NULL,
      find_stock_unpacker (format) == 22 ? "GStreamer" : NULL,
      find_stock_unpacker (format) == 26 ? "GStreamer 1.26" : NULL,
      is_in_cases (format, v4lconvert_cases) ? "libv4lconvert" : NULL,
      is_in_cases (format, swscale_cases) ? "swscale" : NULL};
  gsize start = page->len;

  for (guint i = 0; i < G_N_ELEMENTS (sources); i++)
    if (sources[i])
      g_string_append_printf (
          page, "%s%s", page->len > start ? ", " : "", sources[i]);
  for (const ByteVector *vector = byte_vectors; page->len == start; vector++) {
    if (!vector->formats)
      g_error ("%s needs a peer or a byte vector in evidence.c", format->name);
    if (format_matches (vector->formats, format->name))
      g_string_append (page, "**text only**");
  }
}

static void
append_layout (GString *page, const V4l2PixFormat *format)
{
  static const gchar *const codings[] = {
      [V4L2PIX_CODING_SIGNED] = "signed",
      [V4L2PIX_CODING_DPCM] = "10 bits as DPCM",
      [V4L2PIX_CODING_ALAW] = "10 bits as A-law",
      [V4L2PIX_CODING_PALETTE] = "an index into the palette",
      [V4L2PIX_CODING_CUBE] = "16 + 25 g + 5 r + b",
  };
  static const gchar *const subsamplings[5][5] = {
      [2][1] = "4:2:2", [2][2] = "4:2:0", [4][1] = "4:1:1", [4][4] = "4:1:0"};
  const gchar *remarks[] = {
      subsamplings[format->chroma_width][MAX (format->chroma_height, 1)],
      format->mosaic, codings[format->coding],
      format->storage ? format->storage->description : NULL,
      format->separate_buffers ? "separate buffers" : NULL};
  g_autofree gchar *planes = g_strdelimit (g_strdup (format->planes), "|", '/');

  g_string_append_printf (page, "`%s`", planes);
  for (guint i = 0; i < G_N_ELEMENTS (remarks); i++)
    if (remarks[i])
      g_string_append_printf (page, ", %s", remarks[i]);
}

static void
append_row (GString *page, const V4l2PixFormat *format)
{
  gchar fourcc[V4L2PIX_FOURCC_SIZE];

  g_string_append_printf (page, "| %s", format->name);
  if (format->alias)
    g_string_append_printf (page, " (%s)", format->alias);
  if (format->fourcc)
    g_string_append_printf (
        page, " | `%s`", v4l2pix_fourcc_to_string (format->fourcc, fourcc));

  if (format->support == V4L2PIX_SUPPORT_CONVERT) {
    g_string_append (page, " | ");
    append_layout (page, format);
    if (format->fourcc)
      g_string_append_printf (
          page, " | %s", format->stock ? format->stock : "");
    g_string_append (page, " | ");
    append_evidence (page, format);
  } else if (format->support == V4L2PIX_SUPPORT_CODEC) {
    g_string_append_printf (page, " | `%s`", format->stock);
  } else if (format->support == V4L2PIX_SUPPORT_NAME_ONLY) {
    g_string_append_printf (page, " | %s", format->obstacle);
  }
  g_string_append (page, " |\n");
}

#define PICTURE_COLUMNS                                                        \
  "| Name | FourCC | Layout | Stock | Checked against "                        \
  "|\n|---|---|---|---|---|"

static const struct
{
  const gchar *heading;
  V4l2PixSupport support;
  /* For the uncompressed formats; none stands for those without a FourCC. */
  V4l2PixModel model;
} sections[] = {
    {"RGB\n\n" PICTURE_COLUMNS, .model = V4L2PIX_MODEL_RGB},
    {"Y'CbCr\n\n" PICTURE_COLUMNS, .model = V4L2PIX_MODEL_YUV},
    {"Grey, depth and stereo\n\n" PICTURE_COLUMNS, .model = V4L2PIX_MODEL_GREY},
    {"Bayer\n\n" PICTURE_COLUMNS, .model = V4L2PIX_MODEL_BAYER},
    {"HSV\n\n" PICTURE_COLUMNS, .model = V4L2PIX_MODEL_HSV},
    {"Stock formats that V4L2 lacks\n\n"
     "| Name | Layout | Checked against |\n|---|---|---|"},
    {"Vendor compression\n\n"
     "`v4l2pixdec` reads these: see [compressed formats](compressed.md).\n\n"
     "| Name | FourCC |\n|---|---|",
        V4L2PIX_SUPPORT_DECODE},
    {"Standard compression\n\n"
     "These get their stock caps, for any decoder.\n\n"
     "| Name | FourCC | Caps |\n|---|---|---|",
        V4L2PIX_SUPPORT_CODEC},
    {"Radio samples\n\n"
     "`v4l2pixsdr` converts these to and from floats.\n\n"
     "| Name | FourCC |\n|---|---|",
        V4L2PIX_SUPPORT_RADIO},
    {"Recognised only\n\n"
     "These can be captured and stored, but not read.\n\n"
     "| Name | FourCC | Why not |\n|---|---|---|",
        V4L2PIX_SUPPORT_NAME_ONLY},
};

static gchar *
make_page (void)
{
  GString *page = g_string_new (NULL);
  guint n_pictures[2] = {0};

  for (guint i = 0; i < v4l2pix_n_formats; i++)
    n_pictures[!v4l2pix_formats[i].fourcc] +=
        v4l2pix_formats[i].support == V4L2PIX_SUPPORT_CONVERT;
  g_string_printf (page, introduction, n_pictures[0], n_pictures[1]);

  for (guint s = 0; s < G_N_ELEMENTS (sections); s++) {
    g_string_append_printf (page, "\n## %s\n", sections[s].heading);
    for (guint i = 0; i < v4l2pix_n_formats; i++) {
      const V4l2PixFormat *format = &v4l2pix_formats[i];
      V4l2PixModel model = format->fourcc ? format->model : V4L2PIX_MODEL_NONE;

      if (format->support == sections[s].support &&
          (format->support != V4L2PIX_SUPPORT_CONVERT ||
              model == sections[s].model))
        append_row (page, format);
    }
  }
  return g_string_free (page, FALSE);
}

int
main (int argc, char **argv)
{
  g_autofree gchar *page = NULL;
  g_autofree gchar *old = NULL;

  /* Some stock names are others there. */
  if (G_BYTE_ORDER == G_BIG_ENDIAN)
    return EXIT_SKIPPED;

  page = make_page ();
  if (argc == 3 && strcmp (argv[1], "--write") == 0)
    return !g_file_set_contents (argv[2], page, -1, NULL);
  if (argc == 2 && g_file_get_contents (argv[1], &old, NULL, NULL) &&
      strcmp (old, page) == 0)
    return 0;
  g_printerr ("docs/formats.md is stale: run `ninja update-formats-page`\n");
  return 1;
}
