"""Writes reference.json: python3 reference.py > reference.json"""
import json

import numpy as np
from scipy import signal


def band(nominal, tenths, width, order, rate):
    midband = 1000 * 10 ** (tenths / 10)
    edges = [midband / 10 ** (width / 20), midband * 10 ** (width / 20)]
    hertz = midband * np.array([0.25, 0.5, 0.9, 1, 1.15])
    sos = signal.butter(order // 2, edges, "bandpass", fs=rate, output="sos")
    gains = abs(signal.sosfreqz(sos, hertz, fs=rate)[1])
    spec = {"centerFrequency": nominal, "bandwidth": "octave" if width == 3 else "thirdOctave", "filterOrder": order, "sampleRate": rate}
    return {"spec": spec, "hertz": hertz.tolist(), "decibels": (20 * np.log10(gains)).round(8).tolist()}


def analog(name, zpk):
    zeros, poles, gain = zpk
    hertz = np.geomspace(700, 21000, 12).round()
    pairs = lambda roots: [[root.real, root.imag] for root in np.asarray(roots, complex)]
    levels = 20 * np.log10(abs(signal.freqs_zpk(zeros, poles, gain, 2 * np.pi * hertz)[1]))
    return {"name": name, "spec": {"zeros": pairs(zeros), "poles": pairs(poles), "gain": gain}, "hertz": hertz.tolist(), "decibels": levels.round(6).tolist()}


W, ZPK = 2 * np.pi, {"analog": True, "output": "zpk"}
print(json.dumps({
    "bands": [band(31.5, -15, 3, 6, 48000), band(20, -17, 1, 8, 192000), band(1250, 1, 1, 4, 44100), band(20000, 13, 1, 6, 48000)],
    "analog": [analog("elliptic lowpass", signal.ellip(6, 0.5, 60, W * 12000, **ZPK)),
               analog("Chebyshev highpass", signal.cheby1(3, 1, W * 9000, "highpass", **ZPK)),
               analog("Bessel lowpass above Nyquist", signal.bessel(4, W * 30000, **ZPK))],
}))
