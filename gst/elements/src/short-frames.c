/* Finds the layout that frames of an unexpected size would fit.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/short-frames.h"

#include "caps/misreports.h"
#include "device/modes.h"
#include "elements/src/driver-format.h"
#include "format/lookup.h"

#define MAX_FITS 4

typedef struct
{
  gsize size;
  GPtrArray *fits;
} Guess;

/* Adds a layout if it takes exactly the size. Unless @may_be_padded, its rows
 * must have no padding. */
static void
consider (Guess *guess, const V4l2PixFormat *format, gint width, gint height,
    gboolean may_be_padded)
{
  g_autofree gchar *text = NULL;
  V4l2PixLabel label;
  V4l2PixInfo tight;
  gint stride;

  v4l2pix_label_init (&label);
  label.format = format;
  label.width = width;
  label.height = height;
  stride = v4l2pix_label_find_stride (&label, (gint64) guess->size);
  if (!stride || guess->fits->len == MAX_FITS ||
      !v4l2pix_label_resolve (&label, &tight, NULL) ||
      (!may_be_padded && stride != tight.layout.stride[0]))
    return;
  text = g_strdup_printf (
      "%s at %dx%d with bytesperline=%d", format->name, width, height, stride);
  if (!g_ptr_array_find_with_equal_func (guess->fits, text, g_str_equal, NULL))
    g_ptr_array_add (guess->fits, g_steal_pointer (&text));
}

static void
consider_device_modes (
    Guess *guess, const V4l2PixNode *node, const V4l2PixLabel *label)
{
  g_autoptr (GArray) sizes =
      v4l2pix_node_list_sizes (node, gst_v4l2pix_label_fourcc (label));
  g_autoptr (GArray) fourccs = v4l2pix_node_list_formats (node);

  for (guint i = 0; i < sizes->len; i++) {
    const V4l2PixFrameSizes *range =
        &g_array_index (sizes, V4l2PixFrameSizes, i);

    consider (guess, label->format, range->width.max, range->height.max, FALSE);
  }
  for (guint i = 0; i < fourccs->len; i++)
    consider (guess,
        v4l2pix_format_from_fourcc (g_array_index (fourccs, guint32, i)),
        label->width, label->height, FALSE);
}

void
gst_v4l2pix_explain_frame_size (const V4l2PixNode *node,
    const V4l2PixLabel *label, gsize size, GError **error)
{
  g_autoptr (GPtrArray) fits = g_ptr_array_new_with_free_func (g_free);
  g_autofree gchar *list = NULL;
  guint64 scaled = (guint64) label->height * size;
  Guess guess = {size, fits};
  V4l2PixInfo info;

  v4l2pix_label_resolve (label, &info, NULL);
  consider (&guess, label->format, label->width, label->height, TRUE);
  consider (&guess, v4l2pix_format_packed_twin (label->format), label->width,
      label->height, TRUE);
  consider_device_modes (&guess, node, label);
  /* The same rows, but fewer, as when a frame holds one field. */
  if (scaled % info.layout.size == 0)
    consider (&guess, label->format, label->width,
        (gint) (scaled / info.layout.size), TRUE);

  if (fits->len == 0)
    g_ptr_array_add (fits, g_strdup ("no layout like it"));
  g_ptr_array_add (fits, NULL);
  list = g_strjoinv (", or ", (gchar **) fits->pdata);
  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_READ,
      "Every frame from %s has %" G_GSIZE_FORMAT " bytes, but its driver says "
      "%s at %dx%d, which takes %" G_GSIZE_FORMAT
      ". That size fits %s. Ask for "
      "another mode, or record with `v4l2-ctl --stream-mmap --stream-to` and "
      "read the file with v4l2pixparse.",
      node->path, size, label->format->name, label->width, label->height,
      info.layout.size, list);
}
