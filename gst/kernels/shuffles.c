/* A repack map as shuffle tables, for the vector sets.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "kernels/shuffles.h"

#include <string.h>

#define NO_WINDOW G_MAXUINT

/* A bit field, placed within one output vector. */
typedef struct
{
  guint source, in_byte;
  guint out_byte, window;
  /* The shuffle puts the input byte at @slot: the output byte for a left shift,
   * or the other byte of its word for a right shift. Rotating the word left by
   * 0 to 7 bits then does either. */
  guint slot, rotation;
  guint8 mask;
} Placement;

static gint
compare_placements (gconstpointer first, gconstpointer second)
{
  const Placement *a = first, *b = second;

  if (a->source != b->source)
    return (gint) a->source - (gint) b->source;
  return (gint) a->in_byte - (gint) b->in_byte;
}

static GArray *
list_placements (
    const V4l2PixKernels *kernels, const V4l2PixRepackMap *map, guint start)
{
  GArray *placements = g_array_new (FALSE, FALSE, sizeof (Placement));
  guint end = start + kernels->vector_bytes;

  for (guint period = start / map->out_bytes; period * map->out_bytes < end;
       period++) {
    for (guint i = 0; i < map->bit_fields->len; i++) {
      const V4l2PixBitField *bit_field =
          &g_array_index (map->bit_fields, V4l2PixBitField, i);
      guint at = period * map->out_bytes + bit_field->out_byte;
      Placement placement = {.source = bit_field->source,
          .in_byte =
              period * map->in_bytes[bit_field->source] + bit_field->in_byte,
          .out_byte = at - start,
          .slot = (at - start) ^ (bit_field->shift < 0),
          .rotation = (bit_field->shift + 8) % 8,
          .mask = bit_field->mask};

      if (at >= start && at < end)
        g_array_append_val (placements, placement);
    }
  }
  /* In this order each window starts at the first byte that needs it. */
  g_array_sort (placements, compare_placements);
  return placements;
}

static gboolean
term_has_room (
    const V4l2PixTerm *term, const Placement *placement, guint window_bytes)
{
  guint window = term->window[placement->window], word = placement->slot / 2;
  gboolean word_is_free = term->index[placement->slot] == V4L2PIX_NO_BYTE &&
      term->index[placement->slot ^ 1] == V4L2PIX_NO_BYTE;

  if (term->source != placement->source)
    return FALSE;
  if (window == NO_WINDOW)
    return TRUE;
  return placement->in_byte - window < window_bytes &&
      (word_is_free || term->rotation[word] == placement->rotation) &&
      (term->index[placement->slot] == V4L2PIX_NO_BYTE ||
          term->index[placement->slot] == placement->in_byte - window);
}

static V4l2PixTerm *
find_term (GArray *terms, const Placement *placement, guint window_bytes)
{
  V4l2PixTerm fresh = {
      .source = placement->source, .window = {NO_WINDOW, NO_WINDOW}};

  for (guint i = 0; i < terms->len; i++) {
    if (term_has_room (
            &g_array_index (terms, V4l2PixTerm, i), placement, window_bytes))
      return &g_array_index (terms, V4l2PixTerm, i);
  }
  memset (fresh.index, V4L2PIX_NO_BYTE, sizeof (fresh.index));
  g_array_append_val (terms, fresh);
  return &g_array_index (terms, V4l2PixTerm, terms->len - 1);
}

/* A load that straddles two cache lines takes twice as long, so a window moves
 * back to a multiple of its size if it still reaches all its bytes from there. */
static void
align_window (guint *window, guint8 *index, guint n_indices, guint window_bytes)
{
  const guint back = *window & (window_bytes - 1);

  for (guint i = 0; i < n_indices; i++) {
    if (index[i] != V4L2PIX_NO_BYTE && index[i] + back >= window_bytes)
      return;
  }
  for (guint i = 0; i < n_indices; i++)
    index[i] += index[i] != V4L2PIX_NO_BYTE ? back : 0;
  *window -= back;
}

