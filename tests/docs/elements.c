/* Writes the element reference from the plugin, or checks that it is current.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* Only what this project decides goes in, so that the page is the same with
 * every GStreamer: no inherited properties, and no lists of stock formats. */

#include <gst/gst.h>
#include <string.h>

#include "elements/common/format-properties.h"
#include "elements/parse/gstv4l2pixparse.h"

GST_PLUGIN_STATIC_DECLARE (v4l2pix);

static const gchar introduction[] =
    "# Elements\n\n"
    "<!-- Generated from the plugin by `ninja update-elements-doc`. -->\n\n"
    "The pads and properties of each element. [formats.md](formats.md) lists "
    "the formats, and\n[caps.md](caps.md) explains the caps. `gst-inspect-1.0 "
    "ELEMENT` adds the inherited properties,\nand says which can be changed "
    "while playing.\n";

static gint
compare_features (gconstpointer a, gconstpointer b)
{
  return strcmp (GST_OBJECT_NAME (a), GST_OBJECT_NAME (b));
}

static gint
compare_templates (gconstpointer a, gconstpointer b)
{
  return strcmp (((const GstStaticPadTemplate *) a)->name_template,
      ((const GstStaticPadTemplate *) b)->name_template);
}

/* In the order in which they were installed. */
static gint
compare_properties (gconstpointer a, gconstpointer b)
{
  return (gint) (*(GParamSpec *const *) a)->param_id -
      (gint) (*(GParamSpec *const *) b)->param_id;
}

static void
append_pad (GString *page, GstStaticPadTemplate *template)
{
  g_autoptr (GstCaps) caps = gst_static_pad_template_get_caps (template);
  g_autoptr (GHashTable) set = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GList) names = NULL;

  for (guint i = 0; i < gst_caps_get_size (caps); i++)
    g_hash_table_add (set,
        (gpointer) gst_structure_get_name (gst_caps_get_structure (caps, i)));
  names = g_list_sort (g_hash_table_get_keys (set), (GCompareFunc) strcmp);

  g_string_append_printf (page, "| `%s` | %s | %s", template->name_template,
      template->presence == GST_PAD_ALWAYS ? "always" : "when needed",
      gst_caps_is_any (caps) ? "any" : "");
  for (GList *link = names; link; link = link->next)
    g_string_append_printf (
        page, "%s`%s`", link->prev ? ", " : "", (const gchar *) link->data);
  g_string_append (page, " |\n");
}

static void
append_range (GString *page, gdouble least, gdouble most, gdouble usual)
{
  if (least <= -G_MAXINT)
    g_string_append_printf (page, "integer | %.15g", usual);
  else if (most >= G_MAXINT)
    g_string_append_printf (page, "%.15g or more | %.15g", least, usual);
  else
    g_string_append_printf (page, "%.15g to %.15g | %.15g", least, most, usual);
}

static void
append_choices (GString *page, const GParamSpecEnum *spec)
{
  for (guint i = 0; i < spec->enum_class->n_values; i++)
    g_string_append_printf (page, "%s`%s`: %s", i > 0 ? "<br>" : "",
        spec->enum_class->values[i].value_nick,
        spec->enum_class->values[i].value_name);
  g_string_append_printf (page, " | `%s`",
      g_enum_get_value (spec->enum_class, spec->default_value)->value_nick);
}

#define APPEND_RANGE(page, spec)                                               \
  append_range (page, (gdouble) (spec)->minimum, (gdouble) (spec)->maximum,    \
      (gdouble) (spec)->default_value)

/* Fills two cells: the values, and the default. */
static void
append_values (GString *page, GParamSpec *spec)
{
  if (G_IS_PARAM_SPEC_ENUM (spec))
    append_choices (page, G_PARAM_SPEC_ENUM (spec));
  else if (G_IS_PARAM_SPEC_INT (spec))
    APPEND_RANGE (page, G_PARAM_SPEC_INT (spec));
  else if (G_IS_PARAM_SPEC_UINT (spec))
    APPEND_RANGE (page, G_PARAM_SPEC_UINT (spec));
  else if (G_IS_PARAM_SPEC_UINT64 (spec))
    APPEND_RANGE (page, G_PARAM_SPEC_UINT64 (spec));
  else if (G_IS_PARAM_SPEC_DOUBLE (spec))
    APPEND_RANGE (page, G_PARAM_SPEC_DOUBLE (spec));
  else if (G_IS_PARAM_SPEC_BOOLEAN (spec))
    g_string_append_printf (page, "boolean | %s",
        G_PARAM_SPEC_BOOLEAN (spec)->default_value ? "true" : "false");
  else if (G_IS_PARAM_SPEC_STRING (spec) &&
      G_PARAM_SPEC_STRING (spec)->default_value &&
      *G_PARAM_SPEC_STRING (spec)->default_value)
    g_string_append_printf (
        page, "string | `%s`", G_PARAM_SPEC_STRING (spec)->default_value);
  else if (G_IS_PARAM_SPEC_STRING (spec))
    g_string_append (page, "string |");
  else if (GST_IS_PARAM_SPEC_FRACTION (spec))
    g_string_append_printf (page, "fraction | %d/%d",
        GST_PARAM_SPEC_FRACTION (spec)->def_num,
        GST_PARAM_SPEC_FRACTION (spec)->def_den);
  else if (GST_IS_PARAM_SPEC_ARRAY_LIST (spec))
    g_string_append (page, "array |");
  else
    g_string_append_printf (page, "%s |", g_type_name (spec->value_type));
}

