/* Works out the padding that a description leaves open.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/guess/stride.h"

/* Drivers pad a narrow row up to this; others by less than their length. */
#define WIDEST_ALIGNMENT 256
#define MAX_STRIDE (8 * V4L2PIX_MAX_SIDE)
/* Rows at the true stride differ by less than this share of the others. */
#define CLEARLY_LESS 0.7

typedef struct
{
  gint stride;
  guint64 frames;
  gdouble difference;
} Fit;

static gboolean
lay_out (const V4l2PixLabel *label, const V4l2PixPlaneLayout *plane_layout,
    V4l2PixLayout *layout)
{
  V4l2PixLabel changed = *label;
  V4l2PixInfo info;

  changed.plane_layout = *plane_layout;
  if (!v4l2pix_label_resolve (&changed, &info, NULL))
    return FALSE;
  *layout = info.layout;
  return layout->n_planes > 0;
}

static gboolean
clearly_less (gdouble difference, gdouble other)
{
  return difference >= 0 && difference < CLEARLY_LESS * other;
}

/* A lone frame may lack the padding of its last row, if @cut. */
static void
find_fits (const V4l2PixDump *dump, const V4l2PixLayout *tight, gboolean cut,
    GArray *fits)
{
  V4l2PixLayout layout = *tight;
  guint64 rows = v4l2pix_layout_rows (tight, 0);

  for (gint stride = tight->stride[0] + 1;
       stride <= MAX_STRIDE && stride * (rows - cut) <= dump->file_size;
       stride++) {
    if (v4l2pix_layout_resolve (&layout, &(V4l2PixPlaneLayout){stride}, NULL) &&
        (cut ? dump->file_size == layout.min_size
             : dump->file_size % layout.size == 0)) {
      Fit fit = {stride, cut ? 1 : dump->file_size / layout.size,
          v4l2pix_row_difference (dump, stride)};

      g_array_append_val (fits, fit);
    }
  }
}

static gboolean
is_usual (gint stride, gint least)
{
  return stride < 2 * least ||
      (stride <= WIDEST_ALIGNMENT && (stride & (stride - 1)) == 0);
}

/* Any N frames are also one with rows N times as long, so a very wide stride
 * counts only if nothing narrower explains the rows as well. */
static void
drop_wide_fits (GArray *fits, gint least)
{
  gdouble best = G_MAXDOUBLE;

  for (guint i = 0; i < fits->len;) {
    const Fit *fit = &g_array_index (fits, Fit, i);

    if (i == 0 || is_usual (fit->stride, least) ||
        clearly_less (fit->difference, best)) {
      best = MIN (best, fit->difference);
      i++;
    } else
      g_array_remove_index (fits, i);
  }
}

/* NULL if the rows favour none of them clearly over @difference. */
static const Fit *
favoured_fit (const GArray *fits, gdouble difference)
{
  const Fit *favoured = NULL;

  for (guint i = 0; i < fits->len; i++) {
    const Fit *fit = &g_array_index (fits, Fit, i);

    if (clearly_less (fit->difference, difference)) {
      favoured = fit;
      difference = fit->difference;
    }
  }
  return favoured;
}

static gboolean
list_fits (const V4l2PixDump *dump, const GArray *fits,
    gdouble tight_difference, GError **error)
{
  g_autoptr (GString) list = g_string_new (NULL);
  const Fit *favoured = favoured_fit (fits, tight_difference);

  for (guint i = 0; i < fits->len; i++) {
    const Fit *fit = &g_array_index (fits, Fit, i);

    g_string_append_printf (list,
        "\n  --bytesperline %d  (%" G_GUINT64_FORMAT " frame%s%s)", fit->stride,
        fit->frames, fit->frames == 1 ? "" : "s",
        fit == favoured ? "; the rows line up best" : "");
  }
  return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
      "%" G_GUINT64_FORMAT " bytes fit several strides; give one of:%s",
      dump->file_size, list->str);
}

static gboolean
rows_refute_all (const GArray *fits, gdouble tight_difference)
{
  for (guint i = 0; i < fits->len; i++) {
    if (!clearly_less (
            tight_difference, g_array_index (fits, Fit, i).difference))
      return FALSE;
  }
  return TRUE;
}

gboolean
v4l2pix_infer_stride (
    const V4l2PixDump *dump, V4l2PixLabel *label, gchar **note, GError **error)
{
  const V4l2PixPlaneLayout *given = &label->plane_layout;
  g_autoptr (GArray) fits = g_array_new (FALSE, FALSE, sizeof (Fit));
  V4l2PixLayout tight;
  gdouble difference;
  const Fit *fit;

  *note = NULL;
  if (given->bytesperline || given->n_strides || given->n_offsets ||
      given->sizeimage || !lay_out (label, given, &tight))
    return TRUE;
  difference = v4l2pix_row_difference (dump, tight.stride[0]);
  find_fits (dump, &tight, FALSE, fits);

  /* Every long file fits many strides, so no padding is the presumption. */
  if (dump->file_size % tight.size == 0) {
    fit = favoured_fit (fits, difference);
    if (fit)
      *note = g_strdup_printf (
          "reading rows of %d bytes, without padding; but the file also fits "
          "--bytesperline %d, where the rows line up better",
          tight.stride[0], fit->stride);
    return TRUE;
  }
  if (fits->len == 0)
    find_fits (dump, &tight, TRUE, fits);
  drop_wide_fits (fits, tight.stride[0]);
  /* A recording that was cut short may fit a stride by chance. */
  if (rows_refute_all (fits, difference))
    return TRUE;
  if (fits->len > 1)
    return list_fits (dump, fits, difference, error);

  fit = &g_array_index (fits, Fit, 0);
  label->plane_layout.bytesperline = fit->stride;
  *note = g_strdup_printf ("%" G_GUINT64_FORMAT " bytes are %" G_GUINT64_FORMAT
                           " frame%s with padded rows; using --bytesperline %d",
      dump->file_size, fit->frames, fit->frames == 1 ? "" : "s", fit->stride);
  return TRUE;
}

gchar *
v4l2pix_drop_unsaved_padding (const V4l2PixDump *dump, V4l2PixLabel *label)
{
  V4l2PixPlaneLayout choices[2] = {label->plane_layout};
  V4l2PixLayout stated, layout;

  if (!lay_out (label, &label->plane_layout, &stated) ||
      dump->file_size % stated.size == 0)
    return NULL;
  choices[0].n_offsets = 0;
  choices[0].sizeimage = 0;

  for (guint i = 0; i < G_N_ELEMENTS (choices); i++) {
    if (!lay_out (label, &choices[i], &layout) || dump->file_size == 0 ||
        dump->file_size % layout.size != 0 ||
        clearly_less (v4l2pix_row_difference (dump, stated.stride[0]),
            v4l2pix_row_difference (dump, layout.stride[0])))
      continue;
    label->plane_layout = choices[i];
    return g_strdup_printf (
        "%" G_GUINT64_FORMAT
        " bytes do not fit the stated frames of %" G_GSIZE_FORMAT
        "; using frames of %" G_GSIZE_FORMAT
        " with --bytesperline %d, saved without their padding",
        dump->file_size, stated.size, layout.size, layout.stride[0]);
  }
  return NULL;
}
