/* Finds a dump's stride and stored height from its size and its bytes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/guess/stride.h"

#include <gst/gst.h>

#include "tool/guess/candidate.h"
#include "tool/guess/stride-evidence.h"

/* Drivers may pad a narrow row up to this many bytes. Wider rows are padded to
 * less than twice their length. */
#define WIDEST_ALIGNMENT 256
#define MAX_STRIDE (8 * V4L2PIX_MAX_SIDE)
#define PAGE_BYTES 4096
/* Smaller pictures say too little about a stored height. */
#define MIN_SIDE 16
#define USUAL_ROW_ALIGNMENT 8
/* One difference is clearly less than another below this share of it. Among
 * layouts that all fill the file, the second share is enough. */
#define CLEARLY_LESS 0.7
#define LESS 0.92
#define CLEARLY_MORE_EVIDENCE 0.3

/* Where the data does not decide, the first of these wins. */
typedef enum
{
  /* Frames as they are stated fill the file. */
  STATED_FITS,
  /* Frames with padded rows fill it, or frames with more rows. */
  STRIDE_FITS,
  STORED_HEIGHT_FITS,
  /* Bytes are left over, as in a recording that was cut short. */
  STATED,
  ALIGNED,
} Rank;

typedef struct
{
  Rank rank;
  V4l2PixPlaneLayout planes;
  V4l2PixLayout layout;
  /* Differences are negative where they are not known. */
  gdouble row_difference, frame_difference, start_evidence;
} Candidate;

typedef struct
{
  const V4l2PixFileHead *head;
  const V4l2PixPlaneLayout *given;
  V4l2PixLayout stated;
  /* The last stride and stored height to try. The first are the stated ones. */
  gint last_stride, last_height;
  GArray *candidates;
} Search;

#define CANDIDATE(array, i) (&g_array_index (array, Candidate, i))

static gboolean
resolve_layout (const V4l2PixLabel *label,
    const V4l2PixPlaneLayout *plane_layout, V4l2PixLayout *layout)
{
  V4l2PixLabel changed = *label;
  V4l2PixInfo info;

  changed.plane_layout = *plane_layout;
  if (!v4l2pix_label_resolve (&changed, &info, NULL))
    return FALSE;
  *layout = info.layout;
  return layout->n_planes > 0;
}

static gboolean
clearly_less (gdouble difference, gdouble other)
{
  return difference >= 0 && difference < CLEARLY_LESS * other;
}

/* Listing */

/* The last frame may lack the padding after its last row. */
static guint64
count_frames (const Search *search, const V4l2PixLayout *layout)
{
  return (search->head->file_size + layout->size - layout->min_size) /
      layout->size;
}

static gboolean
place (const Search *search, gint stride, gint rows, Candidate *candidate)
{
  *candidate = (Candidate){STRIDE_FITS, *search->given, search->stated};
  if (stride != search->stated.stride[0])
    candidate->planes.bytesperline = stride;
  if (rows != search->stated.height) {
    candidate->planes.stored_height = rows;
    candidate->rank = STORED_HEIGHT_FITS;
  }
  return (stride != search->stated.stride[0] ||
             rows != search->stated.height) &&
      v4l2pix_layout_resolve (&candidate->layout, &candidate->planes, NULL) &&
      candidate->layout.min_size <= search->head->file_size;
}

static gboolean
is_usual (gint stride, gint min_stride)
{
  return stride < 2 * min_stride ||
      (stride <= WIDEST_ALIGNMENT && (stride & (stride - 1)) == 0);
}

/* Adds each layout at which the file is a whole number of frames. With
 * @last_row_unpadded, looks instead for a single frame whose last row lacks its
 * padding. */
static void
add_fitting (const Search *search, gboolean last_row_unpadded)
{
  const V4l2PixLayout *stated = &search->stated;
  guint64 size = search->head->file_size,
          least_rows = v4l2pix_layout_rows (stated, 0) - 1;
  Candidate candidate;

  for (gint stride = stated->stride[0];
       stride <= search->last_stride && stride * least_rows <= size; stride++) {
    /* A chroma row has at least a quarter of the stride. */
    gboolean may_have_more_rows = !last_row_unpadded &&
        is_usual (stride, stated->stride[0]) &&
        (search->given->sizeimage || 4 * size % stride == 0);

    for (gint rows = stated->height;
         rows <= (may_have_more_rows ? search->last_height : stated->height);
         rows++) {
      if (place (search, stride, rows, &candidate) &&
          (last_row_unpadded ? size == candidate.layout.min_size
                             : size % candidate.layout.size == 0))
        g_array_append_val (search->candidates, candidate);
    }
  }
}

