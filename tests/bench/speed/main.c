/* The speed benchmark: prints its tables, and can put them into the manual.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <gst/gst.h>
#include <string.h>

#include "parts.h"

static void
append_machine (GString *page)
{
  g_autofree gchar *info = NULL;
  g_autofree gchar *version = gst_version_string ();
  const gchar *model = g_file_get_contents ("/proc/cpuinfo", &info, NULL, NULL)
      ? strstr (info, "model name")
      : NULL;

  model = model && strstr (model, ": ") ? strstr (model, ": ") + 2
                                        : "an unnamed processor";
  g_string_append_printf (page, "Measured on %.*s, %u cores, %s.\n\n",
      (gint) strcspn (model, "\n"), model, g_get_num_processors (), version);
}

static void
save (const gchar *folder, const gchar *name, const gchar *text)
{
  g_autofree gchar *path = g_build_filename (folder, name, NULL);
  g_autoptr (GError) error = NULL;

  if (!g_file_set_contents (path, text, -1, &error))
    g_error ("%s", error->message);
}

/* Replaces what stands between the part's two marks. */
static void
update_page (const gchar *folder, const gchar *part, const gchar *tables)
{
  g_autofree gchar *path = g_build_filename (folder, "performance.md", NULL);
  g_autofree gchar *mark = g_strdup_printf ("<!-- %s -->\n", part);
  g_autofree gchar *old = NULL;
  g_autofree gchar *fresh = NULL;
  g_auto (GStrv) pieces = NULL;

  if (g_file_get_contents (path, &old, NULL, NULL))
    pieces = g_strsplit (old, mark, 0);
  if (!pieces || g_strv_length (pieces) != 3)
    g_error ("%s needs two lines %s", path, mark);
  fresh = g_strconcat (pieces[0], mark, tables, mark, pieces[2], NULL);
  save (folder, "performance.md", fresh);
}

int
main (int argc, char **argv)
{
  g_autoptr (GString) page = g_string_new (NULL);
  g_autoptr (GString) chart = g_string_new (NULL);
  const gchar *docs = g_getenv ("V4L2PIX_BENCH_DOCS");
  const gchar *part, *filter;

  gst_init (&argc, &argv);
  part = argc > 1 ? argv[1] : "";
  filter = argc > 2 ? argv[2] : "";
  if (g_str_equal (part, "race")) {
    append_machine (page);
    measure_race (page, chart, filter);
    save (docs ? docs : ".", "performance.svg", chart->str);
  } else if (g_str_equal (part, "pairs")) {
    measure_pairs (page, filter);
  } else if (g_str_equal (part, "scaling")) {
    measure_scaling (page);
  } else {
    g_printerr (
        "usage: %s race|pairs|scaling [PART-OF-A-NAME]\nV4L2PIX_BENCH_DOCS "
        "names a docs folder to update.\n",
        argv[0]);
    return 2;
  }
  g_print ("%s", page->str);
  if (docs)
    update_page (docs, part, page->str);
  return 0;
}
