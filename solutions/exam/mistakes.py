"""Known mistakes. Each docstring is the hint for a student whose function behaves like it.

A hint for a task without arguments must not tell how to get from the wrong answer to the right one.
"""

import exam as model
import numpy as np
from test_hidden import bits_of

from modemlab.values import alike
from modemlab_grading.authoring import mistake
from modemlab_reference.convolutional import encode
from modemlab_reference.link_design import raised_cosine_spectrum


def _close(a, b):
    """Wide enough for constants that were rounded by hand."""
    return alike(a, b, 1e-3)


def _same_detector(a, b):
    return _close(np.sort(np.ravel(a[0])), b[0]) and np.allclose(a[1], b[1], rtol=1e-3, atol=0)


@mistake("ternary_pam", same=_same_detector)
def every_level_errs_one_way(A, sigma):
    """Your pe is a single tail, as if each level could err only one way. How many thresholds has the middle one?"""
    thresholds, pe = model.ternary_pam(A, sigma)
    return thresholds, pe * 3 / 4


@mistake("ternary_pam", same=_same_detector)
def every_level_errs_both_ways(A, sigma):
    """Your pe is two tails, as if each level could err both ways. How many thresholds has an outer one?"""
    thresholds, pe = model.ternary_pam(A, sigma)
    return thresholds, pe * 3 / 2


@mistake("ternary_pam", same=_same_detector)
def levels_not_weighted(A, sigma):
    """Your pe is the sum of the three levels' error probabilities, but each level is sent only part of the time."""
    thresholds, pe = model.ternary_pam(A, sigma)
    return thresholds, pe * 3


@mistake("ternary_pam", same=_same_detector)
def whole_gap(A, sigma):
    """The argument of your tail is twice too large. Do you let the noise travel to the next level? An error happens already at the threshold."""
    return model.ternary_pam(A, sigma)[0], model.ternary_pam(2 * A, sigma)[1]


@mistake("ternary_pam", same=_same_detector)
def sigma_as_variance(A, sigma):
    """You treat sigma as the variance, but it is the standard deviation."""
    return model.ternary_pam(A, np.sqrt(sigma))


@mistake("ternary_pam", same=_same_detector)
def erfc_for_q(A, sigma):
    """Your tail is that of noise with half the variance. Is sigma² halved, or is erfc in the place of Q? They scale their argument differently."""
    return model.ternary_pam(A, sigma / np.sqrt(2))


@mistake("ternary_pam", same=_same_detector)
def range_cut_in_three(A, sigma):
    """Your thresholds cut −A to A into equal thirds, but each belongs where two levels are equally likely."""
    return [-A / 3, A / 3], model.ternary_pam(A, sigma)[1]


@mistake("pcm_bandwidth", same=_close)
def symbol_rate_returned(fs, bits, M):
    """Your bandwidth is twice the least one. Is it the symbol rate, or is fs doubled? By Nyquist's criterion, a baseband channel carries more than one symbol a second in each hertz."""
    return 2 * model.pcm_bandwidth(fs, bits, M)


@mistake("pcm_bandwidth", same=_close)
def levels_for_bits(fs, bits, M):
    """You divide by M, but that is the number of levels, not of bits in a symbol."""
    return fs * bits / M / 2


@mistake("pcm_bandwidth", same=_close)
def natural_logarithm(fs, bits, M):
    """You use the natural logarithm, but bits are counted to base 2."""
    return model.pcm_bandwidth(fs, bits, M) / np.log(2)


@mistake("pcm_bandwidth", same=_close)
def whole_symbols_a_sample(fs, bits, M):
    """You round up to whole symbols for each sample, but a symbol may hold bits of two samples."""
    return fs * np.ceil(bits / np.log2(M)) / 2


@mistake("qam8_radii", same=_close)
def half_the_side(A):
    """Your inner radius reaches the middle of a side, but the points are the square's corners."""
    return A / 2, model.qam8_radii(A)[1]


@mistake("qam8_radii", same=_close)
def triangle_height_only(A):
    """Your outer radius is the height of a triangle on the square's side, but it is measured from the centre."""
    return model.qam8_radii(A)[0], A * np.sqrt(3) / 2


@mistake("qam8_radii", same=_close)
def height_added_to_inner_radius(A):
    """You add the triangle's height to the inner radius, but the triangle stands on a side of the square, not on a corner."""
    inner, _ = model.qam8_radii(A)
    return inner, inner + A * np.sqrt(3) / 2


@mistake("qam8_radii", same=_close)
def outer_in_line(A):
    """You put each outer point straight out from one inner point, but it is at A from two of them."""
    inner, _ = model.qam8_radii(A)
    return inner, inner + A


@mistake("qam8_radii", same=_close)
def radii_swapped(A):
    """You return the outer radius first, but the order is (inner, outer)."""
    return model.qam8_radii(A)[::-1]


@mistake("psk_radius", same=_close)
def along_the_arc(A, M):
    """You measure A along the circle, but the distance between two points is the straight chord."""
    return A * M / (2 * np.pi)


@mistake("psk_radius", same=_close)
def angle_not_halved(A, M):
    """You use the whole angle between neighbours, but the right-angled triangle holds only part of it."""
    return model.psk_radius(A, M / 2)


