/* Runs a staged kernel of each set on random rows, between guard bytes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "trials.h"

#include "sets.h"

#define TRIALS 300
#define GUARD 0xc3

static void
fill_input (Input *input, guint32 seed)
{
  static const guint16 extremes[] = {0, 1, 0x7fff, 0x8000, 0xff00, 0xffff};
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);

  input->n = 1 + seed % MAX_WORDS;
  input->seed = seed;
  for (guint r = 0; r < G_N_ELEMENTS (input->rows); r++) {
    guint16 *words = input->rows[r].words;

    for (gint i = -1; i < 4 * MAX_WORDS; i++) {
      guint32 bits = g_rand_int (rand);

      words[i] = bits >> 30 ? bits : extremes[bits % G_N_ELEMENTS (extremes)];
    }
    input->in[r] = words;
  }
}

static gsize
run_guarded (Run run, const V4l2PixKernels *set, Row *out, const Input *input,
    gsize slack)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (input->seed);
  const guint8 *bytes = (const guint8 *) out;
  gsize size, i = 0;

  memset (out, GUARD, sizeof (*out));
  size = run (set, out->words, input, rand);
  while (i < sizeof (*out) && bytes[i] == GUARD)
    i += i + 1 == sizeof (out->before) ? size + slack + 1 : 1;
  fail_if (i < sizeof (*out), "%s wrote byte %d of a row of %d, with seed %u",
      set ? set->name : "C", (gint) (i - sizeof (out->before)), (gint) size,
      input->seed);
  return size;
}

void
compare_sets (Run run, const V4l2PixKernels *definition, gsize slack)
{
  static Input input;
  static Row wanted, got;

  for (guint32 seed = 0; seed < TRIALS; seed++) {
    fill_input (&input, seed);
    fail_if (run_guarded (run, definition, &wanted, &input, slack) == 0);
    FOR_EACH_SET (set) {
      gsize size = run_guarded (run, set, &got, &input, slack);

      fail_if (memcmp (got.words, wanted.words, size) != 0,
          "%s differs, with seed %u", set->name, seed);
    }
  }
}
