/* Finds the black level, matrices and white-balance curve in a tuning file.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/tuning/parser.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

#include "engine/settings.h"
#include "format/error.h"

#define LEAST_TEMPERATURE 1
#define MOST_TEMPERATURE 100000
#define MOST_MATRIX_ENTRY 16
/* Until 2024, rkisp1's files counted black in 12 bits and not in 16. No sensor's
 * pedestal lies on the wrong side of this in either. */
#define LEAST_16_BIT_BLACK 512

typedef struct
{
  yaml_document_t document;
  V4l2PixTuning *tuning;
  /* For messages: the algorithm that is being read. */
  const gchar *algorithm;
  GError **error;
} Parser;

G_GNUC_PRINTF (4, 5)
static gboolean
fail (Parser *parser, const yaml_node_t *node, const gchar *key,
    const gchar *format, ...)
{
  g_autofree gchar *problem = NULL;
  va_list args;

  va_start (args, format);
  problem = g_strdup_vprintf (format, args);
  va_end (args);
  return v4l2pix_fail (parser->error, V4L2PIX_ERROR_INVALID,
      "line %" G_GSIZE_FORMAT ": '%s'%s%s %s",
      (gsize) node->start_mark.line + 1, key, parser->algorithm ? " of " : "",
      parser->algorithm ? parser->algorithm : "", problem);
}

static const gchar *
text_of (const yaml_node_t *node)
{
  return node && node->type == YAML_SCALAR_NODE
      ? (const gchar *) node->data.scalar.value
      : NULL;
}

/* The value of @key, or NULL if there is none or @node is not a mapping. */
static yaml_node_t *
find (Parser *parser, const yaml_node_t *node, const gchar *key)
{
  if (node->type != YAML_MAPPING_NODE)
    return NULL;
  for (const yaml_node_pair_t *pair = node->data.mapping.pairs.start;
       pair < node->data.mapping.pairs.top; pair++) {
    if (g_strcmp0 (key,
            text_of (yaml_document_get_node (&parser->document, pair->key))) ==
        0)
      return yaml_document_get_node (&parser->document, pair->value);
  }
  return NULL;
}

static yaml_node_t *
require (Parser *parser, const yaml_node_t *node, const gchar *key)
{
  yaml_node_t *value = find (parser, node, key);

  if (!value)
    fail (parser, node, key, "is missing");
  return value;
}

/* 0 for anything but a list. */
static guint
length_of (const yaml_node_t *node)
{
  return node->type == YAML_SEQUENCE_NODE
      ? node->data.sequence.items.top - node->data.sequence.items.start
      : 0;
}

static yaml_node_t *
item_of (Parser *parser, const yaml_node_t *list, guint index)
{
  return yaml_document_get_node (
      &parser->document, list->data.sequence.items.start[index]);
}

static gboolean
read_number (Parser *parser, const yaml_node_t *node, const gchar *key,
    gdouble least, gdouble most, gdouble *number)
{
  const gchar *text = text_of (node);
  gchar *end = NULL;

  if (!text)
    return fail (
        parser, node, key, "has a list or mapping where a number belongs");
  *number = g_ascii_strtod (text, &end);
  if (end == text || *end || !(*number >= least && *number <= most))
    return fail (parser, node, key,
        "has '%s' where a number from %g to %g belongs", text, least, most);
  return TRUE;
}

/* Leaves @number alone if @key is absent. */
static gboolean
read_optional (Parser *parser, const yaml_node_t *node, const gchar *key,
    gdouble least, gdouble most, gdouble *number)
{
  const yaml_node_t *value = find (parser, node, key);

  return !value || read_number (parser, value, key, least, most, number);
}

static gboolean
read_numbers (Parser *parser, const yaml_node_t *node, const gchar *key,
    gdouble least, gdouble most, guint count, gdouble *numbers)
{
  const yaml_node_t *list = require (parser, node, key);

  if (!list)
    return FALSE;
  if (length_of (list) != count)
    return fail (parser, list, key, "must be a list of %u numbers, but has %u",
        count, length_of (list));
  for (guint i = 0; i < count; i++) {
    if (!read_number (
            parser, item_of (parser, list, i), key, least, most, &numbers[i]))
      return FALSE;
  }
  return TRUE;
}

static gboolean
read_temperature (Parser *parser, const yaml_node_t *entry, gdouble *kelvin)
{
  const yaml_node_t *value = require (parser, entry, "ct");

  return value &&
      read_number (
          parser, value, "ct", LEAST_TEMPERATURE, MOST_TEMPERATURE, kelvin);
}

static gboolean
check_points (
    Parser *parser, const yaml_node_t *list, const gchar *key, guint count)
{
  return (count > 0 && count <= V4L2PIX_MAX_TUNING_POINTS) ||
      fail (parser, list, key,
          "must be a list of 1 to %u colour temperatures, but has %u",
          V4L2PIX_MAX_TUNING_POINTS, count);
}

