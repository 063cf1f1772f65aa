/* All sets agree on curves, repacking and PiSP, and keep within their rows.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "trials.h"

/* Any numbers make a curve, within the limits that pieces.h states. */
static void
pick_pieces (V4l2PixPieces *pieces, GRand *rand)
{
  const gint last_fine = PICK (0, V4L2PIX_PIECES - 1);

  for (guint i = 1; i < 16; i++) {
    pieces->fine[i] = i < 15 ? PICK (0, V4L2PIX_PIECES - 1) : last_fine;
    pieces->coarse[i] = PICK (0, V4L2PIX_PIECES - 1 - last_fine);
  }
  for (guint i = 0; i < V4L2PIX_PIECES; i++) {
    const gint square = PICK (-G_MAXINT16, G_MAXINT16);
    const gint room = G_MAXINT16 - ABS (square);

    pieces->scale[i] = PICK (0, G_MAXUINT16);
    pieces->offset[i] = PICK (0, G_MAXUINT16);
    pieces->constant[i] = PICK (0, G_MAXUINT16);
    pieces->linear[i] = (gint16) PICK (-room, room);
    pieces->square[i] = (gint16) square;
  }
}

RUN (run_curve)
{
  V4l2PixPieces pieces = {{0}};
  g_autofree guint16 *table = NULL;

  pick_pieces (&pieces, rand);
  if (set->curve) {
    set->curve (out, input->in[0], &pieces, input->n);
  } else {
    table = v4l2pix_pieces_tabulate (&pieces);
    for (gint i = 0; i < input->n; i++)
      out[i] = table[input->in[0][i] >> (16 - V4L2PIX_PIECES_DEPTH)];
  }
  return WORD_BYTES (input->n);
}

/* Returns one of the three rows. */
RUN (run_wide_matrix)
{
  const guint shift = PICK (1, 15), kept = PICK (0, 2);
  static Row others[3];
  V4l2PixMatrixRow matrix_row[3];
  guint16 *rows[3];

  for (guint c = 0; c < 3; c++) {
    matrix_row[c] = (V4l2PixMatrixRow){
        .n_inputs = 3, .bias = PICK (-(1 << 28), 1 << 28), .shift = shift};
    for (guint i = 0; i < 3; i++)
      matrix_row[c].weight[i] = (gint16) PICK (-16384, 16384);
    rows[c] = c == kept ? out : others[c].words;
  }
  if (PICK (0, 1))
    matrix_row[0].weight[1] = 0;
  if (PICK (0, 1))
    matrix_row[2].weight[2] = 0;
  set->wide_matrix (rows, input->in, matrix_row, input->n);
  return WORD_BYTES (input->n);
}

GST_START_TEST (test_light_kernels)
{
  compare_sets (run_curve, &v4l2pix_kernels_orc, SLACK);
  compare_sets (run_wide_matrix, &v4l2pix_kernels_orc, SLACK);
}
GST_END_TEST;

/* Moves runs of random bits, by a repacker of @set or else one bit at a time. */
RUN (run_repacker)
{
  guint8 *bytes = (guint8 *) out;
  const guint8 *const *in = (const guint8 *const *) input->in;
  guint source = 0, in_bit = 0, left = 0;
  V4l2PixRepackMap map;

  v4l2pix_repack_map_init (&map, PICK (1, 8));
  for (guint s = 0; s < V4L2PIX_MAX_REPACK_SOURCES; s++)
    map.in_bytes[s] = PICK (1, 8);
  memset (out, 0, input->n);
  for (guint bit = 0; bit < 8 * map.out_bytes; bit++, in_bit++, left--) {
    if (left == 0) {
      source = PICK (0, V4L2PIX_MAX_REPACK_SOURCES - 1);
      in_bit = PICK (0, 8 * (gint) map.in_bytes[source] - 1);
      left = PICK (1, 8 * (gint) map.in_bytes[source] - (gint) in_bit);
    }
    v4l2pix_repack_map_add (&map, bit, source, in_bit);
    for (guint at = bit / 8, from = in_bit / 8; !set && at < (guint) input->n;
         at += map.out_bytes, from += map.in_bytes[source])
      bytes[at] |= (in[source][from] >> in_bit % 8 & 1) << bit % 8;
  }
  if (set) {
    V4l2PixRepacker *repacker = v4l2pix_repacker_new (set, &map, input->n);

    v4l2pix_repacker_run (repacker, bytes, in, 1);
    v4l2pix_repacker_free (repacker);
  }
  v4l2pix_repack_map_clear (&map);
  return input->n;
}

GST_START_TEST (test_repackers)
{
  compare_sets (run_repacker, NULL, 0);
}
GST_END_TEST;

RUN (run_pisp)
{
  const gsize n = (gsize) V4L2PIX_PISP_BLOCK * PICK (1, 4);
  const V4l2PixPispKernel kernel = set->pisp[PICK (0, 1)];

  kernel ((guint8 *) out, (const guint8 *) input->in[0], PICK (0, 0x2000), n);
  return WORD_BYTES (n);
}

GST_START_TEST (test_pisp)
{
  compare_sets (run_pisp, &v4l2pix_kernels_orc, 0);
}
GST_END_TEST;

static Suite *
rows_suite (void)
{
  Suite *suite = suite_create ("rows");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_light_kernels);
  tcase_add_test (tcase, test_repackers);
  tcase_add_test (tcase, test_pisp);
  return suite;
}

GST_CHECK_MAIN (rows);
