/* Ranks the layouts that an undescribed dump may have.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* Neighbouring rows are similar, so autocorrelation gives a few likely strides.
 * Each family of formats is tried at each of them. The width comes from where
 * the padding starts, and the height from the boundaries between planes or
 * frames. The layout under which the file would compress best wins. */

#include "tool/guess/guess.h"

#include "tool/guess/families.h"
#include "tool/guess/header.h"
#include "tool/guess/padding.h"
#include "tool/guess/tiles.h"

/* These are added to a guess's score. */
#define PACKING_PENALTY 0.01
#define STORED_HEIGHT_PENALTY 0.02
#define PADDING_ROWS_PENALTY 0.3
/* This gives back a part of what bytes after the last frame cost. */
#define TRAILER_REWARD 0.07
static const gdouble header_penalties[] = {
    [V4L2PIX_HEADER_SEAM] = 0,
    [V4L2PIX_HEADER_ODD_BYTES] = 0.05,
    [V4L2PIX_HEADER_WHOLE_FRAMES] = 0.1,
    [V4L2PIX_HEADER_WHOLE_ROWS] = 0.17,
};

#define FAINT_BOUNDARY 1.35
#define MIN_SIDE 8
#define FEW_ROWS 96
#define MAX_BOUNDARIES 4

typedef struct
{
  const V4l2PixFileHead *head;
  /* The size that the user gave, or 0. */
  gint width, height;
  /* The best V4l2PixGuess of each family. */
  GArray *best;
} Search;

/* What the file looks like when it is cut into rows of one stride. */
typedef struct
{
  /* The file after a header of `skip` bytes. */
  V4l2PixFileHead head;
  gsize skip;
  gdouble penalty;
  gint stride, used_bytes;
  /* The first rows at which a new plane or frame seems to start. Unused entries
   * are 0. */
  gint boundaries[MAX_BOUNDARIES];
} RowStructure;

/* Returns FALSE for a packing that the family does not have. */
static gboolean
start_guess (
    V4l2PixGuess *guess, const V4l2PixFamily *family, V4l2PixPacking packing)
{
  *guess = (V4l2PixGuess){.score = family->rarity +
          (packing == V4L2PIX_PACKING_MIPI ? 0 : PACKING_PENALTY)};
  v4l2pix_layout_init (&guess->layout, v4l2pix_family_example (family), 1, 1);
  guess->layout.packing = packing;
  return v4l2pix_layout_resolve (&guess->layout, NULL, NULL);
}

/* @guess has its planes placed. */
static void
try_guess (const Search *search, const V4l2PixFamily *family,
    const RowStructure *rows, V4l2PixGuess guess)
{
  if (guess.layout.min_size > rows->head.file_size)
    return;
  guess.skip = rows->skip;
  guess.score += rows->penalty;
  if (guess.stored_height)
    guess.score += STORED_HEIGHT_PENALTY +
        PADDING_ROWS_PENALTY * (guess.stored_height - guess.layout.height) /
            guess.layout.height;
  v4l2pix_family_choose_member (family, &rows->head, &guess);
  v4l2pix_guess_score (
      &guess, &rows->head, rows->used_bytes, search->width > 0);
  v4l2pix_guess_offer (search->best, &guess);
}

/* Tries the given size, with each stored height at which frames fill the file. */
static void
try_known_size (const Search *search, const V4l2PixFamily *family,
    const RowStructure *rows, V4l2PixGuess guess)
{
  for (gint stored = search->height;
       stored <= v4l2pix_max_stored_height (search->height) &&
       v4l2pix_guess_place (
           &guess, search->width, search->height, rows->stride, stored);
       stored++) {
    if (stored == search->height ||
        rows->head.file_size % guess.layout.size == 0)
      try_guess (search, family, rows, guess);
  }
}

static gint
used_width (const V4l2PixLayout *layout, const RowStructure *rows)
{
  V4l2PixGroup group;
  gint bytes;

  v4l2pix_group_parse (
      &group, layout->format->planes, 0, layout->sample_shift, layout->packing);
  bytes = (gint) group.bytes;
  return MIN ((rows->used_bytes + bytes - 1) / bytes, rows->stride / bytes) *
      (gint) group.count[0];
}

/* Tries the whole file as one frame, and each boundary as the end of its luma. */
static void
try_any_size (const Search *search, const V4l2PixFamily *family,
    const RowStructure *rows, V4l2PixGuess guess)
{
  const V4l2PixLayout *layout = &guess.layout;
  gint width = used_width (layout, rows);
  guint64 file_size = rows->head.file_size;

  if (width < MIN_SIDE ||
      !v4l2pix_guess_place (&guess, width, 2, rows->stride, 0))
    return;
  if (v4l2pix_guess_place (&guess, width,
          (gint64) (2 * file_size / layout->size), rows->stride, 0))
    try_guess (search, family, rows, guess);
  for (guint i = 0; i < G_N_ELEMENTS (rows->boundaries); i++) {
    if (v4l2pix_guess_place (
            &guess, width, rows->boundaries[i], rows->stride, 0) &&
        layout->size < file_size && file_size % layout->size == 0)
      try_guess (search, family, rows, guess);
  }
}

