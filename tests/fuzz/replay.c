/* Runs a fuzz target on a folder of kept inputs, without libFuzzer.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "fuzz.h"

static void
replay (const gchar *folder, const gchar *name)
{
  g_autofree gchar *path = g_build_filename (folder, name, NULL);
  g_autofree gchar *bytes = NULL;
  g_autoptr (GError) error = NULL;
  gsize size;

  g_printerr ("%s\n", path);
  if (!g_file_get_contents (path, &bytes, &size, &error))
    g_error ("%s", error->message);
  LLVMFuzzerTestOneInput ((const guint8 *) bytes, size);
}

int
main (int argc, char **argv)
{
  g_autoptr (GDir) folder = argc == 2 ? g_dir_open (argv[1], 0, NULL) : NULL;
  const gchar *name = folder ? g_dir_read_name (folder) : NULL;

  if (!name) {
    g_printerr ("usage: %s FOLDER, which must hold some inputs\n", argv[0]);
    return 2;
  }

  LLVMFuzzerInitialize (&argc, &argv);
  for (; name; name = g_dir_read_name (folder))
    replay (argv[1], name);
  return 0;
}
