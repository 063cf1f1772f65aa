/* A label's values by name, for caps, properties and options.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"

G_BEGIN_DECLS

typedef enum
{
  V4L2PIX_KIND_INT,
  /* An int in caps, kept as a gint64. */
  V4L2PIX_KIND_BYTES,
  V4L2PIX_KIND_BOOLEAN,
  /* A string in caps. */
  V4L2PIX_KIND_CHOICE,
  V4L2PIX_KIND_FRACTION,
  V4L2PIX_KIND_ARRAY,
} V4l2PixKind;

typedef struct
{
  const gchar *name;
  const gchar *title, *description;
  V4l2PixKind kind;
  /* Its offset in V4l2PixLabel. The second offset is that of a fraction's
   * denominator, or of an array's length. */
  gsize offset, second_offset;
  gint unset;
  /* Starts with `default`, which is the unset value, and ends with zeros. */
  const GEnumValue *choices;
} V4l2PixLabelProperty;

/* Every field of video/x-v4l2 but `format`, and the `rate` of radio caps. */
extern const V4l2PixLabelProperty v4l2pix_label_properties[];
extern const guint v4l2pix_n_label_properties;

const V4l2PixLabelProperty *v4l2pix_label_property_find (const gchar *name);

/* The string for @number, or NULL if it is not one of the choices. */
const gchar *v4l2pix_label_property_nick (
    const V4l2PixLabelProperty *field, gint number);

gboolean v4l2pix_label_has (
    const V4l2PixLabel *label, const V4l2PixLabelProperty *field);

/* Values have the types that they have in caps. @value starts out zeroed. */
void v4l2pix_label_get (const V4l2PixLabel *label,
    const V4l2PixLabelProperty *field, GValue *value);
gboolean v4l2pix_label_set (V4l2PixLabel *label,
    const V4l2PixLabelProperty *field, const GValue *value, GError **error);

/* Sets `pixelformat` or a field from what a person typed: "1920", "30/1",
 * "29.97", "rec709", "<1920,960>", "1920,960". */
gboolean v4l2pix_label_set_text (
    V4l2PixLabel *label, const gchar *name, const gchar *text, GError **error);

G_END_DECLS