/* Adds rows and strides that are rounded up to a power of two, whatever is then
 * left of the file. Frames may be rounded up to whole pages as well. */
static void
add_aligned (const Search *search)
{
  const V4l2PixLayout *stated = &search->stated;
  Candidate candidate;

  for (gint across = 1; across <= 2 * WIDEST_ALIGNMENT; across *= 2) {
    for (gint down = 1; down <= V4L2PIX_MAX_PADDING_ROWS; down *= 2) {
      gint64 stride = GST_ROUND_UP_N ((gint64) stated->stride[0], across),
             pages;
      gint rows = GST_ROUND_UP_N (stated->height, down);

      if (stride > search->last_stride || rows > search->last_height ||
          !place (search, (gint) stride, rows, &candidate))
        continue;
      pages = GST_ROUND_UP_N ((gint64) candidate.layout.size, PAGE_BYTES);
      if (!search->given->sizeimage && pages > (gint64) candidate.layout.size &&
          search->head->file_size % pages == 0)
        candidate.layout.size = candidate.planes.sizeimage = pages;
      candidate.rank = ALIGNED;
      g_array_append_val (search->candidates, candidate);
    }
  }
}

/* Judging */

static void
measure (const Search *search, Candidate *candidate)
{
  const V4l2PixFileHead *head = search->head;

  candidate->row_difference =
      v4l2pix_layout_row_difference (head, &candidate->layout);
  candidate->frame_difference = v4l2pix_byte_difference (
      head, candidate->layout.size, head->size * 2 / 3);
  candidate->start_evidence =
      v4l2pix_layout_start_evidence (head, &candidate->layout);
}

/* Each of these says whether the data prefers @a to @b. */
typedef gboolean (*Beats) (
    const Search *search, const Candidate *a, const Candidate *b);

/* Frames that repeat at the stated size outweigh whatever a pattern's rows say. */
static gboolean
repeats_as_stated (const Search *search, const Candidate *a, const Candidate *b)
{
  return a->rank == STATED_FITS && a->frame_difference >= 0 &&
      a->layout.size != b->layout.size &&
      a->frame_difference <= (b->frame_difference >= 0
                                     ? CLEARLY_LESS * b->frame_difference
                                     : CLEARLY_LESS * b->row_difference);
}

static gboolean
has_clearly_better_rows (
    const Search *search, const Candidate *a, const Candidate *b)
{
  return clearly_less (a->row_difference, b->row_difference);
}

/* Any N frames are also one with rows N times as long, so a very wide stride
 * counts only if nothing narrower explains the rows as well. */
static gboolean
is_narrower (const Search *search, const Candidate *a, const Candidate *b)
{
  return a->rank <= STORED_HEIGHT_FITS &&
      a->layout.stride[0] < b->layout.stride[0] &&
      !is_usual (b->layout.stride[0], search->stated.stride[0]);
}

/* A layout that leaves bytes over does not beat one that fills the file by
 * this alone, since a picture may have a sharp edge anywhere. */
static gboolean
has_clearer_starts (
    const Search *search, const Candidate *a, const Candidate *b)
{
  return a->start_evidence > b->start_evidence +
      (a->rank >= STATED && b->rank < STATED ? 2 : 1) * CLEARLY_MORE_EVIDENCE;
}

static gboolean
has_closer_frames (const Search *search, const Candidate *a, const Candidate *b)
{
  return clearly_less (a->frame_difference, b->frame_difference);
}

static gboolean
has_better_rows (const Search *search, const Candidate *a, const Candidate *b)
{
  return b->rank != STATED_FITS && (a->rank < STATED || b->rank == ALIGNED) &&
      a->row_difference >= 0 && a->row_difference < LESS * b->row_difference;
}

static gboolean
has_rounder_height (
    const Search *search, const Candidate *a, const Candidate *b)
{
  return a->rank == STORED_HEIGHT_FITS && b->rank == STORED_HEIGHT_FITS &&
      a->layout.stride[0] == b->layout.stride[0] &&
      a->planes.stored_height % USUAL_ROW_ALIGNMENT == 0 &&
      b->planes.stored_height % USUAL_ROW_ALIGNMENT != 0;
}

