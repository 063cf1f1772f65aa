/* A bit map as shuffle tables, for the vector sets.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "kernels/shuffles.h"

#include <string.h>

/* An index that every instruction set's shuffle takes as "no byte". */
#define NO_BYTE 0x80
#define NO_WINDOW G_MAXUINT

/* What a piece asks of a term. */
typedef struct
{
  guint source, in_byte;
  guint out_byte, window;
  /* Rotating a word by up to 7 reaches any shift, given the right slot. */
  guint slot, rotation;
  guint8 mask;
} Demand;

static gint
compare_demands (gconstpointer first, gconstpointer second)
{
  const Demand *a = first, *b = second;

  if (a->source != b->source)
    return (gint) a->source - (gint) b->source;
  return (gint) a->in_byte - (gint) b->in_byte;
}

static GArray *
list_demands (
    const V4l2PixKernels *kernels, const V4l2PixBitMap *map, guint start)
{
  GArray *demands = g_array_new (FALSE, FALSE, sizeof (Demand));
  guint end = start + kernels->vector_bytes;

  for (guint period = start / map->out_bytes; period * map->out_bytes < end;
       period++) {
    for (guint i = 0; i < map->pieces->len; i++) {
      const V4l2PixPiece *piece = &g_array_index (map->pieces, V4l2PixPiece, i);
      guint at = period * map->out_bytes + piece->out_byte;
      Demand demand = {.source = piece->source,
          .in_byte = period * map->in_bytes[piece->source] + piece->in_byte,
          .out_byte = at - start,
          .window = (at - start) / kernels->window_bytes,
          .slot = (at - start) ^ (piece->shift < 0),
          .rotation = (piece->shift + 8) % 8,
          .mask = piece->mask};

      if (at >= start && at < end)
        g_array_append_val (demands, demand);
    }
  }
  /* In this order each window starts at the first byte that needs it. */
  g_array_sort (demands, compare_demands);
  return demands;
}

static gboolean
term_has_room (
    const V4l2PixTerm *term, const Demand *demand, guint window_bytes)
{
  guint window = term->window[demand->window], word = demand->slot / 2;
  gboolean word_is_free = term->index[demand->slot] == NO_BYTE &&
      term->index[demand->slot ^ 1] == NO_BYTE;

  if (term->source != demand->source)
    return FALSE;
  if (window == NO_WINDOW)
    return TRUE;
  return demand->in_byte - window < window_bytes &&
      (word_is_free || term->rotation[word] == demand->rotation) &&
      (term->index[demand->slot] == NO_BYTE ||
          term->index[demand->slot] == demand->in_byte - window);
}

static V4l2PixTerm *
find_term (GArray *terms, const Demand *demand, guint window_bytes)
{
  V4l2PixTerm fresh = {
      .source = demand->source, .window = {NO_WINDOW, NO_WINDOW}};

  for (guint i = 0; i < terms->len; i++) {
    if (term_has_room (
            &g_array_index (terms, V4l2PixTerm, i), demand, window_bytes))
      return &g_array_index (terms, V4l2PixTerm, i);
  }
  memset (fresh.index, NO_BYTE, sizeof (fresh.index));
  g_array_append_val (terms, fresh);
  return &g_array_index (terms, V4l2PixTerm, terms->len - 1);
}

static void
build_vector (V4l2PixShuffledVector *vector, const V4l2PixKernels *kernels,
    const V4l2PixBitMap *map, guint start)
{
  g_autoptr (GArray) demands = list_demands (kernels, map, start);

  for (guint i = 0; i < kernels->vector_bytes; i++)
    vector->fill[i] = map->fill[(start + i) % map->out_bytes];

  vector->terms = g_array_new (FALSE, FALSE, sizeof (V4l2PixTerm));
  for (guint i = 0; i < demands->len; i++) {
    const Demand *demand = &g_array_index (demands, Demand, i);
    V4l2PixTerm *term =
        find_term (vector->terms, demand, kernels->window_bytes);

    if (term->window[demand->window] == NO_WINDOW)
      term->window[demand->window] = demand->in_byte;
    term->index[demand->slot] = demand->in_byte - term->window[demand->window];
    term->rotation[demand->slot / 2] = demand->rotation;
    term->mask[demand->out_byte] |= demand->mask;
    vector->splits_bytes |= demand->mask != 0xff;
  }

  for (guint i = 0; i < vector->terms->len; i++) {
    guint *window = g_array_index (vector->terms, V4l2PixTerm, i).window;

    /* A window that nothing uses is still loaded. */
    if (window[0] == NO_WINDOW || window[1] == NO_WINDOW)
      window[0] = window[1] = MIN (window[0], window[1]);
  }
}

V4l2PixShuffles *
v4l2pix_shuffles_new (
    const V4l2PixKernels *kernels, const V4l2PixBitMap *map, guint row_bytes)
{
  V4l2PixShuffles *shuffles = g_new0 (V4l2PixShuffles, 1);
  guint bytes = kernels->vector_bytes;

  while (bytes % map->out_bytes != 0 && bytes < row_bytes)
    bytes += kernels->vector_bytes;
  for (guint s = 0; s < V4L2PIX_MAX_REPACK_SOURCES; s++)
    shuffles->in_bytes[s] = bytes / map->out_bytes * map->in_bytes[s];

  shuffles->n_vectors = bytes / kernels->vector_bytes;
  shuffles->vectors = g_new0 (V4l2PixShuffledVector, shuffles->n_vectors);
  for (guint v = 0; v < shuffles->n_vectors; v++)
    build_vector (
        &shuffles->vectors[v], kernels, map, v * kernels->vector_bytes);
  return shuffles;
}

void
v4l2pix_shuffles_free (V4l2PixShuffles *shuffles)
{
  for (guint v = 0; v < shuffles->n_vectors; v++)
    g_array_unref (shuffles->vectors[v].terms);
  g_free (shuffles->vectors);
  g_free (shuffles);
}
