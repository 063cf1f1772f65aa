/* Runs shuffle tables: the vector reader and writer of every format.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

typedef struct
{
  V index, mask, rotation;
  const guint8 *from;
  /* Byte offsets from the first window, so the second may be negative. */
  gssize window[V4L2PIX_MAX_WINDOWS];
  gsize step;
} VTerm;

/* A pass along the row, which writes one vector of the repeating pattern at each
 * place where it occurs. */
typedef struct
{
  const V4l2PixShuffles *shuffles;
  const V4l2PixShuffledVector *vector;
  const guint8 *const *in;
  guint8 *out;
  gsize out_step, first, count;
} Pass;

INLINE VTerm
load_term (const Pass *pass, guint index)
{
  const V4l2PixTerm *term =
      &g_array_index (pass->vector->terms, V4l2PixTerm, index);
  gsize step = pass->shuffles->in_bytes[term->source];

  return (VTerm){v_load (term->index), v_load (term->mask),
      v_rotation (v_load (term->rotation)),
      pass->in[term->source] + pass->first * step + term->window[0],
      {0, (gssize) term->window[1] - (gssize) term->window[0]}, step};
}

/* The constants by which a pass is specialised. */
typedef struct
{
  V4l2PixTermWork work;
  gboolean shares_windows;
} PassKind;

INLINE V
term_bits (const VTerm *term, const guint8 *from, PassKind kind)
{
  V bytes = v_shuffle_windows (from, term->window, term->index);

#if WINDOW_BYTES < VECTOR_BYTES
  if (kind.shares_windows)
    bytes = v_shuffle_bytes (v_load_repeated (from), term->index);
#endif
  if (kind.work == V4L2PIX_TERMS_MOVE_BYTES)
    return v_clear_unused (bytes, term->mask);
  if (kind.work == V4L2PIX_TERMS_ROTATE)
    bytes = v_rotate (bytes, term->rotation);
  return v_and (bytes, term->mask);
}

/* Returns @result with the bits that @count terms give at a @place. */
INLINE V
add_terms (
    V result, const VTerm *terms, guint count, gsize place, PassKind kind)
{
  for (guint t = 0; t < count; t++)
    result = v_or (result,
        term_bits (&terms[t], terms[t].from + place * terms[t].step, kind));
  return result;
}

/* Terms have different inputs, or share out a long piece of one. More than two
 * mostly repeat the same bits. */
INLINE void
prefetch_terms (const VTerm *terms, guint count, gsize place, PassKind kind)
{
  for (guint t = 0; t < MIN (count, 2); t++)
    prefetch (terms[t].from + place * terms[t].step +
            (kind.shares_windows ? 0 : terms[t].window[t]),
        1, PREFETCH_BYTES);
}

/* Applies @count terms from @first on. If @adding, they are ORed into what an
 * earlier call stored, and otherwise into the fill. */
INLINE void
run_terms (
    const Pass *pass, guint first, guint count, PassKind kind, gboolean adding)
{
  const V fill = v_load (pass->vector->fill);
  const gsize step = pass->out_step, places = pass->count;
  /* Moving bytes keeps up with the processor's own prefetching. */
  const gboolean only_moves = kind.work == V4L2PIX_TERMS_MOVE_BYTES;
  const gsize streams = count == 1 ? STREAMS : FEW_STREAMS;
  const gsize part = only_moves && !adding
      ? stream_length (places * VECTOR_BYTES, streams) / VECTOR_BYTES
      : 0;
  guint8 *out = pass->out;
  VTerm terms[V4L2PIX_HELD_TERMS];

  for (guint t = 0; t < count; t++)
    terms[t] = load_term (pass, first + t);
  for (gsize i = 0; i < part; i++) {
    EACH_STREAM (stream, streams) {
      const gsize place = stream * part + i;

      v_store (out + place * step, add_terms (fill, terms, count, place, kind));
    }
  }
  out += streams * part * step;
#pragma GCC unroll 2
  for (gsize place = streams * part; place < places; place++, out += step) {
    if (!only_moves) {
      prefetch (out, 1, PREFETCH_BYTES);
      prefetch_terms (terms, count, place, kind);
    }
    v_store (out,
        add_terms (adding ? v_load (out) : fill, terms, count, place, kind));
  }
}

INLINE void
run_held_terms (const Pass *pass, guint first, PassKind kind, gboolean adding)
{
  switch (pass->vector->terms->len - first) {
    case 0:
      run_terms (pass, first, 0, kind, adding);
      break;
    case 1:
      run_terms (pass, first, 1, kind, adding);
      break;
    case 2:
      run_terms (pass, first, 2, kind, adding);
      break;
    case 3:
      run_terms (pass, first, 3, kind, adding);
      break;
    default:
      run_terms (pass, first, V4L2PIX_HELD_TERMS, kind, adding);
  }
}

INLINE void
run_all_terms (const Pass *pass, PassKind kind)
{
  run_held_terms (pass, 0, kind, FALSE);
  for (guint first = V4L2PIX_HELD_TERMS; first < pass->vector->terms->len;
       first += V4L2PIX_HELD_TERMS)
    run_held_terms (pass, first, kind, TRUE);
}

INLINE void
run_work (const Pass *pass, gboolean shares_windows)
{
  if (pass->vector->work == V4L2PIX_TERMS_MOVE_BYTES)
    run_all_terms (pass, (PassKind){V4L2PIX_TERMS_MOVE_BYTES, shares_windows});
  else if (pass->vector->work == V4L2PIX_TERMS_MASK)
    run_all_terms (pass, (PassKind){V4L2PIX_TERMS_MASK, shares_windows});
  else
    run_all_terms (pass, (PassKind){V4L2PIX_TERMS_ROTATE, shares_windows});
}

static void
run_pass (const Pass *pass)
{
  if (WINDOW_BYTES == VECTOR_BYTES || pass->vector->shares_windows)
    run_work (pass, TRUE);
  else
    run_work (pass, FALSE);
}

static void
shuffle_row (const V4l2PixShuffles *shuffles, guint8 *out,
    const guint8 *const *in, guint bytes)
{
  const guint whole = bytes / VECTOR_BYTES;
  const guint rounds = whole / shuffles->n_vectors,
              extra = whole % shuffles->n_vectors;
  Pass pass = {.shuffles = shuffles,
      .in = in,
      .out_step = (gsize) shuffles->n_vectors * VECTOR_BYTES};
  guint8 last[VECTOR_BYTES];

  for (gsize v = 0; v < MIN (shuffles->n_vectors, whole); v++) {
    pass.vector = &shuffles->vectors[v];
    pass.out = out + v * VECTOR_BYTES;
    pass.count = rounds + (v < extra);
    run_pass (&pass);
  }
  if (bytes % VECTOR_BYTES != 0) {
    pass = (Pass){shuffles, &shuffles->vectors[extra], in, last, 0, rounds, 1};
    run_pass (&pass);
    memcpy (out + (gsize) whole * VECTOR_BYTES, last, bytes % VECTOR_BYTES);
  }
}
