/* What each bit in a row's repeating group of bytes stands for.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "bits.h"

#include <string.h>

static guint8
component_of (gchar letter)
{
  static const gchar *const letters[] = {
      "RYH", "GUSZ", "BV", "A", "X", "0", "-"};

  for (guint i = 0; i < G_N_ELEMENTS (letters); i++)
    if (strchr (letters[i], letter))
      return i;
  g_error ("'%c' is no component", letter);
}

static gint
take_number (const gchar **text)
{
  gint number = 0;

  for (; g_ascii_isdigit (**text); ++*text)
    number = 10 * number + g_ascii_digit_value (**text);
  return number;
}

/* Appends a field's bits to @word, top bit first, and returns their number. */
static gint
take_field (const gchar **text, RefBit *word)
{
  guint8 component = component_of (*(*text)++);
  gint sample = take_number (text), high = 7, low = 0;

  if (**text == ':') {
    ++*text;
    high = take_number (text) - 1;
  } else if (**text == '[') {
    ++*text;
    high = take_number (text);
    ++*text;
    low = take_number (text);
    ++*text;
  }
  *text += strspn (*text, " ");
  for (gint place = high; place >= low; place--)
    *word++ = (RefBit){component, sample, place};
  return high - low + 1;
}

static void
take_word (const gchar **text, RefGroup *group)
{
  RefBit word[REF_MAX_GROUP_BITS] = {{0}};
  gint bits = 0;

  if (g_ascii_islower (**text)) {
    gint stated;

    group->big_endian =
        **text == 'b' || (**text == 'n' && G_BYTE_ORDER == G_BIG_ENDIAN);
    *text += 2;
    stated = take_number (text);
    for (++*text; **text != '}';)
      bits += take_field (text, word + bits);
    *text += 1 + strspn (*text + 1, " ");
    g_assert_cmpint (bits, ==, stated);
  } else {
    bits = take_field (text, word);
    g_assert_cmpint (bits, ==, 8);
  }

  for (gint i = 0; i < bits; i++) {
    gint byte = group->big_endian ? bits / 8 - 1 - i / 8 : i / 8;

    group->bit[8 * (group->bytes + byte) + i % 8] = word[bits - 1 - i];
  }
  group->bytes += bits / 8;
}

static void
measure_runs (RefGroup *group)
{
  for (gint i = 8 * group->bytes - 1; i >= 0; i--) {
    const RefBit *bit = &group->bit[i];
    gboolean continues = i % 8 < 7 && bit[1].component == bit->component &&
        bit[1].sample == bit->sample && bit[1].place == bit->place + 1;

    group->run[i] = continues ? group->run[i + 1] + 1 : 1;
  }
}

void
ref_group_parse (RefGroup *group, const gchar *text)
{
  *group = (RefGroup){0};
  while (*text)
    take_word (&text, group);
  measure_runs (group);

  for (gint i = 0; i < 8 * group->bytes; i++) {
    RefBit bit = group->bit[i];

    if (bit.component < REF_COMPONENTS) {
      gint c = bit.component;

      group->samples[c] = MAX (group->samples[c], bit.sample + 1);
      group->depth[c] = MAX (group->depth[c], bit.place + 1);
    }
  }
}

void
ref_group_shift (RefGroup *group, gint shift)
{
  gint swap = group->big_endian ? 8 : 0;

  for (gint start = 0; start < 8 * group->bytes; start += 16) {
    RefBit *word = group->bit + start;
    /* Bit 8 is part of every sample of 9 bits or more. */
    RefBit sample = word[8 ^ swap];

    for (gint i = 0; i < 16; i++) {
      gboolean inside =
          i >= shift && i < shift + group->depth[sample.component];

      sample.place = i - shift;
      word[i ^ swap] = inside ? sample : (RefBit){REF_ZERO};
    }
  }
  measure_runs (group);
}

gchar *
ref_bit_stream (gint bits, gint samples, gint depth, gboolean msb_first)
{
  GString *text = g_string_new (NULL);

  g_string_printf (text, "%s%d{", msb_first ? "be" : "le", bits);
  if (bits > samples * depth)
    g_string_append_printf (text, "0:%d ", bits - samples * depth);
  for (gint i = 0; i < samples; i++)
    g_string_append_printf (
        text, "Y%d:%d ", msb_first ? i : samples - 1 - i, depth);
  return g_string_free (g_string_append_c (text, '}'), FALSE);
}
