/* The conversions of the race, and the peers that do them.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "contest.h"

G_BEGIN_DECLS

typedef struct
{
  /* Its name in V4L2, and in swscale if that has it. */
  const gchar *format, *swscale;
  const gchar *caps;
} CaseSide;

typedef struct
{
  const gchar *name;
  const CaseSide *in, *out;
  /* The stock element that does the same, or NULL. */
  const gchar *stock;
  /* Our element's properties, or NULL. */
  const gchar *options;
  enum
  {
    CASE_PLAIN,
    CASE_THROUGH_LIGHT,
    /* Timed, but left out of the means, since no peer gives a like picture. */
    CASE_UNMATCHED,
  } kind;
} Case;

extern const Case race_cases[];
extern const guint n_race_cases;

const Case *case_find (const gchar *name);
Frames case_frames (const Case *race_case, gint width, gint height);

/* Each is built only where its library is installed. On x86, libyuv and zimg keep
 * to vectors of @vector_bytes. */
Contender libyuv_contender (const Case *race_case, guint vector_bytes);
Contender swscale_contender (const Case *race_case, const Frames *frames);
Contender opencv_contender (const Case *race_case, const Frames *frames);
Contender zimg_contender (
    const Case *race_case, const Frames *frames, guint vector_bytes);

G_END_DECLS
