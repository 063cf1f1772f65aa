/* The notation for the group of bytes that repeats along a row.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/group.h"

#include <string.h>

typedef struct
{
  gchar letter;
  guint width;
} Field;

typedef struct
{
  V4l2PixPacking order;
  guint bits;
  Field fields[V4L2PIX_MAX_GROUP_SAMPLES + 1];
  guint n_fields;
} Word;

const gchar *
v4l2pix_packing_name (V4l2PixPacking packing)
{
  static const gchar *const names[] = {
      [V4L2PIX_PACKING_MIPI] = "mipi",
      [V4L2PIX_PACKING_LSB_FIRST] = "lsb-first",
      [V4L2PIX_PACKING_MSB_FIRST] = "msb-first",
      [V4L2PIX_PACKING_GIGE] = "gige",
  };

  return names[packing];
}

static gboolean
is_padding (const Field *field)
{
  return field->letter == 'X' || field->letter == '_';
}

static guint
component_of (gchar letter)
{
  if (letter == 'A')
    return V4L2PIX_ALPHA;
  if (strchr ("BV", letter))
    return 2;
  return strchr ("GUSZ", letter) ? 1 : 0;
}

static guint
read_number (const gchar **text)
{
  guint number = 0;

  while (g_ascii_isdigit (**text))
    number = number * 10 + g_ascii_digit_value (*(*text)++);
  return number;
}

static void
read_fields (const gchar **text, Word *word)
{
  guint used = 0;

  while (**text != '}' && **text != '.') {
    Field *field = &word->fields[word->n_fields++];

    field->letter = *(*text)++;
    field->width = read_number (text);
    used += field->width;
    *text += strspn (*text, " ");
  }
  for (guint i = 0; **text == '.' && used < word->bits; i++) {
    if (!is_padding (&word->fields[i])) {
      word->fields[word->n_fields++] = word->fields[i];
      used += word->fields[i].width;
    }
  }
  for (guint i = 0; i < word->n_fields; i++) {
    if (word->fields[i].width == 0)
      word->fields[i].width = word->bits - used;
  }
  *text += strcspn (*text, "}") + 1;
}

static void
read_word (const gchar **text, Word *word)
{
  gchar order = **text;

  *word = (Word){V4L2PIX_PACKING_LSB_FIRST, 8};
  if (!g_ascii_islower (order)) {
    word->fields[word->n_fields++] = (Field){*(*text)++, 8};
    return;
  }
  if (order == 'm')
    word->order = V4L2PIX_PACKING_MIPI;
  else if (order == 'b' || (order == 'n' && G_BYTE_ORDER == G_BIG_ENDIAN))
    word->order = V4L2PIX_PACKING_MSB_FIRST;
  while (g_ascii_islower (**text))
    (*text)++;
  word->bits = read_number (text);
  (*text)++;
  read_fields (text, word);
}

/* The sample that has a 16-bit word to itself, if this is such a word. */
static const Field *
lone_sample (const Word *word)
{
  const Field *sample = NULL;

  for (guint i = 0; i < word->n_fields; i++) {
    if (is_padding (&word->fields[i]))
      continue;
    if (sample)
      return NULL;
    sample = &word->fields[i];
  }
  return word->bits == 16 ? sample : NULL;
}

static void
shift_sample (Word *word, Field sample, guint shift)
{
  word->fields[0] = (Field){'_', 16 - sample.width - shift};
  word->fields[1] = sample;
  word->fields[2] = (Field){'_', shift};
  word->n_fields = 3;
}

/* The position in the group of bit @k, counted from the top, of the @nth
 * field in transmission order. @sent is the number of bits in the fields
 * before it. */
static guint
locate_bit (const Word *word, guint nth, guint sent, guint width, guint k)
{
  switch (word->order) {
    case V4L2PIX_PACKING_LSB_FIRST:
      return sent + width - 1 - k;
    case V4L2PIX_PACKING_MSB_FIRST:
      return (sent + k) ^ 7;
    case V4L2PIX_PACKING_GIGE:
      if (k < 8)
        return 16 * nth + 7 - k;
      return 8 + 4 * nth + width - 1 - k;
    default:
      if (k < 8)
        return 8 * nth + 7 - k;
      return 8 * word->n_fields + (nth + 1) * (width - 8) - 1 - (k - 8);
  }
}

static void
append_word (V4l2PixGroup *group, const Word *word)
{
  gboolean backwards = word->order == V4L2PIX_PACKING_LSB_FIRST;
  guint sent = 0;

  for (guint nth = 0; nth < word->n_fields; nth++) {
    const Field *field =
        &word->fields[backwards ? word->n_fields - 1 - nth : nth];
    V4l2PixSample *sample = NULL;

    if (!is_padding (field)) {
      sample = &group->samples[group->n_samples++];
      sample->component = component_of (field->letter);
      sample->depth = field->width;
      group->count[sample->component]++;
    }
    for (guint k = 0; k < field->width; k++) {
      guint bit =
          8 * group->bytes + locate_bit (word, nth, sent, field->width, k);

      if (sample)
        sample->bit[k] = bit;
      else if (field->letter == 'X')
        group->fill[bit / 8] |= 1 << (bit % 8);
    }
    sent += field->width;
  }
  group->bytes += word->bits / 8;
}

gboolean
v4l2pix_group_parse (V4l2PixGroup *group, const gchar *planes, guint plane,
    gint sample_shift, V4l2PixPacking packing)
{
  const gchar *text = planes;

  for (; text && plane > 0; plane--) {
    text = strchr (text, '|');
    if (text)
      text += strlen ("| ");
  }
  if (!text)
    return FALSE;

  *group = (V4l2PixGroup){.has_word_samples = TRUE};
  for (; *text && *text != '|'; text += strspn (text, " ")) {
    const Field *lone;
    Word word;

    read_word (&text, &word);
    lone = lone_sample (&word);
    if (!lone)
      group->has_word_samples = FALSE;
    else if (sample_shift != V4L2PIX_OWN_SHIFT && lone->width < 16)
      shift_sample (&word, *lone, sample_shift);
    if (word.order == V4L2PIX_PACKING_MIPI) {
      group->is_mipi = TRUE;
      word.order = packing;
    }
    if (word.order == V4L2PIX_PACKING_GIGE) {
      word.bits = 24;
      word.n_fields = 2;
    }
    append_word (group, &word);
  }
  return TRUE;
}

const V4l2PixSample *
v4l2pix_group_sample (const V4l2PixGroup *group, guint component, guint index)
{
  const V4l2PixSample *sample = group->samples;

  while (sample->component != component || index-- > 0)
    sample++;
  return sample;
}
