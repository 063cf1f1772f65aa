/* The frames captured from the kernel's vivid driver.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "vivid.h"

#include <string.h>

/* The kernel's names, in the order of its numbers. */
static const gchar *const fields[] = {"ANY", "NONE", "TOP", "BOTTOM",
    "INTERLACED", "SEQ_TB", "SEQ_BT", "ALTERNATE", "INTERLACED_TB",
    "INTERLACED_BT", NULL};
static const gchar *const colorspaces[] = {"DEFAULT", "SMPTE170M", "SMPTE240M",
    "REC709", "BT878", "470_SYSTEM_M", "470_SYSTEM_BG", "JPEG", "SRGB", "OPRGB",
    "BT2020", "RAW", "DCI_P3", NULL};
static const gchar *const transfers[] = {"DEFAULT", "709", "SRGB", "OPRGB",
    "SMPTE240M", "NONE", "DCI_P3", "SMPTE2084", NULL};
static const gchar *const encodings[] = {"DEFAULT", "601", "709", "XV601",
    "XV709", "SYCC", "BT2020", "BT2020_CONST_LUM", "SMPTE240M", NULL};
static const gchar *const hue_scales[] = {"180", "256", NULL};
static const gchar *const ranges[] = {
    "DEFAULT", "FULL_RANGE", "LIM_RANGE", NULL};

typedef struct
{
  gchar **header, **cells;
} Row;

static guint
position (const gchar *const *names, const gchar *name)
{
  for (guint i = 0; names[i]; i++)
    if (strcmp (names[i], name) == 0)
      return i;
  g_error ("frames.tsv: unknown name '%s'", name);
}

/* Not interned: so many quarks would make GLib leak its first table of them. */
static const gchar *
keep (const gchar *text)
{
  static GStringChunk *strings;

  if (!strings)
    strings = g_string_chunk_new (4096);
  return g_string_chunk_insert_const (strings, text);
}

/* NULL for a dash. */
static const gchar *
cell (const Row *row, const gchar *column)
{
  const gchar *text =
      row->cells[position ((const gchar *const *) row->header, column)];

  return strcmp (text, "-") == 0 ? NULL : keep (text);
}

/* Entry @index of a list with commas. */
static guint32
number (const Row *row, const gchar *column, guint index)
{
  g_auto (GStrv) entries = g_strsplit (cell (row, column), ",", -1);

  return (guint32) g_ascii_strtoull (entries[index], NULL, 0);
}

static struct v4l2_pix_format
parse_pix_format (const Row *row)
{
  struct v4l2_pix_format pix = {
      .width = number (row, "width", 0),
      .height = number (row, "height", 0),
      .pixelformat = number (row, "pixelformat", 0),
      .field = position (fields, cell (row, "field")),
      .bytesperline = number (row, "bytesperline", 0),
      .sizeimage = number (row, "plane_bytes", 0),
      .colorspace = position (colorspaces, cell (row, "colorspace")),
      .priv = V4L2_PIX_FMT_PRIV_MAGIC,
      .quantization = position (ranges, cell (row, "quantization")),
      .xfer_func = position (transfers, cell (row, "xfer_func")),
  };
  const gchar *hue_scale = cell (row, "hsv_enc");

  if (hue_scale)
    pix.hsv_enc = V4L2_HSV_ENC_180 + position (hue_scales, hue_scale);
  else
    pix.ycbcr_enc = position (encodings, cell (row, "ycbcr_enc"));
  return pix;
}

static VividFrame
parse_frame (const Row *row)
{
  g_autofree gchar *path =
      g_build_filename (VIVID_DIR, cell (row, "file"), NULL);
  VividFrame frame = {
      .file = cell (row, "file"),
      .path = keep (path),
      .set = cell (row, "set"),
      .format = cell (row, "format"),
      .pix = parse_pix_format (row),
      .buffer_field = position (fields, cell (row, "buffer_field")),
      .n_buffers = number (row, "num_planes", 0),
      .alpha = number (row, "alpha", 0),
      .reference = cell (row, "reference"),
  };
  gsize offset = 0;

  for (guint i = 0; i < frame.n_buffers; i++) {
    frame.stride[i] = (gint) number (row, "bytesperline", i);
    frame.offset[i] = offset;
    offset += number (row, "plane_bytes", i);
  }
  return frame;
}

static gchar *
read_file (const gchar *path, gsize *size)
{
  g_autoptr (GError) error = NULL;
  gchar *contents;

  if (!g_file_get_contents (path, &contents, size, &error))
    g_error ("%s", error->message);
  return contents;
}

static gpointer
read_index (gpointer unused)
{
  g_autofree gchar *text = read_file (VIVID_DIR "/frames.tsv", NULL);
  g_auto (GStrv) lines = g_strsplit (g_strchomp (text), "\n", -1);
  g_auto (GStrv) header = g_strsplit (lines[0], "\t", -1);
  GArray *frames = g_array_new (FALSE, FALSE, sizeof (VividFrame));

  for (guint i = 1; lines[i]; i++) {
    g_auto (GStrv) cells = g_strsplit (lines[i], "\t", -1);
    VividFrame frame = parse_frame (&(Row){header, cells});

    g_array_append_val (frames, frame);
  }
  return frames;
}

const VividFrame *
vivid_frames (guint *n_frames)
{
  static GOnce once = G_ONCE_INIT;
  GArray *frames = g_once (&once, read_index, NULL);

  *n_frames = frames->len;
  return &g_array_index (frames, VividFrame, 0);
}

const VividFrame *
vivid_find (const gchar *file)
{
  guint n_frames;
  const VividFrame *frames = vivid_frames (&n_frames);

  for (guint i = 0; i < n_frames; i++)
    if (strcmp (frames[i].file, file) == 0)
      return &frames[i];
  g_error ("frames.tsv has no row for '%s'", file);
}

GBytes *
vivid_load (const VividFrame *frame)
{
  gsize size;
  gchar *contents = read_file (frame->path, &size);

  return g_bytes_new_take (contents, size);
}
