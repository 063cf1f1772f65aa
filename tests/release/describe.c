/* Prints what the plugin and the library offer, as "subject<tab>value" lines.
 *
 * It uses nothing but public interfaces, so it can describe any release.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#include <gst/v4l2pix/v4l2pix.h>

#define PLUGIN "v4l2pix"
#define PRINT_ERROR_CODE(code) g_print ("error %s\t%d\n", #code, code)

/* How GStreamer writes enums, strings and arrays depends on its version. */
static gchar *
to_text (const GValue *value)
{
  if (G_VALUE_HOLDS_ENUM (value))
    return g_strdup_printf ("%d", g_value_get_enum (value));
  if (G_VALUE_HOLDS_STRING (value))
    return g_value_dup_string (value);
  if (G_VALUE_HOLDS_BOXED (value) && !g_value_get_boxed (value))
    return NULL;
  if (GST_VALUE_HOLDS_ARRAY (value)) {
    GString *text = g_string_new (NULL);

    for (guint i = 0; i < gst_value_array_get_size (value); i++) {
      g_autofree gchar *entry =
          gst_value_serialize (gst_value_array_get_value (value, i));

      g_string_append_printf (text, "%s%s", i ? "," : "", entry);
    }
    return g_string_free (text, FALSE);
  }
  return gst_value_serialize (value);
}

static void
print_value (const gchar *subject, const gchar *prefix, const GValue *value)
{
  gboolean is_list = GST_VALUE_HOLDS_LIST (value);

  for (guint i = 0; i < (is_list ? gst_value_list_get_size (value) : 1); i++) {
    g_autofree gchar *text =
        to_text (is_list ? gst_value_list_get_value (value, i) : value);

    g_print ("%s\t%s%s\n", subject, prefix, text ? text : "NULL");
  }
}

static void
print_template (const gchar *element, GstStaticPadTemplate *template)
{
  g_autoptr (GstCaps) caps = gst_static_pad_template_get_caps (template);
  g_autofree gchar *pad =
      g_strdup_printf ("pad %s %s", element, template->name_template);

  g_print ("%s\tdirection=%d\n", pad, template->direction);
  g_print ("%s\tpresence=%d\n", pad, template->presence);
  if (gst_caps_is_any (caps))
    g_print ("%s\tANY\n", pad);
  for (guint i = 0; i < gst_caps_get_size (caps); i++) {
    const GstStructure *fields = gst_caps_get_structure (caps, i);
    g_autofree gchar *features =
        gst_caps_features_to_string (gst_caps_get_features (caps, i));
    g_autofree gchar *media = g_strdup_printf (
        g_str_equal (features, GST_CAPS_FEATURE_MEMORY_SYSTEM_MEMORY)
            ? "%s"
            : "%s(%s)",
        gst_structure_get_name (fields), features);

    g_print ("%s\t%s\n", pad, media);
    for (gint f = 0; f < gst_structure_n_fields (fields); f++) {
      const gchar *name = gst_structure_nth_field_name (fields, f);
      g_autofree gchar *subject = g_strjoin (" ", pad, media, name, NULL);

      print_value (subject, "", gst_structure_get_value (fields, name));
    }
  }
}

