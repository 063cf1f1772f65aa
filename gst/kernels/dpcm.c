/* MIPI's 10-8-10 compression with the simple predictor.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "kernels/dpcm.h"

#define LARGEST 1023
#define SHIFT 6

typedef struct
{
  /* Every code adds a step to the prediction and clamps the result. */
  struct
  {
    gint step, low, high;
  } meaning[256];
  /* The code for each difference that has one. */
  guint8 code[2 * 127 + 1];
} Tables;

static gint
step_of (guint code)
{
  if (code < 0x40)
    return (gint) (code & 0x1f) * (code & 0x20 ? -1 : 1);
  if (code < 0x60)
    return (gint) (32 + 2 * (code & 0xf)) * (code & 0x10 ? -1 : 1);
  return (gint) (65 + 4 * (code & 0xf)) * (code & 0x10 ? -1 : 1);
}

static guint
code_of (gint difference)
{
  /* As sensors are said to do, no difference is sent as a negative one. */
  guint size = ABS (difference), negative = difference <= 0;

  if (size < 32)
    return negative << 5 | size;
  if (size < 64)
    return 0x40 | negative << 4 | (size - 32) / 2;
  return 0x60 | negative << 4 | (size - 64) / 4;
}

static gpointer
build_tables (gpointer data)
{
  Tables *tables = data;

  for (gint code = 0; code < 0x80; code++) {
    tables->meaning[code].step = step_of (code);
    tables->meaning[code].high = LARGEST;
    /* Of a value's two middle codes, the one nearer to the prediction. */
    tables->meaning[0x80 + code].step = 4;
    tables->meaning[0x80 + code].low = 8 * code + 3;
    tables->meaning[0x80 + code].high = 8 * code + 4;
  }
  for (gint difference = -127; difference <= 127; difference++)
    tables->code[difference + 127] = code_of (difference);
  return tables;
}

static const Tables *
get_tables (void)
{
  static Tables tables;
  static GOnce once = G_ONCE_INIT;

  return g_once (&once, build_tables, &tables);
}

/* Without a branch, which noise would defeat. */
static inline gint
decode (const Tables *tables, guint code, gint predicted)
{
  const gint low = tables->meaning[code].low, high = tables->meaning[code].high;
  gint sample = predicted + tables->meaning[code].step;

  sample = MAX (sample, low);
  return MIN (sample, high);
}

void
v4l2pix_dpcm_decode (guint16 *out, const guint8 *in, gsize n)
{
  const Tables *tables = get_tables ();
  gint before_last = 0, last = 0;

  for (gsize x = 0; x < MIN (n, 2); x++) {
    before_last = last;
    last = 4 * in[x] + 2;
    out[x] = last << SHIFT;
  }
#pragma GCC unroll 4
  for (gsize x = 2; x < n; x++) {
    gint sample = decode (tables, in[x], before_last);

    out[x] = sample << SHIFT;
    before_last = last;
    last = sample;
  }
}

void
v4l2pix_dpcm_encode (guint8 *out, const guint16 *in, gsize n)
{
  const Tables *tables = get_tables ();
  gint before_last = 0, last = 0;

  for (gsize x = 0; x < n; x++) {
    gint sample = in[x] >> SHIFT, difference = sample - before_last;
    guint code;

    if (x < 2) {
      code = sample / 4;
      sample = 4 * (gint) code + 2;
    } else {
      code = ABS (difference) < 128 ? tables->code[difference + 127]
                                    : 0x80 | sample / 8;
      sample = decode (tables, code, before_last);
    }
    out[x] = code;
    before_last = last;
    last = sample;
  }
}
