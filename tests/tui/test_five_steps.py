from support import ablatio, contents, rows, using


async def test_enter_alone_leads_to_the_export_that_reduce_gives(otoliths, tmp_path):
    ablatio("reduce", otoliths, "--out", tmp_path / "reduced")
    visited = []
    async with using(otoliths) as user:
        while not (otoliths / "Results").exists() and len(visited) < 40:
            visited.append(user.app.page.name)
            await user.press("enter")
    steps = ["project", "standards", "drift", "samples", "average", "export"]
    assert list(dict.fromkeys(visited)) == steps
    ours, theirs = contents(otoliths / "Results"), contents(tmp_path / "reduced")
    assert ours.keys() == theirs.keys()
    differing = {name for name in ours if ours[name] != theirs[name]}
    assert differing == {"ablatio.json", "analyses.csv", "results.csv", "samples.csv"}
    # What was accepted on the way needs no review; all else in the wide table is the same.
    unreviewed = rows(tmp_path / "reduced" / "samples.csv")
    assert rows(otoliths / "Results" / "samples.csv") == [
        r | {"review": "", "flags": ""} for r in unreviewed
    ]


async def test_reopening_returns_to_the_same_place_with_steps_still_done(otoliths):
    async with using(otoliths) as user:
        await user.press("enter A enter j l l v y")
        before = user.screen.splitlines()[:2], user.work.project.analyses
    async with using(otoliths) as user:
        assert (user.screen.splitlines()[:2], user.work.project.analyses) == before
        assert "Drift ✓" in user.screen


async def test_a_cursor_key_moves_the_window_without_a_replot(otoliths):
    async with using(otoliths) as user:
        await user.press("4")
        plot, start = user.app.stage.plots[0], user.app.page.item.windows.signal[0]
        replots = plot.replots
        await user.press("l right l")
        assert round(user.app.page.item.windows.signal[0] - start, 6) == 2.4
        assert plot.replots == replots
        await user.press("u")
        assert user.app.page.item.windows.signal[0] == start
        await user.press("U")
        assert user.app.page.item.windows.signal[0] > start


async def test_a_typed_window_is_checked_and_an_earlier_change_marks_later_steps(otoliths):
    async with using(otoliths) as user:
        await user.press("enter A enter 2 t")
        await user.type("50-30")
        assert "reversed" in user.screen
        await user.press("ctrl+u")
        await user.type("30-50")
        start, end = user.app.page.item.windows.signal
        assert max(abs(start - 30), abs(end - 50)) < user.app.page.item.trace.step
        assert "Drift redo" in user.screen


async def test_reordering_keeps_ranks_unique(otoliths):
    async with using(otoliths) as user:
        await user.press("J J")
        ablations = user.work.results.ablations
        assert ablations[2].label == "NIST612_1"
        assert [a.choice.rank for a in ablations] == list(range(1, 17))


async def test_replicates_switch_out_and_transects_shift(otoliths):
    async with using(otoliths) as user:
        await user.press("5 x")
        assert "mean of 2" in user.screen
        await user.press("enter j l")
        assert "Fish-2_rep2 -2" in user.screen and "distance (µm)" in user.screen


async def test_a_bad_file_is_named_and_stops_nothing(otoliths):
    (otoliths / "samples/Fish-1/broken.csv").write_text("Time,Ca43\n1,2\n2,x\n3,4\n4,5\n")
    async with using(otoliths) as user:
        assert "broken.csv, line 3" in user.screen
        await user.press("enter")
        assert user.app.page.name == "standards"


async def test_an_early_export_says_what_is_not_accepted(otoliths):
    async with using(otoliths) as user:
        await user.press("e v enter")
        assert "Exported" in user.screen and "Not yet accepted (16)" in user.screen


async def test_every_stage_draws_with_zeros_and_gaps_in_the_data(otoliths):
    path = otoliths / "samples/Fish-1/Fish-1_rep1.csv"
    head, *lines = path.read_text().splitlines()
    lines = [line.rpartition(",")[0] + (",0", ",NA")[n % 2] for n, line in enumerate(lines)]
    path.write_text("\n".join([head, *lines, ""]))
    async with using(otoliths) as user:
        await user.press("4 ,")
        titles = set()
        for _ in range(9):
            await user.press("v")
            titles.add(user.app.frame.title)
        assert len(titles) == 9


async def test_the_start_screen_opens_an_example_and_the_palette_finds_commands():
    async with using() as user:
        await user.press("j enter")
        await user.command("drift model of all")
        await user.type("bracket")
        assert user.work.project.options.drift == "bracket"
        await user.press("?")
        assert "Choose the drift model of this analyte" in user.screen
