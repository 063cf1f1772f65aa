/* Finds the nearest entry of a palette.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/graph/palette.h"

#define CELL_BITS 4
#define CELLS (1 << (3 * CELL_BITS))
#define CELL_SIDE (256 >> CELL_BITS)

struct _V4l2PixPaletteSearch
{
  /* B G R A. */
  guint8 colors[V4L2PIX_PALETTE_SIZE][4];
  guint first, end;
  gboolean alpha_varies;

  /* A palette that has every combination of some blues, greens and reds is
   * searched one colour at a time: the three entries of @place add up to an
   * index into @grid. */
  guint8 place[3][256];
  guint8 grid[V4L2PIX_PALETTE_SIZE];

  /* For any other palette, the colour cube is cut into cells, and each cell
   * lists the entries that can be nearest to a colour in it. */
  GByteArray *candidates;
  guint cell_start[CELLS + 1];
};

/* Fills in the places of one colour, and returns how many levels it has. */
static guint
place_levels (V4l2PixPaletteSearch *search, guint color, guint step)
{
  gboolean used[256] = {FALSE};
  guint count = 0, from = 0, previous = 0;

  for (guint i = search->first; i < search->end; i++)
    used[search->colors[i][color]] = TRUE;
  for (guint level = 0; level < 256; level++) {
    if (!used[level])
      continue;
    if (count > 0)
      from = (previous + level) / 2 + 1;
    for (guint value = from; value < 256; value++)
      search->place[color][value] = count * step;
    previous = level;
    count++;
  }
  return count;
}

static guint
grid_place (const V4l2PixPaletteSearch *search, const guint8 *pixel)
{
  return search->place[0][pixel[0]] + search->place[1][pixel[1]] +
      search->place[2][pixel[2]];
}

static gboolean
build_grid (V4l2PixPaletteSearch *search)
{
  gboolean filled[V4L2PIX_PALETTE_SIZE] = {FALSE};
  guint missing = 1;

  for (guint color = 0; color < 3; color++)
    missing *= place_levels (search, color, missing);
  if (search->alpha_varies || missing > V4L2PIX_PALETTE_SIZE)
    return FALSE;
  for (guint i = search->first; i < search->end; i++) {
    guint place = grid_place (search, search->colors[i]);

    if (!filled[place]) {
      filled[place] = TRUE;
      search->grid[place] = i;
      missing--;
    }
  }
  return missing == 0;
}

static void
list_candidates (V4l2PixPaletteSearch *search, guint cell)
{
  guint nearest[V4L2PIX_PALETTE_SIZE], bound = G_MAXUINT;

  for (guint i = search->first; i < search->end; i++) {
    guint farthest = search->alpha_varies ? 255 * 255 : 0;

    nearest[i] = 0;
    for (guint color = 0; color < 3; color++) {
      gint low =
          (gint) (cell >> (CELL_BITS * color)) % (1 << CELL_BITS) * CELL_SIDE -
          search->colors[i][color];
      gint high = low + CELL_SIDE - 1, gap = MAX (MAX (low, -high), 0);

      nearest[i] += gap * gap;
      farthest += MAX (low * low, high * high);
    }
    bound = MIN (bound, farthest);
  }
  for (guint i = search->first; i < search->end; i++) {
    guint8 index = i;

    if (nearest[i] <= bound)
      g_byte_array_append (search->candidates, &index, 1);
  }
  search->cell_start[cell + 1] = search->candidates->len;
}

V4l2PixPaletteSearch *
v4l2pix_palette_search_new (
    const guint32 palette[V4L2PIX_PALETTE_SIZE], guint first, guint count)
{
  V4l2PixPaletteSearch *search = g_new0 (V4l2PixPaletteSearch, 1);

  search->first = first;
  search->end = first + count;
  for (guint i = first; i < search->end; i++) {
    for (guint byte = 0; byte < 4; byte++)
      search->colors[i][byte] = palette[i] >> (8 * byte);
    search->alpha_varies |= search->colors[i][3] != search->colors[first][3];
  }
  if (!build_grid (search)) {
    search->candidates = g_byte_array_new ();
    for (guint cell = 0; cell < CELLS; cell++)
      list_candidates (search, cell);
  }
  return search;
}

void
v4l2pix_palette_search_free (V4l2PixPaletteSearch *search)
{
  g_clear_pointer (&search->candidates, g_byte_array_unref);
  g_free (search);
}

static guint8
search_cell (const V4l2PixPaletteSearch *search, const guint8 *pixel)
{
  guint cell = pixel[0] / CELL_SIDE | pixel[1] / CELL_SIDE << CELL_BITS |
      pixel[2] / CELL_SIDE << (2 * CELL_BITS);
  guint best = G_MAXUINT;

  for (guint i = search->cell_start[cell]; i < search->cell_start[cell + 1];
       i++) {
    guint index = search->candidates->data[i], distance = 0;

    for (guint byte = 0; byte < 4; byte++) {
      gint difference = pixel[byte] - search->colors[index][byte];

      distance += difference * difference;
    }
    best = MIN (best, distance << 8 | index);
  }
  return best & 0xff;
}

void
v4l2pix_palette_search_row (const V4l2PixPaletteSearch *search, guint8 *indices,
    const guint8 *pixels, gsize n)
{
  if (search->candidates) {
    for (gsize i = 0; i < n; i++)
      indices[i] = search_cell (search, pixels + 4 * i);
  } else {
    for (gsize i = 0; i < n; i++)
      indices[i] = search->grid[grid_place (search, pixels + 4 * i)];
  }
}
