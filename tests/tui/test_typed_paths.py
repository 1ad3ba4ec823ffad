"""No path that is typed ends the app."""

import pytest
from support import using

TOO_LONG = "a" * 300


@pytest.mark.parametrize("typed", ["~nobody-has-this-name", '"with quotes"'])
async def test_an_export_goes_to_the_folder_that_is_meant(forams, typed, monkeypatch):
    monkeypatch.delenv("USERPROFILE", raising=False)  # from which Windows guesses others' homes
    monkeypatch.delenv("HOMEPATH", raising=False)
    async with using(forams) as user:
        await user.press("e v t")
        await user.type(typed)
        await user.press("enter")
    assert (forams / typed.strip('"') / "results.csv").is_file()


async def test_a_path_that_the_system_refuses_is_a_message(forams, monkeypatch):
    monkeypatch.chdir(forams)
    async with using(forams) as user:
        await user.command("elsewhere")
        await user.type(TOO_LONG)
        assert user.app.dialog.error
        await user.press("escape o enter")
        await user.type(TOO_LONG)
        assert user.app.message[1] == "bad" and user.app.failure is None