static void
append_table (GString *page, const GPtrArray *specs)
{
  if (specs->len > 0)
    g_string_append (page,
        "\n| Property | Meaning | Values | Default |\n|---|---|---|---|\n");
  for (guint i = 0; i < specs->len; i++) {
    GParamSpec *spec = specs->pdata[i];

    g_string_append_printf (page, "| `%s`%s | %s | ", spec->name,
        spec->flags & G_PARAM_WRITABLE ? "" : " (read-only)",
        g_param_spec_get_blurb (spec));
    append_values (page, spec);
    g_string_append (page, " |\n");
  }
}

/* Those that @type itself has, either the labelling ones or the others. */
static GPtrArray *
list_properties (GType type, gboolean labelling)
{
  g_autofree GParamSpec **all =
      g_object_class_list_properties (g_type_class_ref (type), NULL);
  GPtrArray *specs = g_ptr_array_new ();

  for (guint i = 0; all[i]; i++) {
    if (all[i]->owner_type == type &&
        labelling ==
            (all[i]->param_id >= GST_V4L2PIX_FORMAT_PROPERTIES_FIRST_ID))
      g_ptr_array_add (specs, all[i]);
  }
  g_ptr_array_sort (specs, compare_properties);
  return specs;
}

static void
append_properties (GString *page, GType type)
{
  g_autoptr (GPtrArray) own = list_properties (type, FALSE);
  g_autoptr (GPtrArray) shared = list_properties (type, TRUE);

  if (shared->len > 0)
    g_string_append (
        page, "\nIt has the [labelling properties](#labelling-properties).\n");
  append_table (page, own);
}

static void
append_element (GString *page, GstElementFactory *factory)
{
  g_autoptr (GList) templates = g_list_sort (
      g_list_copy (
          (GList *) gst_element_factory_get_static_pad_templates (factory)),
      compare_templates);

  g_string_append_printf (page,
      "\n## %s\n\n%s.\n\nClass `%s`, rank %u.\n\n"
      "| Pad | Present | Media types |\n|---|---|---|\n",
      GST_OBJECT_NAME (factory),
      gst_element_factory_get_metadata (
          factory, GST_ELEMENT_METADATA_DESCRIPTION),
      gst_element_factory_get_metadata (factory, GST_ELEMENT_METADATA_KLASS),
      gst_plugin_feature_get_rank (GST_PLUGIN_FEATURE (factory)));
  for (GList *link = templates; link; link = link->next)
    append_pad (page, link->data);
  append_properties (page, gst_element_factory_get_element_type (factory));
}

static gchar *
make_page (void)
{
  GString *page = g_string_new (introduction);
  g_autoptr (GPtrArray) labelling =
      list_properties (GST_TYPE_V4L2PIX_PARSE, TRUE);
  GList *features = g_list_sort (
      gst_registry_get_feature_list_by_plugin (gst_registry_get (), "v4l2pix"),
      compare_features);

  for (GList *link = features; link; link = link->next) {
    if (GST_IS_ELEMENT_FACTORY (link->data))
      append_element (page, link->data);
  }
  gst_plugin_feature_list_free (features);
  g_string_append (page, "\n## Labelling properties\n");
  append_table (page, labelling);
  return g_string_free (page, FALSE);
}

int
main (int argc, char **argv)
{
  g_autofree gchar *page = NULL, *current = NULL;

  if (argc != 3) {
    g_printerr ("usage: %s check|update FILE\n", argv[0]);
    return 2;
  }
  g_setenv ("GST_REGISTRY_DISABLE", "yes", TRUE);
  gst_init (NULL, NULL);
  GST_PLUGIN_STATIC_REGISTER (v4l2pix);
  page = make_page ();

  if (strcmp (argv[1], "update") == 0)
    return !g_file_set_contents (argv[2], page, -1, NULL);
  if (g_file_get_contents (argv[2], &current, NULL, NULL) &&
      strcmp (current, page) == 0)
    return 0;
  g_printerr ("%s is stale; run `ninja update-elements-doc`\n", argv[2]);
  return 1;
}
