"""Each number in the article and in the README's findings, with its words and the stored value that it is."""

import re
from functools import cache

import numpy as np
from commands import ROOT

from bredge.claims.accuracy import worst_errors
from bredge.claims.attacks import Contest
from bredge.claims.ridges import CLOSE_TO_ONE
from bredge.tables.attacks import CUT_OFFS, DEGREE_ONCE, FEW, IN_FEW, LOW_P, MEASURES
from bredge.tables.combine import stacked
from bredge.tables.correlations import CONTROL, LADDER
from bredge.tables.ranking import MARGIN
from bredge.workflow import store

MANIFEST = store.read_manifest(ROOT)


def folder(part):
    (name,) = (x for x in MANIFEST if part in x)
    return name


@cache
def tables(part):
    return stacked(store.read_tables(ROOT / "data" / folder(part)))


def given(part, parameter):
    return f"{MANIFEST[folder(part)]['parameters'][parameter]:,g}"


def said(part, statement, pattern, column="measured"):
    """What stands at each # of a pattern, in the one claim that has these words in its statement."""
    claims = tables(part)["claims"]
    (text,) = claims[column][claims.statement.str.contains(statement, regex=False)]
    (found,) = re.findall(re.escape(pattern).replace(r"\#", r"(\d+(?:[.,]\d+)*%?)"), text)
    return found


def stated(part, statement, pattern):
    return said(part, statement, pattern, "statement")


def peak(part, quantity, position, which="all"):
    rows = tables(part)["peaks"].query(f"quantity == '{quantity}' and part == '{which}'")
    return rows.weight[(rows.position - position).abs() < 1e-9].item()


def figures_1_to_5():
    p, nodes = said("fig01", "Edges in trees", "at p = # on # nodes")
    before, after = said("fig01", "Edges in trees", "risen from # to #")
    pattern = "a hub, # lie on their curve at p = #. As p rises, the contrast is # at #, # at #, # at #"
    _, _, low, p_low, middle, p_middle, high, p_high = said("fig03", "are maxima of π(b)", pattern)
    stated_p_c = stated("fig04", "has p_c ≃", "p_c ≃ #")
    return [
        f"At p = {p}, mean b on cycles has risen from {before} to {after}",
        f"by sampling an ER network of {nodes} nodes",
        f"a threshold at p = {tables('fig03')['threshold'].p_c[0]:g}",
        f"the ridges are clear peaks at p = {CLOSE_TO_ONE[0]}",
        f"the scale-free network, with $p_c$ ≃ {stated_p_c}",
        f"lie on them, near p = {stated('fig03', 'are maxima of π(b)', 'Close to p = #')}",
        f"we end the law at k = {MANIFEST[folder('fig04')]['parameters']['k_max']}",
        f"with {given('fig01', 'n')} nodes and mean degree {given('fig01', 'c')}",
        f"infinite ER network with mean degree {given('fig03', 'c')}",
        f"is {low}, {middle} and {high} times as dense",
        f"its denser side, at p = {p_low}, {p_middle} and {p_high}",
        "tested three: (2, 2) in both, and (2, ∞) in (b). Curve (4, 2)",  # a general statement, tested apart
        f"as is node {tables('fig01')['nodes'].set_index('kind').node['between loops']} of",
    ]


def figures_6_to_8():
    positions = said("fig06", "π(a) has δ-peaks", "at a = #, #, # and #")
    gap_a, gap_b = said("fig08", "surprisingly good", "largest gap is # and #")
    at_one = stated("fig06", "π(b) has a δ-peak", "δ-peak at #")
    at_zero = positions[0]
    return [
        "Peaks at a = {}, {}, {} and {}".format(*positions),
        "Maxima at b = {} and {}".format(*stated("fig07", "π(b) has peaks", "peaks at # and #")),
        f"good already at c = {given('fig08', 'c')}",
        f"distributions of a and b are within {gap_a} and {gap_b}",
        f"in the ER network at p = {given('fig06', 'p')}",
        f"The {peak('fig06', 'a', 0):.0%} of the nodes that never had two edges",
        f"make the peak at a = {at_zero}",
        f"The peak at b = {at_one} holds {said('fig06', 'π(b) has a δ-peak', 'gives that peak #')}",
        f"in the scale-free network at p = {given('fig07', 'p')}",
        f"with c = {given('fig08', 'c')} at p = {given('fig08', 'p')}",
    ]


