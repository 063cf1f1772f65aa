/* The v4l2pix command: picks the subcommand and reports its errors.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <gst/gst.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tool/command.h"
#include "tool/console.h"

#define EXIT_USAGE 2

static const V4l2PixCommand *const commands[] = {&v4l2pix_convert_command,
    &v4l2pix_guess_command, &v4l2pix_formats_command, &v4l2pix_info_command};

static void
print_overview (FILE *stream)
{
  fprintf (stream,
      "Usage: v4l2pix COMMAND [OPTION...]\n\n"
      "Opens raw dumps of V4L2 frames.\n\nCommands:\n");
  for (guint i = 0; i < G_N_ELEMENTS (commands); i++)
    fprintf (stream, "  %-8s %-7s %s\n", commands[i]->name,
        commands[i]->operands, commands[i]->summary);
  fprintf (stream,
      "\n`v4l2pix COMMAND --help` lists its options; --version gives the "
      "version.\n\n"
      "Example:\n"
      "  v4l2pix convert --format SRGGB10P --size 4056x3040 dump.raw "
      "out.png\n");
}

static gboolean
run_command (const V4l2PixCommand *command, gchar **argv, GError **error)
{
  g_autoptr (V4l2PixArgs) args = v4l2pix_args_new ();
  const gchar *extra;

  v4l2pix_args_add_heading (args, "Options");
  v4l2pix_args_add (args, "help", NULL, "Show this text");
  command->add_options (args);
  if (!v4l2pix_args_parse (args, argv, error))
    return FALSE;

  if (v4l2pix_args_get (args, "help")) {
    printf ("Usage: v4l2pix %s [OPTION...] %s\n\n%s.\n", command->name,
        command->operands, command->summary);
    v4l2pix_args_print_options (args);
    return TRUE;
  }
  extra = v4l2pix_args_operand (args, command->max_operands);
  if (extra)
    return v4l2pix_usage_error (error, "%s takes %s, so '%s' is one too many",
        command->name, command->operands, extra);
  if (command->min_operands > 0 &&
      !v4l2pix_args_operand (args, command->min_operands - 1))
    return v4l2pix_usage_error (
        error, "%s needs %s", command->name, command->operands);
  return command->run (args, error);
}

static const V4l2PixCommand *
find_command (const gchar *name)
{
  for (guint i = 0; i < G_N_ELEMENTS (commands); i++) {
    if (strcmp (commands[i]->name, name) == 0)
      return commands[i];
  }
  return NULL;
}

static gboolean
run_without_command (const gchar *word, GError **error)
{
  if (strcmp (word, "--version") == 0)
    printf ("v4l2pix %s\n", VERSION);
  else if (g_strv_contains (
               (const gchar *[]){"--help", "-h", "help", NULL}, word))
    print_overview (stdout);
  else
    return v4l2pix_usage_error (error,
        "unknown command '%s'; there are convert, guess, formats and info",
        word);
  return TRUE;
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  const V4l2PixCommand *command;
  gboolean done;

  if (argc < 2) {
    print_overview (stderr);
    return EXIT_USAGE;
  }
  /* All that is needed is linked in, so there is no plugin to scan for. */
  g_setenv ("GST_REGISTRY_DISABLE", "yes", TRUE);
  gst_init (NULL, NULL);
  /* Exceeding the file-size limit then fails the write instead of killing
   * us. */
  signal (SIGXFSZ, SIG_IGN);

  command = find_command (argv[1]);
  done = command ? run_command (command, argv + 1, &error)
                 : run_without_command (argv[1], &error);
  v4l2pix_progress_clear ();
  if (done && (fflush (stdout) != 0 || ferror (stdout)))
    done = v4l2pix_file_error (&error, "write", "standard output");
  if (done)
    return EXIT_SUCCESS;

  v4l2pix_note ("%s", error->message);
  if (error->domain != G_OPTION_ERROR)
    return EXIT_FAILURE;
  fprintf (stderr, "See `v4l2pix %s%s--help`.\n", command ? command->name : "",
      command ? " " : "");
  return EXIT_USAGE;
}
