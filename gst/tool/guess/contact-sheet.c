/* A picture of every guess, for a person to choose from.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/guess/contact-sheet.h"

#include <string.h>

#include "engine/converter.h"
#include "format/lookup.h"
#include "tool/guess/font.h"
#include "tool/input.h"
#include "tool/writers/writer.h"

#define COLUMNS 4
#define TILE_WIDTH 384
#define TILE_HEIGHT 288
#define GAP 12
#define TEXT_SCALE 2
#define LINE_HEIGHT ((V4L2PIX_GLYPH_HEIGHT + 3) * TEXT_SCALE)
#define CELL_WIDTH (TILE_WIDTH + GAP)
#define CELL_HEIGHT (2 * LINE_HEIGHT + TILE_HEIGHT + GAP)
#define BACKGROUND 0x30
#define RGB 3

/* A region of an RGB24 picture, given by its top left pixel. */
typedef struct
{
  guint8 *data;
  gsize stride;
} Canvas;

static guint8 *
pixel_at (Canvas canvas, gsize x, gsize y)
{
  return canvas.data + y * canvas.stride + x * RGB;
}

static Canvas
canvas_at (Canvas canvas, gsize x, gsize y)
{
  return (Canvas){pixel_at (canvas, x, y), canvas.stride};
}

static void
draw_text (Canvas canvas, const gchar *text)
{
  guint width =
      MIN (strlen (text) * V4L2PIX_GLYPH_WIDTH * TEXT_SCALE, TILE_WIDTH);

  for (guint y = 0; y < V4L2PIX_GLYPH_HEIGHT * TEXT_SCALE; y++) {
    for (guint x = 0; x < width; x++) {
      guint column = x / TEXT_SCALE;

      if (v4l2pix_glyph_has_pixel (text[column / V4L2PIX_GLYPH_WIDTH],
              column % V4L2PIX_GLYPH_WIDTH, y / TEXT_SCALE))
        memset (pixel_at (canvas, x, y), 0xff, RGB);
    }
  }
}

/* Writes the mean colour of a square of @side pixels. @side is at least 1. */
static void
average (guint8 *to, Canvas from, guint side)
{
  guint sum[RGB] = {0};

  for (guint y = 0; y < side; y++) {
    for (guint i = 0; i < side * RGB; i++)
      sum[i % RGB] += pixel_at (from, 0, y)[i];
  }
  for (guint c = 0; c < RGB; c++)
    to[c] = (guint8) ((gdouble) sum[c] / side / side);
}

static void
draw_scaled (Canvas tile, Canvas picture, gint width, gint height)
{
  gdouble step =
      MAX ((gdouble) width / TILE_WIDTH, (gdouble) height / TILE_HEIGHT);
  guint box = CLAMP ((guint) step, 1, (guint) MIN (width, height));

  for (guint y = 0; y < (guint) (height / step); y++) {
    for (guint x = 0; x < (guint) (width / step); x++)
      average (pixel_at (tile, x, y),
          canvas_at (picture, (gsize) (x * step), (gsize) (y * step)), box);
  }
}

static gboolean
resolve_rgb (gint width, gint height, V4l2PixInfo *info, GError **error)
{
  V4l2PixLabel label;

  v4l2pix_label_init (&label);
  label.format = v4l2pix_format_from_name ("RGB24");
  label.width = width;
  label.height = height;
  return v4l2pix_label_resolve (&label, info, error);
}

static gboolean
draw_picture (Canvas tile, const V4l2PixSheetEntry *entry)
{
  g_autoptr (V4l2PixConverter) converter = v4l2pix_converter_new ();
  g_autofree guint8 *pixels = NULL;
  V4l2PixSettings settings;
  V4l2PixFrame from, to;
  V4l2PixInfo in, rgb;

  if (!v4l2pix_label_resolve (&entry->label, &in, NULL) ||
      !v4l2pix_frame_from_memory (
          &from, &in.layout, entry->data, entry->size, NULL) ||
      !resolve_rgb (in.layout.width, in.layout.height, &rgb, NULL))
    return FALSE;
  v4l2pix_settings_init (&settings);
  settings.look = V4L2PIX_LOOK_NATURAL;
  pixels = v4l2pix_allocate (rgb.layout.size, NULL);
  if (!pixels ||
      !v4l2pix_frame_from_memory (
          &to, &rgb.layout, pixels, rgb.layout.size, NULL) ||
      !v4l2pix_converter_configure (converter,
          &(V4l2PixConversion){in.layout, rgb.layout, in.color, rgb.color},
          &settings, NULL) ||
      !v4l2pix_converter_convert (converter, &from, &to, NULL))
    return FALSE;
  draw_scaled (tile, (Canvas){pixels, rgb.layout.stride[0]}, in.layout.width,
      in.layout.height);
  return TRUE;
}

static void
draw_cell (Canvas cell, const V4l2PixSheetEntry *entry, guint number)
{
  const V4l2PixLabel *label = &entry->label;
  Canvas tile = canvas_at (cell, 0, (gsize) 2 * LINE_HEIGHT);
  g_autoptr (GString) text = g_string_new (NULL);

  g_string_printf (text, "%u. %s", number, entry->named->name);
  if (label->sample_shift != V4L2PIX_UNSET)
    g_string_append_printf (text, " SHIFT %d", label->sample_shift);
  if (label->packing != V4L2PIX_UNSET)
    g_string_append_printf (text, " %s", v4l2pix_packing_name (label->packing));
  draw_text (cell, g_string_ascii_up (text)->str);
  g_string_printf (text, "%dx%d", label->width, label->height);
  if (label->plane_layout.bytesperline)
    g_string_append_printf (
        text, " STRIDE %" G_GINT64_FORMAT, label->plane_layout.bytesperline);
  draw_text (canvas_at (cell, 0, (gsize) LINE_HEIGHT), text->str);
  if (!draw_picture (tile, entry))
    draw_text (tile, "TOO LARGE TO SHOW");
}

gboolean
v4l2pix_contact_sheet_write (const gchar *path,
    const V4l2PixSheetEntry *entries, guint count, GError **error)
{
  gint rows = (2 * (gint) count + COLUMNS - 1) / COLUMNS;
  g_auto (V4l2PixOutput) output = {0};
  g_autofree guint8 *pixels = NULL;
  V4l2PixInfo sheet;

  if (!resolve_rgb (GAP + COLUMNS * CELL_WIDTH, GAP + rows * CELL_HEIGHT,
          &sheet, error) ||
      !v4l2pix_output_open (&output, path, error))
    return FALSE;
  pixels = memset (g_malloc (sheet.layout.size), BACKGROUND, sheet.layout.size);

  for (gsize i = 0; i < count; i++) {
    Canvas cell = canvas_at ((Canvas){pixels, sheet.layout.stride[0]},
        GAP + 2 * i % COLUMNS * CELL_WIDTH,
        GAP + 2 * i / COLUMNS * CELL_HEIGHT);
    V4l2PixSheetEntry entry = entries[i];

    draw_cell (cell, &entry, i + 1);
    entry.named = entry.label.format = entry.swapped;
    if (entry.swapped)
      draw_cell (canvas_at (cell, CELL_WIDTH, 0), &entry, i + 1);
  }
  return v4l2pix_png_writer.write (
             &output, &(V4l2PixPicture){&sheet, pixels, TRUE}, error) &&
      v4l2pix_output_finish (&output, error);
}
