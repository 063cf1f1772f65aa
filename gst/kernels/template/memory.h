/* How kernels keep memory busy: by prefetching, and by streams.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <string.h>

/* How far ahead of its place in a frame a kernel prefetches. */
#define PREFETCH_BYTES 2048
#define CACHE_LINE 64
#define PAGE_BYTES 4096
/* For kernels that read or write at several places anyway, or that also compute. */
#define FEW_STREAMS ((STREAMS + 1) / 2)

/* Prefetches as many bytes as @vectors hold, from @distance bytes after @place. */
INLINE void
prefetch (const guint8 *place, gsize vectors, gssize distance)
{
  for (gsize i = 0; i < vectors * VECTOR_BYTES; i += CACHE_LINE)
    v_prefetch ((guintptr) place + distance + i);
}

/* The same, but only as far as the second-level cache. */
INLINE void
prefetch_far (const guint8 *place, gsize vectors, gssize distance)
{
  for (gsize i = 0; i < vectors * VECTOR_BYTES; i += CACHE_LINE)
    v_prefetch_far ((guintptr) place + distance + i);
}

/* A kernel that takes two rows at once, such as @first and @second, prefetches the
 * same place in the next two. */
INLINE gssize
distance_to_next_rows (const void *first, const void *second)
{
  return 2 * (gssize) ((guintptr) second - (guintptr) first);
}

/* Two rows ahead must not crowd the first-level cache. */
INLINE void
prefetch_ahead (const guint8 *place, gsize vectors, const void *first,
    const void *second, gboolean two_rows)
{
  if (two_rows)
    prefetch_far (place, vectors, distance_to_next_rows (first, second));
  else
    prefetch (place, vectors, PREFETCH_BYTES);
}

/* A processor fetches only so far ahead of one place. So a kernel that just waits
 * for memory cuts a long run into equal parts, and goes through them side by side.
 *
 * This gives the bytes of each of @streams parts, or 0 if they would be too short to
 * gain. The kernel then does what is left after them. */
INLINE gsize
stream_length (gsize bytes, gsize streams)
{
  const gsize pages = bytes / streams / PAGE_BYTES;

  /* Parts that lay whole pages apart would compete for the same sets of the cache. */
  return streams > 1 && pages >= 8 ? pages * PAGE_BYTES - PAGE_BYTES / streams
                                   : 0;
}

#define EACH_STREAM(stream, streams)                                           \
  _Pragma ("GCC unroll 4") for (gsize stream = 0; (stream) < (streams);        \
                                (stream)++)

#if STREAMS > 1
static void
copy_bytes (guint8 *out, const guint8 *in, gsize bytes)
{
  const gsize part = stream_length (bytes, STREAMS);

  for (gsize i = 0; i < part; i += CACHE_LINE) {
    EACH_STREAM (stream, STREAMS)
      for (gsize k = 0; k < CACHE_LINE; k += VECTOR_BYTES)
        v_store (
            out + stream * part + i + k, v_load (in + stream * part + i + k));
  }
  memcpy (out + STREAMS * part, in + STREAMS * part, bytes - STREAMS * part);
}
#endif
