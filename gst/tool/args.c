/* A command's options and operands.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/args.h"

#include <stdio.h>
#include <string.h>

#include "caps/value-text.h"

#define HELP_INDENT 6
#define HELP_WIDTH 79

typedef struct
{
  /* A heading has only a description. */
  gchar *name, *placeholder, *description;
  /* NULL unless the option was given. */
  gchar *value;
} Option;

struct _V4l2PixArgs
{
  GPtrArray *options;
  /* NULL if there are none. */
  gchar **operands;
};

gboolean
v4l2pix_usage_error (GError **error, const gchar *format, ...)
{
  va_list values;

  va_start (values, format);
  g_propagate_error (error,
      g_error_new_valist (
          G_OPTION_ERROR, G_OPTION_ERROR_FAILED, format, values));
  va_end (values);
  return FALSE;
}

static void
free_option (gpointer data)
{
  Option *option = data;

  g_free (option->name);
  g_free (option->placeholder);
  g_free (option->description);
  g_free (option->value);
  g_free (option);
}

V4l2PixArgs *
v4l2pix_args_new (void)
{
  V4l2PixArgs *args = g_new0 (V4l2PixArgs, 1);

  args->options = g_ptr_array_new_with_free_func (free_option);
  return args;
}

void
v4l2pix_args_free (V4l2PixArgs *args)
{
  g_ptr_array_unref (args->options);
  g_strfreev (args->operands);
  g_free (args);
}

void
v4l2pix_args_add (V4l2PixArgs *args, const gchar *name,
    const gchar *placeholder, const gchar *description)
{
  Option *option = g_new (Option, 1);

  *option =
      (Option){g_strdup (name), g_strdup (placeholder), g_strdup (description)};
  g_ptr_array_add (args->options, option);
}

void
v4l2pix_args_add_heading (V4l2PixArgs *args, const gchar *heading)
{
  v4l2pix_args_add (args, NULL, NULL, heading);
}

gchar *
v4l2pix_join_choices (const GEnumValue *choices)
{
  GString *text = g_string_new (choices->value_nick);

  while ((++choices)->value_nick)
    g_string_append_printf (text, "|%s", choices->value_nick);
  return g_string_free (text, FALSE);
}

static Option *
find_option (const V4l2PixArgs *args, const gchar *name)
{
  for (guint i = 0; i < args->options->len; i++) {
    Option *option = args->options->pdata[i];

    if (g_strcmp0 (option->name, name) == 0)
      return option;
  }
  return NULL;
}

/* Rewrites the options in @argv as GOptionContext needs them. It has no aliases,
 * so underscores become hyphens. Its booleans take no value, and an optional
 * value would swallow the next operand, so a bare --flag becomes --flag=true. */
static gboolean
normalize_options (const V4l2PixArgs *args, gchar **argv, GError **error)
{
  for (guint i = 1; argv[i] && strcmp (argv[i], "--") != 0; i++) {
    const gchar *word = strcmp (argv[i], "-h") == 0 ? "--help" : argv[i];
    const gchar *value = word + strcspn (word, "=");
    g_autofree gchar *name = g_strndup (word, value - word);
    const Option *option = NULL;
    gchar *normalized;

    if (word[0] != '-' || word[1] == '\0')
      continue;
    if (g_str_has_prefix (name, "--"))
      option = find_option (args, g_strdelimit (name + 2, "_", '-'));
    if (!option)
      return v4l2pix_usage_error (error, "unknown option %s", name);
    if (!*value && !option->placeholder)
      value = "=true";
    if (!*value && !argv[i + 1])
      return v4l2pix_usage_error (
          error, "%s needs a value: %s", name, option->placeholder);

    normalized = g_strconcat (name, value, NULL);
    g_free (argv[i]);
    argv[i] = normalized;
    /* The next word is this option's value, whatever it looks like. */
    if (!strchr (normalized, '='))
      i++;
  }
  return TRUE;
}

/* Every value is declared as a file name, which keeps its bytes whatever the
 * locale is. */
static void
add_entry (GOptionContext *context, const gchar *name, GOptionArg type,
    gpointer destination)
{
  const GOptionEntry entries[] = {
      {.long_name = name, .arg = type, .arg_data = destination}, {NULL}};

  g_option_context_add_main_entries (context, entries, NULL);
}

gboolean
v4l2pix_args_parse (V4l2PixArgs *args, gchar **argv, GError **error)
{
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  g_auto (GStrv) words = g_strdupv (argv);

  /* GLib's help does not wrap, and lists of choices make it very wide. */
  g_option_context_set_help_enabled (context, FALSE);
  for (guint i = 0; i < args->options->len; i++) {
    Option *option = args->options->pdata[i];

    if (option->name)
      add_entry (context, option->name, G_OPTION_ARG_FILENAME, &option->value);
  }
  add_entry (context, G_OPTION_REMAINING, G_OPTION_ARG_FILENAME_ARRAY,
      &args->operands);
  return normalize_options (args, words, error) &&
      g_option_context_parse_strv (context, &words, error);
}

static void
print_wrapped (const gchar *text)
{
  g_auto (GStrv) words = g_strsplit (text, " ", -1);
  gsize column = HELP_WIDTH;

  for (guint i = 0; words[i]; i++) {
    if (column + 1 + strlen (words[i]) > HELP_WIDTH)
      column = printf ("\n%*s%s", HELP_INDENT, "", words[i]) - 1;
    else
      column += printf (" %s", words[i]);
  }
  printf ("\n");
}

void
v4l2pix_args_print_options (const V4l2PixArgs *args)
{
  for (guint i = 0; i < args->options->len; i++) {
    const Option *option = args->options->pdata[i];

    if (!option->name) {
      printf ("\n%s:\n", option->description);
      continue;
    }
    printf ("  --%s", option->name);
    if (option->placeholder)
      printf (" %s", option->placeholder);
    print_wrapped (option->description);
  }
}

const gchar *
v4l2pix_args_get (const V4l2PixArgs *args, const gchar *name)
{
  const Option *option = find_option (args, name);

  return option ? option->value : NULL;
}

const gchar *
v4l2pix_args_operand (const V4l2PixArgs *args, guint index)
{
  if (!args->operands || index >= g_strv_length (args->operands))
    return NULL;
  return args->operands[index];
}

gboolean
v4l2pix_args_get_flag (
    const V4l2PixArgs *args, const gchar *name, gboolean *value, GError **error)
{
  static const gchar *const words[] = {"false", "true", "no", "yes", "0", "1"};
  const gchar *text = v4l2pix_args_get (args, name);

  if (!text)
    return TRUE;
  for (guint i = 0; i < G_N_ELEMENTS (words); i++) {
    if (g_ascii_strcasecmp (text, words[i]) == 0) {
      *value = i % 2 == 1;
      return TRUE;
    }
  }
  return v4l2pix_usage_error (
      error, "--%s is true or false, not '%s'", name, text);
}

gboolean
v4l2pix_args_get_count (
    const V4l2PixArgs *args, const gchar *name, gint64 *value, GError **error)
{
  const gchar *text = v4l2pix_args_get (args, name);

  if (text && (!v4l2pix_parse_int64 (text, value) || *value < 0))
    return v4l2pix_usage_error (
        error, "--%s takes a whole number from 0 up, not '%s'", name, text);
  return TRUE;
}
