"""A demo is a healthy session, with only the doubts that were planted in it."""

import pytest

from engine import copy_example, open_session, views


def doubtful(folder):
    return [ablation.label for ablation in views.waiting(open_session(folder).results)]


def test_one_fish_of_the_study_is_in_doubt(tmp_path):
    days = [path for path in copy_example("study", tmp_path).iterdir() if path.is_dir()]
    assert [fish for day in days for fish in doubtful(day)] == ["Fish-6"]


def test_the_zircons_agree_but_for_a_core_and_a_spot_with_common_lead(tmp_path):
    folder = copy_example("zircons", tmp_path)
    assert doubtful(folder) == ["Granite_rep3"]
    work = open_session(folder)
    assert " ".join(work.notes()).count("overdispersed") == 1
    work.change(("Granite_rep6", 1), left_out=True)
    assert "overdispersed" not in " ".join(work.notes())
    means = work.frame("mean_ages").set_index("sample")["age_206_238"]
    assert means[["Granite", "Plesovice"]].tolist() == pytest.approx([250, 337.2], rel=0.005)
