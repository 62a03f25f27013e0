"""What any release answered, we still answer; but for the wrong results that are listed by name."""

import csv

import answers
import pytest
from samples import sample

RECORDED = answers.recorded()
with answers.TABLE.with_name("corrected.tsv").open(encoding="utf-8") as file:
    CORRECTED = {
        (row["subject"], "" if options == "none" else options, release)
        for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        for options in row["options"].split(" | ")
        for release in row["releases"].split()
    }


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    answers.write_inputs(folder := tmp_path_factory.mktemp("inputs"))
    return folder


def differences(today):
    """The cases, each with a release, in which that release gave another answer."""
    return {
        (*case, release)
        for case, answer in today.items()
        for release, then in RECORDED.loc[case].items()
        if then not in ("", answer)
    }


def test_readers_and_solvers_answer_as_every_release_did(inputs):
    calls = answers.calls(inputs)
    found = differences({case: answers.of_call(calls[case]) for case in RECORDED.drop("bredge").index})
    assert sorted(found - CORRECTED) == []
    assert sorted(CORRECTED - found) == []  # no wrong result has come back


@pytest.mark.slow
@pytest.mark.parametrize("command", sample(COMMANDS := list(RECORDED.loc["bredge"].index), COMMANDS[0]))
def test_commands_answer_as_every_release_did(inputs, command):
    assert differences({("bredge", command): answers.of_command(command, inputs)}) <= CORRECTED


def test_the_answers_of_1_3_0_would_fail():
    broken = {case[:2] for case in differences(RECORDED["1.3.0"].to_dict()) - CORRECTED}
    assert broken >= {
        ("edges.xlsx", "sep=','"),
        ("southern women", "bipartite=True"),
        ("log_with_ports.csv", ""),
        ("kilometres.csv", ""),
        ("bredge", "analyze round_robin.csv"),
    }
