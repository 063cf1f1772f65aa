/* What v4l2pixconvert tells its user about a new plan.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/plan-notes.h"

#include <string.h>

#include "caps/options.h"
#include "format/transfer.h"

GST_DEBUG_CATEGORY_EXTERN (v4l2pix_convert_debug);
#define GST_CAT_DEFAULT v4l2pix_convert_debug

/* GST_PERFORMANCE gets any reason for the plan to be slow. */
static void
log_plan (GstElement *element, const V4l2PixProcessor *processor)
{
  const V4l2PixConverter *converter = processor->converter;
  GstDebugCategory *performance_debug G_GNUC_UNUSED = NULL;

  GST_DEBUG_CATEGORY_GET (performance_debug, "GST_PERFORMANCE");
  GST_DEBUG_OBJECT (
      element, "plan: %s", v4l2pix_converter_get_plan (converter));
  if (v4l2pix_converter_uses_linear_light (converter))
    GST_CAT_INFO_OBJECT (performance_debug, element,
        "converting through linear light, which is slow; color-mode=matrix "
        "would only relabel transfer and primaries");
  if (v4l2pix_converter_lacks_native_code (converter))
    GST_CAT_WARNING_OBJECT (performance_debug, element,
        "ORC cannot generate code here, so its slow backup C is running");
}

/* Says so if the plan changes a curve that videoconvert would leave alone. */
static gboolean
post_transfer (GstElement *element, const V4l2PixProcessor *processor)
{
  const V4l2PixCapsPair *caps = &processor->caps;
  V4l2PixTransfer from = v4l2pix_color_as_stated (&caps->in.color).transfer;
  V4l2PixTransfer to = v4l2pix_color_as_stated (&caps->out.color).transfer;
  gboolean darkens = from == V4L2PIX_TRANSFER_SRGB;

  if (!caps->in_is_stock || !caps->out_is_stock ||
      processor->settings.color_mode != V4L2PIX_COLOR_MODE_FULL ||
      processor->settings.look != V4L2PIX_LOOK_EXACT ||
      !v4l2pix_transfers_differ (from, to, 8) ||
      !v4l2pix_transfers_are_shown_alike (from, to))
    return FALSE;
  GST_ELEMENT_INFO (element, STREAM, FORMAT,
      ("Converting the curve from %s, as the caps ask. Players show both "
       "alike, so the picture will look %s; set color-mode=matrix to keep it "
       "as videoconvert does.",
          darkens ? "sRGB to BT.709" : "BT.709 to sRGB",
          darkens ? "darker" : "lighter"),
      ("converting the curve; color-mode=matrix would keep it"));
  return TRUE;
}

/* Each note starts with its option's name, and the formats that follow change
 * with the caps. */
static gboolean
has_note_on_option (gchar **notes, const gchar *note)
{
  for (; notes && *notes; notes++) {
    if (strncmp (*notes, note, strcspn (note, " ") + 1) == 0)
      return TRUE;
  }
  return FALSE;
}

/* Of an info message, gst-launch-1.0 may show only the debug text. */
static void
post_idle_options (V4l2PixPlanNotes *notes, GstElement *element, gchar **idle)
{
  for (gchar **note = idle; *note; note++) {
    if (!has_note_on_option (notes->idle_options, *note))
      GST_ELEMENT_INFO (
          element, LIBRARY, SETTINGS, ("%s.", *note), ("%s", *note));
  }
  g_strfreev (notes->idle_options);
  notes->idle_options = g_strdupv (idle);
}

void
v4l2pix_plan_notes_post (V4l2PixPlanNotes *notes, GstElement *element,
    const V4l2PixProcessor *processor)
{
  log_plan (element, processor);
  if (!notes->told_of_transfer)
    notes->told_of_transfer = post_transfer (element, processor);
  post_idle_options (notes, element,
      (gchar **) v4l2pix_converter_get_notes (processor->converter));
}

void
v4l2pix_plan_notes_post_opaque (V4l2PixPlanNotes *notes, GstElement *element,
    const V4l2PixSettings *settings)
{
  g_auto (GStrv) idle = g_new0 (gchar *, v4l2pix_n_options + 1);
  V4l2PixSettings defaults;
  guint count = 0;

  v4l2pix_settings_init (&defaults);
  for (guint i = 0; i < v4l2pix_n_options; i++) {
    const V4l2PixOption *option = &v4l2pix_options[i];

    if (memcmp (G_STRUCT_MEMBER_P (settings, option->offset),
            G_STRUCT_MEMBER_P (&defaults, option->offset),
            option->size * MAX (option->length, 1)) != 0)
      idle[count++] = g_strdup_printf (
          "%s does nothing: these frames can only pass through unchanged",
          option->name);
  }
  post_idle_options (notes, element, idle);
}

void
v4l2pix_plan_notes_clear (V4l2PixPlanNotes *notes)
{
  g_strfreev (notes->idle_options);
  *notes = (V4l2PixPlanNotes){0};
}
