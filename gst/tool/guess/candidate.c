/* One guess at what a dump holds, and its score.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/guess/candidate.h"

#include <math.h>

#include "caps/info.h"
#include "tool/guess/padding.h"
#include "tool/guess/sample-statistics.h"
#include "tool/guess/sensor-statistics.h"

#define LEFTOVER_PENALTY 0.15
#define EXTREME_CHROMA_PENALTY 1.0
#define EQUAL_CHROMA_PENALTY 0.15
#define BOUNDARY_REWARD 0.12
#define NO_BOUNDARY_PENALTY 0.04
/* For "chroma" that looks like the luma, and so is the next frame. */
#define REPEATED_PLANE_PENALTY 0.1
#define DOUBLED_STRIDE_PENALTY 0.1
#define SHAPE_PENALTY 0.1
#define NO_MOSAIC_PENALTY 0.2
#define UNEVEN_GREY_PENALTY 0.02
#define MACROBLOCK_ROWS 16
#define CLEAR_BOUNDARY 3.0

gboolean
v4l2pix_guess_place (V4l2PixGuess *guess, gint width, gint64 height,
    gint stride, gint stored_height)
{
  guess->layout.width = width;
  guess->layout.height = (gint) MIN (height, G_MAXINT);
  guess->stored_height = stored_height > height ? stored_height : 0;
  return v4l2pix_layout_resolve (&guess->layout,
      &(V4l2PixPlaneLayout){stride, .stored_height = guess->stored_height},
      NULL);
}

gboolean
v4l2pix_guess_crop (V4l2PixGuess *guess, gint width, gint height)
{
  const V4l2PixLayout *old = &guess->layout;
  /* Tiles imply some rows below the picture, which then need no stating. */
  const gint choices[] = {0, MAX (old->height, guess->stored_height)};
  V4l2PixGuess cropped = *guess;

  for (guint i = v4l2pix_storage_is_shared (old->format->storage);
       i < G_N_ELEMENTS (choices); i++) {
    V4l2PixLayout expected = *old;

    if (!v4l2pix_guess_place (
            &cropped, width, height, old->stride[0], choices[i]))
      continue;
    /* Stating the old height keeps the rows where they were. */
    if (choices[i])
      expected.stored_height = cropped.layout.stored_height;
    if (cropped.layout.size == old->size &&
        v4l2pix_layout_same_planes (&cropped.layout, &expected)) {
      *guess = cropped;
      return TRUE;
    }
  }
  return FALSE;
}

static gdouble
boundary_score (
    const V4l2PixFileHead *head, gint stride, gint used_bytes, guint64 offset)
{
  gdouble strength =
      v4l2pix_boundary_strength (head, stride, used_bytes, offset / stride);

  if (strength == 0)
    return 0;
  return NO_BOUNDARY_PENALTY -
      (BOUNDARY_REWARD + NO_BOUNDARY_PENALTY) *
      CLAMP (log (strength) / log (CLEAR_BOUNDARY), 0, 1);
}

/* Rows below the picture may be as grey as chroma is. The boundary then shows
 * where the picture ends. */
static gdouble
chroma_start_score (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout, gint used_bytes)
{
  gint stride = layout->stride[0], rows = (gint) (layout->offset[1] / stride);
  gdouble score = boundary_score (head, stride, used_bytes, layout->offset[1]);

  for (gint row = MAX (rows - MACROBLOCK_ROWS, 0);
       rows % MACROBLOCK_ROWS == 0 && row < rows; row++) {
    if (v4l2pix_is_usual_side (row))
      score = fmin (score,
          NO_BOUNDARY_PENALTY +
              boundary_score (
                  head, stride, used_bytes, (guint64) row * stride));
  }
  return score;
}

/* Scores how well a layout fits the file's size and boundaries. */
static gdouble
fit_score (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout, gint used_bytes)
{
  gdouble score = head->file_size % layout->size != 0 ? LEFTOVER_PENALTY : 0;

  if (layout->n_planes > 1)
    score += v4l2pix_repeats_after (head, layout->offset[1])
        ? REPEATED_PLANE_PENALTY
        : chroma_start_score (head, layout, used_bytes);
  /* A boundary is more likely to start a chroma plane than a frame, so the end
   * of the frame has less weight. */
  if (layout->size < head->file_size)
    score += v4l2pix_rows_repeat (
                 head, layout->stride[0], layout->size / layout->stride[0])
        ? -BOUNDARY_REWARD / 4
        : boundary_score (head, layout->stride[0], used_bytes, layout->size) /
            4;
  return score;
}

static gdouble
log_bits (const V4l2PixLayoutStatistics *statistics)
{
  return log (statistics->bits_per_byte + 0.25);
}

/* Grey whose odd rows or columns differ from the even ones is best predicted
 * as Bayer is, so only the checkerboard tells the two apart. */
static gdouble
sample_score (V4l2PixGuess *guess, const V4l2PixFileHead *head)
{
  const V4l2PixLayout *layout = &guess->layout;
  gboolean is_bayer = layout->format->mosaic != NULL;
  V4l2PixLayoutStatistics statistics =
      v4l2pix_measure_layout (head, layout, is_bayer ? 2 : 1);
  gdouble score = log_bits (&statistics) +
      EXTREME_CHROMA_PENALTY * statistics.extreme_chroma +
      EQUAL_CHROMA_PENALTY * MAX (2 * statistics.equal_chroma - 1, 0);

  guess->bits_per_byte = statistics.bits_per_byte;
  if ((!is_bayer && layout->format->model != V4L2PIX_MODEL_GREY) ||
      v4l2pix_has_mosaic (head, layout))
    return score;
  if (is_bayer)
    return score + NO_MOSAIC_PENALTY;
  statistics = v4l2pix_measure_layout (head, layout, 2);
  return fmin (score, log_bits (&statistics) + UNEVEN_GREY_PENALTY);
}

void
v4l2pix_guess_score (V4l2PixGuess *guess, const V4l2PixFileHead *head,
    gint used_bytes, gboolean is_size_known)
{
  const V4l2PixLayout *layout = &guess->layout;
  gdouble aspect = (gdouble) layout->width / layout->height;

  guess->score +=
      sample_score (guess, head) + fit_score (head, layout, used_bytes);
  if (!is_size_known && layout->format->model == V4L2PIX_MODEL_GREY &&
      v4l2pix_halves_are_alike (head, layout))
    guess->score += DOUBLED_STRIDE_PENALTY;
  if (!is_size_known)
    guess->score += SHAPE_PENALTY * MAX (fabs (log (aspect / 1.3)) - 0.6, 0);
}

void
v4l2pix_guess_offer (GArray *guesses, const V4l2PixGuess *guess)
{
  for (guint i = 0; i < guesses->len; i++) {
    V4l2PixGuess *rival = &g_array_index (guesses, V4l2PixGuess, i);

    if (rival->family != guess->family)
      continue;
    if (guess->score < rival->score)
      *rival = *guess;
    return;
  }
  g_array_append_vals (guesses, guess, 1);
}
