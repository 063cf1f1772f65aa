/* Caps fields that hold one string or a list of them.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/value-list.h"

#include <string.h>

#include "caps/label-properties.h"

guint
v4l2pix_value_count (const GValue *value)
{
  if (!value)
    return 0;
  return GST_VALUE_HOLDS_LIST (value) ? gst_value_list_get_size (value) : 1;
}

static const GValue *
nth_value (const GValue *value, guint index)
{
  return GST_VALUE_HOLDS_LIST (value) ? gst_value_list_get_value (value, index)
                                      : value;
}

const gchar *
v4l2pix_value_nth_string (const GValue *value, guint index)
{
  const GValue *entry = nth_value (value, index);
  const gchar *string =
      G_VALUE_HOLDS_STRING (entry) ? g_value_get_string (entry) : NULL;

  return string ? string : "";
}

gboolean
v4l2pix_structure_allows (
    const GstStructure *structure, const gchar *field, const gchar *string)
{
  const GValue *value = gst_structure_get_value (structure, field);

  for (guint i = 0; i < v4l2pix_value_count (value); i++) {
    if (strcmp (v4l2pix_value_nth_string (value, i), string) == 0)
      return TRUE;
  }
  return !value;
}

void
v4l2pix_structure_set_strings (GstStructure *structure, const gchar *field,
    const gchar *const *strings, guint n_strings)
{
  GValue list = G_VALUE_INIT;

  if (n_strings == 1) {
    gst_structure_set (structure, field, G_TYPE_STRING, strings[0], NULL);
    return;
  }
  gst_value_list_init (&list, n_strings);
  for (guint i = 0; i < n_strings; i++) {
    GValue entry = G_VALUE_INIT;

    g_value_init (&entry, G_TYPE_STRING);
    g_value_set_string (&entry, strings[i]);
    gst_value_list_append_and_take_value (&list, &entry);
  }
  gst_structure_take_value (structure, field, &list);
}

const gchar *
v4l2pix_nick (const gchar *field, guint number)
{
  return v4l2pix_label_property_nick (
      v4l2pix_label_property_find (field), (gint) number);
}

gint
v4l2pix_nick_number (const gchar *field, const gchar *nick)
{
  const GEnumValue *choice = v4l2pix_label_property_find (field)->choices;

  while (choice->value_nick && strcmp (choice->value_nick, nick) != 0)
    choice++;
  return choice->value;
}
