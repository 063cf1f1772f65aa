/* Tries new settings out before a running stream depends on them.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/trial.h"

#include "caps/output/fixate.h"
#include "caps/output/picture.h"
#include "caps/output/transform.h"
#include "elements/convert/caps-pair.h"
#include "elements/convert/refusal.h"

gboolean
v4l2pix_trial_changes_output (
    GstCaps *in, const V4l2PixSettings *from, const V4l2PixSettings *to)
{
  V4l2PixLabel label, before, after;

  return !v4l2pix_convert_caps_read (in, &label, NULL) ||
      !v4l2pix_output_picture (&before, &label, NULL, from, NULL) ||
      !v4l2pix_output_picture (&after, &label, NULL, to, NULL) ||
      !v4l2pix_pictures_are_alike (&before, &after) ||
      !v4l2pix_output_crop (&before, &label, from, NULL) ||
      !v4l2pix_output_crop (&after, &label, to, NULL) ||
      !v4l2pix_pictures_are_alike (&before, &after);
}

static GstCaps *
negotiate (GstCaps *in, GstPad *srcpad, const V4l2PixSettings *settings,
    GError **error)
{
  g_autoptr (GstCaps) possible =
      v4l2pix_convert_caps_transform (in, GST_PAD_SINK, settings, NULL);
  g_autoptr (GstCaps) allowed = gst_pad_peer_query_caps (srcpad, possible);
  g_autoptr (GstCaps) wanted = NULL;
  g_autofree gchar *advice = NULL;

  if (!gst_caps_is_empty (allowed))
    return v4l2pix_convert_caps_fixate (in, allowed, srcpad, settings, error);
  wanted = gst_pad_peer_query_caps (srcpad, NULL);
  advice = v4l2pix_refusal_advise (in, wanted, settings);
  v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED, "%s",
      advice ? advice : "downstream does not take the result");
  return NULL;
}

gboolean
v4l2pix_trial_run (GstCaps *in, GstPad *srcpad, const V4l2PixSettings *settings,
    GError **error)
{
  g_autoptr (GstCaps) out = negotiate (in, srcpad, settings, error);
  g_autoptr (V4l2PixConverter) converter = NULL;
  V4l2PixConversion conversion;
  V4l2PixCapsPair caps;

  if (!out || v4l2pix_caps_pair_is_opaque (in, out))
    return out != NULL;
  if (!v4l2pix_caps_pair_read (&caps, in, out, error))
    return FALSE;
  converter = v4l2pix_converter_new ();
  conversion = v4l2pix_caps_pair_get_conversion (&caps, settings);
  return v4l2pix_converter_configure (converter, &conversion, settings, error);
}