static void
drop_beaten (const Search *search, Beats beats)
{
  g_autoptr (GArray) all = g_array_new (FALSE, FALSE, sizeof (Candidate));

  g_array_append_vals (all, search->candidates->data, search->candidates->len);
  for (guint b = all->len; b-- > 0;) {
    guint a = 0;

    while (
        a < all->len && !beats (search, CANDIDATE (all, a), CANDIDATE (all, b)))
      a++;
    if (a < all->len)
      g_array_remove_index (search->candidates, b);
  }
}

static gint
compare_ranks (gconstpointer a, gconstpointer b)
{
  return (gint) ((const Candidate *) a)->rank -
      (gint) ((const Candidate *) b)->rank;
}

/* Leaves the candidates that the data does not speak against, the best first. */
static void
judge (const Search *search)
{
  static const Beats rounds[] = {repeats_as_stated, has_clearly_better_rows,
      is_narrower, has_clearer_starts, has_closer_frames, has_better_rows,
      has_rounder_height};

  for (guint i = 0; i < search->candidates->len; i++)
    measure (search, CANDIDATE (search->candidates, i));
  for (guint i = 0; i < G_N_ELEMENTS (rounds); i++)
    drop_beaten (search, rounds[i]);
  g_array_sort (search->candidates, compare_ranks);
}

/* Reporting */

static gchar *
flags_of (const Search *search, const Candidate *candidate)
{
  GString *flags = g_string_new (NULL);

  g_string_printf (flags, "--bytesperline %d", candidate->layout.stride[0]);
  if (candidate->planes.stored_height)
    g_string_append_printf (
        flags, " --stored-height %d", candidate->planes.stored_height);
  if (candidate->planes.sizeimage != search->given->sizeimage)
    g_string_append_printf (
        flags, " --sizeimage %" G_GSIZE_FORMAT, candidate->layout.size);
  return g_string_free (flags, FALSE);
}

static gboolean
fail_with_candidates (const Search *search, GError **error)
{
  g_autoptr (GString) list = g_string_new (NULL);

  for (guint i = 0; i < search->candidates->len; i++) {
    const Candidate *candidate = CANDIDATE (search->candidates, i);
    g_autofree gchar *flags = flags_of (search, candidate);
    guint64 frames = count_frames (search, &candidate->layout);

    if (candidate->rank < STATED)
      g_string_append_printf (list, "\n  %s  (%" G_GUINT64_FORMAT " frame%s)",
          flags, frames, frames == 1 ? "" : "s");
  }
  return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
      "%" G_GUINT64_FORMAT " bytes fit several strides, and the picture does "
      "not tell which; give one of:%s",
      search->head->file_size, list->str);
}

/* Returns a likely stored height that the data does not rule out, or NULL. In a
 * blank file it would make no difference. */
static const Candidate *
find_rival (const Search *search)
{
  const Candidate *best = CANDIDATE (search->candidates, 0);

  for (guint i = 1; best->row_difference != 0 && i < search->candidates->len;
       i++) {
    const Candidate *other = CANDIDATE (search->candidates, i);
    V4l2PixLayout tight = other->layout;

    if (other->rank == STORED_HEIGHT_FITS &&
        other->planes.stored_height % USUAL_ROW_ALIGNMENT == 0 &&
        !v4l2pix_layout_same_planes (&other->layout, &best->layout) &&
        v4l2pix_layout_resolve (&tight,
            &(V4l2PixPlaneLayout){
                tight.stride[0], .stored_height = other->planes.stored_height},
            NULL) &&
        tight.size == other->layout.size)
      return other;
  }
  return NULL;
}

/* Whether the padding may be the second half of a row of words. */
static gboolean
could_be_words (const V4l2PixLayout *layout)
{
  return (layout->format->mosaic ||
             layout->format->model == V4L2PIX_MODEL_GREY) &&
      layout->stride[0] == 2 * layout->width;
}