/* Only the first boundaries can end the first frame's luma. */
static void
find_boundaries (RowStructure *rows)
{
  const V4l2PixFileHead *head = &rows->head;
  gint last = (gint) MIN (head->size / rows->stride, V4L2PIX_MAX_SIDE);
  guint found = 0;

  for (gint y = MIN_SIDE; y < last && found < G_N_ELEMENTS (rows->boundaries);
       y++) {
    if (2 * head->file_size % y == 0 &&
        (v4l2pix_boundary_strength (head, rows->stride, rows->used_bytes, y) >
                FAINT_BOUNDARY ||
            (y >= FEW_ROWS && 2 * y <= last &&
                v4l2pix_rows_repeat (head, rows->stride, y))))
      rows->boundaries[found++] = y;
  }
}

static RowStructure
analyze_rows (const Search *search, gint stride, gsize skip)
{
  RowStructure rows = {
      v4l2pix_file_head_skip (search->head, skip), skip, 0, stride, stride};
  gint third = (gint) MIN (rows.head.size / stride / 3, V4L2PIX_MAX_SIDE);

  /* Chroma planes have their padding elsewhere, so look at luma alone. */
  if (search->height == 0)
    find_boundaries (&rows);
  rows.used_bytes = v4l2pix_used_row_bytes (&rows.head, stride,
      search->height           ? search->height
          : rows.boundaries[0] ? MIN (MAX (rows.boundaries[0], FEW_ROWS), third)
                               : third);
  return rows;
}

static void
try_rows (const Search *search, const RowStructure *rows)
{
  for (guint f = 0; f < v4l2pix_n_families; f++) {
    const V4l2PixFamily *family = &v4l2pix_families[f];
    V4l2PixGuess guess;

    for (guint packing = 0; packing <= V4L2PIX_PACKING_GIGE &&
         start_guess (&guess, family, packing);
         packing++)
      (search->width ? try_known_size : try_any_size) (
          search, family, rows, guess);
  }
}

static void
try_stride (const Search *search, gint stride)
{
  V4l2PixHeader header =
      v4l2pix_find_header (search->head, stride, search->height);
  RowStructure rows = analyze_rows (search, stride, header.size);

  rows.penalty = header.size > 0 ? header_penalties[header.evidence] : 0;
  if (header.has_trailer)
    rows.penalty -= TRAILER_REWARD;
  try_rows (search, &rows);
  if (rows.penalty > 0) {
    rows = analyze_rows (search, stride, 0);
    try_rows (search, &rows);
  }
}

static void
add_stride (GArray *strides, gint stride)
{
  for (guint i = 0; i < strides->len; i++) {
    if (g_array_index (strides, gint, i) == stride)
      return;
  }
  g_array_append_val (strides, stride);
}

/* Rows without padding give a layout for a known size even if the picture has
 * too little detail to show its stride. They come first, to win a tie. */
static GArray *
list_strides (const Search *search)
{
  GArray *strides = g_array_new (FALSE, FALSE, sizeof (gint));
  gint likely[V4L2PIX_MAX_LIKELY_STRIDES];
  guint n_likely = v4l2pix_likely_strides (search->head, likely);

  for (guint f = 0; search->width > 0 && f < v4l2pix_n_families; f++) {
    V4l2PixGuess guess;

    if (start_guess (&guess, &v4l2pix_families[f], V4L2PIX_PACKING_MIPI) &&
        v4l2pix_guess_place (&guess, search->width, search->height, 0, 0))
      add_stride (strides, guess.layout.stride[0]);
  }
  for (guint i = 0; i < n_likely; i++)
    add_stride (strides, likely[i]);
  return strides;
}

static gint
compare_scores (gconstpointer a, gconstpointer b)
{
  const V4l2PixGuess *one = a, *other = b;

  return (one->score > other->score) - (one->score < other->score);
}

/* Tiled guesses belong to no family, and are trimmed already. Padding may have
 * set bits that the picture does not use, so the depth is found again. */
static void
settle (const Search *search, V4l2PixGuess *guess)
{
  V4l2PixFileHead frames = v4l2pix_file_head_skip (search->head, guess->skip);

  for (guint f = 0; f < v4l2pix_n_families; f++) {
    if (v4l2pix_families[f].description != guess->family)
      continue;
    if (search->width == 0)
      v4l2pix_trim_padding (guess, &frames, &guess->layout);
    v4l2pix_family_settle_member (&v4l2pix_families[f], &frames, guess);
  }
}

guint
v4l2pix_guess (const V4l2PixFileHead *head, gint width, gint height,
    V4l2PixGuess *guesses, guint max)
{
  g_autoptr (GArray) best = g_array_new (FALSE, FALSE, sizeof (V4l2PixGuess));
  const Search search = {head, width, height, best};
  g_autoptr (GArray) strides = list_strides (&search);
  guint count;

  for (guint i = 0; i < strides->len; i++)
    try_stride (&search, g_array_index (strides, gint, i));
  if (strides->len > 0)
    v4l2pix_guess_tiles (head, width, height, best);
  g_array_sort (best, compare_scores);

  for (count = 0; count < MIN (best->len, max); count++) {
    guesses[count] = g_array_index (best, V4l2PixGuess, count);
    settle (&search, &guesses[count]);
  }
  return count;
}
