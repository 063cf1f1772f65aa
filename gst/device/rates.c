/* Frame rates, and the sample rates of radios.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "device/rates.h"

#include "device/input.h"
#include "device/sensor-rate.h"

/* Stepwise intervals are listed up to this many, and a range beyond. */
#define MAX_STEPS 128

/* A radio's first tuner is its ADC, whose frequency is the sample rate. */
#define ADC_TUNER 0

static gboolean
make_fraction (guint64 above, guint64 below, gint *numerator, gint *denominator)
{
  gint64 common;

  if (above == 0 || below == 0 || MAX (above, below) > G_MAXINT64)
    return FALSE;
  common =
      gst_util_greatest_common_divisor_int64 ((gint64) above, (gint64) below);
  above /= common;
  below /= common;
  while (MAX (above, below) > G_MAXINT) {
    above = (above + 1) / 2;
    below = (below + 1) / 2;
  }
  *numerator = (gint) above;
  *denominator = (gint) below;
  return TRUE;
}

static gboolean
get_timings_rate (const V4l2PixNode *node, gint *numerator, gint *denominator)
{
  struct v4l2_dv_timings timings = {0};
  guint64 clock, pixels;

  if (v4l2pix_node_ioctl (
          v4l2pix_node_get_source (node), VIDIOC_G_DV_TIMINGS, &timings) != 0)
    return FALSE;
  clock = timings.bt.pixelclock;
  pixels = (guint64) V4L2_DV_BT_FRAME_WIDTH (&timings.bt) *
      V4L2_DV_BT_FRAME_HEIGHT (&timings.bt);
  if (timings.bt.flags & V4L2_DV_FL_REDUCED_FPS)
    return make_fraction (clock * 1000, pixels * 1001, numerator, denominator);
  return make_fraction (clock, pixels, numerator, denominator);
}

static struct v4l2_captureparm
get_parameters (const V4l2PixNode *node)
{
  struct v4l2_streamparm reply = {.type = node->type};

  if (node->media) {
    struct v4l2_fract interval = v4l2pix_sensor_get_interval (node->media);

    return (struct v4l2_captureparm){
        interval.numerator ? V4L2_CAP_TIMEPERFRAME : 0,
        .timeperframe = interval};
  }
  if (v4l2pix_node_ioctl (node, VIDIOC_G_PARM, &reply) != 0)
    return (struct v4l2_captureparm){0};
  return reply.parm.capture;
}

gboolean
v4l2pix_node_get_frame_rate (
    const V4l2PixNode *node, gint *numerator, gint *denominator)
{
  struct v4l2_fract interval = get_parameters (node).timeperframe;

  return make_fraction (interval.denominator, interval.numerator, numerator,
             denominator) ||
      get_timings_rate (node, numerator, denominator);
}

void
v4l2pix_node_set_frame_rate (
    const V4l2PixNode *node, gint numerator, gint denominator)
{
  struct v4l2_streamparm request = {.type = node->type};
  gint n, d;

  if (!v4l2pix_node_get_frame_rate (node, &n, &d) ||
      gst_util_fraction_compare (n, d, numerator, denominator) == 0)
    return;
  request.parm.capture = get_parameters (node);
  if (!(request.parm.capture.capability & V4L2_CAP_TIMEPERFRAME))
    return;
  request.parm.capture.timeperframe =
      (struct v4l2_fract){denominator, numerator};
  if (node->media)
    v4l2pix_sensor_set_interval (
        node->media, request.parm.capture.timeperframe);
  else
    v4l2pix_node_ioctl (node, VIDIOC_S_PARM, &request);
}

/* Takes @value, and leaves it out if @list has it. */
static void
add_value (GValue *list, GValue *value)
{
  for (guint i = 0; i < gst_value_list_get_size (list); i++) {
    if (gst_value_compare (gst_value_list_get_value (list, i), value) ==
        GST_VALUE_EQUAL) {
      g_value_unset (value);
      return;
    }
  }
  gst_value_list_append_and_take_value (list, value);
}

static void
unwrap_single_value (GValue *list)
{
  GValue only = G_VALUE_INIT;

  if (gst_value_list_get_size (list) != 1)
    return;
  gst_value_init_and_copy (&only, gst_value_list_get_value (list, 0));
  g_value_unset (list);
  *list = only;
}