/* Each window serves @served_bytes of the output. */
static GArray *
build_terms (
    const V4l2PixKernels *kernels, const GArray *placements, guint served_bytes)
{
  GArray *terms = g_array_new (FALSE, FALSE, sizeof (V4l2PixTerm));

  for (guint i = 0; i < placements->len; i++) {
    Placement placement = g_array_index (placements, Placement, i);
    V4l2PixTerm *term;

    placement.window = placement.out_byte / served_bytes;
    term = find_term (terms, &placement, kernels->window_bytes);
    if (term->window[placement.window] == NO_WINDOW)
      term->window[placement.window] = placement.in_byte;
    term->index[placement.slot] =
        placement.in_byte - term->window[placement.window];
    term->rotation[placement.slot / 2] = placement.rotation;
    term->mask[placement.out_byte] |= placement.mask;
  }

  for (guint i = 0; i < terms->len; i++) {
    V4l2PixTerm *term = &g_array_index (terms, V4l2PixTerm, i);
    guint *window = term->window;

    for (gsize w = 0; w < V4L2PIX_MAX_WINDOWS; w++) {
      if (window[w] != NO_WINDOW)
        align_window (&window[w], term->index + w * served_bytes, served_bytes,
            kernels->window_bytes);
    }
    /* A window that nothing uses is still loaded. */
    if (window[0] == NO_WINDOW || window[1] == NO_WINDOW)
      window[0] = window[1] = MIN (window[0], window[1]);
  }
  return terms;
}

static void
build_vector (V4l2PixShuffledVector *vector, const V4l2PixKernels *kernels,
    const V4l2PixRepackMap *map, guint start)
{
  g_autoptr (GArray) placements = list_placements (kernels, map, start);

  for (guint i = 0; i < kernels->vector_bytes; i++)
    vector->fill[i] = map->fill[(start + i) % map->out_bytes];
  for (guint i = 0; i < placements->len; i++) {
    const Placement *placement = &g_array_index (placements, Placement, i);

    if (placement->rotation != 0)
      vector->work = V4L2PIX_TERMS_ROTATE;
    else if (placement->mask != 0xff)
      vector->work = MAX (vector->work, V4L2PIX_TERMS_MASK);
  }

  vector->terms = build_terms (kernels, placements, kernels->window_bytes);
  if (kernels->window_bytes < kernels->vector_bytes) {
    GArray *shared = build_terms (kernels, placements, kernels->vector_bytes);

    vector->shares_windows = shared->len <= vector->terms->len;
    g_array_unref (vector->shares_windows ? vector->terms : shared);
    if (vector->shares_windows)
      vector->terms = shared;
  }
}

V4l2PixShuffles *
v4l2pix_shuffles_new (
    const V4l2PixKernels *kernels, const V4l2PixRepackMap *map, guint row_bytes)
{
  V4l2PixShuffles *shuffles = g_new0 (V4l2PixShuffles, 1);
  guint bytes = kernels->vector_bytes;

  while (bytes % map->out_bytes != 0 && bytes < row_bytes)
    bytes += kernels->vector_bytes;
  for (guint s = 0; s < V4L2PIX_MAX_REPACK_SOURCES; s++)
    shuffles->in_bytes[s] = bytes / map->out_bytes * map->in_bytes[s];

  shuffles->repeats = bytes % map->out_bytes == 0;
  shuffles->n_vectors = bytes / kernels->vector_bytes;
  shuffles->vectors = g_new0 (V4l2PixShuffledVector, shuffles->n_vectors);
  for (guint v = 0; v < shuffles->n_vectors; v++)
    build_vector (
        &shuffles->vectors[v], kernels, map, v * kernels->vector_bytes);
  return shuffles;
}

gboolean
v4l2pix_shuffles_take_one_pass (const V4l2PixShuffles *shuffles)
{
  return shuffles->repeats && shuffles->n_vectors == 1 &&
      shuffles->vectors->terms->len <= V4L2PIX_HELD_TERMS;
}

gdouble
v4l2pix_shuffles_get_cost (const V4l2PixShuffles *shuffles)
{
  static const guint term_cost[] = {[V4L2PIX_TERMS_MOVE_BYTES] = 3,
      [V4L2PIX_TERMS_MASK] = 4,
      [V4L2PIX_TERMS_ROTATE] = 7};
  const guint store_cost = 2;
  gdouble cost = 0;

  for (guint v = 0; v < shuffles->n_vectors; v++)
    cost += store_cost +
        shuffles->vectors[v].terms->len * term_cost[shuffles->vectors[v].work];
  return cost / shuffles->n_vectors;
}

void
v4l2pix_shuffles_free (V4l2PixShuffles *shuffles)
{
  for (guint v = 0; v < shuffles->n_vectors; v++)
    g_array_unref (shuffles->vectors[v].terms);
  g_free (shuffles->vectors);
  g_free (shuffles);
}