static gchar *
describe_choice (const Search *search)
{
  const Candidate *best = CANDIDATE (search->candidates, 0),
                  *rival = find_rival (search);
  g_autofree gchar *flags = flags_of (search, best);
  g_autofree gchar *other = rival ? flags_of (search, rival) : NULL;
  guint64 frames = count_frames (search, &best->layout);
  GString *note = g_string_new (NULL);

  if (best->rank == STRIDE_FITS || best->rank == STORED_HEIGHT_FITS)
    g_string_printf (note,
        "%" G_GUINT64_FORMAT " bytes are %" G_GUINT64_FORMAT
        " frame%s with %s; using %s",
        search->head->file_size, frames, frames == 1 ? "" : "s",
        best->rank == STRIDE_FITS ? "padded rows" : "rows below the picture",
        flags);
  else if (best->rank == ALIGNED)
    g_string_printf (
        note, "the rows and planes line up best with padding; using %s", flags);
  if (best->rank == STRIDE_FITS && could_be_words (&best->layout))
    g_string_append (note,
        "; that is two bytes a pixel, so if the picture is striped, "
        "name a format with a word for each sample, such as SRGGB10 or Y16");
  if (rival)
    g_string_append_printf (note,
        "%sif the picture is slanted or has a green band, try %s",
        note->len ? "; " : "", other);
  return g_string_free (note, note->len == 0);
}

gboolean
v4l2pix_infer_stride (const V4l2PixFileHead *head, V4l2PixLabel *label,
    gchar **note, GError **error)
{
  const V4l2PixPlaneLayout *given = &label->plane_layout;
  g_autoptr (GArray) candidates =
      g_array_new (FALSE, FALSE, sizeof (Candidate));
  Search search = {head, given, .candidates = candidates};
  const V4l2PixLayout *stated = &search.stated;
  Candidate as_stated = {STATED, *given};

  *note = NULL;
  if (given->n_offsets || !resolve_layout (label, given, &search.stated))
    return TRUE;
  search.last_stride = v4l2pix_label_states_strides (label) || given->sizeimage
      ? stated->stride[0]
      : MAX_STRIDE;
  search.last_height =
      given->stored_height || MIN (stated->width, stated->height) < MIN_SIDE
      ? stated->height
      : v4l2pix_max_stored_height (stated->height);

  as_stated.layout = *stated;
  if (head->file_size % stated->size == 0)
    as_stated.rank = STATED_FITS;
  add_fitting (&search, FALSE);
  if (as_stated.rank == STATED && candidates->len == 0)
    add_fitting (&search, TRUE);
  if (as_stated.rank == STATED)
    add_aligned (&search);
  if (candidates->len == 0)
    return TRUE;
  g_array_prepend_val (candidates, as_stated);
  judge (&search);

  if (candidates->len > 1 && CANDIDATE (candidates, 0)->rank < STATED &&
      CANDIDATE (candidates, 0)->rank == CANDIDATE (candidates, 1)->rank &&
      !v4l2pix_layout_same_planes (&CANDIDATE (candidates, 0)->layout,
          &CANDIDATE (candidates, 1)->layout))
    return fail_with_candidates (&search, error);
  *note = describe_choice (&search);
  label->plane_layout = CANDIDATE (candidates, 0)->planes;
  return TRUE;
}

gchar *
v4l2pix_drop_unsaved_padding (const V4l2PixFileHead *head, V4l2PixLabel *label)
{
  V4l2PixPlaneLayout choices[2] = {label->plane_layout};
  V4l2PixLayout stated, layout;

  if (!resolve_layout (label, &label->plane_layout, &stated) ||
      head->file_size % stated.size == 0)
    return NULL;
  choices[0].n_offsets = 0;
  choices[0].sizeimage = 0;

  for (guint i = 0; i < G_N_ELEMENTS (choices); i++) {
    if (!resolve_layout (label, &choices[i], &layout) || head->file_size == 0 ||
        head->file_size % layout.size != 0 ||
        clearly_less (v4l2pix_layout_row_difference (head, &stated),
            v4l2pix_layout_row_difference (head, &layout)))
      continue;
    label->plane_layout = choices[i];
    return g_strdup_printf (
        "%" G_GUINT64_FORMAT
        " bytes do not fit the stated frames of %" G_GSIZE_FORMAT
        "; using frames of %" G_GSIZE_FORMAT
        " with --bytesperline %d, saved without their padding",
        head->file_size, stated.size, layout.size, layout.stride[0]);
  }
  return NULL;
}
