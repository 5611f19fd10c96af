"""awgn: adds the mean before scaling, so the mean is multiplied by the standard deviation."""

import numpy as np


def awgn(variance, mean, R):
    unit = np.random.default_rng().standard_normal(R)
    return np.sqrt(variance) * (unit + mean)