static void
add_frame_rates (GValue *list, gint low_n, gint low_d, gint high_n, gint high_d)
{
  GValue value = G_VALUE_INIT;
  gint order = gst_util_fraction_compare (low_n, low_d, high_n, high_d);

  if (order > 0)
    return;
  if (order == 0)
    gst_value_set_fraction (
        g_value_init (&value, GST_TYPE_FRACTION), low_n, low_d);
  else
    gst_value_set_fraction_range_full (
        g_value_init (&value, GST_TYPE_FRACTION_RANGE), low_n, low_d, high_n,
        high_d);
  add_value (list, &value);
}

static void
add_interval (GValue *list, guint64 numerator, guint64 denominator)
{
  gint n, d;

  if (make_fraction (denominator, numerator, &n, &d))
    add_frame_rates (list, n, d, n, d);
}

static void
add_interval_range (GValue *list, const struct v4l2_frmival_stepwise *range)
{
  gint low_n, low_d, high_n, high_d;

  if (make_fraction (
          range->max.denominator, range->max.numerator, &low_n, &low_d) &&
      make_fraction (
          range->min.denominator, range->min.numerator, &high_n, &high_d))
    add_frame_rates (list, low_n, low_d, high_n, high_d);
}

static gdouble
seconds (struct v4l2_fract interval)
{
  return interval.denominator
      ? (gdouble) interval.numerator / interval.denominator
      : 0;
}

static void
add_interval_steps (GValue *list, const struct v4l2_frmival_stepwise *range)
{
  struct v4l2_fract min = range->min, step = range->step;
  gdouble n_steps = seconds (step) > 0
      ? (seconds (range->max) - seconds (min)) / seconds (step)
      : -1;

  if (n_steps < 0 || n_steps > MAX_STEPS) {
    add_interval_range (list, range);
    return;
  }
  /* The margin keeps a last step that rounding would lose. */
  for (guint64 i = 0; i <= (guint64) (n_steps + 1e-6); i++)
    add_interval (list,
        (guint64) min.numerator * step.denominator +
            i * step.numerator * min.denominator,
        (guint64) min.denominator * step.denominator);
}

/* For drivers that enumerate no intervals. */
static void
add_likely_frame_rates (const V4l2PixNode *node, GValue *list)
{
  gboolean adjustable = !v4l2pix_node_follows_signal (node) &&
      (get_parameters (node).capability & V4L2_CAP_TIMEPERFRAME);
  gint n, d;

  if (!adjustable && v4l2pix_node_get_frame_rate (node, &n, &d))
    add_frame_rates (list, n, d, n, d);
  else
    add_frame_rates (list, 0, 1, G_MAXINT, 1);
}

void
v4l2pix_node_list_frame_rates (const V4l2PixNode *node, guint32 fourcc,
    gint width, gint height, GValue *rates)
{
  g_value_init (rates, GST_TYPE_LIST);
  for (guint i = 0; i < V4L2PIX_MAX_ENTRIES; i++) {
    struct v4l2_frmivalenum entry = {
        .index = i, .pixel_format = fourcc, .width = width, .height = height};

    if ((node->media ? v4l2pix_sensor_enumerate_interval (node->media, &entry)
                     : v4l2pix_node_ioctl (
                           node, VIDIOC_ENUM_FRAMEINTERVALS, &entry)) != 0)
      break;
    if (entry.type == V4L2_FRMIVAL_TYPE_DISCRETE)
      add_interval (
          rates, entry.discrete.numerator, entry.discrete.denominator);
    else if (entry.type == V4L2_FRMIVAL_TYPE_STEPWISE)
      add_interval_steps (rates, &entry.stepwise);
    else if (entry.type == V4L2_FRMIVAL_TYPE_CONTINUOUS)
      add_interval_range (rates, &entry.stepwise);
  }
  if (gst_value_list_get_size (rates) == 0)
    add_likely_frame_rates (node, rates);
  unwrap_single_value (rates);
}

static gdouble
to_double (const GValue *fraction)
{
  return (gdouble) gst_value_get_fraction_numerator (fraction) /
      gst_value_get_fraction_denominator (fraction);
}

/* Of a fraction or a range of them, the one that is nearest to @target. */
static const GValue *
clamp_rate (const GValue *target, const GValue *rates)
{
  const GValue *min, *max;

  if (GST_VALUE_HOLDS_FRACTION (rates))
    return rates;
  min = gst_value_get_fraction_range_min (rates);
  max = gst_value_get_fraction_range_max (rates);
  if (to_double (target) < to_double (min))
    return min;
  return to_double (target) > to_double (max) ? max : target;
}

