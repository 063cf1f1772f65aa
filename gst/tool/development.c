/* The levels, balance and matrix of a picture, for DNG and for the user.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/development.h"

#include <math.h>
#include <string.h>

#include "engine/treatment.h"
#include "tool/console.h"

/* Black and white of limited range, at 8 bits. */
#define LIMITED_BLACK 16
#define LIMITED_WHITE 235

V4l2PixSettings
v4l2pix_settings_undeveloped (const V4l2PixSettings *settings)
{
  V4l2PixSettings exact;

  v4l2pix_settings_init (&exact);
  exact.n_threads = settings->n_threads;
  exact.view = settings->view;
  exact.crop_left = settings->crop_left;
  exact.crop_right = settings->crop_right;
  exact.crop_top = settings->crop_top;
  exact.crop_bottom = settings->crop_bottom;
  memcpy (exact.alaw_table, settings->alaw_table, sizeof exact.alaw_table);
  return exact;
}

static gint
largest_sample (const V4l2PixFormat *format, V4l2PixView view)
{
  const V4l2PixTraits *traits = v4l2pix_format_traits (format);

  return (1 << traits->depth[traits->is_stereo && view == V4L2PIX_VIEW_SECOND
                  ? V4L2PIX_SECOND_VIEW
                  : 0]) -
      1;
}

V4l2PixDevelopment
v4l2pix_development_of (const V4l2PixMeasured *measured,
    const V4l2PixSettings *settings, const V4l2PixInfo *in,
    const V4l2PixFormat *out)
{
  V4l2PixDevelopment development = {*measured};
  gint largest = largest_sample (in->layout.format, settings->view);
  gdouble scale = (gdouble) largest_sample (out, settings->view) / largest;
  gdouble black = measured->has_levels ? measured->black_level : 0;
  gdouble white = measured->has_levels ? measured->white_level : largest;
  V4l2PixTreatment treatment;

  if (!measured->has_gains)
    development.values.red_gain = development.values.blue_gain = 1;
  v4l2pix_treatment_init (
      &treatment, settings, in->layout.format, &in->color, NULL);
  /* An automatic white level is an exposure. Stored as the level at which the
   * sensor clips, it would cost an editor the highlights. */
  if (treatment.automatic.white_level && white > black) {
    development.exposure = log2 ((largest - black) / (white - black));
    white = largest;
  } else if (treatment.color.limited_range && black == 0 && white == largest) {
    black = LIMITED_BLACK * (largest + 1.0) / 256;
    white = LIMITED_WHITE * (largest + 1.0) / 256;
  }
  development.values.black_level = (gint) lround (black * scale);
  development.values.white_level = (gint) lround (white * scale);
  return development;
}

static void
append_flag (
    GString *flags, const gchar *name, const gdouble *numbers, guint count)
{
  gchar text[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append_printf (flags, " --%s", name);
  for (guint i = 0; i < count; i++)
    g_string_append_printf (flags, "%c%s", i ? ',' : ' ',
        g_ascii_formatd (text, sizeof text, "%.7g", numbers[i]));
}

void
v4l2pix_note_automatic_values (const V4l2PixMeasured *measured,
    const V4l2PixSettings *settings, const V4l2PixInfo *in,
    const V4l2PixFormat *out, gboolean has_exposure)
{
  g_autoptr (GString) flags = g_string_new (NULL);
  V4l2PixTreatment treatment;

  v4l2pix_treatment_init (
      &treatment, settings, in->layout.format, &in->color, out);
  if (treatment.automatic.black_level)
    g_string_append_printf (flags, " --black-level %d", measured->black_level);
  if (treatment.automatic.white_level && !has_exposure)
    g_string_append_printf (flags, " --white-level %d", measured->white_level);
  if (treatment.automatic.red_gain)
    append_flag (flags, "red-gain", &measured->red_gain, 1);
  if (treatment.automatic.blue_gain)
    append_flag (flags, "blue-gain", &measured->blue_gain, 1);
  /* These would trim the measured gains, or draw a note of their own. */
  if (settings->auto_white_balance && flags->len > 0)
    g_string_append (flags, " --auto-white-balance=false");
  if (settings->auto_levels && !has_exposure && flags->len > 0)
    g_string_append (flags, " --auto-levels=false");
  /* Only a tuning file's matrix depends on the picture. */
  if (measured->has_matrix && settings->tuning_file && flags->len > 0)
    append_flag (flags, "color-matrix", measured->color_matrix, 9);
  if (flags->len > 0)
    v4l2pix_note ("to keep the automatic values, add%s", flags->str);
}
