from support import SHELL, bracketed, rows, using, written

from engine import open_session
from engine.simulation import Spot


async def test_a_study_is_listed_entered_left_and_exported(tmp_path):
    for name in ("day1", "day2"):
        written(tmp_path / name, bracketed(Spot("fish", SHELL)))
    open_session(tmp_path / "day2", autosave=True, is_value=1000).close()
    async with using(tmp_path, is_value=400_000) as user:
        user.app.export = "summary"
        assert user.screen.count("not reviewed") == 2
        await user.press("j enter")
        assert user.work.session.root.name == "day2"
        assert user.work.project.options.is_value == 1000
        user.work.accept([ablation.key for ablation in user.work.results.ablations])
        await user.press("o")
        assert user.work is None and "1 of 2 sessions done" in user.screen
        await user.press("? G")
        assert "Standards" not in user.screen and "Undo" not in user.screen
        await user.press("escape u 2 e")
        assert [row["session"] for row in rows(tmp_path / "Results/specimens.csv")] == [
            "day1",
            "day2",
        ]
        await user.press("m")
        assert len(user.work.results.ablations) > 1 and "study" not in user.app.pages