void
v4l2pix_node_find_nearest_frame_rate (const V4l2PixNode *node, guint32 fourcc,
    gint width, gint height, gint *numerator, gint *denominator)
{
  g_auto (GValue) rates = G_VALUE_INIT;
  g_auto (GValue) target = G_VALUE_INIT;
  gdouble least = G_MAXDOUBLE;
  gboolean is_list;

  gst_value_set_fraction (
      g_value_init (&target, GST_TYPE_FRACTION), *numerator, *denominator);
  v4l2pix_node_list_frame_rates (node, fourcc, width, height, &rates);
  is_list = GST_VALUE_HOLDS_LIST (&rates);
  for (guint i = 0; i < (is_list ? gst_value_list_get_size (&rates) : 1); i++) {
    const GValue *rate = clamp_rate (
        &target, is_list ? gst_value_list_get_value (&rates, i) : &rates);
    gdouble distance = ABS (to_double (rate) - to_double (&target));

    if (distance < least) {
      least = distance;
      *numerator = gst_value_get_fraction_numerator (rate);
      *denominator = gst_value_get_fraction_denominator (rate);
    }
  }
}

/* Returns the ADC's frequency unit in hertz, or 0 if there is no ADC. */
static gdouble
get_adc_tuner (const V4l2PixNode *node, struct v4l2_tuner *tuner)
{
  *tuner = (struct v4l2_tuner){.index = ADC_TUNER};
  if (v4l2pix_node_ioctl (node, VIDIOC_G_TUNER, tuner) != 0 ||
      tuner->type != V4L2_TUNER_SDR)
    return 0;
  if (tuner->capability & V4L2_TUNER_CAP_1HZ)
    return 1;
  return tuner->capability & V4L2_TUNER_CAP_LOW ? 62.5 : 62500;
}

static gint
to_hertz (guint32 frequency, gdouble unit)
{
  return (gint) MIN (frequency * unit, G_MAXINT);
}

gint
v4l2pix_node_get_sample_rate (const V4l2PixNode *node)
{
  struct v4l2_frequency reply = {.tuner = ADC_TUNER, .type = V4L2_TUNER_SDR};
  struct v4l2_tuner tuner;

  if (v4l2pix_node_ioctl (node, VIDIOC_G_FREQUENCY, &reply) != 0)
    return 0;
  return to_hertz (reply.frequency, get_adc_tuner (node, &tuner));
}

void
v4l2pix_node_set_sample_rate (const V4l2PixNode *node, gint rate)
{
  struct v4l2_frequency request = {.tuner = ADC_TUNER, .type = V4L2_TUNER_SDR};
  struct v4l2_tuner tuner;
  gdouble unit = get_adc_tuner (node, &tuner);

  if (unit == 0 || rate == v4l2pix_node_get_sample_rate (node))
    return;
  request.frequency = (guint32) (rate / unit);
  v4l2pix_node_ioctl (node, VIDIOC_S_FREQUENCY, &request);
}

static void
add_sample_rates (GValue *list, gint low, gint high)
{
  GValue value = G_VALUE_INIT;

  low = MAX (low, 1);
  if (low > high)
    return;
  if (low == high)
    g_value_set_int (g_value_init (&value, G_TYPE_INT), low);
  else
    gst_value_set_int_range (
        g_value_init (&value, GST_TYPE_INT_RANGE), low, high);
  add_value (list, &value);
}

void
v4l2pix_node_list_sample_rates (const V4l2PixNode *node, GValue *rates)
{
  struct v4l2_tuner tuner;
  gdouble unit = get_adc_tuner (node, &tuner);

  g_value_init (rates, GST_TYPE_LIST);
  for (guint i = 0; i < V4L2PIX_MAX_ENTRIES; i++) {
    struct v4l2_frequency_band band = {
        .tuner = ADC_TUNER, .type = V4L2_TUNER_SDR, .index = i};

    if (v4l2pix_node_ioctl (node, VIDIOC_ENUM_FREQ_BANDS, &band) != 0)
      break;
    add_sample_rates (
        rates, to_hertz (band.rangelow, unit), to_hertz (band.rangehigh, unit));
  }
  if (gst_value_list_get_size (rates) == 0)
    add_sample_rates (rates, 1, G_MAXINT);
  unwrap_single_value (rates);
}