def figures_9_and_10():
    gap_b, share_b = said("fig10", "Mean b of", "largest gap is #"), said("fig10", "Mean b of", "or # of")
    gap_a, share_a = said("fig10", "Mean a is", "largest gap is #"), said("fig10", "Mean a is", "or # of")
    system = tables("fig10")["system"].iloc[0]
    to_gnutella = tables("fig10")["distances"].query("copy == 0").groupby("quantity").kolmogorov.mean()
    among = max(said("fig10", "differ markedly", "at most # and #"))
    return [
        f"the same ridges, and $p_c$ ≃ {stated('fig09', 'transition lies', 'p_c ≃ #')}",
        f"and $p_c$ = {tables('fig09')['threshold'].p_c[0]:.4f}",
        f"Mean b moves by up to {share_b} of its curve's height, and mean a by up to {share_a}",
        f"with {system.nodes:,} nodes and {system.edges:,} edges",
        f"averaged over {given('fig10', 'copies')} copies",
        f"the distributions at p = {given('fig10', 'p')}",
        f"gap in mean b is {gap_b}. That in mean a is {gap_a}, or {share_a}",
        f"that gap is on average {to_gnutella['a']:.3f} for a and {to_gnutella['b']:.3f} for b",
        f"two random copies differ by at most {among}",
        f"they find all {BREDGES.messages:,} bredges",
        f"Of the {POINTS.exact:,} articulation points they find {POINTS.messages:,}",
        "sweeps exceeds that depth by {} to {}".format(*said("accuracy", "the depth of", "depth by # to #")),
        f"the side grows {said('accuracy', 'the depth of', 'grows #-fold')}-fold",
        "rise only from {0} to {3}".format(*said("accuracy", "the depth of", "needs #, #, # and # sweeps")),
    ]


def disagreements():
    crossing = said("fig05", "do not cross", "degrees (#, ∞) and (#, #) cross at p = #")
    swaps = tables("fig09")["swaps"].iloc[0]
    lowest = [tables("fig09")[name].spearman.min() for name in ("order", "order_scale_free")]
    alike = said("fig09", "changes little", "above # at every", "criterion")
    first = [tables("fig09")[x].query(f"spearman > {alike}").p.min() for x in ("order", "order_scale_free")]
    _, *p = said("fig04", "a δ-peak at b = 1 appears", "At p = #, #, # and #")
    _, *shares, near = said("fig04", "a δ-peak at b = 1 appears", "#, #, # and # have b > #")
    return [
        "for degrees ({}, ∞) and ({}, {}), cross at p = {}".format(*crossing),
        f"On Gnutella, {swaps.swapped:.1%} of the pairs",
        f"their order between p = {swaps.p_low} and {swaps.p_high}",
        f"that swap, {swaps.apart_at_low:.0%} differ in b by more than {MARGIN} at p = {swaps.p_low}",
        f"tied only at p = {swaps.p_high}, where {swaps.small_at_high:.0%} of the edges on cycles",
        f"have b below {MARGIN}",
        f"Of all the pairs, {swaps.swapped_clearly:.1%} swap by more than {MARGIN} at both p",
        f"with their order at p = {tables('fig09')['order'].against[0]}",
        f"is above {alike} from p = {first[0]} on for Gnutella, and from {first[1]} on",
        f"towards the threshold, to {lowest[0]:.2f} and {lowest[1]:.2f}",
        f"no δ-peak grows at b = {stated('fig04', 'a δ-peak at b = 1 appears', 'at b = #')}",
        "at p = {}, {} and {}, we find b > {} for {}, {} and {}".format(*p, near, *shares),
    ]


def wins(staging):
    """A row of the table of attacks."""
    contest = Contest(tables("attacks")["summary"], "edges")
    networks, low_b, control = contest.rows.network.unique(), f"lowest at p{staging}", f"2-core{staging}"

    def cell(measure):
        for name, plans in ("low b", (low_b, control)), ("control", (control, low_b)):
            won = networks[np.array(contest.ahead(*plans, measure))]
            lost = [x for x in networks if x not in won]
            if len(won):
                yield f"{name} on " + (won[0] if len(won) == 1 else " but ".join(["all", *lost]))

    return " | ".join("; ".join(cell(measure)) for measure in MEASURES)