/* The mean of a level for each site, since one black level serves them all.
 * Sites that are absent have @usual, unless that is negative. */
static gboolean
read_site_levels (Parser *parser, const yaml_node_t *node,
    const gchar *const keys[4], gdouble usual, gdouble scale)
{
  gdouble sum = 0;
  gboolean any = usual >= 0;

  for (guint i = 0; i < 4; i++)
    any |= find (parser, node, keys[i]) != NULL;
  for (guint i = 0; any && i < 4; i++) {
    gdouble level = usual;

    if ((usual < 0 && !require (parser, node, keys[i])) ||
        !read_optional (parser, node, keys[i], 0, 32768 * scale, &level))
      return FALSE;
    sum += level;
  }
  if (any) {
    parser->tuning->has_black_level = TRUE;
    parser->tuning->black_level = sum / 4 / scale;
  }
  return TRUE;
}

static gboolean
read_rpi_black (Parser *parser, const yaml_node_t *node)
{
  /* libcamera's default. */
  gdouble level = 4096;

  return read_optional (parser, node, "black_level", 0, 32768, &level) &&
      read_site_levels (parser, node,
          (const gchar *[]){"black_level_r", "black_level_g", "black_level_g",
              "black_level_b"},
          level, 1);
}

static gboolean
read_simple_black (Parser *parser, const yaml_node_t *node)
{
  static const gchar *const keys[] = {
      "blackLevel", "blackLevel", "blackLevel", "blackLevel"};

  return read_site_levels (parser, node, keys, -1, 1);
}

/* rkisp1 names the colours. Mali-C55 names the positions, and has 20 bits. */
static gboolean
read_isp_black (Parser *parser, const yaml_node_t *node)
{
  if (!read_site_levels (
          parser, node, (const gchar *[]){"R", "Gr", "Gb", "B"}, -1, 1))
    return FALSE;
  if (parser->tuning->black_level < LEAST_16_BIT_BLACK)
    parser->tuning->black_level *= 16;
  return read_site_levels (parser, node,
      (const gchar *[]){"offset00", "offset01", "offset10", "offset11"}, -1,
      16);
}

static gboolean
read_matrices (Parser *parser, const yaml_node_t *node)
{
  V4l2PixTuning *tuning = parser->tuning;
  const yaml_node_t *list = require (parser, node, "ccms");

  if (!list || !check_points (parser, list, "ccms", length_of (list)))
    return FALSE;
  tuning->n_matrices = length_of (list);
  for (guint i = 0; i < tuning->n_matrices; i++) {
    const yaml_node_t *entry = item_of (parser, list, i);
    gdouble numbers[9];

    if (!read_temperature (parser, entry, &tuning->matrices[i].temperature) ||
        !read_numbers (parser, entry, "ccm", -MOST_MATRIX_ENTRY,
            MOST_MATRIX_ENTRY, 9, numbers))
      return FALSE;
    memcpy (tuning->matrices[i].matrix.at, numbers, sizeof (numbers));
  }
  return TRUE;
}

/* Each point is a temperature, R / G and B / G. */
static gboolean
read_rpi_curve (Parser *parser, const yaml_node_t *node)
{
  const gchar *const key = "ct_curve";
  const yaml_node_t *list = find (parser, node, key);
  const gdouble most = V4L2PIX_MAX_GAIN, least = 1 / most;
  gdouble red_factor = 1, blue_factor = 1;

  if (!list)
    return TRUE;
  if (length_of (list) % 3 != 0)
    return fail (parser, list, key,
        "must have 3 numbers for each colour temperature, but has %u in all",
        length_of (list));
  if (!check_points (parser, list, key, length_of (list) / 3) ||
      !read_optional (
          parser, node, "sensitivity_r", least, most, &red_factor) ||
      !read_optional (parser, node, "sensitivity_b", least, most, &blue_factor))
    return FALSE;
  parser->tuning->n_lights = length_of (list) / 3;
  for (guint i = 0; i < parser->tuning->n_lights; i++) {
    V4l2PixLight *light = &parser->tuning->lights[i];
    gdouble red = 1, blue = 1;

    if (!read_number (parser, item_of (parser, list, 3 * i), key,
            LEAST_TEMPERATURE, MOST_TEMPERATURE, &light->temperature) ||
        !read_number (parser, item_of (parser, list, 3 * i + 1), key, least,
            most, &red) ||
        !read_number (
            parser, item_of (parser, list, 3 * i + 2), key, least, most, &blue))
      return FALSE;
    light->color =
        v4l2pix_chromaticity_from_gains (red_factor / red, blue_factor / blue);
  }
  return TRUE;
}