@mistake("psk_radius", same=_close)
def diameter_returned(A, M):
    """Your result is the diameter. Does your right-angled triangle hold the whole chord?"""
    return 2 * model.psk_radius(A, M)


@mistake("psk_radius", same=_close)
def middle_of_the_chord(A, M):
    """Your radius reaches the middle of the chord between two neighbours, and not the points. Which side of your right-angled triangle is the radius?"""
    return A / (2 * np.tan(np.pi / M))


@mistake("psk_radius", same=_close)
def always_eight(A, M):
    """Your radius is that of 8-PSK whatever M is."""
    return model.psk_radius(A, 8)


def _same_db(a, b):
    return np.allclose(a, b, rtol=0, atol=0.01)


@mistake("qam8_gain_db", same=_same_db)
def peak_power():
    """You compare the outermost points, but it is the mean power over all eight that counts."""
    return 20 * np.log10(model.psk_radius(1, 8) / model.qam8_radii(1)[1])


@mistake("qam8_gain_db", same=_same_db)
def mean_radius():
    """You average the radii, but a mean power is an average of energies."""
    return 20 * np.log10(model.psk_radius(1, 8) / np.mean(model.qam8_radii(1)))


def _same_shape(a, b):
    a, b = np.ravel(a), np.ravel(b)
    return _close(a / (np.max(np.abs(a)) or 1), b / (np.max(np.abs(b)) or 1))


@mistake("dsb_psd", same=_same_shape)
def spectrum_not_squared(f, Rb, alpha, fc):
    """Your spectrum is the square root of the right one. Do you return the pulse's Fourier transform and not a power spectrum, or take the pulse for a root raised cosine?"""
    return np.sqrt(model.dsb_psd(f, Rb, alpha, fc))


@mistake("dsb_psd", same=_same_shape)
def positive_frequencies_only(f, Rb, alpha, fc):
    """Your spectrum has nothing round −fc, but a real signal has both sides."""
    return model.dsb_psd(f, Rb, alpha, fc) * (f > 0)


@mistake("dsb_psd", same=_same_shape)
def twice_as_wide(f, Rb, alpha, fc):
    """Your band is twice too wide: the edge of the pulse's spectrum is centred on half the symbol rate."""
    return model.dsb_psd(f, 2 * Rb, alpha, fc)


@mistake("dsb_psd", same=_same_shape)
def straight_edges(f, Rb, alpha, fc):
    """Your pulse's spectrum falls along a straight line, but a raised cosine falls along a cosine."""
    return (np.arcsin(np.sqrt(raised_cosine_spectrum(np.abs(f) - fc, Rb, alpha)))) ** 2


@mistake("dsb_psd", same=_same_shape)
def cosine_from_the_carrier(f, Rb, alpha, fc):
    """Your band has the right edges, but the cosine between them has the wrong phase. Is it measured from the carrier? It must start to fall where the flat part ends."""
    offset, right = np.abs(np.abs(f) - fc), raised_cosine_spectrum(np.abs(f) - fc, Rb, alpha)
    is_edge = np.abs(offset - Rb / 2) < alpha * Rb / 2
    return (
        np.where(
            is_edge,
            np.cos(np.pi * offset / (2 * alpha * Rb)) ** 2,
            right / raised_cosine_spectrum(0, Rb, alpha),
        )
        ** 2
    )


@mistake("optimum_filter", same=_same_shape)
def whole_inverse(f, fc, W):
    """Your filter alone undoes the whole channel. Do the two filters share that work, and is it |C| that they undo, not |C|²?"""
    return model.optimum_filter(f, fc, W) ** 2


@mistake("optimum_filter", same=_same_shape)
def power_for_magnitude(f, fc, W):
    """Your filter undoes the channel twice over. Is |C|² in the place of |C|, and do the two filters share the work?"""
    return model.optimum_filter(f, fc, W) ** 4


@mistake("optimum_filter", same=_same_shape)
def follows_the_channel(f, fc, W):
    """Your gain falls where the channel's does, but the filters must make up for the channel."""
    return (np.abs(f) <= W) / model.optimum_filter(f, fc, np.inf)


@mistake("optimum_filter", same=_same_shape)
def no_band_limit(f, fc, W):
    """Your gain goes on beyond W, where the channel passes nothing but noise."""
    return model.optimum_filter(f, fc, np.inf)


@mistake("optimum_filter", same=_same_shape)
def upper_edge_only(f, fc, W):
    """Your band has no lower edge: it is |f| that is at most W."""
    return model.optimum_filter(f, fc, np.inf) * (f <= W)


@mistake("optimum_filter", same=_same_shape)
def band_ends_at_fc(f, fc, W):
    """Your band ends at fc, but that is the channel's corner frequency. The band ends at W."""
    return model.optimum_filter(f, fc, fc)


@mistake("decoded_bits", when=lambda calls: np.size(bits_of(calls[0].value)) == 16)
def code_bits_returned():
    """You return 16 code bits, but the eight bits that went into the encoder are asked for."""
    return encode(model.decoded_bits())


@mistake("decoded_bits", when=lambda calls: np.size(bits_of(calls[0].value)) == 8)
def not_the_nearest_path():
    """Your path is not a nearest one. Start in the zero state, keep a survivor for every state, and write the inputs in the order they were sent."""
    return model.decoded_bits()[::-1]