def ladder():
    """The rows of the table of gaps."""
    gaps = tables("correlations")["gaps"].groupby("rung").mean()[["mean_a", "mean_b", "cdf_a", "cdf_b"]]
    kept = (
        "the degrees",
        "also which degrees are joined",
        "also where the leaves hang",
        "also which classes are joined",
    )
    return [" | ".join([words, *(f"{x:.3f}" for x in gaps.loc[rung])]) for words, rung in zip(kept, LADDER)]


def additions():
    two_way = (
        tables("directed")["two_way"].query("quantity == 'b' and share > 0").groupby("share").error.mean()
    )
    strong = tables("directed")["counts"].set_index("quantity").loc["articulation"]
    control = tables("correlations")["gaps"].groupby("rung").mean().loc[CONTROL]
    left = tables("attacks")["summary"].query("target == 'edges' and network == 'scale-free'")
    once, anew = left.groupby("strategy").loops_left.mean()[["lowest at p", "lowest at p, staged"]]
    nodes = tables("attacks")["summary"].query("target == 'nodes' and network == 'Gnutella'")
    areas = nodes.groupby("strategy").area.mean()[["highest", "2-core", DEGREE_ONCE, "CoreHD"]]
    return [
        f"holds over {CUT_OFFS['dismantled']:.0%} of the nodes",
        f"low b in {given('attacks', 'stages')} stages wins on",
        f"Ranked at p = {given('attacks', 'p')}, high a",
        "dismantling is {:.3f}, against {:.3f} for the control, {:.3f} for the degree and {:.3f}".format(
            *areas
        ),
        f"ranked at p = {LOW_P}, high a",
        f"networks of n = {given('attacks', 'n')} nodes: ER with c = {given('attacks', 'c')}",
        f"in order of b at p = {given('attacks', 'p')}",
        f"once | {wins('')}",
        f"in {FEW} stages | {wins(IN_FEW)}",
        f"in {given('attacks', 'stages')} stages | {wins(', staged')}",
        f"{given('attacks', 'stages')} stages raise the loops left from {once:.2f} to {anew:.2f}",
        f"with {two_way.index[0]:.0%} two-way edges, the error in b is already {two_way.iloc[0]:.3f}",
        f"Gnutella has {strong.exact:,} strong articulation points",
        f"each other ; messages find {strong.messages:,}",
        f"cumulative distributions at p = {given('correlations', 'p')}",
        *ladder(),
        f"there we find gaps of at most {control[['mean_a', 'mean_b', 'cdf_a', 'cdf_b']].max():.3f}",
    ]


def limits():
    (real,) = {f"{x:.3f}" for x in WORST.loc["Gnutella", ["error", "low", "high"]]}
    random = WORST.loc[["ER", "scale-free"]]
    er = tables("accuracy")["scaling"].query("network == 'ER'").iloc[-1]
    return [
        f"Gnutella's error is {real}, at the threshold",
        f"of about n = {WORST.nodes['ER']:,} nodes it is at most {WORST.error['ER']:.3f} for ER",
        f"with c = {er.messages / er.p / er.nodes:.0f}, and {WORST.error['scale-free']:.3f} for a scale-free",
        f"other seeds give between {random.low.min():.0g} and {random.high.max():.3f}",
        f"is {WORST.error['small-world']:.2f} on a small-world network",
        f"and {WORST.error['lattice']:.2f} on a square lattice",
    ]


POINTS, BREDGES = tables("locator")["counts"].query("p == 1").sort_values("quantity").itertuples()
WORST = worst_errors(tables("accuracy"))
IN_ARTICLE = (
    figures_1_to_5() + figures_6_to_8() + figures_9_and_10() + disagreements() + additions() + limits()
)
IN_README = [
    f"of {POINTS.exact:,} articulation points, messages find {POINTS.messages:,}",
    f"at most {WORST.error['ER']:.3f} on a large Erdős–Rényi network",
    f"and {WORST.error['Gnutella']:.3f} on Gnutella",
    f"{WORST.error['small-world']:.2f} on a small-world network",
    f"and {WORST.error['lattice']:.2f} on a lattice",
]
