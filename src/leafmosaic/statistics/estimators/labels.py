"""P_same(x) of a label map, and the exponent of its power law."""

from leafmosaic._shared.arrays import Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.power_law import offset_power_law


def p_same(batches: Batches) -> Estimate:
    """At each lag. It is NaN where the images are too small for the lag."""
    return batches.ratio("same", "pairs")


def eta(batches: Batches) -> Estimate:
    def fitted(sums: Sums) -> float:
        statistic = batches.statistic
        shares = sums["same"] / sums["pairs"]
        return offset_power_law(statistic.lags, shares, statistic.fit_range).eta

    return batches.estimate(fitted)


def quantities(batches: Batches) -> dict[str, Estimate]:
    """p_same_X at the lags that are powers of two, and eta."""
    shares, lags = p_same(batches), batches.statistic.lags
    reported = {f"p_same_{lag}": shares[k] for k, lag in enumerate(lags) if lag.bit_count() == 1}
    return reported | {"eta": eta(batches)}


def object_quantities(batches: Batches) -> dict[str, Estimate]:
    """Counts are per map."""
    return {key: batches.ratio(key, "maps") for key in ("objects", "regions")}


def screen_quantities(batches: Batches) -> dict[str, Estimate]:
    return {"filled_fraction": batches.ratio("filled", "screens")}