static void
print_range (const gchar *subject, GParamSpec *spec)
{
#define PRINT_RANGE(KIND, format)                                              \
  if (G_IS_PARAM_SPEC_##KIND (spec))                                           \
  g_print ("%s\trange=%" format "..%" format "\n", subject,                    \
      G_PARAM_SPEC_##KIND (spec)->minimum,                                     \
      G_PARAM_SPEC_##KIND (spec)->maximum)

  PRINT_RANGE (INT, "d");
  PRINT_RANGE (UINT, "u");
  PRINT_RANGE (INT64, G_GINT64_FORMAT);
  PRINT_RANGE (UINT64, G_GUINT64_FORMAT);
  PRINT_RANGE (FLOAT, "g");
  PRINT_RANGE (DOUBLE, "g");
  if (GST_IS_PARAM_SPEC_FRACTION (spec)) {
    const GstParamSpecFraction *range = GST_PARAM_SPEC_FRACTION (spec);

    g_print ("%s\trange=%d/%d..%d/%d\n", subject, range->min_num,
        range->min_den, range->max_num, range->max_den);
  }
}

static void
print_property (GObject *object, const gchar *owner, GParamSpec *spec)
{
  g_autofree gchar *subject =
      g_strjoin (" ", "property", owner, spec->name, NULL);
  g_auto (GValue) value = G_VALUE_INIT;

  g_print ("%s\t%s\n", subject, g_type_name (spec->value_type));
  if (spec->flags & G_PARAM_READABLE)
    g_print ("%s\treadable\n", subject);
  if (spec->flags & G_PARAM_WRITABLE)
    g_print ("%s\twritable\n", subject);
  if (spec->flags & GST_PARAM_CONTROLLABLE)
    g_print ("%s\tcontrollable\n", subject);
  if (spec->flags & GST_PARAM_MUTABLE_PLAYING)
    g_print ("%s\tmutable-playing\n", subject);
  /* A new element's value, which a subclass may set apart from the spec's. */
  if ((spec->flags & G_PARAM_READWRITE) == G_PARAM_READWRITE) {
    g_object_get_property (object, spec->name, &value);
    print_value (subject, "initially=", &value);
  }
  print_range (subject, spec);
  if (GST_IS_PARAM_SPEC_ARRAY_LIST (spec) &&
      GST_PARAM_SPEC_ARRAY_LIST (spec)->element_spec)
    print_range (subject, GST_PARAM_SPEC_ARRAY_LIST (spec)->element_spec);
  if (G_IS_PARAM_SPEC_ENUM (spec)) {
    for (const GEnumValue *each = G_PARAM_SPEC_ENUM (spec)->enum_class->values;
         each->value_nick; each++)
      g_print ("%s\t%s=%d\n", subject, each->value_nick, each->value);
  }
}

static void
print_element (GstElementFactory *factory)
{
  const gchar *name = GST_OBJECT_NAME (factory);
  g_autoptr (GstElement) element =
      gst_object_ref_sink (gst_element_factory_create (factory, NULL));
  g_autofree GParamSpec **specs =
      g_object_class_list_properties (G_OBJECT_GET_CLASS (element), NULL);

  for (guint i = 0; specs[i]; i++)
    if (specs[i]->owner_type != GST_TYPE_OBJECT)
      print_property (G_OBJECT (element), name, specs[i]);
  for (const GList *each =
           gst_element_factory_get_static_pad_templates (factory);
       each; each = each->next)
    print_template (name, each->data);
}

static void
print_features (void)
{
  GList *features =
      gst_registry_get_feature_list_by_plugin (gst_registry_get (), PLUGIN);

  for (GList *each = features; each; each = each->next) {
    const gchar *name = GST_OBJECT_NAME (each->data);

    g_print ("feature %s\t%s\n", name, G_OBJECT_TYPE_NAME (each->data));
    g_print ("feature %s\trank=%u\n", name,
        gst_plugin_feature_get_rank (each->data));
    if (GST_IS_ELEMENT_FACTORY (each->data))
      print_element (each->data);
  }
  gst_plugin_feature_list_free (features);
}

/* Prints what the library writes back for a field that it has read, in the
 * first of some formats to which the field applies. */
static void
print_caps_field (const gchar *name, const gchar *text)
{
  static const gchar *const formats[] = {
      "NV12", "HSV24", "RGBA32", "Y10", "Y10P"};
  g_autofree gchar *subject = g_strdup_printf ("caps %s=%s", name, text);

  for (guint i = 0; i < G_N_ELEMENTS (formats); i++) {
    g_autofree gchar *description =
        g_strdup_printf ("video/x-v4l2,format=%s,width=16,height=8,%s=%s",
            formats[i], name, text);
    g_autoptr (GstCaps) given = gst_caps_from_string (description);
    g_autoptr (GstV4l2PixInfo) info =
        gst_v4l2pix_info_new_from_caps (given, NULL);
    g_autoptr (GstCaps) written = info ? gst_v4l2pix_info_to_caps (info) : NULL;

    if (written)
      g_print ("%s\taccepted\n", subject);
    for (guint s = 0; written && s < gst_caps_get_size (written); s++) {
      const GstStructure *fields = gst_caps_get_structure (written, s);

      if (gst_structure_has_name (fields, "video/x-v4l2") &&
          gst_structure_has_field (fields, name)) {
        print_value (subject, "read=", gst_structure_get_value (fields, name));
        return;
      }
    }
  }
}

/* v4l2pixlabel has a property for each field of video/x-v4l2. */
static void
print_caps_fields (void)
{
  static const gchar *const samples[][2] = {{"framerate", "30/1"},
      {"pixel-aspect-ratio", "4/3"}, {"bytesperline", "64"},
      {"plane-strides", "<32,64>"}, {"plane-offsets", "<0,512>"},
      {"sizeimage", "1024"}, {"premultiplied-alpha", "true"},
      {"sample-shift", "6"}};
  g_autoptr (GstElement) label =
      gst_object_ref_sink (gst_element_factory_make ("v4l2pixlabel", NULL));
  g_autofree GParamSpec **specs =
      g_object_class_list_properties (G_OBJECT_GET_CLASS (label), NULL);

  for (guint i = 0; i < G_N_ELEMENTS (samples); i++)
    print_caps_field (samples[i][0], samples[i][1]);
  for (guint i = 0; specs[i]; i++) {
    if (!G_IS_PARAM_SPEC_ENUM (specs[i]))
      continue;
    for (const GEnumValue *each =
             G_PARAM_SPEC_ENUM (specs[i])->enum_class->values;
         each->value_nick; each++)
      print_caps_field (specs[i]->name, each->value_nick);
  }
}

/* The names that the library lists and finds again. */
static void
print_formats (void)
{
  guint count;
  g_autofree guint32 *fourccs = gst_v4l2pix_list_fourccs (&count);

  for (guint i = 0; i < count; i++) {
    const gchar *name = gst_v4l2pix_fourcc_get_name (fourccs[i]);

    g_print ("format %s\t0x%08x\n", name,
        gst_v4l2pix_fourcc_from_string (name, NULL));
  }
}

static void
print_stock_formats (void)
{
  g_autoptr (GEnumClass) formats = g_type_class_ref (GST_TYPE_VIDEO_FORMAT);

  for (gint i = GST_VIDEO_FORMAT_I420; i <= formats->maximum; i++) {
    const gchar *name = gst_video_format_to_string (i);

    if (name)
      g_print ("stock\t%s\n", name);
  }
}

int
main (int argc, char **argv)
{
  gst_init (&argc, &argv);
  print_features ();
  print_caps_fields ();
  print_formats ();
  print_stock_formats ();
  PRINT_ERROR_CODE (GST_V4L2PIX_ERROR_UNKNOWN_FORMAT);
  PRINT_ERROR_CODE (GST_V4L2PIX_ERROR_INVALID);
  PRINT_ERROR_CODE (GST_V4L2PIX_ERROR_TOO_LARGE);
  PRINT_ERROR_CODE (GST_V4L2PIX_ERROR_SHORT_FRAME);
  PRINT_ERROR_CODE (GST_V4L2PIX_ERROR_UNSUPPORTED);
  return 0;
}
