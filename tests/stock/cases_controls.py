# Deliberate faults, made with stock elements, which the comparison must find.
# SPDX-License-Identifier: LGPL-2.1-or-later
from case import DIM_BARS, DROP_META, SINK, Case, raw, source
from cases_codecs import encoder

BT601 = raw("I420", "colorimetry=bt601")


def relabelled(written, label):
    # The video meta would contradict the false label.
    return f'videoconvert ! {written} ! {DROP_META} ! capssetter caps="{label}" ! videoconvert'


def cases():
    wrong_pictures = {
        "swapped-channels": relabelled(raw("RGBx"), raw("BGRx")),
        "swapped-chroma": relabelled(raw("YV12", "colorimetry=bt601"), BT601),
        "wrong-matrix": relabelled(raw("I420", "colorimetry=bt709"), BT601),
        "wrong-range": relabelled(raw("I420", "colorimetry=1:4:0:0"), BT601),
        "wrong-curve": "gamma gamma=0.85 ! videoconvert",
    }
    plain = f"{source('BGRx')} ! CONVERT ! {BT601} ! {SINK}"
    coded = (f"{source('BGRx', options=DIM_BARS)} ! CONVERT ! {BT601} ! {encoder('vp8enc')}"
             " ! vp8dec ! fakesink name=lossy")
    for name, fault in wrong_pictures.items():
        for suffix, pipeline in (("", plain), ("-lossy", coded)):
            yield Case(f"control/{name}{suffix}", pipeline, ours=fault, complaint="picture")

    yield Case("control/lost-text", plain, stock="timeoverlay ! videoconvert",
               ours="videoconvert", complaint="picture")
    faults = {
        "shifted": ("videobox left=1 right=-1", "picture"),
        "lost-frame": ("identity eos-after=3", "frames, not"),
        "timestamps": ("identity datarate=1000", "dts is"),
        "flags": ("rtpgstpay ! rtpgstdepay", "flags is"),
        "error": ("identity error-after=2", "identity"),
        "critical": (f"videoconvert ! {raw('RGBx')} ! capssetter caps={raw('BGRx')}", "critical"),
    }
    for name, (fault, complaint) in faults.items():
        yield Case(f"control/{name}", plain, ours=f"{fault} ! videoconvert", complaint=complaint)
    yield Case("control/hang", plain, ours="identity sleep-time=100000000 ! videoconvert",
               complaint="hangs", limit=0.3)
