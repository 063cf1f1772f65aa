/* Every ORC kernel becomes native code, and its -dist copy is current.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#define ORC_ENABLE_UNSTABLE_API

#include <gst/check/gstcheck.h>
#include <orc/orc.h>
#include <orc/orcbytecode.h>
#include <orc/orcparse.h>

#include "kernels/kernels.h"

static gchar *
read_file (const gchar *stem, const gchar *ending)
{
  g_autofree gchar *path = g_strconcat (ORC_FOLDER "/", stem, ending, NULL);
  gchar *text;

  fail_unless (g_file_get_contents (path, &text, NULL, NULL), "no %s", path);
  return text;
}

/* Never freed: under qemu, code compiled where freed code was runs as the old. */
static GPtrArray *volatile kept;

static void
for_each_program (void (*check) (OrcProgram *program, const gchar *stem))
{
  g_autoptr (GDir) folder = g_dir_open (ORC_FOLDER, 0, NULL);
  const gchar *name;

  orc_init ();
  kept = kept ? kept : g_ptr_array_new ();
  while ((name = g_dir_read_name (folder))) {
    g_autofree gchar *stem = g_strndup (name, strcspn (name, "."));
    g_autofree gchar *source = NULL;
    OrcProgram **programs;
    gint count;

    if (!g_str_has_suffix (name, ".orc"))
      continue;
    source = read_file (stem, ".orc");
    count = orc_parse (source, &programs);
    g_ptr_array_add (kept, programs);
    fail_unless (count > 0, "%s has no program", name);
    for (gint i = 0; i < count; i++)
      check (programs[i], stem);
  }
  fail_if (kept->len == 0);
}

static void
check_compiles (OrcProgram *program, const gchar *stem)
{
  OrcCompileResult result = orc_program_compile (program);

  fail_unless (ORC_COMPILE_RESULT_IS_SUCCESSFUL (result),
      "%s does not compile for %s: %s", orc_program_get_name (program),
      orc_target_get_name (orc_target_get_default ()),
      orc_program_get_error (program));
}

GST_START_TEST (test_every_kernel_compiles)
{
  fail_unless (v4l2pix_orc_generates_code ());
  for_each_program (check_compiles);
}
GST_END_TEST;

/* The copy holds each program as a list of numbers. */
static void
check_copy (OrcProgram *program, const gchar *stem)
{
  g_autofree gchar *copy = read_file (stem, "-dist.c");
  g_auto (GStrv) words = g_strsplit_set (copy, " \n", 0);
  g_autofree gchar *dense = g_strjoinv ("", words);
  g_autoptr (GString) wanted = g_string_new ("{");
  OrcBytecode *code = orc_bytecode_from_program (program);

  for (gint i = 0; i < code->length; i++)
    g_string_append_printf (wanted, "%d,", code->bytecode[i]);
  orc_bytecode_free (code);
  fail_unless (strstr (dense, wanted->str) != NULL,
      "%s-dist.c is stale at %s; run `ninja update-orc-dist`", stem,
      orc_program_get_name (program));
}

GST_START_TEST (test_dist_copies_are_current)
{
  for_each_program (check_copy);
}
GST_END_TEST;

static gboolean
expects_native_code (void)
{
#if defined(__x86_64__) || defined(__aarch64__) || defined(__arm__)
  return !g_getenv ("ORC_CODE");
#else
  return FALSE;
#endif
}

static Suite *
orc_suite (void)
{
  Suite *suite = suite_create ("orc");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  if (expects_native_code ())
    tcase_add_test (tcase, test_every_kernel_compiles);
  tcase_add_test (tcase, test_dist_copies_are_current);
  return suite;
}

GST_CHECK_MAIN (orc);
