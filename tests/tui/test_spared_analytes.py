"""A filter's checklist shows what the filter does."""

from support import using


async def test_an_element_that_a_filter_spares_stays_spared_through_its_checklist(glass):
    async with using(glass) as user:
        user.work.set(keep=[{"keep": "trim(start=2)", "spares": ["Sr"]}])
        await user.press("9 X enter")
        assert user.app.page.name == "filters"
        assert user.work.project.filters[0].spares == ("Sr88",)