static gboolean
read_gains_curve (Parser *parser, const yaml_node_t *node)
{
  const yaml_node_t *list = find (parser, node, "colourGains");

  if (!list)
    return TRUE;
  if (!check_points (parser, list, "colourGains", length_of (list)))
    return FALSE;
  parser->tuning->n_lights = length_of (list);
  for (guint i = 0; i < parser->tuning->n_lights; i++) {
    const yaml_node_t *entry = item_of (parser, list, i);
    V4l2PixLight *light = &parser->tuning->lights[i];
    gdouble gains[2] = {1, 1};

    if (!read_temperature (parser, entry, &light->temperature) ||
        !read_numbers (parser, entry, "gains", 1 / V4L2PIX_MAX_GAIN,
            V4L2PIX_MAX_GAIN, 2, gains))
      return FALSE;
    light->color = v4l2pix_chromaticity_from_gains (gains[0], gains[1]);
  }
  return TRUE;
}

static const struct
{
  const gchar *name;
  gboolean (*read) (Parser *parser, const yaml_node_t *node);
} algorithms[] = {
    {"rpi.black_level", read_rpi_black},
    {"rpi.ccm", read_matrices},
    {"rpi.awb", read_rpi_curve},
    {"rpi.nn.awb", read_rpi_curve},
    {"BlackLevel", read_simple_black},
    {"BlackLevelCorrection", read_isp_black},
    {"Ccm", read_matrices},
    {"Awb", read_gains_curve},
};

/* Reads the algorithms that are keys of @mapping, and adds to @count. */
static gboolean
read_algorithms (Parser *parser, const yaml_node_t *mapping, guint *count)
{
  for (guint i = 0; i < G_N_ELEMENTS (algorithms); i++) {
    const yaml_node_t *node = find (parser, mapping, algorithms[i].name);

    if (!node)
      continue;
    ++*count;
    /* An algorithm may be named without parameters, or be switched off. */
    if (g_strcmp0 (text_of (node), "") == 0 ||
        g_strcmp0 (text_of (node), "null") == 0 ||
        g_strcmp0 (text_of (find (parser, node, "enabled")), "false") == 0)
      continue;
    if (node->type != YAML_MAPPING_NODE)
      return fail (parser, node, algorithms[i].name,
          "must be a mapping of its parameters");
    parser->algorithm = algorithms[i].name;
    if (!algorithms[i].read (parser, node))
      return FALSE;
    parser->algorithm = NULL;
  }
  return TRUE;
}

/* Version 1 of Raspberry Pi's files has the algorithms as keys at the top. All
 * others have a list of mappings with one key each. */
static gboolean
read_document (Parser *parser)
{
  const yaml_node_t *root = yaml_document_get_root_node (&parser->document),
                    *list;
  guint count = 0;

  if (!root)
    return v4l2pix_fail (
        parser->error, V4L2PIX_ERROR_INVALID, "the file is empty");
  list = find (parser, root, "algorithms");
  if (!list)
    return read_algorithms (parser, root, &count) &&
        (count > 0 ||
            fail (parser, root, "algorithms",
                "is missing, so this is not a libcamera tuning file"));
  if (list->type != YAML_SEQUENCE_NODE)
    return fail (parser, list, "algorithms", "must be a list");
  for (guint i = 0; i < length_of (list); i++) {
    if (!read_algorithms (parser, item_of (parser, list, i), &count))
      return FALSE;
  }
  return TRUE;
}

/* Matrices and lights both start with their temperature. */
static int
compare_temperatures (const void *a, const void *b)
{
  const gdouble *first = a, *second = b;

  return (*first > *second) - (*first < *second);
}

static gboolean
fail_to_load (const yaml_parser_t *yaml, FILE *stream, GError **error)
{
  const gchar *problem = yaml->problem ? yaml->problem : "out of memory";

  if (ferror (stream))
    return v4l2pix_fail (
        error, V4L2PIX_ERROR_INVALID, "%s", g_strerror (errno));
  if (yaml->error == YAML_READER_ERROR)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "byte %" G_GSIZE_FORMAT ": not text in UTF-8 or UTF-16: %s",
        (gsize) yaml->problem_offset, problem);
  return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
      "line %" G_GSIZE_FORMAT ": neither JSON nor YAML: %s",
      (gsize) yaml->problem_mark.line + 1, problem);
}

gboolean
v4l2pix_tuning_parse (V4l2PixTuning *tuning, FILE *stream, GError **error)
{
  Parser parser = {.tuning = tuning, .error = error};
  yaml_parser_t yaml;
  gboolean parsed;

  if (!yaml_parser_initialize (&yaml))
    g_error ("out of memory");
  yaml_parser_set_input_file (&yaml, stream);
  if (yaml_parser_load (&yaml, &parser.document)) {
    parsed = read_document (&parser);
    yaml_document_delete (&parser.document);
  } else {
    parsed = fail_to_load (&yaml, stream, error);
  }
  yaml_parser_delete (&yaml);

  qsort (tuning->matrices, tuning->n_matrices, sizeof (*tuning->matrices),
      compare_temperatures);
  qsort (tuning->lights, tuning->n_lights, sizeof (*tuning->lights),
      compare_temperatures);
  return parsed;
}
