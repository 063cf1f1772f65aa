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
  /* For each code: a step from the prediction, or else the value itself. */
  gint16 step[256], value[256];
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

  for (guint code = 0; code < 0x80; code++) {
    tables->step[code] = (gint16) step_of (code);
    tables->value[0x80 + code] = (gint16) (8 * code);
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

/* Both outcomes are computed, since noise would defeat branch prediction. */
static inline gint
decode (const Tables *tables, guint code, gint predicted)
{
  gint stepped = CLAMP (predicted + tables->step[code], 0, LARGEST);
  gint direct = tables->value[code] + 3 + (tables->value[code] <= predicted);

  return stepped ^ ((stepped ^ direct) & -(gint) (code >> 7));
}

void
v4l2pix_dpcm_decode (guint16 *out, const guint8 *in, gsize n)
{
  const Tables *tables = get_tables ();
  gint before_last = 0, last = 0;

  for (gsize x = 0; x < n; x++) {
    gint sample = x < 2 ? 4 * in[x] + 2 : decode (tables, in[x], before_last);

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
