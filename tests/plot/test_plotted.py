import numpy as np

from leafmosaic._shared.estimate import Estimate
from leafmosaic.plot import plotted, style


def test_the_numbers_of_a_figure_come_back_with_their_error_bars():
    figure, (left, right) = style.panels(1, 2)
    left.set_title("a")
    left.plot([1, 2, 3], [4, np.nan, 6], label="theory")
    left.axhline(9)
    style.points(left, [7], Estimate(np.array([10.0]), np.array([1.0])), label="ours")
    right.errorbar([5], [1], xerr=[2], fmt="o")
    right.barh([3], [8])
    style.picture(right, np.zeros((30, 30)))
    assert list(plotted.rows(figure)) == [
        ["1 a", "ours", "7", "10", "8.04", "11.96", ""],
        ["1 a", "theory", "1", "4", "", "", ""],
        ["1 a", "theory", "3", "6", "", "", ""],
        ["2", "points 1", "5", "1", "3", "7", ""],
        ["2", "bars 2", "8", "3", "", "", ""],
    ]
