/* Enumeration types for properties that come from tables.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/common/enums.h"

GType
gst_v4l2pix_enum_type (const gchar *property, const GEnumValue *choices)
{
  G_LOCK_DEFINE_STATIC (types);
  g_autoptr (GString) name = g_string_new ("GstV4l2Pix");
  GType type;

  for (const gchar *c = property; *c; c++) {
    if (*c != '-')
      g_string_append_c (
          name, c == property || c[-1] == '-' ? g_ascii_toupper (*c) : *c);
  }
  G_LOCK (types);
  type = g_type_from_name (name->str);
  if (!type) {
    type = g_enum_register_static (g_intern_string (name->str), choices);
    gst_type_mark_as_plugin_api (type, 0);
  }
  G_UNLOCK (types);
  return type;
}
