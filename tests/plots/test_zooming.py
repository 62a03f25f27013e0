"""Users zoom the axes that a notebook hands them. What marks a place in the data must go with it."""

import pytest

from figures import PAPER, drawn_texts, stored


@pytest.mark.parametrize("limits", [(0, 0.4), (0.5, 1), (0.55, 0.57), (-0.5, 1.5)])
def test_the_weight_of_a_peak_stays_over_its_peak(limits):
    figure = PAPER["fig06"]()
    drawn_texts(figure)
    left, strip = figure.axes[0], figure.axes[2]
    left.set_xlim(limits)
    peaks = stored("fig06")["peaks"].query("quantity == 'a' and part == 'all'")
    place_of = {f"{x.weight:#.2g}": x.position for x in peaks.itertuples()}
    shown = {text.get_text(): box for text, box in drawn_texts(figure).items() if text in strip.texts}
    labelled = {text.get_text() for text in strip.texts}
    assert shown and shown.keys() == {x for x in labelled if limits[0] <= place_of[x] <= limits[1]}
    for label, box in shown.items():
        peak = strip.transData.transform((place_of[label], 1))[0]
        assert abs((box.x0 + box.x1) / 2 - peak) < box.width  # one at the axis's end stands beside it


@pytest.mark.parametrize("name", PAPER)
def test_nothing_is_left_of_the_data_outside_the_axes(name):
    figure = PAPER[name]()
    for ax in figure.axes:
        ax.set_xlim(1e3, 2e3)
    shown = [x for x in drawn_texts(figure) if any(x in ax.texts for ax in figure.axes)]
    assert [x for x in shown if x.get_gid() != "remark" and not x.get_text().startswith("none above")] == []
    axes = [ax for ax in figure.axes if ax.get_label() != "<colorbar>"]
    assert all(x.get_clip_on() for ax in axes for x in [*ax.lines, *ax.collections])
